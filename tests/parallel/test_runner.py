"""The runner on threads and on worker processes, and its checkpoint."""

import hashlib
import json
import os
import random
import signal
import threading
import time
from functools import partial

import pytest

from exactlp.errors import InputError
from exactlp.exact import Poly
from exactlp.language import read_number
from exactlp.parallel.runner import RunOptions, run_tasks
from exactlp.parallel.tasks import Crashed
from exactlp.sweeps.search import count

TASKS = [partial(divmod, n, 7) for n in range(40)]
RESULTS = [[n // 7, n % 7] for n in range(40)]


def interrupt_at(moment):
    def progress(done, total):
        if done >= moment:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize(("threads", "isolated"), [(1, False), (5, False), (None, False), (2, True)])
def test_results_are_json_values_in_order(threads, isolated):
    seen = []
    settings = RunOptions(threads=threads, progress=lambda *work: seen.append(work))
    assert run_tasks(TASKS, "job", settings, sizes=[3] * 40, isolated=isolated) == RESULTS
    assert seen == [(done, 120) for done in range(0, 121, 3)]


def test_an_error_ends_a_run_on_threads():
    with pytest.raises(ZeroDivisionError):
        run_tasks([*TASKS, partial(divmod, 1, 0)], "job", RunOptions())


def test_a_crash_loses_no_other_task_and_is_tried_again_on_resuming(tmp_path):
    killed, failed = partial(signal.raise_signal, signal.SIGKILL), partial(divmod, 1, 0)
    tasks = [TASKS[0], killed, partial(print, "noise"), partial(os._exit, 5), failed, TASKS[5]]
    settings = RunOptions(threads=1, checkpoint=tmp_path / "run")
    results = run_tasks(tasks, "job", settings, isolated=True)
    assert results[:4] == [
        RESULTS[0],
        Crashed("its worker process was killed by signal 9"),
        None,
        Crashed("its worker process ended with status 5"),
    ]
    assert "ZeroDivisionError" in results[4].reason
    assert run_tasks(TASKS[:6], "job", settings) == [*RESULTS[:2], None, *RESULTS[3:6]]


def test_bad_input_in_a_worker_process_ends_the_run():
    with pytest.raises(InputError):
        run_tasks([partial(read_number, "1/0")], "job", RunOptions(), isolated=True)


@pytest.mark.parametrize("isolated", [False, True])
def test_an_interrupt_ends_endless_tasks(isolated):
    K, O = Poly.variables(2)
    endless = partial(count, K - O, range(2**62), range(2**62), (), None)
    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        run_tasks(
            [endless, TASKS[0]], "job", RunOptions(threads=2, progress=interrupt_at(1)), isolated=isolated
        )
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_workers_need_no_main_guard_and_die_with_their_parent(start, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import functools, os, time\n"
        "from exactlp.parallel.runner import RunOptions, run_tasks\n"
        "settings = RunOptions(threads=2, progress=lambda done, total: print(done, flush=True))\n"
        "run_tasks([functools.partial(time.sleep, 600), os.getpid], 'job', settings, isolated=True)\n"
    )
    parent = start(script)
    assert [parent.stdout.readline(), parent.stdout.readline()] == [b"0\n", b"1\n"]
    parent.kill()
    # The workers share the parent's standard error, so it closes only when they have gone too.
    assert parent.communicate(timeout=60) == (b"", b"")


def test_a_resumed_run_does_only_what_is_left(tmp_path):
    path = tmp_path / "run"
    with pytest.raises(KeyboardInterrupt):
        run_tasks(TASKS, "job", RunOptions(threads=1, checkpoint=path, progress=interrupt_at(25)))
    never = partial(pytest.fail, "a saved task ran again")
    assert run_tasks([never] * 25 + TASKS[25:], "job", RunOptions(checkpoint=path)) == RESULTS
    assert run_tasks([never] * 40, "job", RunOptions(checkpoint=path)) == RESULTS


def test_a_finished_task_is_saved_while_a_long_one_runs(tmp_path):
    path = tmp_path / "run"

    def wait_for_the_other():
        for _ in range(6000):
            if saved := json.loads(path.read_text())["results"]:
                return saved
            time.sleep(0.01)

    assert run_tasks([TASKS[9], wait_for_the_other], "job", RunOptions(checkpoint=path))[1] == {"0": [1, 2]}


@pytest.fixture
def saved(tmp_path):
    run_tasks(TASKS, "job", RunOptions(checkpoint=tmp_path / "run"))
    return tmp_path / "run"


def refusal(path, tasks=TASKS, job="job"):
    before = path.read_bytes()
    with pytest.raises(InputError) as caught:
        run_tasks(tasks, job, RunOptions(checkpoint=path))
    assert path.read_bytes() == before
    assert str(path) in str(caught.value)
    return str(caught.value)


def test_the_checkpoint_of_another_job_is_refused(saved):
    assert "another job" in refusal(saved, job="other")
    assert "another job" in refusal(saved, tasks=TASKS[:5])


def test_a_later_format_is_refused(saved):
    saved.write_text(saved.read_text().replace('"version":1', '"version":2'))
    assert "version 2" in refusal(saved)


def test_every_damaged_checkpoint_is_refused(saved):
    whole, rng = saved.read_bytes().rstrip(), random.Random(0)
    damaged = [whole[:length] for length in range(0, len(whole), 3)] + [b"[]", b"7", b"[" * 10**5]
    for place in range(len(whole)):
        damaged.append(whole[:place] + bytes([whole[place] ^ 1 << rng.randrange(8)]) + whole[place + 1 :])
    for content in damaged:
        saved.write_bytes(content)
        refusal(saved)


def test_the_checksum_is_as_documented(saved):
    body, _, checksum = saved.read_text().partition(',"sha256":"')
    assert checksum == hashlib.sha256(body.encode() + b"}").hexdigest() + '"}\n'


def test_a_checkpoint_path_that_cannot_work_is_refused_before_any_task(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "run", os.devnull, 3):
        with pytest.raises(InputError):
            run_tasks([partial(pytest.fail, "a task ran")], "job", RunOptions(checkpoint=path))


@pytest.mark.parametrize("threads", [0, -1, 1025, 1.5, True, "2"])
def test_a_bad_thread_count_is_refused(threads):
    with pytest.raises(InputError, match="threads"):
        RunOptions(threads=threads)


def test_a_start_up_script_cannot_reach_the_pipes_or_the_output(monkeypatch, tmp_path, capfd):
    script = "import os, sys\nprint('Welcome')\nos.write(1, b'to the lab')\nsys.stdin.read()\n"
    (tmp_path / "sitecustomize.py").write_text(script + f"os.mkdir({str(tmp_path / 'it ran')!r})\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert run_tasks(TASKS, "job", RunOptions(threads=1), isolated=True) == RESULTS
    assert (tmp_path / "it ran").exists()
    assert capfd.readouterr().out == ""


def test_workers_start_when_the_standard_streams_are_closed(start):
    script = (
        "import functools, os\n"
        "from exactlp.parallel.runner import RunOptions, run_tasks\n"
        "os.close(0); os.close(1)\n"
        "os._exit(run_tasks([functools.partial(abs, -7)], 'job', RunOptions(), isolated=True)[0])\n"
    )
    assert start("-c", script).wait(120) == 7
