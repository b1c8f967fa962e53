"""A built-in colony with a visibility or a pheromone update that is a plain Python function.

The kernels do all the rest. They are stopped before each choice to be told η, and after each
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
from solver.search.params import Params, ignored
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.driver import NEVER, Driver, check_colony

NO_UPDATE = -1  # none of the kernels' own
TINIEST = 1e-300  # stands in for an η of 0, which has no logarithm


@dataclass(frozen=True)
class Ant:
    """A finished order, after any local search.

    Attributes:
        order: Job indices, from 0.
        cost: Its total weighted tardiness.
        quality: 1/cost as the built-in colonies deposit it. It is finite at cost 0, leaves out
            the cost of frozen jobs, falls with each broken rule, and goes by setup time if there
            are no due dates.
        trails: Its places in τ, as an index: `tau[ant.trails] += 1` adds 1 to each.
    """

    order: list[int]
    cost: float
    quality: float
    trails: tuple[list[int], list[int]] = field(repr=False)


@dataclass(frozen=True)
class Iteration:
    """What a pheromone update has to go by.

    Attributes:
        number: From 1.
        ants: Its K ants, in the order they ran.
        best: The best ant so far.
        population: The members, for "omicron" and "paco". Empty in the other colonies.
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
        params: The colony and its settings, like `Params.preset("as")`. All that you do not
            replace stays: the choice rule, τ0, any local update, population and local search.
        visibility: `visibility(slot)` returns η, a number of at least 0, for one waiting job.
            `slot` is the `solver.Slot` that the job would get if it ran next, with its `setup`,
            `duration`, `finish`, `due` and `weight`. `lambda slot: 1 / slot.due` is the paper's.
        update: `update(tau, iteration)` returns τ after an `Iteration`, in place of the colony's
            evaporation and deposits. `tau` is a NumPy array like `Snapshot.pheromone`, which it
            may change. A τ below 10⁻¹² τ0 is raised to that, as in the built-in colonies.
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
        unused = ignored(check_colony(self.params).algorithm)
        for name in ("window", "restart"):
            if getattr(self.params, name) and name not in unused:
                raise InputError(
                    f"A variant needs {name}=0: its ants build whole orders, and only its update "
                    "changes τ. Start from another preset, like 'classroom' or 'as'."
                )


class VariantDriver(Driver):
    def __init__(self, data: ProblemData, variant: Variant, seed: int) -> None:
        super().__init__(data, variant.params, seed)
        self._variant, self._finished = variant, list[Ant]()
        self._log_eta = np.zeros(data.problem.n)
        if variant.visibility:  # the kernels look this one up in a table, which we refill
            table = data.visibility._replace(log_inverse_due=self._log_eta)
            self._state = self._state._replace(ant=self._state.ant._replace(visibility=table))
            self._settings = self._settings._replace(visibility=BY_DUE_DATE)
        if variant.update:
            design = self._settings.design._replace(update=NO_UPDATE)
            self._settings = self._settings._replace(design=design)

    def send_ant(self) -> None:
        started, done, state = clock(), self.iteration, self._state
        until = StopConditions(NEVER, NEVER, -1, NEVER, self.ants + 1)
        if visibility := self._variant.visibility:
            for tick in range(state.problem.n + 1):  # the first only sets the ant out
                if 0 < tick < state.problem.n:
                    self._look(visibility)
                least_work = int(state.sequence.meter.work) + 1
                advance(state, state.descent, self._settings, until._replace(work=least_work))
        advance(state, state.descent, self._settings, until)
        if update := self._variant.update:
            self._finished.append(self._ant(state.sequence.job))
            if self.iteration > done:
                self._update(update)
        self._read_log()
        self.seconds += clock() - started

    def _look(self, visibility: Callable[[Slot], float]) -> None:
        instance, unfrozen, here = (
            self.instance,
            self.data.unfrozen,
            int(self._state.ant.cursor.next),
        )
        jobs = self._state.sequence.job.tolist()
        placed = unfrozen.whole(jobs[1:here])
        last = placed[-1] if placed else None
        now = float(float_times(instance, placed).finish[-1]) if placed else 0.0
        setups = instance.initial_setups if last is None else instance.setups[last]
        finishes = finish_if_next(instance, last, now)
        columns = setups, instance.durations, finishes, instance.due, instance.weights
        rows = np.column_stack(columns).tolist()
        for waiting in jobs[here:-1]:
            setup, duration, finish, due, weight = rows[job := unfrozen.jobs[waiting]]
            start, late, name = finish - duration, max(finish - due, 0.0), instance.names[job]
            times = start - setup, setup, start, duration, finish, due, late
            idle = max(start - setup - now, 0.0)
            eta = visibility(Slot(job, name, *times, weight, weight * late, idle))
            if not (isinstance(eta, float | Real) and 0 <= eta < math.inf):
                raise InputError(
                    f"visibility returned {quote(eta)} for job {quote(name)} at time {now:g}. "
                    "η must be a finite number of at least 0."
                )
            self._log_eta[waiting] = -math.log(1 / max(eta, TINIEST))  # rounds as -log(d) does

    def _update(self, update: Callable[[Floats, Iteration], Floats]) -> None:
        state, unfrozen = self._state, self.data.unfrozen
        members = list(map(self._ant, state.population.jobs[: state.population.head.count]))
        ants, self._finished = self._finished[-self.params.K :], []
        tau = unfrozen.whole_pheromone(state.trails.tau, state.trails.tau0)
        new = update(tau, Iteration(self.iteration, ants, self._ant(state.best.jobs[0]), members))
        if not (isinstance(new, np.ndarray) and new.shape == tau.shape and new.dtype.kind in "iuf"):
            found = f"the shape {new.shape} of {new.dtype}" if hasattr(new, "dtype") else quote(new)
            raise InputError(
                f"update must return τ, an array of numbers with the shape {tau.shape}. "
                f"It returned {found}."
            )
        if len(bad := np.argwhere(~(np.isfinite(new) & (new >= 0)))):
            row, job = bad[0]
            raise InputError(
                f"update returned tau[{row}, {job}] = {new[row, job]:g} in iteration "
                f"{self.iteration}. τ must be a finite number of at least 0."
            )
        faintest = LEAST_TRAIL * state.trails.tau0
        state.trails.tau[:] = np.maximum(unfrozen.part_of_pheromone(new), faintest)

    def _ant(self, row: Jobs) -> Ant:
        data, n = self.data, len(self.instance)
        merit, frozen = timed_sequence(data.problem, row[1:-1]).merit, len(data.unfrozen.head)
        order = data.unfrozen.whole(row[1:-1].tolist())
        rows = [n, *order[:-1]] if self._settings.design.pheromone == ON_ARCS else list(range(n))
        trails = rows[frozen:], order[frozen:]
        return Ant(order, float(data.cost(int(merit.cost))), quality(data.problem, merit), trails)
