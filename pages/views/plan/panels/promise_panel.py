"""The dates that a new order could be promised, and whom each would make late."""

import streamlit as st

from pages.components import user_text
from pages.state.plan import plan_actions, plan_phrases
from pages.state.plan.plan_state import Quote
from pages.state.plan.shown_plan import ShownPlan
from pages.views.plan.plan_widgets import action_button, paragraphs
from solver.charts.style import short
from solver.model.display import wording
from solver.model.display.number_text import count
from solver.planning.decision_words import name_list
from solver.planning.differences import compare, customers_to_call
from solver.planning.promise import Offer

MOST_CUSTOMERS, MOST_ORDERS = 6, 3


def show(shown: ShownPlan) -> bool:
    """Draw the dates and return True, or return False if none were asked for."""
    quote = shown.page.quote
    if quote is None or quote.schedule is not shown.schedule:
        return False
    instance = quote.offers[0].schedule.instance
    effects = shown.page.memo(
        "offers", (quote,), lambda: [_effect(quote, each) for each in quote.offers]
    )
    with st.container(border=True, gap="xsmall", key="plan-promise"):
        with st.container(horizontal=True, wrap=False):
            takes = f"It runs for {wording.amount(instance, float(instance.durations[-1]))}"
            user_text.heading(
                f"A date for {instance.names[-1]}",
                f"{takes}. The other orders keep their sequence.",
            )
            st.button("Close", on_click=setattr, args=(shown.page, "quote", None), type="tertiary")
        for at, offer in enumerate(quote.offers):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                finish = wording.when(instance, offer.finish)
                action_button(
                    shown,
                    f"Promise {finish}",
                    plan_actions.promise_date,
                    shown,
                    offer,
                    key=f"plan-promise-{at}",
                    type="primary" if offer.harmless else "secondary",
                    width=225,
                )
                paragraphs(*effects[at], kind="status")
    return True


def _effect(quote: Quote, offer: Offer) -> list[str]:
    """Return sentences on what an offered date costs, and whose orders it makes later."""
    if offer.harmless:
        return ["The earliest that makes no order late, and no late one later."]
    now = quote.schedule
    after = offer.schedule
    changes = compare(now, after)
    late = len(plan_phrases.newly_late(changes))
    counts = {"newly late": late, "later still": len(changes.slipped) - late}
    slips = " and ".join(f"{count(n, 'order')} {how}" for how, n in counts.items() if n)
    whom = [
        (whose and f"{short(whose, 30)}: ") + name_list([short(s.name) for s in slots], MOST_ORDERS)
        for whose, slots in customers_to_call(changes, after).items()
    ]
    if (more := len(whom) - MOST_CUSTOMERS) > 0:
        whom[MOST_CUSTOMERS:] = [f"and {count(more, 'more customer')}"]
    return [
        f"{plan_phrases.cost_change(now, after)} That makes {slips}.",
        " · ".join(whom),
    ]
