"""Shows the paper's colony as a change to Ant System, by giving both colonies the same ants."""

import math

import streamlit as st

from pages.components import stored_widgets
from pages.state.learn import steps
from pages.state.learn.learn_state import MOST_EVAPORATION, LearnState
from pages.views.learn.lesson_charts import chart
from pages.views.learn.lesson_controls import binding, clamped, controls, stepper
from pages.views.learn.lesson_html import bold, job_labels, say, sequence_html, table, trail_cell
from solver.charts.lesson.trail_chart import trail_spec
from solver.lessons import trail_limits
from solver.lessons.four_colonies import NAMES, FourColonies
from solver.lessons.recording import Recording
from solver.model.display.html_table import Html
from solver.model.display.number_text import format_number
from solver.search.kernels.aco.ant_system import LEAST_EVAPORATION

UPDATES = {
    "as": "All τ evaporate. Then <b>every ant</b> adds 1/C, where C is its {cost}.",
    "mmas": "All τ evaporate, the <b>iteration's best</b> adds 1/C, and τ stays within limits.",
    "acs": "Unlike in textbooks, all τ evaporate. The <b>best so far</b> adds ρ/C, by position.",
    "omicron": "All τ go back to 1. Then <b>each member</b> of the population adds O/m.",
}
MOST_WITH_FIGURES = 6  # With more jobs than this, a table of τ shows only shades.


def draw(state: LearnState, run: Recording) -> None:
    """Draw the τ of two or four colonies side by side after the same ants, and what differs."""
    colonies = FourColonies(run, state.evaporation)
    shown = list(NAMES) if state.all_colonies else ["as", "omicron"]
    unfrozen = [job for job in run.data.unfrozen.jobs if run.has_arc(run.origins[0], job)]
    iteration = clamped(state, "iteration", len(run.rebuilds))
    job = state.first_job
    if job is None or job not in unfrozen:
        job = colonies.depositors("mmas", 1)[0][len(run.data.unfrozen.frozen)]
    with controls():
        stepper(state, "iteration", 1, len(run.rebuilds), "iteration")
        rho = stored_widgets.arguments(binding(state, "evaporation"))
        st.slider("Evaporation **ρ**", 0.0, MOST_EVAPORATION, step=0.05, width=200, **rho)
        names = {one: run.instance.names[one] for one in unfrozen}
        chosen = binding(state, "first_job")._replace(value=job)
        stored_widgets.select("Trail from the start to", names, chosen, width=170)
        stored_widgets.toggle("Also MAX-MIN and ACS", binding(state, "all_colonies"))
    ants = colonies.ants(iteration)
    label = job_labels(run.instance)[job]
    who = f"ants {ants[0] + 1} to {ants.stop}" if len(ants) > 1 else f"ant {ants.stop}"
    say(
        f"<b>Iteration {iteration} of {len(run.rebuilds)}.</b> Each colony gets {who} of the "
        "recorded run. Each table shows τ afterwards, from row to column, as a multiple of its "
        "start value τ0."
        + (" The first iteration also has the initial population's ants." if iteration == 1 else "")
    )
    with st.container(key="colonies"):
        columns = st.columns(len(NAMES) if state.all_colonies else 3)
        if not state.all_colonies:
            with columns.pop(0):
                _changes(run)
        for colony, column in zip(shown, columns, strict=True):
            with column:
                say(NAMES[colony], "head")
                say(UPDATES[colony].format(cost=run.terms.cost), "update")
                _pheromone_table(colonies, colony, iteration, job)
                working = colonies.working(colony, iteration, job)
                multiple = colonies.first_choice(colony, job)[iteration] / colonies.tau0(colony)
                say(f"From the start to {label}: {working}, or {multiple:.2f} τ0", "result")
                params = run.params.replace(algorithm=colony, rho=colonies.rho)
                say(trail_limits.tau0_working(run.data, params), "aside")
    left, right = st.columns([1, 1], gap="medium")
    with left:
        say("Why a population needs no evaporation", "head")
        _explain_evaporation(colonies)
        with st.expander("The ants, and who deposits"):
            _depositor_table(colonies, iteration, shown)
        if state.all_colonies:
            with st.expander("The four updates in full, and MAX-MIN's limits"):
                _formulas(colonies)
                best = colonies.divisor(colonies.depositors("acs", iteration)[0])
                limits = trail_limits.limits_working(run.data.problem.n, colonies.rho, best)
                say("<br>".join(limits))
    with right:
        trails = {
            name: [tau / colonies.tau0(colony) for tau in colonies.first_choice(colony, job)]
            for colony, name in NAMES.items()
            if colony in shown
        }
        view = id(run), job, colonies.rho
        chart("trail", trail_spec(trails, iteration), view, "The marked trail, by iteration")


def _changes(run: Recording) -> None:
    """List what the paper's colony changes in Ant System, with the steps that show each change."""
    ant, population, search = map(steps.number, ("ant", "population", "local_search"))
    say("Three changes to Ant System", "head")
    say(
        f"<b>1. An ant may exploit.</b> With chance q0 it takes the top score without drawing "
        f"(step {ant})."
    )
    say(
        f"<b>2. A population replaces evaporation.</b> Only the m best {run.terms.sequences} so "
        "far deposit, and τ is built anew from them. Between two rebuilds, ρ only weakens the "
        f"arcs that an ant takes (step {population})."
    )
    say(f"<b>3. Local search</b> may improve each ant's {run.terms.sequence} (step {search}).")


