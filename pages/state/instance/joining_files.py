"""Decides which of the earlier files stay when more are uploaded."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pages.state.upload_set import PARTS, WHOLE, UploadSet
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import ReadResult
from solver.formats.source import Source
from solver.model.errors import InputError, listing
from solver.planning.rolling.plant import FILE_KINDS


class JoinedFiles(NamedTuple):
    files: UploadSet
    note: str = ""
    """A sentence that says what became of the earlier files."""
    dropped_options: ReadOptions | None = None
    """The earlier orders' options, if the new orders are read without them."""


def joined(old: UploadSet, new: UploadSet, in_use: UploadSet) -> JoinedFiles:
    """Return the files to go on with, or raise `InputError` if the new ones are of no use.

    `old` has the files that are on show. They differ from those `in_use` while they wait.
    """
    kinds = new.kinds()
    if not (kinds or new.asks_kind):
        raise InputError(refusal(new))
    if "orders" in kinds:
        return _with_new_orders(old, new, in_use)
    if (kinds & WHOLE and new.is_usable) or not old.kinds() & PARTS:
        return JoinedFiles(new)
    return _with_other_tables(old, new)


def refusal(files: UploadSet) -> str:
    problems = " ".join(map(str, files.reading.problems))
    return problems or f"No table was recognised in {listing(files.names)}."


def _with_other_tables(old: UploadSet, new: UploadSet) -> JoinedFiles:
    """Let files with no orders take the place of those of their kind, unless both can count."""
    kinds = new.kinds()
    if both := _side_by_side(old, new):
        return JoinedFiles(both)
    kept = [
        file
        for file in old.sources
        if file.name not in new.names
        and (file in old.orders or (old.kinds(file) and not old.kinds(file) & kinds))
    ]
    options = old.options
    for table in old.reading.tables:  # a workbook stays for its orders, and gives up the rest
        if table.kind in kinds and table.file in _names(kept):
            options = options.with_kind(table.id, "ignore")
    together = old.changed(sources=(*kept, *new.sources), options=options)
    if kinds & WHOLE and not together.is_usable:  # so it was no matrix without labels either
        return JoinedFiles(new)
    if not any(together.kinds(file) for file in new.sources):
        raise InputError(refusal(new))
    if old.orders and "products" in kinds:
        return JoinedFiles(
            together, f"{listing(new.names)} now gives the products for these orders."
        )
    return JoinedFiles(together)


def _with_new_orders(old: UploadSet, new: UploadSet, in_use: UploadSet) -> JoinedFiles:
    """Keep the options for a corrected file only, and the plant's files wherever they fit."""
    is_correction = bool(old.reading.problems) and {*_names(old.orders)} <= {*new.names}
    wanted = PARTS - new.kinds()
    dropped = None
    if is_correction:
        alone = old.changed(sources=new.sources)
    else:
        alone = new
        wanted &= FILE_KINDS if "changeovers" in wanted else set()
        if replace(old.options, index=None) != ReadOptions():
            dropped = old.options

    def reusable(earlier: UploadSet) -> list[Source]:
        spare = (file for file in earlier.sources if file.name not in new.names)
        return [file for file in spare if set() < earlier.kinds(file) <= wanted]

    note = ""
    options = old.options if is_correction else ReadOptions()
    # The latest changeovers may be faulty, while those in use are still good.
    for kept in filter(None, (reusable(old), reusable(in_use) if old.orders else None)):
        together = alone.changed(sources=(*new.sources, *kept), options=options)
        names = listing(_names(kept))
        if not old.orders:
            return JoinedFiles(together, "", dropped)
        if _fits(together, alone, is_correction):
            return JoinedFiles(together, f"{names}, uploaded before, is still in use.", dropped)
        note = f"Your earlier {names} does not fit these orders, and was left out."
    return JoinedFiles(alone, note, dropped)


def _side_by_side(old: UploadSet, new: UploadSet) -> UploadSet | None:
    """Return all the files if the new tables add to the old, as holidays do to maintenance."""
    if not new.kinds() <= {"changeovers", "forbidden", "downtime", "hours", "precedences"}:
        return None
    kept = [file for file in old.sources if file.name not in new.names]
    both = old.changed(sources=(*kept, *new.sources))
    asked = {question.field for question in both.reading.questions}
    are_combined = "combine_setups" in asked or (
        old.options.combine_setups and "tables" not in asked
    )
    return both if "changeovers" not in new.kinds() or are_combined else None


def _fits(together: UploadSet, alone: UploadSet, is_correction: bool) -> bool:
    """Return whether files that served other orders belong with the new orders too."""
    tables = together.reading.tables
    if not is_correction and any(t.is_matrix and t.header_row is None for t in tables):
        return False  # with no labels, it would fit any orders of the same number
    expected = {"unit", "column_units"}  # questions that the right changeovers may raise too
    if alone.reading.roles & {"family", "product"}:
        expected.add("default_setup")

    def obstacles(result: ReadResult) -> int:
        return len(result.problems) + sum(q.field not in expected for q in result.questions)

    return obstacles(together.reading) <= obstacles(alone.reading)


def _names(files: Iterable[Source]) -> list[str]:
    return [file.name for file in files]
