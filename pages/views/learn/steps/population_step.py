"""Shows what one ant does to the trails and the population, and how τ is then rebuilt."""

import streamlit as st

from pages.components import stored_widgets
from pages.components.stored_widgets import Binding
from pages.state.learn.learn_state import LearnState
from pages.views.learn.lesson_charts import pheromone_graph
from pages.views.learn.lesson_controls import ant_input, binding, clamped, controls, stepper
from pages.views.learn.lesson_html import bold, job_labels, say, sequence_html, table, trail_cell
from solver.lessons.recording import Recording, node_names, verdict
from solver.lessons.worked_choice import digits
from solver.model.display.html_table import Html
from solver.model.display.number_text import count, format_number
from solver.model.schedule import evaluate
from solver.search.trace import AntTrace

ANTS_OFFERED = 6  # At most this many ants of an iteration have a button at one time.


def draw(state: LearnState, run: Recording) -> None:
    """Draw one ant's local update, its bid to join the population, and the next rebuild."""
    index = clamped(state, "ant", len(run.traces)) - 1
    ant = run.traces[index]
    with controls():
        ant_input(state, run)
        stepper(state, "ant", 1, len(run.traces), "ant")
        others = run.ants_of(ant.iteration)
        first_offered = others.index(index) // ANTS_OFFERED * ANTS_OFFERED
        offered = others[first_offered : first_offered + ANTS_OFFERED]
        near = {at + 1: f"{at + 1} {verdict(run.traces[at])}" for at in offered}
        title = f"iteration {ant.iteration}" if ant.iteration else "the initial population"
        chosen = Binding("learn-nearby-ant", state.ant, state.go_to_ant)
        stored_widgets.segments(f"Ants of {title}", near, chosen, required=True, wrap=True)
    left, middle, right = st.columns([3, 4, 4], gap="medium")
    with left:
        _local_update(run, ant)
        pheromone_graph(run, ant.tau_updated, run.arcs(ant.orders[0]))
    with middle:
        _population_update(run, ant, state.ant)
    with right:
        _rebuild(state, run, index)


def describe_admission(run: Recording, ant: AntTrace) -> str:
    """Return HTML that says whether the ant's sequence joins the population, and why."""
    sequence = ant.orders[-1]
    before = ant.members_before
    cost = format_number(run.costs[sequence])
    costs = run.costs_text(run.costs[sequence])
    if verdict(ant) == "duplicate":
        return f"<b>Refused as a duplicate</b>: it is member {before.index(sequence) + 1} already."
    if len(before) < run.params.m:
        return f"<b>Accepted</b>: it is new, it {costs}, and the population has room."
    worst = run.costs[before[-1]]
    if run.costs[sequence] == worst and run.is_tour:
        reason = f"it {costs}, which is no shorter than the worst member"
    elif run.costs[sequence] == worst:
        mine, theirs = (
            format_number(evaluate(run.instance, o).setup_time) for o in (sequence, before[-1])
        )
        reason = (
            f"it ties with the worst member at {cost}, so its setup time decides: {mine} against "
            f"{theirs}"
        )
    else:
        reason = f"it {costs}, and the worst member {run.costs_text(worst)}"
    if verdict(ant) == "accepted":
        return f"<b>Accepted</b>: {reason}. That member leaves."
    return f"<b>Refused as too poor</b>: {reason}."


def _local_update(run: Recording, ant: AntTrace) -> None:
    """Draw how τ decays on each arc that the ant takes, with the strongest worked out."""
    labels = job_labels(run.instance)
    arcs = run.arcs(ant.orders[0])
    rho = run.params.rho
    say("The local update", "head")
    st.markdown(
        "On each arc that the ant takes, τ decays towards 1, so the next ant may try another arc."
    )
    st.latex(r"\tau \leftarrow (1 - \rho)\,\tau + \rho")
    taus = ant.tau_before, ant.tau_updated
    strongest = max(arcs, key=lambda arc: ant.tau_before[arc])
    rows = [
        [Html(f"{labels[i]} → {labels[j]}"), *(digits(tau[i, j]) for tau in taus)] for i, j in arcs
    ]
    _, before, after = rows[arcs.index(strongest)]
    say(f"(1 − {rho:g}) × {before} + {rho:g} = <b>{after}</b>", "result")
    table(("Arc", "τ before", "τ after"), rows, {arcs.index(strongest): "marked"})


