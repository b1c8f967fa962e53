"""Holds a machine and its jobs as records that are easy to change, and makes their instance."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from solver.model.arrays import Floats
from solver.model.instance import Instance, given_values, has_job_matrix, notes_of, present_fields
from solver.model.job_fields import FIELDS
from solver.model.notes import Note
from solver.model.shops.records import Job, Machine

UNNAMED = "Machine"
"""The name of a shop's only machine, where the data give it none."""

NamePairs: TypeAlias = tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class JobSetups:
    """Setups that are given job by job. `start` has the setup of each job if it runs first."""

    names: tuple[str, ...]
    times: Floats
    start: Floats

    @staticmethod
    def zeros(names: Sequence[str]) -> "JobSetups":
        return JobSetups(tuple(names), np.zeros((len(names), len(names))), np.zeros(len(names)))

    def of_jobs(self, names: Sequence[str], like: Mapping[str, str] | None = None) -> "JobSetups":
        """Return the setups among these jobs.

        A job that the matrix lacks gets the setups of the job that it is `like`, or else zeros.
        """
        if tuple(names) == self.names:
            return self
        index = {name: at for at, name in enumerate(self.names)}
        for name, twin in (like or {}).items():
            index.setdefault(name, index.get(twin, -1))
        places = np.array([index.get(name, -1) for name in names], np.intp)
        times = self.times[np.ix_(places, places)]
        start = self.start[places]
        times[places < 0] = times[:, places < 0] = start[places < 0] = 0
        return JobSetups(tuple(names), times, start)

    def row(self, name: str) -> dict[str, float]:
        """Return the setup from this job to each job, by name."""
        return dict(zip(self.names, self.times[self.names.index(name)].tolist(), strict=True))

    def most_like(self, name: str, others: Sequence[str]) -> str:
        """Return the one of the other jobs whose setups differ least from this job's."""
        index = {job: at for at, job in enumerate(self.names)}
        own = index[name]

        def difference(other: str) -> float:
            outgoing = self.times[own] - self.times[index[other]]
            incoming = self.times[:, own] - self.times[:, index[other]]
            return float(np.abs(outgoing).sum() + np.abs(incoming).sum())

        return min(others, key=difference)

    def starting_with(self, first_setups: Mapping[str, float]) -> "JobSetups":
        """Return the matrix with other setups before those first jobs that the mapping names."""
        pairs = zip(self.names, self.start.tolist(), strict=True)
        return replace(self, start=np.array([first_setups.get(name, old) for name, old in pairs]))


@dataclass(frozen=True, eq=False)
class Workload:
    """A machine and the jobs that are assigned to it, which may be none. Jobs go by name."""

    machine: Machine
    jobs: Mapping[str, Job] = field(default_factory=dict)
    unit: str | None = None
    setup_weight: float = 0
    job_setups: JobSetups | None = None
    precedences: NamePairs = ()
    forbidden: NamePairs = ()
    frozen: tuple[str, ...] = ()
    title: str = ""
    notes: tuple[Note, ...] = ()
    elapsed: float = 0
    """The time by which the planner has moved the start. It is 0 if there is a calendar."""
    coordinates: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """The jobs' places on a map, by name. The instance has them only if every job has one."""

    @staticmethod
    def of(name: str, instance: Instance) -> "Workload":
        """Return the workload whose `instance` is this very object."""
        names = instance.names
        has_matrix = has_job_matrix(instance) and (
            instance.setups.any() or instance.initial_setups.any()
        )
        points = [] if instance.coordinates is None else instance.coordinates.tolist()
        workload = Workload(
            Machine(
                name,
                changeovers=instance.changeovers,
                current=instance.current,
                calendar=instance.calendar,
            ),
            {job.name: job for job in _jobs_of(instance)},
            instance.unit,
            instance.setup_weight,
            JobSetups(names, instance.setups, instance.initial_setups) if has_matrix else None,
            tuple((names[a], names[b]) for a, b in instance.precedences),
            tuple((names[a], names[b]) for a, b in instance.forbidden),
            tuple(names[job] for job in instance.first),
            instance.title,
            notes_of(instance),
            coordinates=dict(zip(names, points, strict=False)),
        )
        vars(workload)["instance"] = instance
        return workload

    @cached_property
    def instance(self) -> Instance:
        """The jobs as the search takes them. It raises `InputError` if they cannot be planned."""
        jobs = list(self.jobs.values())
        keywords: dict[str, Any] = {}
        for each in FIELDS:
            values = [getattr(job, each.attribute) for job in jobs]
            if not each.optional or any(value is not None for value in values):
                keywords[each.keyword] = [each.default if v is None else v for v in values]
        if self.job_setups is not None:
            matrix = self.job_setups.of_jobs(list(self.jobs))
            own = keywords.pop("own_setups", None)
            keywords["setups"] = matrix.times if own is None else matrix.times + own
            keywords["initial_setups"] = matrix.start if own is None else matrix.start + own
        if self.coordinates.keys() >= self.jobs.keys():
            keywords["coordinates"] = [self.coordinates[name] for name in self.jobs]
        titles = dict.fromkeys(title for job in jobs for title in job.extras)
        return Instance(
            **keywords,
            title=self.title,
            warnings=self.notes,
            unit=self.unit,
            calendar=self.machine.calendar,
            changeovers=self.machine.changeovers,
            current=self.machine.current,
            first=self.frozen,
            extras={title: [job.extras.get(title, "") for job in jobs] for title in titles},
            precedences=self.precedences,
            forbidden=self.forbidden,
            setup_weight=self.setup_weight,
        )

    def with_machine(self, **changes: Any) -> "Workload":
        return replace(self, machine=replace(self.machine, **changes))

    def named(self, name: str) -> "Workload":
        """Return the same workload on a machine of another name."""
        return Workload.of(name, self.instance) if self.jobs else self.with_machine(name=name)

    def only(self, names: Collection[str]) -> "Workload":
        """Return the workload without the other jobs, and without the rules that name them."""

        def among(pairs: NamePairs) -> NamePairs:
            return tuple((a, b) for a, b in pairs if a in names and b in names)

        return replace(
            self,
            jobs={name: job for name, job in self.jobs.items() if name in names},
            precedences=among(self.precedences),
            forbidden=among(self.forbidden),
            frozen=tuple(name for name in self.frozen if name in names),
        )

    def with_jobs_renamed(self, new_names: Mapping[str, str]) -> "Workload":
        if not new_names:
            return self

        def renamed(names: Iterable[str]) -> Any:
            return tuple(new_names.get(name, name) for name in names)

        jobs = zip(renamed(self.jobs), self.jobs.values(), strict=True)
        matrix = self.job_setups
        return replace(
            self,
            jobs={name: replace(job, name=name) for name, job in jobs},
            job_setups=matrix and replace(matrix, names=renamed(matrix.names)),
            precedences=tuple(map(renamed, self.precedences)),
            forbidden=tuple(map(renamed, self.forbidden)),
            frozen=renamed(self.frozen),
            coordinates={
                new_names.get(name, name): point
                for name, point in self.coordinates.items()
                if name in self.jobs
            },
        )


Workloads: TypeAlias = Mapping[str, Workload]
"""Each machine's workload, by the machine's name."""


def _jobs_of(instance: Instance) -> list[Job]:
    columns = {each.attribute: given_values(instance, each) for each, _ in present_fields(instance)}
    return [
        Job(
            **{attribute: values[job] for attribute, values in columns.items()},
            extras={title: texts[job] for title, texts in instance.extras.items()},
        )
        for job in range(len(instance))
    ]
