"""Puts the `antplan` command together, and turns errors into messages and exit codes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from solver import __version__
from solver.cli.commands import tune_command
from solver.cli.commands.benchmark_command import benchmark
from solver.cli.commands.evaluate_command import evaluate
from solver.cli.commands.generate_command import generate
from solver.cli.commands.mark_command import mark
from solver.cli.commands.solve_command import solve
from solver.cli.terminal import console
from solver.model.errors import InputError
from solver.runtime.store import data_folder

HOST = "127.0.0.1"

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (solve, evaluate, generate, benchmark, mark):
    app.command()(command)
app.add_typer(tune_command.app, name="tune")


def _show_version(asked: bool) -> None:
    if asked:
        console.write(f"antplan {__version__}\n")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, metavar="N", help="The dashboard's port: 8501, or the next free one."
        ),
    ] = None,
    host: Annotated[str, typer.Option(metavar="H", help="The dashboard's address.")] = HOST,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="A name under which a reverse proxy serves the dashboard. Repeat it for more.",
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open the dashboard in a browser.")
    ] = False,
    data_dir: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            file_okay=False,
            help=f"Where the dashboard keeps people's work. By default that is "
            f"{data_folder.DATA_DIR}, or else your data folder.",
        ),
    ] = None,
    no_store: Annotated[bool, typer.Option("--no-store", help="Keep no work on the disk.")] = False,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Sequence jobs with an ant colony. With no command, open the dashboard."""
    if context.invoked_subcommand is None:
        # The other commands start faster if this is imported late.
        from solver.cli.commands.dashboard_command import serve

        data_folder.choose(data_dir, no_store)
        raise typer.Exit(serve(host, port, not no_browser, allow_host or ()))
    if port is not None or host != HOST or allow_host or no_browser or data_dir or no_store:
        flags = "--port, --host, --allow-host, --no-browser, --data-dir and --no-store"
        raise InputError(f"{flags} are for the dashboard, not a command.")


def main(args: Sequence[str] | None = None) -> int:
    """Run `antplan` with these arguments, or the process's own, and return the exit code."""
    console.tolerate_any_encoding()
    try:
        return int(app(args, prog_name="antplan", standalone_mode=False) or 0)
    except InputError as error:
        for line in str(error).split("\n"):  # the reader lists each problem on a line
            console.error(line)
        return console.BAD_INPUT
    except typer.TyperException as error:
        console.error(error.format_message())
        if context := getattr(error, "ctx", None):
            console.note(f"See '{context.command_path} --help'.")
        return error.exit_code
    except MemoryError:
        console.error("There is not enough memory. Try fewer jobs or fewer threads.")
        return console.FAILED
