"""The state of one person's Learn page: the step, the settings and the work done so far."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from string import ascii_uppercase
from typing import Any, NamedTuple, TypeVar

import solver
from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.link_reader import OWN
from solver.lessons import claim_check, lesson_experiments, recording
from solver.lessons.claim_check import Check
from solver.lessons.exercises import LAST_SHEET
from solver.lessons.lesson_experiments import EXPERIMENTS, Outcome
from solver.lessons.recording import Recording
from solver.model.edits import changed
from solver.model.instance import Instance
from solver.model.transient import Transient
from solver.runtime.task import INTERRUPTED, Task
from solver.search.params import SPECS, Params
from solver.search.trace import Order

T = TypeVar("T")

STEPS = (
    "Idea",
    "Problem",
    "One ant",
    "Population",
    "Local search",
    "Whole run",
    "Experiments",
    "A claim",
    "Colonies",
    "Exercises",
)
"""The steps' short names, numbered from 0. Links and handouts use the numbers, so they stay."""
SAMPLES = {"six_jobs": "6 jobs, to work by hand", "twelve_jobs": "12 jobs, to see a longer search"}
SIX_JOBS = "six_jobs"
LONGEST_NAME = 8
MOST_FADING = 60
MOST_EVAPORATION = 0.9
MOST_PRINTED = 300
PARAMETERS = ("alpha", "beta", "rho", "q0", "m", "K", "O", "visibility", "local_search")
HIGHEST = {name: SPECS[name].usual_high for name in PARAMETERS if name in SPECS} | {
    "m": 30,
    "K": 50,
}
"""The highest value that the lesson allows for each numeric parameter."""


class Attempt(NamedTuple):
    """A prediction for an experiment, with the task that runs the experiment."""

    prediction: str
    first_seed: int
    task: Task[Outcome]


