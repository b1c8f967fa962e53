"""A study that runs two or more configurations on the same instances and seeds."""

from collections.abc import Iterable, Mapping

from solver.experiments.analysis.gaps import Gaps, common_runs
from solver.experiments.studies.configurations import describe, to_params
from solver.experiments.studies.study import COMPARE, Study, check_size, pairs_of
from solver.experiments.studies.study_instances import Instances, distinct_names, to_cases
from solver.experiments.studies.study_options import StudyOptions
from solver.model.errors import InputError
from solver.search.colonies import COLONIES
from solver.search.params import Params
from solver.search.solve import check_exact_size

USUAL_PAIRS = 20
MOST_CONFIGURATIONS = 30
LONGEST_NAME = 40

Configurations = Mapping[str, Params | str] | Iterable[Params | str]


class ComparisonStudy(Study):
    """A study that runs every given configuration on every pair of an instance and a seed."""

    kind = COMPARE

    def __init__(
        self, instances: Instances, compared: Configurations, options: StudyOptions
    ) -> None:
        cases = to_cases(instances)
        named = by_name(compared)
        if not 2 <= len(named) <= MOST_CONFIGURATIONS:
            raise InputError(f"Compare from 2 to {MOST_CONFIGURATIONS} settings, not {len(named)}.")
        for params in named.values():
            for case in cases:
                check_exact_size(case.instance, params)
        super().__init__(options, cases, named.values())
        self.configurations = named
        self.pairs = pairs_of(cases, options.seeds, options.seed, USUAL_PAIRS)
        self.planned = check_size(len(named) * len(self.pairs))

    def _run_stages(self) -> None:
        self._run_all(COMPARE, list(self.configurations), self.pairs)

    def leader(self) -> str | None:
        gaps = Gaps([*self.reference_runs, *self.runs])
        runs = common_runs(self.runs, COMPARE, self.configurations)
        return min(runs, key=lambda label: gaps.mean(runs[label]), default=None)


def by_name(compared: Configurations) -> dict[str, Params]:
    """Return the configurations to compare, each under a distinct label.

    The label is the key in a mapping, the typed text, or else a short description of the `Params`.
    """
    if isinstance(compared, Mapping):
        return {str(label): to_params(given) for label, given in compared.items()}
    listed = [compared] if isinstance(compared, str | Params) else list(compared)
    all_params = [to_params(given) for given in listed]
    names = []
    algorithms_differ = len({params.algorithm for params in all_params} & set(COLONIES)) > 1
    for number, (given, params) in enumerate(zip(listed, all_params, strict=True), 1):
        description = describe(params, algorithms_differ)
        description = description if len(description) <= LONGEST_NAME else f"setting {number}"
        names.append(given if isinstance(given, str) else description)
    return dict(zip(distinct_names(names), all_params, strict=True))
