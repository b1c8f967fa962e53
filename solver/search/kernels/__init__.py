"""The kernels: the parts of the search that numba compiles to machine code.

Begin with `aco/main_loop.py`, which is the loop of the paper that antplan implements: Jafari,
Maleki, Farvaresh and Tabari, "A Population-Based ACO for solving Single Machine Total Weighted
Tardiness Problem". The kernels use these words:

- A *position* is a place in a sequence, from 1 to n. The variables x and y are positions.
- An *arc* is a pair of neighbours in a sequence. The start state and the first job are one too.
- A *segment* is a stretch of consecutive positions. Its `end` is the position after its last.
- A *batch* is a segment whose jobs are of one family.
- The *breach* says how far a sequence breaks the plant's rules. It is 0 if all are kept.
- A sequence's *merit* is its breach, its cost and its setup time, compared in that priority.
- *Work* is a count of inner-loop steps. It stands in for time, since a kernel has no clock.

This package imports nothing else from antplan, so only a change here makes numba compile again.
"""
