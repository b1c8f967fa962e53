"""A set of uploaded files, with what the Files section needs to know about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from solver.formats.read_files import read_files
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import ReadResult, TableInfo
from solver.formats.source import Source
from solver.formats.tables.detect import table_finder
from solver.formats.tables.kinds_and_roles import KINDS
from solver.planning.input_files import InputFiles

WHOLE = {"benchmark", "project"}  # kinds of file that stand alone
PARTS = set(KINDS) - {"ignore"}


@dataclass(frozen=True, eq=False)
class UploadSet:
    files: InputFiles = field(default_factory=InputFiles)
    machine: str = ""
    """The machine whose result `reading` gives, unless another has a problem or a question."""

    @staticmethod
    def read(sources: Iterable[Source], options: ReadOptions | None = None) -> "UploadSet":
        return UploadSet().changed(sources=tuple(sources), options=options or ReadOptions())

    def changed(self, **changes: Any) -> "UploadSet":
        """Return the set with other fields of `InputFiles`, without options that no longer fit."""
        new = UploadSet(replace(self.files, **changes), self.machine)
        if not new.sources:
            return UploadSet()
        result, options = new.files.reading.result(), new.options
        if result.tables and (kept := _without_stale(options, result.tables)) != options:
            return new.changed(options=kept)
        if options.index is None and any(asked.field == "index" for asked in result.questions):
            return new.changed(options=replace(options, index=1))  # the control is always on show
        return new

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.files.sources

    @property
    def options(self) -> ReadOptions:
        return self.files.options

    @property
    def is_usable(self) -> bool:
        """Whether every machine can be read, with no problem and no open question."""
        return self.files.reading.export is not None

    @cached_property
    def reading(self) -> ReadResult:
        result = self.files.reading.result(self.machine)
        for table in (table for table in result.tables if table.id not in self.options.tables):
            if not result.instance and _is_products(table, self.sources):
                result = read_files(self.sources, self.options.with_kind(table.id, "products"))
        return result

    def showing(self, reading: ReadResult) -> "UploadSet":
        """Return the set with a result that has more to ask than the files alone do."""
        shown = replace(self)
        vars(shown)["reading"] = reading
        return shown

    def kinds(self, file: Source | None = None) -> set[str]:
        """Return the kinds of table in one of the files, or in all of them."""
        tables = self.reading.tables
        found = {table.kind for table in tables if file is None or table.file == file.name}
        return found - {"ignore"}

    @property
    def asks_kind(self) -> bool:
        """Whether there is a table whose kind only a person can tell."""
        return any(asked.field == "tables" and asked.subject for asked in self.reading.questions)

    @property
    def lacks_orders(self) -> bool:
        """Whether the files have only tables that go with orders, such as changeovers."""
        return bool(kinds := self.kinds()) and kinds <= PARTS - {"orders"}

    @property
    def orders(self) -> list[Source]:
        """The files that have the jobs."""
        return [file for file in self.sources if self.kinds(file) & {"orders", "benchmark"}]

    @property
    def names(self) -> list[str]:
        return [file.name for file in self.sources]

    @property
    def sorted_names(self) -> list[str]:
        """The files' names, with that of the orders first."""

        def rank(file: Source) -> list[bool]:
            return [kind not in self.kinds(file) for kind in ("orders", "changeovers", "products")]

        return [file.name for file in sorted(self.sources, key=rank)]


def differing(options: ReadOptions, before: ReadOptions) -> dict[str, Any]:
    """Return the options that have another value than before, by name."""
    values = {name: getattr(options, name) for name in OPTIONS}
    return {name: value for name, value in values.items() if value != getattr(before, name)}


def _without_stale(options: ReadOptions, tables: tuple[TableInfo, ...]) -> ReadOptions:
    """Drop the options for tables and columns that are gone, since no control could clear them."""
    ids = {table.id for table in tables} | {c.id for table in tables for c in table.columns}
    ids |= {c.header for table in tables for c in table.columns}  # as a question names a column
    return replace(
        options,
        columns=tuple(pair for pair in options.columns if pair[1] in ids),
        column_units={key: unit for key, unit in options.column_units.items() if key in ids},
        tables={key: kind for key, kind in options.tables.items() if key in ids},
    )


def _is_products(table: TableInfo, files: tuple[Source, ...]) -> bool:
    """Return whether a table that the reader tried as orders is products that came first."""
    if table.kind != "orders" or {c.role for c in table.columns} & {"duration", "due", "quantity"}:
        return False
    file = next(file for file in files if file.name == table.file)
    return all(found.kind in ("products", "changeovers") for found in table_finder.tables_of(file))
