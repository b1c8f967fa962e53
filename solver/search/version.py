"""A hash of the search's source, by which a journal or a cluster tells versions apart."""

from pathlib import Path

from solver.search.kernels.code_cache import source_hash

SOLVER_VERSION = source_hash(Path(__file__).parent)
