"""`antplan mark`, on files like those that students hand in."""

import csv
import json
import os
import shutil
from statistics import fmean

import pytest

import solver
from solver.formats.benchmarks import cicirello
from solver.lessons.exercises import exercises
from solver.lessons.homework.assignment import exercises_for
from tests.paths import ROOT

SAMPLE = ROOT / "tests" / "data" / "homework" / "version-1.json"
GOOD = json.loads(SAMPLE.read_text(encoding="utf-8"))
CONTEST = ("--instances", "secret", "--ants", 60, "--seeds", 2)
SECRET = [solver.generate(12, tightness=0.8, seed=seed) for seed in (1, 2)]


@pytest.fixture
def handed_in(folder):
    for name in ("in", "secret"):
        (folder / name).mkdir()
    for number, instance in enumerate(SECRET):
        (folder / "secret" / f"{number}.instance").write_text(cicirello.render(instance))
    shutil.copy(SAMPLE, folder / "in" / "a.json")
    return folder / "in"


@pytest.fixture
def marked(antplan, handed_in):
    """Adds files, as bytes or as changes to the sample, and returns the CSV's rows by file."""

    def marked(*flags, **files):
        for name, contents in files.items():
            data = contents if isinstance(contents, bytes) else json.dumps(GOOD | contents).encode()
            (handed_in / f"{name}.json").write_bytes(data)
        marked.outcome = antplan("mark in --assignment", "week 3", *flags)
        assert marked.outcome.code == 0
        with (handed_in.parent / "marks.csv").open(encoding="utf-8-sig", newline="") as stream:
            return {row["file"].removesuffix(".json"): row for row in csv.DictReader(stream)}

    return marked


def test_a_file_of_version_1_keeps_its_marks(marked):
    row = marked()["a"]
    # The sample's answer 2 is wrong and its answer 7 is missing.
    assert [row[f"exercise_{number}"] for number in range(1, 9)] == list("10111101")
    assert (row["student_id"], row["status"], row["points"]) == ("s1001", "marked", "6")


def test_marks_come_from_the_students_own_figures_and_never_from_the_file(marked):
    own = {str(n): task.answer_text for n, task in enumerate(exercises_for("Week 3", "s2"), 1)}
    rows = marked(
        own={"student_id": "S 2", "answers": own},
        copied={"student_id": "s3", "answers": own, "points": 8},
    )
    assert rows["own"]["points"] == "8"
    assert int(rows["copied"]["points"]) <= 2  # A job's letter can be right by chance.
    assert exercises_for("Week 3", "7") not in (exercises(7), exercises_for("Week 4", "7"))


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"", "damaged"),
        (SAMPLE.read_bytes()[:100], "damaged"),
        (b"\xff\xfe\x00PK", "damaged"),
        (b"[" * 19_000, "damaged"),
        (b'{"version": ' + b"9" * 9000 + b"}", "damaged"),
        (b" " * 50_000, "too large"),
        (b"[1]", "not antplan homework"),
        (b'{"name": "a", "name": "b"}', "'name' twice"),
        ({"version": 2}, "version '2'"),
        ({"assignment": "Week 4"}, "'Week 4'"),
        ({"student_id": " \u200b"}, "no student ID"),
        ({"student_id": ["s2"]}, "student_id"),
        ({"answers": {"1": 5}}, "answers"),
        ({"settings": "import os"}, "settings"),
        ({"settings": {"alpha": [[1]]}}, "settings"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_a_line_and_costs_no_other_its_marks(marked, contents, cause):
    rows = marked(bad=contents)
    assert (rows["bad"]["status"], rows["bad"]["points"]) == ("not marked", "")
    assert cause in rows["bad"]["notes"] and cause in marked.outcome.err
    assert (rows["a"]["status"], rows["a"]["points"]) == ("marked", "6")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such pipes")
def test_subfolders_are_read_but_links_and_pipes_are_not(marked, handed_in):
    (handed_in / "one").mkdir()
    (handed_in / "a.json").rename(handed_in / "one" / "a.json")
    (handed_in / "circle").symlink_to(handed_in)
    os.mkfifo(handed_in / "pipe")
    statuses = {name: row["status"] for name, row in marked().items()}
    assert statuses == {"one/a": "marked", "circle": "not marked", "pipe": "not marked"}


def test_a_copy_counts_once_and_rival_files_are_left_to_the_lecturer(marked):
    rows = marked(b={})
    assert [(row["status"], row["points"]) for row in rows.values()] == [
        ("marked", "6"),
        ("duplicate", ""),
    ]
    rows = marked(c={"student_id": "S1001", "answers": {}})
    assert [rows[name]["status"] for name in "abc"] == ["check", "duplicate", "check"]
    assert "c.json" in rows["a"]["notes"] and rows["c"]["points"] == "0"


def test_names_stay_text(marked):
    row = marked(odd={"student_id": "=1+1", "name": '@Zoë,"x"\n\x1b[2J\ud800'})["odd"]
    assert (row["student_id"], row["name"]) == ("'=1+1", '\'@Zoë,"x"  [2J ')


def test_the_contest_gives_equal_ants_and_ranks_the_scores(marked):
    settings = {"algorithm": "as", "alpha": 1, "beta": 2, "rho": 0.5, "K": 10}
    rows = marked(
        *CONTEST,
        b={"student_id": "b", "settings": settings},
        c={"student_id": "c", "settings": settings},
        blind={"student_id": "d", "settings": {"alpha": 0, "beta": 0, "q0": 0}},
    )
    params = solver.Params.preset("classroom", **settings)
    percentages = []
    for path in ("secret/0.instance", "secret/1.instance"):
        instance = solver.read(path)
        atcs = solver.solve(instance, solver.Params(algorithm="atcs")).cost
        for seed in (1, 2):
            colony = solver.Colony(instance, params, seed)
            colony.step(6)  # 6 iterations of K = 10 are the contest's 60 ants.
            percentages.append(100 * colony.snapshot().cost / atcs)
    assert float(rows["b"]["contest_score"]) == pytest.approx(fmean(percentages), abs=5e-4)
    assert rows["b"]["contest_rank"] == rows["c"]["contest_rank"]
    assert rows["blind"]["contest_rank"] == "4"


@pytest.mark.parametrize(
    "settings",
    [
        {"local_search": True},
        {"window": 12},
        {"algorithm": "exact"},
        {"K": 100_000},
        {"m": 1.5},
        {"alpha": float("nan")},
        {"visibility": 1},
    ],
    ids=str,
)
def test_settings_beyond_the_contests_limits_are_not_run(marked, settings):
    row = marked(*CONTEST, a={"settings": settings})["a"]
    assert (row["status"], row["contest_score"], row["points"]) == ("check", "", "6")
    assert next(iter(settings)) in row["notes"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--assignment Week4", "no homework"),
        ("--assignment Week3 --instances secret", "--ants"),
        ("--assignment Week3 --ants 5", "--instances"),
        ("--assignment Week3 --output marks.xlsx", "end in .csv"),
    ],
)
def test_a_mistake_of_the_lecturer_is_named(antplan, handed_in, flags, cause):
    outcome = antplan(f"mark in {flags}")
    assert outcome.code == 2 and cause in outcome.err
