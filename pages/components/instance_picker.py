"""The controls that choose a sample or upload files, and the messages about them."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components import notices, stored_widgets, user_text
from pages.components.stored_widgets import Binding
from pages.shell import browser_tab, navigation
from pages.state import samples
from pages.state.instance import edit_actions, instance_actions
from pages.state.loaded_shop import LoadedShop
from pages.state.plan import export_upload
from pages.state.upload_set import UploadSet
from pages.state.workspace import Workspace
from solver.charts.style import short
from solver.formats.file_formats import FORMATS, PROJECT
from solver.model.display.machine_totals import TOTAL
from solver.model.display.notes import merge_machine_notes
from solver.model.display.number_text import count
from solver.model.display.terms import terms_of
from solver.model.errors import quote

*_OTHERS, _LAST = (each.name for each in FORMATS if each is not PROJECT)
HELP = (
    "Orders and changeovers as a workbook or CSV files, together or one after another. Also a "
    f"benchmark file ({', '.join(_OTHERS)} or {_LAST}), or a saved project."
)
FEW_PROBLEMS = 2
UNCHANGED = "The instance and the run are as they were."


def show(workspace: Workspace, page: str = "", label: str = "Or upload an instance") -> None:
    """Draw the sample menu and the uploader, and switch pages if an upload leads to another.

    `page` is the route of the page on show.
    """
    uploads = workspace.uploads
    # A callback cannot switch pages. A rerun may overtake a switch, so only arriving ends it.
    route = workspace.editing.leads_to
    if route not in ("", page) and (page != "instance" or uploads.next_export):
        st.switch_page(navigation.script(route))
    workspace.editing.leads_to = ""
    _sample_menu(workspace)
    uploader(workspace, label, "upload")
    files = uploads.waiting or workspace.loaded.files
    if files.options.index and (instances := files.reading.count) > 1:
        use_index = partial(instance_actions.set_option, workspace, "index")
        index = stored_widgets.arguments(Binding("index", files.options.index, use_index))
        st.number_input(f"Instance of the file, 1 to {instances}", 1, instances, **index)


def _sample_menu(workspace: Workspace) -> None:
    """Draw the menu of the samples, with the data that were set aside on top."""
    aside: dict[str, LoadedShop] = {}
    for shop in reversed(workspace.set_aside):
        if shop.is_edited or not shop.sample:  # an unchanged sample comes back by its own entry
            label = f"Back to {name_of(shop)}"
            aside[f"{label} ({len(aside) + 1})" if label in aside else label] = shop

    def choose(label: str | None) -> None:
        if label in aside:
            workspace.load(aside[label])
        elif label:
            instance_actions.use_sample(workspace, label)

    hint = "A sample, with your changes" if workspace.loaded.sample else "Your own data is in use"
    choices = {label: label for label in (*aside, *samples.SAMPLES)}
    binding = Binding("sample", workspace.in_use.sample, choose)
    stored_widgets.select("Sample", choices, binding, placeholder=hint)


def name_of(shop: LoadedShop) -> str:
    """Return what a menu calls some loaded data."""
    if shop.sample:
        return f"{shop.sample}, as you left it"
    return shop.project_name if not shop.files.sources and shop.project_name else shop.title


def machine_choice(workspace: Workspace) -> None:
    """Let the user pick one of several machines, on a page that shows one at a time."""
    loaded = workspace.loaded
    if len(names := {name: short(name, 40) for name in loaded.plan.busy_machines}) > 1:
        chosen = Binding("machine", loaded.shown_machine, workspace.show_machine)
        stored_widgets.select("Machine", names, chosen)


def uploader(workspace: Workspace, label: str, name: str) -> None:
    """Draw a file uploader. `name` keeps the keys of two uploaders apart."""
    uploads = workspace.uploads
    key = f"{name}-{uploads.uploads}"  # a new key empties the uploader

    def use_upload() -> None:
        if files := browser_tab.session_value(key):
            before = workspace.loaded
            instance_actions.upload(workspace, files)
            on_show = instance_actions.files_on_show(workspace)
            route = ""
            if on_show.reading.questions and not on_show.lacks_orders:
                route = "instance"
            elif workspace.loaded is not before and workspace.loaded.project_name:
                route = "plan"
            if found := export_upload.preview(workspace):
                route = "plan" if found.is_readable or found.may_be_new else route
            workspace.editing.leads_to = "" if uploads.error else route

    st.file_uploader(label, accept_multiple_files=True, help=HELP, key=key, on_change=use_upload)


def heading(workspace: Workspace, every_machine: bool = False) -> None:
    """Draw the title of the data in use, with their size and their source."""
    loaded, plan = workspace.loaded, workspace.loaded.plan
    title = loaded.title
    detail = terms_of(loaded.instance).count(len(loaded.instance))
    if every_machine:
        title = loaded.sample or TOTAL
        jobs = sum(len(each.sequence) for each in plan.machines.values())
        detail = f"{count(jobs, 'job')} on {count(len(plan.busy_machines), 'machine')}"
    elif loaded.planner.state.all_machines and loaded.machine_label not in title:
        title += f": {loaded.machine_label}"
    if loaded.sample:
        detail = f"{detail}, from a made-up sample" if loaded.is_edited else "A made-up sample"
    elif loaded.file_names:
        detail += f" from {_joined(loaded.file_names)}"
    user_text.heading(title, f"{detail}, edited" if loaded.is_edited else detail)


def upload_messages(workspace: Workspace) -> None:
    """Say why an upload was refused, or what the uploaded files wait for."""
    uploads = workspace.uploads
    waits = uploads.is_waiting and (not uploads.dismissed or uploads.next_export)
    if uploads.error or uploads.note or waits:
        found = export_upload.preview(workspace)
        if uploads.error:
            row = notices.with_buttons("error", f"{uploads.error} {UNCHANGED}")
        elif found and (found.is_readable or found.may_be_new):
            row = notices.with_buttons(
                "warning", "The next export waits. These are the earlier orders."
            )
            _link(row, "Roll the plan forward", "plan")
        elif waits:
            files = instance_actions.files_on_show(workspace)
            row = notices.with_buttons(
                "warning" if files.lacks_orders else "error", _why_waiting(files)
            )
            _link(row, "Review the files")
        else:
            row = notices.with_buttons("warning", uploads.note)
        if uploads.error or not found:
            row.button("Dismiss", on_click=uploads.dismiss, type="tertiary")


def set_aside_message(workspace: Workspace) -> None:
    """Say that other data have replaced data that were worked on, and offer the way back."""
    state = workspace.editing
    if state.tells_of_set_aside and workspace.set_aside and not workspace.set_aside[-1].sample:
        aside = workspace.set_aside[-1]
        message = f"Your work on {quote(name_of(aside))} is set aside. It is in the Sample menu."
        row = notices.with_buttons("warning", message)
        row.button("Go back to it", on_click=workspace.load, args=(aside,))
        hide = (state, "tells_of_set_aside", False)
        row.button("Dismiss", "dismiss-set-aside", on_click=setattr, args=hide, type="tertiary")


def earlier_data_message(workspace: Workspace) -> None:
    """Say so if Solve, Learn and Tune still work on data that lack the plan's decisions."""
    if workspace.active is not workspace.in_use.for_colonies:
        message = "This page has the data as they were loaded, without your decisions on Plan."
        forget = (workspace, "earlier_data", None)
        notices.with_buttons("warning", message).button(
            "Use the plan's data", on_click=setattr, args=forget
        )


