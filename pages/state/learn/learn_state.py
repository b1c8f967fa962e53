"""The state of one person's Learn page: the step, the settings and the work done so far."""

import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from string import ascii_uppercase
from typing import Any, NamedTuple, TypeVar

import solver
from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.learn.homework_state import Homework
from pages.state.link_reader import OWN
from solver.lessons import claim_check, lesson_experiments, recording, tour_run
from solver.lessons.claim_check import ClaimCheck
from solver.lessons.exercises import LAST_SHEET
from solver.lessons.homework.assignment import Assignment, identity
from solver.lessons.homework.contest import Contest
from solver.lessons.lesson_experiments import EXPERIMENTS, Outcome
from solver.lessons.recording import Recording
from solver.lessons.tour_run import TourRun
from solver.model.edits import changed
from solver.model.instance import Instance
from solver.model.tours import is_tour
from solver.model.transient import Transient
from solver.runtime.task import INTERRUPTED, Task
from solver.search.params import SPECS, Params
from solver.search.trace import JobSequence

T = TypeVar("T")

SAMPLES = {"six_jobs": "6 jobs, to work by hand", "twelve_jobs": "12 jobs, to see a longer search"}
SIX_JOBS = "six_jobs"
LONGEST_NAME = 8
FEW_CITIES = 8  # Of a tour that is too large to follow by hand, the lesson takes this many cities.
SECONDS_AN_ITERATION = 0.5  # The run on a tour is played at this speed.
MOST_FADING = 60
MOST_EVAPORATION = 0.9
MOST_PRINTED = 300
NO_ASSIGNMENT = Assignment("")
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
    step: str = "bridge"
    """The key of the current step in `steps.STEPS`."""
    # The position within the steps. `move` and `moment` count from 0, and the others from 1.
    ant: int = recording.ANT
    choice: int = 1
    move: int = 0
    moment: int = 0
    """The index of the stage that the whole run shows, in `Recording.moments`."""
    try_alpha: float | None = None
    """Another α for only the choice that is shown, or None for the run's own α."""
    try_beta: float | None = None
    pencil: bool = False
    """Whether each choice's working is hidden until the person asks to check it."""
    checked: tuple[Params | int | str, ...] | None = None
    """The settings and position of the choice that was last checked."""
    experiment: str = "alpha"
    fading: int = 0
    """The double bridge's evaporation, in percent."""
    opens_late: bool = False
    """Whether the double bridge's short branch is closed at first."""
    tour_colony: str = "as"
    tour_rho: float = tour_run.PARAMS.rho
    tour_iteration: int = 0
    """The number of iterations on the tour that are shown as done."""
    all_colonies: bool = False
    """Whether MAX-MIN and ACS stand beside Ant System and the paper's colony."""
    iteration: int = 1
    evaporation: float = 0.2
    """The ρ of the colonies that are compared."""
    first_job: int | None = None
    """The job whose trail from the start the colonies are compared on, or None for the default."""
    sheet: int | None = None
    exercise: int = 1
    answers: dict[int, dict[int, str]] = field(default_factory=dict)
    """The answers as they were typed, by sheet and then by exercise."""
    answered_at: float = 0.0
    """The Unix time of the last change to `answers`."""
    printed: int = 1
    """The number of exercise sheets to print, as it was typed."""
    draft: Assignment = NO_ASSIGNMENT
    """The assignment that a lecturer is setting."""
    assignment: Assignment = NO_ASSIGNMENT
    """The assignment whose link a student opened last."""
    homework_by_name: dict[str, Homework] = field(default_factory=dict)
    # `order`, `revealed` and `arc` belong to the instance whose key is `worked_on`.
    worked_on: str = ""
    order: JobSequence | None = None
    """The person's own sequence, or None for the given one."""
    revealed: bool = False
    """Whether the optimum is shown."""
    arc: tuple[int, int] | None = None
    """The arc whose rebuilt τ is worked out, or None for the strongest."""
    subset: int = 3
    """The number of jobs in the graph of subsets."""
    improve_mine: bool = False
    """Whether local search improves the person's own sequence instead of the ant's."""
    claim_on: str = "moderate_60"
    """The name of the instance on which the paper's mistake is repeated."""
    attempts: dict[str, Attempt] = field(default_factory=dict)
    rounds: dict[str, int] = field(default_factory=dict)
    """The number of times that each experiment was discarded, to be run with other seeds."""
    _tasks: Transient[dict[str, tuple[object, Task[Any]]]] = field(default_factory=dict)
    _playing_from: Transient[float | None] = None
    """The `time.monotonic` at which the tour's run would have begun, while it is played."""

    def fork(self) -> "LearnState":
        """Return a copy for a duplicated tab, with no work under way."""
        done = {name: one for name, one in self.attempts.items() if not one.task.busy}
        answers = {sheet: dict(typed) for sheet, typed in self.answers.items()}
        return replace(self, attempts=done, rounds=dict(self.rounds), answers=answers, _tasks={})

    def sample(self, active: ActiveInstance) -> str:
        """Return which jobs the lesson uses: a key of `SAMPLES`, or `OWN` for those of `active`.

        A newly loaded instance replaces the chosen sample, if it suits the lesson.
        """
        default = OWN if suits_lesson(active) else SIX_JOBS
        if self.picked and (self.picked[1] == active.key or not suits_lesson(active)):
            return self.picked[0]
        return default

    def pick(self, sample: str, active: ActiveInstance) -> None:
        """Choose the lesson's jobs by a key of `SAMPLES`, or by `OWN` for those of `active`."""
        self.picked = None if sample == OWN else (sample, active.key)

    def lesson(self, active: ActiveInstance) -> ActiveInstance:
        """Return the instance that the lesson uses: a sample, or `active` with short job names."""
        sample = self.sample(active)
        if sample != OWN:
            return _sample(sample)
        if is_tour(active.instance):
            fits = len(active.instance) <= recording.MOST_JOBS
            most = recording.MOST_JOBS if fits else FEW_CITIES
            return ActiveInstance(tour_run.first_cities(active.instance, most))
        return _with_short_names(active)

    def tour(self, active: ActiveInstance) -> ActiveInstance:
        """Return the tour on which Ant System runs: the person's own, or else a made-up one."""
        if self.sample(active) == OWN and is_tour(active.instance):
            return ActiveInstance(tour_run.first_cities(active.instance, tour_run.MOST_CITIES))
        return ActiveInstance(tour_run.SAMPLE, tour_run.SAMPLE.title)

    def tour_task(self, tour: ActiveInstance) -> Task[TourRun]:
        """Return the task that records the chosen classic colony on the tour."""
        params = tour_run.PARAMS.replace(algorithm=self.tour_colony, rho=self.tour_rho)
        work = partial(tour_run.record, tour.instance, params, self.seed)
        return self._task("tour", (tour.key, params, self.seed), work)

    def play_tour(self) -> None:
        """Let the tour's iterations follow one another. After the last they begin again."""
        self.tour_iteration %= tour_run.ITERATIONS
        self._playing_from = time.monotonic() - self.tour_iteration * SECONDS_AN_ITERATION

    def pause_tour(self, iteration: int | None = None) -> None:
        """Stop playing, and stay at the iteration on screen unless another is given."""
        self._playing_from = None
        if iteration is not None:
            self.tour_iteration = min(iteration, tour_run.ITERATIONS)

    def keep_playing(self) -> bool:
        """Move on to the iteration that is due, and return whether the tour's run still plays."""
        if self._playing_from is not None:
            self.tour_iteration = int(
                (time.monotonic() - self._playing_from) / SECONDS_AN_ITERATION
            )
            if self.tour_iteration >= tour_run.ITERATIONS:
                self.pause_tour(self.tour_iteration)
        return self._playing_from is not None

    def use_params(self, params: Params) -> None:
        self.params = params
        self.try_alpha = self.try_beta = None
        self.move = 0

    def set_sequence(self, sequence: JobSequence) -> None:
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
        self.answered_at = time.time()

    @property
    def homework(self) -> Homework:
        """What the student has entered for the open assignment."""
        return self.homework_by_name.get(identity(self.assignment.name), Homework())

    @homework.setter
    def homework(self, homework: Homework) -> None:
        self.homework_by_name = self.homework_by_name | {identity(self.assignment.name): homework}

    def take_answers_from(self, other: "LearnState") -> None:
        """Take the answers of another tab's lesson, except where this lesson has later ones."""
        if other.answered_at > self.answered_at or (other.answers and not self.answers):
            self.answers = self.answers | other.answers
            self.answered_at = other.answered_at
            self.sheet = other.sheet
        else:
            self.answers = other.answers | self.answers
        joined = {
            name: self.homework_by_name.get(name, Homework()).joined(homework)
            for name, homework in other.homework_by_name.items()
        }
        self.homework_by_name = self.homework_by_name | joined

    def start_practice(self) -> None:
        """Start scoring the student's contest settings on a sample."""
        key = params, ants = self.homework.params, self.assignment.contest_ants

        def work(stop: Callable[[], bool]) -> float:
            return Contest([samples.load(samples.FIRST)], ants).score(params, stop)

        self._task("practice", key, work)

    def practice(self) -> Task[float] | None:
        """Return the task that scores the present contest settings, or None if none was started."""
        key, task = self._tasks.get("practice", (None, None))
        return task if key == (self.homework.params, self.assignment.contest_ants) else None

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

    def claim_task(self, active: ActiveInstance) -> Task[ClaimCheck]:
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
    """Return whether this instance should replace the lesson's own samples.

    A sample tour does not, since the lesson would then never get to scheduling.
    """
    if is_tour(active.instance):
        return not active.sample
    return not recording.obstacle(active.instance) and active.sample != SAMPLES[SIX_JOBS]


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
