"""Works out what each machine is set up for when the next export comes, and a likely start."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, time, timedelta

from solver.model.calendar import working_periods, working_seconds_until
from solver.model.errors import listing, quote
from solver.model.instance import Instance
from solver.model.notes import Note
from solver.model.plans.arrivals import Arrivals
from solver.model.plans.decisions import Renamed
from solver.model.plans.plan import Plan
from solver.model.schedule import moment_at
from solver.model.timing import exact_times
from solver.model.units import inexact
from solver.planning.input_files import MachineState

LOOK_AHEAD = timedelta(days=45)  # for a start to suggest


def state_after(
    plan: Plan,
    machine: str,
    arrivals: Arrivals,
    completed: Collection[str],
    new_start: datetime | float,
) -> tuple[MachineState, list[Note]]:
    """Return what the machine is set up for after its done orders, and notes that say so.

    `arrivals` are those of this machine, and `completed` has the orders whose status
    says that they were made. Without a calendar, `new_start` is the time that has passed.
    """
    workload = plan.data.in_use(machine)
    matrix = workload.job_setups
    family = workload.machine.current
    made, doubtful = _made_orders(plan, machine, arrivals, completed, new_start)
    notes = [Note.of("gone_out_of_turn", jobs=listing(doubtful))] if doubtful else []
    if not made:
        if family and workload.machine.changeovers and workload.jobs:
            notes.append(Note.of("set_up_as_before", family=quote(family)))
        if matrix is None:
            return MachineState(family), notes
        first_setups = dict(zip(matrix.names, matrix.start.tolist(), strict=True))
        return MachineState(family, _by_exported_name(plan, machine, first_setups)), notes
    last = made[-1]
    family = workload.jobs[last].family or None
    if family and workload.machine.changeovers:
        notes.insert(0, Note.of("set_up_after_done_order", family=quote(family), job=quote(last)))
    elif matrix:
        notes.insert(0, Note.of("set_up_as_after_job", job=quote(last)))
    else:
        notes = []
    if matrix is None:
        return MachineState(family), notes
    return MachineState(family, _by_exported_name(plan, machine, matrix.row(last))), notes


def _by_exported_name(plan: Plan, machine: str, setups: Mapping[str, float]) -> dict[str, float]:
    """Return the setups under the export's names for the jobs that the planner has renamed."""
    renames = (each for each in plan.data.decisions_of[machine] if isinstance(each, Renamed))
    exported = {each.jobs[0]: each.exported_name for each in renames}
    return {exported.get(job, job): time for job, time in setups.items()}


def _made_orders(
    plan: Plan,
    machine: str,
    arrivals: Arrivals,
    completed: Collection[str],
    new_start: datetime | float,
) -> tuple[list[str], list[str]]:
    """Return the done orders that count for the machine's state, and later ones that do not.

    Many exports simply leave out a cancelled order. So a missing order is in doubt if the plan had
    it after the new start, and behind an order that is still open.
    """
    if not (done := set(arrivals.names("done"))):
        return [], []
    gone = {event.job for event in arrivals.events if event.kind in ("done", "cancelled", "moved")}
    exported = plan.data.exported[machine].jobs
    schedule = plan.schedule(machine)
    starts: Sequence[datetime | float] = [each.start for each in schedule.dates or schedule.slots]
    made: list[str] = []
    doubtful: list[str] = []
    is_in_turn = True
    for name, start in zip(schedule.sequence, starts, strict=True):
        is_in_turn = is_in_turn and (name in gone or name not in exported)
        if name in done and (is_in_turn or name in completed or _is_before(start, new_start)):
            made.append(name)
            doubtful = []
        elif name in done:
            doubtful.append(name)
    if not made and _is_before(starts[0], new_start):  # the machine has worked on something
        return doubtful, []
    return made, doubtful


def _is_before(one: datetime | float, other: datetime | float) -> bool:
    """Return whether one moment is before another. A date and a number cannot be compared."""
    if isinstance(one, datetime):
        return isinstance(other, datetime) and one < other
    return not isinstance(other, datetime) and one < other


def time_taken(instance: Instance, names: Sequence[str]) -> float:
    """Return how long these jobs take from the start, with their setups and any waiting."""
    index = {name: job for job, name in enumerate(instance.names)}
    times = exact_times(instance, [index[name] for name in names])
    return inexact(max((each.finish for each in times), default=0))


def likely_start(plan: Plan, arrivals: Arrivals | None) -> datetime | None:
    """Return the earliest start that any machine suggests for the next export."""
    starts = []
    for machine in plan.busy_machines:
        done = arrivals.of(machine).names("done") if arrivals else []
        if (instance := plan.instance(machine)).calendar:
            starts.append(_likely_start(instance, done))
    return min(starts, default=None)


def _likely_start(instance: Instance, done: Sequence[str]) -> datetime:
    """Return when work begins on the later day that is nearest to the end of the done orders."""
    calendar = instance.calendar
    assert calendar
    ended = moment_at(instance, time_taken(instance, done), ending=False)
    since = datetime.combine(calendar.start.date() + timedelta(days=1), time())
    stretches = list(working_periods(calendar, calendar.start, max(since, ended) + LOOK_AHEAD))
    begins = {begin.date(): begin for begin, _ in reversed(stretches[1:]) if begin >= since}
    for day in range((max(since, ended) - since).days + 2):  # where work goes on through the night
        usual = datetime.combine(since.date() + timedelta(days=day), calendar.start.time())
        if any(begin <= usual < end for begin, end in stretches):
            begins[usual.date()] = min(usual, begins.get(usual.date(), usual))
    away = {
        at: abs(working_seconds_until(calendar, at) - working_seconds_until(calendar, ended))
        for at in begins.values()
    }
    return min(sorted(away), key=away.__getitem__, default=since)
