"""A quantity has its unit from one place. All tables here are made up.

Where a table is read, its one order takes 2 hours after a setup of half an hour.
"""

import io

import openpyxl
import pytest

from solver.model.units import SECONDS
from tests.formats.facts import assert_warns, refused


def table(headers, *rows):
    lines = (f"J{number};{row};99" for number, row in enumerate(rows))
    return "\n".join([f"job;{headers};due (h)", *lines])


def hours(instance, times):
    return [time * SECONDS[instance.unit] / 3600 for time in times.tolist()]


@pytest.mark.parametrize(
    ("headers", "row"),
    [
        ("Run Time;Setup Time;Setup Time Unit Code;Run Time Unit Code", "2;30;MINUTES;HOURS"),
        ("Run UoM;Setup UoM;Setup;Run time", "HR;MIN;30;2"),
        ("Setup unit;Setup;Duration unit;Duration", "min;30;h;2"),
        ("Rüstzeit;Einheit;Bearbeitungszeit;Einheit", "30;MIN;2;STD"),
        ("Unit;Setup;Unit;Run time", "MIN;30;H;2"),
        ("Rüstzeit;Dauer;Rüstzeiteinheit;Dauereinheit", "30;2;MIN;H"),
        ("Temps de réglage;Durée;Unité", "30;120;minutes"),
        ("Unidad de tiempo;Preparación;Duración", "horas;0,5;2"),
        ("Setup (min);Run time;Time unit", "30;2;HUR"),
        ("setup_time;run_time;setup_time_uom;run_time_uom", "1800;2;SEC;HRS"),
        ("SetupTime;RunTime;WaitTime;WaitTimeUnit;RunTimeUnit;SetupTimeUnit", "30;2;1;DAYS;H;MIN"),
        ("Qty;UoM;Setup;Run time;Time UoM", "5;KG;30;120;MIN"),
        ("Omsteltijd;Bewerkingstijd;Tijdseenheid", "0,5;2;uur"),
        ("Setup;Setup unit;Run time (h)", "3.0E+01;MIN;2"),
        ("Setup (h.mm);Run time [hh,mm]", "0.3;2,00"),
        ("Setup (h.mm);Run time (h)", "3.0E-01;2"),
        ("Setup (mm.ss);Run time (min)", "30.00;120"),
    ],
)
def test_each_time_gets_its_own_unit(read, headers, row):
    instance = read(table(headers, row))
    assert hours(instance, instance.durations) == pytest.approx([2])
    assert hours(instance, instance.own_setups) == pytest.approx([0.5])


@pytest.mark.parametrize(
    ("headers", "rows", "facts"),
    [
        ("Setup;Unit;Run time", ["30;MIN;2"], ["'Run time'", "--column-unit"]),
        ("Run time;Unit;Setup", ["2;H;30", "90;MIN;30"], ["'Setup'", "--column-unit"]),
        ("Setup;Setup unit;hours", ["30;MIN;2", "20;;2"], ["'Setup'", "empty"]),
        ("Qty;UoM;rate (kg/h)", ["1;TO;5", "9;KG;5", "2;;5"], ["'Qty'"]),
        ("Lead time;Unit;Run time", ["3;DAYS;2"], ["'Run time'"]),
        ("Run time (h);Unit", ["120;MIN"], ["'Run time (h)'", "'MIN'"]),
        ("Run time;Run time unit", ["2;ZE"], ["'ZE'"]),
        ("Run time;Unit", ["2;min/pc"], ["'min/pc'"]),
        ("Hours;Setup;Currency", ["2;30;EUR"], ["'Setup'", "'EUR'"]),
        ("Hours;Setup", ["2;€30"], ["'€30'", "money"]),
        ("Run time (h.mm)", ["1.75"], ["row 2"]),
        ("Qty;UoM;rate (kg/h)", ["4;PAL;500"], ["'PAL'", "'Qty'"]),
        ("Qty (m);rate (kg/h)", ["4;500"], ["'Qty (m)'"]),
        ("Qty (cases);rate (bottles/h)", ["4;500"], ["'Qty (cases)'"]),
        ("Qty (cases);rate (Fl/h)", ["4;500"], ["'fl'", "--word"]),
        ("Menge;ME;Leistung (kg/h)", ["4;SAK;500"], ["'SAK'", "--word"]),
        ("Qty;UoM;Rate per hour", ["1;TO;500", "1000;KG;500"], ["'TO'"]),
        ("Qty;Rate;Rate unit", ["1;500;kg/h", "1;500;fast"], ["'fast'"]),
    ],
)
def test_what_is_unclear_is_asked_about_or_refused(read, headers, rows, facts):
    with refused(*facts):
        read(table(headers, *rows))


