"""Reads the settings in a page's link, and reports each value that is invalid or missing."""

import dataclasses
import math
from collections.abc import Collection, Iterable, Mapping
from pathlib import PurePath
from typing import Any, TypeVar

from pages.state import samples
from pages.state.active_instance import ActiveInstance
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.search.colonies import COLONIES
from solver.search.params import SPECS, VISIBILITIES, Params

T = TypeVar("T")

SAMPLE_LABELS = {PurePath(files[0]).stem: label for label, files in samples.SAMPLES.items()}
"""The label of each sample, by the name that links use for it."""
OWN = "own"
"""The value that a link has in place of a sample's name if it was made with a user's instance."""
LARGEST = 2**53 - 1  # The largest whole number that a browser's number box can hold.
_CHOICES = {"algorithm": tuple(COLONIES), "visibility": VISIBILITIES}


def own_instance_key(active: ActiveInstance) -> str | None:
    """Return a short key of a user's own instance, or None for a sample.

    A link carries the key, so that the page can tell whether the receiver has loaded the same
    instance.
    """
    return None if active.sample else active.key[:8]


class LinkReader:
    """Reads the values of one link, and collects what is wrong with them in `message`.

    Each reading method returns its `default` if the link lacks the value or has an invalid one.

    Example:
        >>> reader = LinkReader({"seed": "7", "m": "many"})
        >>> reader.whole_number("seed", 1, low=0), reader.whole_number("m", 15, low=1)
        (7, 15)
        >>> "'many'" in reader.message
        True
    """

    def __init__(self, query: Mapping[str, str]) -> None:
        self.notes: list[str] = []
        self._wanted_instance = ""  # This is a sample's label, or the key of an own instance.
        self._instance_note = ""
        self._unread = dict(query)
        self._missing: list[str] = []
        self._refused: dict[str, str] = {}

    @property
    def message(self) -> str:
        """Return all that was wrong with the link, or "". Use this after reading every value."""
        sentences = []
        if self._refused:
            first, *others = self._refused
            sentences.append(f"In the link, {self._refused[first]}")
            if others:
                sentences.append(f"The link also has no valid value for {listing(others)}.")
            sentences.append("The defaults are used." if others else "The default is used.")
        if self._instance_note:
            sentences.append(self._instance_note)
        sentences += self.notes
        if self._missing:
            defaults = "the defaults are" if len(self._missing) > 1 else "the default is"
            sentences.append(f"The link leaves out {listing(self._missing)}, so {defaults} used.")
        if self._unread:
            sentences.append(f"This page ignores {listing(list(self._unread))} in the link.")
        return " ".join(sentences)

    def expect(self, *names: str) -> None:
        """Note which of `names`, which every copied link has, are missing. Call this first.

        A link that lacks even the first name counts as typed by hand, and may leave out anything.
        """
        if names[0] in self._unread:
            self._missing += [name for name in names if name not in self._unread]

    def choice(self, name: str, options: Collection[str], default: T) -> str | T:
        """Read a value that must be one of `options`."""
        given = self._unread.pop(name, None)
        if given is None or given in options:
            return default if given is None else given
        allowed = listing(list(options), 12)
        self._refused[name] = f"{name} must be one of {allowed}, not {quote(given)}."
        return default

    def check_own_instance(self, active: ActiveInstance) -> None:
        """Add a note if the link was made with a user's own instance other than `active`."""
        self.want_instance(
            self._unread.pop("jobs", ""),
            "This link was made with someone's own instance, which a link cannot carry. Ask them "
            "for the file and load it. Until then, the link's settings apply to other data.",
        )
        self.notice_instance(active)

    def want_instance(self, label_or_key: str, note: str) -> None:
        """Add a note that lasts until the sample or the own instance with this name is in use."""
        self._wanted_instance = label_or_key
        self._instance_note = note

    def notice_instance(self, active: ActiveInstance) -> None:
        """Drop the note that asks for an instance, if that instance is `active`."""
        if self._wanted_instance == (active.sample or own_instance_key(active)):
            self._instance_note = ""

    def peek(self, name: str) -> str | None:
        """Return a value without marking it as read, or None if the link has no such value."""
        return self._unread.get(name)

    def text(self, name: str) -> str:
        """Read a value that may be any text. A missing one is ""."""
        return self._unread.pop(name, "")

    def switch(self, name: str, default: bool) -> bool:
        """Read a value that must be "on" or "off"."""
        return self.choice(name, ("on", "off"), "on" if default else "off") == "on"

    def whole_number(self, name: str, default: T, low: int, high: int = LARGEST) -> int | T:
        value: int | T = self._read_number(name, default, int, check_whole, low, high)
        return value

    def number(self, name: str, default: T, low: float, high: float = LARGEST) -> float | T:
        value: float | T = self._read_number(name, default, float, check_number, low, high)
        return value

    def params(self, default: Params, names: Iterable[str], highest: Mapping[str, int]) -> Params:
        """Return `default` with the link's values for the parameters in `names`.

        `highest` gives lower upper limits than the solver's own, by parameter.
        """
        values: dict[str, Any] = {}
        for name in names:
            value = getattr(default, name)
            if spec := SPECS.get(name):
                read = self.whole_number if isinstance(spec.step, int) else self.number
                values[name] = read(name, value, spec.low, highest.get(name, spec.high))
            elif name in _CHOICES:
                values[name] = self.choice(name, _CHOICES[name], value)
            elif name == "iterations":
                values[name] = self.whole_number(name, value, 1, 10**9)
            elif name == "time_limit":
                values[name] = self.number(name, value, 0) or None
            else:
                values[name] = self.switch(name, value)
        return dataclasses.replace(default, **values)

    def _read_number(
        self, name: str, default: Any, parse: Any, check: Any, low: float, high: float
    ) -> Any:
        """Read a number with `parse`. If `check` refuses it, record why and return `default`."""
        if (given := self._unread.pop(name, None)) is None:
            return default
        try:
            value = parse(given)
        except ValueError:
            value = given
        try:
            return check(name, given if value in (math.inf, -math.inf) else value, low, high)
        except InputError as error:
            self._refused[name] = str(error).replace(
                f"from {low:,} to {LARGEST:,}", f"of at least {low:,} and at most 15 digits"
            )
            return default
