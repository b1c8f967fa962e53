"""Combines the changeover tables of several attributes into one, with labels like "Red / Large"."""

import itertools
import math

import numpy as np

from solver.formats.read_options import COMBINE_SETUPS
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.setups.setup_labels import JobLabels
from solver.formats.tables.setups.setup_table import SetupTable
from solver.formats.tables.values.labels import loose_key
from solver.model.changeovers import label_key
from solver.model.errors import quote

_BETWEEN = " / "
_MOST_SPARE = 200  # combinations that no order has yet, which a rush order may need


def combined(
    parts: list[tuple[JobLabels, SetupTable]], where: str, log: ProblemLog
) -> list[tuple[JobLabels, SetupTable]]:
    """Combine the tables of several attributes, and return the result as a list of one.

    The times add up or the longest counts, as the user has chosen. Until that is chosen, ask and
    return an empty list.
    """
    tables = [table for _, table in parts]
    if log.options.combine_setups is None:
        question = (
            f"{where}: the changeovers depend on several attributes of a job. "
            "When several change at "
            "once, do their times add, or does the longest count?"
        )
        log.ask("combine_setups", question, COMBINE_SETUPS)
        return []
    places = [{label_key(label): at for at, label in enumerate(t.labels)} for t in tables]
    columns = (
        [place[label_key(t)] for t in each.texts]
        for place, (each, _) in zip(places, parts, strict=True)
    )
    jobs = list(zip(*columns, strict=True))
    if math.prod(len(table.labels) for table in tables) <= _MOST_SPARE:
        mixes = list(itertools.product(*(range(len(table.labels)) for table in tables)))
    else:
        mixes = sorted({*jobs, *_on_machine(tables, log.options.current or "")})

    def label(mix: tuple[int, ...]) -> str:
        return _BETWEEN.join(table.labels[at] for table, at in zip(tables, mix, strict=True))

    picked = [
        t.picked(list(indices)) for t, indices in zip(tables, zip(*mixes, strict=True), strict=True)
    ]
    combine = np.sum if log.options.combine_setups == "add" else np.max
    times = combine([table.times for table in picked], axis=0)
    start = combine([np.zeros(len(mixes)) if t.start is None else t.start for t in picked], axis=0)
    log.families = tuple(map(label, mixes))
    table = SetupTable(list(log.families), times, start, np.ones(len(mixes), bool), False)
    return [(JobLabels([*map(label, jobs)], True), table)]


def current_among(labels: list[str], log: ProblemLog) -> str | None:
    """Return the label that the user says is on the machine, or None if none is given.

    The attributes of a label like "Red / Large" may be given either way round. Ask if no label
    matches.
    """
    if not (current := log.options.current):
        return None
    for same in (label_key, _attributes):
        if matches := [label for label in labels if same(label) == same(current)]:
            return matches[0]
    question = f"The changeovers have no {quote(current)}. They have {full_listing(labels)}."
    log.ask("current", f"{question} Which is now on the machine?", labels)
    return None


def _attributes(label: str) -> list[str]:
    """Return the sorted keys of the parts of a combined label like "Red / Large"."""
    return sorted(loose_key(part.strip()) for part in label.replace(",", "/").split("/"))


def _on_machine(tables: list[SetupTable], current: str) -> list[tuple[int, ...]]:
    """Return each combination of label indices, one per table, that the current label names."""
    wanted = _attributes(current)
    matches = ([at for at, x in enumerate(t.labels) if loose_key(x) in wanted] for t in tables)
    return list(itertools.product(*matches))
