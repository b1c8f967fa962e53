"""Says in a sentence or two what the Planner's last step did."""

from pages.state.plan.plan_phrases import at
from pages.state.plan.shown_plan import ShownPlan
from solver.charts.style import short
from solver.model.display import wording
from solver.model.display.number_text import count
from solver.model.plans.arrivals import Arrivals
from solver.model.plans.decisions import Done, RushOrder
from solver.planning.decision_words import describe, summary
from solver.planning.differences import compare
from solver.planning.history import SEARCH_STEPS, PlannerStep

MOST_DESCRIBED = 3  # decisions of one step; more are only counted

_SENTENCES = {
    "opened": "This is the sequence in the file.",
    "opened_project": "This is the plan from the project file.",
    "read_again": "The files were read again, and the plan kept its sequence.",
    "rolled_forward": "The plan was rolled forward.",
    "corrected": "The export replaced the one with the same start.",
    "new_plan": "This is a new plan, in the sequence of the file.",
    "edited": "The data were edited, and the plan kept its sequence.",
    "optimised": "Optimised.",
    "stopped_early": "Stopped early.",
    "cut_short": "This is the best that Optimise had found when the server stopped.",
    "from_solve": "This is the schedule from the Solve page.",
    "handed_out": "This is now the plan that the floor has.",
}


def last_step(shown: ShownPlan) -> str:
    """Describe the last step as it bears on the shown machine."""
    step = shown.step
    if not shown.is_own_step:
        return f"The last change was on {short(step.machine)}."
    if step.kind in ("read_again", "edited") and shown.machine_plan.status == "as_given":
        return _SENTENCES["opened"]
    if step.kind in ("rolled_forward", "corrected") and shown.arrivals:
        return f"{_SENTENCES[step.kind]} {_counts(shown.arrivals)}"
    match step.kind:
        case "moved":
            return _move(shown)
        case "decided":
            return _decided(shown)
        case "promised":
            return _promise(shown)
        case "removed" if len(step.decisions) == 1:
            return f"Removed: {describe(step.decisions[0], shown.plan)}."
        case "removed":
            return f"Removed {count(len(step.decisions), 'decision')}."
        case "upheld":
            return f"You kept your own value: {describe(step.decisions[0], shown.plan)}."
        case "fewer_moves":
            return _fewer_moves(shown)
        case "scenario":
            return f"This is the scenario {step.name}."
        case "described":
            return step.name
    return _SENTENCES[step.kind]


def undone_move(shown: ShownPlan) -> str:
    """Say where Optimise has put a job that was moved by hand just before, if it is elsewhere."""
    states = shown.planner.history.states
    if shown.step.kind not in SEARCH_STEPS or len(states) < 2:
        return ""
    move: PlannerStep = states[-2].step
    if move.kind != "moved" or move.machine != shown.machine:
        return ""
    was, now = (s.plan.machines[shown.machine].sequence.index(move.job) + 1 for s in states[-2:])
    if was == now:
        return ""
    return f"You had put {short(move.job)} at position {was}, and it is now at {now}."


def _counts(arrivals: Arrivals) -> str:
    """Say how many orders an export has as done, cancelled, moved, new and changed."""
    numbers = {
        "done": len(arrivals.names("done")),
        "cancelled": len(arrivals.names("cancelled")),
        "moved between machines": len(arrivals.names("moved")),
        "new": len(arrivals.names("new")),
    }
    parts = [f"{n:,} {what}" for what, n in numbers.items() if n or what in ("done", "new")]
    return f"The export has {', '.join(parts)} and {len(arrivals.changed_names):,} changed."


def _move(shown: ShownPlan) -> str:
    """Say which job the last step moved by hand, and where to."""
    job = shown.step.job
    origin = f" from position {shown.before.sequence.index(job) + 1}" if shown.before else ""
    return f"Moved job {job}{origin} to position {shown.schedule.sequence.index(job) + 1}."


def _decided(shown: ShownPlan) -> str:
    """Describe the decisions that the last step made."""
    decisions = shown.step.decisions
    schedule = shown.schedule
    if not decisions:
        return "The value is as it was loaded again."
    if len(decisions) > MOST_DESCRIBED:
        return f"Changed: {summary(decisions)}."
    words = [f"{describe(each, shown.plan)}." for each in decisions]
    match decisions[0]:
        case RushOrder(jobs=(job,)) if job in schedule.sequence:
            place = schedule.sequence.index(job)
            timing = wording.how_late(shown.instance, schedule.slots[place])
            words.append(f"It costs least at position {place + 1}, where it is {timing}.")
        case Done(start=None) if calendar := shown.instance.calendar:
            words.append(f"The plan starts {wording.when(shown.instance, calendar.start)}.")
        case Done() if shown.instance.calendar is None:
            words.append("All times now count from the new start.")
    return " ".join(words)


def _promise(shown: ShownPlan) -> str:
    """Say which order the last step promised, and for when."""
    job = shown.step.decisions[0].jobs[0]
    instance = shown.instance
    due = at(instance, wording.due(instance, instance.names.index(job)))
    return f"Promised {job} {due}, and pinned it on time."


def _fewer_moves(shown: ShownPlan) -> str:
    """Describe the step that took moves back, with the best plan's cost to compare."""
    states = shown.planner.history.states
    if shown.before is None or len(states) < 2:
        return "Changed as little as possible."
    best = states[-2].plan.schedule(shown.machine)
    moves = count(len(compare(shown.before, best).moved), "move")
    cost = wording.amount(best.instance, best.cost)
    return f"Changed as little as possible (the best plan has {cost}, with {moves})."
