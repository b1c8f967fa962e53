"""What the Instance page gets from `read_files`."""

from dataclasses import replace

import pytest

import solver
from solver.formats.benchmarks import cicirello
from solver.formats.native import project_file
from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.read_result import MOST_PROBLEMS, Problem
from solver.formats.source import load
from solver.formats.tables.sheets import delimited
from solver.model.plans.project import Project
from tests.formats.facts import assert_warns

ORDERS = "Week 11\njob,family,Effort?!x,due,priority\nA,Red,1,03/04/2027,1\nB,Blue,2,05/04/2027,2\n"
PAIRS = "from,to,minutes\nRed,Blue,30\nGreen,Red,5\n"


@pytest.fixture
def sources(file):
    return lambda *texts: [load(file(text, f"{i}.csv")) for i, text in enumerate(texts, start=1)]


def test_questions_come_together_and_their_answers_give_the_instance(sources, monkeypatch):
    files, options = sources(ORDERS, PAIRS), ReadOptions()
    answers = {"columns": "Effort?!x", "date_order": "day-first", "start": "2027-04-03"}
    answers |= {"urgent": "low", "default_setup": 1, "unit": "h"}
    result = read_files(files)
    assert {question.field for question in result.questions} == answers.keys() - {"unit"}
    assert (result.names, result.families) == (("A", "B"), ("Red", "Blue", "Green"))
    monkeypatch.setattr(delimited, "parse", None)  # the cells are kept
    for _ in range(2):
        for question in result.questions:
            assert "--" not in question.message
            assert not question.choices or answers[question.field] in question.choices
            options = options.answering(question, answers[question.field])
        result = read_files(files, options)
    assert result.instance.setups.tolist() == [[0, 0.5], [1, 0]]
    assert result.instance.due.tolist() == [24, 72]


def test_tables_and_columns_are_shown_and_can_be_corrected(sources):
    files = sources("Week 11\njob,duration_h,due,note\nA,1,2,3\n", ",A\nA,0\n")
    orders, matrix = read_files(files).tables
    assert (orders.kind, orders.header_row, orders.rows) == ("orders", 2, 1)
    assert (matrix.kind, matrix.is_matrix, matrix.preview) == ("changeovers", True, (("A", "0"),))
    roles = [(column.role, column.unit) for column in orders.columns]
    assert roles == [("job", None), ("duration", "h"), ("due", None), (None, None)]
    note = orders.columns[3].id
    options = (
        ReadOptions().with_role(note, "due").with_unit(note, "day").with_kind(matrix.id, "ignore")
    )
    instance = read_files(files, options).instance
    assert (instance.due[0], instance.extras) == (72, {"due": ("2",)})


def test_all_bad_cells_are_listed(sources):
    orders = "job,family,duration,due\nA,x,tbd,1\nA,y,-2,soon\n"
    problems = read_files(sources(orders, ",x,y\nx,0,?\ny,1,0\n")).problems
    assert {(p.file, p.row, p.column, p.value) for p in problems} == {
        ("1.csv", 2, "duration", "tbd"),
        ("1.csv", 3, "duration", "-2"),
        ("1.csv", 3, "due", "soon"),
        ("1.csv", 3, "job", "A"),
        ("2.csv", 2, "y", "?"),
    }
    assert str(Problem("Mend it.", "a.xlsx", "S", 2, "c")) == (
        "a.xlsx, sheet 'S', row 2, column 'c': Mend it."
    )


def test_the_list_of_problems_has_an_end(sources):
    result = read_files(sources("duration,due\n" + "x,1\n" * 1000))
    assert (len(result.problems), result.more_problems) == (MOST_PROBLEMS, 1000 - MOST_PROBLEMS)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe Café", "cp1252"),
        ("Żółć łąka", "cp1250"),
        ("Grün weiß", "cp850"),
        ("Grün café", "mac_roman"),
        ("Красная ткань для заказа", "cp1251"),
        ("桜咲表ケウゲセ", "cp932"),
        ("深蓝色棉布", "gbk"),
    ],
)
def test_code_pages(sources, name, encoding):
    result = read_files(sources(f"job,p,d\n{name},1,2\n".encode(encoding)))
    assert result.names == (name,)
    assert_warns(result, "1.csv", "UTF-8")


def test_utf8_with_a_stray_byte(sources):
    text = "job,p,d\nGröße Café,1,2\n".encode() + "Noël,1,2\n".encode("cp1252")
    assert read_files(sources(text)).names == ("Größe Café", "Noël")


def test_the_encoding_by_option(sources):
    files = sources("job,p,d\nčaj,1,2\n".encode("cp1250"))
    result = read_files(files, ReadOptions(encoding="cp1250"))
    assert (result.names, result.warnings) == (("čaj",), ())
    assert "'elvish'" in str(read_files(files, ReadOptions(encoding="elvish")).problems[0])


def test_options_apply_to_a_project(sources, clean):
    files = sources(project_file.render(replace(Project.of(clean), params={"alpha": 2})))
    options = ReadOptions(unit="h", start="15.03.2027", current="Navy", first=("A-103",))
    result = read_files(files, options)
    assert (result.project.params, result.project.plan.any_instance().first) == ({"alpha": 2}, ())
    assert (result.instance.first, result.instance.initial_setups[0]) == ((2,), 3)
    assert result.instance.calendar == solver.Calendar("2027-03-15")


def test_options_apply_to_a_benchmark(read, clean):
    assert read(cicirello.render(clean), first="3,1").first == (3, 1)
