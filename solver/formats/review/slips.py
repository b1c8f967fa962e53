"""Warns of likely slips in tables that can be read all the same, such as a misspelt label."""

import difflib
import re
from collections.abc import Iterable

import numpy as np

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values import amounts
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.arrays import Floats
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote

_MOST_COMPARED = 100  # labels


def warn_of_similar(labels: Iterable[str], place: str, log: ProblemLog) -> None:
    """Warn of labels that differ only in spaces, accents or signs, like "Jet 1" and "Jet1"."""
    spellings: dict[str, dict[str, str]] = {}
    for label in dict.fromkeys(labels):
        spellings.setdefault(vocabulary.key(label), {})[label_key(label)] = label
    for twins in [each for key, each in spellings.items() if key and len(each) > 1][:3]:
        log.warn("similar_labels", place, labels=listing([*twins.values()]))


def warn_of_hidden_slips(
    table: Table, used: dict[str, str], spare: dict[str, str], times: Floats, log: ProblemLog
) -> None:
    """Warn of rows with no time or a misspelt label, since a row with * would hide the slip.

    `used` has the labels that the orders have, and `spare` the list's other labels.
    """
    if np.isnan(times).any() and not log.needs_user:
        log.warn("changeover_without_time", table.place(int(np.isnan(times).argmax())))
    meant = {vocabulary.key(label): label for label in list(used.values())[:_MOST_COMPARED]}
    for label in list(spare.values())[:_MOST_COMPARED]:
        key = vocabulary.key(label)
        alike = [each for each in meant if re.sub(r"\D", "", each) == re.sub(r"\D", "", key)]
        for close in difflib.get_close_matches(key, alike, 1, cutoff=0.75):
            log.warn(
                "label_maybe_misspelt", table.where, label=quote(label), meant=quote(meant[close])
            )


def warn_of_priorities(fitted: TableWithRoles, table: Table, log: ProblemLog) -> None:
    """Warn if a list is not sorted by its priority column, since the first matching row wins."""
    for at in (at for at in fitted.unassigned() if meaning(table.headers[at]).role == "priority"):
        values = amounts.scan(table.column(at)).values
        ranks = [values[cell] for cell in table.column(at) if cell in values]
        if ranks != sorted(ranks):
            log.warn("rule_priorities_not_used", table.place(None, at))
