"""Uploads, as far as the instance in use, without a browser."""

import itertools
import json
from dataclasses import asdict

import pytest

import solver
from pages.state import samples
from pages.state.instance import edit_actions, instance_actions
from solver.formats.native import project_file
from tests.messages import assert_facts
from tests.pages.person import Person, file
from tests.paths import DATA

INPUTS = DATA / "inputs"
CASES = sorted(path.parent.name for path in INPUTS.glob("*/expected.json"))


def orders(name="orders.csv", a="4"):
    return file(name, f"job,duration,due,family\nA,{a},10,white\nB,3,6,black\n")


def changeovers(name="matrix.csv", back="5"):
    return file(name, f"from/to,white,black\nwhite,0,1\nblack,{back},0\n")


@pytest.fixture
def person():
    return Person()


def case(name):
    """Its files, its flags as options, and what is expected."""
    expected = json.loads((INPUTS / name / "expected.json").read_text(encoding="utf-8"))
    files = [*itertools.takewhile(lambda word: not word.startswith("--"), expected["args"])]
    flags = expected["args"][len(files) :]
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    if "first" in options:
        options["first"] = tuple(options["first"].split(","))
    return [INPUTS / name / file for file in files], options, expected


def least_cost(instance):
    """By trying every order."""
    free = [job for job in range(len(instance)) if job not in instance.first]
    p, d, w = (values.tolist() for values in (instance.durations, instance.due, instance.weights))
    setups = [*instance.setups.tolist(), instance.initial_setups.tolist()]

    def cost(order):
        total = clock = 0
        for before, job in itertools.pairwise((-1, *instance.first, *order)):
            clock += setups[before][job] + p[job]
            total += w[job] * max(clock - d[job], 0)
        return total

    return min(map(cost, itertools.permutations(free)))


def assert_as_expected(person, expected):
    result = person.result
    if "cost" in expected:
        assert person.instance is result.instance
        assert list(person.instance.names) == expected["jobs"]
        assert least_cost(person.instance) == pytest.approx(expected["cost"])
        said = " ".join(map(str, result.warnings)).lower()
        assert all(word.lower() in said for word in expected.get("warning_mentions", []))
        return
    assert person.uploads.is_waiting
    flags = [f"--{asked.field.replace('_', '-')}" for asked in result.questions]
    said = " ".join(map(str, (*result.problems, *result.questions, *flags))).lower()
    assert all(word.lower() in said for word in expected["error_mentions"])


@pytest.mark.parametrize("arrival", ["together", "in turn", "in reverse"])
@pytest.mark.parametrize("name", CASES)
def test_each_case_gives_its_answer(person, name, arrival):
    files, options, expected = case(name)
    turns = [[path] for path in files]
    for batch in {"together": [files], "in turn": turns, "in reverse": turns[::-1]}[arrival]:
        person.upload(*batch)
    if options:
        person.set_options(**options)
    assert_as_expected(person, expected)


@pytest.mark.parametrize("step", [1, -1])
def test_no_case_is_swayed_by_the_one_before(person, step):
    assert len(CASES) >= 26
    for files, options, expected in map(case, CASES[::step]):
        person.upload(*files)
        if options:
            person.set_options(**options)
        assert_as_expected(person, expected)


def test_until_files_make_an_instance_the_earlier_one_stays(person):
    before = person.workspace.active
    assert person.upload(changeovers()).files.lacks_orders
    assert person.upload(orders(a="soon")).result.problems
    assert person.workspace.active is before
    assert person.upload(orders()).instance.setups.tolist() == [[0, 1], [5, 0]]


def test_a_file_takes_the_place_of_one_of_its_kind(person):
    person.upload(orders(), changeovers()).upload(changeovers("new.csv", back="7"))
    assert (person.files.names, person.instance.setups[1, 0]) == (
        ["orders.csv", "new.csv"],
        7,
    )
    person.upload(orders("monday.csv", a="9"))
    assert (person.instance.durations[0], person.instance.setups[1, 0]) == (9, 7)
    assert "new.csv" in person.uploads.note


def test_a_file_is_removed(person):
    instance_actions.remove(person.upload(orders(), changeovers()).workspace, "matrix.csv")
    assert person.instance.setups.sum() == 0
    instance_actions.remove(person.workspace, "orders.csv")
    assert (person.uploads.is_waiting, person.instance.names) == (False, ("A", "B"))


def test_unrelated_orders_are_read_alone_and_say_so(person):
    person.upload(orders(), changeovers()).upload(file("new.csv", "job,duration,due\nX,1,1\n"))
    assert person.instance.names == ("X",)
    assert "matrix.csv" in person.uploads.note
    assert person.files.names == ["new.csv"]


