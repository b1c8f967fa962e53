"""Writes a tour as CSV, with a row for each stop."""

from solver.formats.writers.safe_cells import line
from solver.model.schedule import Schedule
from solver.model.tours import cities_of, shown_names


def render(tour: Schedule) -> str:
    """Return the stops from the first city round to it again, with the distance to each."""
    names = shown_names(tour.instance)
    rows = [
        line(("stop", "city", "distance", "length_so_far")),
        line((0, cities_of(tour.instance).names[0], 0, 0)),
    ]
    for stop, slot in enumerate(tour.slots, 1):
        rows.append(line((stop, names[slot.job], slot.setup, slot.finish)))
    return "".join(rows)
