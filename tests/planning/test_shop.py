"""A shop that is built by hand, and the limits on a shop's size and on the time of its search."""

from datetime import date, datetime
from itertools import permutations

import pytest

import solver
from solver import Calendar, Changeovers, Job, Machine, Shop
from solver.model.limits import MAX_MACHINES
from solver.planning import searches
from solver.planning.interactive_planner import InteractivePlanner
from tests.messages import refused
from tests.planning.exports import file, reopened

TABLE = Changeovers(["white", "black"], [[0, 1], [5, 0]])
NORTH = Machine("North", changeovers=TABLE, current="white")
SOUTH = Machine("South", changeovers=TABLE, speed=0.8)
JOBS = [
    Job("A-1", 3, due=6, weight=2, family="black", machines=["North"]),
    Job("A-2", {"South": 2.5}, due=5, family="white"),
    Job("A-3", 2, due=9, family="white", release=1, machines=["North"]),
    Job("A-4", 4, due=7, family="black", machines=["South"]),
]
SHOP = Shop(JOBS, [NORTH, SOUTH, Machine("Spare")])


def test_evaluate_times_each_machine():
    result = solver.evaluate(SHOP)
    assert result.sequences == {"North": ["A-1", "A-3"], "South": ["A-2", "A-4"], "Spare": []}
    north, south = ([slot.finish for slot in each.slots] for each in result.schedules.values())
    assert north == [1 + 3, 4 + 5 + 2]
    assert south == [2.5, 2.5 + 1 + 4 / 0.8]  # only a plain duration is divided by the speed
    assert result.cost == (11 - 9) + (8.5 - 7)
    assert result.feasible


def test_solve_finds_the_best_of_all_sequences():
    costs = [
        solver.evaluate(SHOP, {"North": north, "South": south}).cost
        for north in permutations(["A-1", "A-3"])
        for south in permutations(["A-2", "A-4"])
    ]
    result = solver.solve(SHOP, seed=1, time_limit=60)  # it ends when the optimum is proven
    assert result.cost == min(costs) == solver.evaluate(SHOP, result.sequences).cost
    assert result.sequences["Spare"] == [] and result.feasible


def test_a_shop_can_be_built_again_from_its_parts():
    again = Shop(SHOP.jobs, SHOP.machines)
    assert again.jobs == SHOP.jobs
    assert solver.evaluate(again).cost == solver.evaluate(SHOP).cost


def test_dates_rules_and_the_cost_of_setups():
    calendar = Calendar("2027-03-15 06:00", "Mon-Fri 06:00-14:00")
    jobs = [
        Job("A", 6, due=date(2027, 3, 15), setup=1),
        Job("B", 3, deadline=datetime(2027, 3, 15, 12), extras={"Customer": "Ash"}),
    ]
    machines = [Machine("Jet", calendar=calendar)]
    shop = Shop(jobs, machines, unit="h", precedences=[("A", "B")], setup_weight=2)
    result = solver.evaluate(shop)
    assert result.schedules["Jet"].dates[1].finish == datetime(2027, 3, 16, 8)  # after 10 h
    assert result.cost == 2 * 1  # for A's setup
    assert not result.feasible and not solver.solve(shop, iterations=1).feasible


def test_a_planner_saves_a_shop_with_an_idle_machine_and_gives_it_an_order():
    planner = reopened(InteractivePlanner(SHOP))
    assert planner.shop.jobs == Shop(planner.shop.jobs, planner.shop.machines).jobs
    assert planner.plan.cost == solver.evaluate(SHOP).cost
    planner.add_order(Job("R", 2, due=1), machine="Spare")
    assert planner.plan.cost == solver.evaluate(SHOP).cost + (2 - 1)


def test_a_rush_order_has_its_duration_on_its_machine_like_the_shops_other_jobs():
    planner = solver.Planner(SHOP)
    planner.add_order(Job("R", 4, family="white", machines=["South"]))
    durations = {job.name: job.duration for job in planner.shop.jobs}
    assert (durations["R"], durations["A-4"]) == (4, 4 / 0.8)


ONE = [Machine("M")]
TWO = [Machine("M"), Machine("N")]


