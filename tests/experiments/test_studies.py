import json
import math
import re
import subprocess
import sys

import pytest

import solver
from solver import InputError, Params, tuning
from solver.experiments.analysis import gaps, measures, study_results
from solver.experiments.benchmark.cases import without_flags
from solver.experiments.execution.journal import Journal
from solver.experiments.studies import configurations, study, study_instances, time_estimate
from solver.experiments.studies.comparison_study import ComparisonStudy
from solver.experiments.studies.grid_study import GridStudy
from solver.experiments.studies.search_study import SearchStudy
from solver.experiments.studies.study_options import StudyOptions
from solver.model.factors import measure_factors
from solver.runtime import cpu_pool
from solver.search import cpu_share
from tests.paths import DATA, ROOT, SAMPLES

V1 = DATA / "v1"
SOME = [solver.generate(20, seed=seed) for seed in range(12)]
SPOILED = "classroom,alpha=0,beta=0,q0=0"
REPEATABLE = ["stage", "setting", "instance", "seed", "cost", "ants", "alpha", "K"]


def numbers(text):
    return re.findall(r"\d+(?:[.,]\d+)*", text)


def results_of(made):
    with made.runner() as runner:
        made.run(runner)
    return study_results.gather(made)


def test_a_comparison_finds_the_better_settings():
    report = tuning.compare(SOME[0], {"good": "classroom", "bad": SPOILED}, ants=150)
    assert report.winner == Params.preset("classroom")
    assert ("good" in report.headline, "bad" in report.headline) == (True, False)
    # One instance gets 20 seeds by default, and "good" wins on all of them.
    assert re.search(r"good\D+20\D+20\D+bad\D+0\.001", report.verdicts[0])
    runs = report.runs
    assert set(runs.ants) == {150}
    assert runs.gap_percent.tolist() == pytest.approx(
        100 * (runs.cost / runs.best_known - 1), abs=1e-3
    )
    medians = runs.groupby("setting").gap_percent.median()
    assert report.summary.median_gap_percent.tolist() == pytest.approx(
        medians[["good", "bad"]], abs=1e-3
    )
    reached = runs.dropna(subset="ants_to_target").gap_percent
    assert reached.max() < runs.drop(reached.index).gap_percent.min()
    assert 20 <= len(reached) <= 25  # the target is the median of 40 gaps, rounded up
    assert list(report.charts) == ["convergence", "spread", "target"]


def test_a_table_leaves_out_parameters_that_have_one_value_where_they_apply():
    compared = ["classroom", "classroom,algorithm=acs,beta=2", "paper,algorithm=edd"]
    rows = [measures.parameter_columns(configurations.parse(text)) for text in compared]
    assert list(measures.for_people(rows)[0]) == ["algorithm", "β"]


def test_equal_settings_tie_and_many_instances_pair_by_instance():
    report = tuning.compare(SOME, [Params.preset("classroom")] * 2, ants=20, seeds=2)
    (verdict,) = report.verdicts
    assert all(fact in verdict for fact in ("classroom #2", "tie", "12 instances"))
    assert report.runs.instance.nunique() == 12


def test_gaps_have_a_meaning_when_the_best_cost_is_0():
    instance = solver.Instance([4, 2], [6, 2], [1, 3])  # as given, the second job is 4 tardy
    report = tuning.compare(instance, ["paper,algorithm=edd", "paper,algorithm=given"], seeds=1)
    assert report.runs.cost.tolist() == [0, 12]
    # The gap's base is then the mean duration of 3 times the mean weight of 2.
    assert report.runs.gap_percent.tolist() == [0, 100 * 12 / (3 * 2)]
    assert any(numbers(note) == ["0", "100"] for note in report.notes)
    for made in (tuning.grid, tuning.search):
        report = made(instance, "classroom", ["alpha"], ants=9)
        assert report.winner == Params.preset("classroom")
        assert ("check" in set(report.runs.stage), report.verdicts) == (False, [])
        assert "fresh" not in str(report)


def test_gaps_are_to_a_run_of_best_and_not_to_the_studys_own(tmp_path):
    instance, compared = solver.generate(60, seed=77), ["classroom", "classroom,alpha=0"]
    report = tuning.compare(instance, compared, ants=50, seeds=2, store=tmp_path)
    assert set(report.runs.best_known) == {95_403}  # what `best` also finds in three seconds
    assert set(report.runs.best_known_from) == {gaps.OF_BEST}
    assert report.runs.gap_percent.min() > 5
    assert any("20,000" in note and "best" in note for note in report.notes)
    journal = (tmp_path / "journal.jsonl").read_text()
    tuning.compare(instance, compared, ants=50, seeds=2, store=tmp_path)
    assert (tmp_path / "journal.jsonl").read_text() == journal


