"""The owner of a planner's work: one plan for the whole shop, its decisions, and one Undo."""

import inspect
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, Self

from solver.formats.native import project_file
from solver.formats.read_options import ReadOptions
from solver.formats.reader import options_of, read
from solver.formats.source import File, Source, load
from solver.model.errors import InputError, check_number, check_whole, quote
from solver.model.instance import Instance
from solver.model.plans.decisions import Decision, Precedence
from solver.model.plans.plan import Plan
from solver.model.shops.job_checks import named_machines
from solver.model.shops.records import Job
from solver.model.shops.shop import Shop, ShopSchedule, shop_of, workloads_of
from solver.model.shops.workload import UNNAMED, Workload
from solver.planning import actions, opening, searches
from solver.planning.history import History, State, Step, StepKind
from solver.planning.input_files import InputFiles
from solver.planning.plan_notes import notes_of_shop
from solver.planning.rolling import next_export
from solver.planning.rolling.next_export import NextExport
from solver.planning.searches import Proposal, Search
from solver.search.limits import Limits
from solver.search.solve import MAX_THREADS


class Planner:
    """Holds one plan for a whole shop, with the planner's decisions and one history of changes.

    The data in use are the plant, the latest export and the decisions, applied in turn. Each order
    stays on the machine that it is assigned to. A method that raises `InputError` changes nothing.

    Args:
        shop: A `Shop`, or an `Instance` as a shop of one machine. `Planner.open` reads files.

    Example:
        >>> from solver import Job, Machine, Shop
        >>> planner = Planner(Shop([Job("A", 3, due=6), Job("B", 2, due=2)], [Machine("Press")]))
        >>> planner.plan.cost
        3
        >>> planner.move("B", position=1)
        >>> planner.plan.sequences, planner.plan.cost
        ({'Press': ['B', 'A']}, 0)
        >>> planner.undo()
        >>> planner.plan.sequences
        {'Press': ['A', 'B']}
    """

    def __init__(self, shop: Shop | Instance) -> None:
        if isinstance(shop, Instance):
            export: Mapping[str, Workload] = {UNNAMED: Workload.of(UNNAMED, shop)}
        elif isinstance(shop, Shop):
            export = workloads_of(shop)
        else:
            raise InputError(f"A Planner takes a Shop or an Instance, not {quote(shop)}.")
        self._history = History((State(Plan.as_given(export), all_machines=len(export) > 1),))
        self._params: Mapping[str, Any] = {}

    @classmethod
    def open(cls, *files: File, all_machines: bool = False, **keywords: Any) -> Self:
        """Open a saved project, or begin with the orders of an export in their given order.

        Args:
            files: A project, or the files that `solver.read` takes. A project together with other
                files is rolled forward with them.
            all_machines: Plan every machine that the orders name. A project remembers this.
            keywords: Those of `solver.read`, and with a project and an export those of
                `roll_forward`.
        """
        rolling = {name: keywords.pop(name, None) for name in ("new_plan", "cancelled")}
        options = _read_options(keywords)
        if all_machines and options.machine is not None:
            raise InputError("Plan one machine (--machine) or all of them, but not both.")
        sources = _loaded(files, options)
        saved = opening.project_among(sources)
        others = tuple(source for source in sources if source is not saved)
        if not (saved and others) and any(value is not None for value in rolling.values()):
            raise InputError(
                "--new-plan, --same-plan and --cancelled are for a project with a new export."
            )
        planner = cls.__new__(cls)
        planner._params = {}
        if saved is None:
            planner._history = opening.of_files(InputFiles(others, options, all_machines))
            return planner
        project = saved.cached(project_file.parse)
        planner._history = opening.of_project(project)
        planner._params = project.params
        if others:
            cancelled = _names(rolling["cancelled"] or ())
            planner._roll(NextExport(others, options, rolling["new_plan"], cancelled, all_machines))
        if options.machine and planner._history.state.all_machines:
            planner._history = opening.of_one_machine(planner._history, options.machine)
        if not others:
            planner._history = opening.with_read_options(planner._history, saved, options)
        return planner

    @property
    def plan(self) -> ShopSchedule:
        """The present plan: each machine's sequence, with its times and its cost."""
        return self._plan.timed

    @property
    def shop(self) -> Shop:
        """The data in use: the export with the decisions applied."""
        return shop_of({name: self._plan.data.in_use(name) for name in self._plan.machines})

    @property
    def decisions(self) -> tuple[Decision, ...]:
        """The decisions in the order they were made. Each has a `kind`, a `machine` and `jobs`."""
        return self._plan.data.in_effect

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings on the data, the last step and any values that the export disagrees with."""
        return tuple(map(str, notes_of_shop(self._history.state)))

    def optimise(self, seconds: float = 5, seed: int | None = None, threads: int = 1) -> None:
        """Search on from the present plan, within the decisions. The plan never gets worse.

        Args:
            seconds: The time limit, which the machines share in proportion to their jobs.
            seed: The seed of the random numbers, which is drawn at random if absent.
            threads: The number of colonies that run side by side.
        """
        threads = check_whole("threads", threads, 1, MAX_THREADS)
        search = Search(
            Limits(time_limit=check_number("seconds", seconds, 0)), seed=seed, threads=threads
        )
        self._accept(searches.optimise(self._plan, search))

    def move(self, job: str, position: int, *, machine: str | None = None) -> None:
        """Run a job at another position on its machine. `optimise` may move it again.

        Args:
            job: The job's name.
            position: The new position, from 1.
            machine: The job's machine, if several machines have a job of that name.
        """
        machine = actions.machine_of(self._plan, [job], machine)
        plan = actions.move(self._plan, machine, job, position)
        self._take(plan, Step("moved", machine, job))

    def pin(
        self,
        job: str,
        *,
        on_time: bool = False,
        before: str | None = None,
        machine: str | None = None,
    ) -> None:
        """Hold a job to a rule in every later search and export.

        Args:
            job: The job's name.
            on_time: Whether to make the job's due date a hard deadline.
            before: The name of a job on the same machine that this one must run somewhere before.
            machine: The job's machine, if several machines have a job of that name.
        """
        if not on_time and before is None:
            raise InputError("Say how to pin the job: with on_time=True, or before another job.")
        plan = self._plan
        machine = actions.machine_of(plan, [job] if before is None else [job, before], machine)
        if on_time:
            plan = actions.keep_on_time(plan, machine, job)
        if before is not None:
            plan = actions.deciding(plan, Precedence(machine, (job, before)))
        self._decide(plan, machine)

    def change(self, job: str, *, machine: str | None = None, **values: Any) -> None:
        """Give a job other values, as in `change("A-1", weight=5)`.

        Args:
            job: The job's name.
            machine: The job's machine, if several machines have a job of that name.
            values: The new `duration`, `due`, `weight`, `family`, `setup`, `release` or `deadline`,
                as `Job` takes them.
        """
        machine = actions.machine_of(self._plan, [job], machine)
        self._decide(actions.change(self._plan, machine, job, values), machine)

    def freeze(self, count: int, *, machine: str | None = None) -> None:
        """Hold the first jobs of a machine in place, and free all its others.

        Args:
            count: The number of jobs to hold.
            machine: The machine's name. A shop of one machine needs none.
        """
        machine = actions.machine_of(self._plan, [], machine)
        self._decide(actions.freeze(self._plan, machine, count), machine)

    def add_stop(self, since: date | str, until: date | str, *, machine: str | None = None) -> None:
        """Let a machine stand still for a while. The plan must have dates.

        Args:
            since: When the stop begins. A date alone means the start of that day.
            until: When the stop ends. A date alone means the end of that day.
            machine: The machine's name. A shop of one machine needs none.
        """
        machine = actions.machine_of(self._plan, [], machine)
        self._decide(actions.add_stop(self._plan, machine, since, until), machine)

    def add_order(self, job: Job, *, like: str | None = None, machine: str | None = None) -> None:
        """Add a rush order where it costs least. It stays until it is marked done or exported.

        Args:
            job: The order. Its duration is its time on its machine, and is not divided by a speed.
            like: The name of a job whose setups the order shares.
            machine: The machine's name, if neither the order nor `like` says which it is.
        """
        named = named_machines(job)
        if machine is None and named and len(named) == 1:
            machine = named[0]
        machine = actions.machine_of(self._plan, [] if like is None else [like], machine)
        self._decide(actions.add_order(self._plan, machine, job, like), machine)

    def mark_done(
        self, *jobs: str, start: date | str | float | None = None, machine: str | None = None
    ) -> None:
        """Take jobs of one machine out as done. The machine is then set up for the last of them.

        A rush order from before the latest export is taken to have been done before the start.

        Args:
            jobs: The names of the jobs.
            start: When the machine's other jobs begin: a moment, or working time from the old
                start. If it is absent, they begin when the done jobs would end.
            machine: The machine's name, if the jobs do not say which it is.
        """
        machine = actions.machine_of(self._plan, jobs, machine)
        self._decide(actions.mark_done(self._history.state, machine, jobs, start), machine)

    def set_running(
        self,
        job: str,
        *,
        time_left: float | None = None,
        quantity_left: float | None = None,
        machine: str | None = None,
    ) -> None:
        """Say that a job is on its machine at the start. It is frozen, and needs no setup.

        Args:
            job: The job's name.
            time_left: The time that the job still needs. With neither amount, all of it is left.
            quantity_left: The quantity that is still to be made, if the export has quantities.
            machine: The job's machine, if several machines have a job of that name.
        """
        machine = actions.machine_of(self._plan, [job], machine)
        plan = actions.set_running(self._plan, machine, job, time_left, quantity_left)
        self._decide(plan, machine)

    def remove(self, *decisions: Decision) -> None:
        """Take decisions back. The data are then as if those had never been made.

        Args:
            decisions: Some of the planner's `decisions`.
        """
        if decisions:
            plan, notes = actions.remove(self._plan, decisions)
            machines = {decision.machine for decision in decisions}
            machine = machines.pop() if len(machines) == 1 else ""
            self._take(plan, Step("removed", machine, decisions=decisions, notes=tuple(notes)))

    def roll_forward(
        self,
        *files: File,
        new_plan: bool | None = None,
        cancelled: Iterable[str] = (),
        **keywords: Any,
    ) -> None:
        """Go on with the next export. Orders keep their places and their decisions, by name.

        An export for the same day that starts no later than the plan corrects the last export.
        The floor then keeps the plan that it has.

        Args:
            files: The export, and any of the plant's files that have changed.
            new_plan: For orders that hardly match the plan's. True keeps only the plant, and False
                counts the missing orders as done.
            cancelled: Orders that the export lacks, and that were never made.
            keywords: Those of `solver.read`. A plan with dates always needs `start`.
        """
        options = _read_options(keywords)
        self._roll(NextExport(_loaded(files, options), options, new_plan, _names(cancelled)))

    def undo(self) -> None:
        """Go back one step, if there is one. Up to 100 are kept, and fewer of huge exports."""
        self._history = self._history.after_undo()

    def redo(self) -> None:
        """Make the step that was last undone again, if there is one."""
        self._history = self._history.after_redo()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save everything but the history. A failure leaves an old file as it was.

        Args:
            path: The project file, whose name should end in `.antplan`.
        """
        data = project_file.render(opening.to_project(self._history, self._params))
        target = Path(path).resolve()
        try:
            with tempfile.TemporaryDirectory(dir=target.parent) as folder:
                Path(folder, target.name).write_bytes(data)
                Path(folder, target.name).replace(target)
        except OSError as error:
            raise InputError(f"{os.fspath(path)} cannot be written ({error.strerror}).") from None

    @property
    def _plan(self) -> Plan:
        return self._history.state.plan

    def _take(self, plan: Plan, step: Step, **changes: Any) -> None:
        """Make a step, unless nothing has changed."""
        if plan is not self._plan or changes:
            state = replace(self._history.state, plan=plan, step=step, **changes)
            self._history = self._history.then(state)

    def _decide(self, plan: Plan, machine: str, kind: StepKind = "decided", **more: Any) -> None:
        """Make a step that is named after the decisions that it brings."""
        before = set(map(id, self._plan.data.decisions))
        made = tuple(each for each in plan.data.decisions if id(each) not in before)
        self._take(plan, Step(kind, machine, decisions=made, **more))

    def _roll(self, export: NextExport) -> None:
        found = next_export.preview(self._history.state, export)
        self._history = self._history.then(opening.rolled_state(found, export))

    def _accept(self, proposal: Proposal, kind: StepKind = "optimised") -> None:
        state = self._history.state
        if proposal.base is not state.plan:
            raise InputError("The plan has changed since the search began. Search again.")
        changed = [
            name
            for name, found in proposal.plan.machines.items()
            if found.sequence != state.plan.machines[name].sequence
        ]
        if changed:
            kind = "stopped_early" if proposal.is_stopped_early else kind
            self._take(proposal.plan, Step(kind, changed[0] if len(changed) == 1 else ""))
        else:
            step = replace(state.step, is_confirmed=not proposal.is_stopped_early)
            self._history = self._history.amended(replace(state, plan=proposal.plan, step=step))


def _read_options(keywords: Mapping[str, Any]) -> ReadOptions:
    inspect.signature(read).bind(**keywords)  # a misspelt keyword is a TypeError
    return options_of(keywords)


def _loaded(files: Sequence[File], options: ReadOptions) -> tuple[Source, ...]:
    if not files:
        raise InputError("No file was given.")
    return tuple(load(file, options.encoding) for file in files)


def _names(jobs: Iterable[str]) -> tuple[str, ...]:
    return (jobs,) if isinstance(jobs, str) else tuple(jobs)
