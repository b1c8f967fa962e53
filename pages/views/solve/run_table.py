"""The table that compares the runs on the current instance, and their downloads."""

import streamlit as st

from pages.components import download
from pages.state.solve import history_csv, run_names
from pages.state.solve.past_run import PastRun
from pages.state.workspace import Workspace
from solver.charts.colony.run_curves import ChartedRun
from solver.model.display.html_table import Html, Row, RowGroup, table
from solver.model.display.number_text import format_number as show_number
from solver.model.schedule import evaluate
from solver.model.tours import is_tour
from solver.search.params import SPECS, Params, spec_in, unused_parameters

EMPTY_CELL = "–"
SHOWN_PARAMETERS = ("alpha", "beta", "rho", "m", "K", "O", "q0")
NOT_FOR_TOURS = ("Broken rules", "Setup time", "η")
HOW_TO_COMPARE = (
    "To compare two settings, press Reset, change something and press Start. The earlier run "
    "stays here and in the charts, under a name that says what differs."
)
HOW_TO_HIDE = (
    "Click a run's name above the convergence chart to hide its curves, or to restore them."
)


def show(workspace: Workspace) -> None:
    """Draw the table of runs, the latest first. A busy run is left out, as it is shown live."""
    run = workspace.run
    current = workspace.current
    runs = [*workspace.earlier, current] if current else list(workspace.earlier)
    named_runs = list(zip(run_names.names(runs), runs, strict=True))
    if current and run and run.busy:
        named_runs.pop()
    named_runs.reverse()
    on_tour = is_tour(workspace.active.instance)
    noun = "tour" if on_tour else "schedule"
    st.markdown(f"**Runs on this instance**, each with the settings that found its best {noun}")
    if named_runs:
        _table(named_runs, current, on_tour)
        _downloads(workspace, named_runs, noun)
    st.caption(HOW_TO_HIDE if workspace.earlier else HOW_TO_COMPARE)


def _table(named_runs: list[tuple[str, PastRun]], current: PastRun | None, on_tour: bool) -> None:
    """Draw the named runs as a table, without the columns that are empty for all of them.

    The table is plain HTML, because Streamlit's grid takes so long to load that it would hold up
    Pause.
    """
    rows = [_row(name, run, run is current) for name, run in named_runs]
    heads = [head for head in rows[0] if any(row[head] != EMPTY_CELL for row in rows)]
    heads = [head for head in heads if not (on_tour and head in NOT_FOR_TOURS)]
    body = RowGroup([Row([row[head] for head in heads]) for row in rows])
    heads = ["Tour length" if on_tour and head == "Cost" else head for head in heads]
    st.html(f'<div class="run-table">{table(heads, body, label="Runs")}</div>')


def _downloads(workspace: Workspace, named_runs: list[tuple[str, PastRun]], noun: str) -> None:
    """Draw a menu of the runs, with buttons that download the chosen one's history or schedule."""
    instance = workspace.active.instance
    runs = {f"{run.number}: {name}": run for name, run in named_runs}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        run = runs[st.selectbox("Run to download", runs, width=230)]
        name = f"{instance.title}_run_{run.number}"
        download.table("Download history", f"{name}_history", lambda: history_csv.render(run))
        download.schedule(f"Download {noun}", name, lambda: evaluate(instance, run.order))
        if workspace.earlier:
            st.button("Forget earlier runs", on_click=workspace.forget_earlier, type="tertiary")


def _row(name: str, run: PastRun, is_current: bool) -> dict[str, str]:
    """Return a run's cells by column, with the parameters that found its best schedule."""
    params = [change.params for change in run.changes if change.iteration < run.found_at][-1]
    colour = ChartedRun(run.history, number=0 if is_current else run.number).line["color"]
    number = f"{run.number} (this)" if is_current else run.number
    marks = run_names.change_marks(run.changes)
    setups = run.setup_history.best
    return {
        "Run": Html(f'<i style="background: {colour}"></i>{number}'),
        "Name": f"{name} (hidden)" if run.hidden else name,
        "Broken rules": str(run.broken_rules or EMPTY_CELL),
        "Cost": show_number(run.cost),
        "Setup time": show_number(setups[-1]) if len(setups) else EMPTY_CELL,
        "Best at iteration": f"{run.found_at:,}",
        "Iterations": f"{run.iterations:,}" if run.iterations else "under 1",
        "Seconds": f"{run.seconds:.2f}",
        "Colony": params.algorithm,
        **{SPECS[name].symbol: _parameter_cell(params, name) for name in SHOWN_PARAMETERS},
        "η": params.visibility,
        "Local search": "on" if params.local_search else "off",
        "Seed": str(run.seed),
        "Changes during the run": "; ".join(f"{text} at {at:,}" for at, text in marks)
        or EMPTY_CELL,
    }


def _parameter_cell(params: Params, name: str) -> str:
    """Return a parameter's cell: a dash if the colony ignores it, and otherwise its value.

    If the colony has its own symbol for the parameter, the cell includes it, as in "w = 6".
    """
    if name in unused_parameters(params.algorithm):
        return EMPTY_CELL
    symbol = spec_in(params.algorithm, name).symbol
    value = f"{getattr(params, name):g}"
    return value if symbol == SPECS[name].symbol else f"{symbol} = {value}"
