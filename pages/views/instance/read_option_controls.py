"""A control for each read option. Those with a question come first."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

import streamlit as st

from pages.components import notices, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.state.instance import instance_actions
from pages.state.instance.instance_actions import files_on_show
from pages.state.upload_set import WHOLE
from pages.state.workspace import Workspace
from pages.views.instance import shared_controls
from pages.views.instance.shared_controls import KIND_NAMES, WIDTH
from solver.formats import period_texts
from solver.formats.option_record import Option
from solver.formats.read_options import OPTIONS, UNITS, ReadOptions
from solver.formats.read_result import Question, ReadResult
from solver.formats.tables.kinds_and_roles import NO_ROLE
from solver.formats.word_answers import STATUSES, WEIGHTS
from solver.model.instance import Instance
from solver.model.plans.decisions import CALENDAR_SETTINGS

AS_FOUND = "As the files say"
QUESTION_WIDTH = 300
LABELS = {name: option.label for name, option in OPTIONS.items()}
_IN_USE = {*CALENDAR_SETTINGS, "unit", "setup_weight"}
_UNDER_SETTINGS = {"current", "first", "downtime"}  # once the files are in use
_MEANINGS = {weight: f"Weight {weight}" for weight in WEIGHTS} | {
    word: word.capitalize() for word in (*STATUSES, "yes", "no", "allowed", "forbidden")
}
_SUBJECTS = {
    "machine": "The machine",
    NO_ROLE: "Something else",
} | KIND_NAMES


def questions(workspace: Workspace) -> None:
    """Draw each open question about the files, with the control that answers it."""
    reading = files_on_show(workspace).reading
    has_several = len(reading.assigned) > 1
    for at, asked in enumerate((*reading.questions, *reading.doubts)):
        with st.container(horizontal=True, vertical_alignment="center", key=f"question-{at}"):
            st.text(asked.message, width="stretch")
            with st.container(width=QUESTION_WIDTH):
                if asked.choices:
                    _pick_one(workspace, asked, at)
                    if (
                        asked.field == "machine"
                        and has_several
                        and not workspace.uploads.next_export
                    ):
                        every = instance_actions.plan_every_machine
                        st.button("Plan every machine", on_click=every, args=(workspace,))
                elif LABELS[asked.field]:
                    _control(workspace, asked.field)
                if asked.switch:
                    _control(workspace, asked.switch)


def answered_words(workspace: Workspace) -> None:
    """Draw a control for each word of the files that has been given a meaning, to change it."""
    answered = [each for each in files_on_show(workspace).reading.optional_questions if each.answer]
    if answered:
        st.markdown("**What the words in these files mean**")
    with st.container(horizontal=True):
        for asked in answered:

            def store(value: str, asked: Question = asked) -> None:
                options = files_on_show(workspace).options
                instance_actions.choose(workspace, options.answering(asked, value))

            names = {choice: _MEANINGS.get(choice, choice) for choice in asked.choices}
            binding = Binding(f"instance-word-{asked.key}", asked.answer, store)
            stored_widgets.select(_word_label(asked), names, binding, width=160)


def _word_label(asked: Question) -> str:
    """Return the label of the control for one word, such as "Priority Gold"."""
    return notices.plain_label(asked.key) or "Meaning"


def others(workspace: Workspace) -> None:
    """Draw a control for each option that is set or bears on the files, and is not asked for."""
    options, result = files_on_show(workspace).options, files_on_show(workspace).reading
    asked = {name for question in result.questions for name in (question.field, question.switch)}
    hidden = {"machine"} if files_on_show(workspace).files.all_machines else set()
    if not workspace.uploads.is_waiting:
        hidden |= _UNDER_SETTINGS
    shown, rare = [], []
    for name, option in OPTIONS.items():
        if not option.label or name in asked or name in hidden:
            continue
        if getattr(options, name) is not None or (option.applies and option.applies(result)):
            shown.append(name)
        elif option.applies is None:
            rare.append(name)
    if shown:
        st.markdown("**Settings for these files**")
    with st.container(horizontal=True):
        for name in sorted(shown, key=lambda n: (OPTIONS[n].is_switch, not OPTIONS[n].applies)):
            _control(workspace, name)
    if options != ReadOptions():  # the list of problems is out of view from down here
        for problem in result.problems:
            if not problem.file:
                user_text.notice("error", str(problem))
    if rare and not result.kinds & WHOLE:
        with st.expander("More settings"), st.container(horizontal=True):
            for name in rare:
                _control(workspace, name)


def _pick_one(workspace: Workspace, asked: Question, at: int) -> None:
    """Draw the menu that answers a question which has choices."""
    option = OPTIONS[asked.field]
    headers = {c.id: c.header for t in files_on_show(workspace).reading.tables for c in t.columns}
    label, words = {
        "columns": (f"Column for {notices.plain_label(asked.key)}", headers),
        "tables": (f"Table of {notices.plain_label(asked.key)}", {}),
        "column_units": ("Unit of the column", UNITS),
        "words": (_word_label(asked), _MEANINGS),
    }.get(asked.field) or (option.label, _menu(option, files_on_show(workspace).reading))
    if asked.subject:
        label, words = "What it is", _SUBJECTS
    names = {choice: words.get(choice) or choice for choice in asked.choices}
    if len({*names.values()}) < len(names):
        names = {choice: choice for choice in asked.choices}

    def answer(value: str | None) -> None:
        if value is not None:
            instance_actions.choose(
                workspace, files_on_show(workspace).options.answering(asked, value)
            )

    name = f"instance-question-{at}-{asked.field}-{asked.key or asked.subject}"
    binding = Binding(name, None, answer)
    stored_widgets.select(label, names, binding, placeholder="Choose one")


def _menu(option: Option, result: ReadResult) -> Mapping[str, str]:
    """Return the text of each choice of a read option, by the choice's value."""
    if callable(option.choices):
        return {choice: choice for choice in option.choices(result)}
    return option.choices or {}


