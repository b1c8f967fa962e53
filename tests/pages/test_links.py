import json
import re
import zlib
from urllib.parse import parse_qsl

import pytest

from pages.components import page_link
from pages.state import samples
from pages.state.active_instance import ActiveInstance
from pages.state.learn.steps import STEPS
from pages.state.link_reader import LinkReader
from pages.state.loaded_shop import LoadedShop
from pages.state.saving import saved_work
from pages.state.workspace import Workspace
from pages.views.learn import lesson_link
from pages.views.solve import solve_link
from solver import Params
from solver.lessons import recording
from solver.model.edits import changed
from solver.runtime.background_run import Run
from solver.runtime.store.work_database import Saved
from tests.instances import random_instance
from tests.pages.solve.runs import finish, step
from tests.worked_workspace import RELEASE


def opened(page, query, workspace=None):
    workspace, reader = workspace or Workspace.with_sample(), LinkReader(query)
    page.apply(workspace, reader)
    return workspace, reader.message


def link_of(page, workspace):
    return page_link.encode(page.settings(workspace))


@pytest.mark.parametrize("label", samples.SAMPLES)
def test_a_solve_link_carries_every_setting(label):
    mine = Workspace(LoadedShop.of_sample(label), preset="best", seed=7, target=0.5, patience=9)
    changes = {"alpha": 0.1 + 0.2, "O": 50, "algorithm": "paco", "prove": False, "iterations": 3}
    mine.params = Params.preset("best", time_limit=None, **changes)
    theirs, message = opened(solve_link, link_of(solve_link, mine))
    assert message == ""
    for name in ("preset", "params", "seed", "target", "patience"):
        assert getattr(theirs, name) == getattr(mine, name)
    assert theirs.active.key == mine.active.key


def test_a_lesson_link_carries_the_settings_and_the_place():
    mine = Workspace.with_sample()
    place = {
        "step": "experiments",
        "ant": 31,
        "choice": 4,
        "move": 2,
        "moment": 80,
        "experiment": "K",
    }
    vars(mine.learning).update(place, try_alpha=0.0, try_beta=2.5, seed=2**40, pencil=True)
    mine.learning.params = Params(visibility="atcs", O=0.25)
    mine.learning.pick("twelve_jobs", mine.active)
    own = Workspace.of(random_instance(4))
    theirs, message = opened(lesson_link, link_of(lesson_link, mine), own)
    assert message == ""
    assert vars(theirs.learning) | {"picked": None} == vars(mine.learning) | {"picked": None}
    assert len(theirs.learning.lesson(theirs.active).instance) == 12
    assert len(theirs.active.instance) == 4


@pytest.mark.parametrize(
    ("page", "link"),
    [
        (solve_link, "sample=moderate_60&preset=paper&seed=1"),
        (solve_link, "sample=six_jobs&preset=classroom&alpha=7.5&O=50&target=9&patience=4&seed=4"),
        (
            lesson_link,
            "step=6&ant=12&choice=2&move=1&moment=5&experiment=rho&try_alpha=2&pencil=on"
            "&sample=twelve_jobs&alpha=1&beta=1&rho=0.2&q0=0.2&m=4&K=5&O=12&visibility=edd"
            "&local_search=off&seed=26",
        ),
    ],
)
def test_a_released_link_opens_with_its_settings(page, link):
    query = dict(parse_qsl(link))
    workspace, message = opened(page, query)
    step = {"step": "experiments"} if page is lesson_link else {}  # It was step 6 in the release.
    assert (link_of(page, workspace), message) == (query | step, "")


@pytest.mark.parametrize("page", [solve_link, lesson_link])
@pytest.mark.parametrize("name", ["alpha", "m", "seed", "sample", "visibility", "local_search"])
@pytest.mark.parametrize("value", ["", "nan", "inf", "-1", "1e99", "9" * 5000, "<b>", "2,5"])
def test_a_bad_value_is_named_and_the_rest_is_kept(page, name, value):
    default = link_of(page, Workspace.with_sample()) | {"beta": "3"}
    workspace, message = opened(page, default | {name: value})
    assert re.search(rf"\b{name}\b", message)
    assert len(message) < 300
    assert link_of(page, workspace) == default


def test_a_link_without_a_preset_means_the_papers_as_it_always_has():
    workspace, message = opened(solve_link, {"alpha": "2"})
    assert (workspace.params, message) == (Params.preset("paper", alpha=2), "")


def test_a_deposit_between_two_choices_takes_the_nearest():
    workspace, message = opened(solve_link, {"O": "33"})
    assert workspace.params.O == 20  # The slider offers 20 and 50.
    assert re.findall(r"\d+", message) == ["33", "20"]


