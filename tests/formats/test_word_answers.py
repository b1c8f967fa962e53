"""Unknown priorities, statuses and flags are mapped, and no guess makes orders vanish."""

import pytest

import solver
from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source
from solver.model.display import wording
from tests.formats.facts import assert_warns, has, refused


def orders(header, *cells):
    rows = (f"J{number};1;9;{cell}" for number, cell in enumerate(cells))
    return "\n".join([f"job;hours;due;{header}", *rows])


@pytest.mark.parametrize(
    ("header", "urgent", "other"),
    [
        ("Priority", "Gold", "Silver"),
        ("Priorität", "Eilig", "Lager"),
        ("Prioridad", "Crítica", "Rutina"),
        ("Priorytet", "pilne", "zwykłe"),
        ("Priority", "A", "D"),
        ("Urgency", "!!!", "!"),
        ("Prio", "AOG", "5"),
        ("Weight", "Key account", "Spot"),
        ("Priority", "高", "低"),
    ],
)
def test_each_unknown_priority_is_asked_about_once(read, header, urgent, other):
    text = orders(header, *[urgent, other] * 20)
    result = read_files([Source("1.csv", text)])
    assert not result.problems
    options = ReadOptions()
    for question, weight in zip(result.questions, "41", strict=True):
        options = options.answering(question, weight)
    assert read_files([Source("1.csv", text)], options).instance.weights[:2].tolist() == [4, 1]
    assert read(text, word={urgent: 2.5, other: "low"}).weights[:2].tolist() == [2.5, 1]


def test_classes_have_usual_weights_that_can_be_changed(read):
    text = orders("Priority", "A", "b", "C")
    assert read(text).weights.tolist() == [3, 2, 1]
    assert read(text, word="A=10").weights.tolist() == [10, 2, 1]


@pytest.mark.parametrize(
    "word", ["Z9", "90", "Ausgeliefert", "Hotovo", "On hold", "完成", "Closed?!x"]
)
def test_an_unknown_status_is_planned_until_it_is_mapped(read, word):
    text = orders("Status", "Released", word)
    result = read_files([Source("1.csv", text)])
    assert result.instance.names == ("J0", "J1")
    assert_warns(result, f"'{word}'")
    (doubt,) = result.doubts
    for meaning, names in (("open", ("J0", "J1")), ("cancelled", ("J0",))):
        answered = read_files([Source("1.csv", text)], ReadOptions().answering(doubt, meaning))
        assert answered.instance.names == names
        assert answered.listed[1].status == meaning
        assert not answered.doubts


def test_usual_open_statuses_are_quiet(read):
    statuses = ["Open", "Firm Planned", "REL PRT", "In progress", "Freigegeben", "20 - Released"]
    assert not read(orders("Status", *statuses)).warnings


def test_a_word_can_have_a_meaning_in_each_column(read):
    text = "job,hours,due,Priority,Status\nA,1,9,K,K\nB,1,9,K,Open\n"
    instance = read(text, word=["Priority:K=5", "Status:K=completed"])
    assert (instance.names, instance.weights.tolist()) == (("B",), [5])
    with refused("'soon'", "'completed'"):
        read(text, word="K=soon")


FAMILIES = "job,family,hours,due\nA,Elm,1,9\nB,Fir,1,9\n"


def test_an_unknown_flag_is_asked_about(read):
    pairs = "from,to,hours,allowed\nElm,Fir,1,igen\nFir,Elm,1,nem\n"
    with refused("'nem'", "--word"):
        read(FAMILIES, pairs)
    instance = read(FAMILIES, pairs, word=["igen=yes", "nem=no"])
    assert list(instance.changeovers.forbidden) == [("Fir", "Elm")]
    text = orders("Penalty clause", "evet", "hayır")
    options = {"column": "hard_deadline=Penalty clause", "word": ["evet=yes", "hayır=no"]}
    assert read(text, **options).deadlines.tolist() == [9, float("inf")]


@pytest.mark.parametrize(
    ("matrix", "word"),
    [
        ("From,Elm,Fir\nElm,Y,Y\nFir,N,Y", None),
        ("von/nach,Elm,Fir\nElm,ja,ja\nFir,nein,ja", None),
        ("Allowed,Elm,Fir\nElm,-,TRUE\nFir,FALSE,-", None),
        ("Allowed,Elm,Fir\nElm,1,1\nFir,0,1", None),
        ("Permitido,Elm,Fir\nElm,,sí\nFir,,", None),
        ("Forbidden,Elm,Fir\nElm,no,no\nFir,yes,no", None),
        ("Not allowed,Elm,Fir\nElm,0,0\nFir,1,0", None),
        ("From,Elm,Fir\nElm,No,No\nFir,Yes,No", ["Yes=forbidden", "No=allowed"]),
    ],
)
def test_a_matrix_of_flags_forbids_fir_to_elm(read, matrix, word):
    if word:
        with refused("'Yes'", "--word"):
            read(FAMILIES, matrix)
    assert list(read(FAMILIES, matrix, word=word).changeovers.forbidden) == [("Fir", "Elm")]


