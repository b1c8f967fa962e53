"""Uploaded files that are not in use yet. The files in use belong to the Planner."""

from collections.abc import Sequence
from dataclasses import dataclass

from pages.state.upload_set import UploadSet
from solver.formats import source
from solver.formats.read_options import ReadOptions
from solver.formats.source import File, Source
from solver.model.errors import InputError, listing
from solver.planning.rolling.next_export import NextExport

MOST_FILES = 12


@dataclass
class Uploads:
    waiting: UploadSet | None = None
    """Files that need an answer, a correction or another file. It is empty if all were removed."""
    next_export: NextExport | None = None
    """An export that needs its start, or another answer, before it rolls the plan forward."""
    earlier_options: ReadOptions | None = None
    """The options for the orders before these. They are offered, and never applied unasked."""
    error: str = ""
    """Why the last upload was refused."""
    note: str = ""
    dismissed: bool = False
    """Whether the person has hidden the message about the waiting files."""
    uploads: int = 0
    """How many uploads there have been. Each gives the uploader a new key, which empties it."""

    @property
    def is_waiting(self) -> bool:
        return bool(self.next_export or (self.waiting and self.waiting.sources))

    def load(self, files: Sequence[File]) -> list[Source]:
        """Return the files' contents. If they are refused, return none and set `error`."""
        self.uploads += 1
        self.error = self.note = ""
        try:
            return _load(files)
        except InputError as error:
            self.error = str(error)
            return []

    def discard(self) -> None:
        """Forget the files that wait, and the messages about them."""
        self.waiting = self.next_export = None
        self.error = self.note = ""

    def dismiss(self) -> None:
        self.error = self.note = ""
        self.dismissed = True


def _load(files: Sequence[File]) -> list[Source]:
    if len(files) > MOST_FILES:
        raise InputError(f"There are {len(files)} files, and the limit is {MOST_FILES}.")
    loaded = [source.load(file) for file in files]
    names = [file.name for file in loaded]
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f"More than one file is named {listing(twice)}. Rename one.")
    return loaded
