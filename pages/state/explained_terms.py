"""The sentences that explain "the paper", ATCS and η, which Solve, Learn and Tune all use."""

import re

from solver.model.display.terms import SCHEDULING_TERMS, TOUR_TERMS, Terms

PAPER = "“The paper” is the one by Jafari, Maleki, Farvaresh and Tabari that antplan implements."
ATCS = (
    "ATCS (apparent tardiness cost with setups) is a standard dispatch rule. It picks each next "
    "job by its weight, duration, due date and setup."
)
PAPER_AND_ATCS = f"{PAPER} {ATCS}"
VISIBILITY = (
    "The visibility η is a rule of thumb for how good a job looks as the next one, and β says how "
    f"much it counts. In the menu, d is the due date, s the setup and p the duration. {ATCS}"
)
NEAREST_NEIGHBOUR = "The nearest-neighbour tour always goes on to the closest city not yet visited."
TOUR_VISIBILITY = "On a tour, the visibility η is always 1 / distance."

_TOUR_WORDS = {
    **dict(zip(SCHEDULING_TERMS, TOUR_TERMS, strict=True)),
    "no schedule costs less": "no tour is shorter",
    "schedules": "tours",
    "due soonest": "nearest first",
}
_SCHEDULING_WORD = re.compile(rf"\b({'|'.join(_TOUR_WORDS)})\b")


def in_terms(text: str, terms: Terms) -> str:
    """Return a help text about jobs in the words of the instance. Never pass it a user's text.

    Example:
        >>> in_terms("Each sequence has all jobs.", TOUR_TERMS)
        'Each tour has all cities.'
    """
    if terms != TOUR_TERMS:
        return text
    return _SCHEDULING_WORD.sub(lambda word: _TOUR_WORDS[word[0]], text)
