"""Lays out a table as plain text for the terminal."""

from solver.cli.terminal import console
from solver.experiments.benchmark.benchmark_tables import Table

HEADINGS = {
    "solved_by_any_seed": "solved by any seed",
    "mean_gap_percent": "mean gap %",
    "at_optimum": "runs at optimum",
    "mean_seconds_to_target": "s to target",
    "mean_seconds": "s per run",
    "ants_per_second": "ants/s",
}


def text(table: Table) -> str:
    """Return the table in aligned columns, with texts on the left and numbers on the right."""
    columns = []
    for key, first in table[0].items():
        texts = [
            HEADINGS.get(key, key.replace("_", " ")),
            *(_cell(line.get(key)) for line in table),
        ]
        justify = str.ljust if isinstance(first, str) else str.rjust
        width = max(map(len, texts))
        columns.append([justify(text, width) for text in texts])
    return "".join("  ".join(row) + "\n" for row in zip(*columns, strict=True))


def _cell(value: float | str | None) -> str:
    if isinstance(value, str):
        return console.harmless(value)
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:,.3f}"
