"""Writes a result as one JSON object, and reads the sequence back from such a file."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from solver.formats.native import json_file
from solver.formats.read_result import ReadResult
from solver.formats.source import Source
from solver.formats.writers.schedule_csv import records
from solver.model.display import broken_rules
from solver.model.display.headline import LABELS
from solver.model.display.machine_totals import last_to_end, totals
from solver.model.errors import InputError
from solver.model.schedule import Schedule

FORMAT_VERSION = 1


class SearchRecord(NamedTuple):
    """The record of the search that found a schedule. Its fields are keys of the JSON object."""

    seconds: float
    stopped: str
    iterations: int
    seed: int
    threads: int
    lower_bound: float
    optimal: bool
    params: Mapping[str, Any]
    setup_optimal: bool = False
    proven_infeasible: bool = False


def render(result: Mapping[str, Any]) -> str:
    """Return the result as JSON text. The text is all ASCII, so that any console can show it."""
    return json.dumps(result, indent=2, allow_nan=False) + "\n"


def of_schedule(
    schedule: Schedule,
    warnings: Iterable[str] = (),
    run: SearchRecord | None = None,
    baseline: tuple[str, Schedule] | None = None,
    lower_bound: float = 0,
) -> dict[str, Any]:
    """Return one machine's result. `baseline` has the name and schedule to compare it with."""
    instance = schedule.instance
    rows = records(schedule)
    if instance.extras:
        for job, row in zip(schedule.order, rows, strict=True):
            row["extras"] = {title: texts[job] for title, texts in instance.extras.items()}
    result = {
        "format_version": FORMAT_VERSION,
        "feasible": schedule.feasible,
        "violations": _violations(schedule),
        **_figures(schedule),
        **({"setup_weight": instance.setup_weight} if instance.setup_weight else {}),
        "unit": instance.unit,
        "start_date": str(instance.calendar.start) if instance.calendar else None,
        "sequence": schedule.sequence,
        "warnings": list(warnings),
    }
    if lower_bound:
        optimal = schedule.feasible and lower_bound >= schedule.cost
        result |= {"lower_bound": lower_bound, "optimal": optimal}
    result |= run._asdict() if run else {"seconds": 0}
    if baseline:
        name, other = baseline
        result["baseline"] = {"name": name, "feasible": other.feasible, **_figures(other)}
    return result | {"schedule": rows}


def of_machines(
    schedules: Mapping[str, Schedule], results: Mapping[str, Mapping[str, Any]], warnings: list[str]
) -> dict[str, Any]:
    """Return the result for all machines: the totals, and each one's result from `of_schedule`."""
    last = last_to_end(schedules.values())
    each = results.values()
    proofs = [key for key in ("optimal", "setup_optimal") if all(key in one for one in each)]
    return {
        "format_version": FORMAT_VERSION,
        "feasible": all(one["feasible"] for one in each),
        "violations": [
            {"machine": name} | broken for name in results for broken in results[name]["violations"]
        ],
        **_figures(last) | totals(schedules.values()),
        "unit": last.instance.unit,
        **{key: all(one[key] for one in each) for key in proofs},
        "warnings": warnings,
        "seconds": sum(one["seconds"] for one in each),
        "machines": results,
    }


def of_reading(reading: ReadResult) -> dict[str, Any]:
    """Return the keys that say how the files were read: each column's use, and a few orders."""
    columns = [
        {
            "table": table.id,
            "kind": table.kind,
            "column": column.header,
            "use": column.use,
            "used_as": column.used_as or None,
        }
        for table in reading.tables
        for column in table.columns
    ]
    return {"columns": columns, "read_back": list(reading.read_back)} if columns else {}


def _violations(schedule: Schedule) -> list[dict[str, Any]]:
    words = broken_rules.sentences(schedule)
    return [
        {"rule": broken.rule, "jobs": list(broken.jobs), "amount": broken.amount, "message": text}
        for broken, text in zip(schedule.violations, words, strict=True)
    ]


def _figures(schedule: Schedule) -> dict[str, Any]:
    """Return the headline figures and the finish date, under their JSON keys."""
    finish = str(schedule.dates[-1].finish) if schedule.dates else None
    return {key: getattr(schedule, key) for key in LABELS} | {"finish_date": finish}


def recognise(source: Source) -> bool:
    """Return whether the file begins like a JSON object."""
    return re.match(r'\s*\{\s*["}]', source.text) is not None


def parse(source: Source, jobs: Collection[str] = ()) -> list[str]:
    """Return the sequence of job names in a result file. Times and costs are not read.

    If the file has several machines, the sequence that has most of these `jobs` is returned.
    """
    result = json_file.load(source)
    if not isinstance(result, dict):
        raise InputError(f"{source.name}: a result is one JSON object with a 'sequence'.")
    json_file.check_version(source, result.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    machines = result.get("machines")
    wanted = set(jobs)
    if isinstance(machines, dict) and machines and "sequence" not in result:
        sequences = [_sequence(source, one) for one in machines.values()]
        return max(sequences, key=lambda names: len(wanted.intersection(names)))
    return _sequence(source, result)


def _sequence(source: Source, result: Any) -> list[str]:
    sequence = result.get("sequence") if isinstance(result, dict) else None
    if not isinstance(sequence, list) or not all(isinstance(name, str) for name in sequence):
        raise InputError(f"{source.name}: 'sequence' must be a list of job names, each in quotes.")
    return sequence
