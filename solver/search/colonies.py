"""Describes each kind of colony in one record. No other code knows a colony by its name."""

from collections.abc import Mapping
from typing import NamedTuple

from solver.search.kernels.aco.kernel_settings import (
    ANT_SYSTEM,
    BEST_DISTINCT,
    BEST_SO_FAR,
    ELITIST,
    FIRST_IN_FIRST_OUT,
    MAX_MIN,
    NO_POPULATION,
    ON_ARCS,
    ON_POSITIONS,
    RANK_BASED,
    REBUILD,
    Design,
)


class ParameterMeaning(NamedTuple):
    """The symbol, title and help text that a parameter has in one kind of colony."""

    symbol: str
    title: str
    help: str


class ColonyKind(NamedTuple):
    """The description of one kind of colony, for both the kernels and the menus."""

    summary: str
    """A few words that name the colony in a menu."""
    design: Design
    unused: Mapping[str, str]
    """The parameters that the colony does not use, each with the reason."""
    meanings: Mapping[str, ParameterMeaning] = {}
    """The parameters that mean something else in this colony than in the paper's colony."""


_NO_RANKING = dict.fromkeys(
    ("window", "crossover", "spacing", "restart"),
    "only the paper's colony (omicron) ranks and reworks a population",
)


def _classic_colony(
    name: str, summary: str, update: int, m: ParameterMeaning | None = None
) -> ColonyKind:
    """Describe Ant System or one of its successors.

    `m` is what the parameter m means in that colony, or None if the colony does not use it.
    """
    unused = dict.fromkeys(("O",) if m else ("m", "O"), f"{name} keeps no population")
    unused["q0"] = f"the ants of {name} always draw their next job"
    meanings = {
        "rho": ParameterMeaning(
            "ρ", "evaporation", "The share of every trail that is lost each iteration."
        ),
        "K": ParameterMeaning(
            "K", "ants", "How many ants run in one iteration. Textbooks call this number m."
        ),
    }
    design = Design(pheromone=ON_ARCS, population=NO_POPULATION, update=update)
    return ColonyKind(summary, design, unused | _NO_RANKING, meanings | ({"m": m} if m else {}))


COLONIES = {
    "omicron": ColonyKind(
        "the paper's colony",
        Design(pheromone=ON_ARCS, population=BEST_DISTINCT, update=REBUILD, local_update=True),
        unused={},
    ),
    "acs": ColonyKind(
        "Ant Colony System, by position",
        Design(ON_POSITIONS, population=NO_POPULATION, update=BEST_SO_FAR, local_update=True),
        unused=dict.fromkeys(("m", "O"), "acs keeps no population") | _NO_RANKING,
        meanings={
            "rho": ParameterMeaning(
                "ρ",
                "evaporation and local update",
                "The share of a trail that is lost each iteration, and when an ant takes it.",
            )
        },
    ),
    "paco": ColonyKind(
        "P-ACO, first in, first out",
        Design(pheromone=ON_ARCS, population=FIRST_IN_FIRST_OUT, update=REBUILD),
        unused={"rho": "paco has no local update"} | _NO_RANKING,
    ),
    "as": _classic_colony("as", "Ant System", ANT_SYSTEM),
    "elitist": _classic_colony(
        "elitist",
        "elitist Ant System",
        ELITIST,
        ParameterMeaning(
            "e", "elitist ants", "The best sequence so far deposits as much as this many ants."
        ),
    ),
    "rank": _classic_colony(
        "rank",
        "rank-based Ant System",
        RANK_BASED,
        ParameterMeaning(
            "w",
            "ranks",
            "The best sequence so far deposits, and so do each iteration's best w − 1 ants.",
        ),
    ),
    "mmas": _classic_colony("mmas", "MAX-MIN Ant System", MAX_MIN),
}
