"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

_READING = "Reading"

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE",
        help="A benchmark instance, or a CSV of orders and optionally one of changeovers.",
        readable=False,  # the reader has the better message
    ),
]
Index = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="Which instance of an OR-Library file, counted from 1.",
        rich_help_panel=_READING,
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="How many jobs its instances have, where the file does not show that.",
        rich_help_panel=_READING,
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also save the schedule, as .csv or .json.", readable=False),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, not a summary.")]
