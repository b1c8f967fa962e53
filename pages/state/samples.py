"""The made-up instances that come with the dashboard."""

from functools import cache
from pathlib import Path

import solver
from solver.model.shops.workload import UNNAMED, Workload, Workloads

FOLDER = Path(__file__).parents[2] / "sample_instances"

_TABLES = (".csv", "-changeovers.csv", "-settings.csv")

SAMPLES = {
    "6 jobs, to work by hand": ("six_jobs.csv", "six_jobs-changeovers.csv"),
    "30 cities, a round trip": ("cities_30.tsp",),
    "24 orders in a dye house": tuple(f"dye_house{end}" for end in _TABLES),
    "40 orders on a food line": tuple(f"food_line{end}" for end in _TABLES),
    "12 + 8 orders on two extruders, with rules": tuple(
        f"two_extruders{end}" for end in (*_TABLES, "-machines.csv", "-downtime.csv")
    ),
    "60 jobs, loose due dates": ("loose_60.instance",),
    "60 jobs, moderate due dates": ("moderate_60.instance",),
    "60 jobs, tight due dates": ("tight_60.instance",),
    "300 jobs in 12 families": ("families_300.csv", "families_300-changeovers.csv"),
}
FIRST = "60 jobs, moderate due dates"


def load(label: str) -> solver.Instance:
    """Return a sample's instance. A sample with several machines gives that of the first."""
    return next(iter(workloads(label).values())).instance


@cache
def workloads(label: str) -> Workloads:
    instances = solver.read_machines(*(FOLDER / name for name in SAMPLES[label]))
    if len(instances) == 1:
        instances = {UNNAMED: next(iter(instances.values()))}
    return {name: Workload.of(name, instance) for name, instance in instances.items()}