def _values_of(instance: Instance | None) -> dict[str, Any]:
    """Return the options that an instance has a value for. An empty control would deny that."""
    if instance is None:
        return {}
    first = tuple(instance.names[job] for job in instance.first)
    found: dict[str, Any] = {"unit": instance.unit, "current": instance.current, "first": first}
    found["setup_weight"] = instance.setup_weight or None
    if calendar := instance.calendar:
        holidays = tuple(map(str, calendar.holidays))
        found |= {"start": calendar.start, "shifts": calendar.shifts, "holidays": holidays}
        found["downtime"] = tuple(period_texts.downtime_texts(calendar))
        found["timezone"] = calendar.timezone
    return found


def _control(workspace: Workspace, name: str) -> None:
    """Draw the control that suits a read option. A change of it reads the files again."""
    option, result = OPTIONS[name], files_on_show(workspace).reading
    label, hint, tooltip = option.label, option.placeholder, option.tooltip
    value: Any = getattr(files_on_show(workspace).options, name)
    if not workspace.uploads.is_waiting and name in _IN_USE:
        value = _values_of(workspace.in_use.instance).get(name)  # just as Settings shows it
    elif value is None:
        value = _values_of(result.instance).get(name)

    def bind(shown: Any, stored: Callable[[Any], Any] = lambda entered: entered) -> Binding:
        def store(entered: Any) -> None:
            instance_actions.set_option(workspace, name, stored(entered) if entered else None)

        return Binding(f"instance-option-{name}", shown, store)

    if option.is_switch:
        stored_widgets.toggle(label, bind(bool(value)), tooltip)
    elif option.choices:
        names = {"": AS_FOUND, **({value: value} if value else {}), **_menu(option, result)}
        stored_widgets.select(label, names, bind(value or ""), width=WIDTH, help=tooltip)
    elif option.limits:
        wiring = stored_widgets.arguments(bind(value))
        wiring.update(placeholder=AS_FOUND, width=WIDTH, help=tooltip)
        st.number_input(label, *option.limits, **wiring)
    elif name == "start" and not isinstance(value, str):
        shared_controls.start(label, bind(value if isinstance(value, datetime) else None))
    elif name == "first":
        jobs = {job: job for job in (*result.names, *(value or ()))}
        shared_controls.jobs(label, jobs, bind(list(value or ()), tuple), help=tooltip)
    elif option.repeats:
        binding = bind(
            ("; " if name == "downtime" else ", ").join(value or ()), lambda text: (text,)
        )
        shared_controls.words(label, binding, hint, help=tooltip)
    else:
        shared_controls.words(label, bind(str(value or "")), hint, help=tooltip)
