# ruff: noqa: E501 (one case to a line)
import pytest

import solver
from tests.formats.facts import assert_warns, has, refused

TWO = "job,family,qty (kg),due,machine\nA,Red,100,9,L1\nB,Blue,200,9,L1\nC,Red,300,9,L2\nD,Blue,600,9,L2\n"
SPEEDS = "Machine,Rate (kg/h),Current family,Built\nL1,100,Blue,2011\nL2,300,Red,2019\n"


def matrix(hours):
    return f"from/to (h),Red,Blue\nRed,0,{hours}\nBlue,{hours},0\n"


def orders(header, *cells):
    rows = "".join(f"J{at},1,9,{cell}\n" for at, cell in enumerate(cells))
    return f"job,duration,due,{header}\n{rows}"


@pytest.fixture
def machines(file):
    def read(*contents, named=None, **options):
        files = {f"table{i}.csv": each for i, each in enumerate(contents)} | (named or {})
        return solver.read_machines(*(file(text, name) for name, text in files.items()), **options)

    return read


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Where", "Oven 1", "Oven 2"),
        ("Ubicación", "HORNO-A", "HORNO-B"),
        ("KTEXT", "CNC01", "CNC02"),
        ("Scheduled resource group", "North", "South"),
        ("Dispatch to", "EXT-01", "EXT-02"),
        ("Asset", "4711", "4712"),
        ("Zuordnung", "M1", "M2"),
        ("Location", "Press 1", "Press 2"),
        ("Group", "Line 1", "Line 2"),
        ("Unit", "Kneader", "Blender"),
        ("machine_type", "North", "South"),
    ],
)
def test_an_unused_column_that_looks_like_machines_is_asked_about(read, header, one, other):
    text = orders(header, one, other, one, other)
    with refused(f"'{one}'", f"'{other}'", f'"machine={header}"', f'"none={header}"', "--machine"):
        read(text)
    assert read(text, machine=one).names == ("J0", "J2")
    assert len(read(text, column={"none": header})) == 4


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Customer", "Mill Bakery", "Oven Fresh"),
        ("Account", "AC-01", "AC-02"),
        ("Wanted", "KW11", "KW12"),
        ("Note", "check line", "press gently"),
        ("Line total", "120", "80"),
        ("Machine checked", "yes", "no"),
        ("Eligible machines", "M1", "M2"),
        ("Finish", "matt", "gloss"),
    ],
)
def test_other_columns_are_not(read, header, one, other):
    assert len(read(orders(header, one, other, one, other))) == 4


def test_a_column_that_the_changeovers_go_by_is_not(read):
    assert (
        read(orders("Form", *["FM1", "FM2"] * 2), "x,FM1,FM2\nFM1,0,1\nFM2,2,0\n").setups[1, 0] == 2
    )


def test_a_machine_goes_by_its_number_or_its_name(read):
    text = orders("Work centre,Machine name", "10,Saw", "20,Mill")
    assert read(text, machine="20").names == read(text, machine="Mill").names == ("J1",)


def test_the_question_names_every_machine_in_full(read):
    names = [f"Injection moulding machine with a long name {n}" for n in range(22)]
    with refused(*(f"'{name}'" for name in names)):
        read(orders("Work Ctr", *names))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plant.csv", SPEEDS),
        ("plant.csv", "line,speed_kg_hr\nL1,100\nL2,300\n"),
        ("plant.csv", "Machine ID;Name;Type;Leistung (kg/h)\n7;L1;Jet;100\n8;L2;Jet;300\n"),
        ("plant.csv", "line_id,line_name,rate_kg_hr\nL1,old,100\nL2,new,300\n"),
        ("plant.csv", "family,L1 (kg/h),L2 (kg/h)\nRed,1,300\nBlue,1,300\n"),
        ("plant.csv", "Details,Figures\nMachine,Rate (kg/h)\nL1,100\nL2,300\n"),
        ("machines.csv", "id,description,capacity (t/h)\nL1,old,0.1\nL2,new,0.3\n"),
        ("plant.csv", "machine,family,rate (kg/h)\nL1,Red,1\nL2,Red,300\nL2,Blue,300\n"),
    ],
)
def test_the_speed_is_the_chosen_machines(file, name, text):
    instance = solver.read(file(TWO), file(text, name), machine="L2")
    # L2 makes its orders of 300 and 600 kg at 300 kg/h.
    assert instance.durations.tolist() == pytest.approx([1, 2])


def test_orders_with_no_machine_ask_whose_speed_counts(read):
    text = "job,qty (kg),due\nA,300,9\n"
    with refused("'L1'", "'L2'", "--machine"):
        read(text, SPEEDS)
    # L1 makes 100 kg/h.
    assert read(text, SPEEDS, machine="L1").durations.tolist() == [3]


