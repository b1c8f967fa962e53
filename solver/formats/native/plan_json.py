"""Writes and reads a plan as JSON: each machine's export and sequence, and the decisions."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, get_args

from solver.formats.native import decision_json, instance_json
from solver.formats.native.json_file import Fields
from solver.formats.source import blaming
from solver.model.calendar import as_text
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.model.instance import MAX_JOBS, Instance, fingerprint
from solver.model.limits import MAX_MACHINES
from solver.model.plans.decisions import Setting
from solver.model.plans.plan import MachinePlan, Plan, Status
from solver.model.plans.plan_data import PlanData
from solver.model.schedule import Schedule
from solver.model.shops.records import Machine
from solver.model.shops.workload import Workload
from solver.model.units import SECONDS

MAX_SCENARIOS = 200
# An open instance holds a setup for each pair of jobs, however short its text in the file.
MAX_PAIRS = 8 * MAX_JOBS**2


def encode(plan: Plan, place: Callable[[Instance], int]) -> dict[str, Any]:
    """Return a plan as JSON. `place` gives the index of an instance in the file's list of them."""
    machines = []
    for name, known in plan.machines.items():
        export = plan.data.export[name]
        entry: dict[str, Any] = {"name": name}
        entry |= {"export": place(export.instance)} if export.jobs else {"idle": _idle(export)}
        entry |= {"sequence": known.sequence, "status": known.status}
        if known.sequence:
            schedule = plan.schedule(name)
            entry |= {
                "fingerprint": fingerprint(schedule.instance),
                "lower_bound": max(min(known.lower_bound, schedule.cost), 0),
                "least_setup": known.least_setup,
                "proven_infeasible": known.proven_infeasible,
                "population": known.population,
            }
        machines.append(entry)
    return {"machines": machines, "decisions": [*map(decision_json.encode, plan.data.decisions)]}


class PlanDecoder:
    """Reads the plans of one project. Plans with the same export and decisions share their data."""

    def __init__(self, instances: Sequence[Instance]) -> None:
        self._instances = instances
        self._workloads: dict[tuple[str, object], Workload] = {}
        self._first: PlanData | None = None
        self._pairs = sum(len(instance) ** 2 for instance in instances)

    def plan(self, what: str, value: object) -> Plan:
        with blaming(what):
            fields = Fields(value, "It")
            entries = [Fields(each, "A machine") for each in fields.take("machines", dict, depth=1)]
            by_name = {entry.take("name", str): entry for entry in entries}
            if not 0 < len(by_name) == len(entries) <= MAX_MACHINES or "" in by_name:
                raise InputError(
                    f"'machines' must have from 1 to {MAX_MACHINES} machines, each with a 'name' "
                    "of its own."
                )
            data = self._data(by_name, fields.take("decisions", dict, depth=1))
            machines = {name: _sequence(entry) for name, entry in by_name.items()}
            plan = Plan(data, machines)
            for name, entry in by_name.items():
                if machines[name].sequence or data.in_use(name).jobs:
                    machines[name] = _with_proofs(machines[name], entry, plan.schedule(name))
            return plan

    def _data(self, machines: dict[str, Fields], entries: list[object]) -> PlanData:
        export = {name: self._export(name, entry) for name, entry in machines.items()}
        decisions = []
        for number, entry in enumerate(entries, 1):
            with blaming(f"decision {number}"):
                decision = decision_json.decode(entry)
                is_shared = isinstance(decision, Setting) and not decision.machine
                if decision.machine not in export and not is_shared:
                    raise InputError(f"There is no machine {quote(decision.machine)}.")
                decisions.append(decision)
        first = self._first or PlanData({})
        wanted = PlanData(export, tuple(decisions))
        for name, own in wanted.decisions_of.items():
            if own and own != first.decisions_of.get(name):
                self._pairs += len(wanted.orders[name]) ** 2
        if self._pairs > MAX_PAIRS + MAX_JOBS**2:
            raise InputError("It has too many large plans for the memory. Keep fewer scenarios.")
        data = first.with_decisions(decisions, export)
        self._first = self._first or data
        return data

    def _export(self, name: str, entry: Fields) -> Workload:
        if "idle" in entry.values:
            key: object = repr(entry.values["idle"])
            if (name, key) not in self._workloads:
                self._workloads[name, key] = _idle_workload(name, entry.values["idle"])
        else:
            key = instance = instance_at(entry, "export", self._instances)
            if (name, key) not in self._workloads:
                self._workloads[name, key] = Workload.of(name, instance)
        return self._workloads[name, key]


