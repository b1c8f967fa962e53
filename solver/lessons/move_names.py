"""Names the move that turned one sequence into the next."""

from typing import NamedTuple

from solver.search.trace import JobSequence


class Move(NamedTuple):
    """One move of the local search, in terms that a student can redo by hand."""

    kind: str
    """"swap" if `moved` and `other` change places, or "later" or "earlier" if `moved` passes it."""
    moved: JobSequence
    other: JobSequence

    @property
    def jobs(self) -> JobSequence:
        """The jobs to highlight: both jobs of a swap, or else those that moved."""
        return self.moved + self.other if self.kind == "swap" else self.moved


def name_move(before: JobSequence, after: JobSequence) -> Move:
    """Return the swap, or exchange of neighbouring segments, that turns `before` into `after`.

    Of two segments, the shorter counts as the one that moved.

    Example:
        >>> name_move((0, 1, 2, 3), (1, 2, 0, 3))
        Move(kind='later', moved=(0,), other=(1, 2))
    """
    changed = [at for at, job in enumerate(before) if job != after[at]]
    first = changed[0]
    last = changed[-1]
    if len(changed) == 2:
        return Move("swap", (before[first],), (before[last],))
    cut = before.index(after[first])
    front = before[first:cut]
    back = before[cut : last + 1]
    return Move("later", front, back) if len(front) <= len(back) else Move("earlier", back, front)
