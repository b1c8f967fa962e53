"""A state machine for Hypothesis that plays a planner's week in a made-up plant.

It keeps its own record of the orders that the ERP system has and that the planner has added or
taken out, and checks the planner against that after each step. Each rule draws one seed, and makes
all of its choices with that. A subclass can override `restart` to keep the work in another way.
"""

import random
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import solver
from solver import Changeovers, InputError, Job
from solver.model.calendar import changed_calendar
from solver.model.edits import changed, subset
from solver.model.instance import fingerprint, given_values, has_job_matrix
from solver.model.job_fields import BY_ATTRIBUTE, FIELDS
from solver.model.plans.plan import Plan
from solver.model.plans.plan_data import PlanData
from solver.model.schedule import ranking_key
from solver.planning import searches
from solver.planning.decision_words import describe
from solver.planning.history import PlannerHistory
from solver.planning.interactive_planner import InteractivePlanner, is_comparable
from solver.search.limits import Limits
from tests.planning.exports import CHANGEOVERS, SHIFTS, file, reopened

FIRST_START = datetime(2027, 3, 15, 6)
HOURS_A_DAY = 8
MACHINES = ("Beam", "Jet", "Winch")
COLOURS = ("White", "Red", "Navy")
SEEDS = st.integers(0, 2**32)


@dataclass(frozen=True)
class Order:
    machine: str
    colour: str
    hours: float
    due_day: int
    weight: int
    status: str = "Open"


@dataclass(frozen=True)
class Expected:
    """What the planner should hold. Orders go by the names that the ERP system has for them."""

    orders: dict
    day: int = 0
    added: frozenset = frozenset()
    taken_out: frozenset = frozenset()
    new_names: dict = field(default_factory=dict)

    @property
    def open_orders(self):
        exported = {name for name, order in self.orders.items() if order.status != "Cancelled"}
        return (exported | self.added) - self.taken_out


def original_name(name):
    """Return an order's name in the ERP system. The rule that renames orders only adds a +."""
    return name.rstrip("+")


def schedule_facts(schedule):
    data = schedule.instance
    texts = (data.title, data.unit, data.calendar, data.current, dict(data.extras))
    values = [
        given_values(data, each) for each in FIELDS if getattr(data, each.keyword) is not None
    ]
    return schedule.slots, schedule.cost, schedule.violations, fingerprint(data), texts, values


def plan_facts(plan):
    """Return all that a plan shows, in a form that can be compared with ==."""
    if plan is None:
        return None
    return {
        "machines": dict(plan.machines),
        "schedules": {name: schedule_facts(plan.schedule(name)) for name in plan.busy_machines},
        "decisions": [(each.machine, describe(each, plan)) for each in plan.data.in_effect],
        "conflicts": plan.data.conflicts,
    }


def facts(planner):
    state = planner.state
    plans = {"plan": state.plan, "floor": state.floor}
    found = {name: plan_facts(plan) for name, plan in plans.items()}
    return found | {"arrivals": state.arrivals, "plant": state.plant}


def data_facts(plan):
    """Return the data in use, whatever the plan's sequences are."""
    return plan_facts(Plan.as_given(plan.data))["schedules"]


def values_by_job(data):
    """Return an instance's values by the jobs' names, with numbers for points in time."""
    by_job = {}
    for at, name in enumerate(data.names):
        values = {
            each.attribute: each.blank if column is None else column[at]
            for each in FIELDS
            for column in [getattr(data, each.keyword)]
            if each.attribute != "deadline"  # a pin makes it follow the due date
        }
        setups = dict(zip(data.names, data.setups[at], strict=True))
        by_job[name] = values, setups, data.initial_setups[at]
    pairs = {(data.names[a], data.names[b]) for a, b in data.precedences}
    return by_job, pairs, [data.names[at] for at in data.first], data.calendar, data.setup_weight


def machine_states(planner):
    """Return the calendar of each machine that has jobs, and each job's setup if it runs first."""
    instances = {name: each.instance for name, each in planner.plan.schedules.items()}
    return {
        name: (data.calendar, dict(zip(data.names, data.initial_setups, strict=True)))
        for name, data in instances.items()
    }


