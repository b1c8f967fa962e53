"""Collects what the exported files say about a machine's plan, so that they all agree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from solver.formats.native.result_json import SearchRecord
from solver.formats.writers.extra_roles import machine_name
from solver.model import units
from solver.model.display import broken_rules, notes, wording
from solver.model.display.number_text import count, format_number
from solver.model.notes import Note
from solver.model.plans.arrivals import Arrivals
from solver.model.rules import forbidden_arcs
from solver.model.schedule import Schedule
from solver.planning.decision_words import describe
from solver.planning.history import PlannerState
from solver.planning.input_files import InputFiles
from solver.planning.plan_notes import notes_of_machine

GIVEN_SEQUENCE_NAME = "Order in the file"
MOST_LISTED = 8  # stops or decisions in one fact


class IdleMachine(NamedTuple):
    """A machine that has no jobs left, and so has no `Contents` of its own."""

    notes: Sequence[Note]
    previous: Schedule | None
    """The machine's schedule in the plan that the floor has."""
    arrivals: Arrivals


@dataclass(frozen=True)
class Contents:
    """One machine's schedule, and all that a report says about it.

    Attributes:
        schedule: The schedule that is exported.
        name: The plan's name in titles, such as the name of a scenario.
        baseline: The schedule that the figures are compared with.
        baseline_name: The baseline's name, as a heading.
        lower_bound: A cost that no sequence is below. The bound of a `run` takes its place.
        warnings: The notes on the data and on the latest export.
        run: The record of the search that found the schedule.
        searched: Whether a search found the schedule, even if there is no `run`.
        proven_infeasible: Whether it is proven that no sequence keeps every rule.
        setup_optimal: Whether it is proven that no sequence of the least cost has less setup time.
        decisions: The planner's decisions for the machine, in words.
        previous: The schedule that the manager's page compares with. It is usually the floor's.
        previous_name: The name of that schedule, as part of a sentence.
        arrivals: The orders that the latest export has finished, cancelled, moved, added or
            changed. It is None if `previous` is not from the plan that the floor has.
        idle_machines: The shop's machines that have no jobs, if the file is for all machines.
        machine: The machine's name, if the file is for all machines.
        only_machine: The machine's name, if the file is for this one of several.
        read_from: The files that the data were read from, if any, and the machine's name in them.

    Example:
        >>> import solver
        >>> schedule = solver.evaluate(solver.Instance([3, 2], [3, 4], title="Saw"))
        >>> Contents(schedule, name="Monday").title
        'Monday: Saw'
    """

    schedule: Schedule
    name: str = "Plan"
    baseline: Schedule | None = None
    baseline_name: str = GIVEN_SEQUENCE_NAME
    lower_bound: float = 0
    warnings: Sequence[Note] = ()
    run: SearchRecord | None = None
    searched: bool = False
    proven_infeasible: bool = False
    setup_optimal: bool = False
    decisions: Sequence[str] = ()
    previous: Schedule | None = None
    previous_name: str = "the last plan"
    arrivals: Arrivals | None = None
    idle_machines: Sequence[IdleMachine] = ()
    machine: str = ""
    only_machine: str = ""
    read_from: tuple[InputFiles, str] | None = None

    @classmethod
    def of_plan(cls, state: PlannerState, machine: str, **more: Any) -> "Contents":
        """Return the contents of a file for one machine, which must have jobs.

        The keywords in `more` set other attributes, or replace those that the state gives.
        """
        plan = state.plan
        machine_plan = plan.machines[machine]
        decisions = (each for each in plan.data.in_effect if each.machine in ("", machine))
        attributes: dict[str, Any] = {
            "lower_bound": machine_plan.lower_bound,
            "warnings": notes_of_machine(state, machine),
            "searched": machine_plan.status == "optimised",
            "proven_infeasible": machine_plan.proven_infeasible,
            "setup_optimal": plan.is_setup_optimal(machine),
            "decisions": [describe(decision, plan) for decision in decisions],
            "previous": _floor_schedule(state, machine),
            "arrivals": _arrivals(state, machine),
            "only_machine": machine if len(plan.machines) > 1 else "",
            "read_from": (state.files, machine) if state.files else None,
        }
        return cls(plan.schedule(machine), **attributes | more)

    @classmethod
    def of_shop(cls, state: PlannerState, **more: Any) -> list["Contents"]:
        """Return the contents of a file for all machines, with an item for each that has jobs."""
        machines = state.plan.machines
        idle = [_idle_machine(state, name) for name in machines if not machines[name].sequence]
        return [
            replace(cls.of_plan(state, name, **more), machine=name, idle_machines=idle)
            for name in state.plan.busy_machines
        ]

    @property
    def subject(self) -> str:
        """The name of what is planned: the machine, the instance's title, or both."""
        if self.machine:
            return self.machine
        instance = self.schedule.instance
        machine = self.only_machine or machine_name(instance)
        if machine in instance.title:
            return instance.title
        return ", ".join(filter(None, (instance.title, machine)))

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.name, self.subject)))

    @property
    def bound(self) -> float:
        """The lower bound to report. That of a `run` comes before `lower_bound`."""
        return self.run.lower_bound if self.run else self.lower_bound

    @property
    def verdict(self) -> str:
        """The sentence that says how many rules the plan breaks. It is empty if none is broken."""
        run = self.run
        proven = run.proven_infeasible if run else self.proven_infeasible
        searched = self.searched or bool(run)
        words = broken_rules.verdict(self.schedule, searched=searched, proven=proven)
        return f"{self.machine}: {words}" if words and self.machine else words

    @property
    def facts(self) -> list[tuple[str, str]]:
        """The background to the figures, such as the start and the shifts, as labels and texts."""
        instance = self.schedule.instance
        calendar = instance.calendar
        facts = {"Orders": count(len(instance), "job") + " on one machine"}
        if instance.first:
            facts["Orders"] += f", {len(instance.first):,} of them frozen"
        if calendar:
            facts["Start"] = wording.when(instance, calendar.start, year=True)
            facts["Shifts"] = calendar.shifts or "Round the clock"
            end = (self.schedule.dates or ())[-1].finish
            days = (day for day in calendar.holidays if calendar.start.date() <= day <= end.date())
            facts["Holidays"] = ", ".join(map(wording.day, days))
            stops = [(a, b) for a, b in calendar.downtime if calendar.start < b and a < end]
            facts["Downtime"] = _short_list([wording.period(instance, *stop) for stop in stops])
        facts["Rules"] = self._count_rules()
        facts["Decisions"] = _short_list(self.decisions)
        if instance.setup_weight:
            facts["Setup weight"] = format_number(instance.setup_weight)
        if instance.unit:
            facts["Times"] = f"In {units.NAMES[instance.unit]}"
            if wording.machine_has_breaks(instance):
                facts["Times"] += " of working time"
        if any(day and not isinstance(day, datetime) for day in instance.due_dates):
            facts["Due dates"] = "With no time, the end of that day"
        setup_optimal = self.run.setup_optimal if self.run else self.setup_optimal
        if claim := wording.guarantee(self.schedule, self.bound, setup_optimal=setup_optimal):
            facts["Quality"] = claim.capitalize()
        return [(label, text) for label, text in facts.items() if text]

    def _count_rules(self) -> str:
        """Count the rules by kind, as in "2 hard deadlines, 1 predecessor: all kept"."""
        instance = self.schedule.instance
        jobs = range(len(instance))
        counts = {
            "release date": sum(bool(wording.release(instance, job)) for job in jobs),
            "hard deadline": sum(bool(wording.deadline(instance, job)) for job in jobs),
            "predecessor": len(instance.precedences),
        }
        words = [count(number, noun) for noun, number in counts.items() if number]
        if forbidden_arcs(instance) is not None:
            words.append("forbidden changeovers")
        return ", ".join(words) + (": all kept" if words and self.schedule.feasible else "")


