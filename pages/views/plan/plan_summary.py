"""The headline figures, and a few lines on where the plan stands."""

import math
from dataclasses import replace

import streamlit as st

from pages.components import notices, user_text
from pages.state.plan import baselines, plan_actions, plan_searches, step_words
from pages.state.plan.baselines import Baseline
from pages.state.plan.plan_phrases import (
    assumptions,
    cost_change,
    newly_late,
    price_words,
    quality,
    unfrozen_running,
)
from pages.state.plan.plan_state import PlanState, RunningSearch
from pages.state.plan.shown_plan import ShownPlan
from pages.state.workspace import Workspace
from pages.views.plan.plan_widgets import optimise_shown_machine, paragraphs
from solver.charts.style import short
from solver.model.display import broken_rules, wording
from solver.model.display.headline import headline
from solver.model.display.number_text import count
from solver.planning.decision_words import name_list
from solver.runtime import warm_up
from solver.search import compiling

MOST_BROKEN = 20
MEANINGS = {
    "cost": "Each order's lateness times its weight, added up. Optimise makes this small.",
    "changeovers": "How many jobs need a setup before them.",
}


def broken(shown: ShownPlan, label: str = "") -> None:
    """List the rules that a machine's plan breaks. `label` goes in front of the verdict."""
    schedule = shown.schedule
    if not schedule.feasible:
        proven = shown.machine_plan.proven_infeasible
        verdict = broken_rules.verdict(schedule, searched=shown.is_optimised, proven=proven)
        verdict = f"{label}: {verdict}" if label else verdict
        notices.with_list("error", verdict, broken_rules.sentences(schedule, MOST_BROKEN))


def error_or_note(page: PlanState) -> None:
    """Say why the last change was refused, or else show the page's note."""

    def dismiss() -> None:
        page.error = page.note = ""

    if page.error:
        message = f"{page.error} The plan is as it was."
        user_text.dismissible_notice("error", message, "plan-dismiss", dismiss)
    elif page.note:
        user_text.dismissible_notice("warning", page.note, "plan-dismiss", dismiss)


def messages(shown: ShownPlan) -> None:
    """Draw the page's error, and the notes that the last step left for this machine."""
    error_or_note(shown.page)
    needs = (shown.planner.state, shown.machine)
    if running := shown.page.memo("running", needs, lambda: unfrozen_running(shown)):
        user_text.notice("warning", running)
    own = (note for note in shown.step.notes if note.machine in ("", shown.machine))
    notes = [str(replace(note, machine="")) for note in own if not note.is_routine]
    if len(notes) > 1:
        notices.with_list("warning", "Check these", notes)
    elif notes:
        user_text.notice("warning", notes[0])


def figures(shown: ShownPlan, baseline: Baseline) -> None:
    """Draw the headline figures, each with its change against the baseline."""
    schedule = shown.schedule
    with st.container(horizontal=True, gap="xsmall", key="plan-figures"):
        for figure in headline(schedule, baseline.schedule):
            same = figure.verdict == "same"
            st.metric(
                figure.label,
                figure.text + (f" of {len(schedule.slots):,}" if figure.key == "late_jobs" else ""),
                "the same" if same else figure.change_text,
                "off" if same else "inverse",
                delta_arrow="off" if same else "auto",
                delta_description=None if same else f"from {figure.baseline_text}",
                help=MEANINGS.get(figure.key),
                border=True,
                width="content",
                height="stretch",
            )


def status(workspace: Workspace, baseline: Baseline) -> None:
    """Draw a search's progress, or else the last step with the buttons that follow from it."""
    shown = ShownPlan.of(workspace)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        if search := shown.page.search:
            progress(shown.page, search)
            return
        words = [*_last_step(shown, baseline), *_standing(shown)]
        paragraphs(" ".join(filter(None, words)), _footnote(shown, baseline), kind="status")
        # In a fragment, a callback alone would leave the rest of the page as it was.
        if shown.wants_replan and st.button("Re-plan", type="primary"):
            optimise_shown_machine()
            st.rerun()
        if (pair := plan_actions.pin_for_move(shown)) and st.button("Pin this move"):
            plan_actions.on_machine(shown, shown.planner.pin, pair[0], before=pair[1])
            st.rerun()
        meaning = "Takes back the moves that save least, and keeps nine tenths of the saving."
        if plan_searches.can_change_less(shown) and st.button(
            "Change as little as possible", help=meaning
        ):
            plan_searches.change_less(shown)
            st.rerun()
        past = workspace.latest
        known = ([*shown.page.taken_from_solve], shown.schedule.order)
        if past and past.order not in known and st.button("Show Solve's schedule"):
            plan_actions.take_from_solve(workspace)
            st.rerun()


