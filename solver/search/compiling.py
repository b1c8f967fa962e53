"""Compiles the kernels, or loads them from the cache, before any clock starts.

The kernels for instances with rules are compiled separately, when the first such instance comes. So
the functions here take the instance that is to be solved. None stands for any instance without
rules.

A server first compiles the *simple* kernels, which are the few that the preset `classroom` needs,
so that such a run can start sooner.
"""

import contextlib
import contextvars
import gc
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from solver.model.instance import Instance
from solver.search.kernels import jit
from solver.search.kernels.aco.population import keep_if_better, new_population
from solver.search.kernels.bounds.time_indexed_network import shortest_path
from solver.search.kernels.rng import draw, new_rng
from solver.search.kernels.sequence import timed_sequence
from solver.search.limits import Limits
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.rule_tables import needs_rule_kernels
from solver.search.proofs.network_setup import no_network
from solver.search.proofs.prover import Prover
from solver.search.running.driver import Driver, is_simple

# The members and keys of `_ready` and `_locks` say whether the kernels are those for rules.
_ready: set[bool] = set()
_simple_is_ready = threading.Event()
_locks = {False: threading.Lock(), True: threading.Lock()}


def is_ready(instance: Instance | None = None) -> bool:
    """Return whether this process has all the kernels for such an instance."""
    return needs_rule_kernels(instance) in _ready


def is_cached(instance: Instance | None = None) -> bool:
    """Return whether the kernels are in the cache, so that getting ready takes only a moment."""
    marker = _marker_file(needs_rule_kernels(instance))
    return marker is not None and marker.exists()


def can_start(instance: Instance, params: Params) -> bool:
    """Return whether a run can start now, if need be with only the simple kernels."""
    is_enough = is_simple(params) and not needs_rule_kernels(instance)
    return is_ready(instance) or (is_enough and _simple_is_ready.is_set())


def ensure_can_start(instance: Instance, params: Params) -> None:
    """Wait until a run with these settings can start. Compile here if no other thread does."""
    lock = _locks[needs_rule_kernels(instance)]
    while not can_start(instance, params):
        if lock.acquire(timeout=0.05):  # No other thread is compiling.
            lock.release()
            ensure_ready(instance)


def ensure_ready(instance: Instance | None = None) -> None:
    """Compile or load all the kernels for such an instance, unless this process has them."""
    with_rules = needs_rule_kernels(instance)
    with _locks[with_rules]:
        if with_rules in _ready:
            return
        is_beside_others = threading.current_thread() is not threading.main_thread()
        if is_beside_others and jit.CACHE and not is_cached(instance):
            _compile_in_child(with_rules)
        # An empty context has no owner. If the work had one who then left, everyone would wait.
        contextvars.Context().run(warm_up, with_rules)


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Switch the garbage collector off, since it would take a fifth of the compiler's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def warm_up_simple() -> None:
    """Compile or load the simple kernels, by running the preset `classroom` on a tiny instance."""
    driver = Driver(ProblemData(Instance([1, 2], [0, 0])), Params.preset("classroom"), 0)
    driver.simple_only = True
    driver.next_params = driver.params.replace(m=2)
    driver.advance(Limits(iterations=1))
    keep_if_better(
        new_population(1, 2), timed_sequence(driver.data.problem, np.arange(2, dtype=np.uint32))
    )
    _simple_is_ready.set()


@_without_collecting()
def warm_up(with_rules: bool) -> None:
    """Compile or load every kernel that Python calls, by using each on a tiny instance."""
    data = ProblemData(Instance([1, 2], [0, 0], release=[0, 1] if with_rules else None))
    driver = Driver(data, Params.preset("best"), 0, Prover(data.problem))
    driver.inherit([[0, 1]])
    driver.next_params = driver.params.replace(m=2)
    driver.advance(Limits(iterations=1))  # This also runs the exact method.
    Driver(data, Params.preset("as"), 0)
    shortest_path(no_network(1), np.zeros(1, np.int64))
    draw(new_rng(0))
    _ready.add(with_rules)
    if marker := _marker_file(with_rules):
        with contextlib.suppress(OSError):
            marker.touch()


def _compile_in_child(with_rules: bool) -> None:
    """Fill the cache in a child process, since the compiler holds the GIL and would stall a server.

    The child writes one byte when the simple kernels are cached, and they are then loaded here.
    """
    simple_first = "" if with_rules else "c.warm_up_simple(); os.write(1, b'.'); "
    code = f"import os, sys; sys.path[:] = {sys.path!r}; import {__name__} as c; {simple_first}"
    command = [sys.executable, "-c", f"{code}c.warm_up({with_rules})"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        draw(new_rng(0))  # Meanwhile numba sets itself up here, which takes a second.
        if simple_first and child.stdout and child.stdout.read(1):
            contextvars.Context().run(warm_up_simple)
        child.communicate()


def _marker_file(with_rules: bool) -> Path | None:
    """Return the path of the file that marks the cache as complete, or None without a cache."""
    suffix = "-rules" if with_rules else ""
    name = f"ready-{sys.implementation.cache_tag}{suffix}"
    return jit.CACHE / name if jit.CACHE else None
