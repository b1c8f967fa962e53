"""The modules of the library and the dashboard import each other in one direction only."""

import subprocess
import sys

import grimp

from tests.paths import ROOT


def circles(*packages):
    """Return the shortest circle through each import that lies on one, as a set of modules.

    grimp reads the source, so it also counts imports in functions and under `TYPE_CHECKING`.
    """
    graph = grimp.build_graph(*packages, exclude_type_checking_imports=False, cache_dir=None)
    ways_back = (
        graph.find_shortest_chain(imported, module)
        for module in graph.modules
        for imported in graph.find_modules_directly_imported_by(module)
    )
    return {frozenset(chain) for chain in ways_back if chain}


def test_no_modules_import_each_other_in_a_circle():
    assert not circles("solver", "pages")


def test_a_circle_is_found_even_if_its_imports_are_deferred(tmp_path, monkeypatch):
    sources = {
        "__init__": "",
        "plain": "from circular import typed",
        "typed": "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import circular.late",
        "late": "def load():\n    from circular import plain",
        "outside": "from circular import plain",
    }
    (tmp_path / "circular").mkdir()
    for name, source in sources.items():
        (tmp_path / "circular" / f"{name}.py").write_text(f"{source}\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert circles("circular") == {frozenset({"circular.plain", "circular.typed", "circular.late"})}


def test_the_runner_does_not_import_dask():
    code = "import sys, solver.experiments.execution.runner; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"dask", "distributed"} & set(loaded)