def _floor_schedule(state: PlannerState, machine: str) -> Schedule | None:
    """Return the machine's schedule in the plan that the floor has, if there is one."""
    return state.floor.counterpart(machine, state.plan) if state.floor else None


def _arrivals(state: PlannerState, machine: str) -> Arrivals:
    """Return what the latest export brought to a machine, unless the floor's plan has it all."""
    export = state.plan.data.export
    is_handed_out = state.handed_out and dict(state.handed_out.data.export) == dict(export)
    return Arrivals() if state.arrivals is None or is_handed_out else state.arrivals.of(machine)


def _idle_machine(state: PlannerState, machine: str) -> IdleMachine:
    """Collect what to report about a machine with no jobs, without the notes that all share."""
    notes = [note for note in notes_of_machine(state, machine) if note.machine]
    return IdleMachine(notes, _floor_schedule(state, machine), _arrivals(state, machine))


def _short_list(items: Sequence[str]) -> str:
    """Join the first `MOST_LISTED` items with semicolons, and say how many more there are."""
    shown = list(items[:MOST_LISTED])
    if len(items) > MOST_LISTED:
        shown.append(f"and {len(items) - MOST_LISTED:,} more")
    return "; ".join(shown)


def title_of(plans: Sequence[Contents]) -> str:
    """Return a file's title: that of its only plan, or one like "Plan: 3 machines"."""
    return plans[0].title if len(plans) == 1 else f"Plan: {count(len(plans), 'machine')}"


def notes_of_plans(plans: Sequence[Contents]) -> list[Note]:
    """Return each note once. A note on only some machines names its machine."""
    merged = notes.merge_machine_notes({plan.machine: plan.warnings for plan in plans})
    merged += [note for machine in plans[0].idle_machines for note in machine.notes]
    return list(dict.fromkeys(merged))


def warnings_of(plans: Sequence[Contents]) -> list[str]:
    return [str(note) for note in notes_of_plans(plans)]
