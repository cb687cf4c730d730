"""python3 -m fluxweave_bmi: answers fluxweave's requests until it is told to close."""
import faulthandler
import os
import signal
import sys

if sys.stdin.isatty():
    sys.exit("This is for fluxweave to start: name it as the command of a component of type process.")

# The frames get descriptors of their own before any library is loaded. What the model then prints, be it from
# Python, C or Fortran, goes to standard error, and what it reads is empty.
requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)

# A crash shows the line that it came from. So does SIGTERM, which follows a time-out. It does not end the model:
# a scheduler sends it to a whole job, and the run then needs the model to reach its checkpoint.
faulthandler.enable()
if hasattr(faulthandler, "register"):
    faulthandler.register(signal.SIGTERM)

from .adapter import serve  # noqa: E402

serve(requests, answers)
