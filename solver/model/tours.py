"""Treats a round trip through cities, the travelling salesman's tour, as an instance.

The first city is the machine's start state. Each other city is a job that takes no time, and each
distance is a setup. One more job, the return job, comes after all others and stands for the way
back to the first city. The functions here translate jobs into cities, so that nobody who works
with a tour sees the return job.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from solver.model import rules
from solver.model.arrays import Floats
from solver.model.edits import changed
from solver.model.errors import InputError, check_whole
from solver.model.instance import MAX_JOBS, Instance, has_due_dates
from solver.model.schedule import evaluate

RETURN_PREFIX = "back to "
"""The return job's name is this text, followed by the name of the first city."""
MAP_SIDE = 1000
"""Made-up cities lie in a square whose sides have this length."""


class Cities(NamedTuple):
    """The cities of a tour. City 0 is the one in which the tour begins and ends."""

    names: tuple[str, ...]
    positions: Floats | None
    """Each city's x and y, with y pointing up, or None if the tour has only distances."""
    jobs: tuple[int, ...]
    """The index of the job that arrives in each city. For city 0 that is the return job."""


def path_instance(
    distances: Floats,
    nodes: Sequence[str],
    pairs: Iterable[tuple[int, int]] = (),
    positions: Floats | None = None,
    **keywords: Any,
) -> Instance:
    """Return the instance for a path from the first node to the last.

    The first node is the machine's start state, and the others are the jobs. `pairs` are
    precedences between those jobs, by job index. `positions` has each node's x and y.
    """
    last = len(nodes) - 2
    return Instance(
        np.zeros(last + 1),
        setups=distances[1:, 1:],
        initial_setups=distances[0, 1:],
        names=nodes[1:],
        precedences=[*pairs, *((job, last) for job in range(last))],
        coordinates=None if positions is None else positions[1:],
        **keywords,
    )


def tour_instance(
    distances: Floats, names: Sequence[str], positions: Floats | None = None, **keywords: Any
) -> Instance:
    """Return the instance for a round trip, as a path that ends at a copy of its first city."""
    stops = [*range(len(names)), 0]
    legs = distances[np.ix_(stops, stops)]
    legs[0, -1] = 0
    return path_instance(
        legs,
        [*names, RETURN_PREFIX + names[0]],
        positions=None if positions is None else positions[stops],
        **keywords,
    )


def made_up_tour(cities: int, seed: int = 1, *, symmetric: bool = True) -> Instance:
    """Return a tour through made-up cities "1", "2" and so on, whose cost is its length.

    The cities lie at random in a square, and the distances are rounded to whole numbers. In a tour
    that is not `symmetric`, each way is longer than the straight line by a random share of up to a
    half.

    Example:
        >>> cities_of(made_up_tour(4)).names
        ('1', '2', '3', '4')
    """
    count = check_whole("cities", cities, 2, MAX_JOBS)
    rng = np.random.default_rng(check_whole("seed", seed, 0))
    # The cities take different points of a grid, which is coarse enough to keep a few cities apart.
    points_a_side = 3 * int(np.ceil(np.sqrt(count)))
    cells = rng.choice(points_a_side**2, count, replace=False)
    on_grid = np.column_stack(np.divmod(cells, points_a_side))
    shifts = rng.uniform(0.25, 0.75, (count, 2))
    positions = np.round((on_grid + shifts) * MAP_SIDE / points_a_side)
    x, y = positions.T
    distances = np.hypot(x[:, None] - x, y[:, None] - y)
    if not symmetric:
        distances *= rng.uniform(1, 1.5, distances.shape)
    return tour_instance(
        np.round(distances),
        [str(city) for city in range(1, count + 1)],
        positions,
        title=f"Made up: {count} cities",
        setup_weight=1,
    )


def return_job(instance: Instance) -> int | None:
    """Return the index of a tour's return job, or None if the instance is not a tour."""
    n = len(instance)
    if len(instance.precedences) != n - 1 or n < 2 or instance.durations.any():
        return None
    last = instance.precedences[0][1]
    is_round_trip = instance.names[last].startswith(RETURN_PREFIX) and all(
        after == last for _, after in instance.precedences
    )
    has_limits = has_due_dates(instance) or any(
        times is not None and np.isfinite(times).any()
        for times in (instance.release, instance.deadlines)
    )
    if not is_round_trip or has_limits or rules.forbidden_arcs(instance) is not None:
        return None
    return last


