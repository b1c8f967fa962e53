"""Draws a study's chart as SVG with matplotlib, since Plotly needs a browser for that.

Only the parts of a Plotly spec that this folder's charts use are supported.
"""

import html
import io
import re
import threading
import warnings
from typing import Any

import numpy as np
from matplotlib import colors, rc_context, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solver.charts import style
from solver.charts.style import Spec

WIDTH, HEIGHT = 6.3, 3.2  # inches; the width is that of a page's text
ROW = 0.22  # inches for a row of the legend or of the y axis
POINTS_PER_PIXEL = 0.65
_DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}
_MARKERS = {"circle": "o", "triangle-up": "^", "star": "*", "line-ns": "|"}
_SETTINGS: Any = {
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "antplan",  # the same chart gives the same file
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 9,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
}
_settings_lock = threading.Lock()  # matplotlib's settings are global


def render(spec: Spec) -> bytes:
    """Draw a Plotly spec with matplotlib, and return the SVG file's content."""
    layout = spec["layout"]
    stream = io.BytesIO()
    with _settings_lock, rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently")  # the viewer has the fonts
        figure = Figure((WIDTH, HEIGHT), layout="constrained")
        axes = figure.add_subplot()
        drawn = [(_DRAW[t.get("type", "scatter")](axes, t), t) for t in spec["data"]]
        _axis(axes, "x", layout["xaxis"])
        _axis(axes, "y", layout["yaxis"])
        for note in layout.get("annotations", ()):
            axes.annotate(
                _text(note["text"]),
                (note["x"], note["y"]),
                xycoords="axes fraction" if note.get("xref") == "paper" else "data",
                ha=note.get("xanchor", "center"),
                va=note.get("yanchor", "center"),
                fontsize=8,
            )
        named = [(a, _text(t["name"])) for a, t in drawn if "name" in t and len(t.get("x", ()))]
        if layout.get("showlegend") and named:
            columns = max(80 // max(len(name) + 6 for _, name in named), 1)
            handles, names = zip(*named, strict=True)
            figure.legend(handles, names, loc="outside upper left", ncols=columns, frameon=False)
            figure.set_figheight(HEIGHT + ROW * (len(named) // columns))
        figure.set_figheight(max(figure.get_figheight(), ROW * len(axes.get_yticks()) + 1))
        figure.savefig(stream, format="svg", metadata={"Date": None})
    return stream.getvalue()


def _scatter(axes: Axes, trace: Spec) -> Any:
    """Draw a scatter trace as a line, markers or a filled area, and return its legend handle."""
    x, y = np.array(trace["x"], float), np.array(trace["y"], float)
    if trace.get("fill"):
        return axes.fill(x, y, color=_colour(trace["fillcolor"]), linewidth=0)[0]
    line, marker = trace.get("line", {}), trace.get("marker", {})
    symbol = marker.get("symbol", "circle")
    return axes.plot(
        x,
        y,
        color=_colour(line.get("color") or marker["color"]),
        linestyle=_DASHES[line.get("dash", "solid")] if "lines" in trace["mode"] else "",
        linewidth=POINTS_PER_PIXEL * line.get("width", 2),
        drawstyle="steps-post" if line.get("shape") == "hv" else "default",
        marker=_MARKERS[symbol.removesuffix("-open")] if "markers" in trace["mode"] else "",
        markersize=POINTS_PER_PIXEL * marker.get("size", 6),
        fillstyle="none" if symbol.endswith("-open") else "full",
        solid_capstyle="butt",
    )[0]


def _box(axes: Axes, trace: Spec) -> None:
    """Draw a box trace in the next free row, with Plotly's quartiles and not matplotlib's."""
    if not len(values := np.array(trace["x"], float)):
        return
    row = len(axes.patches)
    colour = trace["marker"]["color"]
    low, middle, high = np.quantile(values, (0.25, 0.5, 0.75), method="hazen")
    near = abs(values - (low + high) / 2) <= 2 * (high - low)  # within 1.5 boxes of the box
    fill = _colour(trace["fillcolor"])
    axes.barh(row, high - low, 0.6, low, color=fill, edgecolor=colour)[0].sticky_edges.x.clear()
    axes.vlines(middle, row - 0.3, row + 0.3, colour)
    whiskers = [values[near].min(initial=low), high], [low, values[near].max(initial=high)]
    axes.hlines([row, row], *whiskers, colour, linewidth=1)
    dots = values if trace["boxpoints"] == "all" else values[~near]
    axes.plot(dots, row + np.random.default_rng(0).uniform(-0.2, 0.2, len(dots)), ".", color=colour)
    earlier = [label.get_text() for label in axes.get_yticklabels()[:row]]
    axes.set_yticks(range(row + 1), [*earlier, _text(trace["name"])])


def _bar(axes: Axes, trace: Spec) -> None:
    errors = [trace["error_x"]["arrayminus"], trace["error_x"]["array"]]
    fills = [*map(_colour, trace["marker"]["color"])]
    axes.barh([*map(_text, trace["y"])], trace["x"], color=fills, xerr=errors, capsize=3)


def _heatmap(axes: Axes, trace: Spec) -> None:
    """Draw a heatmap trace with its colour bar and the text of its cells."""
    scale = colors.LinearSegmentedColormap.from_list("", [tuple(s) for s in trace["colorscale"]])
    shades = np.array(trace["z"], float)
    bar = trace["colorbar"]
    ends = colors.Normalize(trace["zmin"], trace["zmax"])
    cells = axes.pcolormesh(*map(np.arange, shades.shape[::-1]), shades, cmap=scale, norm=ends)
    legend = axes.figure.colorbar(cells, label=bar["title"]["text"])
    legend.set_ticks(bar["tickvals"], labels=bar["ticktext"])
    for row, texts in enumerate(trace["text"] if trace["texttemplate"] else ()):
        for column, text in enumerate(texts):
            axes.text(column, row, _text(text), ha="center", va="center", fontsize=8)


_DRAW = {"scatter": _scatter, "box": _box, "bar": _bar, "heatmap": _heatmap}


def _axis(axes: Axes, name: str, spec: Spec) -> None:
    """Apply a Plotly axis's scale, ticks, range and title to matplotlib's axis "x" or "y"."""
    axis = getattr(axes, f"{name}axis")
    if is_log := spec.get("type") == "log":
        axes.set(**{f"{name}scale": "log"})
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
        axis.set_minor_formatter(ticker.NullFormatter())
    if "tickvals" in spec:
        texts = spec.get("ticktext", map(str, spec["tickvals"]))
        axis.set_ticks(spec["tickvals"], [*map(_text, texts)])
    elif spec.get("tickformat") == "d":
        axis.set_major_locator(ticker.MaxNLocator(integer=True))
    if "range" in spec:
        axes.set(**{f"{name}lim": [10**end if is_log else end for end in spec["range"]]})
    elif spec.get("rangemode") == "tozero":
        axes.set(**{f"{name}lim": (0, None)})
    if spec.get("autorange") == "reversed":
        axis.set_inverted(True)
    if spec.get("side") == "top":
        axis.set(ticks_position="top", label_position="top")
        axes.spines["top"].set_visible(True)
        axes.spines[["bottom", "left"]].set_visible(False)
    if spec.get("showgrid", spec.get("type") != "category"):
        axis.grid(color=_colour(spec.get("gridcolor", style.NEUTRAL)))
    axis.set_label_text(_text(spec.get("title", {}).get("text", "")))
    axis.set_visible(spec.get("visible", True))


def _colour(css: str) -> tuple[float, float, float, float]:
    """Convert a CSS colour, `#rrggbb` or `rgba(…)`, to matplotlib's four numbers from 0 to 1."""
    if css.startswith("#"):
        return colors.to_rgba(css)
    red, green, blue, opacity = map(float, re.findall(r"[\d.]+", css))
    return red / 255, green / 255, blue / 255, opacity


def _text(markup: str) -> str:
    """Return Plotly's markup as plain text, without tags or characters that XML forbids."""
    text = html.unescape(re.sub("<.*?>", "", markup))
    return "".join(letter for letter in text if letter.isprintable())
