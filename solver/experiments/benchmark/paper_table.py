"""Rebuilds Table 1 of the paper, with the optimum and antplan's results beside its columns.

The paper is the one that describes antplan's population-based colony. `CITATION.cff` cites it.
"""

from collections.abc import Sequence

from solver.experiments.benchmark.benchmark_runs import BenchmarkRun
from solver.experiments.benchmark.benchmark_tables import Table
from solver.experiments.benchmark.cases import Case
from solver.model.errors import InputError

PRESETS = ("paper", "best")
EARLIER_STUDIES = ("cicirello_2003", "liao_juan_2007")
PRINTED = (*EARLIER_STUDIES, "paper_proposed")
FIRST_ROW = 41  # the instance in the table's row 1


def listed_cases(cases: Sequence[Case]) -> list[Case]:
    """Return the cases that the paper's Table 1 lists, or raise `InputError` if there are none."""
    listed = [case for case in cases if case.known and case.known.paper_proposed is not None]
    if not listed:
        raise InputError("--paper needs Cicirello's instances 41 to 120, and there are none here.")
    return listed


def table(runs: Sequence[BenchmarkRun]) -> Table:
    """Return a row for each instance, with the published costs and each method's best cost."""
    lines: dict[int, dict[str, float]] = {}
    for case, method, _, cost, *_ in runs:
        assert case.known
        number = case.known.number
        printed = {name: getattr(case.known, name) for name in (*PRINTED, "optimum")}
        line = lines.setdefault(
            number, {"row": number - FIRST_ROW + 1, "instance": number, **printed}
        )
        column = f"antplan_{method.label}"
        line[column] = min(cost, line.get(column, cost))
    return [lines[number] for number in sorted(lines)]


def against_earlier_studies(lines: Table) -> dict[str, list[tuple[int, float]]]:
    """Return the points of the paper's Figure 3, as (row, percentage) for each column of `table`.

    Each cost is a percentage of the better of the two earlier studies' costs.
    """
    columns = [name for name in lines[0] if name not in ("row", "instance", *EARLIER_STUDIES)]
    return {
        name: [
            (line["row"], 100 * line[name] / earlier)
            for line in lines
            if (earlier := min(line[study] for study in EARLIER_STUDIES)) and name in line
        ]
        for name in columns
    }


def verdicts(lines: Table) -> list[str]:
    """Say how often each method is at least as good as both earlier studies.

    The last sentence says how often the paper's own costs lie below the proven optimum.
    """
    below = sum(line["paper_proposed"] < line["optimum"] for line in lines)
    notes = []
    for name in (column for column in lines[0] if column.startswith("antplan_")):
        with_result = [line for line in lines if name in line]
        wins = sum(
            line[name] <= min(line[study] for study in EARLIER_STUDIES) for line in with_result
        )
        notes.append(
            f"{name} is at least as good as both earlier studies on {wins} of {len(with_result)}."
        )
    return [
        *notes,
        f"paper_proposed lies below the proven optimum on {below} of {len(lines)}, so it cannot be "
        "compared; docs/concepts/paper.md explains why.",
    ]
