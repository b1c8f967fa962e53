"""Replaces cleaning codes in changeover tables with the times that a legend gives them."""

import re
from collections import Counter
from dataclasses import replace
from operator import itemgetter

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_content import is_amount
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.forbidden_cells import is_cross, is_forbidden
from solver.formats.tables.setups.other_forms import code_legend
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values.numeric_columns import DASHES
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import says
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote

_MOST_CODES = 40


def decoded(tables: list[Table], kinds: dict[str, str], log: ProblemLog) -> list[Table]:
    """Return the tables with each cleaning code replaced by its time from a legend.

    `kinds` has the kinds that the user chose, by table id. Each legend that is used is added to it
    as "codes".
    """
    usable = [t for t in tables if kinds.get(t.id, t.kind) not in ("orders", "settings")]
    usable = [t for t in usable if kinds.get(t.id, "codes") in ("codes", "changeovers")]
    coded = [t for t in usable if kinds.get(t.id, t.kind) == "changeovers" and t.shape != "bare"]
    coded = [t for t in coded if t.id in kinds or t.shape == "matrix" or _has_pairs(t, log)]
    levels = [t for t in usable if kinds.get(t.id) == "codes" or t.cached(_lists_levels)]
    legends: dict[tuple[str, ...], list[code_legend.LegendEntry]] = {}
    decoded_tables = {}
    for table in () if log.written_by_antplan else coded:
        if not (codes := table.cached(_codes)[2]):
            continue
        if (written := tuple(codes.values())) not in legends:
            others = levels if all(map(is_number, codes)) else usable
            by_table = (code_legend.entries(other, codes, log.options.machine) for other in others)
            legends[written] = [entry for entries in by_table for entry in entries]
        if legends[written]:
            decoded_tables[table.id] = _decoded(table, legends[written], kinds, log)
    return [decoded_tables.get(table.id, table) for table in tables]


def _has_pairs(table: Table, log: ProblemLog) -> bool:
    """Return whether a table with "from" and "to" lists changeovers, and not stops or bans."""
    return table_content.kind_of(table, Counter(), log) not in ("downtime", "hours", "forbidden")


def _decoded(
    table: Table, entries: list[code_legend.LegendEntry], kinds: dict[str, str], log: ProblemLog
) -> Table:
    """Return one table with times for its codes, and report codes with no time or with two.

    The table is returned unchanged if no entry applies, or if its codes are numbers that the legend
    does not fully cover. Those numbers are then times.
    """
    rows, columns, codes = table.cached(_codes)
    are_numbers = all(map(is_number, codes))
    usable = [
        e for e in entries if not (e.table is table and e.row in rows and e.column <= columns[-1])
    ]
    usable = code_legend.normalised(usable, log)
    times: dict[str, Cell] = {}
    for entry in usable:
        if times.setdefault(entry.code, entry.time) != entry.time:
            advice = f"the code {quote(codes[entry.code])} has two times. Keep one."
            log.add_problem(entry.table.problem(advice, entry.row))
    lacking = [code for key, code in codes.items() if key not in times and not _is_plain(code)]
    if not times or (are_numbers and lacking):
        return table
    if lacking:
        log.add_problem(
            table.problem(f"the legend has no time for {listing(lacking)}. Add what is missing.")
        )
    for legend in {entry.table for entry in usable if entry.table.kind != "changeovers"}:
        kinds[legend.id] = "codes"
    legend_text = ", ".join(f"{codes[key]} = {_shown(time)}" for key, time in times.items())
    log.warn("codes_read_by_legend", table.where, legend=legend_text)
    times |= {label_key(code): "0" for code in lacking}  # these are reported already
    inner = tuple(entry for entry in usable if entry.table is table and entry.row is not None)
    return table.cached(_with_times, tuple(times.items()), inner)


def _with_times(
    table: Table, legend: tuple[tuple[str, Cell], ...], inner: tuple[code_legend.LegendEntry, ...]
) -> Table:
    """Return the table with each code replaced by its time, and without any legend inside it.

    `inner` has the entries of the legend that stand beside or below the table's changeovers.
    """
    rows, columns, _ = table.cached(_codes)
    times = dict(legend)
    width = min(
        (entry.column for entry in inner if entry.column > columns[-1]), default=len(table.headers)
    )
    end = min((e.row or 0 for e in inner if e.column < width and e.row not in rows), default=None)
    end = len(table.rows) if end is None else max(rows) + 1
    body = [
        tuple(times.get(label_key(text(c)), c) if at in columns else c for at, c in enumerate(row))
        for row in table.rows[:end]
    ]
    body = [row[:width] for row in body]
    headers = table.headers[:width]
    if table.shape == "columns" and meaning(headers[columns[0]]).role not in ("setup", "duration"):
        headers[columns[0]] = "time"
    whole = replace(table, headers=headers, rows=body, lines=table.lines[:end])
    return whole.only([at for at, row in enumerate(body) if any(cell != "" for cell in row)])


def _codes(table: Table) -> tuple[set[int], list[int], dict[str, str]]:
    """Return the rows and columns of a table that hold changeovers, and the codes in them by key.

    Codes are cells that are not times, or else single digits that may be levels. A table with too
    many different cells has no codes.
    """
    width = range(len(table.headers))
    if table.shape == "matrix":
        down = {label_key(label): row for row, label in reversed([*enumerate(table.texts(0))])}
        columns = [
            at for at in width[1:] if label_key(table.headers[at]) in down and table.headers[at]
        ]
        rows = {down[label_key(table.headers[at])] for at in columns}
    else:
        roles = [meaning(header).role for header in table.headers]
        timed = [at for at in width if roles[at] in ("setup", "duration")]
        named = [
            at
            for at in width
            if says(table.headers[at], "code") and roles[at] not in ("from", "to")
        ]
        rest = [at for at in width if roles[at] not in ("from", "to", "machine")]
        columns = (timed or named or rest)[:1] if "from" in roles else []
        rows = set(range(len(table.rows))) if columns else set()
        if columns and "to" in roles and len(rows) < code_legend.MOST_ROWS:
            # A legend below the list has no label under "to".
            known = {"*", *table.column(roles.index("from"))}
            rows = {
                at
                for at in rows
                if table.rows[at][roles.index("to")] in known
                or at == 0
                or table.lines[at] == table.lines[0] + at
            }
    cells: set[Cell] = set()
    body = [table.rows[row] for row in rows]
    for at in columns:
        if len(cells := cells.union(map(itemgetter(at), body))) > _MOST_CODES:
            return rows, columns, {}
    cells -= {"", *DASHES}
    words = {cell for cell in cells if not is_amount(cell)}
    if all(map(_is_plain, words)) and all(
        re.fullmatch(r"\d", text(cell)) for cell in cells - words
    ):
        words = cells - words or words  # levels like 1, 2 and 3
    return rows, columns, {label_key(text(cell)): text(cell) for cell in sorted(words, key=text)}


def _is_plain(cell: Cell) -> bool:
    """Return whether a cell is understood without a legend: 0, a cross or "forbidden"."""
    return is_forbidden(cell) or is_cross(cell) or text(cell) == "0"


def _lists_levels(table: Table) -> bool:
    """Return whether a table is clearly a legend, with a column of codes and one of times.

    Only such a table can make numbers like 1, 2 and 3 count as codes.
    """
    roles = {meaning(header).role for header in table.headers}
    is_named = says(table.headers[0], "code") and bool(roles & {"setup", "duration"})
    return is_named and table.kind != "changeovers"


def _shown(time: Cell) -> str:
    """Write a legend's time for a message, without needless decimals."""
    return re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):g}", text(time))
