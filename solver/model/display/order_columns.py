"""Finds the column that names the customer among the user's extra columns."""

import re

from solver.model.instance import Instance

_CUSTOMER = re.compile(
    r"customer|\bcust\b|client|kunde|klant|klient|\bkund\b|asiakas|auftraggeber|debitor|buyer"
    r"|soldto|sold to|ship to|account"
)
# Titles like "Customer order", "Customer item" and "Customer date" do not name the customer.
_NOT_THE_CUSTOMER = re.compile(
    r"order|\bpo\b|ref|item|part|art|mat|date|due|prio|class|auftrag\b|bestell|termin|wunsch|manag"
)
_CODE = re.compile(r"\b(?:no|id|code)\b|n(?:r|umber|ummer)\b")


def customer_title(instance: Instance) -> str | None:
    """Return the title of the extra column that names the customer, or None if there is none.

    A column of customer names is preferred to one of customer numbers.
    """
    words = {title: _lower_case_words(title) for title in instance.extras}
    candidates = [
        title
        for title, text in words.items()
        if _CUSTOMER.search(text) and not _NOT_THE_CUSTOMER.search(text)
    ]
    return min(candidates, key=lambda title: bool(_CODE.search(words[title])), default=None)


def customers(instance: Instance) -> tuple[str, ...] | None:
    """Return each job's customer, or None if no extra column names the customer."""
    title = customer_title(instance)
    return None if title is None else instance.extras[title]


def _lower_case_words(title: str) -> str:
    """Split a title into words in lower case, so that "CustomerName" becomes "customer name"."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).casefold()))
