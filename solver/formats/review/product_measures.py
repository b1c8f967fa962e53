"""Gives a quantity that has no measure of its own the measure from the table of products."""

from solver.formats.tables.detect.column_content import UNIT_WORD, units_in
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import split
from solver.formats.tables.words.vocabulary import FILLER, SIZES
from solver.model.errors import quote

_OF_QUANTITIES = FILLER | {"measure", "base", "basis", "stock", "qty", "quantity", "basismengen"}


def fill_in(
    orders: NumericColumns, joined: list[NumericColumns], own: list[str], goals: list[str]
) -> list[str]:
    """Return each job's measure, which is its `own` or else that of its product.

    `goals` has the measure of each job's rate. A product's measure counts if its column is plainly
    about the quantities, and it converts to the goal. Any other that differs brings a warning.
    """
    log = orders.log
    rows = [row for row, goal in enumerate(goals) if goal and not own[row]]
    columns = [
        (figures, at)
        for figures in joined
        for at in figures.fitted.unassigned()
        if rows and figures.fitted.kind == "products" and _holds_measures(figures, at)
    ]
    plain = [column for column in columns if _is_about_quantities(*column)]
    measures = list(own)
    for figures, at in plain or columns:
        cells = figures.table.texts(at)
        sizes = {
            row: (SIZES.get(vocabulary.measure(cells[row]) or ""), SIZES.get(goals[row]))
            for row in rows
            if cells[row] not in ("", "-") and vocabulary.key(cells[row]) != goals[row]
        }
        differing = {row: pair for row, pair in sizes.items() if not pair[0] or pair[0] != pair[1]}
        place = f"{figures.table.where}, column {quote(figures.table.title(at))}"
        fitting = [row for row, (a, b) in differing.items() if a and b and a[0] == b[0]]
        if len(plain) == 1 and fitting:
            log.use(figures.table, at, "unit")
            log.warn("measures_from_products", place)
            for row in fitting:
                measures[row] = cells[row]
        if left := [row for row in differing if not measures[row]]:
            log.doubted.add(figures.table.column_id(at))
            measure, goal = quote(cells[left[0]]), quote(goals[left[0]])
            log.warn("product_measures_not_used", place, measure=measure, goal=goal)
    orders.measures = measures
    return measures


def _holds_measures(figures: NumericColumns, at: int) -> bool:
    """Return whether a column has measures, and the user has not set it aside."""
    kind = units_in(figures.table, at)
    is_measure = kind == "measure" or (kind == "other" and _is_about_quantities(figures, at))
    is_taken = any(column.at == at for column in figures.unit_columns.values())
    return is_measure and not is_taken and at not in figures.fitted.chosen


def _is_about_quantities(figures: NumericColumns, at: int) -> bool:
    """Return whether a column is like "Base UoM", and not the unit of a mass or another figure."""
    headers = figures.table.headers
    subject = set(split(UNIT_WORD.sub(" ", " ".join(split(headers[at]))))) - FILLER
    follows_mass = at > 0 and meaning(headers[at - 1]).role in ("mass", "weight")
    return subject <= _OF_QUANTITIES and not (follows_mass and subject <= {"measure"})
