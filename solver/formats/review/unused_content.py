"""Judges from its header and its cells whether an unused column should affect the plan.

The cells count for most, since the next file will have other words: times, dates, rates, flags and
the names of known machines, products or orders look the same in every language.
"""

import re
from typing import NamedTuple, TypeAlias

from solver.formats import dates
from solver.formats.tables.detect.column_content import holds, holds_flags, is_date, units_in
from solver.formats.tables.detect.column_roles import Roles, TableWithRoles
from solver.formats.tables.detect.header_rows import has_digit, is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders.job_rows import is_total
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values import amounts
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import is_money, says, split
from solver.model.errors import listing
from solver.model.units import SECONDS

Concern: TypeAlias = tuple[str, tuple[tuple[str, str], ...]]
"""The kind of a note about a column, and the note's values other than the column's header."""

_RULE_ROLES = ("constraint", "release", "hard_deadline", "predecessors", "successors", "setup")
_RULE_WORDS = re.compile(
    r"setup|changeover|ru?e?stzeit|prio|penal|release|predecessor|earliest|notbefore|machine"
    r"|successor|depend|deadline|^(?:is)?(?:rush|hot$|hotjob|hotorder|vip|eil|spoed)|urgent"
    r"|expedit|dringend"
)
_SPEED_WORDS = re.compile(r"cavit|kavit|oee|effici|effizi|utili[sz]|scrap|yield|ausschuss|nutzgrad")
_LIMIT_WORDS = re.compile(r"\b(?:min|max)|batch|\blot\b|limit|capacit")
_TIME_ENDINGS = re.compile(r"(?:zeit|dauer|tijd|tid|aika)\b")
_SEPARATORS = re.compile(r"\s*[,;|/+\n]\s*")
_NUMBERED_LABEL = re.compile(r"(.*?)[\s#_.-]*(?:\d{1,3}[a-z]?|\s[a-z])", re.IGNORECASE)
_NAMING_WORDS = {"id", "no", "nr", "number", "nummer", "code", "name", "description", "bezeichnung"}
_PLANT_KINDS = ("machines", "products")
_SAMPLE = 200  # different cells
_LABEL_ROLES = ("machine", "family", "product", "id", "job")


class KnownLabels(NamedTuple):
    """The keys of the names that the plan knows."""

    machines: frozenset[str]
    names: frozenset[str]
    """The names of machines, families, products and orders."""
    values: frozenset[str]
    """The names of machines, families, products and orders, and every other text in the orders'
    columns, such as a pack format."""


def known_labels(fitted: list[TableWithRoles]) -> KnownLabels:
    """Return the labels that the tables of orders, products and machines have."""
    orders = next(each.table for each in fitted if each.kind == "orders")
    columns = tuple(
        (each.table, at, role == "machine")
        for each in fitted
        for role, at in (({"machine": 0} if each.kind == "machines" else {}) | each.at).items()
        if role in _LABEL_ROLES and each.kind in ("orders", "products", "machines")
    )
    return orders.cached(_known_labels, columns)


def _known_labels(orders: Table, columns: tuple[tuple[Table, int, bool], ...]) -> KnownLabels:
    """Collect the labels. Each column comes with its table, and whether it names machines."""
    keys = [
        ({*map(loose_key, set(t.texts(at)))} - {""}, is_machine) for t, at, is_machine in columns
    ]
    names = frozenset[str]().union(*(each for each, _ in keys))
    machines = frozenset[str]().union(*(each for each, is_machine in keys if is_machine))
    cells = {cell for row in orders.rows[:5000] for cell in row[:100] if cell != ""}
    words = {loose_key(text(cell)) for cell in cells if not is_number(cell)}
    return KnownLabels(machines, names, names | words)


def concerns(
    table: Table,
    kind: str,
    roles: Roles,
    unused: tuple[int, ...],
    known: KnownLabels,
    start: str,
    has_weights: bool,
) -> dict[int, Concern]:
    """Return the warning that each of the `unused` columns deserves, if it deserves one.

    `start` is the day on which the plan starts, like "2027-03-15", or "" if it has none.
    """
    by_column = {}
    for at in unused:
        cells = [cell for cell in dict.fromkeys(table.texts(at)) if cell not in ("", "-")]
        if not cells or not (table.headers[at] or table.shape == "columns"):
            continue
        concern = _in_orders(table, at, cells, dict(roles)) if kind == "orders" else None
        content = None if concern else _content(table, at, cells[:_SAMPLE], kind, known, start)
        if content == "numbers" and kind == "orders":
            is_weight = not has_weights and meaning(table.headers[at]).role is None
            concern = ("number_columns_not_used", ()) if is_weight else None
        elif content == "dates" and kind == "orders":
            concern = "date_columns_not_used", ()
        elif content and table.shape != "columns":
            concern = "matrix_columns_not_used", ()
        elif content:
            concern = "columns_not_used", (("content", content),)
        if concern:
            by_column[at] = concern
    return by_column


