"""Choose a sample, or upload an instance."""

import streamlit as st

from pages.widgets import bound, samples, text
from pages.widgets.bound import Binding
from pages.widgets.subject import Subject
from pages.widgets.workspace import Workspace
from solver.model.figures import count

FORMATS = (
    "A CSV of orders (job, duration, due, and optionally weight and family) with a CSV matrix of "
    "changeovers, or a benchmark file in Cicirello's or OR-Library's format."
)


def show(workspace: Workspace) -> None:
    inbox = workspace.inbox
    uploader = f"upload-{inbox.uploads}"  # a new key empties the uploader

    def use_sample(label: str | None) -> None:
        if label:
            inbox.clear()
            workspace.use(Subject(samples.load(label), label))

    def use_upload() -> None:
        files = st.session_state.get(uploader)
        if files and (instance := inbox.receive(files)):
            workspace.use(Subject(instance))

    def use_index(index: int) -> None:
        if instance := inbox.pick(index):
            workspace.use(Subject(instance))

    bound.select(
        "Sample",
        {label: label for label in samples.SAMPLES},
        Binding("sample", workspace.subject.sample, use_sample),
        placeholder="Your upload is in use",
    )
    st.file_uploader(
        "Or upload an instance",
        accept_multiple_files=True,
        help=FORMATS,
        key=uploader,
        on_change=use_upload,
    )
    if inbox.count > 1:
        label = f"Instance of the file, 1 to {inbox.count}"
        index = bound.arguments(Binding("index", inbox.index, use_index))
        st.number_input(label, 1, inbox.count, **index)


def heading(workspace: Workspace) -> None:
    subject = workspace.subject
    if subject.sample:
        text.heading(subject.sample, "A made-up sample")
    else:
        files = " and ".join(source.name for source in workspace.inbox.sources)
        text.heading(subject.instance.title, f"{count(len(subject.instance), 'job')} from {files}")


def messages(workspace: Workspace) -> None:
    inbox = workspace.inbox
    if inbox.error or inbox.note:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if inbox.error:
                text.notice("error", f"{inbox.error} The instance and the run are as they were.")
            else:
                text.notice("warning", inbox.note)
            st.button("Dismiss", on_click=inbox.dismiss, type="tertiary")
    if warnings := workspace.subject.instance.warnings:
        text.notice("warning", " ".join(warnings))
