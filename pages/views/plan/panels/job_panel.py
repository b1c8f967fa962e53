"""The selected job: why it is where it is, and what can be done about it."""

import itertools
import math
from functools import partial

import streamlit as st

from pages.components import user_text
from pages.shell import browser_tab
from pages.state.plan import plan_actions, plan_phrases, plan_searches
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.panels import job_form
from pages.views.plan.plan_widgets import action_button, paragraphs
from solver.charts.style import short
from solver.model.display import broken_rules, number_text, wording
from solver.model.plans.decisions import OnTime
from solver.model.rules import has_rules
from solver.model.schedule import Schedule, ranking_key
from solver.planning.decision_words import NAMED, name_list
from solver.planning.differences import compare
from solver.planning.explanation import Explanation, explain
from solver.planning.searches import OnTimeResult

ALL_NAMED = 500
MOST_EXTRAS = 4
MOST_BROKEN = 3


def show(shown: ShownPlan) -> None:
    """Draw the panel of the selected job, if one is selected."""
    name = shown.page.selected
    schedule = shown.schedule
    if name is None or name not in schedule.instance.names:
        return
    facts = shown.page.memo("facts", (schedule, name), lambda: explain(schedule, name))
    with st.container(border=True, width=330, gap="xsmall", key="plan-job"):
        with st.container(horizontal=True, wrap=False):
            families = schedule.instance.families
            family = f"{short(families[facts.slot.job])} · " if families else ""
            place = f"position {facts.position:,} of {len(schedule.slots):,}"
            user_text.heading(f"Job {name}", family + place)
            st.button(
                "Close", on_click=setattr, args=(shown.page, "selected", None), type="tertiary"
            )
        own = [(title, cells[facts.slot.job]) for title, cells in schedule.instance.extras.items()]
        if extras := [f"{short(title)}: {short(cell, 40)}" for title, cell in own if cell]:
            paragraphs(" · ".join(extras[:MOST_EXTRAS]), kind="quiet")
        broken = (each for each in schedule.violations if name in each.jobs)
        for each in itertools.islice(broken, MOST_BROKEN):
            user_text.notice("error", broken_rules.sentence(schedule.instance, each))
        paragraphs(*_explanation(schedule, facts))
        if not facts.frozen:
            _move(shown, facts)
            if facts.slot.tardiness:
                _on_time(shown, facts)
        _pin(shown, facts)
        with st.expander("Change or pin it"):
            job_form.show(shown, facts.slot)


def _explanation(schedule: Schedule, facts: Explanation) -> list[str]:
    """Return paragraphs on when a job finishes, what it costs, and why it is where it is."""
    instance = schedule.instance
    slot = facts.slot
    ahead = schedule.slots[: facts.position - 1]
    finish = f"It finishes {plan_phrases.at(instance, wording.when(instance, slot.finish))}"
    due = plan_phrases.at(instance, wording.due(instance, slot.job))
    if slot.tardiness:
        timing = f"{finish} and is due {due}: {wording.how_late(instance, slot)}."
    elif slot.due == math.inf:
        timing = f"{finish}. It has no due date."
    else:
        spare = plan_phrases.worked(instance, slot.due - slot.finish)
        timing = f"{finish} and is due {due}: on time, with {spare} to spare."
    cost = f"With weight {wording.number(slot.weight)}, that counts as "
    share = wording.number(round(100 * facts.share, 1) or 100 * facts.share)
    cost += f"{wording.amount(instance, slot.cost)}, or {share} % of the weighted lateness."

    setup = f"{wording.amount(instance, slot.setup)} of setup" if slot.setup else "no setup"
    place = f"It runs first, with {setup}."
    if ahead:
        wait = (
            f"{number_text.count(len(ahead), 'job')} ({wording.amount(instance, ahead[-1].finish)})"
        )
        place = f"It waits for {wait}, and has {setup} after job {short(ahead[-1].name)}."
    if facts.frozen:
        why = "It is frozen, so it stays here until you unfreeze it."
    elif facts.better and ranking_key(facts.better)[:3] < ranking_key(schedule)[:3]:
        why = (
            f"At position {facts.better.order.index(slot.job) + 1}, it would break the rules less."
        )
    elif facts.better:
        position = facts.better.order.index(slot.job) + 1
        saved = wording.amount(instance, schedule.cost - facts.better.cost)
        why = f"At position {position}, the plan would have {saved} less weighted lateness."
    else:
        within = ", within the rules," if has_rules(instance) else ""
        why = f"Moving it alone{within} would not lower the weighted lateness."
        why = why if schedule.cost else ""
    return [timing, cost if slot.tardiness else "", f"{place} {why}", _rules(schedule, facts)]


def _rules(schedule: Schedule, facts: Explanation) -> str:
    """Return sentences on a job's own rules, and on any waiting for a release before it."""
    instance = schedule.instance
    slot = facts.slot
    words = []
    if release := wording.release(instance, slot.job):
        idle = f", and the machine waits {wording.amount(instance, slot.idle)} for it"
        words.append(f"It cannot start before {release}{idle if slot.idle else ''}.")
    waits = [each for each in schedule.slots[: facts.position - 1] if each.idle]
    if waits and not slot.idle:
        idle = wording.amount(instance, sum(each.idle for each in waits))
        names = [short(each.name) for each in waits]
        words.append(
            f"Before it, the machine stands idle for {idle}, until {name_list(names, 3)} can start."
        )
    if facts.predecessors:
        names = [short(instance.names[job]) for job in facts.predecessors]
        words.append(f"It must run after {name_list(names)}.")
    if followers := [short(instance.names[b]) for a, b in instance.precedences if a == slot.job]:
        words.append(f"It must run before {name_list(followers)}.")
    if instance.deadlines is not None and instance.deadlines[slot.job] == slot.due < math.inf:
        words.append("It is pinned to be on time.")
    elif deadline := wording.deadline(instance, slot.job):
        words.append(f"Its hard deadline is {deadline}.")
    return " ".join(words)


