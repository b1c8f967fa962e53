"""Step 3: what one ant does to the trails and the population, and the rebuild that follows."""

import streamlit as st

from pages.widgets import bound
from pages.widgets.bound import Binding
from pages.widgets.learn import parts
from pages.widgets.learn.desk import LearnDesk
from solver.lessons.choice import digits
from solver.lessons.recording import Recording, origin, verdict
from solver.model.figures import count, show
from solver.model.schedule import evaluate
from solver.search.trace import Trip

MOST_MATES = 6  # ants on offer at one time


def draw(desk: LearnDesk, run: Recording) -> None:
    ant = parts.within(desk, "ant", len(run.trips)) - 1
    trip, mates = run.trips[ant], run.mates(ant)
    with parts.controls():
        parts.ant_box(desk, run)
        parts.stepper(desk, "ant", 1, len(run.trips), "ant")
        first = mates.index(ant) // MOST_MATES * MOST_MATES
        near = {at + 1: f"{at + 1} {verdict(run.trips[at])}" for at in mates[first:][:MOST_MATES]}
        title = f"Ants of iteration {trip.iteration}" if trip.iteration else "The founding ants"
        bound.segments(title, near, Binding("learn-mate", desk.ant, desk.go_to_ant), required=True)
    wear, judge, rebuild = st.columns([3, 4, 4], gap="medium")
    with wear:
        _wear(run, trip)
        parts.trails(run, trip.tau_worn, run.arcs(trip.orders[0]))
    with judge:
        _judge(run, trip, desk.ant)
    with rebuild:
        _rebuild(desk, run, ant)


def outcome(run: Recording, trip: Trip) -> str:
    """The verdict on a newcomer, with its reason."""
    order, before = trip.orders[-1], trip.members_before
    cost = show(run.costs[order])
    if verdict(trip) == "duplicate":
        return f"<b>Refused as a duplicate</b>: it is member {before.index(order) + 1} already."
    if len(before) < run.params.m:
        return f"<b>Accepted</b>: it is new, costs {cost} and takes a free seat."
    worst = run.costs[before[-1]]
    if run.costs[order] == worst:
        mine, theirs = (show(evaluate(run.instance, o).setup_time) for o in (order, before[-1]))
        reason = (
            f"it ties with the worst member at {cost}, so setup time decides: {mine} to {theirs}"
        )
    else:
        reason = f"it costs {cost}, and the worst member {show(worst)}"
    if verdict(trip) == "accepted":
        return f"<b>Accepted</b>: {reason}. That member leaves."
    return f"<b>Refused as too poor</b>: {reason}."


def _wear(run: Recording, trip: Trip) -> None:
    labels, arcs, rho = parts.names(run.instance), run.arcs(trip.orders[0]), run.params.rho
    parts.say("The ant wears the trails", "head")
    st.markdown("Each arc that it takes fades towards 1, so the next ant may try another.")
    st.latex(r"\tau \leftarrow (1 - \rho)\,\tau + \rho")
    strongest = max(arcs, key=lambda arc: trip.tau_before[arc])
    rows = [
        [f"{labels[i]} → {labels[j]}", digits(trip.tau_before[i, j]), digits(trip.tau_worn[i, j])]
        for i, j in arcs
    ]
    _, before, after = rows[arcs.index(strongest)]
    parts.say(f"(1 − {rho:g}) × {before} + {rho:g} = <b>{after}</b>", "result")
    parts.sheet(("Arc", "τ before", "τ after"), rows, {arcs.index(strongest): "marked"})


def _judge(run: Recording, trip: Trip, number: int) -> None:
    order = trip.orders[-1]
    parts.say("Its order is judged", "head")
    st.markdown(
        f"The population holds the m = {run.params.m} best distinct orders so far. A newcomer "
        "replaces the worst member if it is better and not there already."
    )
    parts.say(f"Ant {number} brings {parts.spelled(run.instance, order)}.")
    parts.say(outcome(run, trip), "result")
    places: list[tuple[object, tuple[int, ...]]] = list(enumerate(trip.members, 1))
    places += [("left", member) for member in trip.members_before if member not in trip.members]
    if order not in trip.members:
        places.append(("refused", order))
    rows = [[at, parts.spelled(run.instance, one), show(run.costs[one])] for at, one in places]
    marks = dict.fromkeys(range(len(trip.members), len(rows)), "faint")
    marks |= {at: "marked" for at, (_, one) in enumerate(places) if one == order}
    parts.sheet(("Member", "Order", "Cost"), rows, marks, "words")


def _rebuild(desk: LearnDesk, run: Recording, ant: int) -> None:
    last = next(at for at in range(ant, len(run.trips)) if run.trips[at].tau_rebuilt is not None)
    tau, members, params = run.trips[last].tau_rebuilt, run.trips[last].members, run.params
    assert tau is not None
    labels, jobs = parts.names(run.instance), run.ground.remainder.jobs
    origins = [origin(run.ground), *jobs]
    arcs = [(i, j) for i in origins for j in jobs if i != j]
    arc = desk.arc or max(arcs, key=lambda arc: tau[arc])
    parts.say(f"After ant {last + 1}, τ is rebuilt", "head")
    founders = len(run.mates(0))
    st.markdown(
        f"After the {founders} founding ants, and then every K = {count(params.K, 'ant')}, all τ "
        "go back to 1. Each member then adds O/m to each of its arcs."
    )
    st.latex(r"\tau = 1 + \text{count} \times O / m")
    users = [member for member in members if arc in run.arcs(member)]
    parts.say(
        f"{labels[arc[0]]} → {labels[arc[1]]} is in {len(users)} of the members below:<br>"
        f"1 + {len(users)} × {params.O:g} / {params.m} = <b>{digits(tau[arc])}</b>",
        "result",
    )

    def cell(i: int, j: int) -> str:
        look = f'style="--share: {0.6 * (tau[i, j] - 1) / (params.O or 1):.2f}"'
        marked = "marked" if (i, j) == arc else ""
        return "" if i == j else f'<span class="trail {marked}" {look}>{digits(tau[i, j])}</span>'

    rows = [[f"<b>{labels[i]}</b>", *(cell(i, j) for j in jobs)] for i in origins]
    heads = ["From, to", *(labels[j] for j in jobs)]
    parts.sheet(heads, rows, kind="dense" if len(jobs) > 8 else "")
    spelled = {member: parts.spelled(run.instance, member) for member in members}
    listed = (f"<b>{words}</b>" if one in users else words for one, words in spelled.items())
    parts.say(f"The members after ant {last + 1}: {'; '.join(listed)}.", "aside")
    plain = [*run.instance.names, "start"]
    options = {(i, j): f"{plain[i]} → {plain[j]}" for i, j in arcs}
    chosen = parts.field(desk, "arc")._replace(value=arc)
    bound.select("Work out another arc", options, chosen)
