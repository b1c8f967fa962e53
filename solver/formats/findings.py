"""Collects the problems, questions and warnings of one read, to report them all at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from solver.formats.read_result import MOST_PROBLEMS, Problem, Question
from solver.model.notes import Note

Options = TypeVar("Options")


@dataclass
class Findings(Generic[Options]):
    """The part of a `ProblemLog` that the options' own checks write to.

    The class of the options is a parameter, since that class is defined with those checks.
    """

    options: Options
    questions: list[Question] = field(default_factory=list, init=False)
    optional_questions: list[Question] = field(default_factory=list, init=False)
    problems: list[Problem] = field(default_factory=list, init=False)
    more_problems: int = field(default=0, init=False)
    warnings: list[Note] = field(default_factory=list, init=False)

    @property
    def needs_user(self) -> bool:
        """Return whether a question or a problem prevents the read from giving an instance."""
        return bool(self.questions or self.problems)

    def ask(self, field: str, message: str, choices: Iterable[str] = (), **details: str) -> None:
        """Add a question that the option `field` answers, unless the same is already asked.

        `details` are further fields of `Question`.
        """
        new = Question(field, message, tuple(choices), **details)
        asked = {(each.field, each.key, each.subject) for each in self.questions}
        if (new.field, new.key, new.subject) not in asked:
            self.questions.append(new)

    def offer(self, question: Question) -> None:
        """Add a question that the user may answer, but that does not hold up the read."""
        if question not in self.optional_questions:
            self.optional_questions.append(question)

    def add_problem(self, problem: Problem | str) -> None:
        """Add a problem unless it is a repeat.

        Beyond `MOST_PROBLEMS`, problems are only counted.
        """
        problem = Problem(problem) if isinstance(problem, str) else problem
        if len(self.problems) >= MOST_PROBLEMS:
            self.more_problems += 1
        elif problem not in self.problems:
            self.problems.append(problem)

    def warn(self, kind: str, place: str = "", /, **values: object) -> None:
        """Add a note of a kind that `model/notes/reading.toml` has a template for."""
        self.add_note(Note.of(kind, place, **values))

    def add_note(self, note: Note) -> None:
        if note not in self.warnings:
            self.warnings.append(note)
