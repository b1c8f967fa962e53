"""Takes the step from a tour to scheduling, and lets the student sequence the jobs by hand."""

import math

import streamlit as st

from pages.components import stored_widgets
from pages.components.web import asset
from pages.shell import browser_tab
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_charts import chart, schedule_chart
from pages.views.learn.lesson_controls import binding
from pages.views.learn.lesson_html import bold, introduce, job_labels, say, sequence_html, table
from solver.charts.lesson.subset_graph import subset_graph_spec
from solver.lessons.recording import Recording
from solver.model.display.html_table import Html
from solver.model.display.number_text import count, format_number
from solver.model.schedule import Schedule, evaluate, frozen_first
from solver.model.tours import cities_of, distances_of, return_job

_CARDS = st.components.v2.component(
    "cards", js=asset("learn_cards.js", "learn"), isolate_styles=False
)
DISPATCH_RULES_NOTE = (
    "EDD, SPT and ATCS are dispatch rules. EDD runs the earliest due date first, and SPT the "
    "shortest job. ATCS (apparent tardiness cost with setups) weighs w, p, d and s together."
)
JOB_COUNTS = (3, 4, 6, 12, 20, 60)


def draw(state: LearnState, run: Recording) -> None:
    """Draw the student's own sequence, its cost, and how the dispatch rules compare."""
    own_schedule = evaluate(run.instance, state.order)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _cards(state, own_schedule)
        schedule_chart(own_schedule, f"your {run.terms.sequence}")
        if not run.is_tour:
            _cost_table(own_schedule)
    with right:
        _introduction(run)
        _comparison(state, run, own_schedule)
        _setup_table(run)
    if not run.is_tour:
        with st.expander("Why not try every sequence?"):
            _search_space(state, run, own_schedule)


def _introduction(run: Recording) -> None:
    if run.is_tour:
        tours = _large_number_text(math.factorial(len(run.instance) - 1))
        introduce(
            "A tour visits every city once and returns to the first. **Move the cards** to "
            "shorten it. To go on to scheduling instead, choose a sample under Settings."
        )
        say(f"There are (n − 1)! = {tours} tours, if each direction counts.")
        return
    introduce(
        "One machine runs every job once. **A job is a city, and the setup *s* between two jobs "
        "is their distance.** But now **the cost depends on time**: job *j* takes *p* and ends at "
        "*C*, and each unit past its due date *d* costs its weight *w*. So the same arc can be "
        "good early and poor late. **Move the cards** to lower the cost."
    )
    st.latex(r"\text{cost} = \sum_j w_j \cdot \max(0,\; C_j - d_j)")


def _cards(state: LearnState, own_schedule: Schedule) -> None:
    """Draw the jobs as cards, and keep the sequence into which the student moves them."""
    instance = own_schedule.instance
    way_back = [job for job in own_schedule.order if job == return_job(instance)]
    movable = [slot for slot in own_schedule.slots if slot.job not in way_back]
    key = f"learn-cards-{state.worked_on}"

    def store_sequence() -> None:
        moved = browser_tab.session_value(key).get("sequence")
        if isinstance(moved, list):
            sequence = [*moved, *way_back]
            if sorted(sequence, key=str) == sorted(own_schedule.order, key=str):
                state.set_sequence(tuple(frozen_first(instance, sequence)))

    jobs = [{"id": s.job, "name": s.name, "frozen": s.job in instance.first} for s in movable]
    _CARDS(key=key, data={"jobs": jobs}, on_sequence_change=store_sequence)


def _cost_table(own_schedule: Schedule) -> None:
    """Draw the table that works out the cost of the student's schedule, job by job."""
    labels = job_labels(own_schedule.instance)
    rows = []
    for slot in own_schedule.slots:
        due = format_number(slot.due) if slot.due < math.inf else "none"
        times = map(format_number, (slot.setup, slot.duration, slot.finish))
        costs = map(format_number, (slot.tardiness, slot.weight, slot.cost))
        rows.append([labels[slot.job], *times, due, *costs])
    heads = ("Job", "Setup s", "Takes p", "Ends C", "Due d", "Tardiness", "Weight w", "Cost")
    table(
        heads, [*rows, ["Sum", *[""] * 6, format_number(own_schedule.cost)]], {len(rows): "total"}
    )


