"""The example notebooks run from top to bottom in a real kernel, so that they stay true."""

import re

import nbformat
import pytest
from nbclient import NotebookClient

from tools.notebook_pages import NOTEBOOKS

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)


def outputs_of(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def count(outputs, media_type):
    return sum(media_type in output.get("data", ()) for output in outputs)


@each_notebook
def test_a_notebook_is_saved_with_small_results_and_no_local_path(path):
    notebook = nbformat.read(path, as_version=4)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), "run `make notebooks`"
    assert path.stat().st_size < 200_000  # One interactive chart would bring megabytes of script.
    for output in outputs_of(notebook):
        text = output.get("text") or output.data.get("text/plain", "")
        assert not re.search(r"(?<!\S)/\w+/|[A-Z]:\\", text)


@pytest.mark.slow
@each_notebook
def test_a_notebook_runs_and_draws_the_charts_that_it_shows(path):
    notebook = nbformat.read(path, as_version=4)
    saved_charts = count(outputs_of(notebook), "image/png")
    NotebookClient(notebook, timeout=300).execute(cwd=path.parent)
    outputs = outputs_of(notebook)
    assert count(outputs, "application/vnd.plotly.v1+json") == saved_charts > 0
    assert not [output for output in outputs if output.get("name") == "stderr"]
