import json
import math
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from pages.state.saving.saved_records import RECORDS
from solver.model.edits import version
from solver.model.transient import Transient
from solver.runtime.store.record_decoder import decode_parts
from solver.runtime.store.record_encoder import Encoder
from solver.runtime.store.record_types import RecordTable, RecordType
from solver.runtime.task import INTERRUPTED, Task
from tests import saved_state
from tests.instances import instance_with_rules


class Note(NamedTuple):
    text: str


class Pending(NamedTuple):
    task: Task[Note]


@dataclass
class Counter:
    count: int = 0


@dataclass
class State:
    plain: Any = None
    notes: tuple[Note, ...] = ()
    latest: Note | None = None
    counter: Counter = field(default_factory=Counter)
    counters: list[Counter] = field(default_factory=list)
    pending: Pending | None = None
    schedule: solver.Schedule | None = None
    cache: Transient[object] = None


TABLE = RecordTable(
    RecordType(
        "State", f"{__name__}:State", "plain notes latest counter counters pending schedule"
    ),
    RecordType("Tally", f"{__name__}:Counter", "total=count"),
    RecordType("Text", f"{__name__}:Note", "text"),
    RecordType("Pending", f"{__name__}:Pending", "task"),
    *RECORDS,
)


def through_the_store(state):
    return saved_state.through_the_store(state, TABLE)


KEYS = st.none() | st.booleans() | st.integers() | st.text(st.characters()) | st.dates()
LEAVES = KEYS | st.floats() | st.binary() | st.datetimes() | st.times()
PLAIN = st.recursive(
    LEAVES,
    lambda inner: (
        st.lists(inner)
        | st.lists(inner).map(tuple)
        | st.dictionaries(KEYS | st.tuples(KEYS), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(PLAIN)
def test_plain_values_come_back_with_their_types(value):
    assert repr(through_the_store(State(value)).plain) == repr(value)


@pytest.mark.parametrize(
    "array",
    [
        np.array([[1, 2], [3, 65535.0]]).T,
        np.array([0.1, math.nan, math.inf, -1, 65536]),
        np.arange(40_000, dtype=np.int32) * 3,
        np.array([True, False]),
        np.empty((0, 3)),
    ],
)
def test_an_array_comes_back_exactly(array):
    np.testing.assert_array_equal(through_the_store(State(array)).plain, array, strict=True)


@pytest.mark.parametrize("seed", [0, 7, 21, 31])
def test_a_schedule_comes_back_with_every_rule(seed):
    schedule = solver.evaluate(instance_with_rules(8, seed), [7, 6, 5, 4, 3, 2, 1, 0])
    back = through_the_store(State(schedule=schedule)).schedule
    assert version(back.instance) == version(schedule.instance)
    assert (back.slots, back.violations) == (schedule.slots, schedule.violations)


def test_a_calendar_keeps_its_zone_and_the_hour_that_comes_twice():
    start, stop = datetime(2027, 10, 31, 2, 30, fold=1), ("2027-11-01 08:00", "2027-11-01 09:00")
    calendar = solver.Calendar(start, downtime=[stop], timezone="Europe/Berlin")
    instance = solver.Instance([30], [datetime(2027, 11, 1, 12)], unit="h", calendar=calendar)
    back = through_the_store(State(schedule=solver.evaluate(instance))).schedule.instance
    assert (back.calendar, back.due.tolist()) == (calendar, instance.due.tolist())


@pytest.mark.parametrize("length", [1, 5000])
def test_what_was_one_object_comes_back_as_one(length):
    note, counter = Note("x" * length), Counter(3)
    state = State(notes=(note,), latest=note, counter=counter, counters=[Counter(3), counter])
    back = through_the_store(state)
    assert back == state
    assert back.latest is back.notes[0]
    assert [one is back.counter for one in back.counters] == [False, True]


def test_only_what_is_new_is_written_and_only_what_is_needed_is_kept():
    encoder, state = Encoder(TABLE), State(notes=(Note("a" * 5000),), cache=object())
    first = encoder.encode(state)
    encoder.written()
    assert (encoder.encode(state), encoder.new_blobs) == (first, {})
    state.notes += (Note("b" * 5000),)
    assert len(encoder.encode(state)) < 500
    assert (len(encoder.blobs), len(encoder.new_blobs)) == (2, 1)
    state.notes = ()
    encoder.encode(state)
    assert (encoder.blobs, encoder.new_blobs) == (set(), {})


def test_a_task_in_a_frozen_record_is_followed_and_comes_back_ended():
    def work(task):
        task.result = Note("so far")
        while not task.cancelled:
            task.wait(0.01)
        return Note("all")

    encoder, state = Encoder(TABLE), State(pending=Pending(task := Task(work)))
    while task.result is None:
        task.wait(0.01)
    back = through_the_store(state).pending.task
    assert (back.busy, back.result, back.error) == (False, Note("so far"), INTERRUPTED)
    assert "so far" in encoder.encode(state)
    task.cancel()
    assert task.wait(30)
    assert '"all"' in encoder.encode(state)


def test_a_part_that_cannot_be_saved_keeps_its_last_form_and_the_others_go_on():
    encoder, state = Encoder(TABLE), State(plain="before")
    encoder.encode(state)
    state.plain, state.counter.count = object(), 5
    parts, _ = decode_parts(encoder.encode(state), {}.__getitem__, TABLE.build)
    assert (list(encoder.failures), parts["plain"], parts["counter"].count) == (
        ["plain"],
        "before",
        5,
    )


def test_a_saved_name_cannot_call_anything_and_an_unknown_field_is_not_dropped():
    parts = json.loads(Encoder(TABLE).encode(State(latest=Note("kept"))))
    parts["plain"] = {"record": "collections:Counter", "fields": {}}
    parts["counter"]["fields"]["from_a_later_release"] = 1
    restored, failures = decode_parts(json.dumps(parts), {}.__getitem__, TABLE.build)
    assert (set(failures), restored["latest"]) == ({"plain", "counter"}, Note("kept"))


def test_a_class_and_a_field_keep_their_saved_names():
    saved = json.loads(Encoder(TABLE).encode(State(counter=Counter(4))))["counter"]
    assert (saved["record"], saved["fields"]) == ("Tally", {"total": 4})


def test_a_class_is_imported_only_when_a_record_needs_it():
    table = RecordTable(*TABLE, RecordType("Absent", "no_such_module:Absent", "value"))
    assert saved_state.through_the_store(State(1), table) == State(1)