def test_a_bad_file_leaves_the_good_ones(person):
    before = person.upload(orders(), changeovers()).instance
    assert person.upload(changeovers(back="long")).uploads.is_waiting
    assert person.instance is before
    assert person.upload(orders()).instance.setups.sum() == 6


@pytest.mark.parametrize(
    "content", ["", "\0\1\2", "PK\3\4 cut short", "Dear all,\nsee you.\n", "{}"]
)
def test_what_is_no_instance_says_so_and_changes_nothing(person, content):
    before = person.upload(orders(), changeovers()).workspace.active
    person.upload(file("other.txt", content))
    assert "other.txt" in person.uploads.error
    assert person.workspace.active is before


def test_a_benchmark_stands_alone(person):
    person.upload(orders(), changeovers()).upload(samples.FOLDER / "tight_60.instance")
    assert (len(person.instance), person.files.names) == (60, ["tight_60.instance"])
    assert person.upload(orders()).instance.setups.sum() == 0


def test_options_stay_for_a_corrected_file_and_not_for_other_orders(person):
    person.upload(orders(a="soon"), changeovers()).set_options(current="black")
    assert person.upload(orders()).instance.current == "black"
    assert person.upload(orders()).instance.current is None
    assert person.uploads.earlier_options.current == "black"


def test_edits_survive_another_read_of_the_same_orders(person):
    person.upload(orders()).edit("A", duration="8", job="Ay")
    person.upload(changeovers()).set_options(current="black")
    assert (person.instance.names, person.instance.durations[0]) == (("Ay", "B"), 8)
    assert solver.evaluate(person.instance).slots[0].setup == 5
    edit_actions.undo_all(person.workspace)
    assert (person.instance.durations[0], person.instance.current) == (4, "black")


def test_edits_that_fit_no_longer_are_set_aside(person):
    person.upload(file("o.csv", "job,duration,due,machine\nA,1,1,x\nB,2,2,y\n")).set_options(
        machine="x"
    )
    person.edit("A", duration="8")
    person.set_options(machine="y")
    assert person.instance.names == ("B",)
    person.workspace.undo()
    assert person.instance.durations.tolist() == [8]


def test_a_project_opens_with_its_plan_and_its_parameters(person):
    saved = next((DATA / "v1").glob("*.antplan"))
    person.upload(saved)
    assert person.planner.plan.sequences == solver.Planner.open(saved).plan.sequences
    assert person.workspace.loaded.file_names == [saved.name]
    best = solver.Params.preset("best")
    person.upload(file("b.antplan", project_file.render(person.planner.project(asdict(best)))))
    assert (person.workspace.preset, person.workspace.params) == ("best", best)


@pytest.mark.parametrize("name", ["rho", "visibility", "speed"])
def test_a_project_with_bad_parameters_changes_nothing(person, name):
    before = person.workspace.loaded
    person.upload(file("bad.antplan", project_file.render(person.planner.project({name: 7}))))
    assert_facts(person.uploads.error, "bad.antplan", "'params'", name)
    assert person.workspace.loaded is before


def test_a_changed_option_and_a_new_file_can_be_undone(person):
    first = person.upload(orders(), changeovers()).instance
    person.set_options(current="black").upload(changeovers("new.csv", back="7"))
    person.workspace.undo()
    assert (person.files.names, person.instance.setups[1, 0]) == (["orders.csv", "matrix.csv"], 5)
    person.workspace.undo()
    assert person.instance is first and person.files.options.current is None


def test_the_orders_are_shown_first(person):
    person.upload(changeovers(), orders())
    assert person.files.sorted_names == ["orders.csv", "matrix.csv"]


def test_files_can_be_had_back_after_samples(person):
    mine = person.upload(orders(), changeovers()).instance
    for label in ("6 jobs, to work by hand", "24 orders in a dye house"):
        instance_actions.use_sample(person.workspace, label)
    (aside,) = person.workspace.set_aside
    person.workspace.load(aside)
    assert person.instance is mine and person.files.names == ["orders.csv", "matrix.csv"]
    assert not person.workspace.set_aside


def test_edits_that_were_set_aside_outlast_any_number_of_others(person):
    for number in range(15):
        person.upload(file(f"{number}.csv", f"job,duration,due\nJ{number},1,1\n"))
        person.edit(f"J{number}", duration=str(100 + number))
    durations = [aside.instance.durations[0] for aside in person.restart().workspace.set_aside]
    assert durations == list(range(100, 114))
    person.workspace.forget(person.workspace.set_aside[0])
    assert len(person.workspace.set_aside) == 13


def test_undo_after_the_wrong_file_brings_back_the_data_before_it(person):
    mine = person.upload(orders(), changeovers()).instance
    person.upload(samples.FOLDER / "tight_60.instance").workspace.undo()
    assert person.instance is mine and not person.workspace.can_undo
