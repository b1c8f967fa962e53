"""Each entry of `OPTIONS` gives a keyword, a flag, a row of the settings table and a control."""

import inspect
import re

import pytest

import solver
from pages.state.instance import instance_actions
from pages.state.workspace import Workspace
from solver.cli.main import main
from solver.formats import reader
from solver.formats.native import settings_table
from solver.formats.read_files import read_files
from solver.formats.read_options import OPTIONS, ReadOptions
from solver.formats.read_result import Question, ReadResult
from solver.formats.source import Source, load
from solver.formats.tables.detect.table_finder import tables_of
from solver.formats.tables.problem_log import ProblemLog
from solver.planning import input_files
from tests.formats.facts import has, refused
from tests.page_app import page_app
from tests.paths import DATA, ROOT

ORDERS = DATA / "clean/orders.csv"
each_option = pytest.mark.parametrize(("name", "option"), OPTIONS.items(), ids=OPTIONS)


def example(option):
    """A text as it is typed, and what `ReadOptions` then holds before any check."""
    if option.pairs:
        return "a=b", option.pairs([("a", "b")])
    return "2", ("2",) if option.repeats else option.flag_type("2")


@pytest.fixture
def received(monkeypatch, clean):
    """The options with which `solver.read` or a command reads the files."""
    options = []

    def read_files(sources, given):
        options.append(given)
        return ReadResult(clean)

    monkeypatch.setattr(reader, "read_files", read_files)
    monkeypatch.setattr(input_files, "read_files", read_files)
    return options


def test_the_signature_of_read_lists_the_options():
    _, *keywords = inspect.signature(solver.read).parameters.values()
    assert [(each.name, each.kind, each.default) for each in keywords] == [
        (option.keyword, inspect.Parameter.KEYWORD_ONLY, None) for option in OPTIONS.values()
    ]


@each_option
def test_its_keyword(name, option, received):
    text, value = example(option)
    solver.read(ORDERS, **{option.keyword: text if option.repeats else value})
    assert received == [ReadOptions(**{name: value})]
    assert f" {option.keyword}: {option.help} " in " ".join(solver.read.__doc__.split())


@each_option
def test_its_flag(name, option, received):
    text, value = example(option)
    assert main(["evaluate", str(ORDERS), option.flag, *([] if option.is_switch else [text])]) == 0
    assert received == [ReadOptions(**{name: value})]
    manual = (ROOT / "docs/reference/command-line.md").read_text(encoding="utf-8")
    assert f"`{f'{option.flag} {option.metavar}'.strip()}`" in manual


@each_option
def test_its_question_names_its_flag_and_keyword(name, option, monkeypatch):
    result = ReadResult(questions=(Question(name, "Which?"),))
    monkeypatch.setattr(reader, "read_files", lambda *_, **__: result)
    with refused(option.flag, f"{option.keyword}="):
        solver.read(ORDERS)


@each_option
def test_its_row_of_the_settings_table(name, option, file):
    row, log = name.replace("_", " "), ProblemLog(ReadOptions())
    settings_table.apply(tables_of(load(file(f"setting,value\n{row},2\n"))), log)
    if not option.is_setting:
        assert log.options == ReadOptions()
        assert has(log.warnings[0], "row 2", f"'{row}'")
        return
    assert log.options == ReadOptions(**{name: ("2",) if option.repeats else "2"})
    manual = (ROOT / "docs/reference/files.md").read_text(encoding="utf-8")
    assert re.search(f"`{row}`|^{row},", manual.split("## Settings")[1].split("\n## ")[0], re.M)


def widget(app, label):
    kinds = (app.selectbox, app.text_input, app.number_input, app.multiselect, app.toggle)
    (found,) = (each for kind in kinds for each in kind if each.label.startswith(label))
    return found


@pytest.mark.parametrize("name", [name for name in OPTIONS if OPTIONS[name].label])
def test_its_control_shows_it_and_changes_it(name, file):
    workspace, (_, value) = Workspace.with_sample(), example(OPTIONS[name])
    # The bad cell keeps the files waiting, and so every option has its control here.
    instance_actions.upload(workspace, [file("job,duration,due\nA,1,1\nB,soon,1\n", "orders.csv")])
    instance_actions.set_option(workspace, name, value)
    app = page_app("instance.py", workspace).run()
    control = widget(app, OPTIONS[name].label)
    assert control.value in (value, "2", ["2"])
    entered = {"multiselect": [], "number_input": 3, "toggle": False}.get(control.type, "")
    assert not control.set_value(entered).run().exception
    assert instance_actions.files_on_show(workspace).options == ReadOptions(
        **{name: entered or None}
    )


def test_the_options_with_no_label_have_controls_elsewhere(file):
    workspace = Workspace.with_sample()
    instance_actions.upload(workspace, [ORDERS])
    app = page_app("instance.py", workspace).run()
    widget(app, "Unit of duration").set_value("min").run()
    widget(app, "Role of weight").set_value("none").run()
    widget(app, "Kind of orders").set_value("ignore").run()
    changed = {
        name
        for name, value in vars(instance_actions.files_on_show(workspace).options).items()
        if value
    }
    instance_actions.upload(workspace, [file("26 24\n1 10\n150 120\n" * 2, "wt2.txt")])
    widget(app.run(), "Instance of the file").set_value(2).run()
    assert instance_actions.files_on_show(workspace).options.index == 2
    # `tests/pages/instance/test_reading_review.py` has the controls for the words.
    assert {*changed, "index", "words"} == {name for name in OPTIONS if not OPTIONS[name].label}


def test_the_control_for_repeated_rows_shows_for_repeated_names_only():
    def applies(rows):
        result = read_files([Source("orders.csv", f"job,duration,due\n{rows}")])
        assert result.problems
        return OPTIONS["repeated_rows"].applies(result)

    assert applies("A,1,9\nA,2,9\n")
    assert not applies("A,1,9\nB,--repeated-rows,9\n")
