"""Whatever is exported reads back the same, with no flags."""

import io
import itertools
from datetime import date, datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st

import solver
from solver.formats.benchmarks import cicirello, cicirello_limits
from solver.formats.writers import instance_csv, instance_workbook, safe_cells, template
from solver.model.changeovers import label_key
from solver.model.edits import changed, instance_arguments
from solver.model.instance import fingerprint
from tests.messages import refused
from tests.night_shift import WITH_RULES
from tests.paths import DATA

AWKWARD = [
    *("007", "7", "1e3", "1.50", "1,5", "NA", "None", "TRUE", "2027-03-15", "Total", "start", "*"),
    *("=1+1", "'@a", "-5", "-", "<b>x</b>", "<r>x</r>", 'a;"b"|', "two\nlines", "_x0041_", "job"),
    *("due", "Größe", "大", "a  b", "http://example.org"),
]
TITLES = ["customer", "priority", "machine", "qty", "due date", "=x", "Net weight (kg)", "2027"]
TEXTS = st.sampled_from(AWKWARD) | st.text("abAB1 .,é", min_size=1, max_size=4).filter(
    lambda text: text == text.strip()
)
TIMES = st.integers(0, 2000) | st.sampled_from([0.1, 1 / 3, 1.125, 0.1 + 0.2, 1e-7, 1234.567])
DAYS = st.dates(date(2027, 2, 1), date(2027, 4, 30))
MOMENTS = st.builds(
    lambda day, time: datetime(day.year, day.month, day.day, *time),
    DAYS,
    st.sampled_from([(0, 0), (6, 0), (13, 7), (23, 59, 59)]),
)


@st.composite
def instances(draw):
    names = draw(st.lists(TEXTS, min_size=1, max_size=5, unique=True))

    def each(values, size=None):
        return draw(st.lists(values, min_size=size or len(names), max_size=size or len(names)))

    more = {"unit": draw(st.sampled_from([None, "s", "min", "h", "day"]))}
    due = st.none() | TIMES | st.just(-3)
    if more["unit"] and draw(st.booleans()):
        shifts = draw(st.sampled_from(["", "Mon-Fri 06:00-14:00, 22:00-04:00; Sat 6-12"]))
        stops = draw(st.lists(st.sets(MOMENTS, min_size=2, max_size=2).map(sorted), max_size=2))
        more["calendar"] = solver.Calendar(
            draw(MOMENTS),
            shifts,
            draw(st.lists(DAYS, max_size=2)),
            downtime=stops,
            timezone=draw(st.sampled_from([None, "America/New_York"])),
        )
        due |= DAYS | MOMENTS
    labels = draw(st.lists(TEXTS.filter("*".__ne__), min_size=1, max_size=4, unique_by=label_key))
    kind = draw(st.sampled_from(["none", "job", "family"]))
    if kind == "family" or draw(st.booleans()):
        more["families"] = each(st.sampled_from(labels))
    if kind == "job":
        more |= {"setups": [each(TIMES) for _ in names], "initial_setups": each(TIMES)}
    elif draw(st.booleans()):
        more["own_setups"] = each(TIMES)
    if kind == "family":
        more["current"] = draw(st.none() | st.sampled_from(labels))
        times = np.array([each(TIMES, len(labels)) for _ in labels], dtype=float)
        if labels[0] not in (*more["families"], more["current"]):
            times[0, 1:] = np.nan  # a family that no order has needs no times
        barred = draw(st.sets(st.tuples(*[st.sampled_from(labels)] * 2), max_size=2))
        for pair in barred:
            times[tuple(map(labels.index, pair))] = np.nan
        start = each(TIMES, len(labels))
        more["changeovers"] = solver.Changeovers(labels, times, start, forbidden=sorted(barred))
    if draw(st.booleans()):
        pairs = st.lists(st.sampled_from([*itertools.combinations(names, 2)] or [None]), max_size=4)
        more |= {rule: [*filter(None, draw(pairs))] for rule in ("precedences", "forbidden")}
        far = st.none() | st.just(10**5 + 0.5)
        far |= st.just(date(2031, 1, 1)) if "calendar" in more and more["unit"] != "s" else far
        more |= {"release": each(due), "setup_weight": draw(TIMES)}
        more["deadlines"] = each(far)
    titles = draw(st.lists(st.sampled_from(TITLES), max_size=2, unique=True))
    more |= {
        "title": draw(TEXTS),
        "first": draw(st.lists(st.sampled_from(names), max_size=2, unique=True)),
        "extras": {title: each(TEXTS | st.just("")) for title in titles},
    }
    numbers = each(TIMES), each(due), each(TIMES)
    try:
        return solver.Instance(*numbers, names=names, **more)
    except solver.InputError:  # its rules contradict each other
        reject()


def named(content, name):
    stream = io.BytesIO(content)
    stream.name = name
    return stream


def through_workbook(instance):
    return solver.read(named(instance_workbook.render(instance), "plan.xlsx"))


def through_csv(instance):
    files = instance_csv.files(instance).items()
    return solver.read(*(named(safe_cells.to_bytes(text), f"{name}.csv") for name, text in files))


