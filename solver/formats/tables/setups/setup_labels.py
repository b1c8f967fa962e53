"""Finds what the changeovers call each job: its family, its product or its name."""

from typing import NamedTuple

from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.orders.orders_table import Orders
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.setup_table import ANY, Fold
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.changeovers import label_key


class JobLabels(NamedTuple):
    """One label for each job by which changeovers are looked up: a family, product or name."""

    texts: list[str]
    by_family: bool
    """Whether jobs can share a label. It is false for the jobs' own names."""
    column: int | None = None
    """The column of the orders that has the labels, if one does."""


def candidates_in(orders: Orders) -> list[JobLabels]:
    """Return the labels by which changeovers could refer to the jobs, the likeliest first.

    Families and products come first, and the jobs' names last.
    """
    at = orders.fitted.at
    table = orders.table
    direct = {
        r: JobLabels(table.texts(at[r]), True, at[r]) for r in ("family", "product") if r in at
    }
    joined = [JobLabels(texts, True) for each in orders.joined for texts in each.labels()]
    has_family = any("family" in each.fitted.at for each in orders.joined)
    products = [direct["product"]] if "product" in direct else []
    rest = [*joined, *products] if has_family else [*products, *joined]
    return [
        *([direct["family"]] if "family" in direct else []),
        *rest,
        JobLabels(orders.names, False),
    ]


def pick(
    orders: Orders,
    fitted: TableWithRoles,
    candidates: list[JobLabels],
    known: list[str],
    log: ProblemLog,
) -> JobLabels | None:
    """Return the candidate labels of which the changeover table knows the most.

    `known` has the table's labels. An unused column of the orders becomes the family if it matches
    better. Return None after logging a problem or a question, if the choice is unclear.
    """
    keys = set(map(loose_key, known))

    def covered(labels: JobLabels) -> int:
        return sum(loose_key(label) in keys for label in labels.texts)

    n = len(orders.names)
    table = fitted.table
    names = candidates[-1]
    if "family" in orders.fitted.at and orders.fitted.at["family"] in orders.fitted.chosen:
        return candidates[0]
    best = max(candidates, key=covered)
    if best.by_family and covered(names) == n and best.texts != names.texts:
        corner = table.headers if table.shape == "columns" else table.headers[:1]
        roles = {meaning(word).role for header in corner for word in vocabulary.words(header)}
        if ("job" in roles) == bool(roles & {"family", "product"}):
            advice = "Write 'job' or 'family' in the top left cell, as in 'from family'."
            log.add_problem(
                table.problem(f"the table's labels could be jobs or families. {advice}")
            )
            return None
        return names if "job" in roles else best
    if best.by_family and best.texts == names.texts and "job" in vocabulary.words(table.headers[0]):
        return names
    if covered(best) < n and not log.written_by_antplan:
        for at in (at for at in orders.fitted.unassigned() if at not in orders.fitted.chosen):
            other = JobLabels(orders.table.texts(at), True, at)
            if covered(other) == n or (ANY in keys and covered(other) > 0 == covered(best)):
                orders.fitted.at["family"] = at
                log.warn("column_as_family", orders.fitted.place("family"))
                return other
        if (
            covered(best) == 0
            and len(candidates) == 1
            and orders.fitted.unassigned()
            and keys - {ANY}
        ):
            column_roles.ask_for(orders.fitted, "family", log)
            return None
    if covered(best) == 0 and ANY in keys and keys - {ANY}:
        log.warn("only_wildcard_matches", table.where)
    return best


def has_blanks(labels: JobLabels, orders: Orders, log: ProblemLog) -> bool:
    """Return whether any job's label is empty, and log a problem for each that is."""
    for row in (row for row, label in enumerate(labels.texts) if not label):
        log.add_problem(
            orders.table.problem("the cell is empty. Enter a family.", row, labels.column)
        )
    return "" in labels.texts


def label_of_current(current: str, labels: JobLabels, orders: Orders, known: list[str]) -> str:
    """Return the changeovers' label for what is now on the machine.

    The user may name a product or an order where the changeovers go by family.
    """
    if loose_key(current) not in map(loose_key, [*known, *labels.texts]):
        for other in candidates_in(orders):
            if (key := loose_key(current)) in (keys := [*map(loose_key, other.texts)]):
                return labels.texts[keys.index(key)]
    return current


def fold_for(labels: JobLabels, known: list[str]) -> Fold:
    """Return the most tolerant function for comparing labels that keeps different ones apart."""
    apart: Fold = label_key if labels.by_family else str
    for fold in (loose_key, label_key):
        if len({*map(fold, labels.texts)}) == len({*map(apart, labels.texts)}) and (
            fold is label_key or len({*map(fold, known)}) == len({*map(label_key, known)})
        ):
            return fold
    return str
