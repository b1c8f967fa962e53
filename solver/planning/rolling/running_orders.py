"""Finds the orders that the export's status column marks as being on the machine."""

from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.instance import Instance


def marked_running(instance: Instance) -> list[str]:
    """Return the names of the orders in progress.

    The statuses "In progress" and "40 - Started" count, but "Not started" does not.
    """
    columns = [cells for title, cells in instance.extras.items() if meaning(title).role == "status"]
    running = {status for cells in columns for status in set(cells) if _is_running(status)}
    return [
        name
        for job, name in enumerate(instance.names)
        if any(cells[job] in running for cells in columns)
    ]


def _is_running(status: str) -> bool:
    words = (word for word in vocabulary.words(status) if not word.isdigit())
    return "".join(words) in vocabulary.WORDS["running"]