def messages(workspace: Workspace, every_machine: bool = False) -> None:
    """Draw the messages on uploads and data, for any page but the Instance page."""
    upload_messages(workspace)
    set_aside_message(workspace)
    if edit_actions.has_invalid_cells(workspace):
        message = "Your latest edits have a mistake, and so are not in use here."
        _link(notices.with_buttons("warning", message), "Correct the edits")
    state, plan = workspace.editing, workspace.loaded.plan
    machines = plan.busy_machines if every_machine else [workspace.loaded.shown_machine]
    warnings = tuple(
        merge_machine_notes(
            {name: edit_actions.notes_on_data(workspace, name) for name in machines}
        )
    )
    if warnings and warnings != state.hidden_warnings:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            notices.on_the_data(warnings)
            hide = (state, "hidden_warnings", warnings)
            st.button("Hide", on_click=setattr, args=hide, type="tertiary")


def _why_waiting(files: UploadSet) -> str:
    """Return the first few problems and questions that keep the files from being used."""
    if files.lacks_orders:
        return f"Kept for later: {_joined(files.names)}. Now add the orders."
    result = files.reading
    found = [*map(str, result.problems), *(asked.message for asked in result.questions)]
    more = len(found) + result.more_problems - FEW_PROBLEMS
    rest = [f"And {more:,} more."] if more > 0 else []
    return " ".join([*found[:FEW_PROBLEMS], *rest, UNCHANGED])


def _joined(names: list[str]) -> str:
    """Return names as a phrase, such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _link(row: DeltaGenerator, label: str, route: str = "instance") -> None:
    """Add a link to another page to a message's row."""
    row.page_link(navigation.script(route), label=label, icon=":material/arrow_forward:")
