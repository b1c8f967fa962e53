"""Runs the example notebooks and saves their results. Run it with `make notebooks`.

Each chart is saved as a small PNG, which any viewer can show without Plotly's scripts.
"""

import base64
import io
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import Page, sync_playwright
from plotly.offline import get_plotlyjs

from tests.browser import chromium
from tools.notebook_pages import NOTEBOOKS

PLOTLY = "application/vnd.plotly.v1+json"
TO_IMAGE = """figure => Plotly.toImage(
    figure, {format: "png", width: 800, height: figure.layout.height ?? 450, scale: 1.5})"""


def run(path: Path, page: Page) -> None:
    """Run a notebook, and save it with its results. `page` is a browser tab with Plotly loaded."""
    notebook = nbformat.read(path, as_version=4)
    metadata = dict(notebook.metadata)
    client = NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True)
    client.execute(cwd=str(path.parent))
    notebook.metadata = metadata  # a run adds the version of this computer's Python
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if PLOTLY in output.get("data", ()):
                output.data = {"image/png": _png(output.data[PLOTLY], page)}
    nbformat.write(notebook, path)


def _png(figure: dict[str, Any], page: Page) -> str:
    """Draw a figure, and return it in base64 as a PNG of 256 colours."""
    encoded = page.evaluate(TO_IMAGE, figure).partition(",")[2]
    drawn = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn)
    file = io.BytesIO()
    on_white.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium.find(playwright), args=chromium.FLAGS
        )
        tab = browser.new_page()
        tab.add_script_tag(content=get_plotlyjs())
        for notebook_path in NOTEBOOKS:
            run(notebook_path, tab)
