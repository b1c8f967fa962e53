"""Simulates ants that cross a bridge with a short and a long branch.

An ant picks a branch in proportion to 1 + its pheromone. Once across, it adds pheromone in inverse
proportion to the branch's length, and turns round. Each second, a share of all the pheromone
evaporates.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats

SHORT, LONG = range(2)
CROSSING = (10, 20)  # These are the seconds that it takes to cross the short and the long branch.
ANTS = 30
SECONDS = 450
OPENS_LATE_AT = 150
WINDOW = 30  # The ants' choices are counted over this many seconds.
COLONIES = 100  # This many independent colonies are simulated at once.


class Crossing(NamedTuple):
    """One ant's trip over one branch, which begins at the second `start`."""

    start: int
    branch: int
    to_food: bool
    ant: int


class BridgeRuns(NamedTuple):
    """The course of all the simulated colonies, with the details of the first one."""

    opens_at: int
    """The second at which the short branch opens."""
    short_share: Floats
    """The short branch's share of the trips in the last `WINDOW` seconds, by second and colony."""
    pheromone: Floats
    """The first colony's pheromone, by second and branch."""
    crossings: tuple[Crossing, ...]
    """The trips of the first colony's ants."""

    @property
    def final_share(self) -> float:
        """The short branch's share of the trips at the end, as the mean over the colonies."""
        return float(self.short_share[-1].mean())


@lru_cache(maxsize=64)
def simulate(evaporation: float, opens_late: bool, seed: int) -> BridgeRuns:
    """Simulate all the colonies, whose trails lose the share `evaporation` each second.

    With `opens_late`, the short branch is closed for the first `OPENS_LATE_AT` seconds.
    """
    rng = np.random.default_rng(seed)
    lengths = np.array(CROSSING)
    opens_at = OPENS_LATE_AT if opens_late else 0
    pheromone = np.zeros((COLONIES, 2))
    deposits = lengths[SHORT] / lengths
    ready_at = np.tile(np.arange(ANTS), (COLONIES, 1))  # The ants leave the nest one by one.
    branch, trips = np.zeros((2, COLONIES, ANTS), int)
    departures = np.zeros((SECONDS, COLONIES, 2))
    first_colony_pheromone = []
    crossings = []
    for second in range(SECONDS):
        pheromone *= 1 - evaporation
        colony, ant = ready = np.nonzero(ready_at == second)
        came_by = branch[ready]
        np.add.at(pheromone, (colony, came_by), deposits[came_by] * (trips[ready] > 0))
        pull = (1 + pheromone[colony]) * (second >= opens_at, True)
        branch[ready] = chosen = rng.random(len(ant)) * pull.sum(axis=1) >= pull[:, SHORT]
        ready_at[ready] += lengths[branch[ready]]
        trips[ready] += 1
        np.add.at(departures[second], (colony, chosen.astype(int)), 1)
        first_colony_pheromone.append(pheromone[0].copy())
        crossings += [
            Crossing(second, int(branch[0, one]), bool(trips[0, one] % 2), one)
            for one in ant[colony == 0].tolist()
        ]
    counted = departures.cumsum(axis=0)
    counted[WINDOW:] -= counted[:-WINDOW].copy()
    shares = counted[..., SHORT] / counted.sum(axis=2)
    return BridgeRuns(opens_at, shares, np.array(first_colony_pheromone), tuple(crossings))
