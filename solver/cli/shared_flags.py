"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE",
        help="Orders, changeovers and products, as CSV or workbooks; or a benchmark or project.",
        readable=False,  # the reader has the better message
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Also save the plan, as .xlsx, .html, .csv, .json or .antplan.",
        readable=False,
    ),
]
Printout = Annotated[
    str | None,
    typer.Option(
        metavar="FOR",
        help="Write a printout to the .html file of --output: operator for the run list, or "
        "manager for the page of late orders.",
    ),
]
AllMachines = Annotated[
    bool,
    typer.Option(
        "--all-machines",
        help="Plan every machine that the orders are assigned to.",
        rich_help_panel="Reading",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, not a summary.")]
