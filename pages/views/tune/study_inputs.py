"""The smaller parts of Tune's form: its bindings, and the editor of one set of solver settings."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import streamlit as st

from pages.components.stored_widgets import Binding, arguments, select
from pages.state import explained_terms
from pages.state.parameter_choices import COLONY_NAMES, VISIBILITY_NAMES
from pages.state.tune import form_to_study
from pages.state.tune.form_to_study import O_VALUES
from pages.state.tune.tune_state import ON_SOLVE, ChangedPreset
from pages.state.workspace import Workspace
from solver.experiments.studies import configurations
from solver.model.display.terms import TOUR_TERMS, Terms
from solver.search.params import DISPATCH_RULES, PRESETS, SPECS, ParameterSpec, spec_in

BASES = {**{name: f"The preset {name}" for name in PRESETS}, ON_SOLVE: "The settings now on Solve"}
DEPOSIT_NAMES = {deposit: f"{deposit:g}" for deposit in O_VALUES}
DISPATCH_RULE_NAMES = {rule: f"{rule}: a dispatch rule, with no ants" for rule in DISPATCH_RULES}
# On a tour, ATCS takes the nearest city, and all other dispatch rules keep the cities as listed.
TOUR_DISPATCH_RULE_NAMES = {
    **{rule: f"{rule}: the cities as listed, with no ants" for rule in DISPATCH_RULES},
    "atcs": "atcs: the nearest city first, with no ants",
}


def explanation(terms: Terms) -> str:
    """Return the sentences that explain "the paper" and, unless the instances are tours, ATCS."""
    return explained_terms.PAPER if terms is TOUR_TERMS else explained_terms.PAPER_AND_ATCS


def parameter_help(spec: ParameterSpec, terms: Terms) -> str:
    """Return a parameter's help in the words for these instances."""
    text = terms.reword(spec.help)
    return text.replace("due soonest", "nearest first") if terms is TOUR_TERMS else text


def bind(owner: object, name: str, default: Any = None) -> Binding:
    """Return a binding to an attribute of `owner`. While it is None, the widget shows `default`."""
    value = getattr(owner, name)
    shown = default if value is None else value
    return Binding(f"tune-{name}", shown, lambda entered: setattr(owner, name, entered))


def bind_item(name: str, values: dict[str, Any], key: str, shown: Any) -> Binding:
    """Return a binding that shows `shown`, and stores what is entered in `values[key]`."""
    return Binding(f"tune-{name}-{key}", shown, lambda entered: values.update({key: entered}))


def multiselect(label: str, names: Mapping[Any, str], binding: Binding, **options: Any) -> None:
    """Draw a bound menu for choosing several values. `names` maps each value to its label."""
    keywords = arguments(binding)
    st.multiselect(
        label, list(names), keywords.pop("value"), names.__getitem__, **keywords, **options
    )


def swatch(colour: str) -> str:
    """Return the HTML of a small dot in this colour."""
    return f'<i class="tune-swatch" style="background:{colour}"></i>'


def configuration_row(
    workspace: Workspace,
    slot: str,
    preset: ChangedPreset,
    store: Callable[[ChangedPreset], object],
    colour: str | None = None,
    remove: Callable[[], None] | None = None,
    name: str = "",
) -> None:
    """Draw a line that describes solver settings, with a button that opens their editor.

    `slot` keeps this row's widgets apart from other rows', and `store` is called with the edited
    settings. A row with a `colour` belongs to a comparison, so it may also be a dispatch rule.
    """
    label = configurations.describe(form_to_study.params(workspace, preset))
    if name.startswith("setting"):  # A name like "setting 2" does not say what the settings are.
        label = f"{name}: {label}"
    elif name:
        label = name
    label = escape(label)
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", wrap=False):
        st.html(f'<div class="tune-setting">{swatch(colour) if colour else ""}{label}</div>')
        with st.popover("Edit", key=f"tune-edit-{slot}"), st.container(width=380, gap="xsmall"):
            _editor(workspace, slot, preset, store, with_dispatch_rules=bool(colour))
        if remove:
            key = f"tune-remove-{slot}"
            st.button("✕", key, "Remove this setting", on_click=remove, type="tertiary")


def _editor(
    workspace: Workspace,
    slot: str,
    preset: ChangedPreset,
    store: Callable[[ChangedPreset], object],
    with_dispatch_rules: bool,
) -> None:
    """Draw the inputs for a preset and for each parameter that its algorithm uses."""
    values = configurations.in_effect(form_to_study.params(workspace, preset))
    terms = form_to_study.terms(workspace)
    dispatch_rules = TOUR_DISPATCH_RULE_NAMES if terms is TOUR_TERMS else DISPATCH_RULE_NAMES

    def parameter(name: str) -> Binding:
        def store_value(value: object) -> None:
            preset.changes[name] = value
            store(preset)

        return Binding(f"tune-{slot}-{name}", values[name], store_value)

    base = Binding(f"tune-{slot}-base", preset.base, lambda name: store(ChangedPreset(name)))
    select("Begin with", BASES, base, help="Choosing another preset undoes the changes below.")
    select(
        "Algorithm",
        {**COLONY_NAMES, **(dispatch_rules if with_dispatch_rules else {})},
        parameter("algorithm"),
        help=explanation(terms),
    )
    if "visibility" not in values:
        return
    if terms is TOUR_TERMS:
        st.caption("On a tour, the visibility η is 1 / distance.")
    else:
        select(
            "**η** visibility",
            VISIBILITY_NAMES,
            parameter("visibility"),
            help=explained_terms.VISIBILITY,
        )
    st.toggle("Local search", **arguments(parameter("local_search")))
    numbers = [name for name in SPECS if name in values]
    for first in range(0, len(numbers), 3):
        for column, name in zip(st.columns(3, gap="xsmall"), numbers[first:], strict=False):
            with column:
                _number_input(values["algorithm"], name, parameter(name), terms)


def _number_input(algorithm: str, name: str, binding: Binding, terms: Terms) -> None:
    """Draw the input for a numeric parameter, limited to what Solve's slider can show."""
    spec = spec_in(algorithm, name)
    help_text = parameter_help(spec, terms)
    kind = type(SPECS[name].step)
    label = f"**{spec.symbol}** {spec.title}" if spec.symbol else spec.title
    if name == "O":
        select(label, DEPOSIT_NAMES, binding, help=help_text)
    else:
        ends = kind(spec.low), kind(spec.usual_high)
        keywords = arguments(binding)
        number_format = "%d" if kind is int else "%g"
        st.number_input(
            label, *ends, step=spec.step, format=number_format, help=help_text, **keywords
        )
