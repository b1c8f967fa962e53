"""Draws Gantt charts, with one layout that both Plotly and SVG use."""
