"""A finished schedule, for a person, a script or a file."""

from collections.abc import Sequence
from pathlib import Path

import typer

from solver import published
from solver.cli import console, output
from solver.formats import cells, result_json, schedule_csv
from solver.formats.result_json import Run
from solver.model.figures import count, gap, guarantee, show
from solver.model.schedule import Schedule
from solver.search.limits import REASONS

EXTENSIONS = (".csv", ".json")


def deliver(
    schedule: Schedule, warnings: Sequence[str], run: Run | None, as_json: bool, path: Path | None
) -> None:
    """Save the result and print it. If either fails, the other still happens."""
    document = result_json.render(schedule, warnings, run)
    saved = True
    if path is not None:
        is_csv = path.suffix.lower() == ".csv"
        data = cells.to_bytes(schedule_csv.render(schedule)) if is_csv else document.encode()
        saved = output.save(path, data)
    console.write(document if as_json else _summary(schedule, run))
    if not saved:
        raise typer.Exit(console.FAILED)


def _summary(schedule: Schedule, run: Run | None) -> str:
    instance = schedule.instance
    lines = {
        "Instance": f"{instance.title} ({count(len(instance), 'job')})",
        "Cost": show(schedule.cost),
    }
    if (optimum := published.optimum(instance)) is not None:
        above = gap(schedule.cost, optimum)
        lines["Known optimum"] = show(optimum) + ("" if above is None else f" (gap {above:.2f}%)")
    if run is not None and (claim := guarantee(schedule.cost, run.lower_bound)):
        lines["Guarantee"] = claim
    lines["Late jobs"] = show(schedule.late_jobs)
    lines["Setup time"] = show(schedule.setup_time)
    if run is not None:
        done = (
            f" ({count(run.iterations, 'iteration')})"
            if run.iterations and "K" in run.params
            else ""
        )
        lines["Seconds"] = f"{run.seconds:.2f}"
        lines["Stopped"] = REASONS[run.stopped] + done
        lines["Seed"] = str(run.seed) + (f" ({run.threads} threads)" if run.threads > 1 else "")
    lines["Sequence"] = ", ".join(map(_quoted, schedule.sequence))
    return "".join(f"{label:<14} {console.harmless(text)}\n" for label, text in lines.items())


def _quoted(name: str) -> str:
    """As `evaluate --sequence` takes it."""
    return '"' + name.replace('"', '""') + '"' if "," in name or '"' in name else name
