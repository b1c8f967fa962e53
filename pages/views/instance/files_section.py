"""The Files section: what was read, and a control for each guess."""

import io
from dataclasses import replace

import streamlit as st

from pages.components import instance_picker, notices, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab
from pages.state.instance import instance_actions
from pages.state.instance.instance_actions import files_on_show
from pages.state.loaded_shop import LoadedShop
from pages.state.workspace import Workspace
from pages.views.instance import column_cards, read_option_controls
from pages.views.instance.shared_controls import KIND_NAMES
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import TableInfo
from solver.formats.tables.kinds_and_roles import KINDS, ROLES
from solver.model.display.number_text import count
from solver.model.display.terms import terms_of

MOST_TABLES = 40


def show(workspace: Workspace) -> None:
    """Draw the Files section, or the place to drop files if there are none."""
    if files_on_show(workspace).sources:
        questions, others = read_option_controls.questions, read_option_controls.others
        words = read_option_controls.answered_words
        for part in (_status, questions, _problems_and_warnings, _files, words, others):
            with st.container():  # so that one part's length does not move the widgets of the next
                part(workspace)
    else:
        _project_status(workspace)
        with st.container(key="instance-drop"):
            instance_picker.uploader(
                workspace, "**Drop your files here, just as they are**", "drop"
            )
        st.caption(
            "Orders, and if you have them changeovers and products: workbooks or CSV files, "
            "together or one after another. You then see what was understood, and can correct it."
        )
    _paste(workspace)
    _set_aside(workspace)


def _project_status(workspace: Workspace) -> None:
    """Say which project is open, if the data came from one."""
    loaded = workspace.loaded
    if loaded.project_name and not loaded.files.sources:
        message = f"Opened {loaded.project_name}. Its plan and scenarios are on the Plan page."
        notices.with_list("done", message)
    if workspace.uploads.note:
        user_text.notice("warning", workspace.uploads.note)


def _set_aside(workspace: Workspace) -> None:
    """List the data that were set aside, each with buttons to go back to it or to forget it."""
    if not workspace.set_aside:
        return
    with st.expander(f"Data that were set aside ({len(workspace.set_aside)})"):
        for at, shop in reversed([*enumerate(workspace.set_aside)]):
            with st.container(horizontal=True, vertical_alignment="center"):
                scenarios = count(len(shop.planner.history.scenarios), "scenario")
                decisions = count(len(shop.plan.data.in_effect), "decision")
                notices.titled(instance_picker.name_of(shop), f"{decisions}, {scenarios}")
                st.button("Go back to it", f"back-{at}", on_click=workspace.load, args=(shop,))
                st.button(
                    "Forget for good", f"forget-{at}", on_click=workspace.forget, args=(shop,)
                )


def _status(workspace: Workspace) -> None:
    """Say that the files were read, or what they still need."""
    uploads = workspace.uploads
    result = files_on_show(workspace).reading
    if not uploads.is_waiting:
        if result.doubts:
            title = "The files were read, but perhaps wrongly. Answer the questions below."
            notices.with_list("warning", title, result.read_back)
        else:
            notices.with_list("done", _success(result.kinds, workspace.loaded), result.read_back)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            need = "a correction in the file, unless a column below has the wrong role"
            need = "an answer" if result.questions else need
            need = "the orders beside them" if files_on_show(workspace).lacks_orders else need
            st.markdown(
                f"**These files need {need}.** Until then, the earlier instance stays in use.",
                width="stretch",
            )
            if earlier := uploads.earlier_options:
                options = _filled_in(files_on_show(workspace).options, earlier)
                label = "Answer as for the earlier files"
                st.button(label, on_click=instance_actions.choose, args=(workspace, options))
            st.button("Discard the upload", on_click=uploads.discard)


def _success(kinds: set[str], loaded: LoadedShop) -> str:
    """Return the sentence for files that were read, with a hint at the next step."""
    instance = loaded.instance
    sizes = [len(each.jobs) for each in loaded.plan.data.export.values() if each.jobs]
    machines = f" on {len(sizes)} machines" if len(sizes) > 1 else ""
    jobs = terms_of(instance).count(sum(sizes)) + machines
    if "orders" not in kinds:
        return f"Read {jobs}."
    if instance.calendar and not instance.calendar.shifts:
        return f"Read {jobs}. Check the columns, and enter shifts unless work goes round the clock."
    return f"Read {jobs}. Check the columns below, then make a plan."


