"""Estimates how much memory an object holds, together with all that it refers to."""

import gc
import sys
from types import FunctionType, MethodType, ModuleType

import numpy as np

SAMPLE = 24  # Of a long list, only about this many items are measured.
_SHARED = (type, ModuleType, FunctionType, MethodType)


def footprint(root: object) -> int:
    """Estimate the bytes that `root` and all that it refers to take up.

    Long lists are sampled and scaled up, but an object of more than 1 MiB counts only once.
    Classes, modules and functions are left out, because everyone shares them.
    """
    total = 0.0
    seen = set()
    waiting = [(root, 1.0)]  # Each object comes with the number of objects that it stands for.
    while waiting:
        thing, stands_for = waiting.pop()
        if id(thing) in seen or isinstance(thing, _SHARED):
            continue
        seen.add(id(thing))
        size = sys.getsizeof(thing)  # This includes the data of an array that owns them.
        total += size if size > 2**20 else size * stands_for
        parts = [thing.base] if isinstance(thing, np.ndarray) else gc.get_referents(thing)
        step = len(parts) // SAMPLE if len(parts) > 4 * SAMPLE else 1
        waiting += [(part, stands_for * step) for part in parts[::step]]
    return int(total)