def instance_at(fields: Fields, key: str, instances: Sequence[Instance]) -> Instance:
    """Return the instance whose index is saved under this key."""
    return instances[check_whole(f"'{key}'", fields.take(key, int), 0, len(instances) - 1)]


def scenario_entries(fields: Fields) -> list[object]:
    entries: list[object] = fields.take("scenarios", dict, depth=1)
    if len(entries) > MAX_SCENARIOS:
        raise InputError(f"There are {len(entries):,} scenarios, and the limit is {MAX_SCENARIOS}.")
    return entries


def bound_and_population(
    fields: Fields, schedule: Schedule
) -> tuple[float, tuple[tuple[int, ...], ...]] | None:
    """Return a saved sequence's lower bound and population.

    It returns None if somebody has edited the file's numbers, since nothing is proven then.
    """
    if fields.take("fingerprint", str) != fingerprint(schedule.instance):
        return None
    bound = fields.take("lower_bound", float)
    population = fields.take("population", int, depth=2)
    jobs = list(range(len(schedule.slots)))
    if any(sorted(order) != jobs for order in population):
        raise InputError("Each order in 'population' must have every job's index once.")
    bound = check_number("'lower_bound'", bound, 0, float(schedule.cost))
    return bound, tuple(map(tuple, population))


def _sequence(entry: Fields) -> MachinePlan:
    if (status := entry.take("status", str)) not in get_args(Status):
        raise InputError(f"'status' must be one of {listing(get_args(Status))}.")
    return MachinePlan(tuple(entry.take("sequence", str, depth=1)), status)


def _with_proofs(known: MachinePlan, entry: Fields, schedule: Schedule) -> MachinePlan:
    """Add what a search had proven about a sequence, unless the data have been edited since."""
    if (found := bound_and_population(entry, schedule)) is None:
        return MachinePlan(known.sequence, "trial" if known.is_settled else known.status)
    return replace(
        known,
        lower_bound=found[0],
        population=found[1],
        least_setup=check_number("'least_setup'", entry.take("least_setup", float), 0),
        proven_infeasible=entry.take("proven_infeasible", bool),
    )


def _idle(workload: Workload) -> dict[str, Any]:
    """Return the settings of a machine that has no orders in the export, as JSON."""
    machine = workload.machine
    return {
        "unit": workload.unit,
        "setup_weight": workload.setup_weight,
        "calendar": machine.calendar and as_text(machine.calendar),
        "changeovers": machine.changeovers
        and instance_json.encode_changeovers(machine.changeovers),
        "current": machine.current,
    }


def _idle_workload(name: str, value: object) -> Workload:
    take = Fields(value, "'idle'").take
    machine = Machine(
        name,
        changeovers=instance_json.decode_changeovers(take("changeovers", dict, optional=True)),
        current=take("current", str, optional=True),
        calendar=instance_json.decode_calendar(take("calendar", dict, optional=True)),
    )
    if (unit := take("unit", str, optional=True)) not in (*SECONDS, None):
        raise InputError(f"'unit' must be one of {listing(list(SECONDS))}, not {quote(unit)}.")
    weight = check_number("'setup_weight'", take("setup_weight", float), 0)
    return Workload(machine, unit=unit, setup_weight=weight)
