"""Everything that one person has: their data and plans, the solver's settings, and its runs."""

from dataclasses import dataclass, field, replace
from typing import Any

from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.instance.instance_state import InstanceState
from pages.state.learn.learn_state import LearnState
from pages.state.loaded_shop import LoadedShop
from pages.state.plan.plan_state import PlanState
from pages.state.solve.past_run import PastRun
from pages.state.tune.tune_state import TuneState
from pages.state.uploaded_files import Uploads
from solver.model.edits import version
from solver.model.instance import Instance
from solver.model.plans.plan_data import PlanData
from solver.model.schedule import evaluate
from solver.model.snapshot import Snapshot
from solver.model.transient import Transient
from solver.planning.interactive_planner import InteractivePlanner
from solver.runtime.background_run import Run
from solver.runtime.run_log import Checkpoint
from solver.search.limits import Limits
from solver.search.params import PRESETS, Params

DEFAULT_SPEED = 20  # iterations a second
KEEP_RUNS = 12
KEEP_INSTANCES = 20


@dataclass(frozen=True, eq=False)
class EarlierData:
    """The instance that Solve, Learn and Tune had in version 1 of the store.

    That instance lacked the decisions made on Plan. It stays in use on those pages, so that their
    results stay in sight, until the plan has other `data` or another `machine` is shown.
    """

    active: ActiveInstance
    data: PlanData
    machine: str


