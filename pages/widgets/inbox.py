"""Uploaded files, which may arrive together or one after another, and how to read them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from pages.widgets.tray import PARTS, WHOLE, Tray
from solver.formats import source
from solver.formats.choices import Choices
from solver.formats.reading import Reading
from solver.formats.source import File, Source
from solver.model.errors import InputError, listing

MOST_FILES = 12


@dataclass
class Inbox:
    tray: Tray = field(default_factory=Tray)
    """The files at hand."""
    used: Tray = field(default_factory=Tray)
    """The latest that made an instance."""
    shelved: Tray | None = None
    """Those that a sample or a generated instance took the place of."""
    earlier_choices: Choices | None = None
    """Those for the orders before. They are offered, and never applied unasked."""
    error: str = ""
    """Why an upload was turned away."""
    note: str = ""
    dismissed: bool = False
    uploads: int = 0

    @property
    def is_waiting(self) -> bool:
        """For an answer, a correction or another file."""
        return bool(self.tray.sources) and self.tray.reading.instance is None

    @property
    def lacks_orders(self) -> bool:
        return bool(kinds := self.tray.kinds()) and kinds <= PARTS - {"orders"}

    def receive(self, files: Sequence[File]) -> None:
        self.uploads += 1
        self.error = self.note = ""
        try:
            self._join(Tray.read(_load(files), Choices()))
        except InputError as error:
            self.error = str(error)

    def choose(self, choices: Choices) -> None:
        self._hold(Tray.read(self.tray.sources, choices))

    def remove(self, name: str) -> None:
        self.note = ""
        rest = [file for file in self.tray.sources if file.name != name]
        self._hold(Tray.read(rest, self.tray.choices))

    def discard(self) -> None:
        """Go back to the files that last made an instance."""
        self.tray, self.error, self.note = self.used, "", ""

    def clear(self) -> None:
        self.shelved = self.used if self.used.sources else self.shelved
        self.used = Tray()
        self.discard()

    def unshelve(self) -> None:
        self.used, self.shelved = self.shelved or self.used, None
        self.discard()

    def dismiss(self) -> None:
        self.error, self.note, self.dismissed = "", "", True

    def _hold(self, tray: Tray) -> None:
        self.tray, self.error, self.dismissed = tray, "", False
        if tray.reading.instance:
            self.used = tray

    def _join(self, new: Tray) -> None:
        kinds = new.kinds()
        if not kinds:
            raise InputError(_complaint(new))
        if "orders" in kinds:
            self._new_orders(new)
        elif (kinds & WHOLE and new.reading.instance) or not self.tray.kinds() & PARTS:
            self._hold(new)
        else:
            self._add(new)

    def _add(self, new: Tray) -> None:
        """Files with no orders take the place of those of their kind."""
        old, kinds = self.tray, new.kinds()
        kept = [
            file
            for file in old.sources
            if file.name not in new.names
            and (file in old.orders or (old.kinds(file) and not old.kinds(file) & kinds))
        ]
        choices = old.choices
        for table in old.reading.tables:  # a workbook stays for its orders, and gives up the rest
            if table.kind in kinds and table.file in _names(kept):
                choices = choices.with_kind(table.id, "ignore")
        joined = Tray.read([*kept, *new.sources], choices)
        if kinds & WHOLE and not joined.reading.instance:  # nor was it a matrix with no labels
            self._hold(new)
        elif any(joined.kinds(file) for file in new.sources):
            self._hold(joined)
            if old.orders and "products" in kinds:
                self.note = f"{listing(new.names)} now gives the products for these orders."
        else:
            raise InputError(_complaint(new))

    def _new_orders(self, new: Tray) -> None:
        old = self.tray
        # A corrected file keeps the answers so far. Another day's orders begin afresh.
        goes_on = bool(old.reading.problems) and {*_names(old.orders)} <= {*new.names}
        choices = old.choices if goes_on else Choices()
        if not goes_on and old.choices not in (Choices(), Choices(index=old.choices.index)):
            self.earlier_choices = old.choices
        wanted = PARTS - new.kinds()
        if not goes_on:
            wanted &= {"changeovers", "products"} if "changeovers" in wanted else set()

        def beside(tray: Tray) -> list[Source]:
            spare = (file for file in tray.sources if file.name not in new.names)
            return [file for file in spare if set() < tray.kinds(file) <= wanted]

        chosen = new if choices == new.choices else Tray.read(new.sources, choices)
        # The latest changeovers may be faulty, and those in use still good.
        for kept in filter(None, (beside(old), beside(self.used) if old.orders else None)):
            joined, files = Tray.read([*new.sources, *kept], choices), listing(_names(kept))
            if not old.orders or _fits(joined, chosen, goes_on):
                chosen = joined
                self.note = f"{files}, uploaded before, is still in use." if old.orders else ""
                break
            self.note = f"Your earlier {files} does not fit these orders, and was left out."
        self._hold(chosen)


def _fits(joined: Tray, alone: Tray, is_correction: bool) -> bool:
    """Do files that served other orders belong with these too?"""
    tables = joined.reading.tables
    if not is_correction and any(t.is_matrix and t.header_row is None for t in tables):
        return False  # with no labels, it would fit any orders of the same number
    fair = ["unit", "column_units", *["default_setup"] * bool(alone.roles & {"family", "product"})]

    def obstacles(reading: Reading) -> int:
        return len(reading.problems) + sum(asked.field not in fair for asked in reading.questions)

    return obstacles(joined.reading) <= obstacles(alone.reading)


def _complaint(tray: Tray) -> str:
    problems = " ".join(map(str, tray.reading.problems))
    return problems or f"No table was recognised in {listing(tray.names)}."


def _load(files: Sequence[File]) -> list[Source]:
    if len(files) > MOST_FILES:
        raise InputError(f"There are {len(files)} files, and the limit is {MOST_FILES}.")
    loaded = [source.load(file) for file in files]
    names = _names(loaded)
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise InputError(f"More than one file is named {listing(twice)}. Rename one.")
    return loaded


def _names(files: Iterable[Source]) -> list[str]:
    return [file.name for file in files]
