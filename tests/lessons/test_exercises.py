"""Each exercise is solved anew from nothing but what a student sees."""

import html
import math
import re
from fractions import Fraction
from itertools import accumulate

import pytest

from solver.lessons.answer_check import mark, number
from solver.lessons.exercises import JOBS, LAST_SHEET, exercises
from solver.reports.printed import exercise_sheets


def rows(table):
    return {head: dict(zip(JOBS, cells, strict=True)) for head, *cells in table.rows}


def given(task, symbol):
    return float(re.search(rf"\b{symbol} = (\d+(\.\d+)?)", task.question)[1])


def cost(task):
    (p, d, w), setups = rows(task.tables[0]).values(), rows(task.tables[1])
    sequence = re.search(r"[A-D](\s[A-D]){3}", task.question)[0].split()
    if swap := re.search("swaps (.) and (.)", task.question):
        sequence = [{swap[1]: swap[2], swap[2]: swap[1]}.get(job, job) for job in sequence]
    ends = accumulate(
        setups[i][j] + p[j] for i, j in zip(["start", *sequence], sequence, strict=False)
    )
    return sum(w[job] * max(end - d[job], 0) for job, end in zip(sequence, ends, strict=True))


def chances(task):
    tau, due = rows(task.tables[0]).values()
    scores = {job: tau[job] ** given(task, "α") / due[job] ** given(task, "β") for job in JOBS}
    return {job: score / sum(scores.values()) for job, score in scores.items()}


def takers(task):
    arc = "".join(re.search("(.) → (.)", task.question).groups())
    return [row for row in task.tables[0].rows if arc in "".join(row[1].split())]


def solved(first, move, probability, draw, exploit, local, rebuild, ant_system):
    ends = zip(JOBS, accumulate(chances(draw).values()), strict=True)
    q0 = given(exploit, "q0")
    return [
        cost(first),
        cost(move),
        chances(probability)[re.search(r"of (.)\?", probability.question)[1]],
        next(job for job, end in ends if given(draw, "r") < end),
        q0 + (1 - q0) * max(chances(exploit).values()),
        1 + (1 - given(local, "ρ")) ** 2 * (given(local, "τ") - 1),
        1 + len(takers(rebuild)) * given(rebuild, "O") / given(rebuild, "m"),
        (1 - given(ant_system, "ρ")) * given(ant_system, "τ")
        + sum(1 / row[2] for row in takers(ant_system)),
    ]


def test_every_answer_follows_from_the_question():
    for sheet in (*range(1, 60), LAST_SHEET):
        tasks = exercises(sheet)
        assert [task.answer for task in tasks] == pytest.approx(solved(*tasks))
        for task in tasks:
            assert mark(task, task.answer_text).verdict == "right"
            # Below 1,000, a typed comma can only be a decimal mark.
            assert isinstance(task.answer, str) or 0 < task.answer < 1000


def test_sheets_differ_and_a_printed_one_stays_the_same():
    answers = [tuple(task.answer_text for task in exercises(sheet)) for sheet in range(1, 41)]
    assert len(set(answers)) == 40
    # These are sheet 1's answers as released. The test above derives them from the questions.
    assert answers[0] == ("236", "148", "0.597", "D", "0.879", "6.120", "19", "0.629")


@pytest.mark.parametrize("typed", ["0.125", " ,125 ", "0,125", "1/8", "12.5 %", "+1 / 8,0"])
def test_a_number_may_be_typed_in_several_ways(typed):
    assert number(typed) == 0.125


@pytest.mark.parametrize("typed", ["nan", "inf", "1/0", "1.2.3", "1 2", "A", "<b>", "²", "1+1"])
def test_what_is_no_number_is_not_marked_wrong(typed):
    assert mark(exercises(1)[0], typed).verdict == "unreadable"


def test_a_wrong_answer_gets_the_hint_for_its_slip():
    tasks = exercises(1)
    assert mark(tasks[3], f"job {tasks[3].answer.lower()}").verdict == "right"
    assert mark(tasks[3], "AB").verdict == "unreadable"
    assert mark(tasks[0], str(tasks[0].answer + 0.4)) == ("wrong", "")
    # An error of 0.002 is twice the tolerance.
    assert mark(tasks[2], str(tasks[2].answer + 0.002)).verdict == "wrong"
    for value, hint in tasks[5].slips:
        assert mark(tasks[5], f"{value:.3f}") == ("wrong", hint)


def test_the_printout_has_solutions_only_on_request_and_after_all_sheets():
    bare, full = (
        html.unescape(exercise_sheets.render([7, 8], solutions=wanted).decode())
        for wanted in (False, True)
    )
    for task in (*exercises(7), *exercises(8)):
        assert task.question in bare and task.working not in bare
        assert full.index(task.working) > full.index(exercises(8)[-1].question)


def test_each_printed_working_can_be_redone_to_the_printed_answer():
    # Some of these sheets have an answer so close to a half that four decimals would mislead.
    for sheet in range(1, 601):
        for task in exercises(sheet):
            if isinstance(task.answer, float):
                working, result = re.search(r"([\d.+×÷/() ]+) = ([\d.]+)\.$", task.working).groups()
                exact = re.sub(r"[\d.]+(/\d+)?", r"Fraction('\g<0>')", working)
                value = eval(exact.replace("×", "*").replace("÷", "/"), {"Fraction": Fraction})
                assert result == task.answer_text, task.working
                assert math.floor(1000 * value + Fraction(1, 2)) == 1000 * Fraction(result)