@pytest.mark.parametrize("ants", [0, 1])
def test_a_run_that_beats_the_reference_takes_its_place(ants):
    runs = tuning.compare(
        SOME[0], ["best", "classroom"], ants=300, seeds=1, reference_ants=ants
    ).runs
    assert (set(runs.best_known), set(runs.best_known_from)) == ({runs.cost.min()}, {gaps.OF_STUDY})


def test_a_plan_that_breaks_a_rule_loses_however_cheap_it_is():
    instance = solver.Instance([1, 5], [1, 9], deadlines=[None, 5])  # as given, it is missed
    rules = {"cheap": "paper,algorithm=given", "right": "classroom"}
    report = tuning.compare(instance, rules, ants=20, seeds=1, reference_ants=0)
    # To meet the deadline, the second job runs first, and the other ends at 6, which is 5 tardy.
    assert report.runs[["cost", "feasible"]].to_numpy().tolist() == [[0, False], [5, True]]
    assert (report.winner.algorithm, set(report.runs.best_known)) == ("omicron", {5})
    assert any("1 run" in note and "rule" in note for note in report.notes)


def test_gaps_are_to_the_published_optimum(benchmarks):
    instance = solver.read(benchmarks / "wtsds" / "wt_sds_41.instance")
    runs = tuning.compare(instance, ["classroom", "best"], ants=5, seeds=1).runs
    # 69,102 is the published optimum of instance 41.
    assert runs.gap_percent.tolist() == pytest.approx(100 * (runs.cost / 69102 - 1), abs=1e-3)
    assert set(runs.best_known_from) == {gaps.PUBLISHED}


def test_a_grid_gives_equal_ants_and_checks_its_best_point_on_fresh_seeds():
    report = tuning.grid(SOME[0], SPOILED, {"beta": [0, 3], "K": [1, 7, 90]}, ants=60, seeds=3)
    runs, tried = report.runs, report.tried
    # Six points have three seeds each, and the winner and the start have 20 runs each in the check.
    assert (len(runs), set(runs.ants)) == (6 * 3 + 40, {60})
    assert not set(runs[runs.stage == "grid"].seed) & set(runs[runs.stage == "check"].seed)
    best = tried.loc[tried.mean_gap_percent.idxmin()]
    assert (report.winner.beta, report.winner.K) == (3, best.K)
    # The winner keeps the 15,000 ants of a run of classroom, whatever its K.
    assert pytest.approx(15_000, rel=0.01) == report.winner.K * report.winner.iterations
    cells = report.charts["grid"].data[0]
    for row, K in enumerate([1, 7, 90]):
        gap = tried.set_index("setting").mean_gap_percent[f"β 3, K {K}"]
        assert math.expm1(cells.z[row][1]) == pytest.approx(gap, abs=1e-3)
    assert cells.zmin == min(map(min, cells.z)) < cells.zmax
    curve = tuning.grid(SOME[0], "classroom", ["rho"], ants=10, seeds=1).charts["grid"]
    assert len(curve.data[1].y) == 5  # ρ has five usual values


def test_a_search_repeats_whatever_the_workers_and_never_sees_the_held_out():
    options = {"held_out": SOME[:2], "trials": 16, "ants": 40, "seeds": 2, "reference_ants": 9}
    one, three = (tuning.search(SOME, SPOILED, workers=n, **options) for n in (1, 3))
    assert one.runs[REPEATABLE].equals(three.runs[REPEATABLE])
    assert one.winner == three.winner
    names = one.runs.groupby("stage").instance.agg(set)
    assert (len(names["search"]), len(names["check"])) == (10, 2)
    assert not names["search"] & names["check"]
    assert one.winner != configurations.parse(SPOILED)
    assert all(fact in one.headline for fact in (configurations.describe(one.winner), "held-out"))
    winner, start = one.summary.mean_gap_percent
    assert numbers(one.verdicts[0])[-2:] == [f"{winner:,.2f}", f"{start:,.2f}"]
    assert winner < start
    assert set(one.tried.state) == {"complete", "dropped"}
    assert sum(one.charts["importance"].data[0].x) == pytest.approx(100)


