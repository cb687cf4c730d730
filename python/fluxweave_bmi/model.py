"""A BMI model: how it is made, read, written and stepped (Hutton, Piper and Tucker 2020)."""
import importlib
import json
import math
import os
import re
import tempfile

import numpy as np

from .frames import Refusal
from .options import suggest

SECONDS = {
    spelling: seconds
    for seconds, spellings in [
        (1, "s sec second seconds"),
        (60, "min minute minutes"),
        (3600, "h hr hour hours"),
        (86400, "d day days"),
    ]
    for spelling in spellings.split()
}
# The specification lets a model name its types as its own language does.
FLOATS, INTEGERS = ("float", "double", "real"), ("int", "long", "short", "uint", "bool", "logical")


def load(name):
    module, _, attribute = name.partition(":")
    if not all(part.isidentifier() for part in [*module.split("."), attribute]):
        raise Refusal("options.model: Write it as module:Class, as in mixed_layer:MixedLayer.")
    try:
        found = importlib.import_module(module)
    except ModuleNotFoundError as error:
        if not f"{module}.".startswith(f"{error.name}."):
            raise
        raise Refusal(f"options.model: There is no module {module} in {os.getcwd()}, nor on Python's path.") from None
    if not hasattr(found, attribute):
        classes = [key for key, value in vars(found).items() if isinstance(value, type)]
        raise Refusal(f"options.model: {module} has no {attribute}. {suggest(attribute, classes)}")
    return getattr(found, attribute)()


def filled(template, known):
    """A copy in which each text such as "$rows" is replaced by what it stands for."""
    if isinstance(template, dict):
        return {key: filled(value, known) for key, value in template.items()}
    if isinstance(template, list):
        return [filled(value, known) for value in template]
    if not (isinstance(template, str) and template.startswith("$") and template[1:].isidentifier()):
        return template
    if template not in known:
        raise Refusal(f"options.config: {template} stands for nothing. {suggest(template, list(known))}")
    return np.asarray(known[template]).tolist()


def config_text(config):
    """JSON that is also YAML 1.1, as many models read it. That takes 1e-05 for text, but not 1.0e-05."""
    return re.sub(
        r'"(?:[^"\\]|\\.)*"|(?<![\d.])(\d)(e[-+])',
        lambda found: f"{found[1]}.0{found[2]}" if found[1] else found[0],
        json.dumps(config),
    )


class Variable:
    """One of the model's arrays, seen as flat doubles."""

    def __init__(self, bmi, name, place):
        known = [*bmi.get_input_var_names(), *bmi.get_output_var_names()]
        if name not in known:
            raise Refusal(f'{place}: The model has no variable "{name}". {suggest(name, known)}')
        kind, width = str(bmi.get_var_type(name)).lower(), bmi.get_var_itemsize(name)
        if not kind.startswith(FLOATS + INTEGERS):
            raise Refusal(f'{place}: {name} is of the type "{kind}". Only numbers can be passed.')
        letter = "f" if kind.startswith(FLOATS) else {"ui": "u", "bo": "b"}.get(kind[:2], "i")
        self.bmi, self.name, self.type = bmi, name, np.dtype(f"{letter}{width}")
        self.size = bmi.get_var_nbytes(name) // width
        self.units = bmi.get_var_units(name) or "1"

    def get(self):
        values = np.empty(self.size, self.type)
        self.bmi.get_value(self.name, values)
        return values.astype(float, copy=False)

    def set(self, values):
        self.bmi.set_value(self.name, np.array(values, self.type))

    def check_grid(self, place, rows, columns, y):
        """Refuses a grid with other rows and columns than the component's, or with its rows in the other order."""
        try:
            grid = self.bmi.get_var_grid(self.name)
            kind, rank = self.bmi.get_grid_type(grid), self.bmi.get_grid_rank(grid)
            if rank < 2 or kind not in ("uniform_rectilinear", "rectilinear", "structured_quadrilateral"):
                return
            shape, spacing = np.zeros(rank, np.intc), np.ones(rank)
            self.bmi.get_grid_shape(grid, shape)
            # A grid's shape counts nodes, and faces lie between them.
            own = shape[-2:] - (shape.prod() != self.size)
            if tuple(own) != (rows, columns):
                raise Refusal(
                    f"{place}: {self.name} has {own[0]} rows of {own[1]}, and the grid has {rows} of {columns}. "
                    "Give the component the model's grid."
                )
            if kind == "uniform_rectilinear":
                self.bmi.get_grid_spacing(grid, spacing)
                rise = spacing[-2]
            elif kind == "rectilinear":
                positions = np.zeros(shape[-2])
                self.bmi.get_grid_y(grid, positions)
                rise = positions[-1] - positions[0]
            else:
                return
        except (AttributeError, NotImplementedError):
            return
        if rise * (y[-columns] - y[0]) < 0:
            raise Refusal(f"{place}: The rows of {self.name} run the other way from the grid's. Turn one of them.")


class Model:
    def __init__(self, options, known):
        """`known` holds what a config that is given as a group may refer to."""
        self.bmi = load(options["model"])
        self.is_left_to_step = options.get("updateUntil", False)
        config = options.get("config", "")
        if isinstance(config, str):
            self.bmi.initialize(config)
        else:
            with tempfile.TemporaryDirectory(prefix="fluxweave-") as folder:
                path = os.path.join(folder, "config.json")
                with open(path, "w", encoding="utf-8") as file:
                    file.write(config_text(filled(config, known)))
                self.bmi.initialize(path)
        units = self.bmi.get_time_units()
        self.seconds = SECONDS.get(str(units).lower().split(" since ")[0].strip())
        if not self.seconds:
            raise Refusal(f'The model counts time in "{units}". It must be in seconds, minutes, hours or days.')
        # A step that does not fit is refused before the run has taken its folder.
        if not self.is_left_to_step:
            self.count_steps(known["$step"])

    def count_steps(self, duration):
        """How many of its own steps make `duration` [s]."""
        own = self.bmi.get_time_step() * self.seconds
        count = round(duration / own) if own > 0 else 0
        if not math.isclose(count * own, duration, rel_tol=1e-9):
            raise Refusal(
                f"The model's step, {own:g} s, does not divide the component's, {duration:g} s. "
                "Change either, or set options.updateUntil."
            )
        return count

    def steps(self, duration):
        """Advances by `duration` [s], and pauses after each of the equal steps that this takes."""
        span, start = duration / self.seconds, self.bmi.get_current_time()
        if self.is_left_to_step:
            self.bmi.update_until(start + span)
            yield
        else:
            for _ in range(self.count_steps(duration)):
                self.bmi.update()
                yield
        elapsed = self.bmi.get_current_time() - start
        if not math.isclose(elapsed, span, rel_tol=1e-6):
            remedy = "Mend its update_until" if self.is_left_to_step else "If its step varies, set options.updateUntil"
            raise Refusal(f"The model went on by {elapsed * self.seconds:g} s, not {duration:g} s. {remedy}.")
