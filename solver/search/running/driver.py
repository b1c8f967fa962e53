"""Runs the kernels in short slices, so that Python can stop, retune or look between them."""

import math
import secrets
from collections.abc import Iterable

import numpy as np

from solver.model.errors import InputError, check_whole, listing, quote
from solver.model.schedule import Schedule, evaluate
from solver.model.snapshot import Snapshot
from solver.model.units import exact
from solver.search.colonies import COLONIES
from solver.search.cpu_share import clock, holding_core
from solver.search.kernels.aco.iteration_log import FIGURES
from solver.search.kernels.aco.kernel_settings import REBUILD
from solver.search.kernels.aco.main_loop import IMPROVING, READY, StopConditions, advance
from solver.search.kernels.aco.population import Population, keep_if_better, resized
from solver.search.kernels.sequence import is_at_zero, timed_sequence
from solver.search.limits import Limits
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import inherit, new_state, retuned, to_settings
from solver.search.proofs.exact_method import MOST_JOBS
from solver.search.proofs.prover import A_SECOND, Prover
from solver.search.running.history_recorder import HistoryRecorder

SLICE = 1_000_000  # units of work in one kernel call: about 10 ms
NEVER = 2**62
PROOF_LIKELY_UP_TO = 40  # jobs


def pick_seed(seed: int | None) -> int:
    return secrets.randbelow(2**31) if seed is None else check_whole("seed", seed, 0)


def check_colony(params: Params) -> Params:
    if params.algorithm not in COLONIES:
        raise InputError(
            f"{quote(params.algorithm)} does not run in steps. Use solve(), or one of "
            f"{listing(list(COLONIES))}."
        )
    return params


def is_simple(params: Params) -> bool:
    """Is it the paper's colony with no local search, like `classroom`?"""
    extras = params.local_search or params.window or params.restart or params.prove
    return params.algorithm == "omicron" and not extras


