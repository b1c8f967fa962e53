"""The published results for the public instances, for display and as an explicit target.

The search never reads them: an import rule forbids it.

`wtsds.csv` is for the 120 instances of Cicirello (2003). Tanaka and Araki (2013) proved the
optima, which are given as listed in github.com/fontanf/parallelschedulingsolver. Its last three
columns are Table 1 of the paper that docs/index.md cites, as printed. `orlib.csv` has the
values that J. E. Beasley's OR-Library gives for its sets wt40 and wt50. `tours.csv` has optima of
G. Reinelt's TSPLIB, and of tours with time windows by Dumas, Desrosiers, Gélinas and Solomon
(1995). They are setup times, and so belong to each instance with a setup weight of 1.
"""

from solver.published.known_optima import Published, look_up, optimum

__all__ = ["Published", "look_up", "optimum"]