@pytest.mark.parametrize(
    "text",
    [
        "#,Machine,Type,Built\n1,L1,Tunnel,2011\n2,L2,Rack,2019\n",
        "Work centre,Description\nL1,old\nL2,new\n",
        "Machine,Status,Inspection,Price\nL1,Active,yearly,90000\n",
    ],
)
def test_a_list_of_machines_changes_nothing(read, text):
    assert (
        read("job,product,duration,due,machine\nA,Red,1,9,L1\n", matrix(1), text, unit="h").warnings
        == ()
    )


@pytest.mark.parametrize(
    "text",
    [
        "Machine,Product family\nL1,Bars\n",
        "Machine,Next maintenance\nL1,2027-06-01\n",
        "Machine,Available from,Available hours\nL1,2026-01-01,16\n",
    ],
)
def test_nor_does_it_stop_the_plan(read, text):
    instance = read("job,product,duration,due,machine\nA,Red,1,9,L1\n", text)
    assert instance.calendar is None
    assert_warns(instance, "2.csv")


def test_what_a_machines_row_might_change_gets_a_warning(read):
    instance = read(orders("machine", "L1"), "Machine,Speed,OEE\nL1,1.2,80\n")
    assert_warns(instance, "'Speed'")
    assert_warns(instance, "'OEE'")


def test_each_machine_has_its_own_changeovers_speed_calendar_and_family(machines):
    named = {
        "changeovers L2.csv": matrix(2),
        "maintenance.csv": "machine,from,to\nL2,2027-03-15 08:00,2027-03-15 09:00\n",
    }
    found = machines(TWO, SPEEDS, matrix(1), named=named, start="2027-03-15", first="D,B")
    assert list(found) == ["L1", "L2"]
    assert [each.names for each in found.values()] == [("A", "B"), ("C", "D")]
    # L1 makes 100 and 200 kg at 100 kg/h, and L2 makes 300 and 600 kg at 300 kg/h.
    assert [each.durations.tolist() for each in found.values()] == [[1, 2], [1, 2]]
    # L1 is set up for Blue and changes over in 1 hour. L2 is set up for Red and needs 2.
    assert [each.initial_setups.tolist() for each in found.values()] == [[1, 0], [0, 2]]
    assert [len(each.calendar.downtime) for each in found.values()] == [0, 1]
    assert [(each.first, each.warnings) for each in found.values()] == [((1,), ())] * 2


def test_changeovers_for_each_machine_ask_for_the_machine_and_not_for_the_table(file):
    files = [file(TWO), file(SPEEDS, "s.csv"), file(matrix(1), "L1.csv"), file(matrix(2), "L2.csv")]
    with refused("'L1'", "'L2'", "--machine") as caught:
        solver.read(*files)
    assert "--table" not in str(caught.value)


@pytest.mark.parametrize(
    ("current", "families"),
    [("L1=Red; l2=Blue", ["Red", "Blue"]), ("L1=Red", ["Red", "Red"]), ("Blue", ["Blue"] * 2)],
)
def test_what_is_on_each_machine(machines, current, families):
    found = machines(TWO, SPEEDS, matrix(1), current=current)
    assert [each.current for each in found.values()] == families


def test_a_sheet_for_each_machine(machines):
    found = machines(named={"Line 1.csv": orders("note", ""), "Line 2.csv": orders("note", "", "")})
    assert {name: len(each) for name, each in found.items()} == {"Line 1": 1, "Line 2": 2}
    with refused("--table"):
        machines(named={"Week 1.csv": orders("note", ""), "Week 2.csv": orders("note", "")})


def test_a_machine_with_only_completed_orders_is_left_out(machines):
    found = machines(orders("machine,status", "L1,done", "L2,open"))
    assert list(found) == ["L2"]
    assert_warns(found["L2"], "'L1'", "'J0'")


def test_files_with_no_machines_give_one_instance(machines):
    assert list(machines(orders("note", ""))) == ["table0"]


def test_the_problems_of_all_machines_are_told_at_once(machines):
    with refused("row 2") as caught:
        machines("job,duration,due,machine\nA,tbd,9,L1\nB,?,9,L2\n")
    assert has(str(caught.value), "row 3")
    with pytest.raises(TypeError):
        machines(TWO, strat="2027-03-15")


def test_a_misspelt_machine_does_not_lose_an_order_in_silence(read):
    assert_warns(read(orders("machine", "Jet 1", "Jet1"), machine="Jet 1"), "'Jet 1'", "'Jet1'")
