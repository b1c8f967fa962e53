"""Charts of a running colony: its convergence, its diagnostics and its pheromone."""
