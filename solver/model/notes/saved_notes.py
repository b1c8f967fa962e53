"""Notes as they are saved: as JSON records, or as bare sentences in files of earlier releases."""

from typing import Any

from solver.model.errors import InputError, quote
from solver.model.notes import KINDS, Note

# Earlier releases knew a routine warning by one of these phrases.
_ROUTINE = (
    "left out, as a total",
    "left out, as a remark",
    "left out, as they are marked",
    "these are masses, and not weights",
    "is read as hours and minutes",
    "is read as a spreadsheet's date",
    "Costs, and times with no unit, are in",
    "working hours, so times and costs are in hours",
    "is taken as the jobs' names",
    "no due date, so never late",
    "There is no due date for",
    "includes the setup, which is not added again",
    "a yes makes the due date a hard deadline",
    "its codes are read by the legend",
    "is taken as the durations on that machine",
    "an empty cell means a weight of 1",
    "a priority of high, medium or low weighs",
    "own setup is added to the changeover",
    "as it says, a column is read as from",
    "the data are those of its plan",
)


def note_of_saved_text(text: str) -> Note:
    """Return a note for a warning of which only the sentence was saved."""
    is_routine = any(phrase in text for phrase in _ROUTINE)
    return Note.of("routine_text", text=text) if is_routine else Note.of_text(text)


def encode(note: Note) -> dict[str, Any]:
    """Return the note as JSON. Its sentence serves any release that lacks its kind."""
    saved = {"kind": note.kind, "place": note.place, "values": dict(note.values), "text": str(note)}
    return saved | ({"machine": note.machine} if note.machine else {})


def decode(value: object) -> Note:
    """Return the note that `encode` wrote, or that an earlier release saved as a sentence.

    If the kind is unknown, or its template has other fields, the saved sentence stands in.

    Raises:
        InputError: If the value is neither a text nor a record of texts.
    """
    if isinstance(value, str):
        return note_of_saved_text(value)
    saved = value if isinstance(value, dict) else {}
    match saved:
        case {"kind": str(kind), "place": str(place), "values": dict(values), "text": str(text)}:
            machine = saved.get("machine", "")
            if all(isinstance(each, str) for each in (machine, *values, *values.values())):
                note = Note(kind, place, tuple(sorted(values.items())), machine)
                return note if _fits(note) else note_of_saved_text(text)
    raise InputError(
        f"A warning must be a text, or have a kind, a place, values and a text, not {quote(value)}."
    )


def _fits(note: Note) -> bool:
    names = {name for name, _ in note.values}
    return note.kind in KINDS and KINDS[note.kind].fields - {"place"} == names
