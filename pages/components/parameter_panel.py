"""The presets and every parameter. Ranges and help come from the solver's own definitions."""

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.parameter_choices import COLONY_NAMES as COLONY_NAMES
from pages.state.parameter_choices import DEPOSITS as DEPOSITS
from pages.state.parameter_choices import PRESET_ROWS
from pages.state.parameter_choices import VISIBILITY_NAMES as VISIBILITY_NAMES
from pages.state.workspace import Workspace
from solver.search.params import PRESETS, SPECS, ignored, spec_in

MAIN_PARAMETERS = ("alpha", "beta", "rho", "m", "K", "O")


def show(workspace: Workspace, with_main_sliders: bool) -> None:
    with st.container():  # a note that comes or goes in here leaves the expanders below as they are
        _presets(workspace)
        if with_main_sliders:
            main_sliders(workspace)
    with st.expander("Colony and local search"):
        _colony(workspace)
    with st.expander("Run length and seed"):
        _stopping(workspace)


def main_sliders(workspace: Workspace) -> None:
    _sliders(workspace, "main", MAIN_PARAMETERS)
    st.caption(_symbols(workspace.params.algorithm))


def slider(
    name: str, binding: Binding, high: float | None = None, algorithm: str = "omicron"
) -> None:
    """For one of `SPECS`. `high` replaces its usual upper end."""
    spec = spec_in(algorithm, name)
    label = f"**{spec.symbol}** {spec.title}" if spec.symbol else spec.title
    options = stored_widgets.arguments(binding)
    options.update(help=spec.help)
    if name == "O":
        st.select_slider(label, list(map(float, DEPOSITS)), format_func="{:g}".format, **options)
    else:
        kind = type(spec.step)
        low, high = kind(spec.low), kind(high or spec.usual_high)
        st.slider(label, low, high, step=spec.step, format="%g", **options)


def _presets(workspace: Workspace) -> None:
    # With a parameter changed, no preset is lit, so one click brings it back.
    name = workspace.preset
    untouched = workspace.params == PRESETS[name].params

    def pick(picked: str | None) -> None:
        workspace.use_preset(picked or workspace.preset)

    with st.container(key="presets", gap="xxsmall"):
        for row, (label, titles) in enumerate(PRESET_ROWS.items()):
            stored_widgets.segments(
                label,
                titles,
                Binding(f"preset{row}", name if untouched and name in titles else None, pick),
                width="stretch",
                help="\n\n".join(f"**{titles[one]}**  \n{PRESETS[one].purpose}" for one in titles),
            )
    title = next(titles[name] for titles in PRESET_ROWS.values() if name in titles)
    changed = f"**{title}, with your changes.** Choose it again to undo them."
    with st.container(key="purpose"):
        st.caption(PRESETS[name].purpose if untouched else changed)


def _sliders(workspace: Workspace, group: str, names: tuple[str, ...]) -> None:
    """Only those that the colony uses."""
    algorithm = workspace.params.algorithm
    unused = ignored(algorithm)
    with st.container(key=f"sliders-{group}"):
        for name in names:
            if name not in unused:
                slider(name, _parameter(workspace, name), algorithm=algorithm)


def _symbols(algorithm: str) -> str:
    """Where the paper's symbols, which the sliders keep, differ from the textbook's."""
    as_in_paper = (name for name in ("m", "rho") if spec_in(algorithm, name) == SPECS[name])
    used = [name for name in as_in_paper if name not in ignored(algorithm)]
    if not used:
        return "Textbooks call the number of ants m. Here it is K, as in the paper."
    differences = {"m": "m is not the number of ants", "rho": "ρ is not evaporation"}
    said = ", and ".join(differences[name] for name in used)
    return f"These are the paper's symbols. Unlike in textbooks, {said}."


def _colony(workspace: Workspace) -> None:
    stored_widgets.select(
        "Algorithm",
        COLONY_NAMES,
        _parameter(workspace, "algorithm"),
        help="The colonies differ in how they keep the pheromone τ.",
    )
    stored_widgets.select(
        "**η** visibility",
        VISIBILITY_NAMES,
        _parameter(workspace, "visibility"),
        help="The rule of thumb for how good a job looks next; β says how much it counts.",
    )
    stored_widgets.toggle(
        "Local search",
        _parameter(workspace, "local_search"),
        help="Improve each ant's finished sequence by moving and swapping jobs.",
    )
    _sliders(workspace, "other", tuple(name for name in SPECS if name not in MAIN_PARAMETERS))


def _stopping(workspace: Workspace) -> None:
    iterations = stored_widgets.arguments(_parameter(workspace, "iterations"))
    st.number_input("Iterations", 1, 10**9, step=100, **iterations)
    _limit("Stop after this many seconds of search", _parameter(workspace, "time_limit"), 1.0)
    _limit("Stop at this cost", stored_widgets.field(workspace, "target"), 1.0)
    _limit(
        "Stop after this many iterations with no gain",
        stored_widgets.field(workspace, "patience"),
        10,
    )
    stored_widgets.toggle(
        "Stop when proven optimal",
        _parameter(workspace, "prove"),
        help="Gives some of the time to a proof, which up to about 30 jobs seldom fails.",
    )
    st.number_input(
        "Seed",
        min_value=0,
        help="The same seed and settings repeat a run exactly. It applies from the next run.",
        **stored_widgets.arguments(stored_widgets.field(workspace, "seed")),
    )


def _limit(label: str, limit: Binding, step: float) -> None:
    """Streamlit cannot empty a box that began with a number, so 0 stands for no limit."""
    zero = 0 * step
    binding = Binding(limit.name, limit.value or zero, lambda value: limit.store(value or None))
    st.number_input(
        label,
        min_value=zero,
        step=step,
        format="%d" if isinstance(step, int) else "%.12g",
        help="0 switches this limit off.",
        **stored_widgets.arguments(binding),
    )


def _parameter(workspace: Workspace, name: str) -> Binding:
    def store(value: object) -> None:
        workspace.params = workspace.params.replace(**{name: value})

    return Binding(name, getattr(workspace.params, name), store)
