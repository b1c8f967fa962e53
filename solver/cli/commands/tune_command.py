"""`antplan tune`: compare settings, lay a grid over parameters, or search for better ones."""

from collections.abc import Callable
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from solver.cli import read_flags, shared_flags
from solver.cli.commands.benchmark_command import option
from solver.experiments.studies.study_options import RUNS, WORK, StudyOptions, option_fields
from solver.model.instance import Instance

if TYPE_CHECKING:  # the studies are imported when they run, so that other commands start faster
    from solver.experiments.studies.study import Study

app = typer.Typer(help="Compare settings, lay a grid over parameters, or search for better ones.")

_SETTINGS = "a preset or a settings file, with any changes, like classroom,alpha=0."
_PATHS = "Instances, or folders of them. With a flag for reading, the files of one instance."
_HELD_OUT = (
    "The instances on which the winner is checked: odd, even, a count, or a file, folder or quoted "
    "pattern, which may be repeated. The default is a third of them. With 0, new seeds are used."
)
_EXPORT = (
    "Also write export.zip, with LaTeX tables, SVG figures, runs for IOHanalyzer, "
    "and the instances with the command that repeats the study."
)

Paths = Annotated[list[Path], typer.Argument(metavar="FILE", help=_PATHS, readable=False)]
Start = Annotated[str, option("SETTINGS", f"The settings to start from: {_SETTINGS}")]
LookAlikes = Annotated[
    int | None, option("N", "Add N made-up instances like each one given.", RUNS)
]
Folder = Annotated[
    Path, option("FOLDER", "Where the results go. The same command resumes from there.", WORK)
]
Export = Annotated[bool, typer.Option("--export", help=_EXPORT, rich_help_panel=WORK)]


def _study_command(make_study: Callable[..., "Study"]) -> None:
    """Add a command that reads the instances and the options, makes the study and runs it.

    Its flags are the keywords of `make_study`, one for each study option, and the shared ones.
    """
    kind = make_study.__name__
    flags = []
    for field in option_fields(for_search=kind == "search"):
        metavar, text, panel = (field.metadata[key] for key in ("metavar", "help", "group"))
        if metavar is not None:
            flag = Annotated[field.type, option(metavar, text, panel)]  # type: ignore[name-defined]
            flags.append(
                Parameter(
                    field.name, Parameter.KEYWORD_ONLY, default=field.default, annotation=flag
                )
            )

    def command(
        paths: Paths,
        *,
        how_to_read: read_flags.Keywords,
        look_alikes: LookAlikes = None,
        output: Folder = Path(f"antplan-{kind}"),
        export: Export = False,
        as_json: shared_flags.AsJson = False,
        **given: Any,
    ) -> None:
        from solver.cli.commands import tune_study

        options = StudyOptions(store=output, **{flag.name: given.pop(flag.name) for flag in flags})
        instances = tune_study.instances(paths, how_to_read, look_alikes, options.seed)
        study = make_study(instances, options, **given)
        tune_study.run(study, given["preset"], output, export, as_json)

    files, *shared, _ = signature(command).parameters.values()
    study_flags = [
        one for one in signature(make_study).parameters.values() if one.kind == one.KEYWORD_ONLY
    ]
    vars(command)["__signature__"] = Signature([files, *study_flags, *flags, *shared])  # for Typer
    app.command(kind, help=make_study.__doc__)(read_flags.with_flags(command))


@_study_command
def compare(
    instances: list[Instance],
    options: StudyOptions,
    *,
    preset: Annotated[
        list[str], option("SETTINGS", f"Give this two or more times. Each is {_SETTINGS}")
    ],
) -> "Study":
    """Run settings on the same instances and seeds, and say if they really differ."""
    from solver.experiments.studies.comparison_study import ComparisonStudy

    return ComparisonStudy(instances, preset, options)


@_study_command
def grid(
    instances: list[Instance],
    options: StudyOptions,
    *,
    vary: Annotated[
        list[str],
        option(
            "NAME=VALUES", "A parameter, like alpha, alpha=0,1,2 or alpha=0:4:5. Give one or two."
        ),
    ],
    preset: Start = "classroom",
) -> "Study":
    """Try every combination of values for one or two parameters."""
    from solver.experiments.studies import grid_study, parameter_space

    return grid_study.GridStudy(instances, preset, parameter_space.parse(vary), options)


@_study_command
def search(
    instances: list[Instance],
    options: StudyOptions,
    *,
    preset: Start = "classroom",
    vary: Annotated[
        list[str] | None,
        option(
            "NAME=RANGE",
            "A parameter, like alpha, alpha=0:4 or m=5,10,20. Repeat it for more. "
            "By default all seven are varied.",
        ),
    ] = None,
    hold_out: Annotated[list[str] | None, option("WHICH", _HELD_OUT)] = None,
) -> "Study":
    """Let Optuna look for better settings, and check them on held-out instances."""
    from solver.cli.commands.tune_study import held_out
    from solver.experiments.studies import parameter_space, search_study

    space = parameter_space.parse(vary) if vary else None
    return search_study.SearchStudy(instances, preset, space, held_out(hold_out), options)
