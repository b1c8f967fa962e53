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
    changeovers: Source | None = None
    """The latest, which serve any orders that come alone."""
    count: int = 1
    """How many instances the file holds."""
    index: int = 1
    error: str = ""
    note: str = ""
    uploads: int = 0

    def receive(self, files: Sequence[File]) -> Instance | None:
        """The instance that the files make. If there is none, `error` or `note` says why."""
        self.uploads += 1
        self.error = self.note = ""
        try:
            return self._read([source.load(file) for file in files])
        except InputError as error:
            self.error = str(error)
            return None

    def pick(self, index: int) -> Instance | None:
        try:
            instance = reader.from_sources(self.sources, index)
        except InputError as error:
            self.error = str(error)
            return None
        self.index, self.error = index, ""
        return instance

    def clear(self) -> None:
        self.sources, self.changeovers, self.count, self.index = (), None, 1, 1
        self.dismiss()

    def dismiss(self) -> None:
        self.error = self.note = ""

    def _read(self, sources: list[Source]) -> Instance | None:
        kinds = [reader.kind_of(file) for file in sources]
        if "changeovers" in kinds:
            self.changeovers = sources[kinds.index("changeovers")]
        if kinds == ["changeovers"]:
            orders = self._on_show("orders")
            if not orders:
                self.note = f"{sources[0].name} has changeovers, and is kept. Now add the orders."
                return None
            return self._use([*orders, *sources])
        if kinds == ["orders"] and self.changeovers:
            return self._with_earlier_changeovers(sources[0], self.changeovers)
        return self._use(sources)

    def _with_earlier_changeovers(self, orders: Source, latest: Source) -> Instance:
        for kept in (latest, *self._on_show("changeovers")):  # the latest may have been refused
            try:
                instance = self._use([orders, kept])
            except InputError as error:
                misfit = str(error)
            else:
                self.note = f"The changeovers are those of {kept.name}, which you uploaded before."
                return instance
        instance = self._use([orders])
        self.note = f"Your earlier changeovers do not fit, so all setups are 0. {misfit}"
        return instance

    def _on_show(self, kind: reader.Kind) -> list[Source]:
        return [file for file in self.sources if reader.kind_of(file) == kind]

    def _use(self, sources: list[Source]) -> Instance:
        try:
            instance, count = reader.from_sources(sources), 1
        except SeveralInstances as several:
            instance, count = reader.from_sources(sources, index=1), several.count
        self.sources, self.count, self.index = tuple(sources), count, 1
        return instance
