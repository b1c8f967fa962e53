"""Try your own visibility or pheromone update, written as a plain Python function.

    def update(tau, iteration):  # This is the update of Ant System.
        tau *= 0.5
        for ant in iteration.ants:
            tau[ant.trails] += 1 / ant.cost
        return tau

    mine = Variant(Params.preset("as"), update=update)
    print(compare(instance, {"mine": mine, "MAX-MIN": Params.preset("mmas")}))

`help(Variant)` says what the functions get. The dashboard never runs them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from solver.charts.lesson.experiment_chart import trials_spec
from solver.lessons.lesson_experiments import Outcome
from solver.lessons.recording import beyond_the_paper
from solver.lessons.variant_colony import Ant, Iteration, Variant, VariantDriver
from solver.model.errors import InputError, check_whole, quote
from solver.model.instance import Instance
from solver.model.snapshot import Snapshot
from solver.search import compiling
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.budget import Budget, Curve, Spent, run_on_budget

__all__ = ["Ant", "Comparison", "Iteration", "Variant", "compare", "run"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """The result of `compare`. Printing it shows the headline and the verdicts.

    Attributes:
        headline: The result, in one sentence.
        verdicts: A sentence for each pair of colonies that says whether their difference could be
            chance, by Wilcoxon's signed-rank test with Holm's correction.
        costs: Each run's best cost, with a row for each seed and a column for each colony.
        chart: A Plotly figure of the best cost so far, by ants sent.
    """

    headline: str
    verdicts: list[str]
    costs: pd.DataFrame = field(repr=False)
    chart: go.Figure = field(repr=False)

    def __str__(self) -> str:
        return "\n".join([self.headline, *self.verdicts])


def run(instance: Instance, variant: Variant, *, seed: int = 1, iterations: int = 20) -> Snapshot:
    """Run a variant once, to look at its τ, its history and its best schedule.

    Args:
        instance: The jobs. They may have plant rules.
        variant: The colony.
        seed: The seed of the random numbers. The same seed gives the same run.
        iterations: The exact number of iterations to run.

    Returns:
        The state of the colony after the last iteration.

    Raises:
        InputError: An argument is not valid, or one of the variant's functions returned something
            that cannot be used.

    Example:
        >>> jobs = Instance(durations=[3, 2, 4], due=[8, 2, 5])
        >>> by_due_date = Variant(Params.preset("as"), visibility=lambda slot: 1 / slot.due)
        >>> run(jobs, by_due_date, iterations=3).order
        [1, 2, 0]
    """
    if not isinstance(variant, Variant):
        raise InputError(f"variant must be a Variant, not {quote(variant)}.")
    iterations = check_whole("iterations", iterations, 0)
    driver = VariantDriver(_prepared(instance), variant, check_whole("seed", seed, 0))
    while driver.iteration < iterations:
        driver.send_ant()
    return driver.snapshot()


def compare(
    instance: Instance,
    colonies: Mapping[str, Variant | Params],
    *,
    ants: int = 1000,
    seeds: int = 10,
) -> Comparison:
    """Give each colony the same seeds and the same number of ants, and test their differences.

    Args:
        instance: The jobs, with due dates and without plant rules.
        colonies: Two or more colonies, by name. Each is a `Variant`, or the `Params` of a built-in
            colony.
        ants: The number of ants in each run. A budget in seconds would not be fair to a plain
            Python function.
        seeds: The number of runs of each colony, with the seeds 1, 2 and so on. Ten are enough for
            a verdict among up to seven colonies.

    Returns:
        The costs of all runs, the verdicts and a chart.

    Raises:
        InputError: An argument is not valid, or a variant's function returned something that
            cannot be used.

    Example:
        >>> jobs = Instance(durations=[3, 2, 4], due=[8, 2, 5])
        >>> colonies = {"Ant System": Params.preset("as"), "MAX-MIN": Params.preset("mmas")}
        >>> compare(jobs, colonies, ants=60, seeds=2).costs.to_dict("list")
        {'Ant System': [2, 2], 'MAX-MIN': [2, 2]}
    """
    if not isinstance(colonies, Mapping) or len(colonies) < 2:
        raise InputError("colonies must be a dict that has two or more colonies, by name.")
    for name, colony in colonies.items():
        if not isinstance(colony, Variant | Params):
            raise InputError(f"{quote(name)} must be a Variant or a Params, not {quote(colony)}.")
    ants = check_whole("ants", ants, 1)
    seed_numbers = range(1, check_whole("seeds", seeds, 1) + 1)
    data = _prepared(instance)
    if reason := beyond_the_paper(instance):
        raise InputError(
            f"compare ranks colonies by weighted tardiness, but these jobs {reason}. "
            "Use jobs with due dates, no plant rules and no cost on setups."
        )
    outcome = Outcome(
        {
            str(name): tuple(_spend(data, colony, seed, ants) for seed in seed_numbers)
            for name, colony in colonies.items()
        }
    )
    costs = {name: outcome.costs(name) for name in outcome.runs}
    return Comparison(
        headline=outcome.conclusion,
        verdicts=[verdict.words for verdict in outcome.verdicts],
        costs=pd.DataFrame(costs, index=pd.Index(seed_numbers, name="seed")),
        chart=go.Figure(trials_spec(*outcome.curves(ants))).update_layout(template="plotly_white"),
    )


def _prepared(instance: Instance) -> ProblemData:
    """Check the instance, get its kernels ready, and return it as the kernels take it."""
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {quote(instance)}.")
    compiling.ensure_ready(instance)
    return ProblemData(instance)


def _spend(data: ProblemData, colony: Variant | Params, seed: int, ants: int) -> Spent:
    """Run a variant or a built-in colony on a budget of ants, and return what it found."""
    if isinstance(colony, Params):
        return run_on_budget(data, colony, seed, Budget(ants=ants))
    driver = VariantDriver(data, colony, seed)
    points = []
    while driver.ants < ants and driver.cost > 0:
        before = driver.cost
        driver.send_ant()
        if driver.cost < before:
            points.append((driver.ants, driver.seconds, driver.cost))
    best = driver.schedule()
    return Spent(best.order, best.cost, driver.ants, driver.seconds, Curve(*np.array(points).T))
