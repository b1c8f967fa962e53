"""Describes a study and its results in sentences, which hold the user's names unescaped."""

import math
from collections.abc import Sequence
from dataclasses import replace

from solver.experiments.analysis.gaps import OF_STUDY, Gaps
from solver.experiments.analysis.importance import Importance
from solver.experiments.analysis.paired_test import Verdict, verdict_in_words
from solver.experiments.benchmark.benchmark_tables import Table
from solver.experiments.benchmark.cases import Case
from solver.experiments.studies import configurations
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study import COMPARE, START, WINNER, Pair, Study, StudyRun, cases_of
from solver.model.display.number_text import count
from solver.model.display.terms import Terms, terms_of
from solver.model.errors import quote
from solver.model.tours import is_tour

NAMED = 2  # the most instances that a sentence lists by name
CHARTS = {
    "grid": "The grid",
    "history": "History",
    "importance": "Importance",
    "parallel": "Parallel coordinates",
    "convergence": "Convergence",
    "spread": "Final gaps",
    "target": "Time to target",
    "ranks": "Critical difference",
}
MEAN_GAP = (
    "A mean gap is geometric: it averages cost ratios by their logarithms, so that no one run "
    "outweighs the rest. Gaps of 0 % and 100 % give 41 %."
)


def about(study: Study) -> list[str]:
    """Describe the study's instances, seeds and budget, and any start and check of the winner."""
    planned = "" if study.complete else "Planned for "
    lines = [f"{planned}{_instances_and_seeds(study.pairs)}; {study.budget} for each run."]
    if any(is_tour(case.instance) for case in cases_of(study.pairs)):
        lines.append("On a tour, the cost is the tour length, and η is 1 / distance.")
    if study.kind != COMPARE:
        lines.append(f"The start is {configurations.describe(study.configurations[START])}.")
        if study.complete and WINNER not in study.configurations:
            lines.append("There was no other winner to check.")
        elif isinstance(study, SearchStudy) and study.held_out:
            lines.append(f"Held out: {_instances_and_seeds(study.check_pairs)}.")
        else:
            verb = "was" if study.complete else "is to be"
            lines.append(f"The winner {verb} checked on fresh {_seeds(study.check_pairs)}.")
    return lines


def headline(study: Study, leader: str | None, verdicts: Sequence[Verdict]) -> str:
    """Say which configuration leads, and whether its lead is clear."""
    if leader is None:
        if study.complete and not any(run.error for run in study.runs):
            return "The time ended before the starting settings had done their runs."
        return "No result." if study.complete else "No result yet."
    if study.kind == COMPARE:
        beaten = sum(verdict.winner == leader for verdict in verdicts)
        if beaten == len(study.configurations) - 1:
            return f"{leader} is {'the best' if study.complete else 'ahead so far'}."
        if verdicts and all(verdict.ties == verdict.pairs for verdict in verdicts):
            return "No clear difference: the settings tie."
        others = "all the others" if len(study.configurations) > 2 else "the other"
        return f"{leader} has the lowest mean gap, but is not clearly ahead of {others}."
    best = configurations.describe(study.configurations[leader])
    if not study.complete or not verdicts:
        if study.complete and WINNER not in study.configurations:
            return "Nothing that was tried did better than the starting settings."
        if study.is_start(leader):
            return "So far, nothing has done better than the starting settings."
        return f"Best so far, with its check not finished: {best}."
    checked_on = (
        "held-out instances" if isinstance(study, SearchStudy) and study.held_out else "fresh seeds"
    )
    if verdicts[0].winner == START:
        return f"Keep the start. The best that was tried, {best}, loses to it on {checked_on}."
    outcome = "beats" if verdicts[0].winner else "is not clearly better than"
    return f"The winner, {best}, {outcome} the start on {checked_on}."


def sentence(verdict: Verdict, kind: str, summary: Table, terms: Terms) -> str:
    """Return a verdict as text. For the check of a winner, add both sides' mean gaps."""
    if kind == COMPARE:
        return verdict_in_words(verdict, terms.costs)
    with_articles = replace(verdict, a=f"the {verdict.a}", b=f"the {verdict.b}")
    words = verdict_in_words(with_articles, terms.costs)
    gap = {row["setting"]: f"{row['mean_gap_percent']:,.2f} %" for row in summary}
    size = f"The winner's geometric mean gap is {gap[WINNER]}, and the start's {gap[START]}."
    return f"{words[0].upper()}{words[1:]} {size}"


def failures(runs: Sequence[StudyRun]) -> str:
    """Say how many runs failed and why the first one did. Return "" if none failed."""
    failed = [run for run in runs if run.error is not None]
    if not failed:
        return ""
    first = failed[0]
    return (
        f"{count(len(failed), 'run')} failed. The figures leave failed runs out. The first was "
        f"{first.label} on {first.case.name} with seed {first.seed}: {first.error}"
    )


