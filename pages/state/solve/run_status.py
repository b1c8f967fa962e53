"""Where the run stands, in plain text for `run_status.js` to show."""

from typing import Any

from pages.state.active_instance import ActiveInstance
from pages.state.workspace import Workspace
from solver.model.display import broken_rules, number_text, wording
from solver.model.display.number_text import count, show
from solver.model.schedule import Schedule
from solver.model.snapshot import Snapshot
from solver.runtime import warm_up
from solver.runtime.background_run import Run
from solver.search import compiling
from solver.search.limits import REASONS

MOST_RULES = 2  # to spell out

COST = "Total weighted tardiness: the sum over all jobs of weight × time past the due date."
ATCS = (
    "ATCS (apparent tardiness cost with setups) is a standard rule that orders the jobs in one "
    "pass. A search is worth its time if it does better."
)
SETUP_TIME = "All setups together. Of two schedules of equal cost, the one with less is better."
OPTIMUM = "How far the cost is above the published optimum of this instance."


def status(workspace: Workspace, snapshot: Snapshot, replayed: bool) -> dict[str, Any]:
    """If `replayed`, the snapshot is an earlier one."""
    run = workspace.run
    state, detail = _state(workspace, snapshot)
    if replayed:
        state, detail = "Replay", f": the colony after iteration {snapshot.iteration:,}"
    share = workspace.limits.share_used(snapshot.iteration, snapshot.seconds)
    return {
        "alert": _alert(run, snapshot),
        "figures": _figures(workspace, snapshot),
        "state": state,
        "detail": detail,
        "share": 1 if run and run.stopped else round(share, 3),
    }


def _alert(run: Run | None, snapshot: Snapshot) -> str:
    schedule, searched = snapshot.schedule, bool(run and run.stopped and snapshot is run.snapshot)
    proven = bool(run and run.proven_infeasible)
    said = [broken_rules.verdict(schedule, searched=searched, proven=proven)]
    said += broken_rules.sentences(schedule, MOST_RULES)
    if run and run.error:
        said.append(f"The solver failed ({run.error}). The best so far is still here.")
    return " ".join(said).strip()


def _figures(workspace: Workspace, snapshot: Snapshot) -> list[list[str]]:
    """Each is a label, a value and its meaning."""
    active, schedule = workspace.active, snapshot.schedule
    unit = f" {active.instance.unit}" if active.instance.unit else ""
    weight = active.instance.setup_weight
    cost = f"{COST} To that comes {show(weight)} × the setup time." if weight else COST
    label = "Best cost" if snapshot.ants else "Cost as given"
    return [
        [label, wording.number(schedule.cost) + unit, cost],
        _against(active, schedule),
        ["Tardy jobs", f"{schedule.late_jobs} of {len(schedule.slots)}", "They finish late."],
        ["Setup time", wording.number(schedule.setup_time) + unit, SETUP_TIME],
    ]


def _against(active: ActiveInstance, schedule: Schedule) -> list[str]:
    """A cost that was bought by breaking a rule is not compared."""
    optimum, atcs = active.optimum, active.atcs
    if optimum is not None:
        gap = "reached" if schedule.cost == optimum else _compared(schedule.cost, optimum)
        return ["Against the optimum", gap if schedule.feasible else "–", OPTIMUM]
    if atcs is None:
        return ["Against the ATCS rule", "–", f"{ATCS} It comes once the whole solver is compiled."]
    if not schedule.feasible:
        words = "–"
    elif not atcs.feasible:
        words = "it breaks a rule"
    elif atcs.cost or schedule.cost:
        words = _compared(schedule.cost, atcs.cost)
    else:
        return ["Setups against ATCS", _compared(schedule.setup_time, atcs.setup_time), ATCS]
    return ["Against the ATCS rule", words, ATCS]


def _compared(cost: float, reference: float) -> str:
    if cost == reference:
        return "the same"
    if (gap := number_text.gap(cost, reference)) is None:
        return f"{wording.number(cost)} worse"
    if gap >= 100:
        return f"{cost / reference:,.1f} × as much"
    size = f"{abs(gap):.1f}" if abs(gap) >= 0.1 else f"{abs(gap):.1g}"
    return f"{size} % {'worse' if gap > 0 else 'better'}"


def _state(workspace: Workspace, snapshot: Snapshot) -> tuple[str, str]:
    """A word in bold, and the rest."""
    run, instance = workspace.run, workspace.active.instance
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
        reason = REASONS.get(run.stopped, "it failed")
        return "Finished", f" at {iteration}: {reason} ({seconds}). {_verdict(workspace, run)}"
    state = "Running" if run.running else "Working" if run.busy else "Paused"
    effort = ", ".join(filter(None, (_ants(run, snapshot), seconds)))
    return state, f": {iteration} of {workspace.params.iterations:,} ({effort})"


def _ants(run: Run, snapshot: Snapshot) -> str:
    each, sent = len(snapshot.ant_costs), run.log.readings.ants
    if not each:
        return f"{count(snapshot.ants, 'ant')} so far"
    if snapshot.iteration == 1 and len(sent) and sent[0] > each:
        return f"{count(each, 'ant')}, after {sent[0] - each:,.0f} that built the first population"
    return f"{count(each, 'ant')} each"


def _verdict(workspace: Workspace, run: Run) -> str:
    """What is known of the distance to the optimum."""
    schedule = workspace.snapshot.schedule
    if not schedule.feasible:
        return ""
    bound = max(run.lower_bound, workspace.active.optimum or 0)
    if bound >= schedule.cost:
        claim = wording.guarantee(schedule, bound, setup_optimal=run.setup_optimal)
        return f"The schedule is {claim}." if claim else "Its setup time is not proven the least."
    claim = number_text.guarantee(schedule.cost, bound)
    if not claim or workspace.active.optimum:  # any gap to that is among the figures
        return ""
    return f"The schedule is {claim}, and may be optimal already."
