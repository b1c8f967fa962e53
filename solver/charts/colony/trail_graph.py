"""Charts the pheromone as trails between the jobs, with the best sequence and an ant on top."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.charts import style
from solver.charts.colony.node_places import SIDE, node_places
from solver.charts.colony.trail_arcs import TrailArcs, trail_arcs
from solver.charts.style import Spec
from solver.model.display import wording
from solver.model.display.terms import terms_of
from solver.model.instance import Floats, Instance, has_due_dates
from solver.model.schedule import Schedule
from solver.model.tours import is_tour, return_job, shown_names

ALL_ARCS_UP_TO = 100  # With more jobs than this, only the strongest arcs are drawn.
MOST_ARCS = 600
NAMES_UP_TO = 64  # With more jobs than this, a name shows only under the pointer.
MOST_CHANCES = 5  # The chances of this many of an ant's candidates are drawn.
# A trace has one line width, so arcs are grouped by strength. These are the groups' upper ends.
LEVELS = np.array([0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.6, 0.8, 1])


class WalkingAnt(NamedTuple):
    """An ant that is about to choose its next job."""

    placed: Sequence[int]
    """The jobs that the ant has put in sequence so far."""
    chances: dict[int, float]
    """The chance that the ant takes each job next. Unlikely jobs may be left out."""


def trails_spec(
    instance: Instance,
    tau: Floats,
    best: Schedule | None = None,
    *,
    alpha: float = 1,
    ant: WalkingAnt | None = None,
) -> Spec:
    """Return the graph of trails, for τ in the form of `Snapshot.pheromone`.

    An arc's width shows its pheromone. The arcs' colour shows how much that matters to the ants at
    this `alpha`, from purple to grey. The spec's extra key "caption" says so in plain text.
    """
    places = node_places(instance)
    arcs = trail_arcs(instance, tau)
    shown = len(arcs.strengths) if len(instance) <= ALL_ARCS_UP_TO else MOST_ARCS
    influence = 1 - arcs.weakest_share**alpha
    data = [
        *_trail_traces(places, arcs, shown, influence, is_dimmed=ant is not None),
        _best_trace(instance, places, best, is_dimmed=ant is not None),
        *(_ant_lines(places, ant) if ant else ()),
        *_node_traces(instance, places, best),
        *(_ant_marks(places, ant) if ant else ()),
    ]
    caption = _caption(instance, arcs, shown, alpha, is_by_position=len(tau) == len(instance))
    return {"data": data, "layout": _layout(instance, places), "caption": caption}


def percent(chance: float) -> str:
    """Format a chance in whole per cent, without rounding it to impossible or to certain."""
    if 0 < chance < 0.005:
        return "< 1 %"
    return "> 99 %" if 0.995 <= chance < 1 else f"{100 * chance:.0f} %"


def _trail_traces(
    places: Floats, arcs: TrailArcs, shown: int, influence: float, is_dimmed: bool
) -> list[Spec]:
    """Return a trace for the legend, and one for each level with its share of the `shown` arcs."""
    colour = _mixed(style.NEUTRAL, style.PHEROMONE, influence)
    boldness = (0.45 + 0.55 * influence) * (0.6 if is_dimmed else 1)
    widest = float(np.clip(300 / len(places), 3, 12))
    ends = np.stack([places[arcs.origins[:shown]], places[arcs.targets[:shown]]], axis=1)
    levels = np.searchsorted(LEVELS, arcs.strengths[:shown])
    key = {"x": [None], "y": [None], "name": "Pheromone", "showlegend": True}
    traces = [_lines("trails", ends[:0], colour, 4) | key]
    for level, strength in enumerate(LEVELS.tolist()):
        faded = style.faded(colour, round(boldness * (0.12 + 0.6 * strength**0.7), 2))
        width = round(max(widest * strength, 1), 1)
        traces.append(_lines(f"trails-{level}", ends[levels == level], faded, width))
    return [trace | {"legendgroup": "trails"} for trace in traces]


def _best_trace(instance: Instance, places: Floats, best: Schedule | None, is_dimmed: bool) -> Spec:
    """Return the line along the best sequence, which is empty if there is none."""
    path = places[[-1, *best.order]][None] if best else np.empty((0, 2, 2))
    colour = style.faded(style.BEST, 0.35 if is_dimmed else 1)
    trace = _lines("best", path, colour, 2 if len(instance) <= ALL_ARCS_UP_TO else 1)
    return trace | {"name": f"Best {terms_of(instance).sequence}", "showlegend": True}


def _node_traces(instance: Instance, places: Floats, best: Schedule | None) -> list[Spec]:
    """Return the markers of the start, of the jobs that are on time and of the tardy jobs."""
    n = len(instance)
    last = return_job(instance)
    names = [*shown_names(instance), "start"]
    hovers = [style.label(name, 60) for name in names]
    tardy = []
    for position, slot in enumerate(best.slots if best and last is None else (), 1):
        hovers[slot.job] += f"<br>Position {position}"
        if slot.tardiness:
            hovers[slot.job] += f", late by {wording.number(slot.tardiness)}"
            tardy.append(slot.job)
    start = n if last is None else last
    others = sorted(set(range(n)).difference(tardy, [start]))
    size = 9 if n <= NAMES_UP_TO else 6 if n <= 3 * ALL_ARCS_UP_TO else 3
    plain_name = "On time" if best and has_due_dates(instance) else ""
    groups = (
        ("jobs", plain_name, others, "circle", size, style.ON_TIME),
        ("tardy", "Tardy", sorted(tardy), "diamond", size, style.LATE),
        (
            "start",
            "Origin" if last is None else "First city",
            [start],
            "square",
            11,
            style.POPULATION,
        ),
    )
    traces = []
    for uid, name, nodes, symbol, marker_size, colour in groups:
        trace = _markers(uid, places[nodes], symbol, marker_size, colour)
        trace |= {"name": name, "showlegend": bool(name), "hoverinfo": "text"}
        trace["hovertext"] = [hovers[node] for node in nodes]
        if n <= NAMES_UP_TO:
            labels = [style.label(names[node], 12) for node in nodes]
            trace |= _texts(labels, "top center", {"size": 12 if n <= 30 else 10})
        traces.append(trace)
    return traces


def _likeliest(ant: WalkingAnt) -> list[int]:
    """Return the candidates whose chances are drawn, the likeliest first."""
    possible = (job for job, chance in ant.chances.items() if chance)
    return sorted(possible, key=lambda job: -ant.chances[job])[:MOST_CHANCES]


def _ant_lines(places: Floats, ant: WalkingAnt) -> list[Spec]:
    """Return the ant's way so far, and a line to each likely job that is as wide as its chance."""
    way = places[[-1, *ant.placed]]
    named = {"name": "The ant's way", "showlegend": True}
    traces = [_lines("way", way[None], style.ANTS, 3) | named]
    for rank, job in enumerate(_likeliest(ant)):
        ends = np.array([[way[-1], places[job]]])
        width = round(1.5 + 12 * ant.chances[job], 1)
        traces.append(_lines(f"chance-{rank}", ends, style.faded(style.ANTS, 0.55), width))
    return traces