class PlannerMachine(RuleBasedStateMachine):
    def restart(self, planner):
        """Return a planner with the same work, as it is after the program has been restarted."""
        return reopened(planner)

    @initialize(seed=SEEDS, has_dates=st.booleans(), has_families=st.booleans())
    def open_first_export(self, seed, has_dates, has_families):
        rng = random.Random(seed)
        self.has_dates = has_dates
        self.has_families = has_families
        self.machines = MACHINES[: rng.choice([1, 2, 3, 3])]
        self.orders_made = 0
        self.expected = Expected(self.new_orders(rng, rng.randint(4, 9), day=0))
        options = {"shifts": SHIFTS} if has_dates and rng.random() < 0.7 else {}
        self.planner = InteractivePlanner.open(
            *self.files(self.expected),
            *([file("changeovers.csv", CHANGEOVERS)] if has_families else []),
            all_machines=len(self.machines) > 1,
            **self.start_of(0) | options,
        )
        self.earlier = []
        self.undone = []
        self.scenarios = {}

    def new_orders(self, rng, count, day):
        orders = {}
        for _ in range(count):
            self.orders_made += 1
            orders[f"A-{self.orders_made}"] = Order(
                rng.choice(self.machines),
                rng.choice(COLOURS),
                rng.choice([0.5, 1, 2, 3.25, 5]),
                day + rng.randint(0, 4),
                rng.randint(1, 5),
            )
        return orders

    def start_of(self, day):
        return {"start": FIRST_START + timedelta(days=day)} if self.has_dates else {}

    def point(self, days_ahead, day=None):
        """Return the end of a later day: a date, or without dates the working time until then."""
        if not self.has_dates:
            return HOURS_A_DAY * (days_ahead + 1)
        day = self.expected.day if day is None else day
        return FIRST_START.date() + timedelta(days=day + days_ahead)

    def files(self, expected):
        due = "Due" if self.has_dates else "Due (h)"
        rows = [f"Order,Machine,Run time (h),{due},Weight,Qty,Status,Colour"]
        for name, order in expected.orders.items():
            due = self.point(order.due_day - expected.day, expected.day)
            cells = (order.hours, due, order.weight, int(100 * order.hours), order.status)
            rows.append(",".join(map(str, (name, order.machine, *cells, order.colour))))
        if self.has_families:
            return [file("orders.csv", "\n".join(rows))]
        matrix = [",".join(["from/to (h)", *expected.orders])]
        for before in expected.orders:
            times = (
                int(before[2:]) * 3 % (int(after[2:]) + 1) % 4 / 2 for after in expected.orders
            )
            matrix.append(",".join(map(str, (before, *times))))
        orders = "\n".join(row.rpartition(",")[0] for row in rows)
        return [file("orders.csv", orders), file("setups.csv", "\n".join(matrix))]

    @contextmanager
    def step(self, words, may_be_refused=True):
        """Check that the block makes at most one step, and none if it raises `InputError`."""
        note(words)
        history, before, expected = self.planner.history, facts(self.planner), self.expected
        try:
            yield
        except InputError as error:
            note(f"    refused: {error}")
            if not may_be_refused:
                raise
            assert self.planner.history is history and facts(self.planner) == before
            self.expected = expected
        if len(self.planner.history.states) > len(history.states):
            assert len(self.planner.history.states) == len(history.states) + 1
            self.earlier.append((before, expected))
            self.undone = []

    def choose(self, rng):
        """Return a machine that has jobs, its instance, and two of its jobs, which may be one."""
        plan = self.planner.state.plan
        machine = rng.choice(plan.busy_machines)
        jobs = rng.sample(plan.machines[machine].sequence * 2, 2)
        return machine, plan.instance(machine), *jobs

    @rule(seed=SEEDS, days=st.sampled_from([0, 1, 1, 2]))
    def load_export(self, seed, days):
        """Load a later day's export or, after 0 days, a corrected one."""
        rng, old = random.Random(seed), self.expected
        day = old.day + days
        orders = self.next_orders(rng, days) | self.new_orders(rng, rng.randint(0, 3), day)
        if all(order.status == "Cancelled" for order in orders.values()):
            orders |= self.new_orders(rng, 2, day)
        before = self.planner.state
        with self.step(f"export of day {day}: {orders}", may_be_refused=False):
            new = replace(old, orders=orders, day=day)
            self.planner.roll_forward(*self.files(new), new_plan=False, **self.start_of(day))
            state = self.planner.state
            if state.step.kind == "rolled_forward":
                new = replace(new, added=old.added - old.taken_out, taken_out=frozenset())
                assert state.floor.timed.cost == before.plan.timed.cost
                self.check_arrivals(old, new)
            else:
                assert state.floor is before.floor
                new = replace(new, taken_out=old.taken_out & self.still_on_machine(old, orders))
            self.expected = new
            if self.has_dates:
                assert (state.step.kind == "corrected") == (days == 0)
            self.check_values_follow_orders(before.plan, state.plan)
            has_cancelled = any(order.status == "Cancelled" for order in old.orders.values())
            kinds = (before.step.kind, state.step.kind)
            if kinds == ("rolled_forward", "corrected") and not has_cancelled:
                self.check_as_if_loaded_first(new)

    def check_arrivals(self, old, new):
        exported = Expected(new.orders).open_orders
        wanted = {("new", name) for name in new.orders.keys() - old.orders.keys()}
        for name in old.open_orders & old.orders.keys():
            if name not in exported:
                wanted.add(("cancelled" if name in new.orders else "done", name))
            elif new.orders[name].machine != old.orders[name].machine:
                wanted.add(("moved", name))
        wanted |= {("reopened", name) for name in old.taken_out & exported}
        events = self.planner.state.arrivals.events
        assert {(event.kind, original_name(event.job)) for event in events} == wanted

    def check_as_if_loaded_first(self, new):
        """Check a correction against loading it in place of the export that it corrects."""
        states = self.planner.history.states[:-2]
        if not states:
            return
        direct = InteractivePlanner.restored(PlannerHistory(states))
        direct.roll_forward(*self.files(new), new_plan=False, **self.start_of(new.day))
        if direct.state.step.kind == "rolled_forward":
            assert machine_states(self.planner) == machine_states(direct)
            assert set(self.planner.state.arrivals.events) == set(direct.state.arrivals.events)

    def still_on_machine(self, old, orders):
        stay = (
            n for n, order in old.orders.items() if orders.get(n, order).machine == order.machine
        )
        return {*(name for name in stay if name in orders), *old.added}

    def next_orders(self, rng, days):
        orders = {n: o for n, o in self.expected.orders.items() if o.status != "Cancelled"}
        for sequence in self.planner.plan.sequences.values():
            for name in sequence[: rng.choice([0, 1, 1, 2, 9]) if days else 0]:
                orders.pop(original_name(name), None)
        for name, order in list(orders.items()):
            changes = [
                {"status": "Cancelled"},
                {"status": "In progress"},
                {"machine": rng.choice(self.machines)},
                {"machine": rng.choice(self.machines)},
                {"hours": order.hours + 1},
                {"due_day": order.due_day + 1},
                {"weight": order.weight + 1},
                {"colour": rng.choice(COLOURS)},
            ]
            if rng.random() < 0.3:
                orders[name] = replace(order, **rng.choice(changes))
            elif rng.random() < 0.05:
                del orders[name]
        return orders

    def check_values_follow_orders(self, before, after):
        weights = {job.name: job.weight for job in self.planner.shop.jobs}
        for decision in before.data.in_effect:
            if getattr(decision, "field", "") == "weight" and decision.jobs[0] in weights:
                assert weights[decision.jobs[0]] == decision.value

    @rule(seed=SEEDS, new_plan=st.sampled_from([None, True, False]))
    def load_wrong_file_and_undo(self, seed, new_plan):
        rng = random.Random(seed)
        wrong = Expected(self.new_orders(rng, 3, day=30), day=30)
        wrong.orders[f"A-{self.orders_made}"] = Order("Kiln", "Red", 1, 30, 1)
        files = self.files(wrong) if rng.random() < 0.8 else [file("menu.csv", "Soup,Bread\n1,x")]
        steps = len(self.earlier)
        with self.step("a wrong file"):
            self.planner.roll_forward(*files, new_plan=new_plan, **self.start_of(30))
        if len(self.earlier) > steps:
            assert facts(reopened(self.planner)) == facts(self.planner)
            self.undo()
            self.undone = None  # Redo would bring the wrong file back

    @rule(seed=SEEDS)
    def move(self, seed):
        rng = random.Random(seed)
        _, data, job, _ = self.choose(rng)
        position = rng.randint(1, len(data))
        with self.step(f"move {job} to {position}"):
            self.planner.move(job, position)
            assert any(
                s[position - 1 : position] == [job] for s in self.planner.plan.sequences.values()
            )

    @rule(seed=SEEDS)
    def decide(self, seed):
        """Make a decision of any kind, and check what removing it at once would give."""
        rng = random.Random(seed)
        before = self.planner.state.plan
        words, act = self.any_decision(rng)
        with self.step(words):
            act()
        old, new = before.data.decisions, self.planner.state.plan.data.decisions
        if len(new) > len(old) and new[: len(old)] == old:
            trial = InteractivePlanner.restored(self.planner.history)
            trial.remove(*new[len(old) :])
            assert trial.state.plan.data.decisions == old
            assert data_facts(trial.state.plan) == data_facts(before)

    decide_again = rule(seed=SEEDS)(lambda self, seed: self.decide(seed))

    def any_decision(self, rng):
        planner = self.planner
        machine, data, job, other = self.choose(rng)
        values = [
            {"weight": rng.randint(6, 9)},
            {"due": rng.choice([None, self.point(rng.randint(0, 5)), 12.5])},
            {"duration": rng.choice([0, 1.5, 4])},
            {"release": self.point(1)},
            {"deadline": self.point(rng.randint(0, 5))},
            {"family": rng.choice(COLOURS)} if self.has_families else {"weight": 1},
        ]
        value = rng.choice(values)
        count = rng.randint(0, min(len(data), 3))
        since = FIRST_START + timedelta(days=self.expected.day, hours=rng.randint(0, 30))
        amount = rng.choice([{}, {"time_left": 0.25}, {"quantity_left": 20}])
        done = rng.choice([[job], planner.plan.sequences[machine][:count]])
        start = rng.choice([None, None, 2.5])
        choices = {
            f"change {job} {value}": lambda: planner.change(job, **value),
            f"pin {job} on time": lambda: planner.pin(job, on_time=True),
            f"pin {job} before {other}": lambda: planner.pin(job, before=other),
            f"freeze {count} on {machine}": lambda: planner.freeze(count, machine=machine),
            f"stop {machine} at {since}": lambda: planner.add_stop(
                since, since + timedelta(hours=2), machine=machine
            ),
            f"{job} is running, {amount}": lambda: self.set_running(machine, job, amount),
            f"{done} done, start {start}": lambda: self.mark_done(machine, done, start),
            f"rush order like {job}": lambda: self.add_order(rng, job),
        }
        return rng.choice(list(choices.items()))

    def set_running(self, machine, job, amount):
        self.planner.set_running(job, **amount)
        first = self.planner.plan.schedules[machine].slots[0]
        assert (first.name, first.setup, first.start) == (job, 0, 0)

    def mark_done(self, machine, jobs, start):
        self.planner.mark_done(*jobs, start=start, machine=machine)
        self.take_out(jobs)

    def take_out(self, jobs):
        taken_out = self.expected.taken_out | set(map(original_name, jobs))
        self.expected = replace(self.expected, taken_out=taken_out)

    def add_order(self, rng, like):
        self.orders_made += 1
        order = Job(f"R-{self.orders_made}", 1.5, due=self.point(1), weight=rng.randint(1, 9))
        if self.has_families and rng.random() < 0.5:
            machine = rng.choice(list(self.planner.plan.sequences))  # which may be idle
            self.planner.add_order(replace(order, family=rng.choice(COLOURS)), machine=machine)
        else:
            self.planner.add_order(order, like=like)
        self.expected = replace(self.expected, added=self.expected.added | {order.name})

    @rule(seed=SEEDS)
    def edit(self, seed):
        """Edit a machine's instance, and check that the data in use are then that instance."""
        rng = random.Random(seed)
        machine, data, job, other = self.choose(rng)
        at = data.names.index(job)
        kinds = ["value", "rename", "remove", "setups", "rule", "setup_weight"]
        kind = rng.choice(kinds + ["shifts", "holidays"] * self.has_dates)
        if kind == "setups" and self.planner.state.plan.data.running(machine):
            kind = "value"  # the setups from a running job are also those from the start
        new_names = {job: f"{job}+"} if kind == "rename" else {}
        shared = [kind] if kind in ("shifts", "holidays") and rng.random() < 0.5 else []
        with self.step(f"edit {kind} of {job} on {machine}, for every machine: {shared}"):
            edited = self.edited(rng, kind, data, at, other)
            self.planner.edit(machine, edited, new_names, shared)
            assert values_by_job(self.planner.shop.instance(machine)) == values_by_job(edited)
            if kind == "remove" and job.startswith("R"):
                added = self.expected.added - {original_name(job)}
                self.expected = replace(self.expected, added=added)
            elif kind == "remove":
                self.take_out([job])

    def edited(self, rng, kind, data, at, other):
        job = data.names[at]
        if kind == "value":
            described = BY_ATTRIBUTE[rng.choice(["duration", "weight", "due"])]
            values = given_values(data, described)
            values[at] = self.point(3) if described.attribute == "due" else 7
            return changed(data, **{described.keyword: values})
        if kind == "rename":
            return changed(data, names=[f"{n}+" if n == job else n for n in data.names])
        if kind == "remove":
            return subset(data, [each for each in range(len(data)) if each != at])
        if kind == "setups" and has_job_matrix(data):
            setups = data.setups.copy()
            setups[at] += 1
            return changed(data, setups=setups)
        if kind == "setups":
            table = data.changeovers
            return changed(data, changeovers=Changeovers(table.families, table.times * 2))
        if kind == "rule":
            return changed(data, **{rng.choice(["precedences", "forbidden"]): [(job, other)]})
        if kind == "setup_weight":
            return changed(data, setup_weight=rng.randint(0, 2))
        hours = {
            "shifts": rng.choice([SHIFTS, "Mon-Sat 06:00-22:00", ""]),
            "holidays": [date(2027, 3, rng.randint(17, 25))],
        }
        return changed(data, calendar=changed_calendar(data.calendar, **{kind: hours[kind]}))

    @rule(seed=SEEDS)
    def remove_decision(self, seed):
        if not self.planner.decisions:
            return
        decision = random.Random(seed).choice(self.planner.decisions)
        jobs = set(map(original_name, decision.jobs))
        with self.step(f"remove {decision}"):
            self.planner.remove(decision)
            old = self.expected
            if decision.kind == "rush":
                self.expected = replace(old, added=old.added - jobs, taken_out=old.taken_out - jobs)
            elif decision.kind in ("done", "removed"):
                self.expected = replace(old, taken_out=old.taken_out - jobs)

    @rule(seed=SEEDS)
    def answer_conflict_or_hand_out(self, seed):
        conflicts = self.planner.state.plan.data.conflicts
        with self.step("uphold or hand out", may_be_refused=False):
            if conflicts:
                self.planner.uphold(random.Random(seed).choice(conflicts))
                assert len(self.planner.state.plan.data.conflicts) == len(conflicts) - 1
            else:
                self.planner.hand_out()

    @rule(seed=SEEDS)
    def keep_or_show_scenario(self, seed):
        rng = random.Random(seed)
        if len(self.scenarios) < 3 and rng.random() < 1 / (1 + len(self.scenarios)):
            name = self.planner.free_scenario_name()
            note(f"keep {name}")
            self.planner.keep_scenario(name)
            self.scenarios[name] = self.expected, plan_facts(self.planner.state.plan)
            return
        name = rng.choice(list(self.scenarios))
        kept, kept_facts = self.scenarios[name]
        now = self.expected
        is_related = is_comparable(self.planner.scenario(name).plan, self.planner.state.plan)
        with self.step(f"show {name}"):
            self.planner.show_scenario(name)
            if kept.orders is now.orders or not is_related:
                assert plan_facts(self.planner.state.plan) == kept_facts
                self.expected = kept
                return
            # Orders that the scenario took out stay out only if today's export corrects its own.
            taken_out = kept.taken_out.difference(self.planned_orders())
            self.expected = replace(now, added=kept.added, taken_out=taken_out)
            if self.has_dates and now.day > kept.day:
                assert not taken_out & Expected(now.orders).open_orders

    @rule(seed=SEEDS)
    def optimise(self, seed):
        before = self.planner.plan
        search = searches.Search(Limits(iterations=1), seed=seed, threads=1)
        with self.step("optimise", may_be_refused=False):
            self.planner.accept(searches.optimise(self.planner.state.plan, search))
        for machine, schedule in self.planner.plan.schedules.items():
            assert ranking_key(schedule) <= ranking_key(before.schedules[machine])

    @rule()
    def undo(self):
        note("undo")
        now = facts(self.planner), self.expected
        self.planner.undo()
        if self.earlier:
            wanted, self.expected = self.earlier.pop()
            self.undone = None if self.undone is None else [*self.undone, now]
        else:
            wanted = now[0]
        assert facts(self.planner) == wanted

    @rule()
    def redo(self):
        if self.undone is None:
            return
        note("redo")
        now = facts(self.planner), self.expected
        self.planner.redo()
        if self.undone:
            wanted, self.expected = self.undone.pop()
            self.earlier.append(now)
        else:
            wanted = now[0]
        assert facts(self.planner) == wanted

    @rule()
    def restart_the_program(self):
        """Go on after a restart. Any steps that it keeps must still be undone exactly."""
        note("restart")
        before = facts(self.planner)
        self.planner = self.restart(self.planner)
        history = self.planner.history
        assert facts(self.planner) == before
        assert {kept.name: plan_facts(kept.plan) for kept in history.scenarios} == {
            name: kept_facts for name, (_, kept_facts) in self.scenarios.items()
        }
        self.earlier = self.earlier[len(self.earlier) + 1 - len(history.states) :]
        if not history.undone:
            self.undone = []
        elif self.undone:
            self.undone = self.undone[-len(history.undone) :]

    def planned_orders(self):
        sequences = self.planner.plan.sequences.values()
        return Counter(original_name(job) for sequence in sequences for job in sequence)

    @invariant()
    def every_open_order_is_planned_once_and_on_its_machine(self):
        assert self.planned_orders() == Counter(self.expected.open_orders)
        for machine, sequence in self.planner.plan.sequences.items():
            for order in filter(None, map(self.expected.orders.get, map(original_name, sequence))):
                assert order.machine == machine

    @invariant()
    def an_order_without_decisions_has_the_exports_values(self):
        decided = {job for each in self.planner.decisions for job in each.jobs}
        for job in (job for job in self.planner.shop.jobs if job.name not in decided):
            order = self.expected.orders[job.name]
            assert (job.duration, job.weight, job.deadline) == (order.hours, order.weight, None)
            assert not self.has_dates or job.due == self.point(0, order.due_day)

    @invariant()
    def all_views_agree(self):
        plan, shop = self.planner.plan, self.planner.shop
        timed = solver.evaluate(shop, plan.sequences)
        assert (timed.sequences, timed.cost) == (plan.sequences, plan.cost)
        on_machines = {(job.machines[0], job.name) for job in shop.jobs}
        assert on_machines == {(m, job) for m, jobs in plan.sequences.items() for job in jobs}
        assert all(self.planner.warnings)
        held = self.planner.state.plan
        afresh = Plan(PlanData(held.data.export, held.data.decisions), held.machines)
        assert plan_facts(afresh) == plan_facts(held)
        for machine, schedule in plan.schedules.items():
            assert not schedule.feasible or held.machines[machine].lower_bound <= schedule.cost

    @invariant()
    def saving_and_reopening_changes_nothing(self):
        assert facts(reopened(self.planner)) == facts(self.planner)
