"""Tune's sidebar, where a person chooses a study's instances, settings and budget."""

from functools import partial

import streamlit as st

from pages.components import user_text
from pages.components.stored_widgets import Binding, arguments, segments, select
from pages.shell import browser_tab
from pages.state.parameter_choices import COLONY_NAMES
from pages.state.tune import form_to_study
from pages.state.tune.form_to_study import O_VALUES, upload_names
from pages.state.tune.tune_state import ChangedPreset, StudyForm, StudyPreview
from pages.state.workspace import Workspace
from pages.views.tune.study_inputs import (
    DEPOSIT_NAMES,
    bind,
    bind_item,
    configuration_row,
    explanation,
    multiselect,
    parameter_help,
)
from solver.charts.studies.benchmark_charts import COLOURS
from solver.experiments.studies.comparison_study import by_name
from solver.experiments.studies.configurations import CHOICES, symbol, title
from solver.experiments.studies.study import COMPARE, GRID
from solver.experiments.studies.study_options import MOST_SEEDS
from solver.model.display.number_text import count
from solver.model.display.terms import Terms, terms_of
from solver.model.tours import is_tour
from solver.search.params import SPECS, Params, unused_on, unused_parameters

UNTUNED = "A colony that loses here may win with parameters that are tuned for it."
SOURCES = {"current": "Current", "uploads": "Uploads", "alikes": "Look-alikes"}
HELD_OUT = {
    "third": "A third, drawn at random",
    "even": "Those with even numbers",
    "odd": "Those with odd numbers",
    "none": "None: check on fresh seeds",
}
AUTOMATIC = -1.0
TARGETS = {AUTOMATIC: "One that half of the runs reach"}
TARGETS |= {gap: f"A gap of {gap:g} %" for gap in (0, 0.1, 0.5, 1, 2, 5, 10, 20, 50)}
NAMES = {name: title(name) for name in (*SPECS, *CHOICES)}
SHOWN_PROBLEMS = 4

UPLOADS_HELP = (
    "Each file is one instance, except that an OR-Library file gives all of its instances. Upload "
    "a file of changeovers together with its orders: NAME-changeovers.csv belongs to NAME.csv. If "
    "a file raises questions about units or dates, load it on the Instance page and then choose "
    "Current here."
)
LOOK_ALIKES_HELP = (
    "Look-alikes are made-up instances with the current instance's size, tightness, range of due "
    "dates and severity of setups."
)
TOUR_LOOK_ALIKES_HELP = (
    "Look-alikes are made-up tours through as many cities, which lie at random in a square."
)
BUDGET_HELP = (
    "Every run gets the same budget. A budget of ants gives results that repeat exactly, and is "
    "the same whatever K and m are. A budget of time is fairer when some ants do more work than "
    "others, as with local search."
)
VALUES_HELP = (
    "Separate values with commas, or write 0:4:5 for five evenly spaced values from 0 to 4."
)


def show(workspace: Workspace, preview: StudyPreview) -> None:
    """Draw the form for the chosen kind of study: its instances, its settings and its budget."""
    form = workspace.tuning.form
    with st.container():
        _instance_controls(workspace)
    with st.container():
        if form.kind == COMPARE:
            _comparison_controls(workspace)
        else:
            start = form_to_study.start_configuration(workspace)
            st.markdown("**Starting settings**", help="The winner is compared with these settings.")
            configuration_row(workspace, "start", start, partial(setattr, form, "start"))
            if form.kind == GRID:
                _grid_controls(workspace)
            else:
                _search_controls(workspace, form_to_study.params(workspace, start))
    _budget_controls(workspace, preview)
    st.caption(explanation(form_to_study.terms(workspace)))


def _instance_controls(workspace: Workspace) -> None:
    """Draw the choice between the current instance, uploads and made-up look-alikes."""
    state = workspace.tuning
    active = workspace.active
    source = bind(state.form, "source")
    segments("**Instances**", SOURCES, source, required=True, width="stretch")
    if state.form.source == "uploads":
        _upload_controls(workspace)
        return
    name = active.sample or active.instance.title
    if state.form.source == "current":
        st.text(name)
        return
    st.text(f"Made up to resemble: {name}")
    help_text = TOUR_LOOK_ALIKES_HELP if is_tour(active.instance) else LOOK_ALIKES_HELP
    st.number_input("How many", 1, 60, help=help_text, **arguments(bind(state.form, "look_alikes")))


