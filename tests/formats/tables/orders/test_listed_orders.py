import pytest

from solver.formats.read_files import read_files
from solver.formats.read_options import ReadOptions
from solver.formats.source import Source

SHOP = (
    "job,duration,due,machine,status\n"
    "A,1,9,Jet 1,done\nB,1,9,JET 1,cancelled\nC,1,9,Jet 2,\nD,1,9,Jet 3,\nTotal,4,,,\n"
)
LISTED = (
    ("A", "Jet 1", "completed"),
    ("B", "Jet 1", "cancelled"),
    ("C", "Jet 2", "open"),
    ("D", "Jet 3", "open"),
)


def result(text, *others, **options):
    return read_files([Source("orders.csv", text), *others], ReadOptions(**options))


def statuses(text):
    return {order.name: order.status for order in result(text).listed}


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        *(("Status", word, "completed") for word in ("Done", "erledigt", "Terminé", "90 Closed")),
        *(("Status", word, "cancelled") for word in ("Cancelled", "deleted", "Storniert")),
        *(("Status", word, "cancelled") for word in ("Annulé", "Rejected", "void", "Gelöscht")),
        ("System status", "REL DLFL", "cancelled"),
        ("System status", "FREI LÖVM", "cancelled"),
        ("System status", "REL CNF DLFL", "completed"),
        ("System status", "DLFL DLV", "completed"),
        ("Status", "not cancelled", "open"),
        ("Completed", "yes", "completed"),
        ("Cancelled", "yes", "cancelled"),
        ("Is cancelled?", "x", "cancelled"),
        ("Cancelled", "no", "open"),
        ("% complete", "100", "completed"),
        ("Rejected", "1", "open"),  # a count of scrap
    ],
)
def test_a_status_says_whether_an_order_is_completed_or_cancelled(header, cell, status):
    found = result(f"job,duration,due,{header}\nA,1,9,\nB,1,9,{cell}\n")
    assert found.listed == (("A", "", "open"), ("B", "", status))
    assert found.instance.names == (("A", "B") if status == "open" else ("A",))


@pytest.mark.parametrize(
    "table",
    [
        "Status,Cancelled\nA,1,9,open,no\nB,1,9,open,yes\nC,1,9,done,no\n",
        "Cancelled,Completed\nA,1,9,no,no\nB,1,9,yes,no\nC,1,9,no,yes\n",
    ],
)
def test_a_cancelled_column_counts_beside_another_status(table):
    text = f"job,duration,due,{table}"
    assert statuses(text) == {"A": "open", "B": "cancelled", "C": "completed"}
    assert result(text).instance.names == ("A",)


@pytest.mark.parametrize("machine", [None, "Jet 1", "Jet 2", "Jet 9"])
def test_all_machines_are_listed_whichever_is_read(machine):
    found = result(SHOP, machine=machine)
    assert found.listed == LISTED
    assert (found.instance is not None) == (machine == "Jet 2")


def test_orders_are_listed_while_the_kind_of_another_table_is_asked_about():
    found = result(SHOP, Source("pairs.csv", "from,to\nRed,Blue\n"), machine="Jet 2")
    assert [question.field for question in found.questions] == ["tables"]
    assert found.listed == LISTED


def test_kept_orders_are_all_open():
    assert {order.status for order in result(SHOP, keep_completed=True).listed} == {"open"}


def test_the_other_machines_orders_are_elsewhere():
    assert result(SHOP, machine="Jet 2").elsewhere == {"A", "B", "D"}
    assert result(SHOP, machine="Jet 1").completed == ("A", "B")


def test_an_order_with_several_rows_is_open_if_any_row_is():
    rows = "A,1,9,done\nA,1,9,\nB,1,9,cancelled\nB,1,9,done\n"
    assert statuses(f"job,duration,due,status\n{rows}") == {"A": "open", "B": "completed"}


def test_names_under_an_unknown_header_are_listed():
    text = "Zettel,duration,due,status\nA,1,9,\nB,1,9,cancelled\n"
    assert statuses(text) == {"A": "open", "B": "cancelled"}


def test_a_heading_gives_the_machine_and_is_no_order():
    text = "job,duration,due\nMachine: Jet 1,,\nA,1,9\nMachine: Jet 2,,\nB,1,9\n"
    assert result(text).listed == (("A", "Jet 1", "open"), ("B", "Jet 2", "open"))


@pytest.mark.parametrize("machine", [None, "Line 2"])
def test_each_machine_s_own_sheet_is_listed(machine):
    sources = [
        Source("Line 1.csv", "job,duration,due,status\nA,1,9,cancelled\n"),
        Source("Line 2.csv", "job,duration,due\nB,1,9\n"),
    ]
    found = read_files(sources, ReadOptions(machine=machine))
    assert found.listed == (("A", "Line 1", "cancelled"), ("B", "Line 2", "open"))