def _ant_marks(places: Floats, ant: WalkingAnt) -> list[Spec]:
    """Return the markers of the ant and of its likely jobs, with their chances as text."""
    jobs = _likeliest(ant)
    chances = [style.plain(percent(ant.chances[job])) for job in jobs]
    here = places[[ant.placed[-1] if ant.placed else -1]]
    return [
        _markers("ant", here, "circle", 18, style.ANTS),
        _markers("chances", places[jobs], "circle", 10, style.ANTS)
        | _texts(chances, "bottom center", {"size": 14, "weight": 700}),
    ]


def _lines(uid: str, paths: Floats, colour: str, width: float) -> Spec:
    """Return a trace of separate lines. `paths[line, point]` holds the x and y of a point."""
    count, points, _ = paths.shape
    values = np.full((count, points + 1, 2), None, object)  # None ends each line.
    values[:, :points] = paths.astype(int)
    x, y = values.reshape(-1, 2).T.tolist()
    return _trace(uid, "lines", x, y) | {"line": {"color": colour, "width": width}}


def _markers(uid: str, places: Floats, symbol: str, size: int, colour: str) -> Spec:
    x, y = places.astype(int).T.tolist()
    marker = {"symbol": symbol, "size": size, "color": colour}
    return _trace(uid, "markers", x, y) | {"marker": marker}


def _trace(uid: str, mode: str, x: list[int | None], y: list[int | None]) -> Spec:
    unlisted = {"showlegend": False, "hoverinfo": "skip"}
    return {"type": "scatter", "uid": uid, "mode": mode, "x": x, "y": y, **unlisted}


def _texts(texts: list[str], position: str, font: Spec) -> Spec:
    """Return the settings that put a text beside each marker of a trace."""
    return {"mode": "markers+text", "text": texts, "textposition": position, "textfont": font}


def _mixed(one: str, other: str, share: float) -> str:
    """Return the `#rrggbb` colour that lies this share of the way from one colour to the other."""
    channels = zip(bytes.fromhex(one[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in channels).hex()


def _layout(instance: Instance, places: Floats) -> Spec:
    """Return a layout without axes. A map has the same scale in both directions."""
    lows = (places.min(axis=0) - 0.06 * SIDE).tolist()
    highs = (places.max(axis=0) + 0.06 * SIDE).tolist()
    xaxis, yaxis = (
        {"range": [low, high], "visible": False, "constrain": "domain"}
        for low, high in zip(lows, highs, strict=True)
    )
    if instance.coordinates is not None:
        yaxis["scaleanchor"] = "x"
    return style.layout(xaxis, yaxis, showlegend=True, margin={"l": 2, "r": 2, "t": 24, "b": 2})


def _caption(
    instance: Instance, arcs: TrailArcs, shown: int, alpha: float, is_by_position: bool
) -> str:
    """Say how much the trails matter to the ants, and how the graph departs from τ."""
    terms = terms_of(instance)
    if alpha == 0:
        sentences = ["At α = 0 the ants ignore the trails, which are therefore grey."]
    elif arcs.weakest_share == 1:
        sentences = ["The pheromone is the same everywhere, so no trail stands out."]
    else:
        inverse = arcs.weakest_share**alpha
        if inverse < 0.001:
            factor = "over 1,000"
        else:
            factor = f"{1 / inverse:.0f}" if inverse < 0.1 else f"{1 / inverse:.2f}"
        sentences = [
            f"At α = {alpha:g}, the strongest trail pulls an ant {factor} times as much as the "
            "weakest."
        ]
    if is_by_position:
        sentences.append(
            f"This colony's τ is by position, so a trail joins {terms.jobs} that have pheromone "
            "at neighbouring positions."
        )
    if shown < len(arcs.strengths):
        sentences.append(f"Only the strongest {shown:,} of {len(arcs.strengths):,} arcs are drawn.")
    if instance.coordinates is None and is_tour(instance):
        sentences.append("The cities have no coordinates, so this is not a map.")
    return " ".join(sentences)
