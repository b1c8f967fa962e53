"""Describes the state of Solve's run in plain text, which `run_status.js` shows."""

from typing import Any

from pages.state import explained_terms
from pages.state.active_instance import ActiveInstance
from pages.state.workspace import Workspace
from solver.charts.colony.trail_graph import percent
from solver.charts.style import short
from solver.model.display import broken_rules, number_text, wording
from solver.model.display.number_text import count, format_number
from solver.model.display.terms import terms_of
from solver.model.schedule import Schedule
from solver.model.snapshot import Snapshot
from solver.model.tours import is_tour, shown_names
from solver.runtime import warm_up
from solver.runtime.background_run import Run
from solver.search import compiling
from solver.search.limits import REASONS
from solver.search.trace import NextJob

MOST_RULES = 2  # The alert spells out at most this many broken rules.

COST = "The cost is the total weighted tardiness: the sum of each job's weight × time past due."
ATCS = f"{explained_terms.ATCS} A search is worth its time if it does better."
TARDY_JOBS = "A job is tardy if it finishes after its due date."
SETUP_TIME = "This is the sum of all setups. At equal cost, less setup time is better."
OPTIMUM = "This says how far the cost is above the published optimum of this instance."
TOUR_LENGTH = "This is the length of the round trip through all the cities."
TOUR_OPTIMUM = "This says how much longer the tour is than the published shortest one."
TOUR_REASONS = REASONS | {
    "zero": "the tour has length 0",
    "optimal": "no tour is shorter",
    "patience": "the best tour stopped improving",
}


def status(workspace: Workspace, snapshot: Snapshot, choice: NextJob | None) -> dict[str, Any]:
    """Return the alert, the figures, the state and the progress (0 to 1) that Solve shows.

    `snapshot` is the state on show, and `choice` the one that a followed ant stands before.
    """
    run = workspace.run
    state, detail = _state(workspace, snapshot)
    if workspace.replay:
        state = "Replay"
        detail = f": the colony after iteration {snapshot.iteration:,}. Step moves the replay on."
    elif choice:
        detail = f": iteration {snapshot.iteration + 1:,}. {_describe_choice(snapshot, choice)}"
    share = workspace.limits.share_used(snapshot.iteration, snapshot.seconds)
    return {
        "alert": _alert(run, snapshot),
        "figures": _figures(workspace, snapshot),
        "state": state,
        "detail": detail,
        "share": 1 if run and run.stopped else round(share, 3),
    }


def _describe_choice(snapshot: Snapshot, choice: NextJob) -> str:
    """Say where the followed ant is, and what it is about to choose with which chance."""
    names = shown_names(snapshot.schedule.instance)
    place = short(names[choice.placed[-1]]) if choice.placed else "the start"
    options = sum(chance > 0 for chance in choice.chances.values())
    return (
        f"The ant at {place} has {count(options, 'option')}, and takes {short(names[choice.job])} "
        f"(chance {percent(choice.chances[choice.job])})."
    )


def _alert(run: Run | None, snapshot: Snapshot) -> str:
    """Describe the rules that the schedule breaks and any failure of the solver, or return ""."""
    schedule = snapshot.schedule
    searched = bool(run and run.stopped and snapshot is run.snapshot)
    proven = bool(run and run.proven_infeasible)
    sentences = [broken_rules.verdict(schedule, searched=searched, proven=proven)]
    sentences += broken_rules.sentences(schedule, MOST_RULES)
    if run and run.error:
        sentences.append(f"The solver failed ({run.error}). Its best result so far is kept.")
    return " ".join(sentences).strip()


def _figures(workspace: Workspace, snapshot: Snapshot) -> list[list[str]]:
    """Return the figures above the charts, each as a label, a value and a tooltip."""
    active = workspace.active
    schedule = snapshot.schedule
    if is_tour(active.instance):
        label = "Best tour length" if workspace.has_result else "Tour length as given"
        length = [label, wording.number(schedule.cost), TOUR_LENGTH]
        return [length, _tour_comparison_figure(active, schedule)]
    unit = f" {active.instance.unit}" if active.instance.unit else ""
    weight = active.instance.setup_weight
    cost = f"{COST} It also includes {format_number(weight)} × the setup time." if weight else COST
    label = "Best cost" if workspace.has_result else "Cost as given"
    return [
        [label, wording.number(schedule.cost) + unit, cost],
        _comparison_figure(active, schedule),
        ["Tardy jobs", f"{schedule.late_jobs} of {len(schedule.slots)}", TARDY_JOBS],
        ["Setup time", wording.number(schedule.setup_time) + unit, SETUP_TIME],
    ]


def _comparison_figure(active: ActiveInstance, schedule: Schedule) -> list[str]:
    """Return the figure that compares the cost with the published optimum, or else with ATCS.

    A schedule that breaks a rule is not compared. If both the schedule and ATCS cost 0, their setup
    times are compared instead.
    """
    optimum = active.optimum
    atcs = active.atcs
    if optimum is not None:
        gap = "reached" if schedule.cost == optimum else _describe_gap(schedule.cost, optimum)
        return ["Against the optimum", gap if schedule.feasible else "–", OPTIMUM]
    if atcs is None:
        return ["Against ATCS", "–", f"{ATCS} This figure appears once the solver is compiled."]
    if not schedule.feasible:
        comparison = "–"
    elif not atcs.feasible:
        comparison = "ATCS breaks a rule"
    elif atcs.cost or schedule.cost:
        comparison = _describe_gap(schedule.cost, atcs.cost)
    else:
        return ["Setups against ATCS", _describe_gap(schedule.setup_time, atcs.setup_time), ATCS]
    return ["Against ATCS", comparison, ATCS]


