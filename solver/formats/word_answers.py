"""Applies the user's answers about words that antplan does not know, and asks for the rest.

A priority, a status, a flag or a measure may have any word in it. The read option `words` gives
each such word a meaning, either in one column ("Status:Z9") or in all of them ("Z9").
"""

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence

from solver.formats.read_result import Question
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.vocabulary import SIZES, WORDS
from solver.model.errors import listing, quote

WEIGHTS = ("1", "2", "3", "4", "5")
"""The weights that a question offers. Any other number is accepted too."""
STATUSES = ("open", "completed", "cancelled")
MOST_WORDS = 20  # A column with more unknown words than this holds free text.


def answer_for(
    answers: Mapping[str, str], header: str, word: str, choices: Sequence[str]
) -> str | None:
    """Return the meaning that the user has given a word of this column, or None.

    A meaning counts only if it is among the choices, so "A" can be a weight in one column and stay
    unknown in another. Case is ignored.

    Example:
        >>> answer_for({"Status:z9": "completed", "Z9": "3"}, "Status", "Z9", STATUSES)
        'completed'
    """
    for wanted in (_one_line(f"{header}:{word}").casefold(), _one_line(word).casefold()):
        for given, meaning in reversed(list(answers.items())):
            is_weight = choices == WEIGHTS and re.fullmatch(r"[0-9.]+", meaning)
            if _one_line(given).casefold() == wanted and (meaning in choices or is_weight):
                return meaning
    return None


def _one_line(text: str) -> str:
    return " ".join(text.split())


def meanings(
    table: Table,
    at: int,
    words: Iterable[str],
    known: Callable[[str], str | None],
    choices: Sequence[str],
    question: str,
    log: ProblemLog,
    is_optional: bool = False,
) -> dict[str, str]:
    """Return the meaning of each word of column `at` that has one, and ask about the others.

    Args:
        table: The table that has the words.
        at: The index of their column.
        words: The column's cells, which may repeat. Empty ones are skipped.
        known: A function that returns a word's usual meaning, or None. The user's answer wins.
        choices: The meanings that a word can have here.
        question: The question to ask, with {} in place of the word.
        log: The log of this read.
        is_optional: Whether the read goes on without an answer. The caller then warns.
    """
    header = table.title(at)
    by_word = {}
    unknown = []
    for word in filter(None, dict.fromkeys(words)):
        answer = answer_for(log.options.words, header, word, choices)
        if answer:
            log.offer(question_about(table, at, word, choices, question, answer))
        if meaning := answer or known(word):
            by_word[word] = meaning
        else:
            unknown.append(word)
    if len(unknown) > MOST_WORDS and not is_optional:
        advice = f"the column has too many unknown words to ask about: {listing(unknown, 3)}."
        log.add_problem(table.problem(f"{advice} Correct them, or give it no role.", None, at))
    for word in unknown if len(unknown) <= MOST_WORDS else ():
        asked = question_about(table, at, word, choices, question)
        if is_optional:
            log.offer(asked)
        else:
            log.ask(asked.field, asked.message, asked.choices, key=asked.key)
    return by_word


def question_about(
    table: Table, at: int, word: str, choices: Sequence[str], question: str, answer: str = ""
) -> Question:
    """Return the question about one word of column `at`, with any answer in effect."""
    message = table.about(question.format(quote(word)), None, at)
    offered = tuple(dict.fromkeys(filter(None, (*choices, answer))))
    return Question(
        "words", message, offered, key=_one_line(f"{table.title(at)}:{word}"), answer=answer
    )


def flags(
    table: Table, at: int, log: ProblemLog, yes: Container[str], no: Container[str]
) -> list[bool | None]:
    """Return the yes or no in each row of a column, with None for an empty or unknown cell.

    `yes` and `no` have this column's further words, such as "hard" and "soft".
    """

    def known(word: str) -> str | None:
        flag = vocabulary.yes_or_no(word)
        if flag or vocabulary.key(word) in yes:
            return "yes"
        return "no" if flag is False or vocabulary.key(word) in no else None

    cells = ["" if cell == "-" else cell for cell in table.texts(at)]
    by_word = meanings(table, at, cells, known, ("yes", "no"), "does {} mean yes or no?", log)
    return [by_word[cell] == "yes" if cell in by_word else None for cell in cells]


def forbidden_rows(table: Table, at: int, log: ProblemLog) -> list[bool | None]:
    """Return whether a column like "Allowed" or "Forbidden" forbids each row, if it says."""
    allowing = {"ok", *WORDS["allowed"]}
    if vocabulary.key(table.headers[at]) in WORDS["forbidden"]:
        return flags(table, at, log, WORDS["forbidden"], allowing)
    allowed = flags(table, at, log, allowing, WORDS["forbidden"])
    return [None if flag is None else not flag for flag in allowed]


def measures(
    table: Table, at: int, words: list[str], others: list[str], log: ProblemLog
) -> dict[str, str]:
    """Return the standard name of each measure among these words of column `at`.

    Ask about an unknown word if it has to be converted to one of the `others`, such as kg.
    Otherwise it stands for itself.
    """
    keys = set(map(vocabulary.key, set(others)))
    kinds = {SIZES[each][0] for each in map(vocabulary.measure, keys) if each}
    choices = [name for name in SIZES if SIZES[name][0] in kinds and name != "units"]

    def known(word: str) -> str | None:
        key = vocabulary.key(word)
        is_settled = key in keys or not kinds - {"count"}
        return vocabulary.measure(key) or (key if is_settled else None)

    question = "which measure is {}? If it is none of these, convert the quantities."
    return meanings(table, at, words, known, choices, question, log)