def _comparison(state: LearnState, run: Recording, own_schedule: Schedule) -> None:
    """Compare the student's cost with the dispatch rules' and, once revealed, with the optimum."""

    def row(label: str, other: Schedule) -> list[str]:
        standing = ""
        if own_schedule.cost < other.cost:
            standing = "beaten"
        elif own_schedule.cost == other.cost:
            standing = "tied"
        return [
            label,
            sequence_html(run.instance, other.order),
            format_number(other.cost),
            standing,
        ]

    terms = run.terms
    yours = f"Your {terms.sequence}"
    rows = [[*row(yours, own_schedule)[:3], ""]]
    for rule, schedule in run.rules.items():
        rows.append(row(rule.capitalize() if run.is_tour else rule.upper(), schedule))
    if state.revealed:
        rows.append(row("Proven optimum" if run.proven else "Best found", run.optimum))
    heads = ("", terms.sequence.capitalize(), terms.cost.capitalize(), "")
    table(heads, rows, {0: "marked"}, "words")
    if not run.is_tour:
        say(DISPATCH_RULES_NOTE, "aside")
    if not state.revealed:
        st.button("Reveal the optimum", on_click=setattr, args=(state, "revealed", True))
        return
    best = tuple(run.optimum.order)
    if own_schedule.cost > run.optimum.cost:
        excess = format_number(own_schedule.cost - run.optimum.cost)
        say(f"Your {terms.cost} is higher by {excess}.", "result")
        st.button("Show it on the chart", on_click=state.set_sequence, args=(best,))
    else:
        proof = f": no {terms.sequence} is better" if run.proven else ""
        say(f"{yours} is as good as that{proof}.", "result")


def _setup_table(run: Recording) -> None:
    """Draw the setup times between the jobs, or the distances between the cities."""
    instance = run.instance
    labels = job_labels(instance)
    n = len(instance)
    times_from = [(n, instance.initial_setups), *enumerate(instance.setups)]
    if run.is_tour:
        labels = [labels[job] for job in cities_of(instance).jobs]
        times_from = list(enumerate(distances_of(instance)))
    rows = [
        [bold(labels[i]), *("" if i == j else format_number(time) for j, time in enumerate(times))]
        for i, times in times_from
    ]
    job = run.terms.job
    say(f"The {run.terms.setups}, from the row's {job} to the column's {job}:", "aside")
    table(("", *labels[:n]), rows, kind="dense" if n > 8 or run.is_tour else "")


def _search_space(state: LearnState, run: Recording, own_schedule: Schedule) -> None:
    """Draw the graph of job subsets, and a table of how fast the number of sequences grows."""
    unfrozen = run.data.unfrozen.jobs
    left, right = st.columns([3, 2], gap="medium")
    with left:
        sizes = {3: "3 jobs", 4: "4 jobs"}
        if len(unfrozen) > 3:
            size = binding(state, "subset")
            stored_widgets.switcher("Graph of", sizes, size)
        jobs = unfrozen[: state.subset]
        path = [jobs.index(job) for job in own_schedule.order if job in jobs]
        spec = subset_graph_spec([run.instance.names[job] for job in jobs], path)
        chart("subsets", spec, jobs, "The graph of job subsets")
    with right:
        n = len(jobs)
        st.markdown(
            "In the paper's graph, a node is a set of finished jobs, and an arc adds one more "
            "job. Each path from left to right is a sequence, and the blue path is yours. For "
            f"{count(n, 'job')} the graph has {2**n} nodes, {count(n * 2 ** (n - 1), 'arc')} and "
            f"{count(math.factorial(n), 'path')}. The proof of the optimum works through the "
            "nodes, but their number doubles with each job. An ant walks just one path."
        )
        counts = sorted({*JOB_COUNTS, len(unfrozen)})
        rows = [
            [n, _large_number_text(math.factorial(n)), _large_number_text(2**n)] for n in counts
        ]
        heads = ("Jobs n", "Sequences n!", Html("Nodes 2<sup>n</sup>"))
        table(heads, rows, {counts.index(len(unfrozen)): "marked"})


def _large_number_text(number: int) -> str:
    """Format a whole number, as a power of ten if it has more than twelve digits."""
    if number < 10**12:
        return f"{number:,}"
    mantissa, exponent = f"{number:.1e}".split("e+")
    return Html(f"{mantissa} × 10<sup>{exponent}</sup>")
