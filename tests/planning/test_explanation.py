"""Explanations, promised dates and searches. Each claim is checked against all sequences."""

from itertools import permutations

import numpy as np
import pytest

from solver import Instance, Job, evaluate
from solver.model.edits import changed
from solver.model.plans.plan import MachinePlan, inserted
from solver.model.schedule import ranking_key
from solver.model.shops.workload import UNNAMED
from solver.planning import actions, pin_prices, promise, searches
from solver.planning.differences import compare
from solver.planning.explanation import explain, slot_of
from solver.planning.fewest_moves import with_few_changes, with_fewest_moves
from solver.planning.interactive_planner import InteractivePlanner
from solver.search.limits import Limits
from tests.instances import EDGE_CASES, instance_with_rules, random_instance
from tests.messages import refused
from tests.planning.exports import schedule

UNTIL_PROVEN = searches.Search(Limits(time_limit=60), seed=1, threads=1, works_on_bound=True)


def long_setups(seed, **changes):
    setups = np.random.default_rng(seed).choice([0, 5, 300], (6, 6))
    first_setups = [300, 0, 300, 0, 300, 20]
    return random_instance(6, seed, setups=setups, initial_setups=first_setups, **changes)


INSTANCES = EDGE_CASES | {
    f"detours {seed}": long_setups(seed, first=range(seed % 3)) for seed in range(6)
}
INSTANCES["no deadline"] = long_setups(0, due=[200, 90, None, 10, 150, 60])
INSTANCES["all frozen"] = changed(EDGE_CASES["two jobs"], first=[0, 1])


def planner_with(timed):
    planner = InteractivePlanner(timed.instance)
    planner.take_sequences({UNNAMED: MachinePlan(tuple(timed.sequence))}, "from_solve")
    return planner


def optimised(planner, search=UNTIL_PROVEN):
    planner.accept(searches.optimise(planner.state.plan, search))
    return planner.state.plan


def on_time(plan, job):
    name = plan.instance(UNNAMED).names[job]
    return searches.optimise_on_time(plan, UNNAMED, name, UNTIL_PROVEN)


def all_schedules(instance):
    free = [job for job in range(len(instance)) if job not in instance.first]
    return [evaluate(instance, [*instance.first, *rest]) for rest in permutations(free)]


@pytest.mark.parametrize("name", INSTANCES)
def test_explanations(name):
    instance = INSTANCES[name]
    now = evaluate(instance)
    order = now.order
    everything = all_schedules(instance)
    for job in order:
        facts, slots = explain(now, job), [slot_of(other, job) for other in everything]
        assert facts.earliest == pytest.approx(min(slot.finish for slot in slots))
        assert facts.can_be_on_time == any(not slot.tardiness for slot in slots)
        assert facts.share * now.cost == pytest.approx(facts.slot.cost)
        assert bool(facts.on_time) == bool(facts.slot.tardiness and facts.can_be_on_time)
        if facts.frozen:
            continue
        places = range(len(instance.first), len(order))
        moves = [evaluate(instance, inserted(order, job, at)) for at in places]
        assert (facts.better or now).cost == min(moved.cost for moved in moves)
        if facts.on_time:
            assert not slot_of(facts.on_time, job).tardiness
            costs = [moved.cost for moved in moves if not slot_of(moved, job).tardiness]
            assert facts.on_time.cost == min(costs, default=facts.on_time.cost)


@pytest.mark.parametrize("seed", range(32))
def test_explanations_under_every_mix_of_rules(seed):
    everything = all_schedules(instance_with_rules(5, seed))
    allowed = [schedule for schedule in everything if schedule.feasible]
    now = max(allowed or everything[:1], key=ranking_key)
    for job in now.order:
        facts, slots = explain(now, job), [slot_of(other, job) for other in allowed]
        assert all(facts.earliest <= slot.finish for slot in slots)
        if now.feasible:
            assert facts.can_be_on_time in (None, any(not slot.tardiness for slot in slots))
        if facts.on_time:
            assert not slot_of(facts.on_time, job).tardiness
            assert ranking_key(facts.on_time)[:3] <= ranking_key(now)[:3]
        moves = (evaluate(now.instance, inserted(now.order, job, at)) for at in range(5))
        assert ranking_key(facts.better or now)[:4] == min(map(ranking_key, moves))[:4]


