"""What is written around a table may give its unit, or say which way a matrix is read."""

import io

import pytest
import xlsxwriter

from solver.model.units import NAMES
from tests.formats.facts import assert_warns, refused

ORDERS = "Order,Family,Run time (h),Due (h)\nA,White,1.5,4\nB,Navy,2,12\n"
PLAIN = "Order,Family,Duration,Due\nA,White,90,240\nB,Navy,120,720\n"
MINUTES = ",White,Navy\nWhite,0,30\nNavy,120,0\n"
HOURS = ",White,Navy\nWhite,0,0.5\nNavy,2,0\n"
TURNED = ",White,Navy\nWhite,0,2\nNavy,0.5,0\n"
PAIRS = "from,to,time\nWhite,Navy,30\nNavy,White,120\n"
# White to Navy takes 30 minutes and the way back 120, in the orders' unit of hours.
MEANT = [[0, 0.5], [2, 0]]


def beside(table, row, note):
    lines = table.splitlines()
    lines[row] += note
    return "\n".join(lines) + "\n"


def labelled(table, down, across):
    header, *rows = (line.split(",") for line in table.splitlines())
    lines = [["", *map(across.format, header[1:])], *([down.format(a), *b] for a, *b in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


PLACES = {
    "above": lambda table, note: f"{note}\n{table}",
    "far above": lambda table, note: f"{note}\n" + "Dye house\n" * 8 + table,
    "below": lambda table, note: f"{table}{note}\n",
    "below a gap": lambda table, note: f"{table}\n,{note}\n",
    "after a label": lambda table, note: f"{table}\nNote:,{note}\n",
    "beside the header": lambda table, note: beside(table, 0, f",,{note}"),
    "beside a row": lambda table, note: beside(table, 1, f",,{note}"),
    "touching a row": lambda table, note: beside(table, 2, f",{note}"),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("table", [MINUTES, PAIRS], ids=["matrix", "list"])
def test_a_unit_in_any_place(read, table, place):
    instance = read(ORDERS, PLACES[place](table, "All times in minutes"))
    assert instance.setups.tolist() == MEANT
    assert any("2.csv" in each and "All times in minutes" in each for each in instance.warnings)


def test_a_unit_in_any_words(read):
    said = (
        "Minutes|Unit:,min|(mins)|Alle Angaben in Min.|* Temps exprimés en minutes|Rüstminuten|"
        "Setup times / min|Czasy przezbrojeń w minutach|Süreler (dk)|Время переналадки в минутах|"
        "Time needed (min)|Minutes required|Downtime in min|"
        "Changeover minutes - plan in hours|Setups in minutes; a full clean takes 2 hours"
    )
    for note in said.split("|"):
        assert read(ORDERS, f"{MINUTES}\n{note}\n").setups.tolist() == MEANT, note


def test_words_that_are_no_unit(read):
    said = (
        "Add 10 minutes if the tank is cold|Allow a few minutes|Min. batch size 200 kg|Order(s)|"
        "Min changeover times|Changeover time(s)|Lead time in days|Speed in m/min|Second shift|"
        "Last-minute changes|Sec. 4.2|Width (m)|Approved: Li Min|Time zone: MN|Valid from March|"
        "Temps min et max|Planning horizon (days)|Current|Read from the left column to the top row|"
        "First column = from; first row = to|Rows = from; columns = to|Add a column to the right"
    )
    for note in said.split("|"):
        instance = read(ORDERS, f',"{note}"\n{HOURS}')
        assert (instance.setups.tolist(), instance.warnings) == (MEANT, ()), note


@pytest.mark.parametrize("table", [MINUTES, PAIRS], ids=["matrix", "list"])
@pytest.mark.parametrize(
    "note", ["Times in minutes\nTimes in seconds", "Lab measured minutes here"]
)
def test_a_doubtful_unit_is_asked_for(read, table, note):
    with refused("2.csv", "minutes", "--column-unit") as e:
        read(ORDERS, f"{note}\n{table}")
    for key in ("2.csv", str(e.value).split('"')[1].removesuffix("=UNIT")):
        assert read(ORDERS, f"{note}\n{table}", column_unit={key: "min"}).setups.tolist() == MEANT


def test_changeovers_with_a_unit_need_that_of_the_durations(read):
    with refused("--unit"):
        read(PLAIN, MINUTES + "Times in minutes\n")


@pytest.mark.parametrize(
    ("orders", "table"), [(ORDERS, MINUTES), (PLAIN.replace("Duration", "Minutes"), HOURS)]
)
def test_changeovers_that_are_out_of_scale(read, orders, table):
    instance = read(orders, table)
    assert_warns(instance, "2.csv", NAMES[instance.unit])


@pytest.mark.parametrize(
    "orders",
    [
        *(place(PLAIN, "All times in minutes") for place in PLACES.values()),
        "Durations in minutes; due in hours\n" + PLAIN.replace("240", "4").replace("720", "12"),
    ],
)
def test_the_unit_of_orders(read, orders):
    instance = read(orders, "h" + HOURS)
    # The due times are 4 and 12 hours, and the changeovers 0.5 and 2 hours, all in minutes.
    assert (instance.unit, instance.due.tolist()) == ("min", [240, 720])
    assert instance.setups.tolist() == [[0, 30], [120, 0]]


@pytest.mark.parametrize(
    "header",
    [
        ",Minutes,,Hours\nOrder,Setup,Duration,Due",
        ",,,Hours\nOrder,Setup,Duration (min),Due",
        "Order,Time (min),,Due (h)\nOrder,Setup,Run,Due (h)",
    ],
)
def test_units_over_the_header(read, header):
    instance = read(f"{header}\nA,5,90,4\n")
    # The due time of 4 hours is 240 minutes.
    assert (instance.unit, instance.durations[0], instance.due[0]) == ("min", 90, 240)


def test_a_list_with_two_kinds_of_time(read):
    pairs = "from,to,Cleaning (h),Setup (h)\nWhite,Navy,1,1\nNavy,White,3,1\n"
    assert_warns(read(ORDERS, pairs), "'Setup (h)'", "'Cleaning (h)'")


def test_a_column_of_units_by_any_name(read):
    instance = read("job,Run Time,Unit of Meas. Code,due\nA,1.5,HOURS,4\nB,120,MINUTES,12\n")
    assert instance.durations.tolist() == [1.5, 2]


HIDDEN = {
    "comment": lambda book, sheet: sheet.write_comment("A1", "All times in minutes"),
    "text box": lambda book, sheet: sheet.insert_textbox("F2", "All times in minutes"),
    "page footer": lambda book, sheet: sheet.set_footer("&L&8Times in minutes&RPage &P"),
    "number format": lambda book, sheet: sheet.set_column(
        "B:C", 9, book.add_format({"num_format": '0 "min"'})
    ),
    "another sheet": lambda book, sheet: book.add_worksheet().write(
        "A1", "Changeover times are in minutes"
    ),
}


@pytest.mark.parametrize("add", HIDDEN.values(), ids=HIDDEN)
def test_a_unit_that_is_in_no_cell_of_the_sheet(read, add):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(MINUTES.splitlines()):
            sheet.write_row(at, 0, line.split(","))
        add(book, sheet)
    assert read(ORDERS, stream.getvalue()).setups.tolist() == MEANT


@pytest.mark.parametrize(
    "table",
    [
        labelled(HOURS, "from {}", "to {}"),
        labelled(HOURS, "{}", "To: {}"),
        labelled(HOURS, "von {}", "nach {}"),
        labelled(HOURS, "nach {}", "{}"),
        labelled(HOURS, "{} →", "→ {}"),
        labelled(MINUTES, "{}", "{} (min)"),
        labelled(TURNED, "to {}", "from_{}"),
        labelled(TURNED, "{}", "after {}"),
        TURNED + "\nColumns = from; rows = to\n",
        TURNED + "\nSpalte = von\nZeile = nach\n",
        "Read from column to row\n" + TURNED,
        "Top row: previous product\n" + TURNED,
        ",From\n" + TURNED,
        ",,Light,Dark\n,,White,Navy\nLight,White,0,0.5\nDark,Navy,2,0\n",
        ",White,Navy\nWhite,-,30'\nNavy,2*,-\n* with acid\n",
        ",White,Navy\nWhite,n.a.,0.5\nNavy,2,XXX\n",
        "from,to,time\nWhite,Any,0.5\n(all others),White,2\n",
        "0,30\n120,0\n\nAll times in minutes\n",
    ],
)
def test_labels_and_directions(read, table):
    assert read(ORDERS, table).setups.tolist() == MEANT


@pytest.mark.parametrize(
    ("corner", "to_navy", "facts"),
    [
        ("To", 1, ["2.csv", "'to \\ from'"]),
        ("To/From", 1, ["2.csv", "'to \\ from'"]),
        ("To ↓", 2, ["2.csv", "column"]),
    ],
)
def test_a_corner_that_begins_with_to_gets_a_warning(read, corner, to_navy, facts):
    instance = read(ORDERS, f"{corner},White,Navy\nWhite,0,1\nNavy,2,0\n")
    assert instance.setups[0, 1] == to_navy
    assert_warns(instance, *facts)


def test_families_that_begin_like_a_direction(read):
    orders, table = (
        text.replace("White", "New A").replace("Navy", "New B") for text in (ORDERS, HOURS)
    )
    assert read(orders, table).families == ("New A", "New B")


def test_codes_in_place_of_times(read):
    with refused("2.csv", "'CIP1'", "'CIP2'"):
        read(ORDERS, ",White,Navy\nWhite,-,CIP1\nNavy,CIP2,-\n")


@pytest.mark.parametrize("foot", ["2,,3.5,\n", "\nTotal hours,3.5\nOrders,2\n"])
def test_totals_below_the_orders(read, foot):
    assert read(ORDERS + foot, HOURS).names == ("A", "B")
