import pytest

import solver
from solver.formats.benchmarks.orlib import SeveralInstances
from tests.messages import refused

FIRST = " 26 24 79\n  1 10  9\n 150 120 0\n"
SECOND = " 50 60 70  2  3\n  4 200 300 400\n"


def test_one_instance_needs_no_index(read):
    instance = read(FIRST)
    assert instance.durations.tolist() == [26, 24, 79]
    assert instance.weights.tolist() == [1, 10, 9]
    assert instance.due.tolist() == [150, 120, 0]
    assert not instance.setups.any()


def test_the_index_counts_from_1(read):
    assert read(FIRST + SECOND, index=1).durations.tolist() == [26, 24, 79]
    assert read(FIRST + SECOND, index=2).due.tolist() == [200, 300, 400]


def test_several_instances_ask_for_an_index(read):
    with refused(1, 2, "--index") as caught:
        read(FIRST + SECOND)
    assert isinstance(caught.value, SeveralInstances) and caught.value.count == 2


@pytest.mark.parametrize("index", [0, -1, 3])
def test_an_index_out_of_range(read, index):
    with refused("index", 1, 2, index):
        read(FIRST + SECOND, index=index)


def test_a_size_that_the_numbers_do_not_show(read, file):
    text = "1 2 3 4 5 6\n"
    with pytest.raises(solver.InputError, match="--jobs"):
        read(text)
    assert read(text, jobs=2).weights.tolist() == [3, 4]
    assert solver.read(file(text, "wt2.txt")).weights.tolist() == [3, 4]
    with refused(6, 4):
        read(text, jobs=4)


@pytest.mark.parametrize("jobs", [40, 50])
def test_the_public_files_under_any_name(benchmarks, read, jobs):
    text = (benchmarks / f"orlib/wt{jobs}.txt").read_text()
    instance = read(text, index=125)
    assert instance.due.tolist() == [int(word) for word in text.split()[-jobs:]]


@pytest.mark.parametrize(
    "text",
    [
        "2\n3.5 4\n1 2\n500 6\n",
        "2 3.5 4 1 2 500 6",
        "2\n3.5\n4\n1\n2\n500\n6\n",
        "2,,\r\n3.5,4,\r\n1,2,\r\n500,6,\r\n",
        "2\n3,5;4\n1;2\n500;6\n",
        "2\n3,5 4\n1 2\n500 6\n",
        "# made up\n2 # jobs\n3.5 4\n1 2\n500 6\n",
        "Exercise 4\n\n2\n3.5\t4\n1\t2\n500\t6\n",
        "n = 2\ndurations: 3.5, 4\nweights: 1, 2\ndue dates: 500, 6\n",
        "2\n3.5 1 500\n4 2 6\n",
    ],
)
def test_a_plain_list(read, text):
    instance = read(text)
    assert instance.durations.tolist() == [3.5, 4]
    assert (instance.weights.tolist(), instance.due.tolist()) == ([1, 2], [500, 6])


@pytest.mark.parametrize(
    ("text", "facts"),
    [
        ("2\n3 4\n1 2\n5\n", [2, 6, 5]),  # 2 jobs need 6 numbers, and there are 5
        ("1000000\n3 4\n", ["1,000,000", "5,000"]),
        ("1000000 3 4 5 6", ["1,000,000", "5,000"]),
        ("2\n3 -4\n1 2\n5 6\n", ["durations", -4]),
        ("2\n3 nan\n1 2\n5 6\n", ["'nan'"]),
    ],
)
def test_a_bad_plain_list(read, text, facts):
    with refused(*facts):
        read(text)
