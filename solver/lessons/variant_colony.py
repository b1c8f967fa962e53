"""Runs a built-in colony whose visibility or pheromone update is a plain Python function.

The kernels do all the rest. They are stopped before each choice to be given η, and after each
iteration to be given τ.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from solver.model.arrays import Floats
from solver.model.errors import InputError, quote
from solver.model.schedule import Slot
from solver.model.timing import finish_if_next, float_times
from solver.search.cpu_share import clock
from solver.search.kernels.aco.kernel_settings import BY_DUE_DATE, ON_ARCS
from solver.search.kernels.aco.main_loop import StopConditions, advance
from solver.search.kernels.aco.pheromone import LEAST_TRAIL, quality
from solver.search.kernels.jit import Jobs
from solver.search.kernels.sequence import timed_sequence
from solver.search.params import Params, unused_parameters
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.driver import NEVER, Driver, check_colony

NO_UPDATE = -1  # No update of the kernels has this number, so they leave τ alone.
TINIEST = 1e-300  # This stands in for an η of 0, which has no logarithm.


@dataclass(frozen=True)
class Ant:
    """An ant's finished sequence, after any local search.

    Attributes:
        order: The sequence, as job indices from 0.
        cost: The total weighted tardiness of the sequence.
        quality: The amount 1/cost that the built-in colonies deposit. It is finite at cost 0,
            leaves out the cost of frozen jobs, falls with each broken rule, and goes by setup time
            if there are no due dates.
        trails: The index of the ant's trails in τ. `tau[ant.trails] += 1` adds 1 to each.
    """

    order: list[int]
    cost: float
    quality: float
    trails: tuple[list[int], list[int]] = field(repr=False)


@dataclass(frozen=True)
class Iteration:
    """The facts about a completed iteration that a pheromone update can use.

    Attributes:
        number: The number of the iteration, from 1.
        ants: The iteration's K ants, the earliest first.
        best: The best ant so far.
        population: The members, for "omicron" and "paco". It is empty in the other colonies.
    """

    number: int
    ants: list[Ant]
    best: Ant
    population: list[Ant]


@dataclass(frozen=True)
class Variant:
    """A built-in colony with your own visibility, your own pheromone update, or both.

    Given the built-in formulas and the same seed, it sends the same ants as the built-in colony.
    Only an exact tie between two scores may round the other way.

    Args:
        params: The colony and its settings, such as `Params.preset("as")`. All that you do not
            replace stays: the choice rule, τ0, any local update, population and local search.
        visibility: `visibility(slot)` returns η, a number of at least 0, for one waiting job.
            `slot` is the `solver.Slot` that the job would get if it ran next, with its `setup`,
            `duration`, `finish`, `due` and `weight`. `lambda slot: 1 / slot.due` is the paper's.
        update: `update(tau, iteration)` returns τ after an `Iteration`, in place of the colony's
            evaporation and deposits. `tau` is a NumPy array like `Snapshot.pheromone`, which it
            may change. A τ below 10⁻¹² τ0 is raised to that, as in the built-in colonies.

    Raises:
        InputError: `params` is not a colony or has a window or restarts, or a function is not one.

    Example:
        >>> shortest_first = Variant(Params.preset("as"), visibility=lambda slot: 1 / slot.duration)
    """

    params: Params
    visibility: Callable[[Slot], float] | None = field(default=None, kw_only=True)
    update: Callable[[Floats, Iteration], Floats] | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.params, Params):
            raise InputError(
                f"params must be a Params, like Params.preset('as'), not {quote(self.params)}."
            )
        for name in ("visibility", "update"):
            if not (callable(given := getattr(self, name)) or given is None):
                raise InputError(f"{name} must be a function, not {quote(given)}.")
        unused = unused_parameters(check_colony(self.params).algorithm)
        for name in ("window", "restart"):
            if getattr(self.params, name) and name not in unused:
                raise InputError(
                    f"A variant needs {name}=0: its ants build whole sequences, and only its "
                    "update changes τ. Start from another preset, like 'classroom' or 'as'."
                )


class VariantDriver(Driver):
    """A colony that sends one ant at a time, and calls a variant's functions for η and τ."""

    def __init__(self, data: ProblemData, variant: Variant, seed: int) -> None:
        super().__init__(data, variant.params, seed)
        self._variant = variant
        self._finished = list[Ant]()
        self._log_eta = np.zeros(data.problem.n)
        if variant.visibility:  # The kernels look up η = 1/d in a table, which is refilled here.
            table = data.visibility._replace(log_inverse_due=self._log_eta)
            self._state = self._state._replace(ant=self._state.ant._replace(visibility=table))
            self._settings = self._settings._replace(visibility=BY_DUE_DATE)
        if variant.update:
            design = self._settings.design._replace(update=NO_UPDATE)
            self._settings = self._settings._replace(design=design)

    def send_ant(self) -> None:
        """Send one ant. If it completes an iteration, apply the variant's update."""
        started = clock()
        iterations_done = self.iteration
        state = self._state
        until = StopConditions(NEVER, NEVER, -1, NEVER, self.ants + 1)
        if visibility := self._variant.visibility:
            for tick in range(state.problem.n + 1):  # The first tick only lets the ant set out.
                if 0 < tick < state.problem.n:
                    self._fill_visibility(visibility)
                least_work = int(state.sequence.meter.work) + 1
                advance(state, state.descent, self._settings, until._replace(work=least_work))
        advance(state, state.descent, self._settings, until)
        if update := self._variant.update:
            self._finished.append(self._describe_ant(state.sequence.job))
            if self.iteration > iterations_done:
                self._apply_update(update)
        self._read_log()
        self.seconds += clock() - started

    def _fill_visibility(self, visibility: Callable[[Slot], float]) -> None:
        """Call the variant's visibility for each waiting job, and store log η for the kernel."""
        instance = self.instance
        unfrozen = self.data.unfrozen
        here = int(self._state.ant.cursor.next)
        jobs = self._state.sequence.job.tolist()
        placed = unfrozen.with_frozen(jobs[1:here])
        last = placed[-1] if placed else None
        now = float(float_times(instance, placed).finish[-1]) if placed else 0.0
        setups = instance.initial_setups if last is None else instance.setups[last]
        finishes = finish_if_next(instance, last, now)
        columns = setups, instance.durations, finishes, instance.due, instance.weights
        rows = np.column_stack(columns).tolist()
        for waiting in jobs[here:-1]:
            setup, duration, finish, due, weight = rows[job := unfrozen.jobs[waiting]]
            start = finish - duration
            late = max(finish - due, 0.0)
            name = instance.names[job]
            times = start - setup, setup, start, duration, finish, due, late
            idle = max(start - setup - now, 0.0)
            eta = visibility(Slot(job, name, *times, weight, weight * late, idle))
            if not (isinstance(eta, float | Real) and 0 <= eta < math.inf):
                raise InputError(
                    f"visibility returned {quote(eta)} for job {quote(name)} at time {now:g}. "
                    "η must be a finite number of at least 0."
                )
            # This form rounds as the built-in -log(d) does.
            self._log_eta[waiting] = -math.log(1 / max(eta, TINIEST))

    def _apply_update(self, update: Callable[[Floats, Iteration], Floats]) -> None:
        """Call the variant's update, check the τ that it returns, and give that to the kernels."""
        state = self._state
        unfrozen = self.data.unfrozen
        members = list(
            map(self._describe_ant, state.population.jobs[: state.population.head.count])
        )
        ants = self._finished[-self.params.K :]
        self._finished = []
        tau = unfrozen.whole_pheromone(state.trails.tau, state.trails.tau0)
        new = update(
            tau, Iteration(self.iteration, ants, self._describe_ant(state.best.jobs[0]), members)
        )
        if not (isinstance(new, np.ndarray) and new.shape == tau.shape and new.dtype.kind in "iuf"):
            if hasattr(new, "dtype"):
                returned = f"an array of {new.dtype} with the shape {new.shape}"
            else:
                returned = quote(new)
            raise InputError(
                f"update must return τ, an array of numbers with the shape {tau.shape}. "
                f"It returned {returned}."
            )
        if len(bad := np.argwhere(~(np.isfinite(new) & (new >= 0)))):
            row, job = bad[0]
            raise InputError(
                f"update returned tau[{row}, {job}] = {new[row, job]:g} in iteration "
                f"{self.iteration}. τ must be a finite number of at least 0."
            )
        least_trail = LEAST_TRAIL * state.trails.tau0
        state.trails.tau[:] = np.maximum(unfrozen.part_of_pheromone(new), least_trail)

    def _describe_ant(self, row: Jobs) -> Ant:
        """Return the `Ant` for a sequence that is laid out like `TimedSequence.job`."""
        data = self.data
        n = len(self.instance)
        merit = timed_sequence(data.problem, row[1:-1]).merit
        frozen = len(data.unfrozen.frozen)
        sequence = data.unfrozen.with_frozen(row[1:-1].tolist())
        rows = [n, *sequence[:-1]] if self._settings.design.pheromone == ON_ARCS else list(range(n))
        trails = rows[frozen:], sequence[frozen:]
        return Ant(
            sequence, float(data.cost(int(merit.cost))), quality(data.problem, merit), trails
        )