def progress(page: PlanState, search: RunningSearch) -> None:
    """Draw the progress bar of a search, and its Stop button."""
    st.progress(search.task.progress, _progress_words(search))
    st.button("Stop", on_click=plan_searches.stop, args=(page,))


def _progress_words(search: RunningSearch) -> str:
    if cold := next((each for each in search.instances if not compiling.is_ready(each)), None):
        return warm_up.reason_to_wait(cold)
    if search.task.cancelled:
        return "Stopping."
    if search.is_for_fewer_moves:
        return "Looking for the fewest moves."
    if search.task.progress >= 0.99:
        return "Checking how good the result is."
    if search.job is not None:
        return "Looking for the cheapest way to have the job on time."
    if len(search.machines) > 1:
        return f"Optimising {len(search.machines)} machines, one after another."
    cost = search.latest[-1].cost if search.latest else math.inf
    if cost == math.inf:
        return "Optimising."
    amount = wording.amount(search.base.instance(search.machines[0]), cost)
    return f"Optimising. The least weighted lateness so far is {amount}."


def _last_step(shown: ShownPlan, baseline: Baseline) -> list[str]:
    """Return sentences on the last step, and on what it did to the cost and to the orders."""
    before, changes, schedule = shown.before, shown.changes, shown.schedule
    words = [step_words.last_step(shown)]
    if shown.machine_plan.status == "as_given" or shown.step.kind == "handed_out":
        before = changes = None
    if before and before.instance.unit == schedule.instance.unit:
        words.append(cost_change(before, schedule))
    # What customers were told is in the baseline, which may lie several steps back.
    since = ""
    if baseline.plan and before is not baseline.schedule:
        changes = baselines.changes(shown, baseline)
        since = f" since {baseline.name}"
    if changes and changes.moved and not shown.moved_job:
        words.append(f"{count(len(changes.moved), 'job')} moved{since}.")
        since = ""
    if changes and (late := [short(shift.name) for shift in newly_late(changes)]):
        words.append(f"Newly late{since}: {name_list(late, 3)}.")
    if shown.step.is_confirmed and shown.is_optimised:
        words.append("Optimise found no better plan.")
    if pair := plan_actions.pin_for_move(shown):
        first, second = map(short, pair)
        words.append(f"Optimise may undo it, unless {first} is pinned before {second}.")
    elif shown.step.kind == "moved" and shown.moved_job and not shown.is_optimised:
        words.append("" if schedule.feasible else "Optimise may undo it, to keep the rules.")
    return [*words, step_words.undone_move(shown)]


def _standing(shown: ShownPlan) -> list[str]:
    """Return sentences on how good the plan is, and on what its pins cost."""
    schedule = shown.schedule
    words = []
    if not schedule.late_jobs and schedule.feasible and (schedule.instance.due < math.inf).any():
        words.append("No order is late.")
    if claim := quality(shown.plan, shown.machine):
        if schedule.cost or (shown.plan.is_setup_optimal(shown.machine) and schedule.setup_time):
            words.append(f"The plan is {claim}.")
    elif shown.is_optimised and schedule.cost:
        words.append("It is the best found, with no proof that none is better.")
    elif not shown.is_optimised and (shown.machine_plan.status == "as_given" or not shown.before):
        words.append("Optimise looks for a better sequence.")
    if (task := plan_searches.prices(shown)) and (price := (task.result or {}).get(None)):
        are_several = sum(decision.is_pin for decision in shown.decisions) > 1
        subject_and_verb = ("Your pins", "cost") if are_several else ("Your pin", "costs")
        words.append(price_words(schedule.instance, price, *subject_and_verb))
    return words


def assumed(workspace: Workspace) -> None:
    """Draw the line of assumptions, so that a lost shift or changeover cannot go unseen."""
    instance, machine = workspace.loaded.instance, workspace.loaded.machine_label
    line = workspace.planning.memo(
        "assumed", (instance, machine), lambda: assumptions(instance, machine)
    )
    paragraphs(line, kind="assumed")


def _footnote(shown: ShownPlan, baseline: Baseline) -> str:
    """Return the small print under the figures, which names the baseline."""
    words = [f"Figures are against {baseline.name}."]
    if baselines.is_pending(shown):
        words.append("The dispatch rule is still being worked out.")
    if wording.machine_has_breaks(shown.instance):
        words.append("The figures count working time only.")
    return " ".join(words)