def is_tour(instance: Instance) -> bool:
    """Return whether the instance is a round trip in which only the length counts.

    The answer follows from the jobs alone, so it is the same after saving and reopening. A tour
    that is given a duration, a due date or a rule becomes an ordinary scheduling instance.
    """
    return return_job(instance) is not None


def with_length_as_cost(instance: Instance) -> Instance:
    """Return a tour with the setup weight 1, so that the cost of each sequence is its length.

    Any other instance is returned as it is. `solver.read` gives a tour the setup weight 0, with
    which every sequence costs 0 and the length is the setup time.
    """
    if instance.setup_weight == 1 or not is_tour(instance):
        return instance
    return changed(instance, setup_weight=1)


def cities_of(instance: Instance) -> Cities:
    """Return the cities of a tour, or raise `InputError` if the instance is not a tour."""
    last = return_job(instance)
    if last is None:
        raise InputError("This instance is not a tour, so it has no cities.")
    jobs = (last, *(job for job in range(len(instance)) if job != last))
    first_city = instance.names[last].removeprefix(RETURN_PREFIX)
    names = (first_city, *(instance.names[job] for job in jobs[1:]))
    positions = None if instance.coordinates is None else instance.coordinates[list(jobs)]
    return Cities(names, positions, jobs)


def shown_names(instance: Instance) -> tuple[str, ...]:
    """Return the name to show for each job of any instance. A return job shows the first city."""
    last = return_job(instance)
    return tuple(
        name.removeprefix(RETURN_PREFIX) if job == last else name
        for job, name in enumerate(instance.names)
    )


def round_trip(instance: Instance, sequence: Iterable[int]) -> list[int]:
    """Return the cities that a sequence of job indices visits, as indices into `cities_of`.

    The list begins with city 0. For a whole sequence it ends there too, and for the first part of
    a sequence it is the way so far.

    Example:
        >>> round_trip(made_up_tour(4), [2, 0, 1, 3])
        [0, 3, 1, 2, 0]
    """
    city_of = {job: city for city, job in enumerate(cities_of(instance).jobs)}
    return [0, *(city_of[job] for job in sequence)]


def sequence_of_cities(instance: Instance, names: Sequence[str]) -> list[str]:
    """Convert a round trip, given by the cities' names, to a sequence of job names.

    The trip may begin in any city, and may name that city again at its end. A list without the
    tour's first city is returned as it is, since it can only be meant as a sequence of jobs.

    Example:
        >>> sequence_of_cities(made_up_tour(3), ["2", "1", "3", "2"])
        ['3', '2', 'back to 1']
    """
    cities = cities_of(instance)
    first_city = cities.names[0]
    if first_city not in names or first_city in instance.names:
        return list(names)
    stops = list(names[:-1] if len(names) > 1 and names[0] == names[-1] else names)
    start = stops.index(first_city)
    return [*stops[start + 1 :], *stops[:start], instance.names[cities.jobs[0]]]


def between_cities(instance: Instance, by_arc: Floats) -> Floats:
    """Convert a matrix by job, such as the pheromone, to a matrix from city to city.

    `by_arc[i, j]` is the value from job i to job j, and an extra last row has the values from the
    start. The result's diagonal is 0.
    """
    arrivals = cities_of(instance).jobs
    departures = (len(instance), *arrivals[1:])
    matrix = np.array(by_arc[np.ix_(departures, arrivals)], np.float64)
    np.fill_diagonal(matrix, 0)
    return matrix


def distances_of(instance: Instance) -> Floats:
    """Return a matrix in which `[a, b]` is the distance from city a of a tour to city b."""
    return between_cities(instance, np.vstack([instance.setups, instance.initial_setups]))


def is_symmetric(instance: Instance) -> bool:
    """Return whether each distance of a tour is the same in both directions."""
    distances = distances_of(instance)
    return np.array_equal(distances, distances.T)


def tour_length(instance: Instance, sequence: Iterable[int | str]) -> float:
    """Return the length of the tour that a sequence of all the jobs makes."""
    return evaluate(instance, sequence).setup_time
