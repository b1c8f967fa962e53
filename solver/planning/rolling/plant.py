"""Keeps the plant's files and read options from one day, and joins them to the next export."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.formats.native import settings_table
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import ReadResult
from solver.formats.source import Source, recoded
from solver.formats.tables.detect import table_kinds
from solver.formats.tables.detect.column_roles import find_column
from solver.formats.tables.detect.table import Table
from solver.formats.tables.detect.table_finder import tables_of
from solver.formats.tables.kinds_and_roles import KINDS
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.other_forms import attribute_columns
from solver.model.errors import InputError
from solver.model.plans.project import Plant, PlantFile

_CALENDAR_KINDS = {"machines", "downtime", "hours"}
FILE_KINDS = {"changeovers", "forbidden", "products", "codes", *_CALENDAR_KINDS}
"""The kinds of table that are kept as they came, until an upload has another of that kind."""
_BY_TABLE = ("columns", "column_units", "tables")


def plant_of(sources: Sequence[Source], options: ReadOptions, result: ReadResult) -> Plant:
    """Return what to keep of files that were read with these options, and gave this result."""
    if "orders" not in result.kinds:
        return Plant()
    # A matrix with no labels fits only its own orders.
    used = [t for t in result.tables if not (t.is_matrix and t.header_row is None)]
    kept = {table.file for table in used if table.kind in FILE_KINDS}
    tables = _tables(sources, options)
    kinds = {table.id: table.kind for table in result.tables}
    options = with_settings_tables(sources, options, result)
    values = {
        name: [*map(_text, value)] if isinstance(value, tuple) else value
        for name, option in OPTIONS.items()
        if not option.daily and name not in _BY_TABLE
        if (value := getattr(options, name)) is not None
    }
    values["words"] = {str(word): str(meaning) for word, meaning in options.words.items()}
    names = _column_names(result)
    values["columns"] = [[role, names.get(label, label)] for role, label in options.columns]
    values["column_units"] = {
        names.get(label, label): u for label, u in options.column_units.items()
    }
    # The tables of a kept file go by their ids, and the export's by the names of their sheets.
    exported = {table.file for table in result.tables if table.kind == "orders"}
    chosen = table_kinds.chosen_kinds(tables, ProblemLog(options))
    surprising = {
        t.id: kinds[t.id] for t in tables if kinds[t.id] not in (t.kind, "ignore")
    } | chosen
    values["tables"] = {
        t.id: surprising[t.id] for t in tables if t.file in kept and t.id in surprising
    } | {
        t.sheet.name: chosen[t.id]
        for t in tables
        if t.file in exported and t.sheet.name and t.id in chosen
    }
    files = (PlantFile(file.name, file.text, file.data) for file in sources if file.name in kept)
    return Plant(
        {name: value for name, value in values.items() if value not in ([], {})},
        (*files,),
        bool(result.kinds & _CALENDAR_KINDS),
    )


def _text(value: object) -> str:
    """Return one value of a repeated option as text. A period becomes "from..until"."""
    return "..".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _column_names(result: ReadResult) -> dict[str, str]:
    """Return a lasting name for each column that has one, by the column's id.

    An id contains the file's name, which may change daily. The lasting name is the table's kind and
    the header, like "products!Cleanup". The header alone serves for orders if no other table has
    it, and the letter if the orders have it twice.
    """
    names = {}
    kinds = Counter(table.kind for table in result.tables)
    everywhere = Counter(column.header for table in result.tables for column in table.columns)
    for table in result.tables:
        headers = Counter(column.header for column in table.columns)
        for column in table.columns:
            letter = column.id.rpartition("!")[2]
            is_clear = column.header != letter and headers[column.header] == 1
            if table.kind == "orders" and not is_clear:
                names[column.id] = f"!{letter}"
            elif table.kind == "orders" and everywhere[column.header] == kinds["orders"]:
                names[column.id] = column.header
            elif is_clear and (table.kind == "orders" or kinds[table.kind] == 1):
                names[column.id] = f"{table.kind}!{column.header}"
    return names


def _tables(sources: Sequence[Source], options: ReadOptions) -> list[Table]:
    """Return the files' tables. A file that cannot be read has none, and the reader says why."""
    tables = []
    for source in sources:
        try:
            tables += tables_of(recoded(source, options.encoding))
        except InputError:
            continue
    return table_kinds.with_ids(attribute_columns.by_attribute(tables))