def _upload_controls(workspace: Workspace) -> None:
    """Draw the uploader, the problems with the last upload, and the uploaded instances."""
    state = workspace.tuning
    uploader = f"tune-upload-{state.upload_count}"  # A new key empties the uploader.

    def receive() -> None:
        if files := browser_tab.session_value(uploader):
            contents = {file.name: file.getvalue() for file in files}
            form_to_study.add_uploads(browser_tab.workspace().tuning, contents)

    def clear() -> None:
        state.uploads = ()
        state.upload_problems = ()
        state.upload_count += 1

    st.file_uploader(
        "Add instances",
        accept_multiple_files=True,
        help=UPLOADS_HELP,
        key=uploader,
        on_change=receive,
    )
    for problem in state.upload_problems[:SHOWN_PROBLEMS]:
        user_text.notice("error", f"Left out: {problem}")
    if (more := len(state.upload_problems) - SHOWN_PROBLEMS) > 0:
        user_text.notice("error", f"Left out as well: {count(more, 'file')}.")
    if state.uploads:
        with st.expander(f"{count(len(state.uploads), 'instance')} uploaded"):
            for name, instance in zip(upload_names(state), state.uploads, strict=True):
                size = terms_of(instance).count(len(instance))
                st.text(" ".join([f"{name}: {size}.", *instance.warnings]))
        st.button("Remove all", on_click=clear, type="tertiary")


def _comparison_controls(workspace: Workspace) -> None:
    """Draw the list of settings to compare, with buttons to edit, add and remove them."""
    compared = workspace.tuning.form.compared
    size = len(compared)

    def remove(at: int) -> None:
        if len(compared) == size:  # A click can arrive twice.
            del compared[at]

    def add() -> None:
        if len(compared) == size:
            compared.append(ChangedPreset(compared[-1].base, dict(compared[-1].changes)))

    st.markdown("**Settings to compare**")
    settings = [form_to_study.params(workspace, preset) for preset in compared]
    names = list(by_name(settings))
    for at, preset in enumerate(compared):
        keep = partial(compared.__setitem__, at)
        drop = partial(remove, at) if size > 2 else None
        configuration_row(workspace, str(at), preset, keep, COLOURS[at], drop, names[at])
    st.button(
        "Add a setting",
        icon=":material/add:",
        on_click=add,
        disabled=size >= form_to_study.MOST_COMPARED,
        type="tertiary",
    )
    colonies = dict.fromkeys(one.algorithm for one in settings if one.algorithm in COLONY_NAMES)
    if len(colonies) > 1:
        st.caption("  \n".join([*(COLONY_NAMES[name] for name in colonies), UNTUNED]))


def _grid_controls(workspace: Workspace) -> None:
    """Draw the choice of the one or two parameters that a grid varies, and of their values."""
    form = workspace.tuning.form
    terms = form_to_study.terms(workspace)
    hidden = unused_on(*form_to_study.basis(workspace)).keys() - {form.across, form.up}
    names = {name: label for name, label in NAMES.items() if name not in hidden}

    def choose_across(name: str) -> None:
        if name == form.up:  # The two axes swap.
            form.up = form.across
        form.across = name

    others = {"": "Nothing: draw a curve"} | {k: v for k, v in names.items() if k != form.across}
    select("**Vary**", names, Binding("tune-across", form.across, choose_across))
    _grid_values_input(form, form.across, terms)
    select("**Against**", others, bind(form, "up"))
    _grid_values_input(form, form.up, terms)


