"""Checks the paper's published results against proven optima and a lower bound."""

import streamlit as st

from pages.components import stored_widgets
from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.learn.learn_state import LearnState
from pages.state.link_reader import SAMPLE_LABELS
from pages.views.learn.lesson_charts import chart
from pages.views.learn.lesson_controls import binding, when_done
from pages.views.learn.lesson_html import introduce, say, sequence_html
from solver.charts.lesson.claim_charts import claim_spec, table_1_spec
from solver.lessons.claim_check import ClaimCheck
from solver.lessons.recording import MOST_JOBS
from solver.model.display.number_text import format_number
from solver.model.tours import is_tour
from solver.published import table_1

LESSON = "lesson"
SAMPLES_OF_60 = {
    slug: label for slug, label in SAMPLE_LABELS.items() if label.startswith("60 jobs")
}
INSTANCES = {**SAMPLES_OF_60, LESSON: "The lesson's jobs"}
FAULTY_CODE = """\
for job in sequence:
    total  = cost(job)  # as printed
    total += cost(job)  # as meant"""


def draw(state: LearnState, lesson: ActiveInstance) -> None:
    """Draw the paper's results against the optima, and its mistake repeated live."""
    rows = table_1.rows()
    shares = [100 * (row.paper_proposed or 0) / row.optimum for row in rows]
    left, right = st.columns([3, 2], gap="medium")
    with right:
        introduce(
            "The paper's Table 1 reports costs far below those of earlier studies. But Tanaka and "
            "Araki (2013) proved the optima of its instances, and "
            f"**{sum(s < 100 for s in shares)} of its {len(rows)} results are below the "
            "optimum**. No sequence can cost so little."
        )
        st.markdown(
            "The authors published their code, which shows why. One character is missing, so each "
            "job overwrites the total, and only the last job's cost is left:"
        )
        st.code(FAULTY_CODE, language="python")
        st.markdown(
            "You need no optimum to catch this. A **lower bound** is a cost that no sequence can "
            "beat, such as the optimum of an easier problem with some constraints relaxed:"
        )
        st.latex(r"\text{lower bound} \le \text{optimum} \le \text{any true cost}")
        st.markdown(
            "So check a surprising result against a bound, and work out its cost again from the "
            "sequence. The mistake is in the reported costs, and does not count against the "
            "paper's colony."
        )
    with left:
        chart("table", table_1_spec(shares), "", "Table 1 against the proven optima")
        offered = SAMPLES_OF_60 if is_tour(lesson.instance) else INSTANCES
        claim_on = state.claim_on if state.claim_on in offered else LearnState.claim_on
        chosen = binding(state, "claim_on")._replace(value=claim_on)
        stored_widgets.select("Repeat the mistake on", offered, chosen)
        sample = SAMPLES_OF_60.get(claim_on)
        active = ActiveInstance(samples.load(sample)) if sample else lesson
        when_done(state.claim_task(active), "Working out a lower bound.", _show_check)


def _show_check(check: ClaimCheck) -> None:
    """Draw what the faulty sum reports, and whether the lower bound exposes it."""
    reported, bound, true_cost = map(
        format_number, (check.reported, check.lower_bound, check.claimed.cost)
    )
    if check.exposed:
        words = (
            f"The faulty sum gives <b>{reported}</b>, but no sequence costs less than "
            f"<b>{bound}</b>. The claim is impossible: its sequence really costs {true_cost}."
        )
    elif check.reported == check.claimed.cost:
        words = (
            f"No job before the last adds any cost here, so the faulty sum is right: {true_cost}."
        )
    else:
        words = (
            f"The faulty sum gives <b>{reported}</b>, which is not below the bound of {bound}. "
            "The bound misses the mistake here, and only adding up again shows the true cost, "
            f"{true_cost}."
        )
    say(words, "result")
    spec = claim_spec(check.reported, check.found.cost, check.claimed.cost, check.lower_bound)
    chart("claim", spec, id(check), "The reported cost against the lower bound")
    instance = check.claimed.instance
    small = len(instance) <= MOST_JOBS
    sequence = f", {sequence_html(instance, check.claimed.order)}," if small else ""
    say(
        f"The sequence{sequence} is built as in the paper's code, which always appends the job "
        "with the longest setup plus duration. Each job was tried as the first, and the lowest "
        "reported cost was kept.",
        "aside",
    )
