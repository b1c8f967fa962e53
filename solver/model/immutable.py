"""Makes objects read-only, so that threads, caches and results can safely share an instance."""

from typing import Any, NoReturn

import numpy as np

from solver.model.arrays import Floats


def _read_only(values: Floats) -> Floats:
    """Return a read-only view of an array that cannot be made writeable again.

    Clearing the `writeable` flag is not enough, because anyone could set it again. NumPy refuses
    that for an array over a read-only buffer.
    """
    values.flags.writeable = False
    return np.asarray(values.data)


class Immutable:
    """A base class for objects that cannot be changed once `__init__` has called `_lock`.

    No attribute except `title` can then be set, none can be deleted, and no array can be written
    to. A subclass must copy the arrays that it is given, or it would lock its caller's arrays.
    """

    _locked = False

    def _lock(self) -> None:
        """Make the object's arrays read-only, and refuse later changes to its attributes."""
        arrays = {name: v for name, v in vars(self).items() if isinstance(v, np.ndarray)}
        vars(self).update({name: _read_only(v) for name, v in arrays.items()}, _locked=True)

    def __setattr__(self, name: str, value: object) -> None:
        if self._locked and name != "title":  # callers of `generate` add the seed to the title
            self._refuse(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._refuse(name)

    def _refuse(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__}.{name} cannot be changed. Make a new one.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore the attributes and lock them, as pickle and deepcopy make arrays writeable."""
        vars(self).update(state)
        self._lock()


class ReadOnlyDict(dict[str, tuple[str, ...]]):
    """A dict that cannot be changed.

    It subclasses `dict` because json, pickle and pandas do not accept a `MappingProxyType` as one.
    """

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("This mapping is read-only. dict() gives a copy that can be changed.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
