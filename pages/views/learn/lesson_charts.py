"""Shows the lesson's charts."""

from collections.abc import Sequence

from pages.components import live_chart
from pages.state.chart_json import encode
from solver.charts.gantt.schedule_chart import gantt_spec
from solver.charts.lesson.job_graph import job_graph_spec
from solver.charts.lesson.lesson_style import enlarged
from solver.charts.style import Spec
from solver.lessons.recording import Recording, origin
from solver.model.instance import Floats
from solver.model.schedule import Schedule


def chart(name: str, spec: Spec, view: object, description: str) -> None:
    """Draw a chart. The user's zoom is kept until `view` changes."""
    live_chart.show(f"learn-{name}", encode(spec), str(view), description)


def gantt(schedule: Schedule, description: str) -> None:
    chart("gantt", enlarged(gantt_spec(schedule)), schedule.order, description)


def pheromone_graph(run: Recording, tau: Floats, path: Sequence[tuple[int, int]] = ()) -> None:
    """Draw the jobs as a graph whose arcs thicken with τ, and mark the arcs in `path`."""
    nodes = [origin(run.data), *run.data.unfrozen.jobs]
    spec = job_graph_spec(run.instance.names, tau, nodes, 1 + run.params.O, path)
    chart("graph", spec, len(nodes), "The jobs as a graph, with arcs that thicken with pheromone")
