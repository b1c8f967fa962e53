"""Converts one machine's two Undo stacks, those of Instance and of Plan, into one list of plans."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from pages.state.instance.draft import Draft
from pages.state.instance.draft_checks import check
from pages.state.instance.grid_edits import GridEdits
from pages.state.saving.version1.old_records import OldRecord
from pages.state.saving.version1.old_shops import OldMachine
from solver.formats.native.earlier_plans import EarlierMachine, EarlierPlan, MachineConverter
from solver.formats.read_files import read_files
from solver.model.edits import are_related, changed, version
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.notes.saved_notes import note_of_saved_text
from solver.model.plans.edit_decisions import edited
from solver.model.plans.plan import Plan, Status
from solver.model.plans.project import Plant
from solver.model.schedule import ranking_key
from solver.model.shops.workload import Workload
from solver.planning.history import KEEP_BYTES, PlannerStep
from solver.planning.rolling.carry_over import Occasion, carried_over
from solver.planning.rolling.plant import plant_of


class MachineStep(NamedTuple):
    plan: Plan
    step: PlannerStep
    previous: Plan | None = None
    """The machine's plan before the export that `plan` is for."""


class _EditConverter(MachineConverter):
    """A converter that knows which jobs were renamed, and does not take them for other jobs."""

    def __init__(self, machine: EarlierMachine) -> None:
        super().__init__(machine)
        self.new_names: dict[Instance, dict[str, str]] = {}
        """The new name of each job that an edited instance has renamed, by its exported name."""

    def loaded(self, instance: Instance) -> Plan:
        name, export = self.machine.name, self.machine.export
        if export and (new_names := self.new_names.pop(instance, None)):
            with suppress(InputError):
                data = edited(self.loaded(export), Workload.of(name, instance), new_names).data
                if version(data.in_use(name).instance) == version(instance):
                    self._loaded[instance] = Plan.as_given(data)
        return super().loaded(instance)


