"""The sidebar: which instances, which settings and how much work."""

from functools import partial

import streamlit as st

from pages.widgets import bound, session, text
from pages.widgets.bound import Binding
from pages.widgets.tune import inputs, reading
from pages.widgets.tune.desk import Form, Plan, Setting
from pages.widgets.tune.inputs import bind, entry
from pages.widgets.workspace import Workspace
from solver.charts.benchmark import COLOURS
from solver.experiments import compare, settings
from solver.experiments.study import COMPARE, GRID
from solver.model.figures import count
from solver.search.params import SPECS, Params, ignored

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
NAMES = {name: settings.title(name) for name in (*SPECS, *settings.CHOICES)}
SHOWN_PROBLEMS = 4

UPLOADS = (
    "Each file is one instance, and an OR-Library file gives all of its own. Upload a file of "
    "changeovers together with its orders; NAME-changeovers.csv belongs to NAME.csv. A file that "
    "raises questions, about units or dates, goes through the Instance page and is then Current."
)
BUDGET = (
    "Every run gets the same. Ants repeat exactly, whatever K and m are. Time is fairer when some "
    "ants do more work than others, as with local search."
)
VALUES = "Values with commas between them, or 0:4:5 for five even steps from 0 to 4."


def show(workspace: Workspace, plan: Plan) -> None:
    form = workspace.tuning.form
    with st.container():
        _instances(workspace)
    with st.container():
        if form.kind == COMPARE:
            _rivals(workspace)
        else:
            start = reading.start_setting(workspace)
            st.markdown("**Starting settings**", help="The winner is checked against these.")
            inputs.setting_row(workspace, "start", start, partial(setattr, form, "start"))
            if form.kind == GRID:
                _grid(form)
            else:
                _search(workspace, reading.params(workspace, start))
    _budget(workspace, plan)


def _instances(workspace: Workspace) -> None:
    desk, subject = workspace.tuning, workspace.subject
    source = bind(desk.form, "source")
    bound.segments("**Instances**", SOURCES, source, required=True, width="stretch")
    if desk.form.source == "uploads":
        _uploads(workspace)
        return
    title = subject.sample or subject.instance.title
    if desk.form.source == "current":
        st.text(title)
        return
    st.text(f"Made up to resemble: {title}")
    meaning = "They share its size, tightness, range of due dates and severity of setups."
    st.number_input(
        "How many", 1, 60, help=meaning, **bound.arguments(bind(desk.form, "look_alikes"))
    )


def _uploads(workspace: Workspace) -> None:
    desk = workspace.tuning
    uploader = f"tune-upload-{desk.upload_count}"  # a new key empties the uploader

    def receive() -> None:
        if files := session.read(uploader):
            reading.receive(session.workspace().tuning, {f.name: f.getvalue() for f in files})

    def clear() -> None:
        desk.uploads, desk.upload_problems, desk.upload_count = (), (), desk.upload_count + 1

    st.file_uploader(
        "Add instances", accept_multiple_files=True, help=UPLOADS, key=uploader, on_change=receive
    )
    for problem in desk.upload_problems[:SHOWN_PROBLEMS]:
        text.notice("error", f"Left out: {problem}")
    if (more := len(desk.upload_problems) - SHOWN_PROBLEMS) > 0:
        text.notice("error", f"Left out as well: {count(more, 'file')}.")
    if desk.uploads:
        with st.expander(f"{count(len(desk.uploads), 'instance')} uploaded"):
            for name, instance in zip(reading.upload_names(desk), desk.uploads, strict=True):
                st.text(" ".join([f"{name}: {count(len(instance), 'job')}.", *instance.warnings]))
        st.button("Remove all", on_click=clear, type="tertiary")


def _rivals(workspace: Workspace) -> None:
    rivals = workspace.tuning.form.rivals
    size = len(rivals)

    def remove(at: int) -> None:
        if len(rivals) == size:  # a click can arrive twice
            del rivals[at]

    def add() -> None:
        if len(rivals) == size:
            rivals.append(Setting(rivals[-1].base, dict(rivals[-1].changes)))

    st.markdown("**Settings to compare**")
    names = list(compare.name(reading.params(workspace, rival) for rival in rivals))
    for at, rival in enumerate(rivals):
        keep, drop = partial(rivals.__setitem__, at), partial(remove, at) if size > 2 else None
        inputs.setting_row(workspace, str(at), rival, keep, COLOURS[at], drop, names[at])
    st.button(
        "Add a setting",
        icon=":material/add:",
        on_click=add,
        disabled=size >= reading.MOST_RIVALS,
        type="tertiary",
    )


