"""The runs on this instance, side by side."""

from typing import Any

import streamlit as st

from pages.widgets import changes
from pages.widgets.workspace import PastRun, Workspace
from solver.search.params import SPECS, ignored

SHOWN = ("alpha", "beta", "rho", "m", "K", "O", "q0")


def show(workspace: Workspace) -> None:
    current = workspace.current
    rows = [_row(run, f"Run {run.number}") for run in workspace.earlier]
    if current:
        rows.append(_row(current, f"Run {current.number} (this)"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Runs on this instance**")
        if workspace.earlier:
            st.button("Forget earlier runs", on_click=workspace.forget_earlier, type="tertiary")
    if rows:
        st.dataframe(
            rows[::-1],
            hide_index=True,
            height="content",
            placeholder="–",
            key="runs",
            column_config={
                "Cost": st.column_config.NumberColumn(format="localized", width=100),
                "Found at": st.column_config.NumberColumn(help="The iteration that found it."),
            },
        )
    if not workspace.earlier:
        st.caption(
            "To compare two settings, press Reset, change something and press Start. The earlier "
            "run stays here, and as a grey curve on the convergence chart."
        )


def _row(run: PastRun, label: str) -> dict[str, Any]:
    params = run.changes[0].params
    unused = ignored(params.algorithm)
    best = run.history.best
    return {
        "Run": label,
        "Cost": run.cost,
        "Method": changes.preset_of(params) or params.algorithm,
        "Found at": int(run.history.iteration[(best == best[-1]).argmax()]),
        "Iterations": run.iterations,
        "Seconds": round(run.seconds, 1),
        **{SPECS[name].symbol: None if name in unused else getattr(params, name) for name in SHOWN},
        "η": params.visibility,
        "Local search": "on" if params.local_search else "off",
        "Seed": run.seed,
        "Changed on the way": "; ".join(
            f"{text} at {iteration}" for iteration, text in changes.marks(run.changes)
        ),
    }
