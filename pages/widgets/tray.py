"""Some uploaded files, what a person said about them, and what was made of both."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from solver.formats.choices import Choices
from solver.formats.reading import Reading, TableInfo, understand
from solver.formats.source import Source
from solver.formats.tables import finder

WHOLE = {"benchmark", "project"}  # kinds of file that stand alone
PARTS = {"orders", "changeovers", "products", "settings"}


@dataclass(frozen=True, eq=False)
class Tray:
    sources: tuple[Source, ...] = ()
    choices: Choices = field(default_factory=Choices)
    reading: Reading = field(default_factory=Reading)

    @staticmethod
    def read(sources: Iterable[Source], choices: Choices) -> "Tray":
        files = tuple(sources)
        if not files:
            return Tray()
        reading = understand(files, choices)
        if reading.tables and (fitting := _fitting(choices, reading.tables)) != choices:
            return Tray.read(files, fitting)
        if choices.index is None and any(asked.field == "index" for asked in reading.questions):
            return Tray.read(files, replace(choices, index=1))  # the control is always on show
        for table in reading.tables:
            if not reading.instance and table.id not in choices.tables and _is_early(table, files):
                reading = understand(files, choices.with_kind(table.id, "products"))
        return Tray(files, choices, reading)

    def kinds(self, file: Source | None = None) -> set[str]:
        """What one file holds, or all of them."""
        tables = self.reading.tables
        found = {table.kind for table in tables if file is None or table.file == file.name}
        return found - {"ignore"}

    @property
    def roles(self) -> set[str | None]:
        return {column.role for table in self.reading.tables for column in table.columns}

    @property
    def orders(self) -> list[Source]:
        return [file for file in self.sources if self.kinds(file) & {"orders", "benchmark"}]

    @property
    def names(self) -> list[str]:
        return [file.name for file in self.sources]

    @property
    def names_in_order(self) -> list[str]:
        """Orders first, however the files arrived."""

        def rank(file: Source) -> list[bool]:
            return [kind not in self.kinds(file) for kind in ("orders", "changeovers", "products")]

        return [file.name for file in sorted(self.sources, key=rank)]


def _fitting(choices: Choices, tables: tuple[TableInfo, ...]) -> Choices:
    """Without what was said of tables and columns that are gone, for which there is no control."""
    ids = {table.id for table in tables} | {c.id for table in tables for c in table.columns}
    return replace(
        choices,
        columns=tuple(pair for pair in choices.columns if pair[1] in ids),
        column_units={key: unit for key, unit in choices.column_units.items() if key in ids},
        tables={key: kind for key, kind in choices.tables.items() if key in ids},
    )


def _is_early(table: TableInfo, files: tuple[Source, ...]) -> bool:
    """Are these products that came before their orders? The reader would try them as orders."""
    if table.kind != "orders" or {c.role for c in table.columns} & {"duration", "due", "quantity"}:
        return False
    file = next(file for file in files if file.name == table.file)
    return all(found.kind in ("products", "changeovers") for found in finder.tables_of(file))
