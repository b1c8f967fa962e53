"""Measures solving methods against known optima, over a folder of instances."""
