"""Runs one colony's kernels in short slices, between which Python can stop, retune or watch it."""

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
from solver.search.params import Params, suited_to
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import inherit, new_state, retuned, to_settings
from solver.search.proofs.exact_method import MOST_JOBS
from solver.search.proofs.prover import SLICES_PER_SECOND, Prover
from solver.search.running.history_recorder import HistoryRecorder

SLICE = 1_000_000  # One call of the kernel does this many units of work, which take about 10 ms.
NEVER = 2**62  # This stands for no limit, where a kernel needs a number.
PROOF_LIKELY_UP_TO = 40  # Up to this many jobs, the proof gets most of the time from the start.


def pick_seed(seed: int | None) -> int:
    """Return the seed after checking it, or a random one if it is None."""
    return secrets.randbelow(2**31) if seed is None else check_whole("seed", seed, 0)


def check_colony(params: Params) -> Params:
    """Return `params`, or raise an `InputError` if its algorithm is not a colony."""
    if params.algorithm not in COLONIES:
        raise InputError(
            f"{quote(params.algorithm)} is not a colony, so it cannot run in steps. "
            "Use solve(), or choose one of the algorithms "
            f"{listing(list(COLONIES))}."
        )
    return params


def is_simple(params: Params) -> bool:
    """Return whether the kernels that are compiled first are enough for these settings.

    They are for the paper's colony without local search, window, restart or proof.
    """
    extras = params.local_search or params.window or params.restart or params.prove
    return params.algorithm == "omicron" and not extras


