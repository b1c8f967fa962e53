"""Makes a page of the manual from a notebook and the results that are saved in it."""

import base64
import json
import re
from pathlib import Path

from tools.markdown_text import fenced

NOTEBOOKS = sorted((Path(__file__).parents[1] / "examples").glob("*.ipynb"))


def page(notebook: Path) -> tuple[str, dict[str, bytes]]:
    """Return the page's Markdown, and its images by file name."""
    blocks = []
    images: dict[str, bytes] = {}
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            blocks.append(source.replace("](../docs/", "](../"))
            continue
        blocks.append(fenced(source, "python"))
        for output in cell["outputs"]:
            data = output.get("data", {})
            if "image/png" in data:
                name = f"{notebook.stem}_{len(images) + 1}.png"
                images[name] = base64.b64decode(data["image/png"])
                blocks.append(f"![The chart that the code above draws]({name})")
            else:
                text = "".join(output.get("text") or data["text/plain"])
                blocks.append(fenced(re.sub(r" +\n", "\n", text), "text"))
    blocks.append(f"This page shows the notebook `examples/{notebook.name}` with its results.")
    return "\n\n".join(blocks), images
