"""A few orders are worked out in words, and numbers that are out of scale are doubted."""

import pytest

from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source
from tests.formats.facts import assert_warns, has


def reading(*tables, options=None):
    sources = [Source(f"{number}.csv", text) for number, text in enumerate(tables, start=1)]
    return read_files(sources, options)


def test_an_order_is_worked_out_from_its_quantity():
    orders = "order,qty (kg),rate (kg/h),setup (min),due\n101,1000,500,30,2027-01-05\n"
    (sentence,) = reading(orders, options=ReadOptions(start="2027-01-04 06:00")).read_back
    assert has(sentence, "101", "1,000 kg", "500 kg/h", "2 h", "30 min", "end of Tue 5 Jan")


def test_the_rarest_unit_and_the_extremes_are_chosen():
    rows = ["A,5,H", "B,1,H", "C,4,H", "D,150,MIN", "E,9,H"]
    orders = "order,run time,unit,due (h)\n" + "".join(f"{row},20\n" for row in rows)
    chosen = [sentence.split()[1] for sentence in reading(orders).read_back]
    assert chosen == ["D", "E", "B"]  # the only one in minutes, the longest, the shortest


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        (["job,Setup,hours,due\nA,30,3,5\nB,45,2,9\n"], "'Setup'"),
        (["Auftrag;Rüstzeit;Dauer (h);Termin\nA;20;1,5;5\nB;90;2;9\n"], "'Rüstzeit'"),
        (["job,setup (h),hours,due\nA,30,3,5\nB,45,2,9\n"], "'setup (h)'"),
        (["job,setup,minutes,due\nA,0.5,180,500\nB,0.25,240,900\n"], "'setup'"),
        (["job,setup,minutes,due\nA,1800,60,500\nB,2700,90,900\n"], "'setup'"),
        (
            ["job,item,hours,due\nA,X,3,5\nB,Y,2,9\n", "item,family,setup\nX,F,30\nY,G,40\n"],
            "2.csv",
        ),
        (["job,family,hours,due\nA,X,3,5\nB,Y,2,9\n", ",X,Y\nX,0,30\nY,45,0\n"], "2.csv"),
        (["job,family,hours,due\nA,X,3,5\nB,Y,2,9\n", "from,to,time\nX,Y,30\nY,X,45\n"], "2.csv"),
        (["job,hours,due (h)\nA,7200,5\nB,5400,9\n"], "'hours'"),
        (["job,minutes,due\nA,180,2\nB,240,3\nC,200,5\n"], "'due'"),
    ],
)
def test_a_unit_that_is_out_of_scale_is_a_warning_and_a_question(tables, place):
    result = reading(*tables)
    assert result.instance
    assert_warns(result, place)
    (doubt,) = result.doubts
    for unit in ("min", "h"):  # whatever the user says ends the doubt
        answered = reading(*tables, options=ReadOptions().answering(doubt, unit))
        assert answered.instance
        assert doubt.key not in [each.key for each in answered.doubts]
