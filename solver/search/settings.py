"""Parameters in the form that kernels take: numbers only."""

from typing import NamedTuple

from solver.search.params import COLONIES, VISIBILITIES, Params, ignored

OMICRON, ACS, PACO = range(len(COLONIES))
BY_DUE_DATE, BY_SETUP, BY_ATCS = range(len(VISIBILITIES))


class Settings(NamedTuple):
    algorithm: int
    visibility: int
    alpha: float
    beta: float
    rho: float
    q0: float
    m: int
    K: int
    O: float
    local_search: bool
    window: int
    crossover: float
    spacing: int
    restart: int


def to_settings(params: Params) -> Settings:
    """What the algorithm ignores becomes 0, which switches it off."""
    values = {name: getattr(params, name) for name in Settings._fields}
    for name in ignored(params.algorithm):
        values[name] = type(values[name])(0)
    values["algorithm"] = COLONIES.index(params.algorithm)
    values["visibility"] = VISIBILITIES.index(params.visibility)
    return Settings(**values)