@pytest.mark.parametrize("seed", range(32))
def test_promised_dates_against_every_position(seed):
    now = min(all_schedules(instance_with_rules(5, seed)), key=ranking_key)
    planner, new = planner_with(now), Job("new", 30)
    with_new = actions.add_order(planner.state.plan, UNNAMED, new, "1").instance(UNNAMED)
    places = [evaluate(with_new, inserted(now.order, 5, at)) for at in range(6)]
    places = [
        one for one in places if all(np.less_equal(ranking_key(one)[:3], ranking_key(now)[:3]))
    ]
    finishes = [slot_of(one, 5).finish for one in places if not compare(now, one).slipped]
    offers = promise.offers(now, with_new)
    assert [offer.finish for offer in offers if offer.harmless] == sorted(finishes)[:1]
    assert [one.finish for one in offers[-1:]] == sorted(slot_of(p, 5).finish for p in places)[:1]
    for offer in offers:
        assert offer.harmless == (not compare(now, offer.schedule).slipped)
        planner.promise(UNNAMED, new, "1", offer)
        kept = schedule(planner)
        planner.undo()
        assert (kept.instance.deadlines[5], kept.cost) == (offer.finish, offer.schedule.cost)


@pytest.mark.parametrize("seed", range(0, 32, 3))
def test_few_changes_keep_the_rules_and_most_of_the_saving(seed):
    everything = all_schedules(instance_with_rules(6, seed))
    best = min(everything, key=ranking_key)
    old = max(
        (one for one in everything if ranking_key(one)[:3] == ranking_key(best)[:3]),
        key=ranking_key,
    )
    for start in (old, everything[0]):
        calm = with_few_changes(start, best)
        assert ranking_key(calm)[:3] == ranking_key(best)[:3]
        assert len(compare(start, calm).moved) <= len(compare(start, best).moved)
    assert old.cost - with_few_changes(old, best).cost >= 0.9 * (old.cost - best.cost) - 1e-6


def test_few_changes_leave_out_a_move_that_saves_little():
    instance = Instance([5] * 6, [None, None, None, 19, None, 5], [1, 1, 1, 0.1, 1, 9])
    best = evaluate(instance, [5, 3, 0, 1, 2, 4])
    assert with_few_changes(evaluate(instance), best).order == [5, 0, 1, 2, 3, 4]


def test_a_job_that_is_late_in_first_place_can_be_on_time_after_a_detour():
    setups = [[0, 0, 9], [0, 0, 9], [1, 1, 0]]
    now = evaluate(Instance([5, 5, 1], [8, None, None], None, setups, [9, 9, 0]))
    assert explain(now, 0).on_time.order[:2] == [2, 0]


@pytest.mark.parametrize("name", ["detours 0", "detours 1", "detours 5", "decimals", "huge values"])
def test_the_cheapest_way_to_be_on_time(name):
    instance = INSTANCES[name]
    plan, everything = InteractivePlanner(instance).state.plan, all_schedules(instance)
    for job in range(len(instance)):
        costs = [other.cost for other in everything if not slot_of(other, job).tardiness]
        if not costs:
            with refused(instance.names[job]):
                on_time(plan, job)
            continue
        found, bound, _ = on_time(plan, job)
        assert not slot_of(found, job).tardiness
        assert found.instance is instance
        assert bound <= min(costs) <= found.cost
        assert name == "huge values" or bound == found.cost


