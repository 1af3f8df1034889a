"""Runs share their threads, since gmpy2 and FLINT lose memory with each thread that ends."""

import gc
import threading
import weakref
from functools import partial

import pytest

import exactlp
from exactlp.parallel.runner import RunOptions, run_tasks

FORKING = """
import os, signal, exactlp
count = lambda: exactlp.sweep("bilo/pos-quadratic-printed", 3000).violations
before = count()
if os.fork() == 0:
    signal.alarm(60)
    os._exit(count() != before)
print(os.wait()[1])
"""


@pytest.mark.parametrize(
    "run",
    [
        partial(exactlp.sweep, "bilo/walk-cubic", 20),
        partial(exactlp.sweep, "bilo/walk-affine", k_range=(0, 9), o_range=(0, 200_000), threads=3),
        partial(exactlp.walks, "bilo/walk-cubic", 4),
    ],
)
def test_a_repeated_run_starts_no_thread(run, monkeypatch):
    first = run()
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    assert run().to_json() == first.to_json()


def test_runs_at_the_same_time_have_threads_of_their_own():
    inner = partial(run_tasks, [partial(abs, -1)], "inner", RunOptions())
    assert run_tasks([inner, inner], "outer", RunOptions(threads=2)) == [[1], [1]]


def test_an_idle_thread_keeps_nothing_of_its_last_run(wait_until):
    task = partial(abs, -1)
    reference = weakref.ref(task)
    run_tasks([task], "job", RunOptions())
    del task
    gc.collect()
    wait_until(lambda: reference() is None)


def test_a_forked_process_does_not_wait_for_its_parents_threads(start):
    assert start("-c", FORKING).communicate()[0] == b"0\n"