def _in_orders(table: Table, at: int, cells: list[str], at_of: dict[str, int]) -> Concern | None:
    """Return the warning for a column of the orders whose header or words have a known meaning."""
    header = table.headers[at]
    role = meaning(header).role
    key = vocabulary.key(header)
    if role == "weight" and "weight" not in at_of:
        return "masses_in_columns", ()
    if (
        role in _RULE_ROLES
        or (role == "due" and "deadline" in key)
        or (role == "machine" and _may_be_machines(table, at, at_of))
        or (role is None and says(header, "equipment") and _varies_by_machine(table, at, at_of))
        or (role is None and "duration" not in at_of and _SPEED_WORDS.search(key))
        or (role is None and (_RULE_WORDS.search(key) or "weight" in key) and not is_money(header))
        or (role is None and "penal" in key)
    ):
        return "columns_might_matter", ()
    if _is_actual_finish(header) and holds(table, at, is_date):
        return "finish_dates_not_used", ()
    kinds = ("closed", "rejected", "held")
    if closed := [c for c in cells if any(vocabulary.key(c) in vocabulary.WORDS[k] for k in kinds)]:
        return "statuses_not_used", (("marks", listing(sorted(closed))),)
    return None


def _content(
    table: Table, at: int, cells: list[str], kind: str, known: KnownLabels, start: str
) -> str | None:
    """Return what a column holds, such as "times", or None if that cannot affect the plan.

    Dates before the plan's start, such as that of an order's entry, cannot. Neither can money.
    """
    header = table.headers[at]
    role = meaning(header).role
    days = [each for each in map(dates.parse_date, cells) if each]
    if 2 * len(days) > len(cells):
        is_ahead = any(max(map(str, each.dates.values()))[:10] > start for each in days)
        return "dates" if is_ahead else None
    if holds_flags(table, at) and (not all(map(is_number, cells)) or set(cells) == {"0", "1"}):
        return "flags"
    is_choice = kind in _PLANT_KINDS and (
        says(header, "choice") or _like_machines(header, cells, kind)
    )
    if is_choice or _lists_labels(table, at, cells, kind, known):
        return "names"
    if kind != "orders" and role in ("from", "to", *_RULE_ROLES) and table.shape == "columns":
        return "times" if role == "setup" else "entries"
    if units_in(table, at) in ("time", "rate"):
        return "units"
    if 2 * sum(map(has_digit, cells)) <= len(cells) or is_money(f"{header} {cells[0]}"):
        return None
    return None if is_total(header) and table.shape != "columns" else _figures(header, cells, kind)


def _figures(header: str, cells: list[str], kind: str) -> str | None:
    """Return what cells that have digits are, such as "rates" or "times", or None if harmless."""
    role = meaning(header).role
    words = split(header.replace("/", " per "))
    scanned = amounts.scan(cells)
    per_time = re.compile(r"/\s*([^\W\d]+)\W*$")
    has_rates = any(
        cell.endswith("%") or ((per := per_time.search(cell)) and vocabulary.time_unit(per[1]))
        for cell in cells
    )
    if has_rates and all(cell[0].isdigit() for cell in cells):
        return "percentages" if all(cell.endswith("%") for cell in cells) else "rates"
    if scanned.units or any(re.match(r"\d\d?:\d\d", cell) for cell in cells):
        return "times" if 2 * len(scanned.bad) <= len(cells) or ":" in cells[0] else None
    if 2 * len(scanned.bad) > len(cells):
        measured = (re.fullmatch(r"[\d.,\s]+(\D+)", cell) for cell in cells)
        has_measures = all(each and vocabulary.measure(each[1]) for each in measured)
        is_limit = has_measures and kind in _PLANT_KINDS and not _is_harmless(header, cells, kind)
        return "numbers" if is_limit else None
    units = [at for at, word in enumerate(words) if vocabulary.TIME_UNITS.get(word) in SECONDS]
    units = [at for at in units if at or len(words[at]) > 3]  # "Min. stock" is no time
    if role == "rate" or any(at and words[at - 1] in vocabulary.PER for at in units):
        return "rates"
    is_timed = says(header, "time") or _TIME_ENDINGS.search(" ".join(words))
    if units or is_timed or role in ("duration", "setup", "cycle_time", "due"):
        return "times"
    if "%" in header:
        return "percentages"
    if kind != "orders" and _SPEED_WORDS.search(vocabulary.key(header)):
        return "numbers"
    if kind == "orders":
        is_part = role is None and any(meaning(word).role == "quantity" for word in words)
        is_part &= not says(header, "component")
        return "quantities" if is_part and set(cells) != {"0"} else "numbers"
    return None if _is_harmless(header, cells, kind) else "numbers"


