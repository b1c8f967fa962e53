import copy
import json
import operator
import pickle

import numpy as np
import pandas as pd
import pytest

from solver import Changeovers, Instance, evaluate
from solver.model.edits import changed, version
from tests.instances import random_instance
from tests.night_shift import INSTANCE

INSTANCES = {
    "by family": changed(INSTANCE, own_setups=[1, 2, 3, 4], first=[1]),
    "by job": random_instance(3),
    "no setups": Instance([1], [2]),
}
COPIES = {
    "itself": lambda instance: instance,
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle 4": lambda instance: pickle.loads(pickle.dumps(instance, 4)),
    "pickle 5": lambda instance: pickle.loads(pickle.dumps(instance, 5)),
}


@pytest.fixture(params=COPIES)
def copied(request):
    return COPIES[request.param]


def parts(instance):
    return filter(None, (instance, instance.calendar, instance.changeovers))


@pytest.mark.parametrize("name", INSTANCES)
def test_a_copy_is_the_same_instance(name, copied):
    instance = INSTANCES[name]
    assert version(copied(instance)) == version(instance)
    assert evaluate(copied(instance)).dates == evaluate(instance).dates


def test_no_attribute_can_be_set_or_deleted(copied):
    for part in parts(copied(INSTANCES["by family"])):
        for name in {*vars(part), "new"} - {"title"}:
            with pytest.raises(AttributeError, match=name):
                setattr(part, name, None)
            with pytest.raises(AttributeError, match=name):
                delattr(part, name)


@pytest.mark.parametrize("name", INSTANCES)
def test_no_array_can_be_written_or_made_writeable(name, copied):
    held = [value for part in parts(copied(INSTANCES[name])) for value in vars(part).values()]
    arrays = [value for value in held if isinstance(value, np.ndarray)]
    assert len(arrays) >= 5  # durations, due, weights, setups and initial_setups
    for array in arrays:
        assert array.base.readonly
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


def test_the_callers_own_values_are_neither_shared_nor_locked():
    numbers, matrix, texts = np.ones(2), np.ones((2, 2)), ["a", "b"]
    extras = {"Note": texts}
    table = Changeovers(texts, matrix, numbers)
    instances = (
        Instance(numbers, numbers, numbers, matrix, numbers, names=texts, extras=extras),
        Instance(numbers, numbers, families=texts, changeovers=table, own_setups=numbers),
    )
    before = [version(instance) for instance in instances]
    assert matrix.all()
    numbers[:], matrix[:], texts[0], extras["More"] = 5, 5, "c", texts
    assert [version(changed(instance)) for instance in instances] == before


@pytest.mark.parametrize(
    "change",
    [
        lambda extras: operator.setitem(extras, "Job", ()),
        lambda extras: operator.delitem(extras, "Job"),
        lambda extras: operator.ior(extras, {"More": ()}),
        lambda extras: extras.update(More=()),
        lambda extras: extras.setdefault("More", ()),
        lambda extras: extras.pop("Job"),
        lambda extras: extras.popitem(),
        lambda extras: extras.clear(),
    ],
)
def test_extras_cannot_be_changed(change, copied):
    with pytest.raises(TypeError):
        change(copied(INSTANCE).extras)


def test_extras_can_be_used_like_a_dict():
    extras = Instance([1, 2], [3, 4], extras={"Note": "ab"}).extras
    plain = {"Note": ("a", "b")}
    assert extras == dict(extras) == plain and repr(extras) == repr(plain)
    assert json.dumps(extras) == json.dumps(plain)
    assert pd.DataFrame(extras).equals(pd.DataFrame(plain))
    assert type(extras | {}) is type(extras.copy()) is dict