def _problems_and_warnings(workspace: Workspace) -> None:
    uploads = workspace.uploads
    result = files_on_show(workspace).reading
    if result.problems and not files_on_show(workspace).lacks_orders:
        title = count(len(result.problems) + result.more_problems, "problem")
        notices.with_list("error", title, [*map(str, result.problems)], result.more_problems)
    if uploads.note:
        user_text.notice("warning", uploads.note)
    asked = {question.message for question in result.doubts}
    if warnings := [text for text in map(str, result.warnings) if text not in asked]:
        notices.with_list("warning", count(len(warnings), "warning"), warnings)


def _filled_in(given: ReadOptions, earlier: ReadOptions) -> ReadOptions:
    """Return the given options, with those that are not set taken from the earlier options.

    Options that belong to one day's orders, such as the start, are not taken.
    """
    unset = (name for name in OPTIONS if getattr(given, name) == getattr(ReadOptions(), name))
    return replace(given, **{n: getattr(earlier, n) for n in unset if not OPTIONS[n].daily})


def _files(workspace: Workspace) -> None:
    for at, name in enumerate(files_on_show(workspace).sorted_names):
        _file(workspace, at, name)


def _file(workspace: Workspace, at: int, name: str) -> None:
    """Draw a card for one file, with each of its tables."""
    tables = [table for table in files_on_show(workspace).reading.tables if table.file == name]
    tables.sort(key=lambda table: table.kind == "ignore")
    with st.container(border=True, key=f"file-{at}"):
        for number, table in enumerate(tables[:MOST_TABLES] or [None]):
            if number:
                st.html('<hr class="between-tables">')
            with st.container(horizontal=True, vertical_alignment="center"):
                notices.titled(table.id if table else name, _size(table) if table else "")
                if table and table.kind in KINDS:
                    _kind(workspace, table)
                if number == 0:
                    st.button(
                        "Remove",
                        key=f"instance-remove-{at}",
                        icon=":material/delete:",
                        help="Take this file out. To replace it, just upload the new one.",
                        on_click=instance_actions.remove,
                        args=(workspace, name),
                    )
            if table and table.kind in ROLES and not table.is_matrix:
                column_cards.show(workspace, table)
            elif table and table.preview and table.kind != "ignore":
                _preview(table)
                column_cards.unused_in_matrix(workspace, table)


def _size(table: TableInfo) -> str:
    """Return a caption for a table, with its shape and its number of rows."""
    shape = "A matrix, row is from and column is to" if table.is_matrix else ""
    parts = (
        table.kind.capitalize() if table.kind not in KINDS else shape,
        count(table.rows, "row") if table.rows else "",
        f"header in row {table.header_row}" if table.header_row else "",
    )
    return ", ".join(filter(None, parts))


def _kind(workspace: Workspace, table: TableInfo) -> None:
    """Draw the choice of a table's kind, and for a matrix that of its unit."""

    def store(kind: str) -> None:
        options = files_on_show(workspace).options
        instance_actions.choose(workspace, options.with_kind(table.id, kind))

    if table.is_matrix and table.kind == "changeovers":
        column_cards.unit(workspace, table.id, table.id, table.unit, "As the durations")
    binding = Binding(f"instance-kind-{table.id}", table.kind, store)
    label = f"Kind of {notices.plain_label(table.id)}"
    stored_widgets.select(label, KIND_NAMES, binding, width=160, label_visibility="collapsed")


def _preview(table: TableInfo) -> None:
    columns = {f"c{at}": cells for at, cells in enumerate(zip(*table.preview, strict=True))}
    titles = {f"c{at}": column.header or " " for at, column in enumerate(table.columns)}
    st.dataframe(columns, column_config=titles, hide_index=True, width="content", row_height=28)


def _paste(workspace: Workspace) -> None:
    """Draw the form that reads a pasted table as if it were an uploaded file."""
    key = f"instance-pasted-{workspace.uploads.uploads}"

    def read() -> None:
        if (pasted := browser_tab.session_value(key) or "").strip():
            file = io.BytesIO(pasted.encode(errors="replace"))
            file.name = f"Pasted table {workspace.uploads.uploads + 1}"
            instance_actions.upload(workspace, [file])

    with st.expander("Paste a table instead of a file"), st.form(f"{key}-form", border=False):
        st.text_area("Orders or changeovers, copied from a spreadsheet with their headers", key=key)
        st.form_submit_button("Read the table", on_click=read)