def _is_harmless(header: str, cells: list[str], kind: str) -> bool:
    """Return whether numbers outside the orders are plainly codes, years or a product's mass."""
    role = meaning(header).role
    words = split(header)
    are_years = all(re.fullmatch(r"(?:19[5-9]|20[0-4])\d", cell) for cell in cells)
    if kind not in _PLANT_KINDS:
        is_label = role in ("job", "product", "machine", "mass", "priority")
        return is_label or says(header, "numbered") or are_years or not words
    if _LIMIT_WORDS.search(" ".join(words)):
        return False
    are_codes = all(re.fullmatch(r"\d{8,}|0\d+", cell) for cell in cells)
    are_years &= not all(cell.endswith("00") for cell in cells)
    are_rows = not words and cells == [str(row + (cells[0] == "1")) for row in range(len(cells))]
    is_mass = role == "mass" and kind == "products"
    return are_codes or are_years or are_rows or is_mass or bool(_NAMING_WORDS & {*words[-1:]})


def _like_machines(header: str, cells: list[str], kind: str) -> bool:
    """Return whether a column seems to name machines, like "Press 1", even unknown ones."""
    words = split(header)
    if kind == "products" and says(header, "equipment") and not any(map(is_number, cells)):
        return meaning(header).role not in ("family", "product") and not is_money(header)
    if _NAMING_WORDS.issuperset(words[-1:]) and words:
        return False
    labels = [_NUMBERED_LABEL.fullmatch(_SEPARATORS.split(cell)[0]) for cell in cells]
    stems = [label[1] for label in labels if label]
    return 2 * sum(stem == "L" or says(stem, "equipment") for stem in stems) > len(cells)


def _lists_labels(table: Table, at: int, cells: list[str], kind: str, known: KnownLabels) -> bool:
    """Return whether a column names known machines, products or orders, singly or in lists.

    A column that only repeats another cell of its row says nothing new. A short number counts only
    within a list, since any figure may equal the number of a machine.
    """
    if loose_key(table.headers[at]) in known.machines:  # a column for each machine
        return True
    labels = known.values if kind == "machines" else known.names
    naming = set()
    for cell in cells:
        parts = [cell] if loose_key(cell) in labels else _SEPARATORS.split(cell)
        pool = known.values if parts[1:] and kind != "orders" else labels
        is_figure = is_number(cell) and (len(cell) < 4 or not cell.isdigit())
        if 2 * sum(loose_key(part) in pool for part in parts) >= len(parts) and not is_figure:
            naming.add(cell)
    rows = (row for row in table.rows[: 5 * _SAMPLE] if text(row[at]) in naming)
    return 2 * len(naming) >= len(cells) and any(row.count(row[at]) == 1 for row in rows)


def _may_be_machines(table: Table, at: int, at_of: dict[str, int]) -> bool:
    """Return whether a "Line" column that was taken for order lines could name machines after all.

    It could if its values differ and no order has two rows.
    """
    job = at_of.get("job")
    is_single = job is None or len(set(table.texts(job))) == len(table.rows)
    return "machine" not in at_of and is_single and len(set(table.texts(at))) > 1


def _varies_by_machine(table: Table, at: int, at_of: dict[str, int]) -> bool:
    """Return whether a column has words that are more than a description of the order's machine."""
    machines = table.texts(at_of["machine"]) if "machine" in at_of else []
    pairs = set(zip(machines, table.texts(at), strict=False))
    is_description = bool(machines) and len(pairs) == len(set(machines))
    is_choice = says(table.headers[at], "choice")
    return (is_choice or not is_description) and not holds(table, at, is_number)


def _is_actual_finish(header: str) -> bool:
    """Return whether a header names the date when an order really finished, like "Actual end"."""
    words = set(split(header)) - {"date", "time", "datum", "data", "fecha"}
    return (says(header, "actual") and bool(words & vocabulary.WORDS["finish"])) or (
        len(words - {"on", "at", "am"}) == 1 and says(header, "closed")
    )
