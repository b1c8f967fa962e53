"""Reading a large shop: the work grows with the data, and the machines have a limit."""

import cProfile
import pstats
from dataclasses import replace

import pytest

from solver.formats.read_files import read_each_machine, read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source
from solver.formats.tables.detect.table import MOST_KEPT
from solver.formats.tables.detect.table_finder import tables_of
from solver.model.edits import version
from solver.model.limits import MAX_MACHINES
from tests.formats.facts import has

OPTIONS = ReadOptions(start="2027-03-15 06:00")
MATRIX = "from/to (h),Red,Navy\nRed,0,1\nNavy,2,0\n"


def table(name, header, rows, machines):
    """Return a file with these rows for each machine, whose number takes the place of #."""
    lines = (row.replace("#", str(number)) for number in range(machines) for row in rows)
    return Source(name, "\n".join([header, *lines]))


def orders(machines):
    rows = [
        f"A#-{job},Jet #,P#,{('Red', 'Navy')[job % 2]},1.#,2027-03-{16 + job},{status}"
        for job, status in enumerate(["done", "cancelled", *["open"] * 8])
    ]
    header = "order,machine,product,family,duration (h),due,status"
    return table("orders.csv", header, rows, machines)


def with_calendars(machines):
    stop = "Jet #,2027-03-17 10:00,2027-03-17 14:00"
    return [
        orders(machines),
        Source("changeovers.csv", MATRIX),
        table("machines.csv", "machine,shifts,current", ["Jet #,daily 6:00-22:00,Red"], machines),
        table("downtime.csv", "machine,from,to", [stop], machines),
    ]


def with_lists(machines):
    pairs = ["Jet #,Red,Navy,1", "Jet #,Navy,Red,2"]
    return [
        orders(machines),
        table("changeovers.csv", "machine,from,to,setup (h)", pairs, machines),
        table("products.csv", "product,setup (h)", ["P#,0.5"], machines),
        table("precedences.csv", "predecessor,successor", ["A#-2,A#-3", "A0-4,A#-5"], machines),
    ]


def all_at_once(sources, machines):
    return list(read_each_machine(sources, OPTIONS).values())


def one_by_one(sources, machines):
    """Read each machine with options and a changeover file of its own."""
    others = [source for source in sources if source.name != "changeovers.csv"]
    return [
        read_files(
            [*others, Source("changeovers.csv", MATRIX)],
            replace(OPTIONS, machine=f"Jet {at}", setup_weight=at, first=(f"A{at}-2",)),
            each_machine=True,
        )
        for at in range(machines)
    ]


@pytest.mark.parametrize("shop", [with_calendars, with_lists])
@pytest.mark.parametrize("read", [all_at_once, one_by_one])
def test_the_work_grows_with_the_number_of_machines(shop, read):
    def calls(machines):
        profile = cProfile.Profile()
        results = profile.runcall(read, shop(machines), machines)
        # Of each machine's ten orders, one is done and one is cancelled.
        assert [len(result.instance) for result in results] == [8] * machines
        return pstats.Stats(profile).total_calls

    calls(2)  # fills the caches of words
    # One more call for each row in each machine's read would make this about 4.5.
    assert calls(100) / calls(25) < 4.1


@pytest.mark.parametrize("shop", [with_calendars, with_lists])
def test_what_other_reads_left_behind_changes_no_result(shop):
    used = shop(3)
    read_files(used, replace(OPTIONS, machine="Jet 1", columns=(("none", "status"),)))
    for machine, result in read_each_machine(used, OPTIONS).items():
        fresh = read_files(shop(3), replace(OPTIONS, machine=machine), each_machine=True)
        assert version(result.instance) == version(fresh.instance)
        assert replace(result, instance=None) == replace(fresh, instance=None)


def test_a_table_keeps_only_a_few_results_of_a_step():
    def step(table, key):
        return key

    (found,) = tables_of(orders(1))
    assert [found.cached(step, key) for key in range(100)] == list(range(100))
    assert len(found.memo[step]) <= MOST_KEPT


def test_too_many_machines_are_refused_unless_one_is_chosen():
    def shop(machines):
        return [table("orders.csv", "job,duration,due,Work centre", ["A#,1,9,Jet #"], machines)]

    assert len(read_each_machine(shop(MAX_MACHINES))) == MAX_MACHINES
    sources = shop(MAX_MACHINES + 1)
    (refused,) = read_each_machine(sources).values()
    (problem,) = refused.problems
    assert has(str(problem), str(MAX_MACHINES + 1), str(MAX_MACHINES), "'Work centre'")
    assert problem.option == "machine"
    assert not refused.questions
    assert read_files(sources, ReadOptions(machine="Jet 7")).instance.names == ("A7",)
