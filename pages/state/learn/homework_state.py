"""Holds what a student has entered for one assignment."""

import time
from dataclasses import dataclass, field, replace
from typing import Any

from solver.lessons.homework import contest
from solver.lessons.homework.assignment import Assignment, identity
from solver.lessons.homework.hand_in import HandIn
from solver.search.params import Params


@dataclass(frozen=True)
class Homework:
    """A student's ID, name, answers and contest settings for one assignment."""

    student_id: str = ""
    name: str = ""
    answers_by_id: dict[str, dict[int, str]] = field(default_factory=dict)
    """The typed answers, by student ID and then by exercise. Another ID has other figures."""
    params: Params = contest.START
    changed_at: float = 0.0
    """The Unix time of the last change, by which the latest of several tabs is found."""

    @property
    def answers(self) -> dict[int, str]:
        """The typed answers for the present student ID, by exercise."""
        typed = self.answers_by_id.get(identity(self.student_id), {})
        return {exercise: text for exercise, text in typed.items() if text.strip()}

    def changed(self, **changes: Any) -> "Homework":
        return replace(self, changed_at=time.time(), **changes)

    def with_answer(self, exercise: int, text: str) -> "Homework":
        """Return a copy that has this typed answer. A blank text removes the answer.

        The blank is kept, so that another tab's earlier answer does not come back.
        """
        typed = self.answers_by_id.get(identity(self.student_id), {}) | {exercise: text}
        return self.changed(answers_by_id=self.answers_by_id | {identity(self.student_id): typed})

    def joined(self, other: "Homework") -> "Homework":
        """Return the later of two tabs' entries, with the answers that only the earlier one has."""
        earlier, later = sorted((other, self), key=lambda homework: homework.changed_at)
        answers = {
            student: earlier.answers_by_id.get(student, {}) | later.answers_by_id.get(student, {})
            for student in earlier.answers_by_id | later.answers_by_id
        }
        return replace(later, answers_by_id=answers)

    def to_hand_in(self, assignment: Assignment) -> HandIn:
        """Return the contents of the file to hand in, with only the parts that were set."""
        answers = self.answers if assignment.has_exercises else {}
        return HandIn(
            assignment=assignment.name,
            student_id=self.student_id.strip(),
            name=self.name.strip(),
            answers={str(exercise): answers[exercise] for exercise in sorted(answers)},
            settings=contest.settings_of(self.params) if assignment.contest_ants else None,
        )
