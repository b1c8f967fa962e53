"""Draws the paper's Figure 1: a node for each set of finished jobs, and an arc per next job."""

from collections.abc import Sequence
from itertools import combinations

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec

GAP = 0.2  # between an arc's end and its node, in columns


def subset_graph_spec(names: Sequence[str], sequence: Sequence[int]) -> Spec:
    """Return the graph of all subsets of these jobs, with `sequence` drawn as a path through it."""
    n = len(names)
    tags = style.labels(names)
    heights: dict[frozenset[int], float] = {}
    for size in range(n + 1):
        column = list(combinations(range(n), size))
        heights |= {frozenset(jobs): (len(column) - 1) / 2 - at for at, jobs in enumerate(column)}

    def lines(name: str, arcs: list[tuple[frozenset[int], int]], colour: str, width: float) -> Spec:
        x = [x for done, _ in arcs for x in (len(done) + GAP, len(done) + 1 - GAP, None)]
        y = [y for done, job in arcs for y in (heights[done], heights[done | {job}], None)]
        return lesson_style.line(name, x, y, colour, width=width) | {"hoverinfo": "skip"}

    all_arcs = [(done, job) for done in heights for job in range(n) if job not in done]
    path = [(frozenset(sequence[:at]), job) for at, job in enumerate(sequence)]
    short = all(len(tag) <= 3 for tag in tags)
    nodes = {
        "type": "scatter",
        "mode": "text",
        "name": "Finished jobs",
        "x": [len(done) for done in heights],
        "y": list(heights.values()),
        "text": [
            "{" + (", " if short else ",<br>").join(tags[job] for job in sorted(done)) + "}"
            for done in heights
        ],
        "textfont": {"size": 15 if short else 11},
        "hoverinfo": "skip",
    }
    top = max(heights.values()) + 0.5
    return {
        "data": [
            lines("Arcs", all_arcs, style.faded(style.NEUTRAL, 0.6), 1.2),
            lines("Your sequence", path, style.BEST, 4),
            nodes,
        ],
        "layout": lesson_style.canvas([-0.3, n + 0.4], [-top, top]),
    }