class Driver:
    """One colony. Only one thread at a time may use it."""

    def __init__(
        self, data: ProblemData, params: Params, seed: int, prover: Prover | None = None
    ) -> None:
        started = clock()
        self.data, self.instance = data, data.instance
        self.params = self.next_params = check_colony(params)
        """`next_params` take over when the next iteration begins."""
        self._settings = to_settings(params)
        with holding_core():
            self._state = new_state(data, self._settings, seed)
        self._ant_costs = self._state.ant_merits.cost[:0]
        self._received = b""
        self.recorder = HistoryRecorder()
        self.prover = prover
        self.proof_first = False
        """Give the proof nearly all the time, and stop when it ends."""
        self.simple_only = False
        """Use only the kernels that are compiled first. The settings must be `is_simple`."""
        self.seconds = clock() - started

    @property
    def iteration(self) -> int:
        return int(self._state.counts.iteration)

    @property
    def ants(self) -> int:
        return int(self._state.counts.ants)

    @property
    def between_iterations(self) -> bool:
        counts = self._state.counts
        return bool(counts.stage == READY and counts.ants == counts.iteration_ended_at_ant)

    @property
    def cost(self) -> float:
        """The best finished ant's, or infinity."""
        best = self._state.best
        return float(self.data.cost(int(best.merit[0].cost))) if best.head.count else math.inf

    @property
    def population(self) -> list[list[int]]:
        members = self._state.population
        rows = members.jobs[: members.head.count, 1:-1].tolist()
        return [self.data.unfrozen.whole(row) for row in rows]

    def inherit(self, orders: Iterable[Iterable[int]]) -> None:
        """Before the first ant: take these orders of all the jobs as the first population."""
        inherit(self._state, self._settings, map(self.data.unfrozen.part, orders))

    def resume(self, snapshot: Snapshot) -> None:
        """Before the first ant: go on from another colony's best, population, τ and counts."""
        state, counts, unfrozen = self._state, self._state.counts, self.data.unfrozen
        self.inherit(snapshot.population)
        best = np.array(unfrozen.part(snapshot.order), np.uint32)
        keep_if_better(state.best, timed_sequence(state.problem, best))
        if self._settings.design.update != REBUILD:
            state.trails.tau[:] = unfrozen.part_of_pheromone(snapshot.pheromone)
        counts.iteration = counts.improved_in_iteration = snapshot.iteration
        counts.ants = counts.iteration_ended_at_ant = snapshot.ants
        counts.new_leader_at_ant = counts.last_gain_at_ant = snapshot.ants
        self.seconds = snapshot.seconds

    def advance(self, limits: Limits, last_iteration: int = NEVER, may_finish: bool = True) -> None:
        """Work for one slice, or until a limit or the end of `last_iteration`.

        With `may_finish` false, the ants go on even when nothing can beat the best cost.
        """
        started = clock()
        if self.next_params != self.params:
            if self.between_iterations:
                self._retune()
            else:
                last_iteration = self.iteration + 1
        state = self._state
        until = StopConditions(
            work=int(state.sequence.meter.work) + SLICE,
            iteration=min(last_iteration, limits.iterations or NEVER, NEVER),
            cost=self._scaled_target(limits) if may_finish else -1,
            patience=min(limits.patience or NEVER, NEVER),
            setup_time=self._enough_setup_time(limits) if may_finish else NEVER,
        )
        with holding_core():
            descent = None if self.simple_only else state.descent
            advance(state, descent, self._settings, until)
        self._read_log()
        if may_finish:
            self._prove(limits)
        self.seconds += clock() - started

    def reason_to_stop(self, limits: Limits) -> str | None:
        """A key of `REASONS`, or None while the run should go on."""
        merit, counts = self._state.best.merit[0], self._state.counts
        proven = "infeasible" if merit.breach else "optimal" if self.cost else "zero"
        if self._is_enough(limits):
            return "target" if merit.cost else proven
        if self.params.prove and self.prover and self.prover.spent:
            if self.prover.optimum or (not merit.breach and 0 < merit.cost <= self.prover.bound):
                return proven
            if self.proof_first:
                return "unproven"
        if limits.iterations and self.iteration >= limits.iterations:
            return "iterations"
        if limits.patience and self.iteration - counts.improved_in_iteration >= limits.patience:
            return "patience"
        if limits.time_limit is not None and self.seconds >= limits.time_limit:
            return "time"
        return None

    def schedule(self) -> Schedule:
        """The best so far. On a large instance that can be the ant that is still under way."""
        best = resized(self._state.best, 1, keep_newest=False)  # a copy: looking changes nothing
        if self._state.counts.stage == IMPROVING:
            keep_if_better(best, self._state.sequence)
        if not best.head.count:
            return evaluate(self.instance)
        return self.data.schedule(best.jobs[0, 1:-1])

    def snapshot(self) -> Snapshot:
        population, trails = self._state.population, self._state.trails
        history, setup_history = self.recorder.histories()
        return Snapshot(
            algorithm=self.params.algorithm,
            iteration=self.iteration,
            ants=self.ants,
            seconds=self.seconds,
            schedule=self.schedule(),
            pheromone=self.data.unfrozen.whole_pheromone(trails.tau, trails.tau0),
            population=self.population,
            population_costs=self.data.cost(
                population.merit.cost[: population.head.count]
            ).tolist(),
            ant_costs=self.data.cost(self._ant_costs).tolist(),
            history=history,
            setup_history=setup_history,
        )

    def offer(self) -> Population:
        """A copy of the sequence that other colonies should see."""
        state = self._state
        return resized(state.current if state.current.head.count else state.best, 1, False)

    def receive(self, offer: Population) -> None:
        """Have an ant bring in another colony's sequence, if that is new and may help."""
        state, news = self._state, offer.jobs.tobytes()
        useful = state.current.head.count or offer.merit[0].item() < state.best.merit[0].item()
        if offer.head.count and useful and news != self._received:
            state.migrant.jobs[:], state.migrant.head.count = offer.jobs, 1
            self._received = news

    def _prove(self, limits: Limits) -> None:
        """Give the prover its share. That is counted in work, not time, so that runs repeat."""
        best, prover = self._state.best, self.prover
        if not (self.params.prove and prover and best.head.count):
            return
        if self._is_enough(limits):
            return
        n, searched = self._state.problem.n, int(self._state.sequence.meter.work) // SLICE
        if self.proof_first or n <= PROOF_LIKELY_UP_TO:
            due = prover.slices + (8 if self.proof_first else 3)
        else:  # the first second is the ants' alone, and they seldom gain after the fifth
            due = (searched - A_SECOND) // 6
            due = max(due, searched - 5 * A_SECOND) if n <= MOST_JOBS else min(due, A_SECOND)
        prover.work_up_to(due, best.jobs[0, 1:-1].tolist())
        if prover.optimum:
            keep_if_better(best, prover.optimum)

    def _scaled_target(self, limits: Limits) -> int:
        target = max(exact(limits.target or 0) - exact(self.data.unfrozen.head_cost), 0)
        return min(int(target * exact(self._state.problem.cost_scale)), NEVER)

    def _enough_setup_time(self, limits: Limits) -> int:
        """Without a target, a run that has reached cost 0 goes on until the setup time is least."""
        best = self._state.best
        is_free = best.head.count and is_at_zero(best.merit[0])
        return self.data.least_setup_time if is_free and limits.target is None else NEVER

    def _is_enough(self, limits: Limits) -> bool:
        breach, cost, setup_time = self._state.best.merit[0].item()
        is_cheap = (
            self._state.best.head.count and not breach and cost <= self._scaled_target(limits)
        )
        return bool(is_cheap and setup_time <= self._enough_setup_time(limits))

    def _retune(self) -> None:
        self.params = self.next_params
        old, self._settings = self._settings, to_settings(self.params)
        self._state = retuned(self.data, self._state, old, self._settings)

    def _read_log(self) -> None:
        state, counts = self._state, self._state.counts
        if counts.log_rows:
            rows = state.log[: counts.log_rows]
            rows[:, 1:-FIGURES] = self.data.cost(rows[:, 1:-FIGURES])
            rows[:, -FIGURES:] = self.data.setup_time(rows[:, -FIGURES:])
            self.recorder.add(rows)
            self._ant_costs = state.last_ant_merits.cost.copy()
            counts.log_rows = 0
