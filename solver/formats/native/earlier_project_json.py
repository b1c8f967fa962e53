"""Reads the machines of a project file of version 1 or 2, for `earlier_plans.py` to convert."""

from collections.abc import Callable, Sequence
from typing import Any

from solver.formats.native import earlier_plans, plan_json, plant_json
from solver.formats.native.earlier_plans import EarlierMachine, EarlierPlan
from solver.formats.native.json_file import JsonObject
from solver.formats.source import prefixing_errors
from solver.model.errors import InputError, check_number
from solver.model.instance import Instance
from solver.model.plans.project import PlantFile, Project
from solver.model.schedule import evaluate

NEW_IN_VERSION_2: dict[str, Any] = {
    "previous": None,
    "export": None,
    "plant": None,
    "machine": "",
    "others": [],
    "files": [],
}


def decode(fields: JsonObject, instances: Sequence[Instance], files: list[PlantFile]) -> Project:
    def machines(entries: list[object]) -> list[EarlierMachine]:
        return [_machine(JsonObject(entry, "A machine"), instances, files) for entry in entries]

    busy = machines([fields.values, *fields.take("others", dict, depth=1)])
    idle = machines(fields.take("idle", dict, depth=1) if "idle" in fields.values else [])
    if len({each.name for each in (*busy, *idle)}) < len(busy) + len(idle):
        raise InputError("Each 'machine' must have a name of its own.")
    return earlier_plans.project_of(busy, idle)


def _machine(
    fields: JsonObject, instances: Sequence[Instance], files: list[PlantFile]
) -> EarlierMachine:
    def instance_if_any(entry: JsonObject, key: str) -> Instance | None:
        return (
            None if entry.values.get(key) is None else plan_json.instance_at(entry, key, instances)
        )

    def plan(what: str, entry: object) -> EarlierPlan:
        with prefixing_errors(what):
            return _plan(JsonObject(entry, "It"), instances, instance_if_any)

    kept = plan_json.scenario_entries(fields)
    current, previous = (fields.take(key, dict, optional=True) for key in ("plan", "previous"))
    return EarlierMachine(
        plan_json.instance_at(fields, "instance", instances),
        export=instance_if_any(fields, "export"),
        plan=None if current is None else plan("the plan", current),
        previous=None if previous is None else plan("the previous plan", previous),
        scenarios=tuple(plan(f"scenario {at}", entry) for at, entry in enumerate(kept, 1)),
        plant=plant_json.decode(fields.take("plant", dict, optional=True), files),
        machine=fields.take("machine", str),
    )


def _plan(
    fields: JsonObject,
    instances: Sequence[Instance],
    instance_if_any: Callable[[JsonObject, str], Instance | None],
) -> EarlierPlan:
    instance = plan_json.instance_at(fields, "instance", instances)
    schedule = evaluate(instance, fields.take("sequence", str, depth=1))
    bound, population = plan_json.bound_and_population(fields, schedule) or (0, ())
    elapsed = check_number("'elapsed'", fields.values.get("elapsed", 0), 0)
    loaded = instance_if_any(fields, "loaded")
    return EarlierPlan(fields.take("name", str), schedule, bound, population, loaded, elapsed)
