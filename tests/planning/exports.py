"""A made-up dye house's exports, and short ways to look at a planner.

The machine works 8 hours a day. In the file's sequence, Monday's plan is:

    A  White  3 h                Mon 06:00 to 09:00
    B  Red    30 min, then 4 h   Mon 09:30 to 13:30
    C  Navy   15 min, then 2 h   Mon 13:45 to Tue 07:45
    D  White  90 min, then 2 h   Tue 09:15 to 11:15
    E  Red    30 min, then 1 h   Tue 11:45 to 12:45
"""

import io

from solver.formats.native import project_file
from solver.model.edits import changed
from solver.planning.interactive_planner import InteractivePlanner

MONDAY = "2027-03-15 06:00"
TUESDAY = "2027-03-16 06:00"
WEDNESDAY = "2027-03-17 06:00"
SHIFTS = "Mon-Fri 06:00-14:00"
CHANGEOVERS = "from/to (min),White,Red,Navy\nWhite,0,30,45\nRed,60,0,15\nNavy,90,75,0"
HEADER = "Order,Colour,Run time (h),Due,Weight"
ROWS = {
    "A": "White,3,2027-03-15,1",
    "B": "Red,4,2027-03-15,1",
    "C": "Navy,2,2027-03-17,1",
    "D": "White,2,2027-03-17,1",
    "E": "Red,1,2027-03-18,1",
}


def file(name, content):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def changeovers():
    return file("changeovers.csv", CHANGEOVERS)


def export(names, **rows):
    """Return an export of these orders. `rows` has other cells for some of them."""
    lines = (f"{name},{(ROWS | rows)[name]}" for name in names)
    return file("orders.csv", "\n".join([HEADER, *lines]))


def export_with(columns, **cells):
    """Return an export with more columns. `cells` has the orders, and their cells in those."""
    lines = (f"{name},{ROWS[name]},{more}" for name, more in cells.items())
    return file("orders.csv", "\n".join([f"{HEADER},{columns}", *lines]))


def export_on(**orders):
    """Return an export that assigns orders to machines, as in `export_on(Jet="AB", Beam="C")`."""
    machines = {name: machine for machine, names in orders.items() for name in names}
    return export_with("Machine", **dict(sorted(machines.items())))


def monday(*files, **options):
    files = files or (export("ABCDE"), changeovers())
    return InteractivePlanner.open(*files, **{"start": MONDAY, "shifts": SHIFTS} | options)


def two_machines(**options):
    return monday(export_on(Jet="ABC", Beam="DE"), changeovers(), all_machines=True, **options)


def saved(planner):
    return file("week.antplan", project_file.render(planner.project(planner.params)))


def reopened(planner):
    return InteractivePlanner.open(saved(planner))


def rolled(planner, *files, **options):
    """Return another planner, which has the saved project and then Tuesday's export."""
    planner = reopened(planner)
    planner.roll_forward(*files, **{"start": TUESDAY} | options)
    return planner


def only_machine(planner):
    (machine,) = planner.plan.sequences
    return machine


def schedule(planner, machine=None):
    return planner.plan.schedules[machine or only_machine(planner)]


def instance(planner, machine=None):
    return schedule(planner, machine).instance


def job(planner, name):
    (found,) = (each for each in planner.shop.jobs if each.name == name)
    return found


def frozen(planner, machine=None):
    data = instance(planner, machine)
    return [data.names[at] for at in data.first]


def decided(planner):
    return {(each.kind, *each.jobs) for each in planner.decisions}


def decision(planner, kind):
    (found,) = (each for each in planner.decisions if each.kind == kind)
    return found


def note(planner, kind):
    """Return the sentence of the last step's only note of this kind."""
    (found,) = (each for each in planner.state.step.notes if each.kind == kind)
    return str(found)


def edit(planner, machine=None, for_every_machine=(), **keywords):
    """Give a machine's instance other keywords, as typing on the Instance page does."""
    machine = machine or only_machine(planner)
    edited = changed(instance(planner, machine), **keywords)
    planner.edit(machine, edited, for_every_machine=for_every_machine)
