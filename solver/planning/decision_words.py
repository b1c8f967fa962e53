"""Describes decisions, values and arrivals in a planner's words."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.display.order_columns import customer_title
from solver.model.job_fields import BY_ATTRIBUTE, Kind
from solver.model.notes import Note
from solver.model.plans.arrivals import PREDECESSORS, Arrivals
from solver.model.plans.decisions import (
    EXTRA,
    Decision,
    Done,
    FieldChange,
    Forbidden,
    Frozen,
    OnTime,
    Precedence,
    Removed,
    Renamed,
    Running,
    RushOrder,
    Setting,
    SetupTimes,
    Stop,
)
from solver.model.plans.job_values import is_number, kind_of
from solver.model.plans.plan import Plan
from solver.model.units import NAMES

NAMED = 5  # jobs in one sentence

_SETTING_NOUNS = {
    "unit": "unit of time",
    "timezone": "time zone",
    "setup_weight": "cost of setup time",
    "current": "family on the machine",
}
_COUNTED = {
    "renamed": ("job", "renamed"),
    "field": ("value", "changed"),
    "on_time": ("job", "kept on time"),
    "precedence": ("predecessor", "changed"),
    "forbidden": ("forbidden changeover", "changed"),
    "frozen": ("job", "frozen"),
    "rush": ("job", "added"),
    "done": ("job", "done"),
    "removed": ("job", "taken out"),
    "running": ("job", "running"),
    "stop": ("stop", "changed"),
    "setting": ("setting", "changed"),
    "setup_times": ("setup", "changed"),
}


def name_list(jobs: Sequence[str], most: int = NAMED) -> str:
    """Return the first few names with commas between them, and how many more there are."""
    shown = ", ".join(jobs[:most])
    return shown if len(jobs) <= most else f"{shown} and {len(jobs) - most:,} more"


def noun(field: str) -> str:
    """Return what a planner calls a job's field, such as "due date"."""
    return BY_ATTRIBUTE[field].noun if field in BY_ATTRIBUTE else field.removeprefix(EXTRA)


def value_text(plan: Plan, machine: str, field: str, value: Any) -> str:
    """Return the text for a value of a job's field, as a decision or an export has it."""
    if value is None or value in ("", ()):
        return "none"
    if field == PREDECESSORS:
        return name_list(value)
    instance = plan.any_instance(machine)
    kind = kind_of(field)
    if kind is Kind.POINT_IN_TIME:
        elapsed = plan.data.in_use(machine).elapsed if machine in plan.machines else 0
        return wording.when(instance, value - elapsed if is_number(value) else value)
    if kind is Kind.LENGTH_OF_TIME:
        return wording.amount(instance, value)
    return wording.number(value) if kind is Kind.NUMBER else str(value)


def describe(decision: Decision, plan: Plan) -> str:
    """Describe a decision in a phrase, such as "Done: A-101". The caller adds the full stop."""
    instance = plan.any_instance(decision.machine)
    jobs = decision.jobs
    match decision:
        case Renamed():
            return f"{decision.exported_name} is renamed to {jobs[0]}"
        case FieldChange():
            return _field_change(decision, plan)
        case OnTime():
            return f"Keep {jobs[0]} on time"
        case Precedence(holds=True):
            return f"Keep {jobs[0]} before {jobs[1]}"
        case Precedence():
            return f"{jobs[1]} need not wait for {jobs[0]}"
        case Forbidden():
            verb = "never directly follows" if decision.holds else "may follow"
            return f"{jobs[1]} {verb} {jobs[0]}"
        case Frozen():
            return (
                f"{count(len(jobs), 'job')} frozen: {name_list(jobs)}" if jobs else "No job frozen"
            )
        case RushOrder():
            customer = decision.order.extras.get(customer_title(instance) or "", "")
            takes = value_text(plan, decision.machine, "duration", decision.order.duration)
            name = f"{jobs[0]} for {customer}" if customer else jobs[0]
            return f"Rush order {name}, of {takes}"
        case Done():
            return _done(decision, plan)
        case Removed():
            return f"Taken out: {name_list(jobs)}"
        case Running(time_left=None):
            return f"{jobs[0]} is running at the start"
        case Running():
            left = value_text(plan, decision.machine, "duration", decision.time_left)
            return f"{jobs[0]} is running at the start, with {left} to go"
        case Stop():
            since, until = (wording.when(instance, end) for end in (decision.since, decision.until))
            return f"The machine is {'' if decision.holds else 'not '}down from {since} to {until}"
        case Setting():
            return _setting(decision, plan)
    assert isinstance(decision, SetupTimes)
    return f"{count(len(decision.cells), 'setup')} changed"


