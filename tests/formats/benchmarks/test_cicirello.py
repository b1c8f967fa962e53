import re

import pytest

import solver
from solver.formats.benchmarks import cicirello
from solver.model.instance import fingerprint
from tests.messages import refused

TEXT = """Problem Instance: 7
Problem Size: 2
Begin Generator Parameters
Tau: 0.6
End Generator Parameters
Begin Problem Specification
Process Times:
10
20
Weights:
3
0
Duedates:
12
0
Setup Times:
-1\t0\t4
-1\t1\t5
0\t1\t6
1\t0\t7
End Problem Specification
"""


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.upper(),
        TEXT.replace("\n", " \r\n\r\n").replace("\t", "  "),
        TEXT.replace("\t", "\u00a0").replace("-", "\u2212"),
        TEXT.replace("Tau: 0.6\n", ""),
        TEXT[TEXT.index("Process Times") :],
    ],
    ids=["plain", "capitals", "spaced", "typeset", "empty generator block", "no header"],
)
def test_every_number_lands_in_its_place(read, text):
    instance = read(text)
    assert instance.names == ("0", "1")
    assert instance.durations.tolist() == [10, 20]
    assert instance.weights.tolist() == [3, 0]
    assert instance.due.tolist() == [12, 0]
    assert instance.initial_setups.tolist() == [4, 5]
    assert instance.setups.tolist() == [[0, 6], [7, 0]]


@pytest.mark.parametrize(
    ("old", "new", "facts"),
    [
        ("Size: 2", "Size: 3", ["Process Times", 2, 3]),
        ("Size: 2", "Size: two", ["Problem Size", "'two'"]),
        ("Size: 2", "Size: 9999999999", ["5,000"]),
        ("20\n", "2O\n", [9, "'2O'"]),  # the second duration is on line 9
        ("20\n", "nan\n", [9, "'nan'"]),
        ("20\n", "-20\n", ["durations", -20]),
        ("0\t1\t6\n", "", ["Setup Times", "from 0", "to 1"]),
        ("0\t1\t6\n", "0\t1\n", ["Setup Times", "three"]),
        ("0\t1\t6\n", "0\t2\t6\n", ["from 0", "to 2"]),
        ("0\t1\t6\n", "0\t1\t6\n0\t1\t8\n", ["from 0", "to 1"]),
        ("End Problem Specification\n", TEXT, ["Process Times", "twice"]),
    ],
)
def test_refusals(read, old, new, facts):
    with refused("1.csv", *facts):
        read(TEXT.replace(old, new))


def test_a_file_cut_anywhere_is_refused(read):
    for length in range(len(TEXT) - 1):
        with pytest.raises(solver.InputError):
            read(TEXT[:length])


def test_what_is_written_reads_back(read, clean):
    for instance in (clean, solver.generate(1, seed=1), solver.generate(25, seed=1)):
        assert fingerprint(read(cicirello.render(instance))) == fingerprint(instance)


def test_a_public_instance(benchmarks):
    path = benchmarks / "wtsds/wt_sds_41.instance"
    instance = solver.read(path)
    assert (instance.title, len(instance)) == ("wt_sds_41", 60)
    assert instance.durations[:3].tolist() == [63, 84, 62]  # the file's first process times
    arcs = re.findall(r"^(-?\d+)\s(\d+)\t(\d+)$", path.read_text(), re.MULTILINE)
    assert len(arcs) == 60 * 60
    rows = [*instance.setups, instance.initial_setups]
    assert all(rows[int(i)][int(j)] == int(time) for i, j, time in arcs)
