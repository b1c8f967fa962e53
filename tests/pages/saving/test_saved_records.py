"""The table of saved records, against the classes and against the store in tests/data."""

import ast
import dataclasses
import importlib
import inspect
import re
import sqlite3
import sys
import zlib
from collections.abc import Mapping, Sequence
from contextlib import closing
from datetime import date, datetime, timedelta
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis.stateful import run_state_machine_as_test

import solver
from pages.state.instance import edit_actions
from pages.state.loaded_shop import LoadedShop
from pages.state.saving.saved_records import RECORDS
from pages.state.workspace import Workspace
from solver.model import notes
from solver.model.immutable import Immutable
from solver.model.plans import decisions
from solver.model.transient import NOT_SAVED
from solver.runtime.store.record_decoder import decode_parts
from solver.runtime.store.record_encoder import Encoder
from solver.runtime.store.store_file import SCHEMA_VERSION
from tests.pages.person import Person
from tests.planning.planner_machine import PlannerMachine
from tests.planning.test_random_weeks import SETTINGS
from tests.saved_state import ADVICE, through_the_store
from tests.worked_workspace import released_store

PLAIN = {NoneType, bool, int, float, str, bytes, date, datetime, timedelta, ZoneInfo, np.ndarray}
PLAIN |= {tuple, list, set, frozenset, dict, Mapping, Sequence, np.dtype}
TYPING = {Any, Union, UnionType, Literal, Annotated, ...}
WORKED_OUT = {"Schedule", "Workload"}  # their other fields follow from their instance


def annotations(owner):
    """Return the annotations, even where a module imports a name only for the type checker."""
    late = {}
    while True:
        try:
            return get_type_hints(owner, localns=late or None, include_extras=True)
        except NameError as error:
            assert error.name not in late
            tree = ast.parse(inspect.getsource(sys.modules[owner.__module__]))
            imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
            node = next(n for n in imports if error.name in (alias.name for alias in n.names))
            late[error.name] = getattr(importlib.import_module(node.module), error.name)


def parts_of(hint):
    """Yield the types in an annotation: `dict[str, Task[Outcome]]` has four."""
    yield get_origin(hint) or hint
    if get_origin(hint) is not Literal:
        for argument in get_args(hint):
            yield from parts_of(argument)


def can_be_saved(part):
    if isinstance(part, TypeVar) or (isinstance(part, type) and issubclass(part, np.generic)):
        return True
    if isinstance(part, type) and (RECORDS.of_class(part) or part is decisions.Decision):
        return True
    return not isinstance(part, list) and part in PLAIN | TYPING


def fields_to_save(cls):
    """Return the annotation of each field that is not `Transient`."""
    if hasattr(cls, "restored"):
        return {"saved": annotations(cls.saved)["return"]}
    if issubclass(cls, Immutable):
        return dict.fromkeys(inspect.signature(cls).parameters, Any)
    every = annotations(cls)
    names = getattr(cls, "_fields", None) or [field.name for field in dataclasses.fields(cls)]
    return {n: every[n] for n in names if NOT_SAVED not in getattr(every[n], "__metadata__", ())}


@pytest.mark.parametrize(
    "record", [r for r in RECORDS if r.name not in WORKED_OUT], ids=lambda r: r.name
)
def test_every_field_is_listed_or_transient(record):
    wanted = fields_to_save(record.cls)
    listed = set(record.names_in_code.values()) - ({"text"} if record.name == "Note" else set())
    assert not wanted.keys() - listed, f"{record.place} has a new field. {ADVICE}"
    assert not listed - wanted.keys(), "Write a renamed field as saved_name=new_name."
    for name, hint in wanted.items():
        assert all(map(can_be_saved, parts_of(hint))), f"{record.name}.{name}: {ADVICE}"
    for field in dataclasses.fields(record.cls) if dataclasses.is_dataclass(record.cls) else ():
        has_default = field.default is not field.default_factory  # or both are MISSING
        assert field.name in wanted or has_default, f"{record.name}.{field.name} needs a default."


def test_every_kind_of_decision_is_listed():
    classes = [each for each in vars(decisions).values() if inspect.isclass(each)]
    kinds = [
        each for each in classes if issubclass(each, decisions.Decision) and "kind" in vars(each)
    ]
    assert kinds
    assert [each for each in kinds if not RECORDS.of_class(each)] == [], ADVICE


def test_the_store_of_this_version_uses_every_record():
    with closing(
        sqlite3.connect(f"{released_store(SCHEMA_VERSION).as_uri()}?mode=ro", uri=True)
    ) as db:
        assert db.execute("SELECT DISTINCT format FROM work").fetchall() == [(SCHEMA_VERSION,)]
        rows = db.execute("SELECT parts FROM work UNION ALL SELECT data FROM blob").fetchall()
    text = b"".join(zlib.decompress(data) for (data,) in rows).decode(errors="replace")
    used = {"Workspace", *re.findall(r'"record":"(\w+)"', text)}  # a row is the workspace itself
    assert used == {record.name for record in RECORDS}, "See 'Add state to a page'."


def test_a_workload_comes_back_with_the_very_instance_that_it_had():
    workspace = Workspace.with_sample()
    workspace.tuning.uploads = (workspace.active.instance,)
    back = through_the_store(workspace)
    assert back.active.instance is back.tuning.uploads[0]


def test_each_of_two_equal_decisions_can_still_be_removed_by_itself():
    person = Person(Workspace.with_sample("6 jobs, to work by hand"))
    for time in ("50", "60", "50"):
        edit_actions.edit(person.workspace, person.grids.draft.with_setups({("A", "B"): time}))
    planner = person.restart().planner
    planner.remove(planner.decisions[-1])
    assert person.instance.setups[0, 1] == 60


def test_a_hundred_steps_write_the_export_once():
    workspace = Workspace.of(solver.generate(200, seed=1))
    encoder = Encoder(RECORDS)
    encoder.encode(workspace)
    export = {name for name, data in encoder.new_blobs.items() if len(data) > 200**2}
    encoder.written()
    for step in range(100):
        workspace.planner.move(str(step + 1), position=1)
    encoder.encode(workspace)
    assert len(export) == 1
    assert export < encoder.blobs
    # A step has 200 names of up to 6 characters, and a few hundred characters around them.
    assert sum(map(len, encoder.new_blobs.values())) < 100 * 2500


def test_a_note_keeps_its_sentence_when_its_template_changes(monkeypatch):
    workspace = Workspace.with_sample()
    note = notes.Note.of("order_reopened", jobs="'A-1'")
    workspace.editing.hidden_warnings = (note,)
    sentence, encoder = str(note), Encoder(RECORDS)
    text = encoder.encode(workspace)
    workspace.editing.hidden_warnings = ()
    monkeypatch.setitem(notes.KINDS, "order_reopened", notes.NoteKind("{orders} are open again."))
    parts, _ = decode_parts(text, encoder.new_blobs.__getitem__, RECORDS.build)
    assert [str(each) for each in parts["editing"].hidden_warnings] == [sentence]


class StoredPlannerMachine(PlannerMachine):
    def restart(self, planner):
        back = through_the_store(Workspace(LoadedShop(planner))).planner
        old, new = planner.history, back.history
        assert (len(new.states), len(new.undone)) == (len(old.states), len(old.undone))
        return back


@pytest.mark.slow
def test_random_weeks_with_restarts_through_the_store():
    run_state_machine_as_test(StoredPlannerMachine, settings=SETTINGS)
