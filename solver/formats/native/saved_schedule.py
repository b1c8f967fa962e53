"""Reads the sequence from a saved CSV or JSON schedule, and evaluates it on an instance."""

from collections import defaultdict
from decimal import Decimal

from solver.formats.native import result_json
from solver.formats.number_parsing import NUMBER
from solver.formats.source import File, blaming, load
from solver.formats.writers import schedule_csv
from solver.model.changeovers import label_key
from solver.model.errors import listing
from solver.model.instance import Instance
from solver.model.notes import Note
from solver.model.schedule import Schedule, evaluate


def read_schedule(file: File, instance: Instance) -> tuple[Schedule, list[Note]]:
    """Return the schedule that a file's sequence gives on `instance`, and any warnings.

    The times and costs in the file are ignored, and worked out anew.
    """
    source = load(file)
    warnings: list[Note] = []
    if result_json.recognise(source) or source.name.lower().endswith(".json"):
        names = result_json.parse(source, instance.names)
    else:
        names, warnings = schedule_csv.parse(source, instance.names)
    if corrections := _name_corrections(names, instance):
        written = listing(list(corrections))
        jobs = listing(list(corrections.values()))
        warnings.append(
            Note.of("schedule_names_respelled", source.name, written=written, meant=jobs)
        )
    with blaming(source.name):
        schedule = evaluate(instance, [corrections.get(name, name) for name in names])
    return schedule, [*source.warnings, *warnings]


def _name_corrections(names: list[str], instance: Instance) -> dict[str, str]:
    """Map each name that a spreadsheet changed, such as 7 for 007, to the job's real name.

    A name is corrected only if exactly one job that is not yet listed fits it.
    """
    listed = set(names)
    known = set(instance.names)
    unlisted = defaultdict(list)
    for name in known - listed:
        unlisted[_spreadsheet_key(name)].append(name)
    candidates = {name: unlisted[_spreadsheet_key(name)] for name in names if name not in known}
    return {name: jobs[0] for name, jobs in candidates.items() if len(jobs) == 1}


def _spreadsheet_key(name: str) -> Decimal | str:
    """Return a key that is equal for a name and for what a spreadsheet may turn it into."""
    text = name.strip().removeprefix("'")
    number = text.replace(",", ".")
    return Decimal(number) if NUMBER.fullmatch(number) else label_key(text)
