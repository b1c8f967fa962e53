import contextvars
import threading
import time

import pytest

import solver
from solver.search import turns
from solver.search.task import Task


def owned(owner, work):
    context = contextvars.copy_context()
    context.run(turns.OWNER.set, owner)
    return context.run(Task, work)


def until(condition):
    end = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.002)


def test_many_threads_get_no_more_turns_than_one():
    pool, served = turns.Pool(1), []
    grid, others = turns.Owner(pool), [turns.Owner(pool), turns.Owner(pool)]

    def take(owner):
        def work(task):
            with turns.turn():
                served.append(owner)

        return owned(owner, work)

    with turns.Owner(pool).seat():
        tasks = []
        for owner in [grid] * 5 + others:
            waiting = len(owner.waiting)
            tasks.append(take(owner))
            until(lambda owner=owner, waiting=waiting: len(owner.waiting) > waiting)
    assert all(task.wait(30) for task in tasks)
    assert served == [grid, *others, grid, grid, grid, grid]


def test_no_more_work_runs_at_once_than_there_are_seats():
    pool, inside, counts = turns.Pool(2), set(), []

    def work(task):
        for _ in range(20):
            with turns.turn(), turns.turn():  # a turn within a turn takes no second seat
                inside.add(threading.get_ident())
                time.sleep(0.001)
                counts.append(len(inside))
                inside.remove(threading.get_ident())

    tasks = [owned(turns.Owner(pool), work) for _ in range(6)]
    assert all(task.wait(30) for task in tasks)
    assert (len(counts), max(counts), pool.free) == (120, 2, 2)


def test_waiting_is_left_out_of_a_time_limit():
    owner = turns.Owner(turns.Pool(1))
    owner.leave()

    def work(task):
        began = turns.clock()
        with turns.turn():
            return turns.clock() - began

    task = owned(owner, work)
    until(lambda: owner.waiting)
    time.sleep(0.5)
    owner.arrive()
    assert task.wait(30)
    assert task.result < 0.4


@pytest.mark.parametrize("threads", [1, 2])
def test_a_dismissed_owners_search_ends(threads):
    owner = turns.Owner(turns.Pool(1))
    instance, params = solver.generate(30, seed=1), solver.Params.preset("classroom")
    solver.solve(instance, params, iterations=1)
    task = owned(owner, lambda _: solver.solve(instance, params, 1, 1000, threads=threads))
    time.sleep(0.1)
    owner.dismiss()
    assert task.wait(30)
    assert task.error.startswith("Dismissed")


def test_a_failed_task_keeps_what_it_had_and_frees_its_seat():
    pool = turns.Pool(1)

    def work(task):
        task.result = "so far"
        with turns.turn():
            raise solver.InputError("That will not do.")

    task = owned(turns.Owner(pool), work)
    assert task.wait(30)
    assert (task.result, task.error, pool.free) == ("so far", "That will not do.", 1)