def _grid_values_input(form: StudyForm, name: str, terms: Terms) -> None:
    """Draw the input for a parameter's grid values. A parameter that is no number has none."""
    if name == "O":
        deposits = bind(form, "deposits")
        multiselect("Values of O", DEPOSIT_NAMES, deposits, help=parameter_help(SPECS[name], terms))
    elif name in SPECS:
        keywords = arguments(
            bind_item("values", form.values, name, form_to_study.grid_values_text(form, name))
        )
        help_text = f"{parameter_help(SPECS[name], terms)} {VALUES_HELP}"
        st.text_input(f"Values of {symbol(name)}", max_chars=200, help=help_text, **keywords)


def _search_controls(workspace: Workspace, start: Params) -> None:
    """Draw a search's parameters and ranges, its number of trials, and what it holds out."""
    state = workspace.tuning
    form = state.form
    chosen = form_to_study.searched_parameters(workspace, start)
    unused = unused_parameters(start.algorithm, *form_to_study.basis(workspace))
    names = {name: symbol(name) for name in NAMES if name not in unused}
    multiselect("**Search over**", names, bind(form, "searched")._replace(value=chosen))
    with st.expander("Ranges"):
        for name in filter(SPECS.__contains__, chosen):
            spec = SPECS[name]
            kind = type(spec.step)
            low, high = map(kind, form_to_study.search_range(form, name))
            keywords = arguments(bind_item("span", form.spans, name, (low, high)))
            keywords["help"] = parameter_help(spec, form_to_study.terms(workspace))
            if name == "O":
                st.select_slider(NAMES[name], O_VALUES, format_func="{:g}".format, **keywords)
            else:
                ends = kind(spec.low), kind(spec.usual_high)
                st.slider(NAMES[name], *ends, step=spec.step, format="%g", **keywords)
    help_text = (
        "A trial is one setting that the optimiser, Optuna, tries. The first ten are random."
    )
    st.number_input("Trials", 1, 500, step=10, help=help_text, **arguments(bind(form, "trials")))
    help_text = (
        "A trial gets no more runs once it is clearly behind the best. This is called racing."
    )
    st.toggle("Drop poor trials early", help=help_text, **arguments(bind(form, "racing")))
    if form.source != "current":
        ways = HELD_OUT | ({"named": "Those that I pick"} if form.source == "uploads" else {})
        way = bind(form, "held_out")._replace(
            value=form.held_out if form.held_out in ways else "third"
        )
        help_text = "The search never sees these instances, and its winner is judged on them."
        select("Hold out", ways, way, help=help_text)
        if way.value == "named":
            titles = {name: name for name in upload_names(state)}
            picked = bind(form, "named")._replace(value=[n for n in form.named if n in titles])
            multiselect("Held-out instances", titles, picked)


def _budget_controls(workspace: Workspace, preview: StudyPreview) -> None:
    """Draw the budget of each run, the number of seeds, the target and the first seed."""
    form = workspace.tuning.form
    left, right = st.columns(2, vertical_alignment="top", gap="xsmall")
    with left:
        units = {True: "Ants", False: "Time"}
        unit = bind(form, "in_ants")
        segments("**Each run gets**", units, unit, required=True, help=BUDGET_HELP, width="stretch")
    if form.in_ants:
        ants = arguments(bind(form, "ants", preview.ants))
        right.number_input("Ants", 1, 10**7, step=1000, **ants)
    else:
        seconds = arguments(bind(form, "seconds"))
        right.number_input("Seconds", 0.01, 60.0, step=0.1, format="%g", **seconds)
    seeds = bind_item("seeds", form.seeds, form.kind, form.seeds.get(form.kind, preview.seeds))
    help_text = "Each setting runs once with each seed. More seeds can detect smaller differences."
    st.number_input("Seeds for each instance", 1, MOST_SEEDS, help=help_text, **arguments(seeds))

    def choose_target(gap: float) -> None:
        form.target_gap = None if gap == AUTOMATIC else gap

    with st.expander("Target and first seed"):
        target = Binding(
            "tune-target", AUTOMATIC if form.target_gap is None else form.target_gap, choose_target
        )
        help_text = "The study reports how soon the runs reach this gap. No run stops there."
        select("Target", TARGETS, target, help=help_text)
        st.number_input("First seed", min_value=0, **arguments(bind(form, "seed")))
