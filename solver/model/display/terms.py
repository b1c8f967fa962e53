"""Holds the words in which the pages and reports speak of an instance."""

import re
from typing import NamedTuple

from solver.model.instance import Instance
from solver.model.tours import is_tour


class Terms(NamedTuple):
    """The words for one kind of instance, in lower case.

    Example:
        >>> TOUR_TERMS.count(30), TOUR_TERMS.cost.capitalize()
        ('30 cities', 'Tour length')
    """

    job: str
    jobs: str
    sequence: str
    sequences: str
    cost: str
    costs: str
    setup: str
    setups: str

    def count(self, jobs: int) -> str:  # type: ignore[override]
        """Return a number of jobs or cities with its noun. A tour has `len(instance)` cities."""
        return f"{jobs:,} {self.job if jobs == 1 else self.jobs}"

    def reword(self, text: str) -> str:
        """Put these words into a fixed text about jobs. The text must not contain users' names.

        Example:
            >>> TOUR_TERMS.reword("Cost of the best sequence")
            'Tour length of the best tour'
        """
        replacements = dict(zip(SCHEDULING_TERMS, self, strict=True))

        def replaced(match: re.Match[str]) -> str:
            word = replacements.get(match[0].lower())
            if word is None:
                return match[0]
            return word.capitalize() if match[0].istitle() else word

        return re.sub(r"\w+", replaced, text)


SCHEDULING_TERMS = Terms("job", "jobs", "sequence", "sequences", "cost", "costs", "setup", "setups")
TOUR_TERMS = Terms(
    "city", "cities", "tour", "tours", "tour length", "tour lengths", "distance", "distances"
)


def terms_of(*instances: Instance) -> Terms:
    """Return the words for a tour if all the instances are tours, and otherwise those for jobs."""
    return TOUR_TERMS if instances and all(map(is_tour, instances)) else SCHEDULING_TERMS
