"""Compiles the kernels, or loads them from the cache, before any clock starts."""

import contextlib
import contextvars
import subprocess
import sys
import threading

from solver.model.instance import Instance
from solver.search import jit, trace
from solver.search.driver import Driver
from solver.search.ground import Ground
from solver.search.limits import Limits
from solver.search.params import Params
from solver.search.proof import walks
from solver.search.proof.prover import Prover
from solver.search.rng import new_rng

NOTICE = "Compiling the solver for this computer. That happens once and takes under half a minute."

_MARK = jit.CACHE / f"ready-{sys.implementation.cache_tag}" if jit.CACHE else None
_ready = threading.Event()
_compiling = threading.Lock()
_launched = threading.Lock()


def is_ready() -> bool:
    """Can this process search without waiting?"""
    return _ready.is_set()


def is_cached() -> bool:
    """Is there machine code to load, so that getting ready takes only a moment?"""
    return _MARK is not None and _MARK.exists()


def ensure_ready() -> None:
    with _compiling:
        contextvars.Context().run(_warm_up)  # nobody's work: all would wait for an owner who left


def start_in_background() -> None:
    """Get ready without holding up the caller. Only the first call does anything."""
    if _launched.acquire(blocking=False):
        threading.Thread(target=_warm_up_aside, name="antplan-compile", daemon=True).start()


def _warm_up_aside() -> None:
    with _compiling:
        if _MARK is not None and not is_cached():
            # The compiler holds the GIL, which would stall a server: let a child fill the cache.
            code = (
                f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as w; w.ensure_ready()"
            )
            subprocess.run([sys.executable, "-c", code], capture_output=True, check=False)
        _warm_up()


def _warm_up() -> None:
    """Call every kernel that Python calls, on a tiny instance."""
    if is_ready():
        return
    ground = Ground(Instance([1, 2], [0, 0]))
    driver = Driver(ground, Params.preset("best"), 0, Prover(ground.problem))
    driver.inherit([[0, 1]])
    driver.next_params = driver.params.replace(m=2)
    driver.advance(Limits(iterations=1))  # which also runs the exact method
    route = ground.best_rule
    next(walks.bounds(ground.problem, route, lambda: int(route.sum_cost[-1])))
    trace.draw(new_rng(0))
    _ready.set()
    if _MARK is not None:
        with contextlib.suppress(OSError):
            _MARK.touch()