class Driver:
    """One colony, which works a slice at a time. Only one thread at a time may use it."""

    def __init__(
        self, data: ProblemData, params: Params, seed: int, prover: Prover | None = None
    ) -> None:
        started = clock()
        self.data = data
        self.instance = data.instance
        self.params = self.next_params = check_colony(params)
        """The colony takes up `next_params` when its next iteration begins."""
        self._settings = to_settings(suited_to(data.instance, params))
        with holding_core():
            self._state = new_state(data, self._settings, seed)
        self._ant_costs = self._state.ant_merits.cost[:0]
        self._received = b""
        self.recorder = HistoryRecorder()
        self.prover = prover
        self.proof_first = False
        """Whether the proof gets nearly all the time, and the run stops when the proof ends."""
        self.simple_only = False
        """Whether to use only the kernels that are compiled first. `is_simple` must hold."""
        self.seconds = clock() - started

    @property
    def iteration(self) -> int:
        return int(self._state.counts.iteration)

    @property
    def ants(self) -> int:
        return int(self._state.counts.ants)

    @property
    def between_iterations(self) -> bool:
        """Whether no ant of the next iteration has set out yet."""
        counts = self._state.counts
        return bool(counts.stage == READY and counts.ants == counts.iteration_ended_at_ant)

    @property
    def cost(self) -> float:
        """The best cost so far, or infinity if there is none. An unfinished ant does not count."""
        best = self._state.best
        return float(self.data.cost(int(best.merit[0].cost))) if best.head.count else math.inf

    @property
    def population(self) -> list[list[int]]:
        """The sequences of the population, with the frozen jobs at their start."""
        members = self._state.population
        rows = members.jobs[: members.head.count, 1:-1].tolist()
        return [self.data.unfrozen.with_frozen(row) for row in rows]

    def inherit(self, sequences: Iterable[Iterable[int]]) -> None:
        """Take these sequences of all the jobs as the first population, before any ant is sent."""
        inherit(self._state, self._settings, map(self.data.unfrozen.without_frozen, sequences))

    def resume(self, snapshot: Snapshot) -> None:
        """Take over a snapshot's best sequence, population, τ and counts, before the first ant."""
        state = self._state
        counts = self._state.counts
        unfrozen = self.data.unfrozen
        self.inherit(snapshot.population)
        best = np.array(unfrozen.without_frozen(snapshot.order), np.uint32)
        keep_if_better(state.best, timed_sequence(state.problem, best))
        if self._settings.design.update != REBUILD:
            state.trails.tau[:] = unfrozen.part_of_pheromone(snapshot.pheromone)
        counts.iteration = counts.improved_in_iteration = snapshot.iteration
        counts.ants = counts.iteration_ended_at_ant = snapshot.ants
        counts.new_leader_at_ant = counts.last_gain_at_ant = snapshot.ants
        self.seconds = snapshot.seconds

    def advance(self, limits: Limits, last_iteration: int = NEVER, may_finish: bool = True) -> None:
        """Work for one slice, or until a limit is reached or `last_iteration` is complete.

        If `may_finish` is False, the ants go on even when nothing can beat the best cost, and the
        prover does no work.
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
        """Return why the run should stop, as a key of `REASONS`, or None if it should go on."""
        merit = self._state.best.merit[0]
        counts = self._state.counts
        if merit.breach:
            reason_if_proven = "infeasible"
        elif self.cost:
            reason_if_proven = "optimal"
        else:
            reason_if_proven = "zero"
        if self._is_good_enough(limits):
            return "target" if merit.cost else reason_if_proven
        if self.params.prove and self.prover and self.prover.is_finished:
            if self.prover.optimum or (not merit.breach and 0 < merit.cost <= self.prover.bound):
                return reason_if_proven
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
        """Return the best schedule so far, which may be that of an ant still in its local search.

        Before there is any, return the schedule of the sequence in which the jobs were given.
        """
        best = resized(self._state.best, 1, keep_newest=False)  # A copy leaves the run unchanged.
        if self._state.counts.stage == IMPROVING:
            keep_if_better(best, self._state.sequence)
        if not best.head.count:
            return evaluate(self.instance)
        return self.data.schedule(best.jobs[0, 1:-1])

    def snapshot(self) -> Snapshot:
        """Return a copy of the colony's state, in the user's units and job indices."""
        population = self._state.population
        trails = self._state.trails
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
        """Return a copy of the sequence to pass to another colony, as a population of one.

        It is the current solution if there is one, and otherwise the best sequence.
        """
        state = self._state
        return resized(state.current if state.current.head.count else state.best, 1, False)

    def receive(self, offer: Population) -> None:
        """Keep another colony's sequence for an ant to bring in, if it is new and may help."""
        state = self._state
        offered_jobs = offer.jobs.tobytes()
        may_help = state.current.head.count or offer.merit[0].item() < state.best.merit[0].item()
        if offer.head.count and may_help and offered_jobs != self._received:
            state.migrant.jobs[:] = offer.jobs
            state.migrant.head.count = 1
            self._received = offered_jobs

    def _prove(self, limits: Limits) -> None:
        """Give the prover its share of the work, and adopt an optimal sequence if it has found one.

        The share is counted in work and not in time, so that runs can be repeated.
        """
        best = self._state.best
        prover = self.prover
        if not (self.params.prove and prover and best.head.count):
            return
        if self._is_good_enough(limits):
            return
        n = self._state.problem.n
        slices_searched = int(self._state.sequence.meter.work) // SLICE
        if self.proof_first or n <= PROOF_LIKELY_UP_TO:
            slices_due = prover.slices + (8 if self.proof_first else 3)
        else:  # The ants have the first second to themselves, and seldom gain after the fifth.
            slices_due = (slices_searched - SLICES_PER_SECOND) // 6
            slices_due = (
                max(slices_due, slices_searched - 5 * SLICES_PER_SECOND)
                if n <= MOST_JOBS
                else min(slices_due, SLICES_PER_SECOND)
            )
        prover.work_up_to(slices_due, best.jobs[0, 1:-1].tolist())
        if prover.optimum:
            keep_if_better(best, prover.optimum)

    def _scaled_target(self, limits: Limits) -> int:
        """Return the target in the kernels' units, less the frozen jobs' cost. No target is 0."""
        target = max(exact(limits.target or 0) - exact(self.data.unfrozen.frozen_cost), 0)
        return min(int(target * exact(self._state.problem.cost_scale)), NEVER)

    def _enough_setup_time(self, limits: Limits) -> int:
        """Return the most setup time with which the run may stop at its target.

        Without a target, a run that has reached cost 0 goes on until its setup time meets the lower
        bound. In every other case, any setup time will do.
        """
        best = self._state.best
        costs_nothing = best.head.count and is_at_zero(best.merit[0])
        return self.data.least_setup_time if costs_nothing and limits.target is None else NEVER

    def _is_good_enough(self, limits: Limits) -> bool:
        """Return whether the best sequence keeps every rule, and is good enough to stop at."""
        breach, cost, setup_time = self._state.best.merit[0].item()
        is_cheap = (
            self._state.best.head.count and not breach and cost <= self._scaled_target(limits)
        )
        return bool(is_cheap and setup_time <= self._enough_setup_time(limits))

    def _retune(self) -> None:
        """Take up `next_params`, and adapt the colony's state to them."""
        self.params = self.next_params
        old = self._settings
        self._settings = to_settings(suited_to(self.instance, self.params))
        self._state = retuned(self.data, self._state, old, self._settings)

    def _read_log(self) -> None:
        """Move the rows that the kernel has logged into the history, in the user's units."""
        state = self._state
        counts = self._state.counts
        if counts.log_rows:
            rows = state.log[: counts.log_rows]
            rows[:, 1:-FIGURES] = self.data.cost(rows[:, 1:-FIGURES])
            rows[:, -FIGURES:] = self.data.setup_time(rows[:, -FIGURES:])
            self.recorder.add(rows)
            self._ant_costs = state.last_ant_merits.cost.copy()
            counts.log_rows = 0
