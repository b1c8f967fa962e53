"""Step 8 gives four colonies the same ants, and shows how each updates its own τ."""

import math

import streamlit as st

from pages.components import stored_widgets
from pages.state.learn.learn_state import MOST_EVAPORATION, LearnState
from pages.views.learn.lesson_charts import chart
from pages.views.learn.lesson_controls import binding, clamped, controls, stepper
from pages.views.learn.lesson_html import bold, job_labels, say, sequence_html, table, trail_cell
from solver.charts.lesson.trail_chart import trail_spec
from solver.lessons.four_colonies import NAMES, FourColonies
from solver.lessons.recording import Recording, origin
from solver.model.display.html_table import Html
from solver.model.display.number_text import show
from solver.search.kernels.aco.ant_system import LEAST_EVAPORATION

UPDATES = {
    "as": "All τ evaporate. Then <b>every ant</b> adds 1/C, where C is its cost.",
    "mmas": "All τ evaporate, the <b>iteration's best</b> adds 1/C, and τ stays within limits.",
    "acs": "Unlike in textbooks, all τ evaporate. The <b>best so far</b> adds ρ/C, by position.",
    "omicron": "All τ go back to 1. Then <b>each member</b> of the population adds O/m.",
}
MOST_WITH_FIGURES = 6  # With more jobs than this, a table of τ shows only shades.


def draw(state: LearnState, run: Recording) -> None:
    """Draw step 8: the τ of four colonies side by side, after the same ants."""
    colonies = FourColonies(run, state.evaporation)
    unfrozen = run.data.unfrozen.jobs
    iteration = clamped(state, "iteration", len(run.rebuilds))
    job = state.first_job
    if job is None or job not in unfrozen:
        job = colonies.depositors("mmas", 1)[0][len(run.data.unfrozen.head)]
    with controls():
        stepper(state, "iteration", 1, len(run.rebuilds), "iteration")
        rho = stored_widgets.arguments(binding(state, "evaporation"))
        st.slider("Evaporation **ρ**", 0.0, MOST_EVAPORATION, step=0.05, width=200, **rho)
        names = {one: run.instance.names[one] for one in unfrozen}
        chosen = binding(state, "first_job")._replace(value=job)
        stored_widgets.select("Trail to first job", names, chosen, width=150)
    ants = colonies.ants(iteration)
    label = job_labels(run.instance)[job]
    who = f"ants {ants[0] + 1} to {ants.stop}" if len(ants) > 1 else f"ant {ants.stop}"
    say(
        f"<b>Iteration {iteration} of {len(run.rebuilds)}.</b> All four colonies get {who} of the "
        "recorded run. Each table shows τ afterwards, from row to column, as a multiple of its "
        "start value τ0."
    )
    with st.container(key="colonies"):
        for colony, column in zip(NAMES, st.columns(len(NAMES)), strict=True):
            with column:
                say(NAMES[colony], "head")
                say(UPDATES[colony], "update")
                _pheromone_table(colonies, colony, iteration, job)
                say(f"{label} first: {colonies.working(colony, iteration, job)}", "result")
    left, right = st.columns([1, 1], gap="medium")
    with left:
        say("Why a population needs no evaporation", "head")
        _explain_evaporation(colonies)
        with st.expander("The ants, and who deposits"):
            _depositor_table(colonies, iteration)
        with st.expander("The four updates in full"):
            _formulas(colonies)
    with right:
        trails = {
            name: [tau / colonies.tau0(colony) for tau in colonies.first_choice(colony, job)]
            for colony, name in NAMES.items()
        }
        view = id(run), job, colonies.rho
        chart("trail", trail_spec(trails, iteration), view, "The marked trail, by iteration")


def _pheromone_table(colonies: FourColonies, colony: str, iteration: int, job: int) -> None:
    """Draw a colony's τ after an iteration, in multiples of τ0, and mark `job` as first job."""
    data = colonies.run.data
    labels = job_labels(colonies.run.instance)
    unfrozen = data.unfrozen.jobs
    by_position = colony == "acs"
    multiples = colonies.taus[colony][iteration] / colonies.tau0(colony)
    heads = {row: labels[row] for row in (origin(data), *unfrozen)}
    if by_position:
        places = range(len(data.unfrozen.head), len(data.instance))
        heads = {row: Html(f"no. {row + 1}") for row in places}
    cells = {(i, j): multiples[i, j] for i in heads for j in unfrozen if by_position or i != j}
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
    say(f"τ0 = {colonies.tau0(colony):.4g}", "aside")


def _explain_evaporation(colonies: FourColonies) -> None:
    """Explain why three colonies need evaporation, and the paper's colony does not."""
    params = colonies.run.params
    done = len(colonies.run.rebuilds)
    highest = colonies.replay("as", 0)[-1].max() / colonies.tau0("as")
    st.markdown(
        "The first three colonies add to the old τ, so they need evaporation to forget. With ρ = "
        f"0, Ant System's strongest trail is {highest:.1f} τ0 after iteration {done}, and no "
        "trail ever falls. The paper's colony builds τ anew: a sequence's pheromone goes when it "
        f"leaves the population, and no τ exceeds 1 + O = {1 + params.O:g}. **Move ρ**, and that "
        "colony's table does not change."
    )


def _depositor_table(colonies: FourColonies, iteration: int) -> None:
    """Draw a table of the ants whose sequences deposit in this iteration, and in which colonies."""
    run = colonies.run
    ants = colonies.ants(iteration)
    sequences = [ant.orders[-1] for ant in run.traces]
    depositors = {colony: colonies.depositors(colony, iteration) for colony in NAMES}
    earlier = {sequences.index(sequence) for some in depositors.values() for sequence in some}
    listed = sorted({*ants, *earlier})

    def deposits(colony: str, ant: int) -> bool:
        if colony == "as":
            return ant in ants
        first_from = ants.start if colony == "mmas" else 0
        return any(sequences.index(sequence, first_from) == ant for sequence in depositors[colony])

    rows = [
        [ant + 1, sequence_html(run.instance, sequences[ant]), show(run.costs[sequences[ant]])]
        + ["●" if deposits(colony, ant) else "" for colony in NAMES]
        for ant in listed
    ]
    rows = [row for row in rows if "●" in row]
    table(("Ant", "Sequence", "Cost", *NAMES.values()), rows, kind="dense")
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
