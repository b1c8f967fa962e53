"""Decides which runs a parameter study does: a comparison, a grid or a search."""
