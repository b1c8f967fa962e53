"""Tells what each file is from its content, and joins them into one instance."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Literal

from solver.formats import changeovers, cicirello, orders, orlib, result_json, table
from solver.formats.source import File, Source, blaming, load
from solver.model.errors import InputError, check_whole, listing
from solver.model.instance import Instance, check_size

Kind = Literal["cicirello", "orlib", "orders", "changeovers"]


def read(*files: File, index: int | None = None, jobs: int | None = None) -> Instance:
    """Read an instance from paths or open files.

    Args:
        files: One benchmark file (Cicirello's or OR-Library's), or a CSV of orders with an
            optional CSV of changeovers, in either order.
        index: Which instance of an OR-Library file, counted from 1.
        jobs: How many jobs its instances have, where the file does not show that.
    """
    return from_sources([load(file) for file in files], index, jobs)


def kind_of(source: Source) -> Kind:
    return _identify(source, in_company=True)[0]


def from_sources(
    sources: Sequence[Source], index: int | None = None, jobs: int | None = None
) -> Instance:
    if not sources:
        raise InputError("No file was given.")
    found = [_identify(source, in_company=len(sources) > 1) for source in sources]
    kinds = [kind for kind, _ in found]
    if kinds == ["orlib"]:
        with blaming(sources[0].name):
            return orlib.parse(sources[0], index, jobs)

    if jobs is not None:
        raise InputError(
            f"--jobs (jobs= in Python) is for OR-Library files, and {sources[0].name} is not one."
        )
    if index is not None:
        with blaming(f"{sources[0].name} holds one instance"):
            check_whole("index", index, 1, 1)
    if kinds == ["cicirello"]:
        with blaming(sources[0].name):
            return cicirello.parse(sources[0])
    if kinds == ["changeovers"]:
        raise InputError(f"{sources[0].name} has changeovers but no jobs. Add the orders file.")
    if sorted(kinds) not in (["orders"], ["changeovers", "orders"]):
        raise InputError(
            f"{listing([source.name for source in sources])} do not make one instance. Give one "
            "benchmark file, or one table of orders and at most one of changeovers."
        )
    tables = {kind: parsed for kind, parsed in found if parsed is not None}
    warnings = [warning for source in sources for warning in source.warnings]
    try:
        return _join(orders.parse(tables["orders"]), tables.get("changeovers"), warnings)
    except InputError as error:  # a doubt about the encoding may be why a label does not match
        error.args = (" ".join([str(error), *warnings]),)
        raise


def _identify(source: Source, in_company: bool) -> tuple[Kind, table.Table | None]:
    if result_json.recognise(source):
        raise InputError(
            f"{source.name}: an instance cannot be JSON. A saved result goes after --schedule."
        )
    if cicirello.recognise(source):
        return "cicirello", None
    is_number_list = orlib.recognise(source)
    # Beside orders, numbers between tabs are more likely a matrix with no labels.
    if is_number_list and not (in_company and "\t" in source.text):
        return "orlib", None
    parsed = table.parse(source)
    if orders.recognise(parsed):
        return "orders", parsed
    if changeovers.recognise(parsed):
        return "changeovers", parsed
    if is_number_list:
        return "orlib", None
    first_row = listing(parsed.rows[0].cells) if parsed.rows else "empty"
    raise InputError(
        f"{source.name}: this is not a file that antplan reads. Orders need columns named "
        "'duration' and 'due'; a changeover matrix needs the same labels across and down; "
        f"benchmarks are Cicirello's or OR-Library's. Its first row is {first_row}."
    )


def _join(jobs: orders.Orders, matrix: table.Table | None, warnings: list[str]) -> Instance:
    with blaming(jobs.file):
        check_size(len(jobs.names))
    setups, initial, doubts = changeovers.setups_for(jobs, matrix) if matrix else (None, None, [])
    warnings = [*warnings, *jobs.warnings, *doubts]
    if jobs.families and matrix is None:
        warnings.append(f"{jobs.file} has families, but with no changeover file all setups are 0.")
    with blaming(jobs.file):
        return Instance(
            jobs.durations,
            jobs.due,
            jobs.weights,
            setups,
            initial,
            names=jobs.names,
            families=jobs.families,
            title=PurePath(jobs.file).stem,
            warnings=warnings,
        )