def _grid(form: Form) -> None:
    def choose_across(name: str) -> None:
        form.across, form.up = name, form.across if name == form.up else form.up

    others = {"": "Nothing: draw a curve"} | {k: v for k, v in NAMES.items() if k != form.across}
    bound.select("**Vary**", NAMES, Binding("tune-across", form.across, choose_across))
    _values(form, form.across)
    bound.select("**Against**", others, bind(form, "up"))
    _values(form, form.up)


def _values(form: Form, name: str) -> None:
    if name == "O":
        deposits = bind(form, "deposits")
        inputs.several("Values of O", inputs.DEPOSIT_NAMES, deposits, help=SPECS[name].help)
    elif name in SPECS:
        wiring = bound.arguments(entry("values", form.values, name, reading.typed(form, name)))
        meaning = f"{SPECS[name].help} {VALUES}"
        st.text_input(f"Values of {settings.symbol(name)}", max_chars=200, help=meaning, **wiring)


def _search(workspace: Workspace, start: Params) -> None:
    desk, form = workspace.tuning, workspace.tuning.form
    chosen, unused = reading.searched(form, start), ignored(start.algorithm)
    names = {name: settings.symbol(name) for name in NAMES if name not in unused}
    inputs.several("**Search over**", names, bind(form, "searched")._replace(value=chosen))
    with st.expander("Ranges"):
        for name in filter(SPECS.__contains__, chosen):
            spec, kind = SPECS[name], type(SPECS[name].step)
            low, high = map(kind, reading.span(form, name))
            wiring = bound.arguments(entry("span", form.spans, name, (low, high)))
            wiring["help"] = spec.help
            if name == "O":
                st.select_slider(NAMES[name], reading.LADDER, format_func="{:g}".format, **wiring)
            else:
                ends = kind(spec.low), kind(spec.usual_high)
                st.slider(NAMES[name], *ends, step=spec.step, format="%g", **wiring)
    meaning = "How many settings Optuna tries. The first ten are drawn at random."
    st.number_input(
        "Trials", 1, 500, step=10, help=meaning, **bound.arguments(bind(form, "trials"))
    )
    if form.source != "current":
        ways = HELD_OUT | ({"named": "Those that I pick"} if form.source == "uploads" else {})
        way = bind(form, "held_out")._replace(
            value=form.held_out if form.held_out in ways else "third"
        )
        meaning = "The search never sees these instances, and its winner is judged on them."
        bound.select("Hold out", ways, way, help=meaning)
        if way.value == "named":
            titles = {name: name for name in reading.upload_names(desk)}
            picked = bind(form, "named")._replace(value=[n for n in form.named if n in titles])
            inputs.several("Held-out instances", titles, picked)


def _budget(workspace: Workspace, plan: Plan) -> None:
    form = workspace.tuning.form
    left, right = st.columns(2, vertical_alignment="top", gap="xsmall")
    with left:
        units, unit = {True: "Ants", False: "Time"}, bind(form, "in_ants")
        bound.segments(
            "**Each run gets**", units, unit, required=True, help=BUDGET, width="stretch"
        )
    if form.in_ants:
        ants = bound.arguments(bind(form, "ants", plan.ants))
        right.number_input("Ants", 1, 10**7, step=1000, **ants)
    else:
        seconds = bound.arguments(bind(form, "seconds"))
        right.number_input("Seconds", 0.01, 60.0, step=0.1, format="%g", **seconds)
    seeds = entry("seeds", form.seeds, form.kind, form.seeds.get(form.kind, plan.seeds))
    meaning = "Each setting runs once with each seed. More seeds show smaller differences."
    st.number_input("Seeds for each instance", 1, 1000, help=meaning, **bound.arguments(seeds))

    def aim(gap: float) -> None:
        form.target_gap = None if gap == AUTOMATIC else gap

    with st.expander("Target and first seed"):
        target = Binding(
            "tune-target", AUTOMATIC if form.target_gap is None else form.target_gap, aim
        )
        bound.select("Target", TARGETS, target, help="For the time to target. No run stops there.")
        st.number_input("First seed", min_value=0, **bound.arguments(bind(workspace, "seed")))