def reference(study: Study, gaps: Gaps) -> str:
    """Return a sentence that says which cost the gaps are measured from."""
    unknown = [case for case in gaps.cases if case.optimum is None]
    if not unknown:
        return "A gap is the percentage above the published optimum." if gaps.cases else ""
    ants = sorted({study.reference_ants(case) for case in unknown})
    source = "the study's own best run, which may be far from the optimum"
    if referenced := {run.case.key for run in study.reference_runs if run.error is None}:
        up_to = "up to " if len(ants) > 1 else ""
        source = f"a reference run of the preset best ({up_to}{count(ants[-1], 'ant')})"
        from_study = [case for case in unknown if gaps.source[case.key] == OF_STUDY]
        if from_study:
            why = (
                "did better"
                if all(case.key in referenced for case in from_study)
                else "is the best so far"
            )
            where = _how_many_instances(from_study, gaps)
            source += f", or above the study's own best run on {where}, where that {why}"
    if len(unknown) < len(gaps.cases):
        source = f"the published optimum, or else above {source}"
    return f"A gap is the percentage above {source}."


def on_gaps(gaps: Gaps, runs: Sequence[StudyRun]) -> list[str]:
    """Return notes on gaps with a special meaning: a best cost of 0, or a broken rule."""
    if not gaps.cases:
        return []
    notes = []
    if zeros := [case for case in gaps.cases if not gaps.best[case.key]]:
        notes.append(
            f"The best known cost is 0 on {_how_many_instances(zeros, gaps)}, where a gap of "
            "100 % stands for one job of mean weight that is tardy by one mean duration."
        )
    if broken := sum(run.penalty > 0 for run in runs):
        notes.append(
            f"In {count(broken, 'run')}, the best sequence breaks a rule. So that such a run ranks "
            "behind the others, its gap includes the highest cost that any sequence could have."
        )
    return notes


def _how_many_instances(cases: Sequence[Case], gaps: Gaps) -> str:
    """Return a phrase such as "3 of the 10 instances", or "this instance" if there is only one."""
    of_all = f"{len(cases):,} of the {len(gaps.cases):,} instances"
    return of_all if len(gaps.cases) > 1 else "this instance"


def on_importance(estimate: Importance | None, trials: int) -> str:
    """Say which parameters probably matter more than others. Return "" if there is no estimate."""
    if estimate is None:
        return ""
    if not estimate.ahead_of:
        return f"These {trials:,} trials cannot tell which parameter matters most. More trials may."
    claims = [
        f"{configurations.symbol(name)} probably matters more than "
        + ("any other" if len(less) == len(estimate.shares) - 1 else _list_of_symbols(less))
        for name, less in estimate.ahead_of.items()
    ]
    pairs = math.comb(len(estimate.shares), 2)
    ranked_pairs = sum(map(len, estimate.ahead_of.values()))
    rest = " The trials can rank no more than that." if ranked_pairs < pairs else ""
    return f"Within the searched ranges, {'; '.join(claims)}.{rest}"


def _list_of_symbols(names: Sequence[str]) -> str:
    *others, last = map(configurations.symbol, names)
    return f"{', '.join(others)} and {last}" if others else last


def on_verdicts(verdicts: Sequence[Verdict], complete: bool) -> list[str]:
    """Return notes on what the paired tests apply to, and on the risk of stopping a study early."""
    if not verdicts:
        return []
    unit = verdicts[0].unit
    reach = "for instances like these" if unit == "instance" else "only for the instances used"
    notes = [f"The test is Wilcoxon's, paired by {unit}, so it speaks {reach}."]
    if not complete:
        notes.append("Stopping a study because its p looks small makes chance look real.")
    return notes


def _instances_and_seeds(pairs: Sequence[Pair]) -> str:
    """Describe pairs in a phrase, such as "3 instances ('a', 'b', …), seeds 1 to 5"."""
    cases = sorted(cases_of(pairs), key=lambda case: (len(case.name), case.name))
    names = ", ".join(quote(case.name, 60) for case in cases[:NAMED])
    if len(cases) == 1:
        instance = cases[0].instance
        return f"{names} ({terms_of(instance).count(len(instance))}), {_seeds(pairs)}"
    more = ", …" if len(cases) > NAMED else ""
    return f"{len(cases):,} instances ({names}{more}), {_seeds(pairs)}"


def _seeds(pairs: Sequence[Pair]) -> str:
    first, last = pairs[0].seed, pairs[-1].seed
    return f"seed {first}" if first == last else f"seeds {first} to {last}"
