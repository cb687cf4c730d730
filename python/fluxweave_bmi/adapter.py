"""Joins a model's variables to fluxweave's fields, as the options say. The coupler converts units and signs."""
import json
import re
from typing import Callable, NamedTuple

import numpy as np

from . import frames
from .frames import Kind, Refusal
from .model import Model, Variable
from .options import OPTIONS, checked

EXCHANGED = {"positive": str}
DESCRIBED = {"description": str, "standardName": str, "edges": list}


class Reading(NamedTuple):
    """One array of an answer."""

    get: Callable[[], np.ndarray]
    is_mean: bool = False  # over the model's own steps, as a flux must be


class Adapter:
    def __init__(self, request):
        setting = json.loads(request.text)
        self.options = options = checked(setting["options"], "options", OPTIONS, ["model", "imports", "exports"])
        self.rows, self.columns = setting["rows"], setting["columns"]
        self.cells = self.rows * self.columns
        x, self.y, latitude, self.area = request.values.reshape(4, self.cells)
        known = dict(rows=self.rows, columns=self.columns, step=request.step, x=x, y=self.y, latitude=latitude)
        known.update(area=self.area, mask=(self.area > 0).astype(int))
        self.model = Model(options, {f"${key}": value for key, value in known.items()})
        self.declaration = {key: options[key] for key in ("fields", "quantities") if key in options}
        self.declaration["name"] = " ".join(str(self.model.bmi.get_component_name()).split())[:200] or options["model"]
        self.imports, self.state, self.readings = [], [], []

        self.mask = []
        if "mask" in options:
            if setting["role"] != "ocean":
                raise Refusal("options.mask: Only an ocean has coasts of its own. Remove it.")
            self.area = self.bind(options["mask"], "mask")[0].get()
            self.mask = [self.area]
        self.clock = "clock" in options and Variable(self.model.bmi, options["clock"], "options.clock")
        if self.clock and (self.clock.size, self.clock.type) != (1, float):
            raise Refusal("options.clock: This needs a variable that is one double.")

        # In the order of an answer.
        self.declare_fields({**setting["fields"], **options.get("fields", {})})
        self.declare_budgets()
        self.declare_state()
        self.declare_diagnostics()
        self.initial_state = [variable.get() for variable in self.state]

    def bind(self, entry, place, keys=(), required=()):
        """The variable that an entry names, and the rest of what the entry says, with the units."""
        place = f"options.{place}"
        entry = {"variable": entry} if isinstance(entry, str) else entry
        entry = dict(checked(entry, place, {"variable": str, "units": str, **dict(keys)}, ["variable", *required]))
        variable = Variable(self.model.bmi, entry.pop("variable"), place)
        due = self.cells * max(1, len(entry.get("edges", ())) - 1)
        if variable.size != due:
            raise Refusal(
                f"{place}: {variable.name} has {variable.size} values where {due} are due, on {self.rows} rows of "
                f"{self.columns} cells. Give the component the model's grid."
            )
        variable.check_grid(place, self.rows, self.columns, self.y)
        return variable, {"units": variable.units, **entry}

    def declare(self, section, entry, reading=None):
        self.declaration.setdefault(section, []).append(entry)
        if reading:
            self.readings.append(reading)

    def declare_fields(self, dictionary):
        self.declaration.update(imports=[], exports=[])
        signs_of = {}
        for field, entry in self.options["imports"].items():
            if entry is False:
                self.imports.append(None)
                self.declare("imports", {"field": field, "optional": True})
                continue
            variable, said = self.bind(entry, f"imports.{field}", {**EXCHANGED, "optional": bool})
            signs = signs_of.setdefault(variable.name, [])
            signs.append(said.get("positive"))
            if len(signs) > 1 and set(signs) not in ({"down"}, {"up"}):
                raise Refusal(f'options.imports.{field}: Give all that are added in {variable.name} one "positive".')
            self.imports.append(variable)
            self.declare("imports", {"field": field, **said})
        for field, entry in self.options["exports"].items():
            if type(entry) in (int, float):
                self.declare("exports", {"field": field}, Reading(np.full(self.cells, float(entry)).view))
                continue
            variable, said = self.bind(entry, f"exports.{field}", EXCHANGED)
            is_flux = isinstance(dictionary.get(field), dict) and dictionary[field].get("kind") == "flux"
            self.declare("exports", {"field": field, **said}, Reading(variable.get, is_flux))

    def declare_budgets(self):
        for quantity, entry in self.options.get("stocks", {}).items():
            variable, said = self.bind(entry, f"stocks.{quantity}")
            self.declare("stocks", {"quantity": quantity, **said}, Reading(variable.get))
        for place, entry in enumerate(self.options.get("sources", [])):
            keys = {"term": str, "quantity": str}
            variable, said = self.bind(entry, f"sources.{place}", keys, keys)
            self.declare("sources", said, Reading(variable.get, True))

    def declare_state(self):
        """A state may have any size. It is padded to whole levels."""
        if "state" in self.options:
            self.declaration["state"] = []
        for place, name in enumerate(self.options.get("state", [])):
            variable = Variable(self.model.bmi, name, f"options.state.{place}")
            padding = -variable.size % self.cells
            # The prefix keeps a name such as "time" apart from the checkpoint's own.
            said = dict(name=re.sub(r"\W", "_", f"bmi_{name}", flags=re.ASCII), description=name, units=variable.units)
            reading = Reading(lambda get=variable.get, padding=padding: np.append(get(), np.zeros(padding)))
            self.state.append(variable)
            self.declare("state", {**said, "levels": (variable.size + padding) // self.cells}, reading)

    def declare_diagnostics(self):
        for name, entry in self.options.get("diagnostics", {}).items():
            variable, said = self.bind(entry, f"diagnostics.{name}", DESCRIBED)
            self.declare("diagnostics", {"name": name, "description": variable.name, **said}, Reading(variable.get))

    def receive(self, request):
        """Sets the imports, of which those that share a variable are added. Returns the rest of the request."""
        length, sums = len(self.imports) * self.cells, {}
        for variable, values in zip(self.imports, request.values[:length].reshape(-1, self.cells)):
            if variable:
                sums[variable.name] = sums[variable.name] + values if variable.name in sums else values
        for variable in {each.name: each for each in self.imports if each}.values():
            variable.set(sums[variable.name])
        if self.clock:
            self.clock.set([request.time])
        return request.values[length:]

    def restore(self, variable, values):
        """A run that is never put back sets no state, so a model whose outputs cannot be set still serves it."""
        held = variable.get()
        # The coupler keeps the NaN of a masked cell as zero.
        values = np.where(np.isnan(held) & (np.resize(self.area, held.size) == 0) & (values == 0), held, values)
        if held.tobytes() == values.tobytes():
            return
        variable.set(values)
        if not np.array_equal(variable.get(), values, equal_nan=True):
            raise Refusal(f"options.state: set_value did not put {variable.name} back. Name what the model steps.")

    def respond(self, request):
        rest = self.receive(request)
        if request.kind == Kind.ADVANCE:
            return self.advance(request.step)
        for variable, initial in zip(self.state, self.initial_state):
            self.restore(variable, rest[: variable.size] if request.kind == Kind.START else initial)
            rest = rest[variable.size + -variable.size % self.cells :]
        return [reading.get() for reading in self.readings]

    def advance(self, duration):
        sums, count = {reading: 0 for reading in self.readings if reading.is_mean}, 0
        for count, _ in enumerate(self.model.steps(duration), 1):
            for reading in sums:
                sums[reading] = sums[reading] + reading.get()
        return [sums[reading] / count if reading.is_mean else reading.get() for reading in self.readings]


def serve(requests, answers):
    request = frames.read(requests)
    try:
        adapter = Adapter(request)
        frames.answer(answers, request, json.dumps(adapter.declaration), adapter.mask)
        while (request := frames.read(requests)).kind != Kind.CLOSE:
            frames.answer(answers, request, arrays=adapter.respond(request))
        adapter.model.bmi.finalize()
    except Refusal as refusal:
        frames.answer(answers, request._replace(kind=Kind.REFUSAL), str(refusal))
