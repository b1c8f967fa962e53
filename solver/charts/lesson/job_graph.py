"""Draws the jobs as a graph whose arcs thicken with pheromone."""

import cmath
import math
from collections.abc import Sequence

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec
from solver.model.instance import Floats

NODE = 0.2  # the room that an arc leaves around a node
BEND = 0.14  # keeps an arc apart from its reverse
POINTS = 9


def job_graph_spec(
    names: Sequence[str],
    tau: Floats,
    nodes: Sequence[int],
    highest: float,
    path: Sequence[tuple[int, int]] = (),
    return_job: int | None = None,
    places: Floats | None = None,
) -> Spec:
    """Return the jobs on a circle or a map, with an arrow for each trail and an ant's `path`.

    `nodes` are the rows of τ to draw, and the first is where ants start. `highest` is the τ that
    gets the thickest arrow. `names` has a name for each row of τ. A tour's `return_job` is drawn
    at the start. `places` has the x and y of each row of τ on a map.
    """
    tags = style.labels(names)
    targets = nodes[1:]
    nodes = [node for node in nodes if node != return_job]
    spots = {
        node: cmath.rect(1, math.pi * (1 - 2 * at / len(nodes))) for at, node in enumerate(nodes)
    }
    if places is not None:
        spots = _on_map(places, nodes) or spots
    if return_job is not None:
        spots[return_job] = spots[nodes[0]]
    arcs = {
        (i, j): _curve(spots[i], spots[j]) for i in nodes for j in targets if spots[i] != spots[j]
    }
    bare = [point for arc, curve in arcs.items() if tau[arc] == 1 for point in (*curve, None)]
    data = [_stroke("No trail", bare, style.faded(style.NEUTRAL, 0.25), 0.7)]
    for (i, j), curve in arcs.items():
        if tau[i, j] > 1:
            share = float(tau[i, j] - 1) / (highest - 1)
            colour = style.faded(style.PHEROMONE, 0.45 + 0.5 * share)
            words = f"{tags[i]} → {tags[j]}: τ {tau[i, j]:.5g}"
            hover = {"hovertext": words, "hovertemplate": style.HOVER, "hoverinfo": "text"}
            data.append(
                _arrow("Trail", curve, colour, 1.5 + min(70 / len(nodes), 10) * share) | hover
            )
    data += [_arrow("Ant", arcs[arc], style.ANTS, 2.5, dash="dot") for arc in path]
    visited = {node for arc in path for node in arc}
    data.append(
        {
            "type": "scatter",
            "mode": "markers+text",
            "name": "Jobs",
            "x": [spots[node].real for node in nodes],
            "y": [spots[node].imag for node in nodes],
            "text": [f"<b>{tags[node]}</b>" for node in nodes],
            "textfont": {"size": [15 if len(tags[node]) < 4 else 11 for node in nodes]},
            "marker": {
                "size": 36 if len(nodes) <= 9 else 28,
                "color": [
                    style.faded(style.ANTS, 0.55) if on else style.faded(style.NEUTRAL, 0.25)
                    for on in (node in visited for node in nodes)
                ],
                "line": {"width": 0},
            },
            "cliponaxis": False,
            "hoverinfo": "skip",
        }
    )
    layout = lesson_style.canvas([-1.2, 1.2], [-1.12, 1.12])
    layout["yaxis"]["scaleanchor"] = "x"
    return {"data": data, "layout": layout}


def _on_map(places: Floats, nodes: Sequence[int]) -> dict[int, complex] | None:
    """Return the nodes' places within the square from -1 to 1, or None if two would coincide."""
    points = places[list(nodes)]
    if len(set(map(tuple, points.tolist()))) < max(len(nodes), 2):
        return None
    low, high = points.min(axis=0), points.max(axis=0)
    scaled = (2 * points - low - high) / (high - low).max()
    return {node: complex(x, y) for node, (x, y) in zip(nodes, scaled.tolist(), strict=True)}


def _curve(start: complex, end: complex) -> list[complex]:
    """Return points on a slightly bent arc between two nodes.

    A point is a complex number x + yi.
    """
    span = end - start
    margin = min(NODE / abs(span), 0.35)
    steps = (margin + (1 - 2 * margin) * at / (POINTS - 1) for at in range(POINTS))
    return [start + span * (t + 2j * BEND * t * (1 - t)) for t in steps]


def _stroke(name: str, points: Sequence[complex | None], colour: str, width: float) -> Spec:
    """Return a line through these points, with a gap at each None."""
    x = [None if point is None else round(point.real, 3) for point in points]
    y = [None if point is None else round(point.imag, 3) for point in points]
    return lesson_style.line(name, x, y, colour, width=width) | {"hoverinfo": "skip"}


def _arrow(name: str, curve: list[complex], colour: str, width: float, dash: str = "solid") -> Spec:
    """Return a line along `curve` with an arrowhead at its end."""
    head = {
        "symbol": "triangle-up",
        "angleref": "previous",
        "size": [0] * (len(curve) - 1) + [9 + 1.3 * width],
        "color": colour,
        "opacity": 1,
        "line": {"width": 0},
    }
    spec: Spec = _stroke(name, curve, colour, width) | {"mode": "lines+markers", "marker": head}
    spec["line"]["dash"] = dash
    return spec
