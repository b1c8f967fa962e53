"""A kernel that is no entry has no wrapper for Python, and calling one crashes the process."""

import ast
import importlib
from types import ModuleType

import pytest

from tests.kernel_index import compiled
from tests.paths import ROOT

DECORATORS = {"entry", "kernel", "inline", "pasted"}
INNER = set(map(id, compiled(entries=False)))
SOURCES = [path for folder in ("solver", "pages") for path in (ROOT / folder).rglob("*.py")]


def is_compiled(node):
    return bool(DECORATORS & set(map(ast.unparse, getattr(node, "decorator_list", ()))))


def plain_python(node):
    yield node
    for child in ast.iter_child_nodes(node):
        if not is_compiled(child):
            yield from plain_python(child)


def inner_kernels_used(source, own_names):
    """Each use outside compiled code, whether by name, by alias, through a module or uncalled."""
    nodes, names = list(plain_python(ast.parse(source))), dict(own_names)
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom) and "kernels" in ast.unparse(node):
            exec(ast.unparse(node), names)

    def meaning(node):
        if isinstance(node, ast.Attribute) and isinstance(owner := meaning(node.value), ModuleType):
            return getattr(owner, node.attr, None)
        is_read = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
        return names.get(node.id) if is_read else None

    return [ast.unparse(node) for node in nodes if id(meaning(node)) in INNER]


def test_python_uses_only_entries():
    for path in SOURCES:
        parts = path.relative_to(ROOT).with_suffix("").parts
        own = vars(importlib.import_module(".".join(parts))) if "kernels" in parts else {}
        assert inner_kernels_used(path.read_text(encoding="utf-8"), own) == [], path


@pytest.mark.parametrize(
    "source",
    [
        "from solver.search.kernels.rng import uniform\nuniform(0)",
        "from solver.search.kernels.rng import uniform as u\nlist(map(u, []))",
        "def f():\n    from solver.search.kernels import rng\n    rng.uniform(0)",
        "import solver.search.kernels.rng\nsolver.search.kernels.rng.uniform(0)",
        "from solver.search.kernels.bounds import subset_dp\nsubset_dp._is_below(0, 0, 0, 0)",
    ],
)
def test_the_check_sees_each_way_to_call_a_kernel(source):
    assert len(inner_kernels_used(source, {})) == 1
