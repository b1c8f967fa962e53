"""Any numbers, written in any of the ways that we read, come back the same."""

import csv
import io

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.formats.benchmarks import cicirello
from solver.formats.native import project_file
from solver.formats.native.saved_schedule import read_schedule
from solver.formats.writers.schedule_csv import render
from solver.model.plans.project import Project

briefly = settings(max_examples=60, deadline=None, derandomize=True, database=None)


@st.composite
def instances(draw, setups=True):
    n = draw(st.integers(2, 6))

    def numbers(size, least=0):
        quarters = st.lists(st.integers(least, 40_000), min_size=size, max_size=size)
        return np.array(draw(quarters)) / 4

    matrix = numbers(n * n).reshape(n, n) * (1 - np.eye(n)) * setups
    names = [f"Größe {job}" for job in range(n)]
    return solver.Instance(numbers(n, 1), numbers(n, -99), numbers(n), matrix, names=names)


def numbers_of(instance):
    parts = instance.durations, instance.due, instance.weights, instance.setups
    return [part.tolist() for part in parts]


def opened(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


@briefly
@given(instances(), st.data())
def test_tables_in_any_dialect(instance, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    def saved(rows):
        mark, group = pick((".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (".", "'"))
        marks, margin = str.maketrans({".": mark, ",": group}), [""] * pick(0, 2)
        stream = io.StringIO()
        writer = csv.writer(
            stream,
            delimiter=pick(*",;\t|"),
            lineterminator=pick("\n", "\r\n", "\r"),
            quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
        )
        for row in [*pick([], [["Week 11"], []]), *rows]:
            cells = [c if isinstance(c, str) else f"{c:,.2f}".translate(marks) for c in row]
            writer.writerow(margin + cells)
        return opened(stream.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")))

    names, (durations, due, weights, setups) = instance.names, numbers_of(instance)
    columns = [["job", *names], ["Duration", *durations], ["DUE", *due], ["weight", *weights]]
    orders = zip(*data.draw(st.permutations(columns)), strict=True)
    order = data.draw(st.permutations(range(len(names))))
    matrix = [["", *names], *([names[i], *setups[i]] for i in order)]
    pairs = [[names[i], names[j], setups[i][j]] for i in order for j in order if i != j]
    again = solver.read(saved(orders), saved(pick(matrix, [["from", "to", "time"], *pairs])))
    assert (again.names, numbers_of(again)) == (names, numbers_of(instance))


@briefly
@given(instances())
def test_cicirellos_format_and_projects(instance):
    for content in (cicirello.render(instance), project_file.render(Project.of(instance))):
        assert numbers_of(solver.read(opened(content))) == numbers_of(instance)


@briefly
@given(instances(setups=False), st.sampled_from([" ", "\t", "\n", ", "]))
def test_a_plain_list(instance, separator):
    durations, due, weights, _ = numbers_of(instance)
    lines = [separator.join(map(str, row)) for row in ([len(due)], durations, weights, due)]
    assert numbers_of(solver.read(opened("\n".join(lines)))) == numbers_of(instance)


@briefly
@given(instances(), st.data())
def test_a_schedule(instance, data):
    schedule = solver.evaluate(instance, data.draw(st.permutations(instance.names)))
    again, warnings = read_schedule(opened(render(schedule)), instance)
    assert (again.sequence, warnings) == (schedule.sequence, [])
