"""Converts the results on a tour from version 1, in which every tour cost 0."""

from pages.state.active_instance import ActiveInstance
from pages.state.solve.past_run import PastRun
from pages.state.workspace import Workspace
from solver.model.instance import Instance
from solver.model.tours import tour_length


def give_tour_lengths(workspace: Workspace, saved: ActiveInstance) -> None:
    """Move a saved tour's runs and studies to the instance whose cost is the tour length.

    A run that was under way ends, and keeps its curve. Other instances' results stay as they are.
    """
    weighted = saved.for_colonies
    if weighted is saved:
        return
    workspace.end_outdated_run()
    if runs := workspace.past.pop(saved.key, None):
        workspace.past[weighted.key] = tuple(_with_length(run, saved.instance) for run in runs)
    results = workspace.tuning.results
    for kind, shown in results.items():
        if shown.active == saved.key:
            results[kind] = shown._replace(active=weighted.key)


def _with_length(run: PastRun, tour: Instance) -> PastRun:
    return run._replace(cost=tour_length(tour, run.order), history=run.progress)
