"""Gives each job a fixed place in the graph of trails."""

from weakref import WeakKeyDictionary

import numpy as np

from solver.model.instance import Floats, Instance, has_due_dates
from solver.model.tours import return_job

SIDE = 10_000  # Places are whole numbers up to about this, which keeps a live chart's frames short.
MOST_LANDMARKS = 100  # Jobs are compared by their setups to and from at most this many others.
MOST_SPREAD = 300  # Up to this many jobs, those that lie close together are pushed apart.
_GOLDEN_RATIO = (1 + 5**0.5) / 2

_known_places: WeakKeyDictionary[Instance, Floats] = WeakKeyDictionary()


def node_places(instance: Instance) -> Floats:
    """Return the x and y of each job, and in a last row those of the start state.

    Jobs with coordinates keep their map's shape. Other jobs go from left to right by due date, and
    those with similar setups lie at similar heights. Without due dates, setups decide both.
    """
    if instance not in _known_places:
        if instance.coordinates is None:
            places = _spread(_by_due_dates_and_setups(instance))
        else:
            places = instance.coordinates - instance.coordinates.min(axis=0)
            places = places / (places.max() or 1)
        last = return_job(instance)
        start = [-0.08, places[:, 1].max() / 2] if last is None else places[last]
        _known_places[instance] = np.round(SIDE * np.vstack([places, start]))
    return _known_places[instance]


def _by_due_dates_and_setups(instance: Instance) -> Floats:
    """Return places in the unit square, in which the jobs are evenly spaced along each side."""
    n = len(instance)
    first, second = _setup_components(instance)
    across = instance.due if has_due_dates(instance) else second
    # Jobs that tie, such as those of one family, are scattered so that they form no straight line.
    scattered = np.arange(n) * _GOLDEN_RATIO % 1
    x = np.argsort(np.argsort(across, kind="stable"))
    y = np.argsort(np.lexsort((scattered[x], first)))
    if n > 2 and abs(np.corrcoef(x, y)[0, 1]) > 0.95:  # On one line, arcs would hide each other.
        y = np.argsort(np.argsort(scattered[x]))
    return np.column_stack([x, y]) / max(n - 1, 1)


def _setup_components(instance: Instance) -> Floats:
    """Return two rows with a value for each job: the two principal components of its setups."""
    landmarks = np.arange(0, len(instance), len(instance) // MOST_LANDMARKS + 1)
    setups = instance.setups[:, landmarks] + instance.setups[landmarks].T
    setups = (setups - setups.mean(axis=0)) / (setups.max() or 1)
    vectors, sizes, _ = np.linalg.svd(setups, full_matrices=False)
    components = np.zeros((2, len(instance)))
    for row, component in zip(components, (vectors * sizes).T, strict=False):
        row[:] = component * np.sign(component[np.abs(component).argmax()])  # Fix the free sign.
    return components.round(6)


def _spread(places: Floats) -> Floats:
    """Push apart the places that lie too close for their labels, within the unit square."""
    if len(places) > MOST_SPREAD:
        return places
    room = 0.8 / np.sqrt(len(places))
    for _ in range(20):
        offsets = places[:, None] - places
        distances = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
        pushes = offsets / distances * np.maximum(room - distances, 0)
        places = np.clip(places + 0.25 * pushes.sum(axis=1), 0, 1)
    return places
