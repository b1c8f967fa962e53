"""A study that tries every combination of some values of one or two parameters."""

import math
from itertools import product

from solver.experiments.analysis.gaps import Gaps, common_runs
from solver.experiments.studies.configurations import spelled, to_params
from solver.experiments.studies.parameter_space import Vary, check_effect, for_grid, varied
from solver.experiments.studies.study import GRID, START, Study, check_size, fresh_pairs, pairs_of
from solver.experiments.studies.study_instances import Instances, to_cases
from solver.experiments.studies.study_options import StudyOptions
from solver.search.params import Params

USUAL_PAIRS = 5
MOST_POINTS = 10_000


class GridStudy(Study):
    """A study that runs each point of a grid, then checks the best one against the start."""

    kind = GRID

    def __init__(
        self,
        instances: Instances,
        start: Params | str,
        vary: Vary,
        options: StudyOptions,
    ) -> None:
        cases = to_cases(instances)
        start = to_params(start)
        self.axes = for_grid(start, vary)
        check_effect(self.axes, cases)
        check_size(math.prod(map(len, self.axes.values())), MOST_POINTS)
        combined = (dict(zip(self.axes, v, strict=True)) for v in product(*self.axes.values()))
        self.points = {spelled(values): values for values in combined}
        tried = {label: varied(start, values) for label, values in self.points.items()}
        super().__init__(options, cases, tried.values())
        self.configurations = {START: start, **tried}
        self.pairs = pairs_of(cases, options.seeds, options.seed, USUAL_PAIRS)
        self.check_pairs = fresh_pairs(cases, self.pairs)
        self.planned = check_size(len(tried) * len(self.pairs) + 2 * len(self.check_pairs))

    def _run_stages(self) -> None:
        self._run_all(GRID, list(self.points), self.pairs)
        self._check_winner()

    def leader(self) -> str | None:
        """Return the label of the point with the lowest mean gap so far.

        A tie favours the start.
        """
        # The check's runs are left out: a new best cost among them could change the leader.
        gaps = Gaps([*self.reference_runs, *(run for run in self.runs if run.stage == GRID)])
        runs = common_runs(self.runs, GRID, self.points)

        def rank(label: str) -> tuple[float, bool]:
            return gaps.mean(runs[label]), not self.is_start(label)

        return min(runs, key=rank, default=None)
