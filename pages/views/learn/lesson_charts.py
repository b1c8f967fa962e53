"""Shows the lesson's charts."""

from collections.abc import Sequence

import numpy as np

from pages.components import live_chart
from pages.state.chart_json import encode
from solver.charts.colony.node_places import node_places
from solver.charts.colony.trail_graph import trails_spec
from solver.charts.gantt.schedule_chart import gantt_spec
from solver.charts.lesson.job_graph import job_graph_spec
from solver.charts.lesson.lesson_style import enlarged
from solver.charts.style import Spec
from solver.lessons.recording import Recording, first_choice_row, node_names
from solver.model.instance import Floats, Instance
from solver.model.schedule import Schedule
from solver.model.tours import is_tour, return_job


def chart(name: str, spec: Spec, view: object, description: str) -> None:
    """Draw a chart. The user's zoom is kept until `view` changes."""
    live_chart.show(f"learn-{name}", encode(spec), str(view), description)


def schedule_chart(schedule: Schedule, subject: str) -> None:
    """Draw a schedule as a Gantt chart, or a tour on its map. `subject` says whose it is."""
    instance = schedule.instance
    if is_tour(instance):
        level = np.ones((len(instance) + 1, len(instance)))
        spec = trails_spec(instance, level, schedule)
        spec["layout"]["showlegend"] = False
        chart("map", spec, len(instance), f"Map of {subject}")
    else:
        spec = enlarged(gantt_spec(schedule))
        chart("gantt", spec, schedule.order, f"Gantt chart of {subject}")


def trails_map(name: str, tour: Instance, tau: Floats, best: Schedule | None) -> None:
    """Draw the cities of a tour with their trails, and the best tour on top."""
    chart(name, trails_spec(tour, tau, best), len(tour), "Map of the cities with their trails")


def pheromone_graph(run: Recording, tau: Floats, path: Sequence[tuple[int, int]] = ()) -> None:
    """Draw the jobs as a graph whose arcs thicken with τ, and mark the arcs in `path`."""
    nodes = [first_choice_row(run.data), *run.data.unfrozen.jobs]
    names = node_names(run.instance)
    places = None if run.instance.coordinates is None else node_places(run.instance)
    last = return_job(run.instance)
    spec = job_graph_spec(names, tau, nodes, 1 + run.params.O, path, last, places)
    description = f"The {run.terms.jobs} as a graph, with arcs that thicken with pheromone"
    chart("graph", spec, len(nodes), description)
