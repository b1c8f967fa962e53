"""Lists the lesson's steps. Links and saved work refer to a step by its key, not by its number."""

COURSE = {
    "bridge": "Idea",
    "tour": "Ant System",
    "problem": "Problem",
    "colonies": "Colonies",
    "ant": "One ant",
    "population": "Population",
    "local_search": "Local search",
    "run": "Whole run",
    "experiments": "Experiments",
    "exercises": "Exercises",
}
"""The short names of the steps that Next step goes through, which are numbered from 0."""
STEPS = COURSE | {"claim": "A claim", "homework": "Homework"}
"""The short names of all steps. The optional ones have no number."""
NUMBERED_IN_VERSION_1 = (
    *("bridge", "problem", "ant", "population", "local_search"),
    *("run", "experiments", "claim", "colonies", "exercises"),
)
"""The step that each number means in the first release's links and saved lessons."""


def number(step: str) -> int:
    """Return the number that the menu shows for a step of the course."""
    return list(COURSE).index(step)