def _pin(shown: ShownPlan, facts: Explanation) -> None:
    """Draw the button that pins a job on time, or the one that removes that pin."""
    instance = shown.instance
    slot = facts.slot
    deadline = math.inf if instance.deadlines is None else instance.deadlines[slot.job]
    pin = OnTime(shown.machine, (slot.name,))
    if pin in shown.decisions:
        action_button(shown, "Unpin it", shown.planner.remove, pin)
    elif not slot.tardiness and slot.due < deadline:
        keep = partial(shown.planner.pin, slot.name, on_time=True, machine=shown.machine)
        meaning = "Pins it: Optimise keeps it on time, today and after the next export."
        action_button(shown, "Keep it on time", keep, help=meaning)


def _move(shown: ShownPlan, facts: Explanation) -> None:
    """Draw the form that moves a job to another position."""
    instance = shown.instance
    name = facts.slot.name
    busy = shown.is_busy
    first = len(instance.first) + 1
    key = shown.widget(f"position-{facts.slot.job}")
    move = shown.planner.move
    with (
        st.form("plan-move", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False),
    ):
        st.number_input("Position", first, len(instance), facts.position, key=key)
        st.form_submit_button(
            "Move",
            on_click=lambda: plan_actions.on_machine(
                shown, move, name, browser_tab.session_value(key)
            ),
            disabled=busy,
        )
        st.form_submit_button(
            "Run it next" if instance.first else "Run it first",
            on_click=lambda: plan_actions.on_machine(shown, move, name, first),
            disabled=busy or facts.position == first,
        )


def _on_time(shown: ShownPlan, facts: Explanation) -> None:
    """Say whether a late job could be on time and at what cost, and offer that sequence."""
    instance = shown.instance
    name = facts.slot.name
    st.markdown("**Could it be on time?**")
    if facts.can_be_on_time is False:
        given = " after the frozen jobs" if instance.first else ""
        late = plan_phrases.worked(instance, facts.earliest - facts.slot.due)
        paragraphs(
            f"No, whatever the sequence{given}. It cannot finish before "
            f"{wording.when(instance, facts.earliest)}, which is late by {late}."
            if facts.earliest < math.inf
            else "No sequence reaches it without a forbidden changeover."
        )
        return
    if facts.on_time:
        position = facts.on_time.order.index(facts.slot.job) + 1
        alone = [shift.name for shift in compare(shown.schedule, facts.on_time, name).moved]
        ahead = "its predecessors" if facts.predecessors else "jobs that shorten its setup"
        how = "" if alone == [name] else f", behind {ahead}"
        _option(shown, facts.on_time, f"Yes, at position {position}{how}.", "Move it and pin it")
    else:
        paragraphs("Not by moving it alone, as that would break a rule.")

    answer = shown.page.on_time
    if answer is None or answer.schedule is not shown.schedule or answer.job != name:
        meaning = "Reorders the other jobs too, with this one held on time."
        label = "Look for a cheaper way" if facts.on_time else "Look for a way"
        busy = shown.is_busy
        st.button(label, on_click=_look_for_a_way, args=(name,), disabled=busy, help=meaning)
        return
    found = answer.result
    if found.schedule is None and found.proven_infeasible:
        paragraphs("No. It is proven that no sequence has it on time and keeps every rule.")
    elif found.schedule is None:
        paragraphs(
            "A search found no way that keeps the rules. That is no proof that there is none."
        )
    elif facts.on_time is None or found.schedule.cost < facts.on_time.cost:
        lead = f"{'Cheaper' if facts.on_time else 'Yes'}, with the others reordered too."
        _option(shown, found.schedule, f"{lead} {_proof(found)}", "Take this plan and pin it")
    else:
        paragraphs(f"Reordering the others gave nothing cheaper. {_proof(found)}")


def _look_for_a_way(job: str) -> None:
    """Begin a search for the cheapest sequence that has the job on time."""
    plan_searches.look_for_on_time(browser_tab.workspace(), job)


def _proof(found: OnTimeResult) -> str:
    """Say whether the search's way to have a job on time is proven to be the cheapest."""
    if found.schedule and found.lower_bound >= found.schedule.cost:
        return "It is proven that no way costs less."
    return "This is the best found; a cheaper way may exist."


def _option(shown: ShownPlan, schedule: Schedule, lead: str, button: str) -> None:
    """Describe a schedule that has the selected job on time, with a button that takes it."""
    now = shown.schedule
    name = str(shown.page.selected)
    changes = compare(now, schedule, name)
    slips, all_slips = (plan_phrases.slips(changes, schedule, n) for n in (NAMED, ALL_NAMED))
    paragraphs(f"{lead} {plan_phrases.cost_change(now, schedule)}", *slips)

    def apply() -> None:
        if shown.schedule is now:  # not after a second click
            change = (shown.machine, name, schedule.sequence)
            plan_actions.attempt(shown, shown.planner.put_on_time, *change)

    with st.container(horizontal=True, gap="xsmall"):
        st.button(button, on_click=apply, disabled=shown.is_busy)
        if slips != all_slips:
            with st.popover("All that slip", type="tertiary"):
                paragraphs(*all_slips)
