"""Writes and reads the project file, `.antplan`, which has sequences and decisions as JSON."""

import functools
import json
import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from solver.formats.native import (
    decision_json,
    earlier_project_json,
    instance_json,
    json_file,
    plan_json,
    plant_json,
)
from solver.formats.native.json_file import Fields
from solver.formats.native.plan_json import MAX_PAIRS
from solver.formats.source import MAX_BYTES, Source, blaming
from solver.model.arrays import Floats
from solver.model.errors import InputError
from solver.model.instance import Instance, check_size
from solver.model.plans.plan import Plan
from solver.model.plans.project import PlantFile, Project, Scenario

EXTENSION = ".antplan"
FORMAT = "antplan project"
FORMAT_VERSION = 3
MAX_INSTANCES = 5000

_MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"')


def recognise(source: Source) -> bool:
    """Return whether a file is a project. Its name counts too, so a damaged one is recognised."""
    if not re.match(r"\s*\{", source.text):
        return False
    return source.name.lower().endswith(EXTENSION) or _MARK.search(source.text) is not None


def render(project: Project) -> bytes:
    """Return the file, all ASCII. Raise `InputError` rather than give one that cannot be opened."""
    matrices: list[Floats] = []
    places: dict[str, int] = {}
    files: dict[PlantFile, int] = {}

    @functools.cache
    def place(instance: Instance) -> int:
        return places.setdefault(_dump(instance_json.encode(instance, matrices)), len(places))

    def encoded(plan: Plan | None) -> dict[str, Any] | None:
        return plan_json.encode(plan, place) if plan else None

    with blaming("The project cannot be saved"):
        arrivals = project.arrivals and decision_json.encode_arrivals(project.arrivals)
        kept = ({"name": each.name, "plan": encoded(each.plan)} for each in project.scenarios)
        parts = {
            "format": _dump(FORMAT),
            "format_version": _dump(FORMAT_VERSION),
            "params": _dump(dict(project.params)),
            "all_machines": _dump(project.all_machines),
            "plant": _dump(plant_json.encode(project.plant, files)),
            "plan": _dump(encoded(project.plan)),
            "previous": _dump(encoded(project.previous)),
            "handed_out": _dump(encoded(project.handed_out)),
            "arrivals": _dump(arrivals),
            "scenarios": _lines([*map(_dump, kept)]),
        }
        parts["instances"] = _lines(list(places))
        parts["setups"] = _lines(_matrices(matrices))
        parts["files"] = _lines([_dump(plant_json.encode_file(file)) for file in files])
        text = _object(parts) + "\n"
        _check_length(len(text))
        _project(Fields(json.loads(text), "A project"))
    return text.encode()


def parse(source: Source) -> Project:
    """Return the project in a file of any version, or raise `InputError` with the cause."""
    document = json_file.load(source)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{source.name}: this is not a project, as 'format' is not '{FORMAT}'.")
    json_file.check_version(source, document.get("format_version"), FORMAT_VERSION)
    with blaming(f"{source.name} cannot be opened"):
        if document["format_version"] < 2:
            document = earlier_project_json.NEW_IN_VERSION_2 | document
        return _project(Fields(document, "A project"))


def _project(fields: Fields) -> Project:
    instances = _instances(fields)
    files = [plant_json.decode_file(entry) for entry in fields.take("files", dict, depth=1)]
    decode = earlier_project_json.decode if fields.values["format_version"] < 3 else _plans
    return replace(decode(fields, instances, files), params=_params(fields))


def _plans(fields: Fields, instances: list[Instance], files: list[PlantFile]) -> Project:
    """Return the project of a file of version 3, without its parameters."""
    decoder = plan_json.PlanDecoder(instances)

    def plan_if_any(key: str) -> Plan | None:
        entry = fields.take(key, dict, optional=True)
        return None if entry is None else decoder.plan(f"'{key}'", entry)

    def scenario(number: int, entry: object) -> Scenario:
        own = Fields(entry, f"Scenario {number}")
        plan = decoder.plan(f"scenario {number}", own.take("plan", dict))
        return Scenario(own.take("name", str), plan)

    kept = plan_json.scenario_entries(fields)
    arrivals = fields.take("arrivals", dict, optional=True)
    return Project(
        decoder.plan("the plan", fields.take("plan", dict)),
        plant_json.decode(fields.take("plant", dict, optional=True), files),
        fields.take("all_machines", bool),
        plan_if_any("previous"),
        plan_if_any("handed_out"),
        None if arrivals is None else decision_json.decode_arrivals(arrivals),
        tuple(scenario(number, entry) for number, entry in enumerate(kept, 1)),
    )


def _params(fields: Fields) -> dict[str, Any]:
    params = Fields(fields.take("params", dict), "'params'")
    settings = {name: params.take(name, float, str, bool, None) for name in params.values}
    if any(isinstance(value, float) and not math.isfinite(value) for value in settings.values()):
        raise InputError("Each number in 'params' must be finite.")
    if "self" in settings:  # which cannot be passed on as a keyword
        raise InputError("'self' is not a parameter's name.")
    return settings


def _instances(fields: Fields) -> list[Instance]:
    """Return the file's instances, after checking that they fit into the memory."""
    entries = [Fields(entry, "An instance") for entry in fields.take("instances", dict, depth=1)]
    if not 0 < len(entries) <= MAX_INSTANCES:
        raise InputError(f"'instances' must hold from 1 to {MAX_INSTANCES:,} instances.")
    sizes = [check_size(len(entry.take("durations", float, depth=1))) for entry in entries]
    if sum(jobs**2 for jobs in sizes) > MAX_PAIRS:
        raise InputError(
            f"It has {len(sizes)} versions of up to {max(sizes):,} jobs, and the limit at that "
            f"size is {MAX_PAIRS // max(sizes) ** 2}. Keep fewer scenarios."
        )
    matrices = fields.take("setups", float, depth=3)
    instances = []
    for place, entry in enumerate(entries):
        with blaming(f"instance {place}"):
            instances.append(instance_json.decode(entry, matrices))
    return instances


def _matrices(matrices: list[Floats]) -> list[str]:
    """Return each matrix as JSON. It goes row by row, to stop as soon as the file is too long."""
    texts = []
    length = 0
    for matrix in matrices:
        rows = []
        for row in matrix:
            rows.append(_dump(instance_json.numbers(row)))
            _check_length(length := length + len(rows[-1]))
        texts.append(_lines(rows))
    return texts


def _check_length(length: int) -> None:
    if length > MAX_BYTES:
        raise InputError(
            f"It would be over the limit of {MAX_BYTES // 2**20} MB. Keep fewer scenarios, or "
            "give the changeovers by family."
        )


def _object(parts: dict[str, str]) -> str:
    return "{\n" + ",\n".join(f'"{key}": {part}' for key, part in parts.items()) + "\n}"


def _lines(items: list[str]) -> str:
    return "[\n" + ",\n".join(items) + "\n]" if items else "[]"


def _dump(value: Any) -> str:
    try:
        return json.dumps(value, separators=(",", ":"), allow_nan=False, default=np.generic.item)
    except (TypeError, ValueError) as error:
        raise InputError(f"It holds a value that JSON cannot ({error}).") from None
