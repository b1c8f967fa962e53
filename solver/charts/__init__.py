"""Draws schedules and a colony's progress as Plotly figures."""

from solver.charts.plots import plot_convergence, plot_gantt, plot_pheromone, plot_plan

__all__ = ["plot_convergence", "plot_gantt", "plot_pheromone", "plot_plan"]
