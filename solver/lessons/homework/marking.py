"""Marks a folder of handed-in files, and writes the marks as CSV."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from solver.formats.writers import safe_cells
from solver.lessons import answer_check
from solver.lessons.exercises import exercises
from solver.lessons.homework import contest, hand_in
from solver.lessons.homework.assignment import exercises_for, identity
from solver.lessons.homework.contest import Contest
from solver.lessons.homework.hand_in import HandIn
from solver.model.errors import InputError, listing, quote


@dataclass
class MarkedFile:
    """The marks for one file, or the reason why it has none."""

    file: str
    """The file's path within the folder."""
    status: str = "not marked"
    """The outcome: "marked", "check" if the lecturer must decide, "duplicate" or "not marked"."""
    contents: HandIn | None = None
    points: list[int] = field(default_factory=list)
    """1 or 0 for each exercise."""
    score: float | None = None
    rank: int | None = None
    notes: list[str] = field(default_factory=list)


def mark_folder(
    folder: Path,
    assignment_name: str,
    has_exercises: bool = True,
    judged_by: Contest | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[MarkedFile]:
    """Return one result for each file in a folder and its subfolders, whatever the file holds.

    A copy of an earlier file gets no marks. Different files with one student ID are all marked and
    get the status "check", since nothing in them can be trusted to say which one counts.
    """
    results = [_read(folder, path, assignment_name) for path in sorted(_files(folder))]
    by_student: dict[str, list[MarkedFile]] = {}
    for done, result in enumerate(results):
        progress(done, len(results))
        if result.status != "marked" or (contents := result.contents) is None:
            continue
        earlier = by_student.setdefault(identity(contents.student_id), [])
        if original := next((one for one in earlier if one.contents == contents), None):
            result.status = "duplicate"
            result.notes.append(f"The file is a copy of {quote(original.file, 200)}.")
            continue
        earlier.append(result)
        if has_exercises:
            _mark_exercises(result, contents)
        if judged_by:
            _score_settings(result, contents, judged_by)
    for files in by_student.values():
        _note_rivals(files)
    _rank(list(by_student.values()))
    return results


def to_csv(results: list[MarkedFile], has_exercises: bool, has_contest: bool) -> bytes:
    """Return the marks as a CSV file with one row for each handed-in file."""
    heads = ["student_id", "name", "status"]
    numbered = [f"exercise_{number}" for number, _ in enumerate(exercises(1), 1)]
    if has_exercises:
        heads += ["points", *numbered]
    if has_contest:
        heads += ["contest_score", "contest_rank", "settings"]
    heads += ["file", "notes"]
    lines = [safe_cells.line(heads)]
    for result in results:
        cells: dict[str, str | float | None] = {
            "status": result.status,
            "points": sum(result.points) if result.points else None,
            **dict(zip(numbered, result.points, strict=False)),
            "contest_score": result.score,
            "contest_rank": result.rank,
            "file": _printable(result.file),
            "notes": " ".join(result.notes),
        }
        if contents := result.contents:
            cells["student_id"] = _printable(contents.student_id)
            cells["name"] = _printable(contents.name)
            if result.score is not None and contents.settings:
                pairs = contents.settings.items()
                cells["settings"] = " ".join(f"{name}={value}" for name, value in pairs)
        lines.append(safe_cells.line(map(cells.get, heads)))
    return safe_cells.to_bytes("".join(lines))


def _files(folder: Path) -> Iterator[Path]:
    """Yield all in a folder and its subfolders, except for the subfolders that can be listed."""
    waiting = list(folder.iterdir())
    while waiting:
        path = waiting.pop()
        try:
            if path.is_dir() and not path.is_symlink():
                waiting += list(path.iterdir())
                continue
        except OSError:
            pass  # Reading the path will fail too, which gives it a line.
        yield path


def _read(folder: Path, path: Path, assignment_name: str) -> MarkedFile:
    """Read one file. Its status is "marked" if it is homework for this assignment."""
    result = MarkedFile(path.relative_to(folder).as_posix())
    try:
        # A link could lead to any file of the lecturer's, and a pipe might never end.
        if path.is_symlink() or not path.is_file():
            raise InputError("This is a link, a closed folder or a device, and was not opened.")
        with path.open("rb") as stream:
            result.contents = hand_in.parse(stream.read(hand_in.MOST_BYTES + 1))
        if identity(result.contents.assignment) != identity(assignment_name):
            raise InputError(
                f"The file is for the assignment {quote(result.contents.assignment, 60)}, and not "
                f"for {quote(assignment_name, 60)}."
            )
        result.status = "marked"
    except InputError as error:
        result.notes.append(str(error))
    except OSError as error:
        result.notes.append(f"The file cannot be read ({os.strerror(error.errno or 0)}).")
    return result


def _mark_exercises(result: MarkedFile, contents: HandIn) -> None:
    """Work out the student's exercises again, and give a point for each right answer."""
    for number, exercise in enumerate(exercises_for(contents.assignment, contents.student_id), 1):
        typed = contents.answers.get(str(number), "")
        verdict = answer_check.mark(exercise, typed).verdict
        result.points.append(int(verdict == "right"))
        if verdict == "unreadable" and typed.strip():
            result.notes.append(f"Answer {number}, {quote(typed)}, cannot be read.")


def _score_settings(result: MarkedFile, contents: HandIn, judged_by: Contest) -> None:
    if not contents.settings:
        result.notes.append("The file has no settings for the contest.")
        return
    try:
        result.score = judged_by.score(contest.checked_params(contents.settings))
    except InputError as error:
        result.status = "check"
        result.notes.append(f"The settings were not run: {error}")


def _note_rivals(files: list[MarkedFile]) -> None:
    """Ask the lecturer to choose, if one student ID has several different files."""
    if len(files) == 1:
        return
    for result in files:
        others = listing([one.file for one in files if one is not result], 3)
        result.status = "check"
        result.notes.append(f"This student ID also handed in {others}. Decide which file counts.")


def _rank(files_by_student: list[list[MarkedFile]]) -> None:
    """Rank each score behind the other students who have a lower one. Ties share a rank."""
    for files in files_by_student:
        rivals = [others for others in files_by_student if others is not files]
        for result in files:
            if (score := result.score) is not None:
                result.rank = 1 + sum(
                    any(one.score is not None and one.score < score for one in others)
                    for others in rivals
                )


def _printable(text: str) -> str:
    """Return the text with a space for each line break, control code or invisible character."""
    return "".join(char if char.isprintable() else " " for char in text)