def all_of(instance):
    same = ("names", "families", "unit", "calendar", "current", "first", "extras", "setup_weight")
    arrays = ("durations", "weights", "setups", "initial_setups", "own_setups")
    points = ("due", "release", "deadlines")
    return (
        {name: getattr(instance, name) for name in same}
        | {name: np.array(getattr(instance, name)).tolist() for name in arrays}
        | {name: instance_arguments(instance).get(name, [None] * len(instance)) for name in points}
        | {name: sorted(getattr(instance, name)) for name in ("precedences", "forbidden")}
    )


def examples(number):
    checks = list(HealthCheck)
    return settings(
        derandomize=True, deadline=None, max_examples=number, suppress_health_check=checks
    )


@examples(100)
@given(instances())
def test_any_instance_reads_back_from_csv(instance):
    assert_reads_back(through_csv, instance)


@examples(20)  # each starts a process
@given(instances())
def test_any_instance_reads_back_from_a_workbook(instance):
    assert_reads_back(through_workbook, instance)


def test_all_awkward_names_read_back_from_a_workbook():
    n = len(AWKWARD)
    setups = np.arange(n * n).reshape(n, n) / 7
    labels = {"names": AWKWARD, "families": AWKWARD[::-1], "extras": {"note": AWKWARD}}
    assert_reads_back(
        through_workbook, solver.Instance([1] * n, [2] * n, None, setups, title="x", **labels)
    )


def assert_reads_back(through, instance):
    back = through(instance)
    assert all_of(back) == all_of(instance)
    assert back.title == instance.title
    if table := instance.changeovers:
        assert back.changeovers.families == table.families
        assert sorted(back.changeovers.forbidden) == sorted(table.forbidden)
        assert np.array_equal(back.changeovers.times, table.times, equal_nan=True)


@pytest.mark.parametrize("through", [through_workbook, through_csv])
def test_an_extra_column_never_comes_back_as_a_role(through):
    instance = solver.Instance([1], [2], extras={"Setup (h)": ["5"], "due": ["x"]})
    back = through(instance)
    assert fingerprint(back) == fingerprint(instance)
    assert back.extras == {"other Setup (h)": ("5",), "other due": ("x",)}


@pytest.mark.parametrize("pattern", ["instance.xlsx", "instance-*.csv"])
def test_exports_of_version_1_are_still_read(pattern):
    instance = solver.read(*(DATA / "v1").glob(pattern))
    # The files hold the template's example. Its due dates are in working hours, 8 to a day, and
    # its first job is Dark, so the setups are those of that row of its changeovers.
    assert instance.due.tolist() == [16, 6, 8, 16, 12]
    assert instance.setups[0].tolist() == [0, 2, 1.5, 2, 0]
    assert (instance.unit, instance.current, [*instance.first]) == ("h", "Medium", [2])
    assert instance.calendar.holidays == (date(2027, 3, 26),)


@pytest.mark.parametrize("pattern", ["instance.xlsx", "instance-*.csv"])
def test_exports_of_version_2_are_still_read(pattern):
    table = solver.Changeovers(
        ["White", "Navy"], [[0, 1], [np.nan, 0]], forbidden=[("Navy", "White")]
    )
    expected = changed(WITH_RULES, changeovers=table, extras={})
    assert all_of(solver.read(*(DATA / "v2").glob(pattern))) == all_of(expected)


def test_awkward_rules_read_back():
    table = solver.Changeovers(["A"], [[np.nan]], forbidden=[("A", "A")])
    rules = {"changeovers": table, "setup_weight": 1.125, "precedences": [(0, 2), (1, 2)]}
    jobs = {"names": ["a", "two\nlines", "c"], "families": "AAA", "title": "x"}
    assert_reads_back(through_csv, solver.Instance([1, 2, 3], **jobs, **rules))


def test_the_template_reads_back_as_its_example():
    back = solver.read(named(template.render(), "template.xlsx"))
    assert all_of(back) == all_of(template.example())
    assert back.warnings == ()


def test_a_workbook_has_real_dates_and_numbers_and_no_formulas():
    instance = changed(template.example(), names=["=1+1", "007", "<r>x</r>", "{=A1}", "TRUE"])
    sheet = openpyxl.load_workbook(io.BytesIO(instance_workbook.render(instance)))["Orders"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [
        (name, "s") for name in instance.names
    ]
    assert (sheet["C3"].value, sheet["D3"].value) == (2.5, datetime(2027, 3, 15, 12))


def test_a_matrix_too_large_for_a_workbook(monkeypatch):
    monkeypatch.setattr(instance_workbook, "MOST_CELLS", 99)
    assert instance_workbook.render(solver.generate(10, families=3, seed=1))
    with refused(100, 99):  # 10 × 10 cells, against the limit
        instance_workbook.render(solver.generate(10, seed=1))


def test_cicirellos_format_keeps_the_numbers_and_says_what_it_loses():
    instance = changed(template.example(), current="Dark")
    cicirello_limits.check(instance)
    back = solver.read(io.StringIO(cicirello.render(instance)))
    assert fingerprint(back) == fingerprint(instance)
    assert cicirello_limits.losses(instance)[:2] == ["job names", "families"]
    assert cicirello_limits.has_decimals(instance)
    assert not cicirello_limits.losses(solver.generate(3, seed=1))


def test_what_does_not_fit_cicirellos_format():
    with refused("no due date", "frozen"):
        cicirello_limits.check(solver.Instance([1], [None], first=[0]))
    with refused("releases", "deadlines", "predecessors", "forbidden", "setup weight"):
        cicirello_limits.check(WITH_RULES)