def _population_update(run: Recording, ant: AntTrace, number: int) -> None:
    """Draw the population after the ant with this number, and any sequence left out."""
    sequence = ant.orders[-1]
    say("The population update", "head")
    st.markdown(
        f"The population holds the best distinct {run.terms.sequences} so far, up to m = "
        f"{run.params.m}. A new one replaces the worst member if it is better."
    )
    say(f"Ant {number} brings {sequence_html(run.instance, sequence)}.")
    say(describe_admission(run, ant), "result")
    places: list[tuple[object, tuple[int, ...]]] = list(enumerate(ant.members, 1))
    places += [("leaves", member) for member in ant.members_before if member not in ant.members]
    if sequence not in ant.members:
        places.append(("refused", sequence))
    rows = [
        [at, sequence_html(run.instance, one), format_number(run.costs[one])] for at, one in places
    ]
    marks = dict.fromkeys(range(len(ant.members), len(rows)), "faint")
    marks |= {at: "marked" for at, (_, one) in enumerate(places) if one == sequence}
    heads = ("Member", run.terms.sequence.capitalize(), run.terms.cost.capitalize())
    table(heads, rows, marks, "words")


def _rebuild(state: LearnState, run: Recording, index: int) -> None:
    """Draw the first rebuild of τ after the ant at `index`, with one arc worked out."""
    last = next(at for at in run.rebuilds if at >= index)
    tau = run.traces[last].tau_rebuilt
    members = run.traces[last].members
    params = run.params
    assert tau is not None
    labels = job_labels(run.instance)
    jobs = run.data.unfrozen.jobs
    origins = run.origins
    arcs = [(i, j) for i in origins for j in jobs if run.has_arc(i, j)]
    arc = state.arc or max(arcs, key=lambda arc: tau[arc])
    say(f"After ant {last + 1}, τ is rebuilt", "head")
    st.markdown(
        "All τ go back to 1, and each member adds O/m to each of its arcs. That first happens "
        f"after ant {run.rebuilds[0] + 1}: the initial population takes "
        f"{count(len(run.ants_of(0)), 'ant')}, and then τ is rebuilt after every K = "
        f"{count(params.K, 'ant')}."
    )
    st.latex(r"\tau = 1 + \text{count} \times O / m")
    members_with_arc = [member for member in members if arc in run.arcs(member)]
    say(
        f"{labels[arc[0]]} → {labels[arc[1]]} is in {len(members_with_arc)} of the members "
        f"below:<br>1 + {len(members_with_arc)} × {params.O:g} / {params.m} = "
        f"<b>{digits(tau[arc])}</b>",
        "result",
    )

    def cell(i: int, j: int) -> str:
        share = (tau[i, j] - 1) / (params.O or 1)
        return "" if (i, j) not in arcs else trail_cell(digits(tau[i, j]), share, (i, j) == arc)

    rows = [[bold(labels[i]), *(cell(i, j) for j in jobs)] for i in origins]
    heads = ["From, to", *(labels[j] for j in jobs)]
    table(heads, rows, kind="dense" if len(jobs) > 8 else "")
    member_html = {member: sequence_html(run.instance, member) for member in members}
    listed = (
        bold(words) if one in members_with_arc else words for one, words in member_html.items()
    )
    say(f"The members after ant {last + 1}: {'; '.join(listed)}.", "aside")
    plain = node_names(run.instance)
    options = {(i, j): f"{plain[i]} → {plain[j]}" for i, j in arcs}
    chosen = binding(state, "arc")._replace(value=arc)
    stored_widgets.select("Work out another arc", options, chosen)
