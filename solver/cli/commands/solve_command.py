"""`antplan solve`: search for a good sequence."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from solver.cli import read_flags, shared_flags
from solver.cli.commands import schedule_report
from solver.cli.terminal import console, interrupts, progress_bar
from solver.experiments.studies import configurations
from solver.formats.option_checks import split_names
from solver.formats.source import prefixing_errors
from solver.model.display.number_text import format_number
from solver.model.display.terms import terms_of
from solver.model.errors import check_whole
from solver.model.instance import Instance, has_costs
from solver.model.notes import Note
from solver.model.schedule import ranking_key
from solver.model.tours import is_tour
from solver.planning import searches
from solver.planning.history import PlannerState
from solver.planning.plan_notes import notes_of_shop
from solver.planning.searches import Proposal, Search, SearchProgress
from solver.search.limits import Limits
from solver.search.params import ALGORITHMS, PRESETS, SPECS, VISIBILITIES, Params, unused_parameters
from solver.search.running.driver import pick_seed
from solver.search.solve import MAX_THREADS, check_exact_size, limits_for


def _method_option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Method")


def _limit_option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="When to stop")


def _reading_option(metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Reading")


def _flag(name: str) -> str:
    """Return the flag for a solver parameter, such as -m or --local-search."""
    return f"-{name}" if len(name) == 1 else "--" + name.replace("_", "-")


def _colony_option(name: str) -> Any:
    """Return the Typer option for a numeric solver parameter, with its help and its range."""
    spec = SPECS[name]
    text = f"{spec.help} From {spec.low:,} to {spec.high:,}."
    return _method_option("N" if isinstance(spec.step, int) else "X", text, _flag(name))


_PRESETS = "\n\n".join(f"{name}: {preset.purpose}" for name, preset in PRESETS.items())
_PARAMS = "Settings from antplan tune or the Tune page. They replace the preset's."
_THREADS = "Colonies that run side by side. The default is one for each core, or 1 with --seed."
_NEW_PLAN = (
    "If an export's orders hardly match the project's, --new-plan keeps only the plant, and "
    "--same-plan counts the missing orders as done."
)
_CANCELLED = "With a project and an export: orders that the export lacks and that were never made."
_LOCAL_SEARCH = "Improve every ant's sequence before it is judged."


@read_flags.with_flags
def solve(
    files: shared_flags.Files,
    how_to_read: read_flags.Keywords,
    preset: Annotated[str, _method_option("NAME", _PRESETS)] = "best",
    params_file: Annotated[Path | None, _method_option("FILE", _PARAMS, "--params")] = None,
    algorithm: Annotated[
        str | None, _method_option("NAME", f"One of {', '.join(ALGORITHMS)}.")
    ] = None,
    alpha: Annotated[float | None, _colony_option("alpha")] = None,
    beta: Annotated[float | None, _colony_option("beta")] = None,
    rho: Annotated[float | None, _colony_option("rho")] = None,
    q0: Annotated[float | None, _colony_option("q0")] = None,
    members: Annotated[int | None, _colony_option("m")] = None,
    ants: Annotated[int | None, _colony_option("K")] = None,
    deposit: Annotated[float | None, _colony_option("O")] = None,
    visibility: Annotated[
        str | None, _method_option("NAME", f"The ants' rule of thumb: {', '.join(VISIBILITIES)}.")
    ] = None,
    local_search: Annotated[
        bool | None, _method_option("", _LOCAL_SEARCH, "--local-search/--no-local-search")
    ] = None,
    seed: Annotated[
        int | None, _method_option("N", "Repeat a run. Drawn at random if absent.")
    ] = None,
    threads: Annotated[int | None, _method_option("N", _THREADS)] = None,
    time_limit: Annotated[
        float | None, _limit_option("S", "After S seconds of search, for all machines together.")
    ] = None,
    iterations: Annotated[int | None, _limit_option("N", "After this many iterations.")] = None,
    target: Annotated[float | None, _limit_option("COST", "At this cost or less.")] = None,
    patience: Annotated[
        int | None, _limit_option("N", "After N iterations with no lower cost.")
    ] = None,
    all_machines: shared_flags.AllMachines = False,
    new_plan: Annotated[
        bool | None, _reading_option(None, _NEW_PLAN, "--new-plan/--same-plan")
    ] = None,
    cancelled: Annotated[list[str] | None, _reading_option("A,B", _CANCELLED)] = None,
    output: shared_flags.Output = None,
    printout: shared_flags.Printout = None,
    as_json: shared_flags.AsJson = False,
) -> None:
    """Search for the sequence with the least total weighted tardiness.

    A flag that is left out takes the preset's value. Ctrl-C gives the best so far.

    A project goes on from its saved plan. A new export and --start roll that plan forward.
    """
    flags = {
        "algorithm": algorithm,
        "alpha": alpha,
        "beta": beta,
        "rho": rho,
        "q0": q0,
        "m": members,
        "K": ants,
        "O": deposit,
        "visibility": visibility,
        "local_search": local_search,
    }
    changes = {name: value for name, value in flags.items() if value is not None}
    # Everything is checked before the wait for the compiler.
    params = Params.preset(preset)
    if params_file:
        params = configurations.read(params_file, params)
    params = params.replace(**changes)
    limits = limits_for(params, Limits(iterations, time_limit, target, patience))
    if threads is not None or seed is not None:
        threads = check_whole("threads", 1 if threads is None else threads, 1, MAX_THREADS)
    seed = pick_seed(seed)
    destination = schedule_report.Destination(as_json, output, printout)
    destination.check([*files, params_file] if params_file else files)
    answers = {
        "all_machines": all_machines,
        "new_plan": new_plan,
        "cancelled": _cancelled_names(cancelled),
    }
    planner = read_flags.planner(files, how_to_read | answers)
    opened = planner.state
    instances = [opened.plan.instance(name) for name in opened.plan.busy_machines]
    for instance in instances:
        check_exact_size(instance, params)

    flag_notes = _ignored_flag_notes(changes, params, instances)
    for note in (*notes_of_shop(planner.state), *flag_notes):
        read_flags.warn_of(note)
    if target is not None and any(is_tour(one) and not one.setup_weight for one in instances):
        console.warn(
            "Every tour costs 0 and so meets --target at once. To stop at a tour length, add "
            "--setup-weight 1."
        )

    if not as_json:  # the JSON has these sentences itself
        read_flags.show_read_back(opened)
    for instance in instances:
        interrupts.get_ready(instance)
    has_saved_plan = opened.step.kind not in ("opened", "new_plan")
    search = Search(limits, params, seed, threads, is_afresh=not has_saved_plan)
    with interrupts.deferred() as interrupted:
        proposal = _optimise(opened, search, interrupted)
        planner.accept(proposal)
        if has_saved_plan:
            _warn_if_worse(proposal, params)
        machine_notes = dict.fromkeys(proposal.runs, flag_notes)
        reports = schedule_report.contents(opened, proposal.plan, machine_notes, proposal.runs)
        project = planner.project(next(iter(proposal.runs.values())).params)
        code = schedule_report.deliver(reports, project, destination)
    raise typer.Exit(console.INTERRUPTED if interrupted() and code != console.FAILED else code)


def _cancelled_names(lists: Iterable[str] | None) -> list[str] | None:
    """Return the names in all uses of --cancelled, or None if the flag was not given."""
    with prefixing_errors("--cancelled"):
        return [name for text in lists for name in split_names(text)] if lists else None


def _ignored_flag_notes(
    given: Iterable[str], params: Params, instances: list[Instance]
) -> list[Note]:
    """Return a note for each of the given parameters that the algorithm does not use."""
    reasons = unused_parameters(params.algorithm, *instances)
    return [
        Note.of("parameter_ignored", flag=_flag(name), reason=reasons[name])
        for name in given
        if name in reasons
    ]


def _warn_if_worse(proposal: Proposal, params: Params) -> None:
    """Warn if the result is worse than the saved plan, which only a dispatch rule's can be."""
    saved = proposal.base
    if any(
        ranking_key(proposal.plan.schedule(m)) > ranking_key(saved.schedule(m))
        for m in proposal.runs
    ):
        console.warn(
            f"The dispatch rule {params.algorithm} gives a worse sequence than the saved plan has. "
            "To go on from the saved plan, choose a colony or the exact method with --algorithm."
        )


def _optimise(state: PlannerState, search: Search, interrupted: Callable[[], bool]) -> Proposal:
    """Run the search, and show its progress on standard error."""
    with progress_bar.display() as update:

        def watcher(progress: SearchProgress) -> bool:
            text = f"iteration {progress.iteration:,}"
            instance = state.plan.instance(progress.machine)
            if progress.cost < math.inf and has_costs(instance):
                cost = terms_of(instance).cost if instance.setup_weight == 1 else "cost"
                text += f", best {cost} {format_number(progress.cost)}"
            if state.all_machines:
                text = f"{console.harmless(progress.machine)}: {text}"
            update(progress.share, text)
            return interrupted()

        return searches.optimise(state.plan, replace(search, watcher=watcher))
