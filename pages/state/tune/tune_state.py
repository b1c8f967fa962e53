"""The state of one person's Tune page: the form, the uploads, the running study and the results."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from pages.state.active_instance import ActiveInstance
from solver.experiments.execution.journal import MemoryJournal
from solver.experiments.studies.study_options import USUAL_TRIALS
from solver.model.instance import Instance
from solver.model.transient import Transient
from solver.runtime.task import Task
from solver.search.params import Params

if TYPE_CHECKING:  # Every page imports this module, but only Tune needs the studies.
    from solver.experiments.analysis.study_results import StudyResults

ON_SOLVE = "solve"  # In place of a preset's name, this means the settings of the Solve page.


@dataclass
class ChangedPreset:
    """Solver settings as the form holds them: a preset's name, and the values that differ."""

    base: str = "classroom"
    changes: dict[str, Any] = field(default_factory=dict)


def _three_colonies() -> list[ChangedPreset]:
    return [
        ChangedPreset(),
        *(ChangedPreset(changes={"algorithm": name}) for name in ("acs", "paco")),
    ]


@dataclass
class StudyForm:
    """The study as the person has entered it. A field that is None takes the page's default."""

    kind: str = "compare"
    source: str = "current"
    """Where the instances come from: "current", "uploads" or "alikes" (look-alikes)."""
    look_alikes: int = 10
    compared: list[ChangedPreset] = field(default_factory=_three_colonies)
    start: ChangedPreset | None = None
    """The settings from which a grid or a search starts."""
    across: str = "alpha"
    """The parameter on a grid's x axis."""
    up: str = "beta"
    """The parameter on a grid's y axis, or "" for a grid of one parameter."""
    values: dict[str, str] = field(default_factory=dict)
    """A grid's values as they were typed, by parameter."""
    deposits: list[float] = field(default_factory=lambda: [2.0, 10.0, 50.0, 600.0, 5000.0])
    """A grid's values of O, which are picked from those of its slider."""
    searched: list[str] | None = None
    spans: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The lowest and highest value that a search tries, by parameter."""
    trials: int = USUAL_TRIALS
    racing: bool = True
    held_out: str = "third"
    named: list[str] = field(default_factory=list)
    """The names of the held-out instances, if the person picks them."""
    in_ants: bool = True
    """Whether each run's budget is `ants`. Otherwise it is `seconds`."""
    ants: int | None = None
    seconds: float = 0.3
    seeds: dict[str, int] = field(default_factory=dict)
    """The number of seeds for each instance, by the kind of study."""
    seed: int = 1
    """The first seed."""
    target_gap: float | None = None


@dataclass
class StudyPreview:
    """The size and duration of the study that Start would run, or the reason why it cannot."""

    signature: str
    """A text that identifies the form and the data that this preview is for."""
    size: str = ""
    error: str = ""
    ants: int = 1000
    seeds: int = 1
    seconds: float | None = None
    """The study's estimated duration, or None until it has been measured."""
    estimate_started: bool = False
    compiled_for: Instance | None = None
    """The instance that the solver must be ready for."""


class ShownResults(NamedTuple):
    """A study's results, with its charts ready to be sent to the browser."""

    results: "StudyResults"
    charts: dict[str, str]
    """Each chart's Plotly spec as JSON text, by name."""
    number: int
    """The study's number among those that this person has started, from 1."""
    active: str | None
    """The key of the instance that the study was for, or None if it was for uploads."""


class StudyUnderWay(NamedTuple):
    """All that it takes to resume a study, as it was when Start was pressed."""

    form: StudyForm
    uploads: tuple[Instance, ...]
    active: ActiveInstance
    params: Params
    journal: MemoryJournal


@dataclass
class TuneState:
    form: StudyForm = field(default_factory=StudyForm)
    uploads: tuple[Instance, ...] = ()
    upload_problems: tuple[str, ...] = ()
    upload_count: int = 0
    """A counter that rises whenever the uploads change."""
    preview: Transient[StudyPreview | None] = None
    estimate_task: Transient[Task[None] | None] = None
    task: Transient[Task[None] | None] = None
    under_way: StudyUnderWay | None = None
    running: str = ""
    """The kind of study that `task` runs."""
    started: int = 0
    """The number of studies that this person has started."""
    results: dict[str, ShownResults] = field(default_factory=dict)
    """The results of the latest study of each kind."""

    @property
    def busy(self) -> bool:
        return bool(self.task and self.task.busy)

    def fork(self) -> "TuneState":
        """Return a copy for a duplicated tab, with no work under way."""
        ended = {
            k: r for k, r in self.results.copy().items() if not (self.busy and k == self.running)
        }
        return replace(
            self,
            form=deepcopy(self.form),
            preview=None,
            estimate_task=None,
            task=None,
            under_way=None,
            results=ended,
        )