@pytest.mark.parametrize(
    ("header", "cells", "machine"),
    [
        ("yield factor", ["1", "0.95"], "1"),
        ("Pallets", ["1", "2"], "1"),
        ("Revision", ["A", "B"], "A"),
        ("BOM line", ["10", "20"], "10"),
        ("Order line", ["1", "2"], "1"),
        ("SO Line No.", ["10000", "20000"], None),
        ("BOM line", ["10", "20"], None),
        ("Region", ["North", "South"], "North"),
        ("Previous line", ["Jet 1", "Jet 2"], "Jet 1"),
    ],
)
def test_a_matching_cell_does_not_make_a_machine_column(read, header, cells, machine):
    assert len(read(orders(header, *cells * 2), machine=machine)) == 4


@pytest.mark.parametrize("never", ["9999-12-31", "31.12.9999", "12/31/2999", "99991231"])
def test_an_order_with_no_release_yet_waits_for_all_other_work(read, never):
    instance = read(orders("Material date", never, "2027-03-15", ""), start="2027-03-15")
    assert instance.release[0] == 3  # three orders of an hour each
    assert_warns(instance, "'Material date'", "'J0'")


@pytest.mark.parametrize(
    "headers", ["Min start;Max end", "min_start_date;max_finish_date", "MinStartTime;MaxEndTime"]
)
def test_a_least_start_and_a_greatest_end(read, headers):
    instance = read(orders(headers, "2027-03-15 02:00;2027-03-15 07:00"), start="2027-03-15")
    assert (instance.release.tolist(), instance.deadlines.tolist()) == ([2], [7])


@pytest.mark.parametrize(
    ("name", "hours", "shifts"),
    [
        ("shifts", "shift,from,to\nearly,6:00,14:00", "daily 6-14"),
        (
            "Schichten",
            "Schicht,Beginn,Ende\nFrüh,6:00,14:00\nSpät,15:00,22:00",
            "daily 6-14, 15-22",
        ),
        ("turnos", "Turno,Horario\nMañana,06:00-14:00", "daily 6-14"),
        ("hours", "day,start,end\nFri,6:00,12:00\n,6:00,16:00", "Sat-Thu 6-16; Fri 6-12"),
        (
            "hours",
            "day,start,end,break from,break to\nMon,6:00,16:00,11:00,12:00",
            "Mon 6-11, 12-16",
        ),
        ("Arbeitszeit", "Tag,von,bis,Pause\nMo,6:00,16:00,11:00-12:00", "Mon 6-11, 12-16"),
        (
            "shifts",
            "day,start,end,lunch start,lunch end\nMon,22:00,6:00,1:00,2:00",
            "Mon 22-1; Tue 2-6",
        ),
    ],
)
def test_working_hours_in_other_forms(file, name, hours, shifts):
    def finish_dates(*files, **options):
        text = "job,hours,due\n" + "".join(f"J{number},2.5,9\n" for number in range(40))
        instance = solver.read(file(text), *files, start="2027-03-15", **options)
        return [each.finish for each in solver.evaluate(instance).dates]

    assert finish_dates(file(hours, f"{name}.csv")) == finish_dates(shifts=shifts)


def test_a_blank_weekday_that_may_be_a_second_shift_is_refused(file):
    hours = file("day,start,end\nMon,6:00,12:00\n,13:00,18:00", "hours.csv")
    with refused("hours.csv", "row 3"):
        solver.read(file(FAMILIES), hours, start="2027-03-15")


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        (lambda: "job,duration,due" + ",x" * 6000 + "\nA,1,1", "cells"),
        (lambda: "job,duration,due\nA,1," + "x" * 200_000, "characters"),
        (lambda: "job,duration,due\nA,1," + "x" * 3_000_000, "line 2"),
    ],
)
def test_a_refusal_for_size_names_its_cause(read, text, fact):
    with refused(fact) as caught:
        read(text())
    assert not has(caught.value, "jobs")


def test_a_flag_is_not_suggested_beside_one_that_excludes_it(file):
    speeds = file("machine,rate (kg/h)\nL1,50\nL2,60\n", "machines.csv")
    with refused("--machine", "--all-machines"):
        solver.read_machines(file("job,qty (kg),due\nA,100,9\n"), speeds)


def test_names_from_right_to_left_cannot_turn_the_arrow():
    assert wording.changeover("White", "Navy") == "White → Navy"
    # An arrow between two left-to-right marks is laid out from left to right.
    assert "\u200e → \u200e" in wording.changeover("לבן", "أزرق")


def test_many_closed_orders_are_counted_and_only_a_few_are_named(read):
    instance = read(
        orders("Status", *["Booked out"] * 12, "Open"), word={"Booked out": "completed"}
    )
    assert_warns(instance, "'Booked out'", "12", "'J0'")
    assert not any(has(warning, "'J11'") for warning in instance.warnings)