def _pheromone_table(colonies: FourColonies, colony: str, iteration: int, job: int) -> None:
    """Draw a colony's τ after an iteration, in multiples of τ0, and mark `job` as first job."""
    data = colonies.run.data
    labels = job_labels(colonies.run.instance)
    unfrozen = data.unfrozen.jobs
    by_position = colony == "acs"
    multiples = colonies.taus[colony][iteration] / colonies.tau0(colony)
    heads = {row: labels[row] for row in colonies.run.origins}
    if by_position:
        places = range(len(data.unfrozen.frozen), len(data.instance))
        heads = {row: Html(f"no. {row + 1}") for row in places}
    cells = {
        (i, j): multiples[i, j]
        for i in heads
        for j in unfrozen
        if by_position or colonies.run.has_arc(i, j)
    }
    low, high = min(cells.values()), max(cells.values())

    def cell(i: int, j: int) -> str:
        if (value := cells.get((i, j))) is None:
            return ""
        figure = f"{value:.{2 if value < 9.995 else 1 if value < 99.95 else 0}f}"
        share = (value - low) / (high - low) if high > low else 0
        marked = (i, j) == (colonies.first_row(colony), job)
        return trail_cell(figure, share, marked, hidden=len(unfrozen) > MOST_WITH_FIGURES)

    rows = [[bold(head), *(cell(i, j) for j in unfrozen)] for i, head in heads.items()]
    table(["", *(labels[j] for j in unfrozen)], rows, kind="dense")


def _explain_evaporation(colonies: FourColonies) -> None:
    """Explain why three colonies need evaporation, and the paper's colony does not."""
    params = colonies.run.params
    done = len(colonies.run.rebuilds)
    highest = colonies.replay("as", 0)[-1].max() / colonies.tau0("as")
    st.markdown(
        "Ant System adds to the old τ, so it needs evaporation to forget. With ρ = "
        f"0, its strongest trail is {highest:.1f} τ0 after iteration {done}, and no "
        "trail ever falls. The paper's colony builds τ anew: a member's pheromone goes when it "
        f"leaves the population, and no τ exceeds 1 + O = {1 + params.O:g}. **Move ρ**, and that "
        "colony's table does not change."
    )


def _depositor_table(colonies: FourColonies, iteration: int, shown: list[str]) -> None:
    """Draw a table of the ants whose sequences deposit in this iteration, and in which colonies."""
    run = colonies.run
    ants = colonies.ants(iteration)
    sequences = [ant.orders[-1] for ant in run.traces]
    depositors = {colony: colonies.depositors(colony, iteration) for colony in shown}
    earlier = {sequences.index(sequence) for some in depositors.values() for sequence in some}
    listed = sorted({*ants, *earlier})

    def deposits(colony: str, ant: int) -> bool:
        if colony == "as":
            return ant in ants
        first_from = ants.start if colony == "mmas" else 0
        return any(sequences.index(sequence, first_from) == ant for sequence in depositors[colony])

    rows = [
        [
            ant + 1,
            sequence_html(run.instance, sequences[ant]),
            format_number(run.costs[sequences[ant]]),
        ]
        + ["●" if deposits(colony, ant) else "" for colony in shown]
        for ant in listed
    ]
    rows = [row for row in rows if "●" in row]
    heads = ("Ant", run.terms.sequence.capitalize(), run.terms.cost.capitalize())
    table((*heads, *map(NAMES.get, shown)), rows, kind="dense")
    costs = {sequence: run.costs[sequence] for some in depositors.values() for sequence in some}
    if not all(math.isclose(colonies.divisor(sequence), cost) for sequence, cost in costs.items()):
        say(
            "C leaves out what the frozen jobs cost. If C would be 0, the smallest unit of cost "
            "is used instead.",
            "aside",
        )


def _formulas(colonies: FourColonies) -> None:
    st.markdown(
        r"""
- **Ant System:** $\tau \leftarrow (1-\rho)\,\tau + \sum 1/C$, over the ants that took the arc.
- **MAX-MIN Ant System:** the same, but only one ant deposits. Then τ is held between
  $\tau_{\max} = 1/(\rho\,C_\text{best})$ and a share of that, $\tau_{\min}$, to avoid stagnation.
- **Ant Colony System (ACS):** $\tau \leftarrow (1-\rho)\,\tau + \rho/C_\text{best}$ along the best
  sequence, and an ant moves each trail that it takes towards τ0. This is ACS as the paper describes
  it. In Dorigo and Gambardella's, τ is on arcs, and only those of the best sequence evaporate.
- **The paper's colony:** $\tau = 1 + \text{count} \times O/m$. Its ρ is a local update, which the
  next rebuild wipes out.

On its own, each colony would send different ants after its first update. Here the ants of the
initial population count towards the first iteration.
"""
    )
    if not colonies.rho:
        st.markdown(
            f"MAX-MIN's τ0 and limits divide by ρ, so they use ρ = {LEAST_EVAPORATION:g} instead "
            "of 0."
        )
