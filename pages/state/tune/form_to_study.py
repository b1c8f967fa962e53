"""Turns Tune's form into a study, within the limits that protect a shared server."""

from collections.abc import Mapping

from pages.state.parameter_choices import DEPOSITS
from pages.state.tune.tune_state import ON_SOLVE, ChangedPreset, StudyForm, TuneState
from pages.state.workspace import Workspace
from solver.experiments.benchmark import cases
from solver.experiments.studies import parameter_space, study_instances
from solver.experiments.studies.comparison_study import ComparisonStudy
from solver.experiments.studies.configurations import in_effect, symbol, value_text
from solver.experiments.studies.grid_study import GridStudy
from solver.experiments.studies.parameter_space import Span, Values
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import COMPARE, GRID, Study, check_size
from solver.experiments.studies.study_options import StudyOptions
from solver.model.display.number_text import count
from solver.model.display.terms import Terms, terms_of
from solver.model.errors import InputError, quote
from solver.model.instance import Instance
from solver.search.params import PRESETS, SPECS, Params, unused_parameters

MOST_RUNS = 5000
MOST_INSTANCES = 150
MOST_SETUPS = 4_000_000  # The limit is for all instances together. One of n jobs has n² setups.
MOST_COMPARED = 6
HOW_TO_ANSWER = "Load the file on the Instance page, answer there, and then choose Current here."
O_VALUES = tuple(float(deposit) for deposit in DEPOSITS)


def build_study(workspace: Workspace) -> Study:
    """Return the study that the form describes.

    Raise `InputError` if it is invalid or too large.
    """
    form = workspace.tuning.form
    chosen = instances(workspace)
    options = StudyOptions(
        ants=form.ants if form.in_ants else None,
        seconds=None if form.in_ants else form.seconds,
        seeds=form.seeds.get(form.kind),
        seed=form.seed,
        target_gap=form.target_gap,
        trials=form.trials,
        racing=form.racing,
    )
    start = params(workspace, start_configuration(workspace))
    new_study: Study
    if form.kind == COMPARE:
        new_study = ComparisonStudy(
            chosen, [params(workspace, one) for one in form.compared], options
        )
    elif form.kind == GRID:
        vary = {name: _grid_values(form, name) for name in (form.across, form.up) if name}
        new_study = GridStudy(chosen, start, vary, options)
    else:
        ranges = {
            name: _search_values(form, name) for name in searched_parameters(workspace, start)
        }
        new_study = SearchStudy(chosen, start, ranges, _held_out(workspace, chosen), options)
    check_size(new_study.planned, MOST_RUNS)
    return new_study


