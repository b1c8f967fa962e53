"""Finds the shops in a workspace of version 1: the one in use, and those that were set aside.

Version 1 kept a machine's data, its edits, its files and its plan in four places, and a page
brought them into step only when it was drawn. This module matches them up again.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.saving.version1.old_records import OldRecord
from solver.formats.native.earlier_plans import EarlierPlan
from solver.model.changeovers import label_key
from solver.model.edits import version
from solver.model.instance import Instance
from solver.model.schedule import Schedule

NO_ORIGIN = OldRecord("Origin", {"machine": "", "plant": None, "export": None, "elsewhere": ()})


@dataclass(eq=False)
class OldMachine:
    """All that version 1 had for one machine's data."""

    active: ActiveInstance
    """The latest data, with the edits made on Instance and without the decisions made on Plan."""
    name: str = ""
    """The machine's name, if all machines of its file were planned."""
    origin: OldRecord = NO_ORIGIN
    steps: Sequence[OldRecord] = ()
    undone: Sequence[OldRecord] = ()
    has_pending_edit: bool = False
    """Whether the data were edited after the Plan page was last drawn."""
    upheld: Sequence[OldRecord] = ()
    best_so_far: Schedule | None = None
    scenarios: Sequence[EarlierPlan] = ()
    edits: OldRecord | None = None
    files: OldRecord | None = None

    @property
    def unedited(self) -> ActiveInstance:
        return self.edits.origin if self.edits else self.active

    @property
    def is_planned(self) -> bool:
        has_steps = any(step.label or step.confirmed for step in (*self.steps, *self.undone))
        return has_steps or self.best_so_far is not None


OldShop: TypeAlias = list[OldMachine]


class OldShops(NamedTuple):
    in_use: OldShop
    """The machines in use. The last of them was on show."""
    set_aside: list[OldShop]
    """The other shops, with the latest last."""


@dataclass
class _Unmatched:
    """Edits and sets of files that have yet to be matched with their data."""

    edits: list[OldRecord] = field(default_factory=list)
    files: list[OldRecord] = field(default_factory=list)

    @staticmethod
    def of(edits: Sequence[OldRecord | None], files: Sequence[OldRecord | None]) -> "_Unmatched":
        readable = (each for each in files if each and each.sources and each.reading.instance)
        return _Unmatched([*filter(None, edits)], list(dict.fromkeys(readable)))

    def attach(self, machine: OldMachine) -> OldMachine:
        """Give the machine the edits and the files that its data came from."""
        machine.edits = next((e for e in self.edits if e.active.key == machine.active.key), None)
        if machine.edits:
            self.edits.remove(machine.edits)
        key = machine.unedited.key
        machine.files = next((f for f in self.files if version(f.reading.instance) == key), None)
        if machine.files:
            self.files.remove(machine.files)
        return machine

    def remaining(self) -> Iterator[OldMachine]:
        """Yield a machine without a plan for all edits and files that are still unmatched."""
        for edits in [each for each in self.edits if len(each.drafts) > 1]:
            yield self.attach(OldMachine(edits.active))
        for files in self.files:
            yield OldMachine(ActiveInstance(files.reading.instance), files=files)


def old_shops(workspace: OldRecord) -> OldShops:
    editing, uploads = workspace.get("editing"), workspace.get("uploads")
    unmatched = _Unmatched.of(
        [editing.edits, editing.set_aside] if editing else [],
        [uploads.used, uploads.replaced] if uploads else [],
    )
    shown, earlier = _with_plans(workspace.active, workspace.get("planning"))
    unmatched.attach(shown)
    others, others_earlier = _other_machines(workspace.get("machines", {}))
    hidden, hidden_earlier = _other_machines(workspace.get("own_machines", {}))
    in_use = [shown]
    shops = [hidden]
    if shown.name:
        in_use = [*(each for each in others if each.name != shown.name), shown]
    else:
        shops.append(others)
    shops = [shop for shop in shops if shop]
    latest_first = [*map(unmatched.attach, (*earlier, *others_earlier, *hidden_earlier))]
    for machine in (*unmatched.remaining(), *latest_first):
        _add_to_its_shop(machine, shops)
    return OldShops(in_use, [_with_whole_sample(shop) for shop in reversed(shops)])


