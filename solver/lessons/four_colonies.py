"""The ants of a recorded run, sent through four colonies to see what each writes into τ.

Every τ comes from the real kernels. Their ants are made to retrace the recorded ones: with q0 = 1,
α = 0 and an η that falls along an order, an ant builds just that order.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.lessons.recording import Recording, origin
from solver.model.arrays import Floats
from solver.model.display.number_text import count, show
from solver.search.kernels.aco.kernel_settings import BY_DUE_DATE
from solver.search.kernels.aco.main_loop import StopConditions, advance
from solver.search.kernels.aco.pheromone import quality
from solver.search.kernels.jit import Record
from solver.search.kernels.sequence import new_merits, timed_sequence
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER
from solver.search.trace import Order

NAMES = {"as": "Ant System", "mmas": "MAX-MIN", "acs": "ACS", "omicron": "The paper's"}
MOST_TERMS = 4  # of a sum that is written out


def retrace(
    data: ProblemData, params: Params, iterations: Sequence[Sequence[Order]]
) -> list[Floats]:
    """τ at the start and after each iteration, if its ants build these orders."""
    settings, log_eta = to_settings(params), np.zeros(data.problem.n)
    state = new_state(data, settings, 0)
    ant = state.ant._replace(visibility=data.visibility._replace(log_inverse_due=log_eta))
    most = max(map(len, iterations))
    state = state._replace(ant=ant, ant_merits=new_merits(most), last_ant_merits=new_merits(most))
    state.counts.initial_ants = 0
    greedy = settings._replace(visibility=BY_DUE_DATE, alpha=0.0, beta=1.0, q0=1.0)
    taus = [state.trails.tau.copy()]
    for orders in iterations:
        for order in orders:
            log_eta[data.unfrozen.part(order)] = -np.arange(len(log_eta))
            state.counts.log_rows, one_more = 0, int(state.counts.ants) + 1
            advance(
                state,
                state.descent,
                greedy._replace(K=len(orders)),
                StopConditions(NEVER, NEVER, -1, NEVER, one_more),
            )
        taus.append(state.trails.tau.copy())
    return [data.unfrozen.whole_pheromone(tau, state.trails.tau0) for tau in taus]


@dataclass(frozen=True)
class FourColonies:
    """Iterations count from 1. The first includes the ants of the initial population."""

    run: Recording
    rho: float

    @cached_property
    def _ants(self) -> list[range]:
        ends = (0, *(index + 1 for index in self.run.rebuilds))
        return [range(*span) for span in pairwise(ends)]

    @cached_property
    def taus(self) -> dict[str, list[Floats]]:
        """By colony, and then by the number of iterations that are done."""
        return {colony: self.replay(colony, self.rho) for colony in NAMES}

    def replay(self, colony: str, rho: float) -> list[Floats]:
        run, built = self.run, self.run.built
        orders = [built[ants.start : ants.stop] for ants in self._ants]
        return retrace(run.data, run.params.replace(algorithm=colony, rho=rho), orders)

    def ants(self, iteration: int) -> range:
        """Their indices in the recording."""
        return self._ants[iteration - 1]

    def tau0(self, colony: str) -> float:
        return float(self.taus[colony][0][0, 0])

    def first_row(self, colony: str) -> int:
        """The row of τ for an ant's first choice, which all four have in common."""
        data = self.run.data
        return len(data.unfrozen.head) if colony == "acs" else origin(data)

    def first_choice(self, colony: str, job: int) -> list[float]:
        """τ for taking this job first, by the number of iterations that are done."""
        return [float(tau[self.first_row(colony), job]) for tau in self.taus[colony]]

    def depositors(self, colony: str, iteration: int) -> list[Order]:
        ants = self.ants(iteration)
        orders = [ant.orders[-1] for ant in self.run.traces[: ants.stop]]
        if colony == "omicron":
            return list(self.run.traces[ants[-1]].members)
        if colony == "as":
            return orders[ants.start :]
        rivals = dict.fromkeys(orders if colony == "acs" else orders[ants.start :])
        return [min(rivals, key=lambda order: self._merit(order).item())]

    def divisor(self, order: Order) -> float:
        """The C of 1/C. It leaves out the frozen jobs' cost, and is never 0."""
        return 1 / quality(self.run.data.problem, self._merit(order))

    def working(self, colony: str, iteration: int, job: int) -> str:
        """How this iteration gave the job's `first_choice` its value."""
        params, at = self.run.params, len(self.run.data.unfrozen.head)
        before, after = self.first_choice(colony, job)[iteration - 1 : iteration + 1]
        users = [order for order in self.depositors(colony, iteration) if order[at] == job]
        if colony == "omicron":
            return f"1 + {len(users)} × {params.O:g}/{params.m} = {after:.4g}"
        local, weight, kept = "", self.rho if colony == "acs" else 1, 1 - self.rho
        takers = sum(self.run.traces[ant].orders[0][at] == job for ant in self.ants(iteration))
        if colony == "acs" and takers and before != (tau0 := self.tau0(colony)):
            walked = tau0 + kept**takers * (before - tau0)
            local = f"After {count(takers, 'local update')}, {before:.4g} is {walked:.4g}. Then "
            before = walked
        divisors = list(map(self.divisor, users))
        added = sum(weight / divisor for divisor in divisors)
        terms = [f"{weight:g}/{show(round(divisor, 12))}" for divisor in divisors]
        terms = terms if len(terms) <= MOST_TERMS else [f"{added:.4g}"]
        words = local + " + ".join([f"{kept:g} × {before:.4g}", *terms])
        plain = kept * before + added
        if colony != "mmas" or math.isclose(plain, after):
            return f"{words} = {after:.4g}"
        limit = "raised to τmin" if after > plain else "cut to τmax"
        return f"{words} = {plain:.4g}, {limit} = {after:.4g}"

    def _merit(self, order: Order) -> Record:
        data = self.run.data
        return timed_sequence(data.problem, np.array(data.unfrozen.part(order), np.uint32)).merit