def test_a_search_keeps_to_its_ranges_and_choices():
    vary = {"alpha": (0.5, 0.6), "m": [3, 9], "visibility": ["edd", "atcs"], "local_search": None}
    report = tuning.search(SOME[0], "classroom,visibility=setup", vary, trials=13, ants=5, seeds=1)
    tried = report.tried[1:]
    assert tried.alpha.between(0.5, 0.6).all()
    assert (set(tried.m), set(tried.visibility)) == ({3, 9}, {"edd", "atcs"})
    assert ["2", "21"] in map(numbers, report.notes)  # the fresh seeds


def test_a_search_by_time_does_not_get_its_time_again(tmp_path):
    options = {"time_limit": 0.5, "ants": 30, "store": tmp_path}
    first = tuning.search(SOME[0], SPOILED, **options)
    journal = (tmp_path / "journal.jsonl").read_text()
    again = tuning.search(SOME[0], SPOILED, **options)
    assert (again.winner, again.headline) == (first.winner, first.headline)
    assert (tmp_path / "journal.jsonl").read_text() == journal


def test_failing_runs_do_not_end_a_study(monkeypatch, tmp_path):
    spend = study.run_on_budget

    def flawed(data, params, seed, *rest):
        if seed == 2 and params.beta:
            raise MemoryError("no room")
        return spend(data, params, seed, *rest)

    def both():
        return (
            tuning.compare(SOME[0], ["classroom", SPOILED], ants=21, seeds=9, store=tmp_path),
            tuning.search(SOME[0], SPOILED, trials=6, ants=20, store=tmp_path),
        )

    with monkeypatch.context() as patch:
        patch.setattr(study, "run_on_budget", flawed)
        compared, searched = both()
    assert compared.runs.error.dropna().tolist() == ["MemoryError: no room"]
    assert compared.summary.runs.tolist() == [8, 8]  # seed 2 is left out for both settings
    (failure,) = (note for note in compared.notes if "no room" in note)
    assert re.search(r"\b1 run\b.*classroom.*seed 2\b", failure)
    assert searched.winner.beta > 0
    retried, replayed = both()
    assert retried.summary.runs.tolist() == [9, 9]
    assert replayed.runs[REPEATABLE].equals(searched.runs[REPEATABLE])


@pytest.mark.parametrize(
    "make",
    [
        lambda: ComparisonStudy(
            SOME[0], ["classroom", "best"], StudyOptions(workers=1, ants=50, seeds=500)
        ),
        lambda: GridStudy(
            SOME[0], "classroom", ["alpha", "m"], StudyOptions(workers=1, ants=50, seeds=50)
        ),
        lambda: SearchStudy(
            SOME, "classroom", None, None, StudyOptions(workers=1, ants=50, trials=500)
        ),
    ],
)
def test_results_at_any_moment_and_after_a_cancel(make):
    made = make()
    assert 0 < time_estimate.seconds_per_run(made) < math.inf

    def should_stop():
        json.dumps(study_results.gather(made).charts, allow_nan=False)
        return len(made.runs) > 10

    with made.runner() as runner:
        made.run(runner, should_stop)
    found = study_results.gather(made)
    assert not found.complete
    assert 10 < len(found.runs) < made.planned
    assert {run["ants"] for run in found.runs} == {50}  # none that was cut short
    made.complete = True
    assert study_results.gather(made).about[0] != found.about[0]  # unfinished work is called so


def test_a_dismissed_owner_ends_the_study_with_no_failed_run():
    owner = cpu_pool.Owner(cpu_pool.CpuPool(1))
    made = ComparisonStudy(SOME[0], ["paper", "best"], StudyOptions(seconds=600, workers=2))
    token = cpu_share.OWNER.set(owner)
    try:
        with pytest.raises(cpu_pool.Dismissed), made.runner() as runner:
            made.run(runner, lambda: bool(owner.dismiss()))
    finally:
        cpu_share.OWNER.reset(token)
    assert made.runs == []


def test_look_alikes_are_alike_and_distinct():
    model = solver.generate(80, tightness=0.8, severity=0.7, families=8, seed=1)
    alikes = tuning.look_alikes(model, 3)
    assert len(study_instances.to_cases(alikes)) == 3
    for alike in alikes:
        assert (len(alike), len(set(alike.families))) == (80, 8)
        assert measure_factors(alike) == pytest.approx(measure_factors(model), abs=0.15)