@dataclass
class LearnState:
    """One person's position in the lesson, their settings and their answers."""

    picked: tuple[str, str] | None = None
    """The sample that the person chose, and the key of the instance that was loaded then."""
    params: Params = recording.PARAMS
    seed: int = recording.SEED
    # The position in the lesson. `step`, `move` and `moment` count from 0, and the others from 1.
    step: int = 0
    ant: int = recording.ANT
    choice: int = 1
    move: int = 0
    moment: int = 0
    """The index of the stage that step 5 shows, in `Recording.moments`."""
    try_alpha: float | None = None
    """Another α for only the choice that step 2 shows, or None for the run's own α."""
    try_beta: float | None = None
    pencil: bool = False
    """Whether step 2 hides each choice's working until the person asks to check it."""
    checked: tuple[Params | int | str, ...] | None = None
    """The settings and position of the choice that was last checked in step 2."""
    experiment: str = "alpha"
    fading: int = 0
    """The double bridge's evaporation, in percent."""
    opens_late: bool = False
    """Whether the double bridge's short branch is closed at first."""
    iteration: int = 1
    evaporation: float = 0.2
    """The ρ of the four colonies in step 8."""
    first_job: int | None = None
    """The job whose trail from the start step 8 follows, or None for the default."""
    sheet: int | None = None
    exercise: int = 1
    answers: dict[int, dict[int, str]] = field(default_factory=dict)
    """The answers as they were typed, by sheet and then by exercise."""
    printed: int = 1
    """The number of exercise sheets to print."""
    # `order`, `revealed` and `arc` belong to the instance whose key is `worked_on`.
    worked_on: str = ""
    order: Order | None = None
    """The person's own sequence from step 1, or None for the given one."""
    revealed: bool = False
    """Whether step 1 shows the optimum."""
    arc: tuple[int, int] | None = None
    """The arc whose τ step 3 works out, or None for the strongest."""
    subset: int = 3
    """The number of jobs in step 1's graph of subsets."""
    improve_mine: bool = False
    """Whether step 4 improves the person's own sequence instead of the ant's."""
    claim_on: str = "moderate_60"
    """The name of the instance on which step 7 repeats the paper's mistake."""
    attempts: dict[str, Attempt] = field(default_factory=dict)
    rounds: dict[str, int] = field(default_factory=dict)
    """The number of times that each experiment was discarded, to be run with other seeds."""
    _tasks: Transient[dict[str, tuple[object, Task[Any]]]] = field(default_factory=dict)

    def fork(self) -> "LearnState":
        """Return a copy for a duplicated tab, with no work under way."""
        done = {name: one for name, one in self.attempts.items() if not one.task.busy}
        answers = {sheet: dict(typed) for sheet, typed in self.answers.items()}
        return replace(self, attempts=done, rounds=dict(self.rounds), answers=answers, _tasks={})

    def sample(self, active: ActiveInstance) -> str:
        """Return which jobs the lesson uses: a key of `SAMPLES`, or `OWN` for those of `active`.

        A newly loaded instance replaces the chosen sample, if it suits the lesson.
        """
        default = OWN if suits_lesson(active) and active.sample != SAMPLES[SIX_JOBS] else SIX_JOBS
        if self.picked and (self.picked[1] == active.key or not suits_lesson(active)):
            return self.picked[0]
        return default

    def pick(self, sample: str, active: ActiveInstance) -> None:
        """Choose the lesson's jobs by a key of `SAMPLES`, or by `OWN` for those of `active`."""
        self.picked = None if sample == OWN else (sample, active.key)

    def lesson(self, active: ActiveInstance) -> ActiveInstance:
        """Return the instance that the lesson uses: a sample, or `active` with short job names."""
        sample = self.sample(active)
        return _with_short_names(active) if sample == OWN else _sample(sample)

    def use_params(self, params: Params) -> None:
        self.params = params
        self.try_alpha = self.try_beta = None
        self.move = 0

    def set_sequence(self, sequence: Order) -> None:
        self.order = sequence
        self.move = 0

    def go_to_ant(self, ant: int) -> None:
        self.ant = ant
        self.choice = 1
        self.move = 0

    def sheet_number(self, browser: str) -> int:
        """Return the number of the exercise sheet.

        Until one is chosen it is derived from the browser, so that a student gets the same sheet
        again even if nothing was saved.
        """
        if self.sheet is None:
            self.sheet = zlib.crc32(browser.encode()) % LAST_SHEET + 1
        return self.sheet

    def answer(self, sheet: int, exercise: int, text: str) -> None:
        """Keep a typed answer. A blank text removes the answer."""
        typed = self.answers.get(sheet, {}) | {exercise: text}
        self.answers[sheet] = {number: one for number, one in typed.items() if one.strip()}

    def recording(self, lesson: ActiveInstance) -> Task[Recording]:
        """Return the task that records the colony's run on the lesson's instance.

        A new task starts whenever the instance, the parameters or the seed have changed. Another
        instance also clears what the person did with the old one.
        """
        if self.worked_on != lesson.key:
            self.worked_on = lesson.key
            self.order = None
            self.revealed = False
            self.arc = None
        work = partial(recording.record, lesson.instance, self.params, self.seed)
        return self._task("recording", (lesson.key, self.params, self.seed), work)

    def claim_task(self, active: ActiveInstance) -> Task[Check]:
        """Return the task that repeats the paper's mistake on `active` and finds a lower bound."""
        work = partial(claim_check.check, active.instance, self.seed)
        return self._task("check", (active.key, self.seed), work)

    def predict(self, name: str, prediction: str) -> None:
        """Record the prediction for the named experiment, and start it in the background."""
        seed = self.seed + lesson_experiments.SEEDS * self.rounds.get(name, 0)

        def work(task: Task[Outcome]) -> Outcome:
            instance = samples.load(samples.FIRST)
            outcomes = lesson_experiments.conduct(
                instance, EXPERIMENTS[name], seed, lambda: task.cancelled
            )
            for done, outcome in enumerate(outcomes, 1):
                task.result = outcome
                task.progress = done / lesson_experiments.SEEDS
            if task.result:
                # The verdicts are computed in this thread, because the first one loads SciPy.
                _ = task.result.verdicts
            return task.result or Outcome({})

        if name not in self.attempts:  # A click can arrive twice.
            self.attempts[name] = Attempt(prediction, seed, Task(work))

    def attempt(self, name: str) -> Attempt | None:
        """Return the attempt at the named experiment, or None if nothing has been predicted.

        An attempt that a restart of the server cut short begins again, with the same prediction.
        """
        if (interrupted := self.attempts.get(name)) and interrupted.task.error == INTERRUPTED:
            del self.attempts[name]
            self.predict(name, interrupted.prediction)
        return self.attempts.get(name)

    def discard_attempt(self, name: str) -> None:
        """Cancel and forget the attempt at an experiment, so that the next one gets new seeds."""
        if attempt := self.attempts.pop(name, None):
            attempt.task.cancel()
            self.rounds[name] = self.rounds.get(name, 0) + 1

    def _task(self, name: str, key: object, work: Callable[[Callable[[], bool]], T]) -> Task[T]:
        """Return the named task, after starting it anew if `key` has changed.

        `work` is called with a function that returns whether it should stop.
        """
        old_key, task = self._tasks.get(name, (None, None))
        if task is None or old_key != key:
            if task:
                task.cancel()
            task = Task(lambda running: work(lambda: running.cancelled))
            self._tasks[name] = key, task
        return task


def suits_lesson(active: ActiveInstance) -> bool:
    """Return whether the lesson can use this instance's jobs."""
    return not recording.obstacle(active.instance)


def _with_short_names(active: ActiveInstance) -> ActiveInstance:
    """Return the instance with its jobs named A, B, C and so on, if any name is unsuitable.

    A name is unsuitable if it would crowd the tables or be mistaken for the start state.
    """
    names = active.instance.names

    def is_usable(name: str) -> bool:
        has_plain_spaces = name == " ".join(name.split())
        return 0 < len(name) <= LONGEST_NAME and has_plain_spaces and name != "start"

    if all(map(is_usable, names)):
        return active
    return ActiveInstance(
        changed(active.instance, names=ascii_uppercase[: len(names)]), active.sample
    )


@cache
def _sample(name: str) -> ActiveInstance:
    """Return the made-up instance for a key of `SAMPLES`."""
    instance: Instance
    if name == SIX_JOBS:
        instance = samples.load(SAMPLES[SIX_JOBS])
    else:
        instance = changed(solver.generate(12, severity=0.5, seed=1), names=ascii_uppercase[:12])
    return ActiveInstance(instance, SAMPLES[name])
