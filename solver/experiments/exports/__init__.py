"""Exports a study for publication: LaTeX tables, SVG figures and files for IOHanalyzer."""
