"""Uploaded files. Orders and changeovers may arrive together or one after the other."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.formats import reader, source
from solver.formats.orlib import SeveralInstances
from solver.formats.source import File, Source
from solver.model.errors import InputError
from solver.model.instance import Instance


@dataclass
class Inbox:
    sources: tuple[Source, ...] = ()
    """The files of the instance on show, if it was uploaded."""
    waiting: Source | None = None
    """Changeovers that came before their orders."""
    count: int = 1
    """How many instances the file holds."""
    index: int = 1
    error: str = ""
    uploads: int = 0

    def receive(self, files: Sequence[File]) -> Instance | None:
        """The instance that the files make. If there is none, `error` says why."""
        self.uploads += 1
        try:
            sources = self._with_other_half([source.load(file) for file in files])
            try:
                instance, count = reader.from_sources(sources), 1
            except SeveralInstances as several:
                instance, count = reader.from_sources(sources, index=1), several.count
        except InputError as error:
            self.error = str(error)
            return None
        self.clear()
        self.sources, self.count = tuple(sources), count
        return instance

    def pick(self, index: int) -> Instance | None:
        try:
            instance = reader.from_sources(self.sources, index)
        except InputError as error:
            self.error = str(error)
            return None
        self.index, self.error = index, ""
        return instance

    def clear(self) -> None:
        self.sources, self.waiting, self.count, self.index, self.error = (), None, 1, 1, ""

    def _with_other_half(self, sources: list[Source]) -> list[Source]:
        if len(sources) != 1:
            return sources
        kind = reader.kind_of(sources[0])
        if kind == "orders" and self.waiting:
            waiting, self.waiting = self.waiting, None  # if they do not fit, do not try for ever
            return [*sources, waiting]
        if kind == "changeovers":
            self.waiting = sources[0]
            return [*(old for old in self.sources if reader.kind_of(old) == "orders"), *sources]
        return sources
