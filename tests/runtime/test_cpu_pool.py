import contextvars
import threading
import time

import pytest

import solver
from solver.runtime import cpu_pool
from solver.runtime.task import Task
from solver.search import cpu_share


def owned(owner, work):
    context = contextvars.copy_context()
    context.run(cpu_share.OWNER.set, owner)
    return context.run(Task, work)


def until(condition):
    end = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.002)


def test_many_threads_get_no_more_slices_than_one():
    pool, served = cpu_pool.CpuPool(1), []
    busy, others = cpu_pool.Owner(pool), [cpu_pool.Owner(pool), cpu_pool.Owner(pool)]

    def take(owner):
        def work(task):
            with cpu_share.holding_core():
                served.append(owner)

        return owned(owner, work)

    with cpu_pool.Owner(pool).core():
        tasks = []
        for owner in [busy] * 5 + others:
            waiting = len(owner.waiting)
            tasks.append(take(owner))
            until(lambda owner=owner, waiting=waiting: len(owner.waiting) > waiting)
    assert all(task.wait(30) for task in tasks)
    assert served == [busy, *others, busy, busy, busy, busy]


def test_no_more_work_runs_at_once_than_there_are_cores():
    pool, inside, counts = cpu_pool.CpuPool(2), set(), []

    def work(task):
        for _ in range(20):
            # A thread never takes a second core.
            with cpu_share.holding_core(), cpu_share.holding_core():
                inside.add(threading.get_ident())
                time.sleep(0.001)
                counts.append(len(inside))
                inside.remove(threading.get_ident())

    tasks = [owned(cpu_pool.Owner(pool), work) for _ in range(6)]
    assert all(task.wait(30) for task in tasks)
    # Six tasks do 20 slices each, on 2 cores.
    assert (len(counts), max(counts), pool.free) == (120, 2, 2)


def test_waiting_is_left_out_of_a_time_limit():
    owner = cpu_pool.Owner(cpu_pool.CpuPool(1))
    owner.leave()

    def work(task):
        began = cpu_share.clock()
        with cpu_share.holding_core():
            return cpu_share.clock() - began

    task = owned(owner, work)
    until(lambda: owner.waiting)
    time.sleep(0.5)
    owner.arrive()
    assert task.wait(30)
    # The task waited for at least 0.5 s, which its clock must not show.
    assert task.result < 0.4


@pytest.mark.parametrize("threads", [1, 2])
def test_a_dismissed_owners_search_ends(threads):
    owner = cpu_pool.Owner(cpu_pool.CpuPool(1))
    instance, params = solver.generate(30, seed=1), solver.Params.preset("classroom")
    solver.solve(instance, params, iterations=1)
    task = owned(owner, lambda _: solver.solve(instance, params, 1, 1000, threads=threads))
    time.sleep(0.1)
    owner.dismiss()
    assert task.wait(30)
    assert task.error.startswith("Dismissed")


def test_a_failed_task_keeps_what_it_had_and_frees_its_core():
    pool = cpu_pool.CpuPool(1)

    def work(task):
        task.result = "so far"
        with cpu_share.holding_core():
            raise solver.InputError("That will not do.")

    task = owned(cpu_pool.Owner(pool), work)
    assert task.wait(30)
    assert (task.result, task.error, pool.free) == ("so far", "That will not do.", 1)


def test_unattended_work_gets_only_the_cores_that_those_present_leave(monkeypatch):
    monkeypatch.setattr(cpu_pool, "RESERVED_SECONDS", 3600)
    pool, served = cpu_pool.CpuPool(1), []
    absent, present = cpu_pool.Owner(pool), cpu_pool.Owner(pool)
    absent.leave(unattended=True)

    def work(task, unattended):
        if unattended:
            cpu_pool.go_on_unattended()
        with cpu_share.holding_core():
            served.append(unattended)

    with present.core():
        run, study = (owned(absent, lambda t, u=u: work(t, u)) for u in (False, True))
        until(lambda: len(absent.waiting) == 2)
    monkeypatch.undo()
    assert pool.free == 1  # for the next slice of the one who is present
    with present.core():
        assert served == []
    with pool.lock:
        pool.reserved.clear()
        pool.assign()
    assert study.wait(30)
    assert (served, run.busy) == ([True], True)
    absent.arrive()
    assert run.wait(30)
