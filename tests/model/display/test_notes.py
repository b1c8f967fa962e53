"""Notes: their templates, their lists for several machines, and their saved form."""

import ast
import json
from dataclasses import replace
from pathlib import Path

import pytest

import solver
from solver.model.display.notes import by_urgency, of_machines
from solver.model.notes import KINDS, Note
from solver.model.notes.saved_notes import _ROUTINE, decode, encode, note_of_saved_text
from tests.paths import DATA

ROOT = Path(solver.__file__).parent.parent
ROUTINE = Note.of("empty_weights", "orders.csv", orders="'A {1}'")
URGENT = Note.of("year_assumed", "orders.csv", date="2027-03-15", cell="'15 Mar'")
# Sentences that release 2793d4e wrote, as it sorted them. `record_warnings.py` there made the file.
RELEASED = json.loads((DATA / "release-2793d4e/warnings.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def nodes():
    """Every node of the source, with its file."""
    files = [file for folder in ("solver", "pages") for file in (ROOT / folder).rglob("*.py")]
    return [(file, node) for file in files for node in ast.walk(ast.parse(file.read_bytes()))]


def makes_a_note(node):
    called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
    return called.endswith(("Note.of", "log.warn"))


def test_each_note_in_the_source_fits_its_template(nodes):
    wrong = []
    for file, call in ((file, node) for file, node in nodes if makes_a_note(node)):
        kind, *place = call.args
        if not isinstance(kind, ast.Constant | ast.JoinedStr):  # the kind is passed in
            continue
        given = {keyword.arg for keyword in call.keywords}
        template = KINDS.get(getattr(kind, "value", None))
        needed = template and template.fields - {"place"}
        # A sheet's notes get their place later, and so a call may lack one.
        lacks_place = template and "place" in template.fields and not place
        if given != needed or (lacks_place and file.parent.name != "sheets"):
            wrong.append(f"{file.relative_to(ROOT)}:{call.lineno}")
    assert not wrong


def test_each_template_is_used(nodes):
    texts = {node.value for _, node in nodes if isinstance(node, ast.Constant)}
    assert not KINDS.keys() - texts


def test_a_note_of_some_machines_names_them_and_keeps_its_urgency():
    merged = of_machines({"Jet 1": [URGENT, ROUTINE, ROUTINE], "Jet 2": [URGENT]})
    assert [str(note) for note in merged] == [str(URGENT), f"Jet 1: {ROUTINE}"]
    assert by_urgency(merged) == ([URGENT], [replace(ROUTINE, machine="Jet 1")])


def test_a_user_s_words_do_not_make_a_note_routine():
    note = Note.of("similar_labels", "orders.csv", labels="'left out, as a total'")
    assert by_urgency([note]) == ([note], [])


@pytest.mark.parametrize(
    "note", [ROUTINE, URGENT, replace(URGENT, machine="Jet 1"), Note.of_text("Mind {this}.")]
)
def test_a_saved_note_comes_back_the_same(note):
    assert decode(json.loads(json.dumps(encode(note), sort_keys=True))) == note


@pytest.mark.parametrize(
    ("urgency", "sentence"),
    [(urgency, sentence) for urgency in ("routine", "urgent") for sentence in RELEASED[urgency]],
)
def test_a_sentence_that_the_release_saved_keeps_its_words_and_its_urgency(urgency, sentence):
    note = note_of_saved_text(sentence)
    assert str(note) == sentence
    assert note.is_routine == (urgency == "routine")
    assert decode(sentence) == note


@pytest.mark.parametrize("phrase", _ROUTINE)
def test_each_routine_phrase_alone_matches_a_sentence_that_the_release_wrote(phrase):
    """No other phrase matches that sentence, so the test above fails if this phrase is removed."""
    matches = [[each for each in _ROUTINE if each in sentence] for sentence in RELEASED["routine"]]
    assert [phrase] in matches


@pytest.mark.parametrize(
    "change", [{"kind": "of_a_later_release"}, {"values": {}}, {"values": {"orders": "", "x": ""}}]
)
def test_a_note_that_fits_no_template_falls_back_to_its_sentence(change):
    assert decode(encode(ROUTINE) | change) == note_of_saved_text(str(ROUTINE))


@pytest.mark.parametrize(
    "change",
    [{"kind": []}, {"text": None}, {"values": []}, {"values": {"orders": 1}}, {"machine": 1}],
)
def test_a_record_of_the_wrong_shape_is_refused(change):
    with pytest.raises(solver.InputError):
        decode(encode(ROUTINE) | change)


@pytest.mark.parametrize("value", [None, 7, ["a"], {}])
def test_what_is_no_note_is_refused(value):
    with pytest.raises(solver.InputError):
        decode(value)
