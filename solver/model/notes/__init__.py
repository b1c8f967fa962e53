"""Notes: the warnings and remarks that antplan makes about data and plans.

A note is a record with a kind, a place and values. Its sentence is made last, from the template
that its kind has in one of the TOML files beside this module. Code looks at the kind, and never at
the sentence.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from string import Formatter
from typing import NamedTuple

PLAIN_TEXT = "text"


class NoteKind(NamedTuple):
    text: str
    """The template of the sentence, with {place} and the names of the values in braces."""
    is_routine: bool = False
    """Whether such a note only says how the files were read, and so needs no action."""
    option: str = ""
    """The read option that would settle what the note is about, if there is one."""
    example: str = ""
    """A value for that option, as it is typed after the flag."""

    @property
    def fields(self) -> set[str]:
        return {name for _, name, _, _ in Formatter().parse(self.text) if name}


KINDS: Mapping[str, NoteKind] = {
    name: NoteKind(**entry)
    for file in sorted(Path(__file__).parent.glob("*.toml"))
    for name, entry in tomllib.loads(file.read_text(encoding="utf-8")).items()
}


@dataclass(frozen=True)
class Note:
    """A warning or a remark. `str()` gives its sentence.

    Attributes:
        kind: A key of `KINDS`.
        place: The file, sheet, row, column or machine that the note is about, if there is one.
        values: Pairs of a name in the kind's template and the text that fills it in, by name.
        machine: In a list of several machines' notes, the machine that this one is for. It is
            printed in front of the sentence.
    """

    kind: str
    place: str = ""
    values: tuple[tuple[str, str], ...] = ()
    machine: str = ""

    @staticmethod
    def of(kind: str, place: str = "", /, **values: object) -> "Note":
        return Note(kind, place, tuple((name, str(values[name])) for name in sorted(values)))

    @staticmethod
    def of_text(text: str) -> "Note":
        """Wrap a sentence that came from outside, such as a warning that a script passed in."""
        return Note.of(PLAIN_TEXT, text=text)

    @property
    def is_routine(self) -> bool:
        return KINDS[self.kind].is_routine

    def __str__(self) -> str:
        sentence = KINDS[self.kind].text.format_map(dict(self.values) | {"place": self.place})
        return f"{self.machine}: {sentence}" if self.machine else sentence