class MachineHistory:
    """One machine's plans in the order in which they were made.

    Attributes:
        steps: The plans that Undo and Redo go through.
        present: The index in `steps` of the plan on show.
    """

    def __init__(self, old: OldMachine) -> None:
        self.old = old
        latest = old.active.instance
        export = old.origin.export or old.unedited.instance
        earlier = EarlierMachine(
            latest,
            None if export is latest else export,
            scenarios=tuple(old.scenarios),
            plant=_plant(old),
            machine=old.name,
        )
        self.converter = _EditConverter(earlier)
        self.name = earlier.name
        self._edited = self._edited_instances()
        """The instance that each valid draft gives, by the draft's index."""
        self._previous: dict[int, Plan] = {}
        self._bases: dict[Plan, Instance] = {}
        """The loaded data that each plan was made from."""
        self.steps: list[MachineStep] = []
        self.present = 0
        if old.is_planned:
            self._add_plans()
        else:
            self._add_edits_before(self._draft_index + 1)
            if not self.steps or not self._is_on(self.steps[-1].plan, latest):
                self._add_edit(latest)
            self.present = len(self.steps) - 1
        for index in (index for index in self._edited if index > self._draft_index):
            self._add_carried(self._edited[index])

    @property
    def latest_export(self) -> Workload:
        """The export that the machine's files gave."""
        return self.converter.loaded(self.old.active.instance).data.export[self.name]

    def invalid_cells(self) -> GridEdits | None:
        """Return what the grids hold, if the draft on show has a mistake."""
        edits = self.old.edits
        if not (edits and edits.problems):
            return None
        valid = max((index for index in self._edited if index < edits.at), default=0)
        data = self.converter.loaded(self._edited.get(valid, edits.origin.instance)).data
        invalid = edits.drafts[valid + 1 : edits.at + 1]
        return GridEdits(data, edits.drafts[valid], invalid, edits.problems)

    @property
    def _draft_index(self) -> int:
        return self.old.edits.at if self.old.edits else 0

    def _edited_instances(self) -> dict[int, Instance]:
        """Make the drafts' instances, and tell the converter which saved instances are edits."""
        old, converter = self.old, self.converter
        converter.edited_versions.add(old.unedited.instance)
        if old.edits is None:
            return {}
        plans = (*(step.plan for step in (*old.steps, *old.undone)), *old.scenarios)
        saved = {*(plan.loaded for plan in plans if plan.loaded)}
        versions = {instance: version(instance) for instance in saved}
        by_version = {key: instance for instance, key in versions.items()}
        by_version[old.active.key] = old.active.instance
        drafts = old.edits.drafts
        unedited = old.unedited.instance
        nearest = sorted(range(1, len(drafts)), key=lambda index: abs(index - self._draft_index))
        instances = {0: unedited}
        for index in nearest:
            if len(instances) > max(KEEP_BYTES // unedited.setups.nbytes, 1):
                break
            if instance := check(drafts[index]).instance:
                key = version(instance)
                titled = by_version.get(key) or changed(instance, title=unedited.title)
                instances[index] = titled
                for same in (titled, *(each for each in saved if versions[each] == key)):
                    converter.edited_versions.add(same)
                    converter.new_names[same] = _new_names(drafts[0], drafts[index])
        return dict(sorted(instances.items()))

    def _add_plans(self) -> None:
        old = self.old
        first = old.steps[0].plan.loaded
        if first_draft := next((i for i, each in self._edited.items() if each is first), 0):
            self._add_edits_before(first_draft)
        for step in old.steps:
            self.steps.append(self._converted(step))
        present = self.steps[-1]
        is_better = old.best_so_far and ranking_key(old.best_so_far) < ranking_key(
            old.steps[-1].plan.schedule
        )
        if old.has_pending_edit:
            self._add_carried(old.active.instance)
        elif old.best_so_far and is_better:
            plan = present.plan.with_sequence(self.name, old.best_so_far.sequence, "optimised")
            self._bases[plan] = self._bases[present.plan]
            self.steps.append(present._replace(plan=plan, step=PlannerStep("cut_short", self.name)))
        self.present = len(self.steps) - 1
        if self.steps[-1] is present:
            for step in reversed(old.undone):
                self.steps.append(self._converted(step))
        if not self._is_on(self.steps[-1].plan, old.active.instance):
            self._add_carried(old.active.instance)  # Redo then leads to the latest data

    def _is_on(self, plan: Plan, instance: Instance) -> bool:
        """Return whether a plan was made for these loaded data."""
        return version(self._bases[plan]) == version(instance)

    def _converted(self, old: OldRecord) -> MachineStep:
        """Return an old step as the one that follows the last of `steps`."""
        status: Status = "trial" if old.label else "as_given"
        if old.searched or old.confirmed:
            status = "optimised"
        elif old.accepted:
            status = "accepted"
        plan = self.converter.plan(old.plan, status)
        self._bases[plan] = old.plan.loaded or old.plan.schedule.instance
        previous = old.previous and self._previous_plan(old.previous)
        notes = tuple(map(note_of_saved_text, old.notes))
        step = PlannerStep(
            "described", self.name, old.picked or "", (), old.label, notes, old.confirmed
        )
        if self.steps and previous is not self.steps[-1].previous:
            step = replace(step, kind="rolled_forward", name="")
        elif not old.label:
            step = replace(step, kind="edited" if self.steps else "opened")
        return MachineStep(plan, step, previous)

    def _previous_plan(self, earlier: EarlierPlan) -> Plan:
        if id(earlier) not in self._previous:
            self._previous[id(earlier)] = self.converter.plan(earlier)
        return self._previous[id(earlier)]

    def _add_edits_before(self, draft_index: int) -> None:
        for index in (index for index in self._edited if index < draft_index):
            self._add_edit(self._edited[index])

    def _add_edit(self, instance: Instance) -> None:
        """Add a step with loaded data in the sequence of the file."""
        plan = self.converter.loaded(instance)
        self._bases[plan] = instance
        step = PlannerStep("edited", self.name) if self.steps else PlannerStep("opened")
        self.steps.append(MachineStep(plan, step))

    def _add_carried(self, instance: Instance) -> None:
        """Add a step that has the last plan, with its decisions, on other loaded data."""
        last = self.steps[-1]
        new = self.converter.loaded(instance)
        base = self._bases[last.plan]
        old = self.converter.loaded(base)
        is_same_export = last.plan.data.export[self.name] is new.data.export[self.name]
        is_later = bool(old.start and new.start and new.start > old.start) and not (
            is_same_export or self.old.has_pending_edit
        )
        plan = new
        if is_same_export or is_later or self.old.has_pending_edit or are_related(base, instance):
            with suppress(InputError):
                plan = _carried(last.plan, old, new, "next_day" if is_later else "read_again")
        self._bases[plan] = instance
        step = PlannerStep("rolled_forward" if is_later else "edited", self.name)
        self.steps.append(MachineStep(plan, step, last.plan if is_later else last.previous))


def _carried(plan: Plan, old: Plan, new: Plan, occasion: Occasion) -> Plan:
    """Move a plan from the loaded data `old` to `new`. An edit replaces a decision on its cell."""
    is_same_export = dict(plan.data.export) == dict(new.data.export)
    shared = [each for each in old.data.decisions if is_same_export and each in new.data.decisions]
    added = [each for each in new.data.decisions if each not in shared]
    subjects = {each.subject for each in added}
    kept = [
        each
        for each in plan.data.decisions
        if each.subject not in subjects and (each in shared or each not in old.data.decisions)
    ]
    if not is_same_export:
        plan = plan.with_data(plan.data.with_those_that_hold(kept)[0])
        plan = carried_over(plan, new.data.export, occasion).plan
        kept = list(plan.data.decisions)
    return plan.with_data(plan.data.with_those_that_hold([*kept, *added])[0], keeps_file_order=True)


def _plant(old: OldMachine) -> Plant:
    if old.origin.plant or old.files is None or old.files.reading.project:
        return old.origin.plant or Plant()
    sources, options = old.files.sources, old.files.options
    return plant_of(sources, options, read_files(sources, options))


def _new_names(before: Draft, after: Draft) -> dict[str, str]:
    old = before.names
    new = after.names
    pairs = ((old[key].strip(), new[key].strip()) for key in old if key in new)
    return {was: now for was, now in pairs if was != now}
