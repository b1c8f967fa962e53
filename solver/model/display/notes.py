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
    """Return the machines' notes, each once. A note that some machine lacks says whose it is."""
    machines = Counter(note for own in notes.values() for note in set(own))
    merged = (
        note if note.machine or machines[note] == len(notes) else replace(note, machine=machine)
        for machine, own in notes.items()
        for note in own
    )
    return list(dict.fromkeys(merged))
