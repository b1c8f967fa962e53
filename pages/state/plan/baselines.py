"""A plan's baselines: an earlier plan, a scenario, the file's sequence or a dispatch rule."""

from typing import NamedTuple

from pages.state.plan.shown_plan import ShownPlan
from solver.model.display import wording
from solver.model.plans.plan import Plan
from solver.model.schedule import Schedule, evaluate
from solver.planning.differences import ScheduleChanges, compare
from solver.planning.interactive_planner import have_same_clock, is_comparable
from solver.runtime.task import Task
from solver.search import compiling
from solver.search.solve import by_dispatch_rule

GIVEN = "given"
LAST = "last"
FLOOR = "previous"
SCENARIO = "kept:"
WAIT_SECONDS = 0.5  # that a page waits for a dispatch rule


class _Names(NamedTuple):
    in_menu: str
    in_sentence: str
    in_chart: str


_COMPUTED = {
    GIVEN: _Names("Sequence in the file", "the sequence in the file", "Now"),
    "edd": _Names("Due date first (EDD)", "earliest due date first (EDD)", "EDD"),
    "atcs": _Names(
        "Due dates and setups (ATCS)", "ATCS, a dispatch rule for due dates and setups", "ATCS"
    ),
}


class Baseline(NamedTuple):
    schedule: Schedule
    name: str
    """What a sentence calls the baseline."""
    short: str
    """What the chart calls the baseline."""
    plan: Plan | None = None
    """The whole shop's plan, if the baseline is one whose dates customers could have been given."""


def choices(shown: ShownPlan) -> dict[str, str]:
    """Return the menu's text for each baseline that fits the plan, by the baseline's key."""
    plans = {key: names.in_menu for key, (_, names) in _earlier_plans(shown).items()}
    scenarios = {key: plans.pop(key) for key in [*plans] if key.startswith(SCENARIO)}
    return plans | {key: names.in_menu for key, names in _COMPUTED.items()} | scenarios


def key(shown: ShownPlan) -> str:
    """Return the key of the baseline that the user chose, or else of the usual one.

    A trial is usually compared with the last plan, and a plan with the one that the floor has.
    """
    offered = choices(shown)
    usual = (FLOOR, LAST) if shown.machine_plan.is_settled else (LAST, FLOOR)
    return next(each for each in (shown.page.against, *usual, GIVEN) if each in offered)


def chosen(shown: ShownPlan) -> Baseline:
    """Return the baseline. The file's sequence stands in while a dispatch rule is worked out."""
    instance = shown.instance
    wanted = key(shown)
    if wanted not in _COMPUTED:
        return _earlier_plans(shown)[wanted][0]
    schedule = None if wanted == GIVEN else _dispatching(shown).result
    if schedule is None:
        wanted = GIVEN
        schedule = shown.page.memo("given", (instance,), lambda: evaluate(instance))
    names = _COMPUTED[wanted]
    frozen = " after the frozen jobs" if instance.first else ""
    return Baseline(schedule, names.in_sentence + frozen, names.in_chart)


def of_floor(shown: ShownPlan) -> Baseline | None:
    """Return the plan that the floor has as a baseline, if the shown plan can be compared to it.

    For a machine that had no orders then, another machine's schedule stands in.
    """
    floor = shown.planner.state.floor
    if floor is None or not have_same_clock(floor.any_instance(), shown.instance):
        return None
    names = _floor_names(floor, shown.planner.state.handed_out is not None)
    schedule = floor.counterpart(shown.machine, shown.plan)
    schedule = schedule or floor.schedule(floor.busy_machines[0])
    return Baseline(schedule, names.in_sentence, names.in_chart, floor)


def changes(shown: ShownPlan, baseline: Baseline) -> ScheduleChanges:
    """Return how the shown schedule differs from the baseline."""
    before = baseline.schedule
    after = shown.schedule
    job = shown.moved_job
    return shown.page.memo("moved", (before, after, job), lambda: compare(before, after, job))


def from_other_machines(shown: ShownPlan, baseline: Baseline) -> ScheduleChanges | None:
    """Compare the orders that the baseline had on other machines with how they fare here.

    `added` names those orders, and `slipped` has those that are newly late or later than they were.
    """
    plan = baseline.plan
    new_here = set(changes(shown, baseline).added)
    if plan is None or not new_here:
        return None
    arrived: list[str] = []
    slipped = []
    for machine in plan.busy_machines:
        if names := new_here.intersection(plan.machines[machine].sequence):
            arrived += sorted(names)
            found = compare(plan.schedule(machine), shown.schedule)
            slipped += [shift for shift in found.slipped if shift.name in names]
    return ScheduleChanges((), tuple(slipped), (), tuple(arrived), ()) if arrived else None


def is_pending(shown: ShownPlan) -> bool:
    """Return whether the chosen dispatch rule is still being worked out."""
    return shown.page.against in ("edd", "atcs") and _dispatching(shown).busy


def _earlier_plans(shown: ShownPlan) -> dict[str, tuple[Baseline, _Names]]:
    """Return each earlier plan that the machine can be compared with, and its names, by key."""
    history = shown.planner.history

    def find() -> dict[str, tuple[Baseline, _Names]]:
        last = history.last_settled(shown.machine)
        plans = {LAST: (last, _Names("The last plan", "the last plan", "Last plan"))}
        if floor := history.state.floor:
            plans[FLOOR] = floor, _floor_names(floor, history.state.handed_out is not None)
        for kept in history.scenarios:
            if is_comparable(kept.plan, shown.plan):
                names = _Names(kept.name, f"the scenario {kept.name}", kept.name)
                plans[SCENARIO + kept.name] = kept.plan, names
        found = {}
        for name, (plan, names) in plans.items():
            schedule = plan.counterpart(shown.machine, shown.plan) if plan else None
            if schedule and have_same_clock(schedule.instance, shown.instance):
                found[name] = Baseline(schedule, names.in_sentence, names.in_chart, plan), names
        return found

    return shown.page.memo("earlier plans", (history, shown.machine), find)


def _floor_names(floor: Plan, is_handed_out: bool) -> _Names:
    """Return the names for the plan that the floor has."""
    if is_handed_out:
        which = "that was handed out"
    elif floor.start:
        which = f"of {wording.day(floor.start, year=False)}"
    else:
        which = "before this export"
    return _Names(f"Plan {which}", f"the plan {which}", "Before")


def _dispatching(shown: ShownPlan) -> Task[Schedule]:
    """Return the work on the schedule that the chosen dispatch rule gives."""
    instance = shown.instance
    dispatch_rule = shown.page.against

    def work(_: object) -> Schedule:
        compiling.ensure_ready(instance)
        return by_dispatch_rule(instance, dispatch_rule)

    def begin() -> Task[Schedule]:
        task: Task[Schedule] = Task(work)
        task.wait(WAIT_SECONDS)
        return task

    return shown.page.memo("dispatch rule", (instance, dispatch_rule), begin)
