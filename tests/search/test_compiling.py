"""Compilation. These tests need a process in which nothing has been compiled yet."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from solver.search import compiling
from tests.paths import ROOT

pytestmark = pytest.mark.slow

USE_EVERYTHING = """
import json
import solver
from solver.search import compiling, params
from tests.kernel_index import compiled

def signatures():
    return [len(entry.signatures) for entry in compiled(entries=True)]

was_ready = compiling.is_ready()
ruled = solver.Instance([2, 1, 3], [1, 1, 1], release=[0, 4, 0], precedences=[(2, 0)], first=[1])
compiling.ensure_ready()
compiling.ensure_ready(ruled)
before = signatures()
for instance in (solver.generate(8, seed=1), solver.Instance([0.5], [-1], [0.25]), ruled):
    colony = solver.Colony(instance, seed=2**70)
    for preset in ("paper", "best"):
        for algorithm in params.ALGORITHMS:
            settings = solver.Params.preset(preset, algorithm=algorithm)
            solver.solve(instance, settings, iterations=2, target=0.5, patience=9, threads=2)
            solver.solve(instance, settings, iterations=10**30, target=1e300, time_limit=0)
            if algorithm in params.COLONIES:
                for changes in ({}, {"m": 3.0, "O": 7, "K": 2, "alpha": 1, "local_search": 0}):
                    colony.params = settings.replace(**changes)
                    colony.step()
for jobs in (30, 120):
    solver.solve(solver.generate(jobs, seed=1), iterations=3, threads=2).lower_bound
print(json.dumps([was_ready, compiling.is_ready(), before, signatures()]))
"""

SOLVE_BY_RULE = """
import json
import solver
from solver.search import compiling, solve
from solver.search.kernels import jit

order = solve.by_dispatch_rule(solver.Instance([1, 1, 1], [3, 1, 2]), "atcs").order
print(json.dumps([jit.CACHE and str(jit.CACHE), compiling.is_cached(), order]))
"""


def in_new_process(code, **environment):
    process = subprocess.run(
        [sys.executable, "-c", code],
        cwd=ROOT,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        check=False,
    )
    assert process.returncode == 0, process.stderr
    return json.loads(process.stdout)


def test_nothing_is_compiled_after_the_warm_up():
    for with_rules in (False, True):  # fills the cache for the new process
        compiling.warm_up(with_rules)
    was_ready, is_ready, before, after = in_new_process(USE_EVERYTHING)
    assert (was_ready, is_ready) == (False, True)
    assert all(before)
    assert after == before


def test_kernels_run_when_no_cache_folder_is_writable(tmp_path):
    blocked = tmp_path / "file"  # not even root can make a folder inside a file
    blocked.touch()
    outcome = in_new_process(SOLVE_BY_RULE, NUMBA_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked)
    # There is no cache, and the jobs run by their due dates, which are 3, 1 and 2.
    assert outcome == [None, False, [1, 2, 0]]


def test_the_users_cache_folder_is_the_second_choice(tmp_path):
    blocked = tmp_path / "file"
    blocked.touch()
    cache, *_ = in_new_process(SOLVE_BY_RULE, NUMBA_CACHE_DIR=blocked, XDG_CACHE_HOME=tmp_path)
    assert Path(cache).parents[1] == tmp_path / "antplan"
    assert list(Path(cache).rglob("*.nbc"))
