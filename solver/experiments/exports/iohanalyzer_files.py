"""Writes runs for IOHanalyzer, which calls an instance a function and an ant an evaluation."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from solver.experiments.analysis.study_results import RunCurve

FORMAT = "0.4.2"  # the version that IOHexperimenter writes into such files


def files(curves: Sequence[RunCurve]) -> Iterator[tuple[str, bytes]]:
    """Yield the path and content of a JSON index and a data file for each setting and instance."""
    groups: dict[tuple[str, str], list[RunCurve]] = defaultdict(list)
    for curve in curves:
        groups[curve.setting, curve.instance].append(curve)
    settings = [*dict.fromkeys(setting for setting, _ in groups)]
    instances = sorted({name for _, name in groups}, key=lambda name: (len(name), name))
    for (setting, instance), runs in groups.items():
        folder = f"setting-{settings.index(setting) + 1}"
        number = instances.index(instance) + 1
        path = f"data_f{number}/IOHprofiler_f{number}_DIM{runs[0].jobs}.dat"
        points = [_points(run) for run in runs]
        about = {
            "version": FORMAT,
            "suite": "antplan",
            "function_id": number,
            "function_name": instance,
            "maximization": False,
            "algorithm": {"name": setting, "info": "antplan"},
            "attributes": ["evaluations", "raw_y"],
            "scenarios": [
                {"dimension": runs[0].jobs, "path": path, "runs": [*map(_run_summary, points)]}
            ],
        }
        yield f"{folder}/IOHprofiler_f{number}.json", json.dumps(about, indent=1).encode()
        lines = (
            ["evaluations raw_y\n", *(f"{ants} {cost!r}\n" for ants, cost in run.items())]
            for run in points
        )
        yield f"{folder}/{path}", "".join(line for run in lines for line in run).encode()


def _points(run: RunCurve) -> dict[int, float]:
    """Return a run's best cost by number of ants, with entries for the first and the last ant.

    IOHanalyzer finds a run's start by its line for evaluation 1, and its length by its last line.
    """
    ants = [1, *(max(int(ant), 1) for ant in run.ants[1:]), max(run.all_ants, 1)]
    costs = run.costs.tolist()
    return dict(zip(ants, [*costs, costs[-1]], strict=True))


def _run_summary(points: dict[int, float]) -> dict[str, Any]:
    """Return a run's entry in the JSON index: its length, its best cost and when that was found."""
    found_at = min(points, key=points.__getitem__)
    best = {"evals": found_at, "y": points[found_at], "x": []}
    return {"instance": 1, "evals": max(points), "best": best}
