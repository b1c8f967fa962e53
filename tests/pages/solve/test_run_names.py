import pytest

from pages.state.solve import run_names
from pages.state.solve.past_run import PastRun
from solver import Params
from solver.runtime.background_run import Change

CLASSROOM = Params.preset("classroom")


def named(*settings):
    runs = []
    for number, changes in enumerate(settings, 1):
        seed, later = changes.pop("seed", 1), changes.pop("later", None)
        used = (Change(0, Params.preset(changes.pop("preset", "classroom"), **changes)),)
        used += (Change(9, used[0].params.replace(**later)),) if later else ()
        runs.append(PastRun(number, seed, used, 1, [0], 10, 1, None))
    return run_names.names(runs)


@pytest.mark.parametrize(
    ("settings", "names"),
    [
        ([{}], ["classroom"]),
        ([{}, {"alpha": 0}], ["α = 1", "α = 0"]),
        ([{"K": 5}, {"K": 5, "alpha": 0}], ["α = 1", "α = 0"]),
        ([{}, {"alpha": 0}, {"beta": 3}], ["classroom", "α = 0", "β = 3"]),
        ([{}, {"preset": "paper", "m": 2}], ["classroom", "paper, m = 2"]),
        ([{}, {"local_search": True}], ["local search off", "local search on"]),
        ([{"preset": "as"}, {"preset": "rank", "m": 3}], ["Ant System", "rank, w = 3"]),
        ([{}, {"seed": 2}], ["classroom", "classroom, seed 2"]),
        ([{}, {"iterations": 9}], ["classroom", "classroom (run 2)"]),
        ([{}, {"later": {"alpha": 0}}], ["classroom", "classroom, α 1 → 0 at 9"]),
    ],
)
def test_a_run_is_named_by_what_differs(settings, names):
    assert named(*settings) == names


def test_changes_in_words():
    used = [
        Change(0, CLASSROOM),
        Change(3, CLASSROOM.replace(iterations=5)),
        Change(4, CLASSROOM.replace(O=5, local_search=True)),
        Change(9, Params.preset("best")),
    ]
    assert run_names.change_marks(used) == [
        (4, "O 600 → 5, local search off → on"),
        (9, "preset best"),
    ]
