"""What the Plan page's controls do. A change that is refused leaves the plan as it was."""

from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Concatenate, ParamSpec

from pages.widgets.plan import phrases
from pages.widgets.plan.desk import PlanDesk
from pages.widgets.workspace import Workspace
from solver import planning
from solver.model import wording
from solver.model.errors import InputError
from solver.model.figures import count
from solver.model.instance import Instance
from solver.model.project import Scenario
from solver.model.schedule import evaluate, frozen_first
from solver.planning.differences import data_changes
from solver.planning.what_if import Due, one_job, time_taken

P = ParamSpec("P")
Action = Callable[Concatenate[PlanDesk, P], None]


def guarded(action: Action[P]) -> Action[P]:
    @wraps(action)
    def attempt(desk: PlanDesk, /, *args: P.args, **kwargs: P.kwargs) -> None:
        try:
            desk.error = ""
            action(desk, *args, **kwargs)
        except InputError as error:
            desk.error = str(error)

    return attempt


@guarded
def move(desk: PlanDesk, job: str, position: int) -> None:
    moved = planning.move(desk.plan, job, position)
    was = desk.plan.schedule.sequence.index(job) + 1
    if was != position:
        desk.take(moved, f"Moved job {job} from position {was} to {position}.", job)


@guarded
def freeze(desk: PlanDesk, number: int) -> None:
    if (plan := planning.freeze(desk.plan, number)) is not desk.plan:
        labels = {0: "No job is frozen now.", 1: "Froze the first job."}
        label = labels.get(number, f"Froze the first {number:,} jobs.")
        desk.take(plan, label, wants_replan=True)


@guarded
def set_due(desk: PlanDesk, job: str, due: Due) -> None:
    plan = planning.set_due(desk.plan, job, due)
    instance = plan.schedule.instance
    when = phrases.at(instance, wording.due(instance, one_job(instance, job)))
    label = f"Job {job} now has no deadline." if due is None else f"Job {job} is now due {when}."
    desk.take(plan, label, wants_replan=True)


@guarded
def add_job(
    desk: PlanDesk,
    name: str,
    duration: float | None,
    due: Due,
    weight: float,
    family: str | None,
    like: str | None,
) -> None:
    if duration is None:
        raise InputError("The new job needs a duration.")
    plan = planning.add_job(desk.plan, name, duration, due, weight, family=family, like=like)
    desk.selected = name = plan.schedule.instance.names[-1]
    position = plan.schedule.sequence.index(name) + 1
    timing = wording.lateness(plan.schedule.instance, plan.schedule.slots[position - 1].lateness)
    label = f"Added job {name} at position {position}, the cheapest. There it is {timing}."
    desk.take(plan, label, wants_replan=True)


@guarded
def mark_done(desk: PlanDesk, jobs: list[str], start: datetime | float | None) -> None:
    if not jobs and not start:
        raise InputError("Say which jobs are done, or give a new start.")
    old, plan = desk.plan.schedule.instance, planning.mark_done(desk.plan, jobs, start)
    new = plan.schedule.instance
    if new.calendar:
        clock = f"The plan now starts {wording.when(new, new.calendar.start)}."
    else:
        left = set(new.names)
        done = [slot.job for slot in desk.plan.schedule.slots if slot.name not in left]
        passed = time_taken(old, done) if start is None else start
        clock = f"All times now count from what was time {wording.when(old, passed)}."
    done_words = f"Marked {count(len(jobs), 'job')} done. " if jobs else ""
    desk.take(plan, done_words + clock, wants_replan=True)


@guarded
def keep(desk: PlanDesk, name: str) -> None:
    desk.keep(name)


def show_scenario(desk: PlanDesk, name: str) -> None:
    if kept := desk.scenario(name):
        differs = data_changes(desk.plan.schedule.instance, kept.schedule.instance)
        data = f", which has other data ({', '.join(differs)})" if differs else ""
        desk.take(kept, f"This is the scenario {name}{data}.")


def back_to(desk: PlanDesk, instance: Instance) -> None:
    """Leave all what-ifs on the data. The order stays if it has all the jobs."""
    known = set(instance.names)
    names = [name for name in desk.plan.schedule.sequence if name in known]
    index = {name: job for job, name in enumerate(instance.names)}
    order = frozen_first(instance, map(index.__getitem__, names))
    schedule = evaluate(instance, order if len(order) == len(instance) else None)
    desk.take(planning.begin(schedule), "Back to the data as loaded.", wants_replan=True)


def take_from_solve(workspace: Workspace) -> None:
    if not (past := workspace.current or next(reversed(workspace.earlier), None)):
        return
    schedule = evaluate(workspace.subject.instance, past.order)
    bound = workspace.run.lower_bound if workspace.run else 0
    population = tuple(map(tuple, workspace.snapshot.population))
    plan = Scenario("Plan", schedule, min(bound, schedule.cost), population)
    desk = workspace.planning
    what_ifs = desk.data_changes(schedule.instance, desk.plan.schedule.instance)
    desk.take(plan, "This is the schedule from the Solve page.")
    if what_ifs:
        desk.note = (
            f"Solve works on the data as loaded, so this plan lacks your what-ifs ({what_ifs}). "
            "Undo brings them back."
        )
