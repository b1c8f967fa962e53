"""Finds the instances of an experiment in files and folders, with their published optima."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from solver import published
from solver.formats import reader, source
from solver.formats.benchmarks.orlib import SeveralInstances
from solver.model.edits import changed
from solver.model.errors import InputError
from solver.model.instance import Instance, fingerprint, has_costs
from solver.model.tours import with_length_as_cost
from solver.search.preparation.problem_data import ProblemData

SUFFIXES = (".instance", ".txt", ".csv", ".xlsx", ".antplan", ".tsp", ".atsp", ".sop")
CHANGEOVERS = "-changeovers.csv"
# The hints that `reader` adds to a question, or to a warning about a guessed encoding.
_FLAG_HINT = re.compile(
    r" Answer with --.*?= in Python\)\."
    r"| Or name the machine to plan, with --machine\."
    r"| If there is none, use --\S+ \(\w+=True\)\."
    r"| \(--encoding\)"
)


@dataclass(frozen=True)
class Case:
    """An instance in an experiment, with its fingerprint and what is published about it."""

    instance: Instance
    key: str
    known: published.Published | None
    label: str = ""
    """The name to show in place of the instance's title, such as when two titles are the same."""

    @staticmethod
    def of(instance: Instance) -> "Case":
        """Make the case for an instance.

        A tour's cost is its length. If every sequence of another instance would cost 0, setup time
        becomes the cost, so that there is something to compare.
        """
        instance = with_length_as_cost(instance)
        if not has_costs(instance):
            instance = changed(instance, setup_weight=1)
        return Case(instance, fingerprint(instance), published.look_up(instance))

    def __reduce__(self) -> tuple[type["Case"], tuple[object, ...]]:
        return Case, (self.instance, self.key, self.known, self.label)  # without `data`

    @cached_property
    def data(self) -> ProblemData:
        return ProblemData(self.instance)

    @property
    def name(self) -> str:
        return self.label or self.instance.title

    @property
    def optimum(self) -> int | None:
        return self.known.optimum if self.known else None

    @property
    def groups(self) -> list[str]:
        """Return the groups under which a benchmark sums up this instance.

        A published instance belongs to its collection, and Cicirello's also to parts of it. Any
        other is grouped by its size.
        """
        if self.known is None:
            return [f"{len(self.instance):,} jobs"]
        collection = self.known.collection
        number = self.known.number
        if collection != "wtsds":
            return [collection]
        third = ("1-40 loose", "41-80 moderate", "81-120 tight")[(number - 1) // 40]
        parts = [third, *(["41-120"] if number > 40 else []), "odd" if number % 2 else "even"]
        return [collection, *(f"{collection} {part}" for part in parts)]


def reference_costs(costs: Iterable[tuple[Case, float]]) -> dict[str, float]:
    """Return each instance's optimum, or else the lowest of its given costs, by instance key."""
    best: dict[str, float] = {}
    for case, cost in costs:
        lowest = min(cost, best.get(case.key, cost))
        best[case.key] = lowest if case.optimum is None else case.optimum
    return best


@contextmanager
def os_errors_as_input() -> Iterator[None]:
    """Turn an `OSError` into an `InputError` that names the file, for paths that a user gave."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}.") from None


@os_errors_as_input()
def find_cases(paths: Sequence[Path], skipped: Callable[[str], None]) -> list[Case]:
    """Read each distinct instance in these files and folders, with the published ones first.

    An unreadable file in a folder is reported to `skipped`. One that was named itself raises
    `InputError`.
    """
    cases: dict[str, Case] = {}
    for path in paths:
        for file in sorted(path.iterdir()) if path.is_dir() else [path]:
            stands_alone = file.suffix.lower() in SUFFIXES and not file.name.endswith(CHANGEOVERS)
            if file != path and not stands_alone:
                continue
            try:
                for case in map(Case.of, _read(file)):
                    cases.setdefault(case.key, case)
            except InputError as error:
                if file == path:
                    raise
                skipped(str(error))
    if not cases:
        raise InputError(f"There are no instances in {', '.join(map(str, paths))}.")
    return sorted(cases.values(), key=lambda case: case.known[:2] if case.known else ("~", 0))


def without_flags(problem: str, advice: str) -> str:
    """Remove the hints about flags from a reader's message, and add `advice` if it had any.

    This serves the commands and pages that do not have the reader's flags.
    """
    without_hints, hint_count = _FLAG_HINT.subn("", problem)
    return f"{without_hints} {advice}" if hint_count else problem


def _read(file: Path) -> Iterator[Instance]:
    """Yield every instance in a file.

    The orders in `X.csv` are joined with any `X-changeovers.csv`.
    """
    changeovers = file.with_name(file.stem + CHANGEOVERS)
    paired = file.suffix.lower() == ".csv" and changeovers.exists()
    sources = [source.load(path) for path in ((file, changeovers) if paired else (file,))]
    try:
        yield reader.from_sources(sources)
    except SeveralInstances as several:
        for index in range(1, several.count + 1):
            yield reader.from_sources(sources, index)
