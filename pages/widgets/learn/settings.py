"""The lesson's instance, parameters and seed."""

from typing import Any

import streamlit as st

from pages.widgets import bound, shell, text
from pages.widgets.bound import Binding
from pages.widgets.learn import parts
from pages.widgets.learn.desk import HIGHEST, PARAMETERS, SAMPLES, SIX, LearnDesk, fits
from pages.widgets.link_reader import OWN
from pages.widgets.parameter_panel import VISIBILITY_NAMES
from pages.widgets.subject import Subject
from pages.widgets.workspace import Workspace
from solver.charts import style
from solver.lessons import recording
from solver.model.figures import count
from solver.search.params import SPECS

PAPER = "“The paper” is Jafari, Maleki, Farvaresh and Tabari's, which antplan implements."


def show(workspace: Workspace) -> None:
    desk, subject = workspace.learning, workspace.subject
    with st.popover("Settings"), st.container(width=520):
        choices = dict(SAMPLES)
        if fits(subject) and subject.sample != SAMPLES[SIX]:
            choices[OWN] = f"Your own {count(len(subject.instance), 'job')}"
        sample = Binding("learn-sample", desk.sample(subject), lambda s: desk.pick(s, subject))
        bound.select("Jobs", choices, sample)
        own = f"Load your own, of up to {recording.MOST_JOBS} jobs"
        st.page_link(shell.script("instance"), label=own, icon=":material/upload:")
        _parameters(desk)
        with st.container(horizontal=True):
            st.button("Back to the lesson's settings", on_click=_restore, args=(desk,))
            st.button("Copy from Solve", on_click=_copy, args=(workspace,))


def heading(workspace: Workspace, title: str) -> None:
    """The step's title, and what its numbers come from."""
    desk, subject = workspace.learning, workspace.subject
    lesson, params = desk.lesson(subject), desk.params
    jobs = count(len(lesson.instance), "job")
    source = f"A made-up sample of {jobs}" if lesson.sample else f"Your own {jobs}"
    if not fits(subject):
        source += f", as the other pages' {len(subject.instance):,} are too many to follow by hand"
    values = ", ".join(f"{SPECS[name].symbol} {getattr(params, name):g}" for name in HIGHEST)
    details = {
        1: f"{source}. {PAPER}",
        6: "Run live on a made-up sample of 60 jobs.",
        7: PAPER,
    }
    text.heading(title, details.get(desk.step, f"{source}. {values}, seed {desk.seed}."))


def letters(workspace: Workspace, lesson: Subject) -> None:
    """Which job each letter stands for, if the lesson does not use their own names."""
    own = workspace.subject.instance
    if workspace.learning.step < 6 and not lesson.sample and lesson.instance.names != own.names:
        pairs = zip(lesson.instance.names, style.labels(own.names, 60), strict=True)
        parts.say("; ".join(f"<b>{letter}</b> is {name}" for letter, name in pairs), "aside")


def _parameters(desk: LearnDesk) -> None:
    def binding(name: str) -> Binding:
        def store(value: object) -> None:
            desk.retune(desk.params.replace(**{name: value}))

        return Binding(f"learn-{name}", getattr(desk.params, name), store)

    cells = [column for _ in range(2) for column in st.columns(3)]
    for cell, name in zip(cells, HIGHEST, strict=False):
        spec, kind = SPECS[name], type(SPECS[name].step)
        label, ends = f"**{spec.symbol}** {spec.title}", (kind(spec.low), kind(HIGHEST[name]))
        wiring = bound.arguments(binding(name))
        cell.slider(label, *ends, step=spec.step, format="%g", help=spec.help, **wiring)
    left, right = st.columns(2)
    deposit = bound.arguments(binding("O"))
    deposit.update(help=SPECS["O"].help, format="%g")
    left.number_input("**O** deposit", 0.0, float(HIGHEST["O"]), step=1.0, **deposit)
    right.number_input("Seed", 0, **bound.arguments(parts.field(desk, "seed")))
    bound.select("**η** visibility", VISIBILITY_NAMES, binding("visibility"))
    st.toggle("Local search for every ant", **bound.arguments(binding("local_search")))


def _restore(desk: LearnDesk) -> None:
    desk.retune(recording.PARAMS)
    desk.seed = recording.SEED
    desk.go_to_ant(recording.ANT)


def _copy(workspace: Workspace) -> None:
    values: dict[str, Any] = {name: getattr(workspace.params, name) for name in PARAMETERS}
    values |= {name: min(values[name], high) for name, high in HIGHEST.items()}
    workspace.learning.retune(recording.PARAMS.replace(**values))
    workspace.learning.seed = workspace.seed
