"""The controls for the presets and all parameters, whose ranges and help come from the solver."""

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state import explained_terms
from pages.state.parameter_choices import COLONY_NAMES, DEPOSITS, PRESET_ROWS, VISIBILITY_NAMES
from pages.state.workspace import Workspace
from solver.model.display.terms import SCHEDULING_TERMS, Terms, terms_of
from solver.model.tours import is_tour
from solver.search.params import PRESETS, SPECS, spec_in, unused_parameters

MAIN_PARAMETERS = ("alpha", "beta", "rho", "m", "K", "O")


def show(workspace: Workspace, with_main_sliders: bool) -> None:
    """Draw the whole panel. On a phone, the page draws the main sliders elsewhere instead."""
    # In a container, a note can come or go without resetting the expanders below.
    with st.container():
        _presets(workspace)
        if with_main_sliders:
            main_sliders(workspace)
    with st.expander("Colony and local search"):
        _colony_controls(workspace)
    with st.expander("Run length and seed"):
        _stop_and_seed_controls(workspace)
    on_tour = is_tour(workspace.active.instance)
    st.caption(explained_terms.PAPER if on_tour else explained_terms.PAPER_AND_ATCS)


def main_sliders(workspace: Workspace) -> None:
    _sliders(workspace, "main", MAIN_PARAMETERS)
    st.caption(_symbols_caption(workspace.params.algorithm))


def slider(
    name: str,
    binding: Binding,
    high: float | None = None,
    algorithm: str = "omicron",
    terms: Terms = SCHEDULING_TERMS,
) -> None:
    """Draw the slider of a parameter in `SPECS`. `high` replaces its usual upper end."""
    spec = spec_in(algorithm, name)
    label = f"**{spec.symbol}** {spec.title}" if spec.symbol else spec.title
    options = stored_widgets.arguments(binding)
    options.update(help=explained_terms.in_terms(spec.help, terms))
    if name == "O":
        st.select_slider(label, list(map(float, DEPOSITS)), format_func="{:g}".format, **options)
    else:
        kind = type(spec.step)
        low, high = kind(spec.low), kind(high or spec.usual_high)
        st.slider(label, low, high, step=spec.step, format="%g", **options)


def _presets(workspace: Workspace) -> None:
    """Draw the preset buttons, and say what the chosen preset is for."""
    # Once a parameter is changed, no preset is selected, so that one click restores the preset.
    name = workspace.preset
    untouched = workspace.params == PRESETS[name].params

    def pick(picked: str | None) -> None:
        workspace.use_preset(picked or workspace.preset)

    with st.container(key="presets", gap="xxsmall"):
        for row, (label, titles) in enumerate(PRESET_ROWS.items()):
            purposes = [f"**{titles[one]}**  \n{PRESETS[one].purpose}" for one in titles]
            if "paper" in titles:
                purposes.append(explained_terms.PAPER)
            stored_widgets.segments(
                label,
                titles,
                Binding(f"preset{row}", name if untouched and name in titles else None, pick),
                width="stretch",
                help=_worded(workspace, "\n\n".join(purposes)),
            )
    title = next(titles[name] for titles in PRESET_ROWS.values() if name in titles)
    changed = f"**{title}, with your changes.** Choose the preset again to undo them."
    with st.container(key="purpose"):
        st.caption(_worded(workspace, PRESETS[name].purpose) if untouched else changed)


def _sliders(workspace: Workspace, group: str, names: tuple[str, ...]) -> None:
    """Draw a slider for each of the named parameters that the chosen colony uses."""
    algorithm = workspace.params.algorithm
    unused = unused_parameters(algorithm)
    terms = terms_of(workspace.active.instance)
    with st.container(key=f"sliders-{group}"):
        for name in names:
            if name not in unused:
                slider(name, _parameter_binding(workspace, name), algorithm=algorithm, terms=terms)


def _symbols_caption(algorithm: str) -> str:
    """Return a caption on where the sliders' symbols, which are the paper's, are unusual."""
    as_in_paper = (name for name in ("m", "rho") if spec_in(algorithm, name) == SPECS[name])
    used = [name for name in as_in_paper if name not in unused_parameters(algorithm)]
    if not used:
        return "Textbooks call the number of ants m. Here it is K, as in the paper."
    differences = {"m": "m is not the number of ants", "rho": "ρ is not evaporation"}
    clauses = ", and ".join(differences[name] for name in used)
    return f"These are the paper's symbols. Unlike in textbooks, {clauses}."


def _colony_controls(workspace: Workspace) -> None:
    """Draw the choice of colony, visibility and local search, and the less common sliders."""
    stored_widgets.select(
        "Algorithm",
        COLONY_NAMES,
        _parameter_binding(workspace, "algorithm"),
        help=f"The colonies differ in how they update the pheromone τ. {explained_terms.PAPER}",
    )
    if is_tour(workspace.active.instance):
        st.caption(explained_terms.TOUR_VISIBILITY)
    else:
        stored_widgets.select(
            "**η** visibility",
            VISIBILITY_NAMES,
            _parameter_binding(workspace, "visibility"),
            help=explained_terms.VISIBILITY,
        )
    stored_widgets.toggle(
        "Local search",
        _parameter_binding(workspace, "local_search"),
        help=_worded(
            workspace,
            "Local search improves each ant's finished sequence by moving and swapping jobs.",
        ),
    )
    _sliders(workspace, "other", tuple(name for name in SPECS if name not in MAIN_PARAMETERS))


def _stop_and_seed_controls(workspace: Workspace) -> None:
    """Draw the controls for when a run stops, and for its seed."""
    iterations = stored_widgets.arguments(_parameter_binding(workspace, "iterations"))
    st.number_input("Iterations", 1, 10**9, step=100, **iterations)
    _limit_input(
        "Stop after this many seconds of search", _parameter_binding(workspace, "time_limit"), 1.0
    )
    _limit_input(
        _worded(workspace, "Stop at this cost"),
        stored_widgets.bind_attribute(workspace, "target"),
        1.0,
    )
    _limit_input(
        "Stop after this many iterations with no improvement",
        stored_widgets.bind_attribute(workspace, "patience"),
        10,
    )
    stored_widgets.toggle(
        "Stop when proven optimal",
        _parameter_binding(workspace, "prove"),
        help=_worded(
            workspace,
            "Some of the search time goes to proving that no schedule costs less. "
            "With up to about 30 jobs, the proof seldom fails.",
        ),
    )
    st.number_input(
        "Seed",
        min_value=0,
        help="The same seed and settings repeat a run exactly. A new seed applies to the next run.",
        **stored_widgets.arguments(stored_widgets.bind_attribute(workspace, "seed")),
    )


def _worded(workspace: Workspace, text: str) -> str:
    """Return a text about jobs in the words of the workspace's instance."""
    return explained_terms.in_terms(text, terms_of(workspace.active.instance))


def _limit_input(label: str, limit: Binding, step: float) -> None:
    """Draw a number box for a limit that may be None.

    The box shows None as 0, because Streamlit cannot empty a box that began with a number.
    """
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


def _parameter_binding(workspace: Workspace, name: str) -> Binding:
    """Return a binding to one of the workspace's solver parameters."""

    def store(value: object) -> None:
        workspace.params = workspace.params.replace(**{name: value})

    return Binding(name, getattr(workspace.params, name), store)
