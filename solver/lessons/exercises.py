"""Makes pencil exercises on made-up jobs. A sheet's number is the seed of all its figures.

Homework has a text as its seed instead. Sheets get printed and homework gets marked later, so a
seed must give the same figures in later releases.
"""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from solver.model.instance import Instance
from solver.model.schedule import evaluate

T = TypeVar("T")

JOBS = "ABCD"
LAST_SHEET = 999_999
TOLERANCE = 0.001
DECIMALS = "Give three decimals."


class ExerciseTable(NamedTuple):
    """A table of the figures that an exercise gives."""

    caption: str
    heads: Sequence[object]
    rows: Sequence[Sequence[object]]


class Exercise(NamedTuple):
    """One question, with its tables, its answer and the working that leads there."""

    title: str
    step: str
    """The name of the lesson's step that explains this exercise."""
    question: str
    tables: tuple[ExerciseTable, ...]
    answer: int | float | str
    """The answer: a whole number, a number that counts within `TOLERANCE`, or a job's letter."""
    working: str
    slips: tuple[tuple[float | str, str], ...] = ()
    """The wrong answers that common mistakes lead to, each with a hint."""

    @property
    def answer_text(self) -> str:
        return _rounded(self.answer) if isinstance(self.answer, float) else str(self.answer)


class _Draws:
    """The random numbers for one topic of one sheet.

    All come from `random()`, the only method whose numbers Python promises to keep in every
    version.
    """

    def __init__(self, sheet: int | str, topic: str) -> None:
        self._random = random.Random(f"{topic} {sheet}").random

    def whole(self, low: int, high: int) -> int:
        """Return a random whole number from `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def shuffled(self, values: Iterable[T]) -> list[T]:
        return sorted(values, key=lambda _: self._random())

    def sequence(self) -> str:
        """Return a random sequence of the jobs, such as "CADB"."""
        return "".join(self.shuffled(JOBS))


def sheet_jobs(sheet: int | str) -> Instance:
    """Return a sheet's four made-up jobs. Every sequence has late jobs, and no weight is 1."""
    draws = _Draws(sheet, "jobs")
    n = len(JOBS)
    durations = [draws.whole(3, 7) for _ in JOBS]
    due = draws.shuffled(range(4, 16))[:n]
    weights = draws.shuffled(range(2, 7))[:n]
    *setups, initial = ([draws.whole(1, 4) for _ in JOBS] for _ in range(n + 1))
    return Instance(durations, due, weights, setups, initial, names=JOBS)


def exercises(sheet: int | str) -> list[Exercise]:
    """Return all the exercises of the sheet with this number or seed."""
    jobs = sheet_jobs(sheet)
    return [
        *_costs(jobs, _Draws(sheet, "costs")),
        *_choices(jobs, _Draws(sheet, "choices")),
        _local_update(_Draws(sheet, "local update")),
        _rebuild(_Draws(sheet, "rebuild")),
        _ant_system(_Draws(sheet, "Ant System")),
    ]


def _costs(jobs: Instance, draws: _Draws) -> list[Exercise]:
    """Return two exercises: the cost of a sequence, and its cost after a swap of neighbours."""
    sequence = draws.sequence()
    at = draws.whole(0, len(JOBS) - 2)
    swapped = sequence[:at] + sequence[at + 1] + sequence[at] + sequence[at + 2 :]
    columns = {"Takes p": jobs.durations, "Due d": jobs.due, "Weight w": jobs.weights}
    setups = [["start", *map(int, jobs.initial_setups)]] + [
        [name, *("" if i == j else int(time) for j, time in enumerate(jobs.setups[i]))]
        for i, name in enumerate(JOBS)
    ]
    tables = (
        ExerciseTable(
            "Jobs", ["", *JOBS], [[name, *map(int, row)] for name, row in columns.items()]
        ),
        ExerciseTable("Setups, from row to column", ["", *JOBS], setups),
    )

    def exercise(title: str, step: str, question: str, sequence: str) -> Exercise:
        """Return an exercise whose answer is the cost of this sequence."""
        schedule = evaluate(jobs, sequence)
        without_setups = Instance(*columns.values(), names=JOBS)
        slots = schedule.slots
        ends = ", ".join(f"{slot.name} at {slot.finish}" for slot in slots)
        terms = " + ".join(f"{slot.weight} × {slot.tardiness}" for slot in slots)
        working = f"The jobs end: {ends}. Weight × tardiness is {terms} = {schedule.cost}."
        slips = (
            (sum(slot.tardiness for slot in slots), "Multiply each job's tardiness by its weight."),
            (sum(s.weight * (s.finish - s.due) for s in slots), "An early job earns nothing back."),
            (
                evaluate(without_setups, sequence).cost,
                "Each job needs its setup first, the first job too.",
            ),
        )
        return Exercise(title, step, question, tables, int(schedule.cost), working, slips)

    cost = f"What is the total weighted tardiness of the sequence {_spaced(sequence)}?"
    pair = f"{sequence[at]} and {sequence[at + 1]}"
    move = f"Local search tries a move that swaps {pair} in {_spaced(sequence)}."
    return [
        exercise("Cost", "problem", cost, sequence),
        exercise("A move", "local_search", f"{move} What does the new sequence cost?", swapped),
    ]