@dataclass
class Workspace:
    loaded: LoadedShop
    set_aside: tuple[LoadedShop, ...] = ()
    """The data that were loaded before, with the work on them. The latest are last."""
    can_undo_load: bool = False
    """Whether the data in use took the place of the last of `set_aside`."""
    earlier_data: EarlierData | None = None
    preset: str = "classroom"
    params: Params = PRESETS["classroom"].params
    seed: int = 1
    target: float | None = None
    patience: int | None = None
    speed: int | None = DEFAULT_SPEED
    speed_was_chosen: bool = False
    by_sequence: bool = True
    x_axis: str = "iteration"
    """What the charts over time have on their x axis: "iteration", "ants" or "seconds"."""
    diagnostics: bool = False
    trails: bool = False
    """Whether Solve shows the graph of trails in place of the Gantt chart."""
    replay: Transient[Checkpoint | None] = None
    """The earlier state of the run that Solve shows, or None for the latest."""
    greeting: Transient[str] = ""
    """A message that the Solve page shows once."""
    run: Run | None = None
    past: dict[str, tuple[PastRun, ...]] = field(default_factory=dict)
    """The runs that have ended, by the key of their instance."""
    uploads: Uploads = field(default_factory=Uploads)
    editing: InstanceState = field(default_factory=InstanceState)
    planning: PlanState = field(default_factory=PlanState)
    learning: LearnState = field(default_factory=LearnState)
    tuning: TuneState = field(default_factory=TuneState)
    _in_use: Transient[ActiveInstance | None] = field(default=None, repr=False)

    @staticmethod
    def with_sample(label: str = samples.FIRST) -> "Workspace":
        return Workspace(LoadedShop.of_sample(label))

    @staticmethod
    def of(instance: Instance, sample: str | None = None, **fields: Any) -> "Workspace":
        """Return a workspace with one instance loaded. `fields` sets its other fields."""
        return Workspace(LoadedShop.of(instance, sample), **fields)

    def fork(self) -> "Workspace":
        """Return a copy that has no work under way."""
        parts = ("loaded", "editing", "planning", "learning", "tuning")
        copies = {name: getattr(self, name).fork() for name in parts}
        copies["set_aside"] = tuple(each.fork() for each in self.set_aside)
        return replace(
            self,
            run=None,
            replay=None,
            past=dict(self.past),
            uploads=replace(self.uploads),
            **copies,
        )

    @property
    def planner(self) -> InteractivePlanner:
        return self.loaded.planner

    @property
    def in_use(self) -> ActiveInstance:
        """The shown machine's data, with the planner's decisions applied."""
        loaded, known = self.loaded, self._in_use
        instance = loaded.instance
        sample = None if loaded.is_edited else loaded.sample
        if known is None or known.instance is not instance or known.sample != sample:
            known = self._in_use = ActiveInstance(instance, sample)
        return known

    @property
    def active(self) -> ActiveInstance:
        """The instance that Solve, Learn and Tune work on."""
        earlier, loaded = self.earlier_data, self.loaded
        if earlier and earlier.data is loaded.plan.data and earlier.machine == loaded.shown_machine:
            return earlier.active.for_colonies
        return self.in_use.for_colonies

    def load(self, new: LoadedShop) -> None:
        """Put other data in use. The old data are set aside, unless they are a bare sample.

        Data that were worked on stay until the person forgets them. Of the others, only the latest
        are kept.
        """
        old = self.loaded
        kept = [each for each in self.set_aside if each is not new]
        is_return = len(kept) < len(self.set_aside)
        is_kept = old.is_worked_on or not old.sample
        if is_kept:
            kept = [*(each for each in kept if each.is_worked_on or old.is_worked_on), old]
        self.loaded = new
        self.set_aside = tuple(kept)
        self.can_undo_load = is_kept and not is_return
        self.uploads.discard()
        self.editing.begin_anew(tells_of_set_aside=old.is_worked_on and not is_return)
        self.planning.begin_anew()
        self.end_outdated_run()

    def load_sample(self, label: str) -> None:
        """Load a sample as it comes. A plan that was made for the unchanged sample comes back."""
        shops = (*self.set_aside, self.loaded)
        same = [each for each in shops if each.sample == label and not each.is_edited]
        if self.loaded not in same:
            self.load(same[-1] if same else LoadedShop.of_sample(label))

    def forget(self, aside: LoadedShop) -> None:
        """Drop data that were set aside, with all the work on them."""
        if self.set_aside and aside is self.set_aside[-1]:
            self.can_undo_load = self.editing.tells_of_set_aside = False
        self.set_aside = tuple(each for each in self.set_aside if each is not aside)

    def show_machine(self, name: str) -> None:
        self.loaded.machine = name
        self.end_outdated_run()

    @property
    def can_undo(self) -> bool:
        return len(self.planner.history.states) > 1 or self.can_undo_load

    def undo(self) -> None:
        """Take back the last step. Before the first step come the data that were replaced."""
        if len(self.planner.history.states) > 1:
            self.planner.undo()
            self._after_undo_or_redo()
        elif self.can_undo_load:
            self.load(self.set_aside[-1])

    def redo(self) -> None:
        self.planner.redo()
        self._after_undo_or_redo()

    def _after_undo_or_redo(self) -> None:
        self.planning.error = self.planning.note = self.uploads.note = ""
        self.end_outdated_run()

    @property
    def snapshot(self) -> Snapshot:
        """The run's latest state, or the jobs in their given sequence if there is no run."""
        return (self.run and self.run.snapshot) or self.active.unsolved

    @property
    def shown(self) -> Snapshot:
        """The state that Solve shows, which during a replay is an earlier one than `snapshot`."""
        latest = self.snapshot
        checkpoint = self.replay
        if checkpoint is None:
            return latest
        return replace(
            latest,
            iteration=checkpoint.iteration,
            schedule=evaluate(latest.schedule.instance, checkpoint.order.tolist()),
            pheromone=checkpoint.pheromone.astype(float),
        )

    @property
    def checkpoints(self) -> list[Checkpoint]:
        """The earlier states that can be replayed. A busy run has none."""
        if not self.run or self.run.busy:
            return []
        iteration = self.snapshot.iteration
        return [each for each in self.run.log.checkpoints if each.iteration < iteration]

    @property
    def has_result(self) -> bool:
        """Whether the present run has found a sequence, if only with its first, unfinished ant."""
        if not self.run or not (snapshot := self.run.snapshot):
            return False
        return snapshot.ants > 0 or snapshot.order != evaluate(self.run.instance).order

    @property
    def limits(self) -> Limits:
        return Limits(self.params.iterations, self.params.time_limit, self.target, self.patience)

    @property
    def earlier(self) -> tuple[PastRun, ...]:
        """The runs that have ended on the active instance."""
        return self.past.get(self.active.key, ())

    @property
    def current(self) -> PastRun | None:
        """A record of the present run, or None until that has found a sequence."""
        if not self.run or not self.has_result:
            return None
        snapshot = self.snapshot
        earlier = self.past.get(self._key_of(self.run))
        record = PastRun(
            number=earlier[-1].number + 1 if earlier else 1,
            seed=self.run.seed,
            changes=self.run.changes,
            cost=snapshot.cost,
            order=snapshot.order,
            iterations=snapshot.iteration,
            seconds=snapshot.seconds,
            history=snapshot.history,
            readings=self.run.log.readings,
            setup_history=snapshot.setup_history,
            broken_rules=len(snapshot.schedule.violations),
        )
        is_cut_short = self.run.is_mid_iteration and not self.run.busy
        if not len(record.history) or (is_cut_short and record.history.best[-1] != record.cost):
            return record.with_unfinished_iteration(snapshot)
        return record

    @property
    def latest(self) -> PastRun | None:
        """The present run if it has a result, and otherwise the last one that has ended."""
        return self.current or next(reversed(self.earlier), None)

    def end_outdated_run(self) -> None:
        """End a run that is for other data than those in use. Its curve stays with its own data."""
        if self.run and self._key_of(self.run) != self.active.key:
            self.reset()

    def _key_of(self, run: Run) -> str:
        """Return the key of the instance that a run is for."""
        return self.active.key if run.instance is self.active.instance else version(run.instance)

    def use_preset(self, name: str) -> None:
        self.preset = name
        self.params = PRESETS[name].params
        if not self.speed_was_chosen:  # whoever picks `best` wants the answer, not the show
            self.speed = None if name == "best" else DEFAULT_SPEED

    def retune(self) -> None:
        """Pass the settings on to the run."""
        if self.run and not self.run.stopped:
            self.run.params = self.params
            self.run.limits = self.limits
            self.run.speed = self.speed

    def start(self) -> None:
        self.replay = None
        self._open_run().start()

    def step(self) -> None:
        """Run one more iteration, and wait a moment for it. During a replay, move that on."""
        if replayed := self.replay:
            later = (each for each in self.checkpoints if each.iteration > replayed.iteration)
            self.replay = next(later, None)
            return
        run = self._open_run()
        run.step()
        run.wait(1.5)

    def pause(self) -> None:
        if self.run:
            self.run.pause()
            self.run.wait(1.0)  # on a busy server, its last slice has to wait for a core

    def reset(self) -> None:
        """End the run, and keep its curve."""
        self.pause()
        if self.run and (ended := self.current):
            key = self._key_of(self.run)
            runs = (*self.past.pop(key, ()), ended)[-KEEP_RUNS:]
            self.past = dict([*self.past.items(), (key, runs)][-KEEP_INSTANCES:])
        self.replay = None
        self.run = None

    def hide_run(self, number: int, hidden: bool) -> None:
        """Hide an earlier run's curve from the charts, or show it again."""
        if runs := self.earlier:
            marked = (run._replace(hidden=hidden) if run.number == number else run for run in runs)
            self.past[self.active.key] = tuple(marked)

    def forget_earlier(self) -> None:
        self.past.pop(self.active.key, None)

    def _open_run(self) -> Run:
        """Return the run that can go on, or a new one if it has stopped or there is none."""
        self.end_outdated_run()
        if self.run is None or self.run.stopped:
            self.reset()
            self.run = Run(self.active.instance, self.params, self.seed, self.limits)
        self.retune()
        return self.run
