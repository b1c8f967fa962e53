"""The records of version 1, as plain data, and which of their fields today's format leaves out.

No class of that version remains. Its JSON names each record and each field, and that is enough.
"""

from dataclasses import dataclass
from typing import Any

from pages.state.learn.steps import NUMBERED_IN_VERSION_1
from pages.state.saving.saved_records import RECORDS
from solver.formats.native.earlier_plans import EarlierPlan
from solver.model.notes.saved_notes import note_of_saved_text

UNCHANGED = frozenset(
    {
        *("ActiveInstance", "Draft", "GeneratorForm", "Matrix", "NextExport", "Settings"),
        *("Calendar", "Changeovers", "Instance", "Schedule"),
        *("Plant", "PlantFile", "ReadOptions", "Source"),
        *("Change", "History", "Limits", "Params", "PastRun", "Progress", "Readings", "Run"),
        *("SavedPheromone", "SavedRun", "SavedSnapshot", "Snapshot", "WholeSnapshot"),
        *("Attempt", "Curve", "LearnState", "Outcome", "SavedTask", "Spent", "Task"),
        *("ChangedPreset", "ShownResults", "StudyForm", "StudyUnderWay", "TuneState"),
        *("JournalPage", "MemoryJournal", "RunCurve", "RunOutcome", "StudyResults"),
        *("Ranking", "Shift", "Verdict"),
    }
)
"""The records that version 2 has under the same name, and with all of the same fields."""

_READ_AGAIN = "The files are read again."
_FROM_HISTORY = "It follows from the steps before."
_NEVER_SET = "Only idle machines are converted from a project, and they never had it."

DROPPED_RECORDS = {
    "Column": _READ_AGAIN,
    "Problem": _READ_AGAIN,
    "Question": _READ_AGAIN,
    "TableInfo": _READ_AGAIN,
    "OnTime": "It is an offer that nobody has taken. One click searches for it again.",
}
"""Why each of these records is left out."""

DROPPED_FIELDS = {
    "Decision": dict.fromkeys(("value", "was"), "The job and the field identify a conflict."),
    "InstanceState": {"note": "It speaks of an Undo of the edits that no longer exists."},
    "PlanState": {"on_time": DROPPED_RECORDS["OnTime"]},
    "Project": dict.fromkeys(("params", "previous", "others", "idle"), _NEVER_SET),
    "ReadResult": dict.fromkeys(
        (
            *("tables", "questions", "problems", "more_problems", "warnings", "machines"),
            *("families", "names", "count", "completed", "elsewhere"),
        ),
        _READ_AGAIN,
    ),
    "Step": dict.fromkeys(("before", "last", "wants_replan"), _FROM_HISTORY),
}
"""Why each of these fields is left out, by the name of its record."""


@dataclass(frozen=True, eq=False)
class OldRecord:
    """A record of version 1. Its fields can be read as attributes."""

    record_name: str
    fields: dict[str, Any]

    def __getattr__(self, field: str) -> Any:
        try:
            return self.fields[field]
        except KeyError:
            raise AttributeError(f"{self.record_name} has no field {field!r}") from None

    def get(self, field: str, default: Any = None) -> Any:
        """Return a field that the earliest stores lack, or that belongs to a damaged part."""
        return getattr(self, field, default)

    def some(self, *fields: str) -> dict[str, Any]:
        """Return those of these fields that the record has."""
        return {field: getattr(self, field) for field in fields if field in self.fields}


class Rebuilder:
    """Turns the unchanged records within a value into objects. What was one record stays one."""

    def __init__(self) -> None:
        self._rebuilt: dict[OldRecord, Any] = {}

    def value(self, value: Any) -> Any:
        if isinstance(value, OldRecord):
            if value not in self._rebuilt:
                self._rebuilt[value] = self._record(value.record_name, value.fields)
            return self._rebuilt[value]
        if isinstance(value, dict):
            return {key: self.value(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return type(value)(map(self.value, value))
        return value

    def _record(self, name: str, saved: dict[str, Any]) -> Any:
        dropped = DROPPED_FIELDS.get(name, {})
        fields = {field: self.value(saved[field]) for field in saved if field not in dropped}
        if name in ("Instance", "Source") and "warnings" in fields:
            fields["warnings"] = tuple(map(note_of_saved_text, fields["warnings"]))
        if name == "LearnState" and "step" in fields:
            fields["step"] = NUMBERED_IN_VERSION_1[fields["step"]]
            fields["all_colonies"] = fields["step"] == "colonies"  # Version 1 showed all four.
        if name in UNCHANGED:
            return RECORDS.build(name, fields)
        return EarlierPlan(**fields) if name == "Scenario" else OldRecord(name, fields)
