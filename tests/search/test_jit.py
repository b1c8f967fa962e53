import ast
from pathlib import Path

import solver.search


def decorators(function):
    return {ast.unparse(decorator) for decorator in function.decorator_list}


def test_python_calls_only_entries():
    """Any other kernel has no wrapper for Python, and calling one crashes the process."""
    functions = [
        node
        for path in Path(solver.search.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
    ]
    inner = {
        function.name
        for function in functions
        if decorators(function) & {"kernel", "inline", "pasted"}
    }
    assert inner
    calls = [
        f"{function.name} calls {node.func.id}"
        for function in functions
        if not decorators(function) & {"entry", "kernel", "inline", "pasted"}
        for node in ast.walk(function)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in inner
    ]
    assert calls == []
