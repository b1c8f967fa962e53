"""A colony that runs in steps and can be inspected between them."""

from solver.model.errors import check_whole
from solver.model.instance import Instance
from solver.model.snapshot import Snapshot
from solver.search import compiling
from solver.search.limits import Limits
from solver.search.params import Params, or_best
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.driver import Driver, check_colony, pick_seed


class Colony:
    """An ant colony that works on one instance, in steps.

    The seed and the number of iterations fix the result, however they are divided into steps.

    Args:
        instance: The jobs to sequence.
        params: The settings. The default is the preset `best`.
        seed: The seed of the random numbers. If it is None, one is drawn. The attribute `seed`
            holds the one in use.

    Raises:
        InputError: `params.algorithm` is not a colony, or the seed is not valid.

    Example:
        >>> import solver
        >>> jobs = solver.Instance(durations=[3, 2, 4], due=[8, 2, 5])
        >>> colony = solver.Colony(jobs, solver.Params.preset("classroom"), seed=1)
        >>> colony.step(5)
        >>> snapshot = colony.snapshot()
        >>> snapshot.iteration, snapshot.order, snapshot.cost
        (5, [1, 2, 0], 2)
    """

    def __init__(
        self, instance: Instance, params: Params | None = None, seed: int | None = None
    ) -> None:
        params = check_colony(or_best(params))
        self.seed = pick_seed(seed)
        compiling.ensure_ready(instance)
        self._driver = Driver(ProblemData(instance), params, self.seed)

    @property
    def params(self) -> Params:
        """The settings of the next iteration. They may be replaced between steps."""
        return self._driver.next_params

    @params.setter
    def params(self, params: Params) -> None:
        self._driver.next_params = check_colony(params)

    def step(self, iterations: int = 1) -> None:
        """Run more iterations, even if the best cost cannot fall any further.

        Args:
            iterations: The exact number to run. Each is K ants and one pheromone update.
        """
        last = self._driver.iteration + check_whole("iterations", iterations, 0)
        while self._driver.iteration < last:
            self._driver.advance(Limits(), last, may_finish=False)

    def snapshot(self) -> Snapshot:
        """Return a copy of the colony's state, with its best schedule, pheromone and history."""
        return self._driver.snapshot()