@pytest.mark.parametrize(
    ("jobs", "machines", "keywords", "facts"),
    [
        ([], ONE, {}, ["no jobs"]),
        ([Job("A", 1)], [], {}, [1, 200, 0]),
        ([Job("A", 1)], ["M"], {}, ["Machine", "'M'"]),
        ([Job("A", 1)], ONE * 2, {}, ["'M'"]),
        ([Job("A", 1)], [Machine("M", speed=0)], {}, ["speed", "'M'"]),
        ([Job("A", 1)], [Machine("M", changeovers=[[0]])], {}, ["'M'", "Changeovers"]),
        ([Job("A", 1)], [Machine("M", calendar="2027-03-15")], {}, ["'M'", "Calendar"]),
        ([Job("A", 1)], [Machine("M", calendar=Calendar("2027-03-15"))], {}, ["unit"]),
        ([("A", 1)], ONE, {}, ["Job"]),
        ([Job("A", 1)] * 2, ONE, {}, ["'A'"]),
        ([Job("A", 1)], TWO, {}, ["'A'", "'M'", "'N'"]),
        ([Job("A", {"M": 1, "N": 2})], TWO, {}, ["'A'", "'M'", "'N'"]),
        ([Job("A", {"M": 1}, machines=["N"])], TWO, {}, ["'A'", "no machine"]),
        ([Job("A", 1, machines=["X"])], TWO, {}, ["'A'", "'X'"]),
        ([Job("A", 1, machines=3)], TWO, {}, ["'A'", "machines"]),
        ([Job("A", -1)], ONE, {}, ["'A'", -1]),
        ([Job("A", "long")], ONE, {}, ["'A'", "'long'"]),
        ([Job("A", 1, weight=-2)], ONE, {}, ["'A'", -2]),
        ([Job("A", 1, due="soon")], ONE, {}, ["'A'", "'soon'"]),
        ([Job("A", 1, extras=["Ash"])], ONE, {}, ["'A'", "extras"]),
        ([Job("A", 1, due=date(2027, 3, 15))], ONE, {}, ["calendar"]),
        ([Job("A", 1, family="teal")], [NORTH], {}, ["'North'", "'teal'"]),
        ([Job("A", 1)], ONE, {"unit": "weeks"}, ["'weeks'"]),
        ([Job("A", 1)], ONE, {"setup_weight": -1}, ["setup_weight"]),
        ([Job("A", 1)], ONE, {"precedences": [("A", "Z")]}, ["'Z'"]),
        ([Job("A", 1)], ONE, {"precedences": ["A"]}, ["precedences"]),
        (JOBS, [NORTH, SOUTH], {"precedences": [("A-1", "A-2")]}, ["'A-1'", "'A-2'"]),
        (JOBS, [NORTH, SOUTH, Machine("X", changeovers=TABLE, current="teal")], {}, ["'teal'"]),
        (JOBS, [NORTH, SOUTH, Machine("X", calendar=Calendar("2027-03-15"))], {}, ["'X'", "unit"]),
    ],
)
def test_a_bad_shop_is_refused(jobs, machines, keywords, facts):
    with refused(*facts):
        Shop(jobs, machines, **keywords)


@pytest.mark.parametrize(
    ("sequences", "facts"),
    [
        (["A-1", "A-3"], ["mapping"]),
        ({"East": []}, ["'East'"]),
        ({"North": ["A-1", "A-3"]}, ["'South'", "'A-2'"]),
        ({"North": ["A-1", "A-3", "A-2"], "South": ["A-4"]}, ["'North'", "'A-2'"]),
        ({"North": ["A-1", "A-3"], "South": ["A-2", "A-4"], "Spare": ["A-1"]}, ["'Spare'"]),
        ({"North": None}, ["'North'"]),
    ],
)
def test_bad_sequences_are_refused(sequences, facts):
    with refused(*facts):
        solver.evaluate(SHOP, sequences)


def test_very_many_machines_get_no_more_work_than_fits_the_time_limit(monkeypatch):
    asked, run = [], searches.run

    def counted_run(instance, params, seed, limits, *more):
        asked.append((params.prove, limits.iterations))
        return run(instance, params, seed, limits, *more)

    monkeypatch.setattr(searches, "run", counted_run)
    monkeypatch.setattr(searches, "clock", lambda: 0.01 * len(asked))
    names = [str(number) for number in range(20)]
    jobs = [Job(job, 1, due=due, machines=[m]) for m in names for job, due in (("A", 2), ("B", 1))]
    planner = solver.Planner(Shop(jobs, map(Machine, names)))
    planner.optimise(seconds=20 * 0.01)
    assert asked == [(False, 1)] * 20
    assert planner.plan.cost == 0  # every machine has B first


def export_for(machines):
    rows = (f"J{number},1,{number},M{number}" for number in machines)
    return file("orders.csv", "\n".join(["job,duration,due,machine", *rows]))


def test_the_number_of_machines_is_limited():
    assert MAX_MACHINES == 200  # as the manual says
    with refused(200, 201):
        Shop([Job("A", 1, machines=["0"])], [Machine(str(number)) for number in range(201)])
    with refused(200, 201):
        solver.Planner.open(export_for(range(201)), all_machines=True)
    planner = solver.Planner.open(export_for(range(200)), all_machines=True)
    assert len(planner.plan.sequences) == 200
    planner.roll_forward(export_for(range(1, 201)))  # M0 is idle, and makes room for M200
    assert set(planner.plan.sequences) == {f"M{number}" for number in range(1, 201)}


@pytest.mark.parametrize("share_used", [1, 0])
@pytest.mark.parametrize("caller", ["optimise", "solve"])
def test_the_machines_share_the_time_limit(monkeypatch, caller, share_used):
    """Each search is cut to one iteration, and a made-up clock counts what it may have used."""
    asked, run = [], searches.run

    def counted_run(instance, params, seed, limits, *more):
        asked.append(limits.time_limit)
        return run(instance, params, seed, searches.Limits(iterations=1), *more)

    monkeypatch.setattr(searches, "run", counted_run)
    monkeypatch.setattr(searches, "clock", lambda: share_used * sum(asked))
    sizes = {"Large": 12, "Small": 2, "Middle": 6}
    jobs = [Job(f"{m}{at}", 1, due=1, machines=[m]) for m in sizes for at in range(sizes[m])]
    shop = Shop(jobs, [*map(Machine, sizes)])
    if caller == "optimise":
        solver.Planner(shop).optimise(seconds=2)
    else:
        solver.solve(shop, time_limit=2)
    assert len(asked) == 3
    assert 0.1 < asked[0] <= 2 * 2 / 20  # the smallest machine has 2 of the 20 jobs
    if share_used:
        assert 1.5 < sum(asked) <= 2  # the rest is for lower bounds and for taking moves back
    else:
        assert 1.5 < asked[-1] <= 2  # time that the others leave goes to the last
