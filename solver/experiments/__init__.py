"""Experiments that take many runs of the solver: benchmarks and parameter studies."""
