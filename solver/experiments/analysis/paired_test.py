"""Tests whether two configurations differ by more than chance, and says so in sentences."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from solver.experiments.analysis.effect_size import MOST_EXACT, Shift, sum_chances

LEVEL = 0.05


@dataclass(frozen=True)
class Verdict:
    """The result of testing configuration A against B on paired values. The lower value wins."""

    a: str
    b: str
    wins: int
    """The number of pairs that A wins."""
    losses: int
    ties: int
    p: float
    """The two-sided p of Wilcoxon's signed-rank test, which `corrected` adjusts by Holm's method.
    """
    lean: int
    """The side that the ranks favour: 1 for A, -1 for B, and 0 for neither."""
    unit: str = "run"
    """The name of one pair: "run" or "instance"."""
    comparisons: int = 1
    effect_size: float = 0
    """The rank-biserial correlation: 1 if A wins every untied pair, and -1 if B does."""
    log_ratio: Shift | None = None
    """The estimated logarithm of A's costs over B's, if the values were logarithms of costs."""

    @property
    def pairs(self) -> int:
        return self.wins + self.losses + self.ties

    @property
    def winner(self) -> str | None:
        """Return the better configuration's name, or None if the difference could be chance."""
        return None if self.p >= LEVEL else self.a if self.lean > 0 else self.b

    @property
    def too_few(self) -> bool:
        """Return whether so few pairs are untied that even winning all would not be significant."""
        return self.comparisons * 2 * 0.5 ** (self.wins + self.losses) >= LEVEL

    @property
    def words(self) -> str:
        """Return the verdict in sentences.

        They hold the user's names unescaped, so show them as plain text.
        """
        return self._in_words("costs")

    def _in_words(self, costs: str) -> str:
        """Return the verdict in sentences, with `costs` as the noun for what was compared."""
        pairs = f"{self.pairs:,} {self.unit}{'' if self.pairs == 1 else 's'}"
        if not self.pairs:
            return f"{self.a} and {self.b} have no {self.unit}s in common to compare."
        if self.ties == self.pairs:
            every = "all" if self.pairs > 1 else "the"
            return f"No clear difference: {self.a} and {self.b} tie on {every} {pairs}."
        # The sentence begins with the winner, or else with the side that wins more pairs.
        b_first = self.lean < 0 if self.winner else self.losses > self.wins
        first, second = (self.b, self.a) if b_first else (self.a, self.b)
        won, lost = (self.losses, self.wins) if b_first else (self.wins, self.losses)
        score = f"{first} wins {won:,} of {pairs} against {second}"
        if self.ties:
            score += f", with {self.ties:,} tied"
        chance = p_in_words(self.p)
        if self.comparisons > 1:
            chance += f", allowing for {self.comparisons} comparisons"
        size = self._size_sentence(-1 if b_first else 1, costs)
        if self.winner:
            margin = ", but by wider margins" if won <= lost else ""
            return f"{score}{margin}; unlikely to be chance ({chance}).{size}"
        if self.too_few:
            needed = math.floor(math.log2(2 * self.comparisons / LEVEL)) + 1
            return f"Too few to tell: {score}. A verdict takes {needed} {self.unit}s with no tie."
        return f"No clear difference: {score}, which could be chance ({chance}).{size}"

    def cost_percent(self, sign: int = 1) -> tuple[float | None, float | None, float | None]:
        """Return the percentage by which A's costs exceed B's, and the two ends of its interval.

        With `sign=-1`, it is the percentage by which B's exceed A's. An unknown figure is None.
        """
        middle, low, high = (
            None if log is None else 100 * math.expm1(sign * log) + 0.0
            for log in self.log_ratio or [None] * 3
        )
        return (middle, low, high) if sign > 0 else (middle, high, low)

    def _size_sentence(self, sign: int, costs: str) -> str:
        """Say how much lower or higher A's costs are, or B's with `sign=-1`.

        Return "" if unknown.
        """
        middle, low, high = self.cost_percent(sign)
        if middle is None or low is None or high is None:
            return ""
        direction = "lower" if middle <= 0 else "higher"
        if middle <= 0:
            middle, low, high = -middle, -high, -low
        return (
            f" Its {costs} are {_percent_text(middle)} % {direction} "
            f"(95 % interval {_percent_text(low)} to {_percent_text(high)} %; "
            f"effect size {sign * self.effect_size + 0.0:.2f})."
        )

    def __str__(self) -> str:
        return self.words


def verdict_in_words(verdict: Verdict, costs: str) -> str:
    """Return `verdict.words` with another noun for the costs, such as "tour lengths"."""
    return verdict._in_words(costs)


def p_in_words(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.{3 if p < 0.1 else 2}f}"


def _percent_text(percent: float) -> str:
    return (f"{percent + 0.0:.2g}" if abs(percent) < 1 else f"{percent:,.1f}").replace("-", "−")


def paired(
    a: ArrayLike, b: ArrayLike, names: tuple[str, str] = ("A", "B"), unit: str = "run"
) -> Verdict:
    """Compare paired costs or gaps by Wilcoxon's signed-rank test.

    Ties count for neither side. The pairs must be independent and on one scale, so use gaps if the
    instances differ.

    Example:
        >>> verdict = paired([1, 2, 3, 4, 5, 6], [2, 4, 6, 8, 10, 12])
        >>> verdict.winner, verdict.p  # six wins of six have a chance of 2 / 64
        ('A', 0.03125)
    """
    first, second = np.asarray(a, float), np.asarray(b, float)
    if first.shape != second.shape or first.ndim != 1:
        raise ValueError("A paired test needs two lists of the same length.")
    untied = ~np.isclose(first, second, rtol=1e-12, atol=0)
    lead = second[untied] - first[untied]
    wins, losses = int((lead > 0).sum()), int((lead < 0).sum())
    p, effect = _signed_rank(lead) if len(lead) else (1.0, 0.0)
    ties = len(first) - len(lead)
    lean = int(np.sign(effect))
    return Verdict(*names, wins, losses, ties, p, lean, unit, effect_size=effect)


def corrected(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """Adjust each verdict's p by Holm's method, so that many tests do not make chance look real."""
    result = list(verdicts)
    highest = 0.0
    for rank, at in enumerate(sorted(range(len(result)), key=lambda at: result[at].p)):
        highest = min(max(highest, result[at].p * (len(result) - rank)), 1.0)
        result[at] = replace(result[at], p=highest, comparisons=len(result))
    return result


def _signed_rank(lead: np.ndarray) -> tuple[float, float]:
    """Return Wilcoxon's two-sided p and the rank-biserial correlation of non-zero differences."""
    _, place, counts = np.unique(np.abs(lead), return_inverse=True, return_counts=True)
    ranks = (counts.cumsum() - (counts - 1) / 2)[place]  # equal margins share their mean rank
    plus, minus = ranks[lead > 0].sum(), ranks[lead < 0].sum()
    effect = float((plus - minus) / (plus + minus))
    if len(lead) > MOST_EXACT:
        from scipy import stats  # imported late, because that takes a second

        return float(stats.wilcoxon(np.sign(lead) * ranks, method="approx").pvalue), effect
    # SciPy's exact method assumes distinct ranks, and costs often differ by equal amounts.
    chances = sum_chances((2 * ranks).round().astype(int))
    return min(2 * float(chances[: round(2 * min(plus, minus)) + 1].sum()), 1.0), effect