def test_each_file_is_read_and_changeovers_find_their_orders():
    names = ("six_jobs-changeovers.csv", "six_jobs.csv", "tight_60.instance")
    files = {name: (SAMPLES / name).read_bytes() for name in names}
    files |= {"wt2.txt": b"20 30 1 2 0 0\n40 50 3 4 0 0\n", "notes.txt": b"hello"}
    problems = []
    found = list(study_instances.read_each(files, problems))
    # wt2.txt holds two instances of two jobs, without setups.
    assert [(len(one), one.setups.any()) for one in found] == [(2, 0), (2, 0), (6, 1), (60, 1)]
    assert [problem[:9] for problem in problems] == ["notes.txt"]


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        (b"job,duration\nA,1\n", "--no-due-dates"),
        ("job,duration,due\nMüller,x,2\n".encode("cp1252"), "--encoding"),
        (b"job,duration,due,machine\nA,1,2,Saw\nB,1,2,Drill\n", "--machine"),
    ],
)
def test_a_message_for_a_page_names_no_flag(content, flag):
    problems = []
    assert not list(study_instances.read_each({"made-up.csv": content}, problems))
    (problem,) = problems
    assert flag in problem
    shown = without_flags(problem, "Use the Instance page.")
    assert "--" not in shown and shown.endswith("Use the Instance page.")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tuning.compare([], ["best", "paper"]), "instances"),
        (lambda: tuning.compare("a.csv", ["best", "paper"]), "solver.read"),
        (lambda: tuning.compare(SOME, ["best", 3]), "'3'"),
        (lambda: tuning.grid(SOME, "best", {"rho": [0, 2]}), "rho.*'2'"),
        (lambda: tuning.search(SOME, "best", held_out=SOME), "held out"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_version_1_files_open():
    params = tuning.read_params(V1 / "settings.json")
    assert params == Params.preset("classroom", alpha=0.5, beta=4, K=10, iterations=1500)
    assert configurations.describe(params) == "classroom (α 0.5, β 4, K 10)"
    assert configurations.parse(f"{V1 / 'settings.json'},m=3") == params.replace(m=3)

    for name, field in (("study-journal.jsonl", "curve"), ("clock.jsonl", "seconds")):
        entry = json.loads((V1 / name).read_text().splitlines()[0])
        assert getattr(Journal(V1 / name).get(entry["key"]), field) == entry[field]


def test_a_study_goes_on_in_a_folder_with_a_version_1_journal(tmp_path):
    old = (V1 / "study-journal.jsonl").read_text()
    (tmp_path / "journal.jsonl").write_text(old)
    (tmp_path / "clock.jsonl").write_text((V1 / "clock.jsonl").read_text())
    assert tuning.search(SOME[0], SPOILED, trials=2, ants=9, store=tmp_path).winner
    journal = (tmp_path / "journal.jsonl").read_text()
    assert journal.startswith(old)
    assert {json.loads(line)["format_version"] for line in journal.splitlines()} == {1}


@pytest.mark.slow
def test_importing_the_library_or_the_commands_leaves_tuning_out():
    heavy = "{'solver.tuning', 'optuna', 'distributed', 'scipy.stats'}"
    code = f"import sys, solver.cli.main; assert not {heavy} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False, cwd=ROOT).returncode == 0


def test_the_convergence_line_is_the_tables_median():
    low, middle, high = measures.quartiles([[math.inf, 1], [math.inf, 2], [5, 10], [7, 20]])
    # The columns are 5, 7, ∞, ∞ and 1, 2, 10, 20. Each quartile is the mean of two neighbours.
    assert (low, middle, high) == ([6, 1.5], [math.inf, 6], [math.inf, 15])


def test_a_point_that_loses_its_check_is_not_handed_on():
    results = results_of(
        GridStudy(SOME[0], "classroom", {"beta": [0, 0.01]}, StudyOptions(ants=100))
    )
    assert (results.keeps_start, results.winner) == (True, Params.preset("classroom"))
    assert results.leader in results.headline


def test_an_unfinished_comparison_is_not_announced_as_a_finished_one():
    made = ComparisonStudy(SOME[0], ["classroom", SPOILED], StudyOptions(ants=50))
    finished = results_of(made).headline
    made.complete = False
    assert study_results.gather(made).headline != finished