@pytest.mark.parametrize(
    ("headers", "row", "options"),
    [
        ("Qty;UoM;rate (kg/h)", "1;TO;500", {}),
        ("UoM;Qty;rate (kg/h)", "TNE;1;500", {}),
        ("Order quantity;rate (t/h);Base Unit of Measure", "1000;0,5;KGM", {}),
        ("Menge;Leistung (l/h);Mengeneinheit", "10;500;HL", {}),
        ("Cantidad;Unidad;Velocidad (m/min)", "1,2;km;10", {}),
        ("Qty;Qty unit;Net weight;Weight unit;rate (pcs/h)", "100;EA;5;KG;50", {}),
        ("Qty;Rate unit;Rate;UoM", "1;kg/h;500;t", {}),
        ("Qty;UoM;rate (Sack/h)", "100;Sack;50", {}),
        ("Qty;speed_cpm", "120;1", {}),
        ("Qty;UoM;rate (kg/h)", "1;TM;500", {"word": "TM=t"}),
        ("Run time (h);Unit", "120;MIN", {"column_unit": "Run time (h)=min"}),
        ("Qty;Produced;hours", "10;5;4", {}),  # half of 4 hours is left
        ("Menge;Gutmenge;Leistung (Stk/h)", "10;4;3", {}),
        ("Quantité;Quantité livrée;Durée (h)", "10;5;4", {}),
        ("QtyCompleted;QtyOrdered;hours", "5;10;4", {}),
        ("Qty;Delivered qty;Remaining hours", "10;5;2", {}),
        ("Qty;WEMNG;hours", "10;5;4", {"column": "made=WEMNG"}),
        ("Qty;Produced;hours", "10;5;2", {"column": "none=Produced"}),
        ("Qty;Produced;hours", "10;0;2", {}),
    ],
)
def test_an_order_of_two_hours(read, headers, row, options):
    instance = read(table(headers, row), **options)
    assert hours(instance, instance.durations) == pytest.approx([2])


@pytest.mark.parametrize("header", ["Setup (EUR)", "Setup $", "Rüsten [€]", "Changeover USD"])
def test_a_column_of_money_is_no_setup(read, header):
    assert read(table(f"hours;{header}", "2;30")).own_setups is None


ORDERS = "job,family,hours,due\nA,Elm,1,9\nB,Fir,1,9\n"


@pytest.mark.parametrize(
    "corner", ["Changeover cost (EUR)", "Rüstkosten", "$", "Coût", "Coste de cambio", "from/to [€]"]
)
def test_a_matrix_of_money_is_asked_about(read, corner):
    matrix = f"{corner},Elm,Fir\nElm,0,1\nFir,2,0\n"
    with refused("2.csv", "money", "--table"):
        read(ORDERS, matrix)
    assert not read(ORDERS, matrix, table="2.csv=ignore").setups.any()
    assert read(ORDERS, matrix, table="2.csv=changeovers").setups.tolist() == [[0, 1], [2, 0]]


@pytest.mark.parametrize(
    "changeovers",
    [
        "min,Elm,Fir\nElm,99,60\nFir,120,99\n",
        "h,Elm,Fir\nElm,99999,1\nFir,2,99999\n",
        "from,to,minutes\nElm,Elm,9999\nElm,Fir,60\nFir,Elm,120\nFir,Fir,9999\n",
    ],
)
def test_nines_on_the_diagonal_are_a_placeholder(read, changeovers):
    instance = read(ORDERS, changeovers)
    assert instance.changeovers.times.tolist() == [[0, 1], [2, 0]]
    assert_warns(instance, "2.csv", "placeholder")


def test_nines_elsewhere_get_a_warning(read):
    matrix = "min,Elm,Fir,Oak\nElm,0,9999,5\nFir,20,0,5\nOak,5,5,0\n"
    assert_warns(read(ORDERS, matrix), "2.csv", "9999")


def test_a_number_keeps_the_zeros_that_its_format_shows(read):
    book = openpyxl.Workbook()
    for row in (["order", "hours", "due"], [12, 2, 9], [1234567, 3, 9]):
        book.active.append(row)
    for address in ("A2", "A3", "B2"):
        book.active[address].number_format = "00000"
    book.save(stream := io.BytesIO())
    instance = read(stream.getvalue())
    assert instance.names == ("00012", "1234567")
    assert instance.durations.tolist() == [2, 3]