def _tour_comparison_figure(active: ActiveInstance, tour: Schedule) -> list[str]:
    """Return the figure that compares a tour with the optimum, or else the nearest neighbour's."""
    if active.optimum is not None:
        label, gap, _ = _comparison_figure(active, tour)
        return [label, gap, TOUR_OPTIMUM]
    gap = _describe_gap(tour.cost, active.atcs.cost) if active.atcs else "–"
    return ["Against nearest neighbour", gap, explained_terms.NEAREST_NEIGHBOUR]


def _describe_gap(cost: float, reference: float) -> str:
    """Describe how a cost compares with a reference, such as "3.2 % worse" or "the same"."""
    if cost == reference:
        return "the same"
    if (gap := number_text.gap(cost, reference)) is None:
        return f"{wording.number(cost)} worse"
    if gap >= 100:
        return f"{cost / reference:,.1f} × as much"
    size = f"{abs(gap):.1f}" if abs(gap) >= 0.1 else f"{abs(gap):.1g}"
    return f"{size} % {'worse' if gap > 0 else 'better'}"


def _state(workspace: Workspace, snapshot: Snapshot) -> tuple[str, str]:
    """Return the run's state as a word to show in bold, such as "Paused", and the text after it."""
    run = workspace.run
    instance = workspace.active.instance
    if not compiling.can_start(instance, workspace.params):
        wait = warm_up.reason_to_wait(instance)
        if snapshot.ants and not compiling.is_cached(instance):
            wait = "These settings need a part of the solver that is still being compiled."
        if not (run and run.busy):
            return "", wait
        if run.paused:
            return "Paused", f". {wait}"
        return "", f"{wait} The run will then {'go on' if snapshot.ants else 'begin'}."
    if run is None:
        return "Ready", ". Start runs the colony, and Step runs one iteration."
    iteration = f"iteration {snapshot.iteration:,}"
    limit = f" of {workspace.params.time_limit:g}" if workspace.params.time_limit else ""
    seconds = f"{snapshot.seconds:.1f}{limit} s of search"
    if run.stopped:
        reasons = TOUR_REASONS if is_tour(instance) else REASONS
        reason = reasons.get(run.stopped, "the solver failed")
        when = f"at {iteration}" if snapshot.iteration else "within the first iteration"
        return "Finished", f" {when}: {reason} ({seconds}). {_describe_optimality(workspace, run)}"
    if run.running:
        state = "Running"
    elif run.busy:
        state = "Working"
    else:
        state = "Paused"
    effort = ", ".join(filter(None, (_describe_ants(run, snapshot), seconds)))
    return state, f": {iteration} of {workspace.params.iterations:,} ({effort})"


def _describe_ants(run: Run, snapshot: Snapshot) -> str:
    """Describe how many ants an iteration sends, such as "30 ants each"."""
    per_iteration = len(snapshot.ant_costs)
    sent = run.log.readings.ants
    if not per_iteration:
        return f"{count(snapshot.ants, 'ant')} so far"
    if snapshot.iteration == 1 and len(sent) and sent[0] > per_iteration:
        initial = sent[0] - per_iteration
        return (
            f"{count(per_iteration, 'ant')}, after {initial:,.0f} that built the first population"
        )
    return f"{count(per_iteration, 'ant')} each"


def _describe_optimality(workspace: Workspace, run: Run) -> str:
    """Return a sentence on how far a finished run can be from the optimum, or "" if none helps."""
    schedule = workspace.snapshot.schedule
    if not schedule.feasible:
        return ""
    bound = max(run.lower_bound, workspace.active.optimum or 0)
    is_a_tour = is_tour(schedule.instance)
    if bound >= schedule.cost:
        if is_a_tour:
            return "The tour is proven optimal."
        claim = wording.guarantee(schedule, bound, setup_optimal=run.setup_optimal)
        if claim:
            return f"The schedule is {claim}."
        return "A schedule with less setup time may exist."
    claim = number_text.gap_guarantee(schedule.cost, bound)
    if workspace.active.optimum:  # The figures show the gap to a known optimum.
        return ""
    subject = "The tour" if is_a_tour else "The schedule"
    if rival := _better_rival(workspace, schedule.cost):
        return f"{subject} is not optimal, since {rival} does better."
    return f"{subject} is {claim}, by a bound that may be loose." if claim else ""


def _better_rival(workspace: Workspace, cost: float) -> str:
    """Name the page's best result that keeps the rules and beats this cost, or return ""."""
    active = workspace.active
    terms = terms_of(active.instance)
    costs = {f"run {run.number}": run.cost for run in workspace.earlier if not run.broken_rules}
    baseline = "nearest neighbour" if is_tour(active.instance) else "ATCS"
    others = {baseline: active.atcs, f"the given {terms.sequence}": active.unsolved.schedule}
    costs |= {name: other.cost for name, other in others.items() if other and other.feasible}
    return min((name for name in costs if costs[name] < cost), key=costs.__getitem__, default="")
