"""Gives the paper's Table 1, beside the optima that were proven later."""

from solver.published.known_optima import Published, by_fingerprint


def rows() -> list[Published]:
    """Return the results for the instances of the paper's Table 1, sorted as in that table."""
    printed = (row for row in by_fingerprint().values() if row.paper_proposed is not None)
    return sorted(printed, key=lambda row: row.number)