def _field_change(change: FieldChange, plan: Plan) -> str:
    job = change.jobs[0]
    value = value_text(plan, change.machine, change.field, change.value)
    if change.value is None or change.value == "":
        return f"{job} has no {noun(change.field)}"
    if change.field == "release":
        return f"{job} not before {value}"
    return f"{job} has {noun(change.field)} {value}"


def _done(done: Done, plan: Plan) -> str:
    instance = plan.any_instance(done.machine)
    start = ""
    if isinstance(done.start, datetime):
        start = f"plan starts {wording.when(instance, done.start)}"
    elif done.start:
        start = f"plan starts {wording.amount(instance, done.start)} later"
    if not done.jobs:
        return f"The {start or 'start stays'}"
    text = f"Done: {name_list(done.jobs)}"
    return f"{text}, and the {start}" if start else text


def _setting(setting: Setting, plan: Plan) -> str:
    name = setting.name
    value = setting.value
    scope = " on every machine" if not setting.machine and len(plan.machines) > 1 else ""
    if name == "changeovers":
        return f"Changeovers{scope}: {'edited by hand' if value else 'none'}"
    if name == "start" and value:
        value = wording.when(plan.any_instance(setting.machine), value, year=True)
    elif name == "holidays":
        value = name_list([wording.day(day) for day in value])
    elif name == "shifts":
        value = value or "round the clock"
    elif name == "unit":
        value = NAMES.get(value)
    elif name == "setup_weight":
        value = wording.number(value)
    return f"{_SETTING_NOUNS.get(name, name).capitalize()}{scope}: {value or 'none'}"


def summary(decisions: Sequence[Decision]) -> str:
    """Count decisions by their kind, as in "1 job added, 2 values changed"."""
    counts: Counter[tuple[str, str]] = Counter()
    for each in decisions:
        words = _COUNTED[each.kind]
        number = len(each.jobs) if each.holds_for_each_job else 1
        if isinstance(each, FieldChange) and each.field in BY_ATTRIBUTE:
            words = noun(each.field), "changed"
        elif isinstance(each, Done) and not each.jobs:
            words = ("start", "moved")
            number = 1
        counts[words] += len(each.cells) if isinstance(each, SetupTimes) else number
    return ", ".join(f"{count(number, thing)} {verb}" for (thing, verb), number in counts.items())


def conflict_note(conflict: FieldChange, plan: Plan) -> Note:
    """Return a note that the planner and the export have each changed the same value."""
    machine = conflict.machine
    job = conflict.jobs[0]
    field = conflict.field
    own = value_text(plan, machine, field, conflict.value)
    exported = value_text(plan, machine, field, plan.data.exported_value(machine, job, field))
    return Note.of("conflict", job=job, field=noun(field), own=own, exported=exported)


def arrival_lines(arrivals: Arrivals, most: int) -> list[str]:
    """Say what an export brought, with at most so many names in each sentence."""
    moves = (event for event in arrivals.events if event.kind == "moved")
    lists = {
        "done": arrivals.names("done"),
        "cancelled": arrivals.names("cancelled"),
        "on another machine": [f"{e.job} ({e.machine} to {e.new_machine})" for e in moves],
        "new": arrivals.names("new"),
        "changed": arrivals.changed_names,
    }
    return [
        f"{len(names):,} {what}: {name_list(names, most)}." if names else f"None {what}."
        for what, names in lists.items()
        if names or what in ("done", "new", "changed")
    ]
