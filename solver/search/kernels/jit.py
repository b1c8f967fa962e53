"""The decorators that compile kernels, and the types that kernels share."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from solver.search.kernels import code_cache

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
# Jobs are unsigned, so that numba skips its check for a negative index.
Jobs: TypeAlias = NDArray[np.uint32]
Record: TypeAlias = Any  # A record has named numbers that both kernels and Python can change.

F = TypeVar("F", bound=Callable[..., Any])

# `runtime_int(1)` is just 1. numba would compile a kernel anew for each constant that it is called
# with, and this call hides the constant from it.
runtime_int = cast(Callable[[int], int], np.int64)

CACHE = code_cache.FOLDER


def record(**fields: type) -> Record:
    """Return a record with these fields and types, in which every field is 0."""
    return np.zeros(1, np.dtype(list(fields.items()), align=True)).view(np.recarray)[0]


def _compile(function: F, **options: bool | str) -> F:
    """Wrap a function for numba, with the options and the cache that all kernels share."""
    # numba reads these as it wraps a function; other packages get their settings back.
    config = numba.config
    previous = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR = str(CACHE or "")
    config.CACHE_LOCATOR_CLASSES = f"{code_cache.__name__}.Locator"
    try:
        # Kernels never allocate. _nrt=False enforces that, and drops the reference counting
        # that passing tuples of arrays would cost at every call.
        wrap = numba.njit(
            nogil=True,
            error_model="numpy",
            no_cfunc_wrapper=True,
            _nrt=False,
            **options,
        )
        return cast(F, wrap(function))
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = previous


def entry(function: F) -> F:
    """Compile `function` to machine code that Python can call, and that runs without the GIL."""
    return _compile(function, cache=CACHE is not None)


def kernel(function: F) -> F:
    """Compile `function` for other kernels to call. Calling it from Python crashes the process.

    Leaving out the wrapper for Python halves the time that it takes to compile.
    """
    return _compile(function, no_cpython_wrapper=True)


def inline(function: F) -> F:
    """Compile `function` like `kernel`, and merge its machine code into its callers for speed."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def pasted(function: F) -> F:
    """Compile `function` only as a part of the one kernel that calls it, which compiles faster."""
    return _compile(function, no_cpython_wrapper=True, inline="always")


@inline
def copy(source: Any, target: Any) -> None:
    """Copy `source` into `target`, since `target[:] = source` would allocate memory in numba."""
    for i in range(len(source)):
        target[i] = source[i]