def _choices(jobs: Instance, draws: _Draws) -> list[Exercise]:
    """Return three exercises on the choice rule: a probability, a draw and the effect of q0."""
    due = list(map(int, jobs.due))
    while True:
        tau = draws.shuffled(range(2, 10))[: len(JOBS)]
        scores = [t**2 / d for t, d in zip(tau, due, strict=True)]
        second, top = sorted(scores)[-2:]
        if top > 1.05 * second:
            break
    total = sum(scores)
    best = scores.index(top)
    job = draws.whole(0, len(JOBS) - 1)
    shares = [score / total for score in scores]
    highs = list(accumulate(shares))
    while True:  # Keep r so far from the end of a range that rounding cannot change the answer.
        r = draws.whole(1, 99) / 100
        if all(abs(r - high) > 0.005 for high in highs):
            break
    taken = JOBS[sum(high < r for high in highs)]
    q0 = draws.whole(2, 8) / 10
    tables = (ExerciseTable("The first choice", ["", *JOBS], [["τ", *tau], ["Due d", *due]]),)
    given = "An ant chooses its first job, with α = 2, β = 1 and η = 1/d."
    exact = [Fraction(t * t, d) for t, d in zip(tau, due, strict=True)]
    printed = _operands(exact, lambda values: values[job] / sum(values))
    listed = ", ".join(
        f"{name} {t}²/{d} = {text}"
        for name, t, d, text in zip(JOBS, tau, due, printed, strict=True)
    )
    printed_sum = " + ".join(printed)
    exact_q0 = Fraction(str(q0))
    (top_share,) = _operands(
        [exact[best] / sum(exact)], lambda values: exact_q0 + (1 - exact_q0) * values[0]
    )
    linear = [t / d for t, d in zip(tau, due, strict=True)]
    by_due = [t**2 * d for t, d in zip(tau, due, strict=True)]
    ranges = ", ".join(
        f"{name} {_rounded(high, 4)}" for name, high in zip(JOBS, highs, strict=True)
    )
    overall = q0 + (1 - q0) * shares[best]
    return [
        Exercise(
            "A probability",
            "ant",
            f"{given} If it draws, what is the probability of {JOBS[job]}? {DECIMALS}",
            tables,
            shares[job],
            f"The scores are {listed}. So {printed[job]} ÷ ({printed_sum}) = "
            f"{_rounded(shares[job])}.",
            (
                (scores[job], "That is the job's score. Divide it by the sum of all scores."),
                (linear[job] / sum(linear), "τ is raised to the power α."),
                (by_due[job] / sum(by_due), "η is 1/d, and not d."),
            ),
        ),
        Exercise(
            "The draw",
            "ant",
            f"{given} It lays the probabilities end to end, from A to D, and draws r = {r:.2f}. "
            "Which job does it take?",
            tables,
            taken,
            f"The ranges end at {ranges}. So r = {r:.2f} falls in the range of {taken}.",
            ((JOBS[best], "That job has the top score, but an ant that draws goes by r."),),
        ),
        Exercise(
            "Exploiting",
            "ant",
            f"{given} With chance q0 = {q0:g} it exploits, and otherwise it draws. How likely is "
            f"it, in all, to take the job with the top score? {DECIMALS}",
            tables,
            overall,
            f"{JOBS[best]} has the top score, and a draw gives it with probability "
            f"{top_share}. So {q0:g} + {1 - q0:g} × {top_share} = {_rounded(overall)}.",
            (
                (q0, "A draw can give that job too."),
                (shares[best], "That is its chance in a draw, but the ant may also exploit."),
                (q0 + shares[best], "The ant draws only with chance 1 − q0."),
            ),
        ),
    ]


