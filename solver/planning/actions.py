"""The changes that a planner makes by hand. Each gives a new plan, or raises `InputError`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from solver.model.calendar import changed_calendar
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.model.notes import Note
from solver.model.plans.decisions import (
    Decision,
    Done,
    FieldChange,
    Frozen,
    OnTime,
    Precedence,
    Renamed,
    Reordering,
    Running,
    RushOrder,
    Stop,
)
from solver.model.plans.job_values import latest_time, value_of
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import without_jobs
from solver.model.schedule import moment
from solver.model.shops.job_checks import checked_job, checked_value, named_machines
from solver.model.shops.records import Job
from solver.model.shops.shop import known_machine
from solver.planning import rush_orders
from solver.planning.history import State
from solver.planning.rolling.carry_over import dropped_notes


def machine_of(plan: Plan, jobs: Iterable[str], machine: str | None) -> str:
    """Return the one machine that has all these jobs. `machine` says which, where that is open."""
    names = list(plan.machines) if machine is None else [known_machine(plan.data.export, machine)]
    jobs = list(jobs)
    for job in jobs:
        if not isinstance(job, str):
            raise InputError(f"A job's name must be a text in quotes, and {job!r} is not.")
        if not any(job in plan.data.in_use(name).jobs for name in names):
            known = [each for name in names for each in plan.machines[name].sequence]
            raise InputError(f"No job is named {quote(job)}. The jobs are {listing(known)}.")
    names = [name for name in names if all(job in plan.data.in_use(name).jobs for job in jobs)]
    if not names:
        raise InputError(f"The jobs {listing(jobs)} are not on the same machine.")
    if len(names) > 1:
        raise InputError(f"This could be for {listing(names)}. Say which machine is meant.")
    return names[0]


def deciding(plan: Plan, *decisions: Decision) -> Plan:
    data = plan.data.deciding(decisions)
    return plan if data is plan.data else plan.on(data)


def move(plan: Plan, machine: str, job: str, position: int) -> Plan:
    """Run a job at another position, from 1. The others keep their order. It may break a rule."""
    sequence = plan.machines[machine].sequence
    frozen = plan.data.in_use(machine).frozen
    position = check_whole("The position", position, 1, len(sequence))
    if job in frozen:
        raise InputError(f"Job {quote(job)} is frozen. Unfreeze it to move it.")
    if position <= len(frozen):
        raise InputError(f"Position {position} is frozen. The first free one is {len(frozen) + 1}.")
    if sequence[position - 1] == job:
        return plan
    others = [name for name in sequence if name != job]
    return plan.with_sequence(machine, [*others[: position - 1], job, *others[position - 1 :]])


def freeze(plan: Plan, machine: str, count: int) -> Plan:
    """Hold the first `count` jobs in place, and no others."""
    old = plan.machines[machine]
    frozen = plan.data.in_use(machine).frozen
    count = check_whole("The number of frozen jobs", count, 0, len(old.sequence))
    if count == len(frozen):
        return plan
    new = deciding(plan, Frozen(machine, old.sequence[:count]))
    if count < len(frozen):
        return new
    # Fewer sequences are left to choose from, so none of them is below the old bound either.
    return new.with_machines({machine: replace(new.machines[machine], lower_bound=old.lower_bound)})


def change(plan: Plan, machine: str, job: str, values: Mapping[str, Any]) -> Plan:
    """Give a job other values, by the attributes of `Job`."""
    old = plan.data.in_use(machine).jobs[job]
    values = {field: checked_value(job, field, value) for field, value in values.items()}
    is_pinned = OnTime(machine, (job,)) in plan.data.decisions
    if "due" in values and old.due is not None and old.deadline == old.due and not is_pinned:
        values.setdefault("deadline", values["due"])  # the export holds the job on time
    changed = {field: value for field, value in values.items() if value != value_of(old, field)}
    return deciding(plan, *(FieldChange(machine, (job,), *each) for each in changed.items()))


def set_predecessors(plan: Plan, machine: str, job: str, predecessors: Sequence[str]) -> Plan:
    old = [before for before, after in plan.data.in_use(machine).precedences if after == job]
    differing = (name for name in (*old, *predecessors) if (name in old) != (name in predecessors))
    return deciding(plan, *(Precedence(machine, (n, job), n in predecessors) for n in differing))


def keep_on_time(plan: Plan, machine: str, job: str) -> Plan:
    workload = plan.data.in_use(machine)
    order = workload.jobs[job]
    if order.due is None:
        raise InputError(f"Job {quote(job)} has no due date.")
    if latest_time(workload, order.deadline) <= latest_time(workload, order.due):
        return plan
    return deciding(plan, OnTime(machine, (job,)))


def add_stop(plan: Plan, machine: str, since: date | str, until: date | str) -> Plan:
    if (calendar := plan.data.in_use(machine).machine.calendar) is None:
        raise InputError("Downtime needs dates. Give the plan a start first.")
    (period,) = changed_calendar(calendar, downtime=[(since, until)]).downtime
    return deciding(plan, Stop(machine, (), *period))


def add_order(plan: Plan, machine: str, order: Job, like: str | None = None) -> Plan:
    """Add a rush order, where it breaks the rules least and then costs least."""
    named = named_machines(order)
    if named is not None and machine not in named:
        options = f"is for {listing(named)}" if named else "has no machine"
        raise InputError(f"Job {quote(order.name)} {options}, and cannot go on {quote(machine)}.")
    order = checked_job(order, machine)
    if any(order.name in orders for orders in plan.data.orders.values()):
        raise InputError(f"There is already a job named {quote(order.name)}.")
    order = rush_orders.with_setups(order, plan.data.in_use(machine), like)
    return deciding(plan, RushOrder(machine, (order.name,), order, like))


def done_before_start(state: State, machine: str, jobs: Sequence[str]) -> tuple[str, ...]:
    """Return those of the jobs that take none of the plan's time if they are marked done.

    They are rush orders from before the export, which could not say that they were done. Only
    among other jobs, and planned for after the start, does such an order take its time.
    """
    plan = state.plan
    own = plan.data.decisions_of[machine]
    carried = {d.jobs[0] for d in own if isinstance(d, RushOrder) and d.is_carried_over}
    carried -= {d.jobs[0] for d in own if isinstance(d, Running)}
    if carried.issuperset(jobs):
        return tuple(jobs)
    before = state.previous and state.previous.counterpart(machine, plan)
    if not (before and before.dates and plan.start):
        return ()
    begun = {
        n for n, at in zip(before.sequence, before.dates, strict=True) if at.start < plan.start
    }
    return tuple(job for job in jobs if job in carried & begun)


def mark_done(
    state: State, machine: str, jobs: Iterable[str], start: date | str | float | None = None
) -> Plan:
    """Take jobs out as done, and leave the machine set up for the last of them.

    The rest begins at `start`: a moment, or working time from the old start. If that is None, it
    begins when the jobs would end if they ran first. Due dates stay where they are.
    """
    plan = state.plan
    gone = set(jobs)
    places = {job: at for at, job in enumerate(plan.machines[machine].sequence) if job in gone}
    if not places and start is None:
        raise InputError("Say which jobs are done, or give a new start.")
    earlier = done_before_start(state, machine, list(places))
    names = (*earlier, *(job for job in places if job not in earlier))
    done = Done(
        machine,
        names,
        tuple(places[job] for job in names),
        None if start is None else _new_start(plan, machine, start),
        earlier,
        len(earlier) < len(names) or _ran_last(state, machine, earlier),
    )
    return deciding(plan, done)


def _new_start(plan: Plan, machine: str, start: date | str | float) -> datetime | float:
    calendar = plan.data.in_use(machine).machine.calendar
    if not isinstance(start, date | str):
        time = check_number("The time that has passed", start, 0)
        return moment(plan.instance(machine), time, ending=False) if calendar and time else time
    if calendar is None:
        raise InputError("This plan has no dates. Give the time that has passed as a number.")
    return changed_calendar(calendar, start=start).start


def _ran_last(state: State, machine: str, jobs: Sequence[str]) -> bool:
    """Return whether one of these jobs ran after all else that is known to be done."""
    own = state.plan.data.decisions_of[machine]
    if any(isinstance(each, Done | Running) and each.jobs for each in own):
        return False
    before = state.previous and state.previous.counterpart(machine, state.plan)
    done = {*jobs, *(state.arrivals.of(machine).names("done") if state.arrivals else ())}
    ran = [job for job in before.sequence if job in done] if before else []
    return not ran or ran[-1] in jobs


def set_running(
    plan: Plan, machine: str, job: str, time_left: float | None, quantity_left: float | None
) -> Plan:
    """Put a job first, frozen and with no setup. With neither amount, all of it is left.

    A machine runs one job at a time, so this replaces an earlier decision that another is running.
    """
    if time_left is not None and quantity_left is not None:
        raise InputError("Say how much of the order is left: as a time or as a quantity, not both.")
    earlier = plan.data.running(machine)
    whole = plan.data.with_decisions(each for each in plan.data.decisions if each is not earlier)
    instance = whole.in_use(machine).instance
    if quantity_left is not None:
        quantity = check_number("The quantity that is left", quantity_left, 0)
        time_left = rush_orders.time_for(instance, quantity, None, job)
    text = None
    if time_left is not None:
        time_left = check_number("The time that is left", time_left, 0)
        duration = float(instance.durations[instance.names.index(job)])
        text = rush_orders.quantity_left(instance, job, time_left / duration if duration else 1)
    place = plan.machines[machine].sequence.index(job)
    places = earlier.places if earlier and earlier.jobs == (job,) else (place,)
    running = Running(machine, (job,), places, time_left, text)
    return plan if running == earlier else plan.on(whole.deciding([running]))


def remove(plan: Plan, removed: Sequence[Decision]) -> tuple[Plan, list[Note]]:
    """Take decisions back. Others that cannot hold without them go too, and a note says so."""
    indices = sorted({_index_of(decision, plan.data.decisions) for decision in removed})
    removed = [plan.data.decisions[at] for at in indices]
    kept = [each for at, each in enumerate(plan.data.decisions) if at not in indices]
    added: dict[str, set[str]] = {}
    for rush in (each for each in removed if isinstance(each, RushOrder)):
        added.setdefault(rush.machine, set()).update(rush.jobs)
    kept = without_jobs(kept, added)
    sequences = {name: list(each.sequence) for name, each in plan.machines.items()}
    for decision in reversed(removed):
        if isinstance(decision, Reordering):
            sequences[decision.machine] = _put_back(sequences[decision.machine], decision)
    for machine in sequences:
        renames = (d for d in removed if isinstance(d, Renamed) and d.machine == machine)
        if old_names := {each.jobs[0]: each.exported_name for each in renames}:
            _refuse_taken_names(plan, machine, old_names, added.get(machine, set()))
            kept = [each.renamed(old_names) if each.machine == machine else each for each in kept]
            sequences[machine] = [old_names.get(job, job) for job in sequences[machine]]
    data, refused = plan.data.with_those_that_hold(kept)
    return plan.on(data, sequences, keeps_file_order=True), dropped_notes(plan, refused)


def _index_of(wanted: Decision, decisions: Sequence[Decision]) -> int:
    """Return the index of this very decision, since two may be equal, or else of an equal one."""
    equal = [at for at, each in enumerate(decisions) if each == wanted]
    if not equal:
        raise InputError("That is not one of the plan's decisions.")
    return next((at for at in equal if decisions[at] is wanted), equal[-1])


def _refuse_taken_names(
    plan: Plan, machine: str, old_names: Mapping[str, str], gone: set[str]
) -> None:
    taken = plan.data.orders[machine].keys() - old_names.keys() - gone
    if clashing := sorted(taken.intersection(old_names.values())):
        raise InputError(f"Another job is now named {listing(clashing)}. Rename that one first.")


def _put_back(sequence: list[str], decision: Reordering) -> list[str]:
    sequence = [job for job in sequence if job not in decision.jobs]
    for place, job in sorted(zip(decision.places, decision.jobs, strict=True)):
        sequence.insert(place, job)
    return sequence


def uphold(plan: Plan, conflict: FieldChange) -> Plan:
    """Keep the planner's value against the export's, and do not ask about it again."""
    exported = plan.data.exported_value(conflict.machine, conflict.jobs[0], conflict.field)
    answered = replace(conflict, exported=exported)
    decisions = (answered if each == conflict else each for each in plan.data.decisions)
    return plan.on(plan.data.with_decisions(decisions), keeps_file_order=True)
