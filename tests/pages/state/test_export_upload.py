"""How uploads reach the Planner as its next export. The Planner has its own tests of rolling."""

from datetime import datetime

import pytest

from pages.state.instance import instance_actions
from pages.state.plan import baselines, export_upload, plan_phrases
from tests import week
from tests.messages import assert_facts
from tests.pages.person import Person, file

MONDAY, TUESDAY = datetime(2027, 3, 15, 6), datetime(2027, 3, 16, 6)
LEFT = week.MONDAY[2:]
EXTRUDERS = "12 + 8 orders on two extruders, with rules"


def orders(name, rows):
    return file(name, week.export(rows))


def on_lines(name, rows, line_1):
    head, *lines = week.export(rows).decode().splitlines()
    lines = (f"{line},Line {1 if line.split(',')[0] in line_1 else 2}" for line in lines)
    return file(name, "\n".join([f"{head},Machine", *lines]))


def monday(rows=None):
    times = file("times.csv", week.changeovers())
    return (
        Person().upload(rows or orders("orders.csv", week.MONDAY), times).set_options(start=MONDAY)
    )


def two_lines():
    person = monday(on_lines("orders.csv", week.MONDAY, {"A-1", "A-2", "A-3"}))
    instance_actions.plan_every_machine(person.workspace)
    return person


def decide(person):
    person.set(shifts=week.SHIFTS)
    person.planner.move("A-6", 3)
    person.planner.freeze(3)
    return person


def assert_rolled(person):
    """A-1 and A-2 are done, so the machine has the White of A-2. A-6 is still frozen."""
    instance = person.instance
    assert instance is person.shown.instance
    assert (instance.calendar.start, instance.calendar.shifts) == (TUESDAY, week.SHIFTS)
    assert (instance.current, instance.setups.max()) == ("White", 2)
    assert person.shown.schedule.sequence == ["A-6", "A-3", "A-4", "A-5"]
    assert [instance.names[job] for job in instance.first] == ["A-6"]


def shifts_by_machine(person):
    return [machine.calendar.shifts for machine in person.planner.shop.machines]


@pytest.mark.parametrize(
    "way", ["same name", "other name", "project", "with the project", "restart"]
)
def test_each_way_to_load_tuesday(way):
    person = decide(monday())
    tuesday = orders("orders.csv" if way == "same name" else "tuesday.csv", LEFT)
    if way == "project":
        person = Person().upload(person.saved())
    if way == "with the project":
        person = Person().upload(tuesday, person.saved())
    else:
        person.upload(tuesday)
    if way == "restart":
        person.restart()
    assert [asked.field for asked in person.result.questions] == ["start"]
    assert len(person.instance) == 6
    assert_rolled(person.set_options(start=TUESDAY))
    assert_rolled(person.set_options(holidays=("2027-12-24",)))


def test_a_start_in_a_copied_settings_sheet_is_not_taken():
    settings = file("settings.csv", "setting,value\nstart,2027-03-15 06:00\nfirst,A-1\ncurrent,Red")
    person = decide(monday()).upload(orders("tuesday.csv", LEFT), settings)
    assert person.uploads.is_waiting
    assert_rolled(person.set_options(start=TUESDAY))


def test_the_answers_on_columns_are_kept():
    def export(name, rows):
        return file(name, week.export(rows).replace(b"Weight", b"Clout"))

    person = monday(export("monday.csv", week.MONDAY))
    person.set_options(columns=(("weight", "monday.csv!G"),))
    decide(person).upload(export("tuesday.csv", LEFT)).set_options(start=TUESDAY)
    person.set_options(holidays=("2027-12-24",))
    assert person.instance.weights.tolist() == [order.weight for order in LEFT]


def test_a_faulty_export_loses_nothing_and_can_be_corrected():
    person = decide(monday())
    plan = person.shown.plan
    person.upload(orders("tuesday.csv", [LEFT[0]._replace(weight="heavy"), *LEFT[1:]]))
    assert person.result.problems and person.shown.plan is plan
    assert_rolled(person.upload(orders("tuesday.csv", LEFT)).set_options(start=TUESDAY))


def test_undo_after_a_wrong_export_restores_the_title_the_start_and_the_machines():
    def seen():
        loaded = person.workspace.loaded
        return loaded.title, loaded.file_names, loaded.plan.start, loaded.plan.busy_machines

    person = two_lines()
    person.planner.move("A-3", 1)
    before = seen()
    person.upload(on_lines("wrong.csv", LEFT, set())).set_options(start=TUESDAY)
    assert all(now != old for now, old in zip(seen(), before, strict=True))
    person.restart().workspace.undo()
    assert seen() == before


@pytest.mark.parametrize("answer", ["new", "same", "unrelated"])
def test_other_names_are_asked_about(answer):
    person = decide(monday()).upload(orders("other.csv", week.NEW[1])).set_options(start=TUESDAY)
    assert export_upload.preview(person.workspace).may_be_new and len(person.instance) == 6
    if answer == "unrelated":
        instance_actions.use_as_other_data(person.workspace)
        person.set_options(start=TUESDAY)
    else:
        export_upload.say_if_new(person.workspace, answer == "new")
    instance = person.instance
    assert bool(instance.calendar.shifts) == bool(instance.changeovers) == (answer != "unrelated")
    assert bool(person.planner.state.previous) == (answer == "same")


