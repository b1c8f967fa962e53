"""Sorts and merges notes for people to read."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from solver.model.notes import Note


def by_urgency(notes: Iterable[Note]) -> tuple[list[Note], list[Note]]:
    """Return the notes to act on, and those that only say how the files were read."""
    urgent: list[Note] = []
    routine: list[Note] = []
    for note in notes:
        (routine if note.is_routine else urgent).append(note)
    return urgent, routine


def of_machines(notes: Mapping[str, Sequence[Note]]) -> list[Note]:
    """Merge the notes of several machines into one list without repeats.

    A note that does not apply to every machine is marked with its machine's name.
    """
    machine_count = Counter(note for machine_notes in notes.values() for note in set(machine_notes))
    merged = (
        note
        if note.machine or machine_count[note] == len(notes)
        else replace(note, machine=machine)
        for machine, machine_notes in notes.items()
        for note in machine_notes
    )
    return list(dict.fromkeys(merged))
