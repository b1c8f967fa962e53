# ruff: noqa: E501 (one case to a line)
"""However the tables are laid out, they give the same instance."""

import pytest

import solver
from tests.formats.facts import refused

ORDERS = "job,family,duration,due\nA,Dark Red,1.5,4\nB,Blue,2,1200\nC,Blue,3,9\n"
MATRIX = "from/to,Dark Red,Blue\nDark Red,0,1.5\nBlue,4,0\n"
HEAD, A, B, C = ORDERS.splitlines(keepends=True)
PAIRS = "from,to,time\nDark Red,Blue,1.5\nBlue,Dark Red,4\n"


def html(text):
    rows = ("<td>" + line.replace(",", "</td><td>") + "</td>" for line in text.splitlines())
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


def xml(text):
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'
    rows = ("".join(map(cell.format, line.split(","))) for line in text.splitlines())
    return (
        "<Worksheet><Table>" + "".join(f"<Row>{row}</Row>" for row in rows) + "</Table></Worksheet>"
    )


ORDER_LAYOUTS = {
    "a preamble": "Report:,Open orders\nPrinted,2027-03-01,06:00\nUser:,anna\n\n" + ORDERS,
    "subtotals": f"{HEAD}{A},Dark Red Total,1.5,\n{B}{C}Subtotal Blue,,5,\nGrand Total,,6.5,\n",
    "a total with no label": ORDERS + ",,6.5,\n",
    "a total on top": HEAD + "Total,,6.5,\n" + A + B + C,
    "repeated headers": f"Orders\n{HEAD}{A}Page 1 of 2\n\nOrders\n{HEAD}{B}{HEAD}{C}",
    "footers": ORDERS + "\nPrinted by:,anna\n3 rows selected.\n",
    "comments": f"# export\n{HEAD}{A}# rush\n{B}{C}",
    "double spacing": ORDERS.replace("\n", "\n\n"),
    "an empty column": ORDERS.replace(",d", ",,d", 1).replace("Red,", "Red,,").replace("Blue,", "Blue,,"),
    "a row of units": HEAD + ",,h,h\n" + A + B + C,
    "a row of no units": HEAD + ",,-,-\n" + A + B + C,
    "a code fence": f"```csv\n{ORDERS}```\n",
    "order lines": "".join(f"{row[:-1]},{line}\n" for row, line in [(HEAD, "Line"), (A, 10), (B, 20), (C, 10)]),
    "two header rows": "Order,Product,Run,Due\nnumber,family,time,date\n" + A + B + C,
    "groups over the header": "Order,,Times,\n" + ORDERS,
    "a data frame's index": "".join(f"{i},{row}" for i, row in zip(["", 0, 1, 2], [HEAD, A, B, C], strict=True)),
    "sideways": "j,A,B,C\nfamily,Dark Red,Blue,Blue\np_j,1.5,2,3\nd_j,4,1200,9\n",
    "markdown": "".join(f"| {r.replace(',', ' | ')} |\n" for r in [HEAD[:-1], "---,---,--:,---", A[:-1], B[:-1], C[:-1]]),
    "aligned": (
        "Open orders\n\nJob  Family    Note   Run time   Due\n---  --------  -----  --------  ----\n"
        "A    Dark Red  rush        1,5     4\nB    Blue                    2  1200\n"
        "C    Blue                    3     9\n"
    ),
    "single spaces": ORDERS.replace("Dark Red", '"Dark Red"').replace(",", " "),
    "padded tabs": "job\tfamily\t\tp\td\nA\tDark Red\t1.5\t4\nB\tBlue\t\t2\t1200\nC\tBlue\t\t3\t9\n",
    "html": f"<html><body><h1>Orders</h1>{html(ORDERS)}</body></html>",
    "excel's xml": f'<?xml version="1.0"?><Workbook>{xml(ORDERS)}</Workbook>',
    "thousands commas": ORDERS.replace("1200", '"1,200"'),
    "thousands points": ORDERS.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "thousands spaces": ORDERS.replace("1200", "1\u202f200"),
    "thousands apostrophes": ORDERS.replace("1200", "1'200.00"),
    "texts kept from excel": ORDERS.replace("\nA,", '\n="A",'),
    "clock times": ORDERS.replace("1.5", "1:30").replace(",2,", ",02:00:00,").replace(",3,", ",3:00,"),
    "spelled times": ORDERS.replace("1.5", "1h 30m").replace(",2,", ",120 min,").replace(",3,", ",PT3H,"),
    "a column of units": "job,family,time,unit,due_h\nA,Dark Red,1.5,H,4\nB,Blue,120,MIN,1200\nC,Blue,3,h,9\n",
    "an unknown name for the family": ORDERS.replace("family", "Nuance"),
    "an unknown name for the job": ORDERS.replace("job", "Partie"),
}  # fmt: skip

