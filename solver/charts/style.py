"""Defines the colours and layout that all charts share, and makes users' text safe for Plotly."""

import html
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

Spec: TypeAlias = dict[str, Any]
"""A figure or a part of one, as plain JSON. Building a `go.Figure` is too slow for live charts."""

# After Okabe and Ito's colour-blind palette. All are mid-tones, which suit both themes.
BEST = "#1f7fd1"
ANTS = "#e69f00"
POPULATION = "#009e73"
ATCS = "#cc79a7"
PHEROMONE = "#8f5fe8"
ON_TIME = "#56b4e9"
LATE = "#d55e00"
NEUTRAL = "#858a94"
# Product families. None is close to LATE or NEUTRAL, and black text reads on each.
FAMILIES = ("#56b4e9", "#e69f00", "#1fae86", "#cc79a7", "#e3d84a", "#5585e0", "#9fdcc8", "#c3b2f2")
INK = "#14171c"

LONGEST_LABEL = 24
HOVER = "%{hovertext}<extra></extra>"


def faded(colour: str, opacity: float) -> str:
    """Return a `#rrggbb` colour as `rgba(…)` with this opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: str) -> str:
    """Escape text so that Plotly does not read tags, entities or %{…} templates in it."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def short(name: str, longest: int = LONGEST_LABEL) -> str:
    """Put a name on one line, and cut out its middle if it is too long.

    The end is kept because names often differ only there.
    """
    label = " ".join(name.split())
    return label if len(label) <= longest else f"{label[: longest - 7]}…{label[-6:]}"


@lru_cache(maxsize=2**15)  # a live chart asks for the same names at each redraw
def label(name: str, longest: int = LONGEST_LABEL) -> str:
    """Return a user's name shortened and escaped for Plotly."""
    return plain(short(name, longest))


def labels(names: Iterable[str], longest: int = LONGEST_LABEL) -> list[str]:
    """Return names as short, escaped axis labels.

    Repeats get invisible spaces, so that each keeps a row of its own.
    """
    seen: dict[str, int] = {}
    result = []
    for name in names:
        text = label(name, longest)
        seen[text] = repeats = seen.get(text, -1) + 1
        result.append(text + "\u200b" * repeats)
    return result


def axis(title: str, **settings: Any) -> Spec:
    """Return a Plotly axis in the shared style. `settings` add to it or override it."""
    return {
        "title": {"text": title, "standoff": 6},
        "automargin": True,
        "gridcolor": faded(NEUTRAL, 0.18),
        "zeroline": False,
        **settings,
    }


def layout(xaxis: Spec, yaxis: Spec, **settings: Any) -> Spec:
    """Return a Plotly layout in the shared style. `settings` add to it or override it."""
    return {
        "xaxis": xaxis,
        "yaxis": yaxis,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        **settings,
    }
