"""A plan goes from one day's export to the next. `exports.py` has the times of Monday's plan."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from solver import Calendar, Changeovers, Instance, Job
from solver.formats.read_options import ReadOptions
from solver.formats.source import load
from solver.model.calendar import changed_calendar
from solver.model.edits import changed
from solver.planning.interactive_planner import InteractivePlanner
from solver.planning.rolling.next_export import NextExport, preview
from tests.messages import assert_facts, refused
from tests.planning.exports import (
    CHANGEOVERS,
    HEADER,
    MONDAY,
    ROWS,
    SHIFTS,
    TUESDAY,
    WEDNESDAY,
    changeovers,
    decided,
    edit,
    export,
    export_on,
    export_with,
    file,
    frozen,
    instance,
    job,
    monday,
    note,
    reopened,
    rolled,
    saved,
    schedule,
    two_machines,
)

STOP = (datetime(2027, 3, 18, 8), datetime(2027, 3, 18, 12))


def with_three_frozen():
    planner = monday()
    planner.move("E", 3)
    planner.freeze(3)
    return planner


def assert_on_tuesday(planner):
    """Check the plan of `with_three_frozen` after an export that lacks A and B."""
    data = instance(planner)
    assert data.calendar.start == datetime(2027, 3, 16, 6)
    assert data.calendar.shifts == SHIFTS
    assert data.current == "Red"  # B's colour
    assert schedule(planner).sequence == ["E", "C", "D"]
    assert [slot.setup for slot in schedule(planner).slots] == [0, 15 / 60, 90 / 60]
    assert frozen(planner) == ["E"]


@pytest.mark.parametrize("way", ["in memory", "from the project", "with the project"])
def test_each_way_to_load_tuesday(way):
    planner = with_three_frozen()
    if way == "in memory":
        planner.roll_forward(export("CDE"), start=TUESDAY)
    elif way == "from the project":
        planner = rolled(planner, export("CDE"))
    else:
        planner = InteractivePlanner.open(export("CDE"), saved(planner), start=TUESDAY)
    assert_on_tuesday(planner)


def test_the_plant_the_sequence_and_every_decision_carry_over():
    before = monday(holidays="2027-03-26", setup_weight=2)
    before.move("E", 3)
    before.add_order(Job("R", 1, weight=4, family="Navy"))
    before.pin("D", on_time=True)
    before.pin("E", before="C")
    before.change("C", weight=7, release=date(2027, 3, 17))
    before.add_stop(*STOP)
    before.freeze(3)
    after = rolled(before, export("FEDC", F="Navy,1,2027-03-19,1"))
    data = instance(after)
    assert data.calendar == changed_calendar(instance(before).calendar, start=TUESDAY)
    assert (data.current, data.setup_weight, data.setups.max()) == ("Red", 2, 90 / 60)
    assert [n for n in schedule(after).sequence if n != "F"] == schedule(before).sequence[2:]
    assert decided(after) == decided(before) - {("frozen", *"ABE")} | {("frozen", "E")}
    assert_facts(note(after, "set_up_after_done_order"), "'Red'", "'B'")
    assert_facts(note(after, "rush_order_kept"), "'R'")


@pytest.mark.parametrize(
    "settings", ["", "setting,value\nstart,2027-03-15 06:00\nfirst,A\ncurrent,Navy"]
)
def test_the_old_start_is_never_taken_even_from_a_copied_settings_sheet(settings):
    def files():
        return [export("CDE"), *([file("settings.csv", settings)] if settings else [])]

    planner = with_three_frozen()
    with refused("--start", TUESDAY):
        planner.roll_forward(*files())
    planner.roll_forward(*files(), start=TUESDAY)
    assert_on_tuesday(planner)


def test_a_faulty_export_changes_nothing():
    planner = with_three_frozen()
    history = planner.history
    with refused("orders.csv", "'heavy'"):
        planner.roll_forward(export("CDE", C="Navy,2,2027-03-17,heavy"), start=TUESDAY)
    assert planner.history is history


def test_a_family_that_the_plant_lacks_is_asked_about():
    with refused("'Teal'", "--default-setup"):
        rolled(monday(), export("CDF", F="Teal,1,,1"))


@pytest.mark.parametrize("is_new", [True, False])
def test_orders_with_other_names_are_asked_about(is_new):
    def others():
        return export("XY", X="Red,1,2027-03-17,1", Y="White,2,2027-03-17,1")

    planner = with_three_frozen()
    with refused("--new-plan", "--same-plan"):
        planner.roll_forward(others(), start=TUESDAY)
    planner.roll_forward(others(), start=TUESDAY, new_plan=is_new)
    assert instance(planner).calendar.shifts == SHIFTS and instance(planner).changeovers
    assert (planner.state.floor is None) == is_new
    assert instance(planner).current == (None if is_new else "White")  # D was planned last


def test_the_arrivals_and_where_the_export_disagrees_with_the_planner():
    planner = monday()
    planner.mark_done("A", "B")
    planner.change("C", due=date(2027, 3, 16))
    planner.pin("E", on_time=True)
    planner.change("D", weight=5)
    rows = {"C": "Navy,2,2027-03-19,1", "E": "Red,1,2027-03-22,1", "F": "Red,1,,1"}
    planner = rolled(planner, export("BCEF", **rows))
    arrivals = planner.state.arrivals
    assert [arrivals.names(kind) for kind in ("done", "new", "reopened")] == [["D"], ["F"], ["B"]]
    assert arrivals.changes[0][1:] == ("C", "due", date(2027, 3, 17), date(2027, 3, 19))
    assert arrivals.changed_names == ["C", "E"]
    assert instance(planner).hard_deadline_dates[2] == date(2027, 3, 22)  # E's pin follows
    (conflict,) = planner.state.plan.data.conflicts
    assert (conflict.jobs, job(planner, "C").due) == (("C",), date(2027, 3, 16))
    assert_facts(planner.warnings[-1], "C", "16 Mar", "19 Mar")
    planner.remove(conflict)
    assert job(planner, "C").due == date(2027, 3, 19)
    assert decided(planner) == {("on_time", "E")}


def test_a_pin_that_can_no_longer_hold_is_dropped_by_name():
    planner = monday()
    planner.pin("B", on_time=True)  # B is due on Monday
    planner.pin("C", on_time=True)
    planner = rolled(planner, export("BCDE"))
    assert decided(planner) == {("on_time", "C")}
    assert_facts(note(planner, "deadline_dropped"), "B", "on time")


def test_a_rush_order_that_the_export_now_has_is_there_once():
    planner = monday()
    planner.add_order(Job("R", 1, due=date(2027, 3, 17), weight=4, family="Navy"))
    planner = rolled(planner, export("CDR", R="Navy,2,2027-03-17,1"))
    assert sorted(schedule(planner).sequence) == ["C", "D", "R"]
    assert (job(planner, "R").duration, job(planner, "R").weight) == (2, 4)
    assert not planner.state.arrivals.names("new")
    (conflict,) = planner.state.plan.data.conflicts
    assert (conflict.jobs, conflict.field) == (("R",), "weight")


def test_edits_by_hand_outlast_the_export():
    planner = monday()
    table = Changeovers(["White", "Red", "Navy"], [[0, 1, 1], [1, 0, 1.125], [1, 1, 0]])
    calendar = Calendar(MONDAY, "Mon-Sat 06:00-22:00")
    edit(planner, changeovers=table, calendar=calendar, weights=[1, 1, 9, 1, 1])
    after = schedule(rolled(planner, export("CDE")))
    assert (after.slots[0].setup, after.slots[0].weight) == (1.125, 9)  # C, from Red to Navy
    assert after.instance.calendar.shifts == calendar.shifts


def test_new_changeovers_for_the_same_orders_keep_the_plan_and_outlast_the_export():
    planner = with_three_frozen()
    planner.change("D", weight=50)
    files = planner.state.files
    slower = load(file("new.csv", CHANGEOVERS.replace("90", "180")))
    planner.read_again(type(files)((files.sources[0], slower), files.options), ["changeovers"])
    assert schedule(planner).sequence == list("ABECD") and frozen(planner) == list("ABE")
    for each in (planner, rolled(planner, export("CDE"))):
        assert (instance(each).setups.max(), job(each, "D").weight) == (180 / 60, 50)


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return file("plan.xlsx", stream.getvalue())


def test_a_workbook_keeps_giving_its_products_and_its_answers_for_two_days():
    head = ["Order", "Product", "Qty", "Wanted", "Entered"]
    first = workbook(
        Orders=[head, *([name, "P1", 100, "04/03/2027", "01/03/2027"] for name in "ABC")],
        Products=[["Product", "Family", "Rate (units/h)"], ["P1", "White", 50], ["P2", "Red", 20]],
        Settings=[["setting", "value"], ["date order", "month-first"], ["first", "A"]],
    )
    planner = monday(first, changeovers(), column={"due": "plan.xlsx/Orders!D"})
    later = [
        [head[-1], *head[:-1]],
        ["01/03/2027", "C", "P1", 100, "04/03/2027"],
        ["01/03/2027", "D", "P2", 100, "04/05/2027"],
    ]
    for start in (TUESDAY, WEDNESDAY):
        planner = rolled(planner, workbook(Orders=later), start=start)
        data = instance(planner)
        assert data.durations.tolist() == [100 / 50, 100 / 20]
        assert data.setups[0, 1] == 30 / 60
        assert data.due_dates == (date(2027, 4, 3), date(2027, 4, 5))
        assert (data.current, data.first) == ("White", ())


def test_the_answers_on_columns_are_kept():
    def with_clout(name, names):
        rows = (f"{each},{ROWS[each][:-1]}{ord(each)}" for each in names)
        return file(name, "\n".join([HEADER.replace("Weight", "Clout"), *rows]))

    planner = monday(with_clout("mon.csv", "ABCDE"), changeovers(), column={"weight": "mon.csv!E"})
    planner = rolled(planner, with_clout("tue.csv", "CDE"))
    assert instance(planner).weights.tolist() == [*map(ord, "CDE")]


def test_new_changeovers_replace_the_old_and_a_given_family_wins():
    matrix = file("new.csv", "from/to (h),White,Red,Navy\nWhite,0,9,9\nRed,9,0,9\nNavy,8,9,0")
    planner = rolled(monday(), export("DE"), matrix, current="Navy")
    assert schedule(planner).slots[0].setup == 8  # D, from Navy to White
    assert not planner.state.step.notes


def test_a_table_of_stops_is_kept_until_the_next_one():
    def stops(day):
        rows = f"Down from,Down until\n2027-03-{day} 08:00,2027-03-{day} 09:00"
        return file(f"downtime {day}.csv", rows)

    planner = monday(export("ABCDE"), changeovers(), stops(17), downtime="2027-03-25")
    for files, days in (([], [17, 25]), ([stops(18)], [18, 25]), ([], [18, 25])):
        planner = rolled(planner, export("CDE"), *files)
        calendar = instance(planner).calendar
        assert [begin.day for begin, _ in calendar.downtime] == days
        assert calendar.shifts == SHIFTS


@pytest.mark.parametrize("name", ["forbidden.csv", "rules.csv"])
def test_a_table_of_forbidden_pairs_is_kept_until_a_ban_is_lifted_by_hand(name):
    bans = file(name, "from,to\nNavy,White\nRed,White\n")
    kinds = {name: "forbidden"} if name == "rules.csv" else None
    planner = monday(export("ABCDE"), changeovers(), bans, table=kinds)
    table = instance(rolled(planner, export("BCDE"))).changeovers
    assert {*table.forbidden} == {("Navy", "White"), ("Red", "White")}

    lifted = Changeovers(table.families, table.times, forbidden=[("Red", "White")])
    edit(planner, changeovers=lifted)
    assert instance(rolled(planner, export("BCDE"))).changeovers.forbidden == lifted.forbidden


def test_on_one_chosen_machine_an_order_that_went_to_another_is_not_done():
    columns = "Machine,Status"
    before = export_with(columns, A="Jet,open", B="Jet,open", C="Jet,open", D="Beam,open")
    today = export_with(columns, A="Jet,completed", B="Beam,open", C="Jet,open", D="Beam,open")
    planner = rolled(monday(before, changeovers(), machine="Jet"), today)
    assert planner.plan.sequences == {"Jet": ["C"]}
    assert instance(planner).current == "White"  # A's colour, and not B's
    assert planner.state.arrivals.events == (
        ("done", "Jet", "A", ""),
        ("moved", "Jet", "B", "Beam"),
    )


def with_status(**statuses):
    return export_with("Status", **dict.fromkeys("BCDE", "Not started") | statuses)


@pytest.mark.parametrize("status", ["In progress", "40 - Started", "in Arbeit"])
def test_an_order_in_progress_goes_on_first_with_no_setup(status):
    planner = rolled(monday(), with_status(C=status))
    assert_facts(note(planner, "running_in_export"), "'C'")
    planner.optimise(seconds=0.1)
    first = schedule(planner).slots[0]
    assert (first.name, first.setup, first.finish) == ("C", 0, 2)
    assert instance(planner).current == "Navy"


@pytest.mark.parametrize(
    ("statuses", "options"), [({"D": "Started"}, {}), ({}, {"current": "Red"})]
)
def test_several_orders_in_progress_are_named_and_a_given_family_wins(statuses, options):
    planner = rolled(monday(), with_status(C="Started", **statuses), **options)
    assert not frozen(planner)
    assert_facts(note(planner, "several_running"), "'C'")


def test_a_correction_may_name_another_order_in_progress_unless_the_planner_has_spoken():
    planner = rolled(monday(), with_status(C="Started"))
    assert frozen(rolled(planner, with_status(D="Started"))) == ["D"]
    assert instance(rolled(planner, with_status())).current == "White"  # of A, which is done
    planner.set_running("C", time_left=1)
    assert frozen(rolled(planner, with_status(D="Started"))) == ["C"]


def test_an_export_in_another_unit_and_a_start_that_goes_backwards():
    planner = monday()
    planner.add_order(Job("R", 1.5, family="Navy"))
    orders = file("o.csv", "Order,Colour,Run time (min),Due\nC,Navy,120,2027-03-17")
    planner = rolled(planner, orders, start="2026-03-16 06:00", current="Red")
    data = instance(planner)
    assert data.durations.tolist() == [120, 1.5 * 60]
    assert data.initial_setups.tolist() == [15, 15]  # from Red to Navy
    assert not planner.state.arrivals.changes
    assert_facts(note(planner, "start_goes_back"), "2026-03-16", "2027-03-15")


def test_setups_by_job_go_on_from_the_last_order_done():
    setups = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    planner = InteractivePlanner(Instance([2, 2, 2], [9, 19, 29], None, setups, names="ABC"))
    planner.change("C", due=12)
    planner.add_order(Job("R", 1), like="B")
    orders = file("orders.csv", "job,duration,due\nB,2,14\nC,2,24")  # so 5 units have passed
    data = instance(rolled(planner, orders, start=None))
    assert data.names == ("B", "C", "R")
    assert data.initial_setups.tolist() == [1, 2, 1]  # A's row, in which R is like B
    assert data.due[1] == 12 - 5
    assert data.setups[2, 1] == setups[1][2]


def test_the_only_order_that_is_left_has_its_setup_after_the_last_order_done():
    planner = InteractivePlanner(Instance([2, 2], [9, 19], None, [[0, 7], [3, 0]], names="AB"))
    planner = rolled(planner, file("orders.csv", "job,duration,due\nB,2,14"), start=None)
    assert schedule(planner).slots[0].setup == 7


def test_a_renamed_order_keeps_its_name_and_its_setup_after_the_last_order_done():
    setups = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    planner = InteractivePlanner(Instance([2, 2, 2], [9, 19, 29], None, setups, names="ABC"))
    planner.edit("Machine", changed(instance(planner), names="AXC"), {"B": "X"})
    orders = file("orders.csv", "job,duration,due\nB,2,14\nC,2,24")
    data = instance(rolled(planner, orders, start=None))
    assert data.names == ("X", "C")
    assert data.initial_setups.tolist() == setups[0][1:]


@pytest.mark.parametrize(
    ("shifts", "start", "names", "likely"),
    [
        (SHIFTS, MONDAY, "CDE", datetime(2027, 3, 16, 6)),
        (SHIFTS, "2027-03-19 10:00", "BCDE", datetime(2027, 3, 22, 6)),  # after the weekend
        (SHIFTS, MONDAY, "X", datetime(2027, 3, 17, 6)),  # all five orders took two days
        ("", MONDAY, "ABCDE", datetime(2027, 3, 16, 6)),
        ("Mon-Fri 22:00-06:00", "2027-03-15 22:00", "CDE", datetime(2027, 3, 16, 22)),
    ],
)
def test_the_start_that_is_suggested(shifts, start, names, likely):
    orders = NextExport((load(export(names, X="Red,1,,1")),), ReadOptions())
    assert preview(monday(shifts=shifts, start=start).state, orders).likely_start == likely


def test_every_machine_rolls_forward_with_its_own_plan_and_settings():
    planner = two_machines()
    calendar = changed_calendar(instance(planner, "Beam").calendar, holidays=["2027-03-17"])
    edit(planner, "Beam", calendar=calendar)
    planner.move("E", 1)
    planner = rolled(planner, export_on(Jet="BC", Beam="D"))
    assert planner.plan.sequences == {"Beam": ["D"], "Jet": ["B", "C"]}
    for machine, done, colour, holidays in (("Jet", "A", "White", 0), ("Beam", "E", "Red", 1)):
        data = instance(planner, machine)
        assert planner.state.arrivals.of(machine).names("done") == [done]
        assert (data.current, data.calendar.shifts) == (colour, SHIFTS)
        assert len(data.calendar.holidays) == holidays


def test_a_machine_with_no_orders_for_two_days_keeps_its_settings():
    planner = two_machines()
    own = Calendar(MONDAY, "Mon-Sat 08:00-20:00", ["2027-03-19"])
    edit(planner, "Beam", calendar=own)
    planner.add_stop(*STOP, machine="Beam")
    for start, orders in ((TUESDAY, "ABC"), (WEDNESDAY, "BC")):
        planner = rolled(planner, export_on(Jet=orders), start=start)
        assert planner.plan.sequences["Beam"] == []
    thursday = "2027-03-18 06:00"
    planner = rolled(planner, export_on(Jet="B", Beam="C"), start=thursday)
    assert instance(planner, "Jet").calendar == Calendar(thursday, SHIFTS)
    beam = instance(planner, "Beam")
    assert beam.calendar == changed_calendar(own, start=thursday, downtime=[STOP])
    assert beam.current == "Red"  # of E, which it made last


def test_a_project_remembers_which_machines_are_planned():
    one = monday(export_on(Jet="ABC", Beam="DE"), changeovers(), machine="Beam")
    assert reopened(one).plan.sequences == {"Beam": ["D", "E"]}
    assert rolled(one, export_on(Jet="C", Beam="E")).plan.sequences == {"Beam": ["E"]}
    chosen = InteractivePlanner.open(saved(two_machines()), machine="jet")
    assert chosen.plan.sequences == {"Jet": ["A", "B", "C"]}
    with refused("'Jet'", "--all-machines"):
        monday(export_on(Jet="ABC", Beam="DE"), changeovers())
    with refused("'Winch'", "'Beam'"):
        InteractivePlanner.open(saved(two_machines()), machine="Winch")
