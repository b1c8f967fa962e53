"""A table of the classes that can be saved, and how each is taken apart and put together again.

A saved record has a name, and that name only picks a row of the table. So nothing in a store can
make the program import or call anything else.
"""

import importlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver.model.immutable import Immutable


@dataclass(frozen=True)
class RecordType:
    """How one class is saved.

    By default, each field is read as an attribute, and given back to the class as a keyword. A
    class with the methods `saved` and `restored` has the one field "saved".

    Attributes:
        name: The record's name in the store.
        place: Where the class is, as "module:Class". It is imported when it is first needed.
        fields: The fields' names in the store, separated by spaces. A field that has another name
            in the code is written as "saved_name=name_in_code".
        take_apart: A function that returns an object's fields, by their names in the code.
        put_together: A function that takes those fields as keywords, and returns the object.
    """

    name: str
    place: str
    fields: str
    take_apart: Callable[[Any], Mapping[str, Any]] | None = None
    put_together: Callable[..., Any] | None = None

    @cached_property
    def cls(self) -> Any:
        module, _, name = self.place.partition(":")
        return getattr(importlib.import_module(module), name)

    @cached_property
    def names_in_code(self) -> dict[str, str]:
        """Each field's name in the code, by its saved name."""
        pairs = (field.split("=") for field in self.fields.split())
        return {pair[0]: pair[-1] for pair in pairs}

    @cached_property
    def is_live(self) -> bool:
        """Whether such an object changes by itself, even within a frozen record."""
        return hasattr(self.cls, "restored")

    @cached_property
    def is_frozen(self) -> bool:
        if issubclass(self.cls, tuple | Immutable):
            return True
        return not self.is_live and bool(self.cls.__dataclass_params__.frozen)

    def fields_of(self, record: Any) -> dict[str, Any]:
        """Return an object's saved fields, by their saved names."""
        if self.is_live:
            return {"saved": record.saved()}
        names = self.names_in_code
        if self.take_apart is None:
            return {saved: getattr(record, name) for saved, name in names.items()}
        saved_names = {name: saved for saved, name in names.items()}
        return {saved_names[name]: value for name, value in self.take_apart(record).items()}

    def keyword(self, field: str) -> str:
        """Return a saved field's name in the code.

        Raises:
            ValueError: If the field is unknown. To pass over it would lose it at the next save.
        """
        if field not in self.names_in_code:
            raise ValueError(f"{self.name} has no saved field {field!r}")
        return self.names_in_code[field]

    def build(self, fields: Mapping[str, Any]) -> Any:
        """Return the object that has these saved fields. A missing field gets its default."""
        make = self.put_together or (self.cls.restored if self.is_live else self.cls)
        return make(**{self.keyword(name): value for name, value in fields.items()})


class RecordTable:
    """All the records of one format."""

    def __init__(self, *types: RecordType) -> None:
        self._by_name = {each.name: each for each in types}
        self._by_place = {each.place: each for each in types}
        if not len(types) == len(self._by_name) == len(self._by_place):
            raise ValueError("Each saved name and each class may be in the table only once.")

    def __iter__(self) -> Iterator[RecordType]:
        return iter(self._by_name.values())

    def __getitem__(self, name: str) -> RecordType:
        return self._by_name[name]

    def of_class(self, cls: type) -> RecordType | None:
        return self._by_place.get(f"{cls.__module__}:{cls.__qualname__}")

    def build(self, name: str, fields: Mapping[str, Any]) -> Any:
        """Return the object for a record's saved name and fields."""
        if name not in self._by_name:
            raise ValueError(f"{name!r} is no kind of record")
        return self._by_name[name].build(fields)