def with_plant(
    plant: Plant, export: Sequence[Source], given: ReadOptions
) -> tuple[list[Source], ReadOptions, set[str]]:
    """Return the files and the options to read an export with, and the kinds of its own tables.

    The options that are `given`, and the export's own tables, come before the plant's.
    """
    saved = dict(plant.options)
    chosen: Mapping[str, str] = saved.get("tables", {})
    given = replace(given, encoding=given.encoding or saved.get("encoding"))
    new_tables = _tables(export, given)
    kinds = {
        table.id: chosen[table.sheet.name] for table in new_tables if table.sheet.name in chosen
    }
    headers = ((role, _kind_and_name(label)[1]) for role, label in saved.get("columns", ()))
    log = ProblemLog(replace(given, columns=(*headers, *given.columns)))
    brought = table_kinds.kinds_of(
        new_tables, kinds | table_kinds.chosen_kinds(new_tables, log), log
    )
    wanted = FILE_KINDS.difference(brought.values())
    files, kept_kinds, renamed = _files(plant, export, given, wanted)
    kept = _tables(files, given)

    stated = _with_settings(
        given, [table for table in new_tables if brought[table.id] == "settings"]
    )
    changes: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value
        for name, value in saved.items()
        if name in OPTIONS and not OPTIONS[name].pairs and getattr(stated, name) is None
    }
    if stops := given.downtime:  # one more stop takes no other away
        changes["downtime"] = (*(saved.get("downtime") or ()), *stops)
    if stated.first != given.first:  # a settings sheet that is copied from day to day
        changes["first"] = ()
    given = replace(given, **changes, words={**saved.get("words", {}), **given.words})

    def ids(label: str) -> list[str]:
        """Return the ids that a saved column or matrix has in the new files."""
        kind, header = _kind_and_name(label)
        if kind:
            of_kind = [t for t in new_tables if brought[t.id] == kind]
            return _ids(header, of_kind + [t for t in kept if kept_kinds.get(t.id, t.kind) == kind])
        for old, new in renamed.items():
            if label.startswith(old) and (found := _ids(new + label.removeprefix(old), kept)):
                return found
        used = [table for table in kept if kept_kinds.get(table.id) != "ignore"]
        by_letter = (
            table.id + label for table in sorted(new_tables, key=lambda t: t.kind != "orders")
        )
        return _ids(next(by_letter, "") if label.startswith("!") else label, [*new_tables, *used])

    columns = [(role, at) for role, label in saved.get("columns", ()) for at in ids(label)]
    units = {at: unit for label, unit in saved.get("column_units", {}).items() for at in ids(label)}
    options = replace(
        given,
        columns=(*(pair for pair in columns if pair not in given.columns), *given.columns),
        column_units=units | {**given.column_units},
        tables=kinds | kept_kinds | {**given.tables},
    )
    return [*export, *files], options, set(brought.values())


def _kind_and_name(label: str) -> tuple[str, str]:
    """Split a lasting name like "products!Cleanup". The kind is empty if the name has none."""
    kind, _, header = label.partition("!")
    return (kind, header) if kind in KINDS and header else ("", label)


def _ids(label: str, tables: list[Table]) -> list[str]:
    """Return the ids of the tables that this name means, or else those of the columns."""
    whole = [t.id for t in tables if label and label in (t.id, t.sheet.name, t.file)]
    columns = ((table, find_column(table, label, in_matrix=True)) for table in tables)
    return whole or [table.column_id(at) for table, at in columns if at is not None]


def _files(
    plant: Plant, export: Sequence[Source], options: ReadOptions, wanted: set[str]
) -> tuple[list[Source], dict[str, str], dict[str, str]]:
    """Return the plant's files that have a `wanted` kind of table, and two mappings.

    The first has the kind to read each table as. The second has each file's new name, which differs
    from its old one if the export has a file of that name.
    """
    chosen = plant.options.get("tables", {})
    taken = {source.name for source in export}
    files = []
    kinds: dict[str, str] = {}
    renamed = {}
    for file in plant.files:
        name = file.name
        while name in taken:
            name = f"earlier {name}"
        source = Source(name, file.text, data=file.data)
        tables = _tables([source], options)
        chosen_kinds = {t.id: chosen.get(file.name + t.id.removeprefix(name)) for t in tables}
        if used := wanted.intersection(chosen_kinds[table.id] or table.kind for table in tables):
            kinds |= {table_id: kind for table_id, kind in chosen_kinds.items() if kind}
            kinds |= {t.id: "ignore" for t in tables if (chosen_kinds[t.id] or t.kind) not in used}
            files.append(source)
            taken.add(name)
            renamed[file.name] = name
    return files, kinds, renamed


def with_settings_tables(
    sources: Sequence[Source], options: ReadOptions, result: ReadResult
) -> ReadOptions:
    """Return the options with what the files' tables of settings add to them."""
    kinds = {table.id: table.kind for table in result.tables}
    tables = _tables(sources, options)
    return _with_settings(options, [t for t in tables if kinds.get(t.id) == "settings"])


def _with_settings(options: ReadOptions, settings: list[Table]) -> ReadOptions:
    log = ProblemLog(options)
    settings_table.apply(settings, log)
    return log.options