@pytest.mark.parametrize("from_project", [False, True])
def test_edits_and_new_changeovers_keep_the_plan_and_outlast_the_export(from_project):
    person = decide(monday())
    sequence = person.shown.schedule.sequence
    person = Person().upload(person.saved()) if from_project else person
    person.set(holidays="2027-12-24").edit("A-4", weight="50")
    person.upload(file("new.csv", week.changeovers().replace(b"120", b"180")))
    instance = person.instance
    assert person.shown.schedule.sequence == sequence and len(instance.first) == 3
    person.upload(orders("tuesday.csv", LEFT)).set_options(start=TUESDAY)
    for each in (instance, person.instance):
        assert (each.setups.max(), each.weights.max(), len(each.calendar.holidays)) == (3, 50, 1)


def test_new_changeovers_reach_every_machine_of_a_project_in_one_step_or_none():
    person = Person().upload(two_lines().saved())
    before = person.shown.plan
    person.upload(file("bad.csv", week.changeovers().replace(b"120", b"long")))
    assert_facts(person.uploads.error, "bad.csv", "'long'")
    person.upload(file("new.csv", week.changeovers().replace(b"120", b"180")))
    assert [m.changeovers.times.max() for m in person.planner.shop.machines] == [3, 3]
    person.workspace.undo()
    assert person.shown.plan is before


def test_shifts_reach_every_machine_unless_they_are_typed_for_one():
    person = two_lines().set(shifts=week.SHIFTS)
    assert shifts_by_machine(person) == [week.SHIFTS] * 2
    person.workspace.editing.sets_every_machine = False
    person.workspace.show_machine("Line 2")
    person.set(shifts="Mon-Sat 08:00-20:00")
    person.upload(on_lines("tuesday.csv", week.MONDAY[1:5], {"A-2"})).set_options(start=TUESDAY)
    assert shifts_by_machine(person) == [week.SHIFTS, "Mon-Sat 08:00-20:00"]
    person.set_options(shifts="Mon-Fri 06:00-22:00")  # the Files section has the same setting
    assert shifts_by_machine(person) == ["Mon-Fri 06:00-22:00"] * 2
    assert person.grids.draft.settings.shifts == "Mon-Fri 06:00-22:00"


def test_an_order_from_another_machine_is_compared_with_its_old_finish():
    person = two_lines().set(shifts=week.SHIFTS)
    person.planner.hand_out()
    person.upload(on_lines("tuesday.csv", week.MONDAY[1:], {"A-2", "A-3", "A-4"}))
    shown = person.set_options(start=TUESDAY).shown
    arrived = baselines.from_other_machines(shown, baselines.chosen(shown))
    assert arrived.added == ("A-4",)
    # On Line 2 it ran first, for 5 h. Here the 2 h of setup and A-2 come before it, so it is late.
    assert [(each.name, each.old_finish) for each in arrived.slipped] == [
        ("A-4", datetime(2027, 3, 15, 11))
    ]


def test_each_machine_keeps_its_own_family_without_a_warning():
    person = two_lines()
    person.planner.hand_out()
    person.upload(on_lines("tuesday.csv", week.MONDAY[1:3] + week.MONDAY[4:], {"A-2", "A-3"}))
    shop = person.set_options(start=TUESDAY).planner.shop
    assert [machine.current for machine in shop.machines] == ["Navy", "White"]
    assert not any(shop.instance(machine.name).warnings for machine in shop.machines)


def test_a_first_export_with_an_order_in_progress_is_warned_of_until_that_is_frozen():
    head, *lines = week.export(week.MONDAY).decode().splitlines()
    lines = (f"{line},{'Started' if line.startswith('A-4') else 'Open'}" for line in lines)
    person = monday(file("orders.csv", "\n".join([f"{head},Status", *lines])))
    assert "A-4" in plan_phrases.unfrozen_running(person.shown)
    person.planner.set_running("A-4", time_left=1)
    assert not plan_phrases.unfrozen_running(person.shown)


def test_trying_samples_loses_no_plan():
    person = two_lines()
    person.planner.move("A-3", 1)
    own, moved = person.workspace.loaded, {}
    for label in ("6 jobs, to work by hand", EXTRUDERS) * 2:
        instance_actions.use_sample(person.workspace, label)
        assert person.planner.plan.sequences == moved.get(label, person.planner.plan.sequences)
        person.planner.move(person.shown.schedule.sequence[-1], 2)
        moved[label] = person.planner.plan.sequences
    assert len(person.workspace.set_aside) == 2
    person.workspace.load(own)
    assert person.planner.plan.sequences["Line 1"] == ["A-3", "A-1", "A-2"]


def test_one_chosen_machine_is_named_and_keeps_its_plan_when_the_others_join():
    person = monday(on_lines("orders.csv", week.MONDAY, {"A-1", "A-2"}))
    person.set_options(machine="Line 2", current="Red").planner.move("A-6", 1)
    assert Person().upload(person.saved()).workspace.loaded.machine_label == "Line 2"
    assert instance_actions.can_plan_every_machine(person.workspace)
    instance_actions.plan_every_machine(person.workspace)
    assert person.planner.plan.sequences["Line 1"] == ["A-1", "A-2"]
    assert person.shown.schedule.sequence == ["A-6", "A-3", "A-4", "A-5"]
    assert [machine.current for machine in person.planner.shop.machines] == [None, "Red"]


def test_every_machine_may_be_asked_for_before_the_start_is_known():
    person = Person().upload(on_lines("orders.csv", week.MONDAY, {"A-1", "A-2"}))
    instance_actions.plan_every_machine(person.workspace)
    person.set_options(start=MONDAY).upload(file("times.csv", week.changeovers()))
    # Navy to White takes 120 min. Red, White, Red and Navy take 90 + 30 + 15 min.
    assert [plan.setup_time for plan in person.planner.plan.schedules.values()] == [2, 2.25]
