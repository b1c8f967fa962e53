"""Solves an instance with OR-Tools' CP-SAT, as a baseline. OR-Tools is optional."""

import importlib.util
import threading
import time
from collections.abc import Callable
from typing import Any

from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedule import evaluate
from solver.search.kernels.problem import ScaledProblem
from solver.search.limits import Limits
from solver.search.preparation.rule_tables import needs_rule_kernels
from solver.search.preparation.scaling import to_problem
from solver.search.preparation.unfrozen_jobs import UnfrozenJobs

MOST_JOBS = 300  # the model has a variable for each pair


def check(instance: Instance, time_limit: float | None) -> None:
    """Raise `InputError` unless CP-SAT is installed, has a time limit and fits the instance."""
    if importlib.util.find_spec("ortools") is None:
        raise InputError("--cpsat needs OR-Tools. Install it with: pip install ortools")
    if time_limit is None:
        raise InputError("--cpsat needs --time-limit.")
    if needs_rule_kernels(instance):
        raise InputError(
            f"--cpsat knows only weighted tardiness; {instance.title} has other rules."
        )
    if len(instance) > MOST_JOBS:
        raise InputError(f"--cpsat takes at most {MOST_JOBS} jobs; {instance.title} has more.")


def solve(
    instance: Instance, seed: int, limits: Limits, threads: int, stop: Callable[[], bool]
) -> tuple[list[int], float, float]:
    """Run CP-SAT, and return the sequence, its cost and the seconds taken.

    If CP-SAT finds no sequence within the limits, the jobs are returned in the instance's own
    sequence.
    """
    from ortools.sat.python import cp_model

    unfrozen = UnfrozenJobs(instance)  # the model knows nothing of frozen jobs
    problem = to_problem(unfrozen.instance)
    model, arcs = _model(cp_model.CpModel(), problem)
    engine = cp_model.CpSolver()
    engine.parameters.random_seed = seed
    engine.parameters.num_workers = threads
    engine.parameters.catch_sigint_signal = False
    if limits.time_limit is not None:
        engine.parameters.max_time_in_seconds = limits.time_limit

    class AtTarget(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if (
                self.objective_value
                <= ((limits.target or 0) - unfrozen.frozen_cost) * problem.cost_scale
            ):
                self.stop_search()

    done = threading.Event()

    def stop_when_asked() -> None:
        while not done.wait(0.1):
            if stop():
                engine.stop_search()

    threading.Thread(target=stop_when_asked, daemon=True).start()
    started = time.perf_counter()
    try:
        status = engine.solve(model, AtTarget())
    finally:
        done.set()
    seconds = time.perf_counter() - started
    if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        raise InputError(f"CP-SAT cannot take {instance.title}: its numbers have too many digits.")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return unfrozen.with_frozen(range(problem.n)), evaluate(instance).cost, seconds
    successor = {origin: job for origin, job, taken in arcs if engine.value(taken)}
    sequence = [successor[problem.n]]
    while len(sequence) < problem.n:
        sequence.append(successor[sequence[-1]])
    sequence = unfrozen.with_frozen(sequence)
    if status == cp_model.OPTIMAL and not problem.rounding:
        return sequence, engine.objective_value / problem.cost_scale + unfrozen.frozen_cost, seconds
    # Short of the optimum, its objective may count more tardiness than the sequence has.
    return sequence, evaluate(instance, sequence).cost, seconds


def _model(model: Any, problem: ScaledProblem) -> tuple[Any, list[tuple[int, int, Any]]]:
    """Fill a CP-SAT model, and return it with its arcs as (from, to, variable).

    The arcs form a circuit through all jobs and the start state, which is node `n`. Each chosen arc
    fixes a finish time.
    """
    n = problem.n
    durations, due, weights, setups = (
        a.tolist() for a in (problem.p, problem.d, problem.w, problem.s)
    )
    horizon = sum(durations) + int(problem.s.max(axis=0).sum())
    finish = [*(model.new_int_var(durations[job], horizon, "") for job in range(n)), 0]
    nodes = range(n + 1)
    arcs = [(i, j, model.new_bool_var("")) for i in nodes for j in nodes if i != j]
    model.add_circuit(arcs)
    for i, j, taken in arcs:
        if j < n:
            model.add(finish[j] == finish[i] + setups[i][j] + durations[j]).only_enforce_if(taken)
    model.add_no_overlap(
        model.new_fixed_size_interval_var(finish[job] - durations[job], durations[job], "")
        for job in range(n)
    )
    tardiness = [model.new_int_var(0, max(horizon - due[job], 0), "") for job in range(n)]
    for job in range(n):
        model.add(tardiness[job] >= finish[job] - due[job])
    model.minimize(sum(weights[job] * tardiness[job] for job in range(n)))
    return model, arcs
