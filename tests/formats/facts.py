"""Checks a message by its facts (file, row, column, value, flag), whatever its wording."""

import re
from contextlib import contextmanager

import pytest

from solver import InputError


def has(message, *facts):
    """A fact is not part of a longer word or number: "row 2" is not in "row 21"."""
    return all(re.search(rf"(?<!\w){re.escape(fact)}(?!\w)", str(message)) for fact in facts)


def assert_warns(warned, *facts):
    """One of the warnings of an instance, or of a read result, has all these facts."""
    assert facts
    assert any(has(warning, *facts) for warning in warned.warnings), warned.warnings


@contextmanager
def refused(*facts):
    """An `InputError` is raised, and one of its lines has all these facts."""
    assert facts
    with pytest.raises(InputError) as caught:
        yield caught
    assert any(has(line, *facts) for line in str(caught.value).split("\n")), caught.value
