"""Step 1: order the jobs yourself."""

import math

import streamlit as st

from pages.widgets import bound, session
from pages.widgets.learn import parts
from pages.widgets.learn.desk import LearnDesk
from pages.widgets.web import asset
from solver.charts.lesson.subset_graph import subset_graph_spec
from solver.lessons.recording import Recording
from solver.model.figures import count, show
from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate, frozen_first

_CARDS = st.components.v2.component("cards", js=asset("learn_order.js"), isolate_styles=False)
RULES = "EDD runs the earliest due first, SPT the shortest, and ATCS weighs w, p, d and s together."
SIZES = (3, 4, 6, 12, 20, 60)


def draw(desk: LearnDesk, run: Recording) -> None:
    mine = evaluate(run.instance, desk.order)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _cards(desk, mine)
        parts.gantt(mine, "Gantt chart of your order")
        _working(mine)
    with right:
        st.markdown(
            "One machine runs every job, one after another. Job *j* takes *p*, after a setup *s* "
            "that depends on the job before. If it finishes at *C*, past its due date *d*, each "
            "unit of delay costs its weight *w*. **Drag the cards** to bring the cost down."
        )
        st.latex(r"\text{cost} = \sum_j w_j \cdot \max(0,\; C_j - d_j)")
        _rivals(desk, run, mine)
        _setups(run.instance)
    _growth(desk, run, mine)


def _cards(desk: LearnDesk, mine: Schedule) -> None:
    instance, key = mine.instance, f"learn-cards-{desk.worked_on}"

    def reorder() -> None:
        order = session.read(key).get("order")
        if isinstance(order, list) and sorted(order, key=str) == sorted(mine.order, key=str):
            desk.reorder(tuple(frozen_first(instance, order)))

    jobs = [{"id": s.job, "name": s.name, "frozen": s.job in instance.first} for s in mine.slots]
    _CARDS(key=key, data={"jobs": jobs}, on_order_change=reorder)


def _working(mine: Schedule) -> None:
    labels, rows = parts.names(mine.instance), []
    for slot in mine.slots:
        due = show(slot.due) if slot.due < math.inf else "none"
        times = map(show, (slot.setup, slot.duration, slot.finish))
        costs = map(show, (slot.lateness, slot.weight, slot.cost))
        rows.append([labels[slot.job], *times, due, *costs])
    heads = ("Job", "Setup s", "Takes p", "Ends C", "Due d", "Late by", "Weight w", "Cost")
    parts.sheet(heads, [*rows, ["Sum", *[""] * 6, show(mine.cost)]], {len(rows): "total"})


def _rivals(desk: LearnDesk, run: Recording, mine: Schedule) -> None:
    def row(label: str, other: Schedule) -> list[str]:
        standing = "beaten" if mine.cost < other.cost else "tied" if mine.cost == other.cost else ""
        return [label, parts.spelled(run.instance, other.order), show(other.cost), standing]

    rows = [[*row("Your order", mine)[:3], ""]]
    rows += [row(rule.upper(), schedule) for rule, schedule in run.rules.items()]
    if desk.revealed:
        rows.append(row("Proven optimum" if run.proven else "Best found", run.optimum))
    parts.sheet(("", "Order", "Cost", ""), rows, {0: "marked"}, "words")
    parts.say(RULES, "aside")
    if not desk.revealed:
        st.button("Reveal the optimum", on_click=setattr, args=(desk, "revealed", True))
        return
    best = tuple(run.optimum.order)
    if mine.cost > run.optimum.cost:
        parts.say(f"Your order costs {show(mine.cost - run.optimum.cost)} more.", "result")
        st.button("Show it on the chart", on_click=desk.reorder, args=(best,))
    else:
        proof = ": no order costs less" if run.proven else ""
        parts.say(f"Your order is as good as that{proof}.", "result")


def _setups(instance: Instance) -> None:
    labels, n = parts.names(instance), len(instance)
    rows = [
        [f"<b>{labels[i]}</b>", *("" if i == j else show(time) for j, time in enumerate(times))]
        for i, times in ((n, instance.initial_setups), *enumerate(instance.setups))
    ]
    parts.say("Setups, from the row's job to the column's:", "aside")
    parts.sheet(("", *labels[:n]), rows, kind="dense" if n > 8 else "")


def _growth(desk: LearnDesk, run: Recording, mine: Schedule) -> None:
    free = run.ground.remainder.jobs
    parts.say("Why not try every order?", "head")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        sizes = {3: "3 jobs", 4: "4 jobs"}
        if len(free) > 3:
            size = parts.field(desk, "subset")
            bound.segments("Graph of", sizes, size, required=True, label_visibility="collapsed")
        jobs = free[: desk.subset]
        path = [jobs.index(job) for job in mine.order if job in jobs]
        spec = subset_graph_spec([run.instance.names[job] for job in jobs], path)
        parts.chart("subsets", spec, jobs, "The graph of job subsets")
    with right:
        n = len(jobs)
        st.markdown(
            "In the paper's graph, a node is a set of finished jobs and an arc adds one more. "
            f"Each path from left to right is an order, and blue is how you have these jobs. "
            f"For {count(n, 'job')} it has {2**n} nodes, {count(n * 2 ** (n - 1), 'arc')} and "
            f"{count(math.factorial(n), 'path')}. The proof of the optimum works through this "
            "graph, but that too doubles with each job. An ant walks just one path."
        )
        counts = sorted({*SIZES, len(free)})
        rows = [[n, _large(math.factorial(n)), _large(2**n)] for n in counts]
        heads = ("Jobs n", "Orders n!", "Nodes 2<sup>n</sup>")
        parts.sheet(heads, rows, {counts.index(len(free)): "marked"})


def _large(number: int) -> str:
    if number < 10**12:
        return f"{number:,}"
    mantissa, exponent = f"{number:.1e}".split("e+")
    return f"{mantissa} × 10<sup>{exponent}</sup>"