CHANGEOVER_LAYOUTS = {
    "banners": ",,To,\n,,Dark Red,Blue\nFrom,Dark Red,0,1.5\n,Blue,4,0\n",
    "banners the other way": ",,From,\n,,Dark Red,Blue\nTo,Dark Red,0,4\n,Blue,1.5,0\n",
    "a corner the other way": "to \\ from,Dark Red,Blue\nDark Red,0,4\nBlue,1.5,0\n",
    "totals": "from/to,Dark Red,Blue,Total\nDark Red,0,1.5,1.5\nBlue,4,0,4\nTotal,4,1.5,5.5\n",
    "a row of no units": MATRIX.replace("\n", "\n,-,-\n", 1),
    "notes": MATRIX + "\nAsk the lab, please.\n",
    "no corner": "Dark Red,Blue\nDark Red,0,1.5\nBlue,4,0\n",
    "aligned": "          Dark Red  Blue\nDark Red         0   1.5\nBlue             4     0\n",
    "bare, with spaces": "0 1.5 1.5\n4 0 0\n4 0 0\n",
    "bare, with a title": "Setups\n0,1.5,1.5\n4,0,0\n4,0,0\n",
    "bare, with no diagonal": ",1.5,1.5\n4,,0\n4,0,\n",
    "a list": PAIRS,
    "a list in German": "Rüstzeiten\nRüstzeit;Von;Nach;Notiz\n1,5;Dark Red;Blue;\n4;BLUE ;dark red;x\n",
    "a list with no header": PAIRS.partition("\n")[2] + "Blue,Blue,0\n",
    "a list with a repeat": PAIRS + "Blue,Dark Red,4.0\n",
    "a list with a cost": "from,to,cost,setup\nDark Red,Blue,80,1.5\nBlue,Dark Red,90,4\n",
    "a list by job": "from,to,time\nA,*,1.5\n*,A,4\n*,*,0\n",
    "wildcards": "from,to,time\nBlue,*,4\n*,Dark Red,9\n*,*,1.5\n",
}  # fmt: skip

IN_ONE_FILE = {
    "stacked": f"{ORDERS}\nChangeovers\n{MATRIX}",
    "the matrix on top": f"{MATRIX}\n{ORDERS}",
    "a list below": f"{ORDERS}\n{PAIRS}",
    "side by side": "".join(
        f"{left},,{right}\n"
        for left, right in zip(ORDERS.splitlines(), [*MATRIX.splitlines(), ""], strict=True)
    ),
    "html": html(ORDERS) + html(MATRIX),
}


def check(instance):
    assert instance.names == ("A", "B", "C")
    assert instance.durations.tolist() == [1.5, 2, 3]
    assert instance.due.tolist() == [4, 1200, 9]
    # A is Dark Red, and B and C are Blue. Dark Red to Blue takes 1.5, and the way back takes 4.
    assert instance.setups.tolist() == [[0, 1.5, 1.5], [4, 0, 0], [4, 0, 0]]


@pytest.mark.parametrize("orders", ORDER_LAYOUTS.values(), ids=ORDER_LAYOUTS)
def test_orders(read, orders):
    check(read(orders, MATRIX))


@pytest.mark.parametrize("changeovers", CHANGEOVER_LAYOUTS.values(), ids=CHANGEOVER_LAYOUTS)
def test_changeovers(read, changeovers):
    check(read(changeovers, ORDERS))


@pytest.mark.parametrize("both", IN_ONE_FILE.values(), ids=IN_ONE_FILE)
def test_two_tables_in_one_file(read, both):
    check(read(both))


@pytest.mark.parametrize("corner", ["", "from/to"])
def test_families_that_are_numbers(read, corner):
    orders = ORDERS.replace("Dark Red", "010").replace("Blue", "4")
    check(read(orders, f"{corner},10,4\n10,0,1.5\n4,4,0\n"))


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}Machine: Jet 1\n{A}{B}{C}Machine: Jet 2\nD,Blue,1,1\n",
        f"Jet 1\n{ORDERS}\nJet 2\n{HEAD}D,Blue,1,1\n",
    ],
    ids=["headings", "tables"],
)
def test_sections_by_machine_are_never_merged(read, text):
    with pytest.raises(solver.InputError, match=r"--machine|--table"):
        read(text, MATRIX)
    check(read(text, MATRIX, machine="jet 1"))


@pytest.mark.parametrize(
    ("orders", "facts"),
    [
        (ORDERS[:-3], ["1.csv", "row 4"]),
        (ORDERS + "D", ["row 5", "column 'duration'"]),
        (HEAD + A + "Rush jobs\n" + B, ["row 3", "column 'duration'"]),
        (html(ORDERS)[:-30], ["1.csv", "table"]),
    ],
)
def test_a_job_is_never_lost(read, orders, facts):
    with refused(*facts):
        read(orders, MATRIX)


def test_a_job_whose_name_begins_with_total(read):
    assert read(ORDERS + "Total Oil 5,Blue,4,\n").names[-1] == "Total Oil 5"


def test_labels_below_that_lie_right_of_the_header(read):
    """The second matrix has its labels further right than the first one's header reaches."""
    matrix = "from/to,Dar| Red,Blue\nDark Red,0,1.5\nBlue,4,0\n\n,,From,\n,,Dark Red,Blue\n"
    instance = read(HEAD + A + B, matrix + "To,Dark Red,0,4\n,Blue,1.5,0\n")
    assert instance.setups.tolist() == [[0, 1.5], [4, 0]]
