"""A real Dask scheduler and worker processes, on loopback."""

import json
import socket
import sys
import threading
from functools import partial
from types import SimpleNamespace

import pytest

from exactlp.errors import InputError
from exactlp.exact import Poly
from exactlp.parallel.runner import RunOptions, run_tasks
from exactlp.parallel.tasks import Crashed
from exactlp.sweeps.api import sweep, walks
from exactlp.sweeps.search import count

distributed = pytest.importorskip("distributed")
cluster = pytest.importorskip("exactlp.parallel.cluster")

PRINTED = "bilo/pos-quadratic-printed"


def test_a_cluster_gives_the_local_bytes_even_when_a_worker_is_killed(cli, dask, tmp_path):
    workers = [dask.add_worker(), dask.add_worker()]

    def kill_one(done, total):
        if total // 4 < done < total:
            workers[0].kill()

    with distributed.Client(dask.address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        result = sweep(PRINTED, 10**7, scheduler=client, progress=kill_one, checkpoint=tmp_path / "run")
        assert workers[0].wait(60) == -9
        assert (
            json.dumps(result.to_json(), indent=2) + "\n"
            == cli("sweep", PRINTED, "--grid", 10**7, "--json").out
        )
        assert sweep(PRINTED, 10**7, checkpoint=tmp_path / "run") == result
        assert walks("bilo/walk-affine", 6, scheduler=client) == walks("bilo/walk-affine", 6)

        tasks = [partial(divmod, 7, 2), partial(divmod, 7, 0)]
        fine, failed = run_tasks(tasks, "job", RunOptions(scheduler=client), isolated=True)
        assert fine == [3, 1]
        assert isinstance(failed, Crashed)
    with pytest.raises(InputError, match="must be open"):
        sweep(PRINTED, 9, scheduler=client)

    arguments = ("sweep", "bilo/walk-affine", "--grid", 40000, "--exhaustive", "--json")
    assert cli(*arguments, "--scheduler", dask.address).out == cli(*arguments).out


def test_an_interrupted_run_frees_its_worker(dask, wait_until):
    dask.add_worker()
    K, O = Poly.variables(2)
    tasks = [partial(divmod, 7, 2), partial(count, K - O, range(2**62), range(2**62), (), None)]
    with distributed.Client(dask.address, set_as_default=False) as client:
        client.wait_for_workers(1, timeout=120)

        def busy():
            return any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

        def interrupt(done, total):
            if done:
                wait_until(busy)
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            run_tasks(tasks, "job", RunOptions(scheduler=client, progress=interrupt))
        wait_until(lambda: not busy())
        assert run_tasks(tasks[:1], "job", RunOptions(scheduler=client)) == [[3, 1]]


def test_a_run_warns_waits_for_a_worker_and_reports_a_lost_scheduler(dask, monkeypatch):
    monkeypatch.setattr(cluster, "_LOOK_SECONDS", 0)
    monkeypatch.setattr(cluster, "warnings", SimpleNamespace(warn=lambda *_, **__: dask.add_worker()))
    settings = RunOptions(scheduler=dask.address, progress=lambda done, _: done and dask.scheduler.kill())
    with pytest.raises(InputError, match="connection was lost"):
        run_tasks([partial(divmod, 7, 2)] * 500, "job", settings)


def test_an_unreachable_scheduler_is_bad_input(cli, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        outcome = cli("sweep", PRINTED, "--grid", 9, "--scheduler", f"127.0.0.1:{closed.getsockname()[1]}")
    assert (outcome.status, outcome.out) == (2, "")
    assert "no Dask scheduler answered" in outcome.err


@pytest.mark.parametrize("address", ["", 8786, "tcp://127.0.0.1:port", "pigeon://127.0.0.1:1"])
def test_a_malformed_address_is_bad_input(address):
    before = set(threading.enumerate())
    with pytest.raises(InputError, match="scheduler: "):
        sweep(PRINTED, 9, scheduler=address)
    assert not [thread for thread in set(threading.enumerate()) - before if thread.name == "IO loop"]


def test_a_missing_extra_names_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install .*\[dask\]"):
        sweep(PRINTED, 9, scheduler="127.0.0.1:1")