@pytest.mark.parametrize("name", INSTANCES)
def test_optimise_proves_small_plans(name):
    plan = optimised(InteractivePlanner(INSTANCES[name]))
    least = min(other.cost for other in all_schedules(INSTANCES[name]))
    assert plan.timed.cost == plan.machines[UNNAMED].lower_bound == least


@pytest.mark.parametrize("seed", [3, 7, 10, 13, 21, 31])
def test_searches_under_rules(seed):
    everything = all_schedules(instance_with_rules(5, seed))
    plan, best = optimised(planner_with(everything[0])), min(everything, key=ranking_key)
    assert plan.machines[UNNAMED].proven_infeasible != best.feasible
    if not best.feasible:
        return
    now = plan.schedule(UNNAMED)
    assert ranking_key(now) == ranking_key(best) and plan.is_setup_optimal(UNNAMED)
    for job in (job for job in range(5) if explain(now, job).can_be_on_time is None):
        costs = [s.cost for s in everything if s.feasible and not slot_of(s, job).tardiness]
        found = on_time(plan, job)
        assert found.proven_infeasible if not costs else found.schedule.cost == min(costs)


def test_a_search_that_is_stopped_at_once_keeps_what_an_earlier_one_found():
    planner = InteractivePlanner(random_instance(80, first=range(3)))
    given = schedule(planner)
    planner.optimise(seconds=0.3, seed=1)
    good = schedule(planner)
    assert good.cost < given.cost and good.order[:3] == [0, 1, 2]
    stopped = searches.Search(Limits(time_limit=600), seed=2, threads=1, watcher=lambda _: True)
    assert optimised(planner, stopped).timed.cost <= good.cost
    with_population = MachinePlan(tuple(given.sequence), population=(tuple(good.order),))
    planner.take_sequences({UNNAMED: with_population}, "from_solve")
    assert optimised(planner, stopped).timed.cost <= good.cost


def test_a_pin_costs_what_the_best_plan_without_it_saves():
    planner = InteractivePlanner(Instance([2, 2, 2], [2, 2, None], [5, 1, 1], names="ABC"))
    planner.pin("B", on_time=True)
    planner.pin("B", before="C")
    prices = dict(pin_prices.prices(optimised(planner), UNNAMED, seed=1))
    on_time_pin, before_pin = planner.decisions
    assert prices[None].cost == prices[on_time_pin].cost == 2 * 5 - 2 * 1  # A is late, and not B
    assert prices[before_pin].cost == 0


def test_taking_the_sequence_that_has_a_job_on_time_pins_it():
    planner = InteractivePlanner(Instance([2, 2], [2, 2], names="AB"))
    planner.put_on_time(UNNAMED, "B", explain(schedule(planner), "B").on_time.sequence)
    assert schedule(planner).sequence == ["B", "A"]
    assert [(each.kind, each.jobs) for each in planner.decisions] == [("on_time", ("B",))]


def test_moves_that_gain_nothing_are_taken_back():
    instance = Instance([5] * 8, [None] * 7 + [5])
    drifted = evaluate(instance, [7, 3, 6, 0, 2, 1, 5, 4])
    assert with_fewest_moves(evaluate(instance), drifted).order == [7, 0, 1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("seed", range(10))
def test_taking_moves_back_makes_nothing_worse(seed):
    old = evaluate(random_instance(12, seed, due=[400, 2000] * 6, first=[0, 1]))
    new = evaluate(old.instance, [0, 1, *np.random.default_rng(seed).permutation(range(2, 12))])
    kept = with_fewest_moves(old, new)
    assert kept.cost <= new.cost and kept.setup_time <= new.setup_time
    assert len(compare(old, kept).moved) <= len(compare(old, new).moved)


def test_with_no_late_order_the_setup_time_still_falls():
    instance = random_instance(6, due=[None] * 6)
    found = optimised(InteractivePlanner(instance)).schedule(UNNAMED)
    assert found.setup_time == min(other.setup_time for other in all_schedules(instance))
