"""Calls the kernels in short slices of work: for one colony, for several, or on a budget."""