def _other_machines(saved: Mapping[str, OldRecord]) -> tuple[OldShop, list[OldMachine]]:
    """Return the machines that were not on show, and the plans that they had for other data."""
    machines, all_earlier = [], []
    for name, old in saved.items():
        machine, earlier = _with_plans(old.active, old.planning)
        machine.name = name
        machines.append(_Unmatched.of([old.edits], [old.files]).attach(machine))
        all_earlier += earlier
    return machines, all_earlier


def _with_plans(
    active: ActiveInstance, planning: OldRecord | None
) -> tuple[OldMachine, list[OldMachine]]:
    """Return the machine for these data, and one for each plan for other data, the latest first."""
    if planning is None:
        return OldMachine(active), []
    left = filter(None, (planning.left, *planning.get("left_earlier", ())))
    plans: dict[str, OldMachine] = {}
    for key, step, origin in left:
        plans.setdefault(key, _left_plan(step, origin))
    own = {id(step.plan) for step in (*planning.steps, *planning.undone)}
    machine = plans.get(active.key) or OldMachine(active)
    earlier = [each for each in plans.values() if id(each.steps[0].plan) not in own]
    if planning.steps:
        last = _last_plan(planning)
        is_edit = active.key == planning.edited_key
        if (is_edit or active.key == planning.key) and (last.is_planned or not machine.steps):
            machine = replace(last, has_pending_edit=active.key != planning.key)
        elif last.is_planned or (last.name and last.name != machine.name):
            earlier.insert(0, replace(last, active=_as_active(planning.data)))
    earlier = [each for each in earlier if each is not machine]
    return replace(machine, active=active, scenarios=planning.scenarios), earlier


def _last_plan(planning: OldRecord) -> OldMachine:
    best = planning.get("best_so_far")
    return OldMachine(
        ActiveInstance(planning.data),
        planning.origin.machine,
        planning.origin,
        planning.steps,
        planning.undone,
        upheld=planning.upheld,
        best_so_far=best and best.schedule,
    )


def _left_plan(step: OldRecord, origin: OldRecord) -> OldMachine:
    """Return the machine for a plan whose data were replaced. Only its last step was kept."""
    instance = step.plan.loaded or step.plan.schedule.instance
    return OldMachine(_as_active(instance), origin.machine, origin, [step])


def _add_to_its_shop(machine: OldMachine, shops: list[OldShop]) -> None:
    """Add a machine to the first shop with other machines of its export, or to a new shop."""
    for shop in shops:
        name = machine.name or _name_in_files_of(machine, shop[0])
        is_free = all(each.name and label_key(each.name) != label_key(name) for each in shop)
        if name and is_free and _export_facts(machine) == _export_facts(shop[0]):
            shop.append(replace(machine, name=name))
            return
    shops.append([machine])


def _name_in_files_of(machine: OldMachine, other: OldMachine) -> str:
    """Return the machine's name if it was read from the same orders as the other machine."""
    if machine.files and other.files and machine.files.sources[0] is other.files.sources[0]:
        project = machine.files.reading.project
        return str((project.machine if project else machine.files.options.machine) or "")
    return ""


def _export_facts(machine: OldMachine) -> tuple[Any, ...]:
    """Return what all machines of one export have in common."""
    instance = machine.origin.export or machine.unedited.instance
    return machine.unedited.sample, instance.unit, instance.calendar and instance.calendar.start


def _with_whole_sample(shop: OldShop) -> OldShop:
    """Add the machines that a sample has lost. Version 1 kept a plan only for the first."""
    label = shop[0].unedited.sample
    if label not in samples.SAMPLES or not shop[0].name:
        return shop
    names = {machine.name for machine in shop}
    missing = {n: each for n, each in samples.workloads(label).items() if n not in names}
    return [*(OldMachine(ActiveInstance(w.instance, label), n) for n, w in missing.items()), *shop]


def _as_active(instance: Instance) -> ActiveInstance:
    """Return an instance with its sample's label, which version 1 did not keep with a plan."""
    return ActiveInstance(instance, _sample_labels().get(version(instance)))


@cache
def _sample_labels() -> dict[str, str]:
    """Return each sample's label, by the versions of its machines' instances."""
    return {
        version(workload.instance): label
        for label in samples.SAMPLES
        for workload in samples.workloads(label).values()
    }
