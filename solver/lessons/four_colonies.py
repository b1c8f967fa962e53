"""Sends the ants of a recorded run through four colonies, to see what each writes into τ.

Every τ comes from the real kernels, whose ants are made to retrace the recorded ones. With q0 = 1,
α = 0 and an η that falls along a sequence, an ant builds exactly that sequence.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.lessons.recording import Recording, first_choice_row
from solver.lessons.tour_run import is_two_way
from solver.model.arrays import Floats
from solver.model.display.number_text import count, format_number
from solver.search.kernels.aco.kernel_settings import BY_DUE_DATE
from solver.search.kernels.aco.main_loop import StopConditions, advance
from solver.search.kernels.aco.pheromone import quality
from solver.search.kernels.jit import Record
from solver.search.kernels.sequence import new_merits, timed_sequence
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER
from solver.search.trace import JobSequence

NAMES = {"as": "Ant System", "mmas": "MAX-MIN", "acs": "ACS", "omicron": "The paper's colony"}
MOST_TERMS = 4  # A sum with more deposits than this shows only their total.


def retrace(
    data: ProblemData, params: Params, iterations: Sequence[Sequence[JobSequence]]
) -> list[Floats]:
    """Return τ at the start and after each iteration, if the ants build the given sequences.

    `iterations` has a list of sequences for each iteration, with one for each ant.
    """
    settings = to_settings(params)
    log_eta = np.zeros(data.problem.n)
    state = new_state(data, settings, 0)
    ant = state.ant._replace(visibility=data.visibility._replace(log_inverse_due=log_eta))
    most = max(map(len, iterations))
    state = state._replace(ant=ant, ant_merits=new_merits(most), last_ant_merits=new_merits(most))
    state.counts.initial_ants = 0
    greedy = settings._replace(visibility=BY_DUE_DATE, alpha=0.0, beta=1.0, q0=1.0)
    taus = [state.trails.tau.copy()]
    for sequences in iterations:
        for sequence in sequences:
            log_eta[data.unfrozen.without_frozen(sequence)] = -np.arange(len(log_eta))
            state.counts.log_rows = 0
            one_more = int(state.counts.ants) + 1
            advance(
                state,
                state.descent,
                greedy._replace(K=len(sequences)),
                StopConditions(NEVER, NEVER, -1, NEVER, one_more),
            )
        taus.append(state.trails.tau.copy())
    return [data.unfrozen.whole_pheromone(tau, state.trails.tau0) for tau in taus]


@dataclass(frozen=True)
class FourColonies:
    """The pheromone of four colonies whose ants all build the sequences of one recorded run.

    Iterations count from 1, and the first includes the ants of the first population.
    """

    run: Recording
    rho: float

    @cached_property
    def _ants(self) -> list[range]:
        """The indices in the recording of each iteration's ants."""
        ends = (0, *(index + 1 for index in self.run.rebuilds))
        return [range(*span) for span in pairwise(ends)]

    @cached_property
    def taus(self) -> dict[str, list[Floats]]:
        """Each colony's τ, as a list by the number of completed iterations."""
        return {colony: self.replay(colony, self.rho) for colony in NAMES}

    def replay(self, colony: str, rho: float) -> list[Floats]:
        """Return one colony's τ at the start and after each iteration, with this value of ρ."""
        run = self.run
        built = self.run.built
        sequences = [built[ants.start : ants.stop] for ants in self._ants]
        return retrace(run.data, run.params.replace(algorithm=colony, rho=rho), sequences)

    def ants(self, iteration: int) -> range:
        """Return the indices in the recording of this iteration's ants."""
        return self._ants[iteration - 1]

    def tau0(self, colony: str) -> float:
        """Return the τ that every trail of a colony starts with."""
        return float(self.taus[colony][0][0, 0])

    def first_row(self, colony: str) -> int:
        """Return the row of a colony's τ that an ant reads for its first choice."""
        data = self.run.data
        return len(data.unfrozen.frozen) if colony == "acs" else first_choice_row(data)

    def first_choice(self, colony: str, job: int) -> list[float]:
        """Return a colony's τ for taking this job first, at the start and after each iteration."""
        return [float(tau[self.first_row(colony), job]) for tau in self.taus[colony]]

    def depositors(self, colony: str, iteration: int) -> list[JobSequence]:
        """Return the sequences that add pheromone in a colony at the end of this iteration."""
        ants = self.ants(iteration)
        sequences = [ant.orders[-1] for ant in self.run.traces[: ants.stop]]
        if colony == "omicron":
            return list(self.run.traces[ants[-1]].members)
        if colony == "as":
            return sequences[ants.start :]
        rivals = dict.fromkeys(sequences if colony == "acs" else sequences[ants.start :])
        return [min(rivals, key=lambda sequence: self._merit(sequence).item())]

    def divisor(self, sequence: JobSequence) -> float:
        """Return the C of a sequence's deposit 1/C. It is the unfrozen jobs' cost, but never 0."""
        return 1 / quality(self.run.data.problem, self._merit(sequence))

    def working(self, colony: str, iteration: int, job: int) -> str:
        """Return the arithmetic by which this iteration updated the τ for taking `job` first.

        An example is "0.8 × 0.05 + 1/40 = 0.065".
        """
        params = self.run.params
        first_position = len(self.run.data.unfrozen.frozen)
        before, after = self.first_choice(colony, job)[iteration - 1 : iteration + 1]
        users = [
            sequence
            for sequence in self.depositors(colony, iteration)
            if sequence[first_position] == job
        ]
        if colony in ("as", "mmas") and is_two_way(self.run.instance):
            users += [one for one in self.depositors(colony, iteration) if one[-2] == job]
        if colony == "omicron":
            return f"1 + {len(users)} × {params.O:g}/{params.m} = {after:.4g}"
        local = ""
        weight = self.rho if colony == "acs" else 1
        share_kept = 1 - self.rho
        takers = sum(
            self.run.traces[ant].orders[0][first_position] == job for ant in self.ants(iteration)
        )
        if colony == "acs" and takers and before != (tau0 := self.tau0(colony)):
            after_local = tau0 + share_kept**takers * (before - tau0)
            updates = count(takers, "local update")
            local = f"After {updates}, {before:.4g} has become {after_local:.4g}. Then "
            before = after_local
        divisors = list(map(self.divisor, users))
        added = sum(weight / divisor for divisor in divisors)
        terms = [f"{weight:g}/{format_number(round(divisor, 12))}" for divisor in divisors]
        if len(terms) > MOST_TERMS:
            terms = [f"{added:.4g} (from {count(len(terms), 'ant')})"]
        words = local + " + ".join([f"{share_kept:g} × {before:.4g}", *terms])
        unlimited = share_kept * before + added
        if colony != "mmas" or math.isclose(unlimited, after):
            return f"{words} = {after:.4g}"
        limit = "raised to τmin" if after > unlimited else "cut to τmax"
        return f"{words} = {unlimited:.4g}, {limit} = {after:.4g}"

    def _merit(self, sequence: JobSequence) -> Record:
        """Return the breach, cost and setup time of a sequence's unfrozen jobs, in scaled units."""
        data = self.run.data
        return timed_sequence(
            data.problem, np.array(data.unfrozen.without_frozen(sequence), np.uint32)
        ).merit
