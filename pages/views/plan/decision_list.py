"""Lists the planner's decisions, each with its price and a button that removes it."""

from collections.abc import Collection

import streamlit as st

from pages.components import user_text
from pages.state.plan import plan_searches
from pages.state.plan.plan_phrases import price_words
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import action_button, paragraphs
from solver.model.plans.decisions import Decision, FieldChange, Setting, SetupTimes
from solver.planning.decision_words import conflict_note, describe, value_text
from solver.planning.rolling.carry_over import at_machine

MOST_LISTED = 60
MOST_CONFLICTS = 3  # at a time


def show(shown: ShownPlan) -> None:
    decisions = shown.decisions
    remove = shown.planner.remove
    if not decisions:
        paragraphs(
            "Pins, frozen jobs, rush orders and your edits are listed here. Optimise keeps "
            "them, and so does the next export. To pin an order, select it."
        )
        return
    for at, decision in enumerate(decisions[:MOST_LISTED]):
        with st.container(
            horizontal=True, vertical_alignment="center", wrap=False, key=f"plan-decision-{at}"
        ):
            paragraphs(_words(shown, decision))
            key = shown.widget(f"remove-{at}")
            action_button(shown, "Remove", remove, decision, key=key, type="tertiary")
    if len(decisions) > MOST_LISTED:
        paragraphs(f"And {len(decisions) - MOST_LISTED:,} more.")
    # The shifts and the changeovers are the plant's, and are too easily lost with the rest.
    others = [each for each in decisions if not isinstance(each, Setting | SetupTimes)]
    if len(others) > 1:
        label = "Remove all" if len(others) == len(decisions) else "Remove all but the settings"
        action_button(shown, label, remove, *others)


def _words(shown: ShownPlan, decision: Decision) -> str:
    """Describe a decision, with the export's value or with the price of a pin."""
    plan = shown.plan
    words = describe(decision, plan)
    if isinstance(decision, FieldChange):
        machine = decision.machine
        job = decision.jobs[0]
        exported = plan.data.exported_value(machine, job, decision.field)
        if exported not in (None, "") and job in plan.data.exported[machine].jobs:
            words += f" (the export has {value_text(plan, machine, decision.field, exported)})"
    if not decision.is_pin:
        return f"{words}."
    if (task := plan_searches.prices(shown)) is None:
        return f"{words}. Optimise shows what this pin costs."
    if price := (task.result or {}).get(decision):
        return f"{words}. {price_words(shown.instance, price, 'This pin')}"
    return f"{words}. Its cost is being worked out." if task.busy else f"{words}."


def disagreements(shown: ShownPlan, machines: Collection[str]) -> None:
    """Ask about each value on these machines that both the planner and the export have changed."""
    conflicts = [each for each in shown.plan.data.conflicts if each.machine in machines]
    for at, each in enumerate(conflicts[:MOST_CONFLICTS]):
        note = at_machine(conflict_note(each, shown.plan), each.machine, machines)
        mine, theirs = (shown.widget(f"{whose}-{at}") for whose in ("mine", "theirs"))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            user_text.notice("warning", str(note))
            action_button(shown, "Keep mine", shown.planner.uphold, each, key=mine)
            action_button(shown, "Take the export's", shown.planner.remove, each, key=theirs)
    if len(conflicts) > MOST_CONFLICTS:
        paragraphs(f"{len(conflicts) - MOST_CONFLICTS:,} more like these follow.", kind="quiet")
