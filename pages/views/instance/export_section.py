"""The Export section, which writes the instance as files, and the button for the template."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.components import user_text
from pages.state.workspace import Workspace
from solver.formats.benchmarks import cicirello, cicirello_limits
from solver.formats.writers import (
    instance_csv,
    instance_tables,
    instance_workbook,
    safe_cells,
    template,
)
from solver.model.errors import InputError
from solver.model.instance import Instance

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def template_button() -> None:
    _button("Template workbook", "antplan-template.xlsx", template.render, XLSX)


def show(workspace: Workspace) -> None:
    """Draw a download for each format, or say why the instance does not fit that format."""
    instance = workspace.in_use.instance
    stem = re.sub(r"[^\w-]+", "_", instance.title).strip("_")[:80] or "instance"
    if instance.coordinates is not None:
        st.caption(
            "These files leave out the coordinates, so they read back without the map. A project "
            "keeps the coordinates, and the Plan page saves one."
        )
    for title, check, offer in (
        ("Workbook", instance_workbook.check, _workbook),
        ("CSV", instance_tables.check_names, _csv),
        ("Cicirello's benchmark format", cicirello_limits.check, _cicirello),
    ):
        with st.container(border=True, width=760):
            st.markdown(f"**{title}**")
            try:
                check(instance)
            except InputError as error:
                user_text.notice("warning", f"This instance does not fit. {error}")
            else:
                offer(instance, stem)


def _workbook(instance: Instance, stem: str) -> None:
    st.caption("One file with everything. It reads back the same, with no questions.")
    _button("Workbook", f"{stem}.xlsx", partial(instance_workbook.render, instance), XLSX)


def _csv(instance: Instance, stem: str) -> None:
    def table(name: str) -> bytes:
        return safe_cells.to_bytes(instance_csv.text(instance_tables.tables(instance)[name]))

    st.caption("A file for each table. Upload them together, and they read back the same.")
    with st.container(horizontal=True):
        for name in instance_tables.tables(instance):
            _button(f"{name.title()} CSV", f"{stem}-{name}.csv", partial(table, name), "text/csv")


def _cicirello(instance: Instance, stem: str) -> None:
    words = "Numbers only, for other solvers. A schedule costs the same there as here."
    if lost := cicirello_limits.losses(instance):
        words += f" It leaves out: {', '.join(lost)}."
    if cicirello_limits.has_decimals(instance):
        words += " This instance has decimals, which antplan reads but other programs may not."
    st.caption(words)
    _button("Cicirello file", f"{stem}.instance", lambda: cicirello.render(instance).encode())


def _button(label: str, name: str, make: Callable[[], bytes], mime: str = "text/plain") -> None:
    st.download_button(label, make, name, mime, icon=":material/download:", on_click="ignore")