def _local_update(draws: _Draws) -> Exercise:
    """Return an exercise on two local updates of one trail."""
    tau = draws.whole(4, 19)
    rho = draws.whole(1, 4) / 10
    once = (1 - rho) * tau + rho
    twice = (1 - rho) * once + rho
    return Exercise(
        "Local update",
        "population",
        f"In the paper's colony, an arc has τ = {tau}, and ρ = {rho:g}. Two ants take the arc "
        f"before the next rebuild. What is its τ after their local updates? {DECIMALS}",
        (),
        twice,
        f"The first ant leaves {1 - rho:g} × {tau} + {rho:g} = {once:g}, and the second "
        f"{1 - rho:g} × {once:g} + {rho:g} = {_rounded(twice)}.",
        (
            (once, "That is after the first ant. The second does the same again."),
            ((1 - rho) ** 2 * tau, "τ decays towards 1, and not towards 0."),
        ),
    )


def _rebuild(draws: _Draws) -> Exercise:
    """Return an exercise on the paper's rebuild of τ from the population."""
    m = draws.whole(4, 5)
    share = draws.whole(2, 9)
    members, arc = _sequences_and_arc(draws, m)
    users = sum(arc in member for member in members)
    return Exercise(
        "The rebuild",
        "population",
        f"The paper's colony has these m = {m} members, and O = {m * share}. What is τ of the arc "
        f"{' → '.join(arc)} after the rebuild?",
        (
            ExerciseTable(
                "The population", ["Member", "Sequence"], list(enumerate(map(_spaced, members), 1))
            ),
        ),
        1 + users * share,
        f"{users} members take the arc, so 1 + {users} × {m * share}/{m} = {1 + users * share}.",
        (
            (users * share, "Every τ starts from 1."),
            (1 + users * m * share, "Each member adds O/m, and not O."),
            (
                1 + share * sum(one.index(arc[0]) < one.index(arc[1]) for one in members),
                "An arc joins two jobs that run directly after one another.",
            ),
        ),
    )


def _ant_system(draws: _Draws) -> Exercise:
    """Return an exercise on the pheromone update of Ant System."""
    sequences, arc = _sequences_and_arc(draws, 3)
    costs = draws.shuffled(range(10, 41))[:3]
    tau = draws.whole(20, 90) / 100
    rho = draws.whole(1, 4) / 10
    users = [cost for sequence, cost in zip(sequences, costs, strict=True) if arc in sequence]
    kept = (1 - rho) * tau
    added = sum(1 / cost for cost in users)
    rows = list(zip((1, 2, 3), map(_spaced, sequences), costs, strict=True))
    terms = " + ".join(f"1/{cost}" for cost in users)
    return Exercise(
        "Ant System",
        "tour",
        f"Ant System's three ants build these sequences, and ρ = {rho:g}. The arc "
        f"{' → '.join(arc)} had τ = {tau:g}. What is its τ after the update? {DECIMALS}",
        (ExerciseTable("The iteration", ["Ant", "Sequence", "Cost C"], rows),),
        kept + added,
        f"{len(users)} ants take the arc, so {1 - rho:g} × {tau:g} + {terms} = "
        f"{_rounded(kept + added)}.",
        (
            (tau + added, "The trail evaporates first."),
            (rho * tau + added, "ρ is the share that is lost, and not the share that stays."),
            ((1 - rho) * (tau + added), "Evaporation comes before the deposits."),
            (kept + sum(1 / cost for cost in costs), "Only ants that take the arc add to it."),
            (kept + 1 / min(users), "In Ant System every ant deposits, and not only the best."),
        ),
    )


def _sequences_and_arc(draws: _Draws, how_many: int) -> tuple[list[str], str]:
    """Return `how_many` distinct sequences, and an arc that two or more take, but not all."""
    while True:
        sequences = list(dict.fromkeys(draws.sequence() for _ in range(how_many)))
        for arc in map("".join, pairwise(sequences[0])):
            if (
                len(sequences) == how_many
                and 1 < sum(arc in sequence for sequence in sequences) < how_many
            ):
                return sequences, arc


def _rounded(value: float | Fraction, decimals: int = 3) -> str:
    """Format a positive number as people round it, so that 0.6125 becomes 0.613."""
    exact = value if isinstance(value, Fraction) else Fraction(f"{value:.12f}")
    scale = 10**decimals
    return f"{math.floor(exact * scale + Fraction(1, 2)) / scale:.{decimals}f}"


def _operands(exact: list[Fraction], formula: Callable[[list[Fraction]], Fraction]) -> list[str]:
    """Format the numbers of a working so that `formula` gives the same rounded answer from them.

    Four decimals are usually enough. An answer close to a half needs more, or exact fractions.
    """
    for decimals in (4, 5, 6):
        texts = [_rounded(value, decimals) for value in exact]
        if _rounded(formula(list(map(Fraction, texts)))) == _rounded(formula(exact)):
            return texts
    return list(map(str, exact))


def _spaced(sequence: str) -> str:
    """Return the jobs' letters with spaces between them at which a line cannot break."""
    return "\N{NO-BREAK SPACE}".join(sequence)
