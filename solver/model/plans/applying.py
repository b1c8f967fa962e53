"""Applies a planner's decisions to one machine's part of the export, in the order they were made.

Nothing else changes the data, so removing a decision gives what never making it would.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from solver.model.calendar import Calendar, as_text, changed_calendar, seconds_until
from solver.model.changeovers import Changeovers, places, setups_by_job
from solver.model.errors import InputError, quote
from solver.model.plans.decisions import (
    CALENDAR_SETTINGS,
    Decision,
    Done,
    FieldChange,
    Forbidden,
    Frozen,
    OnTime,
    Precedence,
    Removed,
    Renamed,
    Running,
    RushOrder,
    Setting,
    SetupTimes,
    Stop,
)
from solver.model.plans.job_values import after_time_passed, latest_time, with_value
from solver.model.schedule import moment
from solver.model.shops.workload import JobSetups, Workload
from solver.model.timing import exact_times
from solver.model.units import SECONDS, exact, inexact


def with_new_names(export: Workload, decisions: Iterable[Decision]) -> Workload:
    """Return the export with the names that the planner has given its jobs."""
    renames = (each for each in decisions if isinstance(each, Renamed))
    wanted = {each.exported_name: each.jobs[0] for each in renames}
    wanted = {old: new for old, new in wanted.items() if old in export.jobs}
    taken = export.jobs.keys() - wanted.keys()
    return export.with_jobs_renamed({old: new for old, new in wanted.items() if new not in taken})


def applied(export: Workload, decisions: Sequence[Decision]) -> Workload:
    """Return the data in use. A decision about a job that is not there has no effect."""
    if not decisions:
        return export
    machine = _MachineInUse(with_new_names(export, decisions))
    for decision in decisions:
        machine.apply(decision)
    return machine.workload(list(machine.jobs))


class _MachineInUse:
    """A machine's data while decisions are applied. Times still count from the export's start."""

    def __init__(self, export: Workload) -> None:
        self.base = export
        self.jobs = dict(export.jobs)
        self.all_names = list(export.jobs)
        self.frozen = export.frozen
        self.precedences = dict.fromkeys(export.precedences, True)
        self.forbidden = dict.fromkeys(export.forbidden, True)
        self.on_time: set[str] = set()
        self.hours: dict[str, Any] = {}
        """The keywords of `Calendar` that the planner has changed."""
        self.stops: dict[tuple[datetime, datetime], bool] = {}
        self.start: datetime | None = None
        self.elapsed = 0.0
        self.twins: dict[str, str] = {}
        self.setup_times: dict[tuple[str | None, str], float] = {}
        self.last_job: str | None = None
        """The job that the machine is set up for, if a decision says so."""
        self.running: str | None = None

    def apply(self, decision: Decision) -> None:
        jobs = [name for name in decision.jobs if name in self.jobs]
        pair: Any = decision.jobs
        match decision:
            case Setting():
                self._set(decision.name, decision.value)
            case RushOrder():
                self._add(decision)
            case FieldChange() if jobs:
                self.jobs[jobs[0]] = with_value(self.jobs[jobs[0]], decision.field, decision.value)
            case OnTime():
                self.on_time.update(jobs)
            case Precedence():
                self.precedences[pair] = decision.holds
            case Forbidden():
                self.forbidden[pair] = decision.holds
            case Frozen():
                self.frozen = tuple(jobs)
            case Stop():
                self.stops[decision.since, decision.until] = decision.holds
            case SetupTimes():
                self.setup_times |= {(a, b): time for a, b, time in decision.cells}
            case Running() if jobs:
                self._run_first(jobs[0], decision)
            case Done():
                self._finish(jobs, decision)
            case Removed():
                self._remove(jobs)
        has_new_family = isinstance(decision, FieldChange) and decision.field == "family"
        may_displace = isinstance(decision, Frozen | Done) or has_new_family
        if may_displace and self.running is not None and self.running in self.jobs:
            self._keep_running(self.running)

    def workload(self, names: Sequence[str]) -> Workload:
        """Return the workload of these jobs, with its times counted from the plan's start."""
        base = self.base.with_machine(calendar=self._usual_calendar())
        jobs = {name: self.jobs[name] for name in names}
        for name in self.on_time.intersection(jobs):
            job = jobs[name]
            if latest_time(base, job.due) < latest_time(base, job.deadline):
                jobs[name] = replace(job, deadline=job.due)
        calendar, passed = self._calendar_in_use(base)
        if passed or calendar is not base.machine.calendar:
            jobs = {name: after_time_passed(job, base, passed) for name, job in jobs.items()}
        return replace(
            base.with_machine(calendar=calendar),
            jobs=jobs,
            job_setups=self._job_setups(names),
            precedences=tuple(pair for pair, holds in self.precedences.items() if holds),
            forbidden=tuple(pair for pair, holds in self.forbidden.items() if holds),
            frozen=self.frozen,
            elapsed=0 if calendar else self.elapsed,
        ).only(jobs)

    def _set(self, name: str, value: Any) -> None:
        if name in CALENDAR_SETTINGS:
            self.hours[name] = value
            self.start = None if name == "start" else self.start
        elif name == "current":
            self.base = self.base.with_machine(current=value)
        elif name == "changeovers":
            self._set_changeovers(value)
        else:
            self.base = replace(self.base, **{name: value})

    def _set_changeovers(self, value: Changeovers | JobSetups | None) -> None:
        self.setup_times = {}
        self.last_job = None
        if not isinstance(value, JobSetups):
            self.base = replace(self.base.with_machine(changeovers=value), job_setups=None)
            return
        # Jobs that came with a later export keep the setups that the plant gives them.
        names = list(dict.fromkeys((*self.base.jobs, *value.names)))
        if len(names) > len(value.names):
            plant = self._plants_setups().of_jobs(names)
            times = plant.times.copy()
            index = {name: at for at, name in enumerate(names)}
            at = [index[name] for name in value.names]
            times[[[row] for row in at], at] = value.times
            first_setups = dict(zip(value.names, value.start.tolist(), strict=True))
            value = replace(plant, times=times).starting_with(first_setups)
        self.base = replace(self.base.with_machine(changeovers=None), job_setups=value)

    def _plants_setups(self) -> JobSetups:
        machine = self.base.machine
        jobs = self.base.jobs
        if machine.changeovers is None:
            return self.base.job_setups or JobSetups.zeros(list(jobs))
        families = [job.family or "" for job in jobs.values()]
        setups = setups_by_job(machine.changeovers, families, machine.current)
        return JobSetups(tuple(jobs), *setups)

    def _add(self, rush: RushOrder) -> None:
        name = rush.order.name
        if name in self.jobs or name in self.base.jobs:
            raise InputError(f"There is already a job named {quote(name)}.")
        self.jobs[name] = rush.order
        self.all_names.append(name)
        if (twin := rush.like) is not None:
            self.twins[name] = twin
            for (a, b), holds in list(self.forbidden.items()):
                self.forbidden[name if a == twin else a, name if b == twin else b] = holds

    def _run_first(self, name: str, running: Running) -> None:
        job = self.jobs[name]
        job = replace(job, release=None, setup=job.setup and 0)
        if running.time_left is not None:
            job = replace(job, duration=running.time_left)
        if running.quantity_left:
            title, text = running.quantity_left
            job = replace(job, extras={**job.extras, title: text})
        self.jobs[name] = job
        self.precedences = {p: holds for p, holds in self.precedences.items() if p[1] != name}
        self.running = name
        self._keep_running(name)

    def _keep_running(self, name: str) -> None:
        """Put the running job first, and set the machine up for it."""
        job = self.jobs[name]
        self.frozen = tuple(dict.fromkeys((name, *self.frozen)))
        self._set_up_for(name)
        if table := self.base.machine.changeovers:
            # The changeover between two batches of one family is behind the job as well.
            (at,) = places(table, [job.family or ""])
            if table.times[at, at] != 0 and table.start[at] == 0:
                self.base = self.base.with_machine(current=None)

    def _finish(self, names: list[str], done: Done) -> None:
        start = done.start
        if start is None:
            start = self._end_of([name for name in names if name not in done.done_before_start])
        if isinstance(start, datetime):
            self.start = start
        else:
            self.elapsed = float(exact(self.elapsed) + exact(start))
        if names and done.sets_up_machine:
            self._set_up_for(names[-1])
        self._remove(names)

    def _end_of(self, names: list[str]) -> datetime | float:
        """Return when these jobs end if they run first: a date, or else the time that they take."""
        if not names:
            return 0
        workload = self.workload(names)
        jobs = {name: replace(job, deadline=None) for name, job in workload.jobs.items()}
        instance = replace(workload, jobs=jobs, frozen=(), precedences=()).instance
        time = inexact(max(each.finish for each in exact_times(instance, range(len(jobs)))))
        return moment(instance, time, ending=False) if instance.calendar and time else time

    def _remove(self, names: list[str]) -> None:
        for name in names:
            del self.jobs[name]

    def _set_up_for(self, name: str) -> None:
        self.last_job = name
        self.setup_times = {pair: t for pair, t in self.setup_times.items() if pair[0] is not None}
        if family := self.jobs[name].family:
            self.base = self.base.with_machine(current=family)

    def _usual_calendar(self) -> Calendar | None:
        """Return the calendar with the planner's settings, but without stops and done jobs."""
        calendar = self.base.machine.calendar
        if not self.hours:
            return calendar
        keywords = (as_text(calendar) if calendar else {}) | self.hours
        return Calendar(**keywords) if keywords.get("start") else None

    def _calendar_in_use(self, base: Workload) -> tuple[Calendar | None, float]:
        """Return the calendar, and the working time between the export's start and the plan's."""
        usual = base.machine.calendar
        if usual is None or base.unit is None:
            return usual, self.elapsed
        if not self.stops and self.start is None:
            return usual, 0
        stops = dict.fromkeys(usual.downtime, True) | self.stops
        downtime = [stop for stop, holds in stops.items() if holds]
        calendar = changed_calendar(usual, start=self.start or usual.start, downtime=downtime)
        return calendar, seconds_until(usual, calendar.start) / SECONDS[base.unit]

    def _job_setups(self, names: Sequence[str]) -> JobSetups | None:
        matrix = self.base.job_setups
        if self.base.machine.changeovers or not (matrix or self.setup_times):
            return None
        matrix = (matrix or JobSetups.zeros(self.all_names)).of_jobs(self.all_names, self.twins)
        if self.setup_times:
            index = {name: at for at, name in enumerate(matrix.names)}
            times = matrix.times.copy()
            for (before, after), time in self.setup_times.items():
                if before in index and after in index:
                    times[index[before], index[after]] = time
            matrix = replace(matrix, times=times)
        first_setups = {} if self.last_job is None else matrix.row(self.last_job)
        first_setups |= {job: t for (before, job), t in self.setup_times.items() if before is None}
        return matrix.starting_with(first_setups).of_jobs(names)
