"""A saved schedule, CSV or JSON, timed anew on an instance."""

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
    """The schedule that the file's sequence gives, and any warnings."""
    source = load(file)
    warnings: list[Note] = []
    if result_json.recognise(source) or source.name.lower().endswith(".json"):
        names = result_json.parse(source, instance.names)
    else:
        names, warnings = schedule_csv.parse(source, instance.names)
    if meant := _respelled(names, instance):
        written = listing(list(meant))
        jobs = listing(list(meant.values()))
        warnings.append(
            Note.of("schedule_names_respelled", source.name, written=written, meant=jobs)
        )
    with blaming(source.name):
        schedule = evaluate(instance, [meant.get(name, name) for name in names])
    return schedule, [*source.warnings, *warnings]


def _respelled(names: list[str], instance: Instance) -> dict[str, str]:
    """Names that a spreadsheet changed, like 7 for 007, where only one job can be meant."""
    listed, known = set(names), set(instance.names)
    unlisted = defaultdict(list)
    for name in known - listed:
        unlisted[_as_spreadsheet(name)].append(name)
    candidates = {name: unlisted[_as_spreadsheet(name)] for name in names if name not in known}
    return {name: jobs[0] for name, jobs in candidates.items() if len(jobs) == 1}


def _as_spreadsheet(name: str) -> Decimal | str:
    text = name.strip().removeprefix("'")
    number = text.replace(",", ".")
    return Decimal(number) if NUMBER.fullmatch(number) else label_key(text)