def instances(workspace: Workspace) -> list[Instance]:
    """Return the instances that the form selects: the current one, the uploads or look-alikes."""
    state = workspace.tuning
    current = workspace.active.instance
    if state.form.source == "current":
        return [current]
    if state.form.source == "uploads":
        if not state.uploads:
            raise InputError(
                "No instances are uploaded. Add some in the sidebar, or choose Current."
            )
        return list(state.uploads)
    if state.form.look_alikes * len(current) ** 2 > MOST_SETUPS:
        room = count(MOST_SETUPS // len(current) ** 2, "look-alike")
        raise InputError(
            f"This page has room for {room} of this size. Ask for fewer, or use the command "
            "antplan tune, which has no such limit."
        )
    return study_instances.look_alikes(current, state.form.look_alikes)


def basis(workspace: Workspace) -> tuple[Instance, ...]:
    """Return the uploads if the form selects them, and otherwise the current instance.

    The study's instances are tours exactly if these are, and these need not be made up first.
    """
    state = workspace.tuning
    return state.uploads if state.form.source == "uploads" else (workspace.active.instance,)


def terms(workspace: Workspace) -> Terms:
    """Return the words for the instances that the form selects."""
    return terms_of(*basis(workspace))


def add_uploads(state: TuneState, files: Mapping[str, bytes]) -> None:
    """Add the instances in these files to the uploads, as far as there is room."""
    problems: list[str] = []
    kept = list(state.uploads)
    for instance in study_instances.read_each(files, problems):
        setups = sum(len(one) ** 2 for one in (*kept, instance))
        if len(kept) == MOST_INSTANCES or setups > MOST_SETUPS:
            problems.append(
                f"This page has no room for {quote(instance.title)} or any instance after it. The "
                "command antplan tune has no such limit."
            )
            break
        kept.append(instance)
    state.uploads = tuple(case.instance for case in study_instances.to_cases(kept)) if kept else ()
    state.upload_problems = tuple(cases.without_flags(why, HOW_TO_ANSWER) for why in problems)
    state.upload_count += 1


def upload_names(state: TuneState) -> list[str]:
    return study_instances.distinct_names(
        instance.title or "instance" for instance in state.uploads
    )


def params(workspace: Workspace, preset: ChangedPreset) -> Params:
    """Return the solver parameters that a preset with its changes stands for."""
    base = workspace.params if preset.base == ON_SOLVE else PRESETS[preset.base].params
    return base.replace(**preset.changes)


def start_configuration(workspace: Workspace) -> ChangedPreset:
    """Return the settings from which a grid or a search starts.

    Unless the form has its own, they are Solve's. If those are the unchanged preset "paper",
    "classroom" is used instead, because local search hides what the parameters do.
    """
    untouched = in_effect(workspace.params) == in_effect(Params.preset("paper"))
    return workspace.tuning.form.start or ChangedPreset("classroom" if untouched else ON_SOLVE)


def searched_parameters(workspace: Workspace, start: Params) -> list[str]:
    """Return the parameters that a search varies, without those that would have no effect."""
    form = workspace.tuning.form
    unused = unused_parameters(start.algorithm, *basis(workspace))
    names = parameter_space.USUALLY_SEARCHED if form.searched is None else form.searched
    return [name for name in names if name not in unused]


def grid_values_text(form: StudyForm, name: str) -> str:
    """Return a parameter's grid values as they were typed, or else its usual values as text."""
    return form.values.get(name, ", ".join(map(value_text, parameter_space.USUAL_VALUES[name])))


def search_range(form: StudyForm, name: str) -> tuple[float, float]:
    """Return the lowest and highest value that a search tries for a parameter."""
    return form.spans.get(name, parameter_space.usual_span(name))


def _grid_values(form: StudyForm, name: str) -> Values | None:
    """Return the values that a grid tries for a parameter, or None for all of its choices."""
    if name not in SPECS:
        return None
    if name == "O":
        return tuple(form.deposits)
    values = parameter_space.parse_values(name, grid_values_text(form, name))
    # The winner must fit the Solve page's sliders.
    if any(isinstance(v, int | float) and v > SPECS[name].usual_high for v in values):
        raise InputError(
            f"On this page {symbol(name)} goes up to {SPECS[name].usual_high:,}, like its slider "
            "on Solve. Enter lower values, or use the command antplan tune, which allows higher "
            "ones."
        )
    return values


def _search_values(form: StudyForm, name: str) -> Values | None:
    """Return the range or values that a search tries, or None for all of the choices."""
    if name not in SPECS:
        return None
    low, high = search_range(form, name)
    return tuple(o for o in O_VALUES if low <= o <= high) if name == "O" else Span(low, high)


def _held_out(workspace: Workspace, chosen: list[Instance]) -> study_instances.HeldOut:
    """Return the instances that a search keeps back for judging its winner.

    The result is 0 for none, a list of instances, "odd" or "even", or None for a random third.
    """
    state = workspace.tuning
    way = state.form.held_out
    if len(chosen) == 1 or way == "none":
        return 0
    if way == "named" and state.form.source == "uploads":
        named = zip(upload_names(state), chosen, strict=True)
        if picked := [instance for name, instance in named if name in state.form.named]:
            return picked
        raise InputError("Pick at least one instance under “Held-out instances” in the sidebar.")
    return way if way in ("odd", "even") else None