def test_a_partial_link_says_what_it_lacks():
    workspace, message = opened(lesson_link, {"step": "3", "sample": "six_jobs", "alhpa": "2"})
    assert all(f"'{name}'" in message for name in ("alpha", "beta", "alhpa"))
    assert "'step'" not in message
    assert (workspace.learning.step, workspace.learning.params) == ("population", recording.PARAMS)


def test_a_link_typed_by_hand_may_be_short():
    workspace, message = opened(lesson_link, {"step": "4"})
    assert (workspace.learning.step, message) == ("local_search", "")


def test_many_bad_values_get_one_short_message():
    _, message = opened(lesson_link, {"step": "99", "ant": "-4", "alpha": "abc", "m": "0"})
    assert all(fact in message for fact in ("alpha", "0 to 5", "'abc'", "'m'", "'step'", "'ant'"))
    assert len(message) < 200


def test_an_upload_neither_travels_nor_is_replaced():
    mine = Workspace.of(random_instance(4), seed=5)
    theirs, message = opened(solve_link, link_of(solve_link, mine))
    assert "instance" in message
    assert (theirs.seed, theirs.active.sample) == (5, samples.FIRST)

    for page in (solve_link, lesson_link):
        same, other = (Workspace.of(random_instance(4, seed)) for seed in (0, 1))
        assert opened(page, link_of(page, mine), same)[1] == ""
        assert "instance" in opened(page, link_of(page, mine), other)[1]

    _, message = opened(solve_link, link_of(solve_link, theirs), mine)
    assert samples.FIRST in message
    assert len(mine.active.instance) == 4


RELEASED_LESSONS = json.loads((RELEASE / "lessons.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("released", RELEASED_LESSONS, ids=lambda released: released["name"])
def test_a_released_class_link_opens_the_step_of_that_name_with_its_settings(released):
    query = dict(parse_qsl(released["link"]))
    workspace, message = opened(lesson_link, query)
    assert (STEPS[workspace.learning.step], message) == (released["name"], "")
    # The release always showed all four colonies.
    added = {"all_colonies": "on"} if released["name"] == "Colonies" else {}
    assert link_of(lesson_link, workspace) == query | {"step": workspace.learning.step} | added


@pytest.mark.parametrize("released", RELEASED_LESSONS, ids=lambda released: released["name"])
def test_a_lesson_of_version_1_opens_as_its_class_link_does(released):
    saved = Saved("", 1, 0, 0, zlib.compress(released["saved"].encode()), {}, format=1)
    restored, lost = saved_work.restore(saved)
    linked, _ = opened(lesson_link, dict(parse_qsl(released["link"])))
    assert not lost and STEPS[restored.learning.step] == released["name"]
    assert link_of(lesson_link, restored) == link_of(lesson_link, linked)


def test_a_released_link_recognises_jobs_that_the_lesson_gave_letters():
    mine = Workspace.of(changed(random_instance(2), names=["a very long name", "another one"]))
    lettered = ActiveInstance(changed(mine.active.instance, names="AB"))
    query = link_of(lesson_link, mine) | {"jobs": lettered.key[:8]}
    assert opened(lesson_link, query, mine)[1] == ""


def test_the_note_that_asks_for_an_instance_goes_once_that_is_loaded():
    own = Workspace.of(random_instance(4))
    sample = Workspace.with_sample()
    for sender, receiver in ((own, Workspace.with_sample()), (sample, own)):
        reader = LinkReader(link_of(solve_link, sender) | {"typo": "1"})
        solve_link.apply(receiver, reader)
        reader.notice_instance(Workspace.of(random_instance(5)).active)
        assert "instance" in reader.message
        reader.notice_instance(sender.active)
        assert "instance" not in reader.message and "typo" in reader.message


@pytest.mark.parametrize("cause", ["changed", "reopened", "clock"])
def test_both_ends_are_told_when_a_link_cannot_repeat_its_run(cause):
    mine = Workspace.with_sample()
    step(mine)
    assert not solve_link.warning(mine) and not opened(solve_link, link_of(solve_link, mine))[1]
    if cause == "changed":
        mine.params = mine.params.replace(alpha=0)
    elif cause == "reopened":
        mine.run = Run.restored(mine.run.saved())
        step(mine)
        mine.run = Run.restored(mine.run.saved())  # A second restart does not make it forget.
    else:
        finish(mine, time_limit=1e-9)
    assert cause in solve_link.warning(mine)
    assert cause in opened(solve_link, link_of(solve_link, mine))[1]
    mine.reset()
    assert not solve_link.warning(mine) and "run" not in link_of(solve_link, mine)


def test_the_sender_is_told_that_a_new_seed_is_for_the_next_run():
    mine = Workspace.with_sample()
    step(mine)
    mine.seed += 1
    assert "next run" in solve_link.warning(mine)
