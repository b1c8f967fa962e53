"""Checks that a message contains certain facts (the file, the row, the value), in any wording."""

import re
from contextlib import contextmanager

import pytest

from solver import InputError


def assert_facts(message, *facts):
    """Assert that each fact occurs in the message as a whole: 2 is not found in 25, 2.5 or A2."""
    for fact in map(str, facts):
        pattern = rf"(?<!\w)(?<!\d[.,]){re.escape(fact)}(?!\w|[.,]\d)"
        assert re.search(pattern, str(message)), f"{fact!r} is not in {str(message)!r}"


@contextmanager
def refused(*facts):
    """Assert that the block raises an `InputError` whose message contains these facts."""
    with pytest.raises(InputError) as caught:
        yield caught
    assert_facts(caught.value, *facts)
