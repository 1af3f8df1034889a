import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import exactlp

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(scope="session")
def environment():
    """For a Python process that must import the exactlp under test."""
    return os.environ | {"PYTHONPATH": str(Path(exactlp.__file__).parents[1])}


@pytest.fixture
def start(environment):
    """Start `python ARGUMENTS...`. Whatever still runs when the test ends is killed."""
    with ExitStack() as stack:

        def launch(*arguments, **streams):
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
            process = subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, **streams)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield launch


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.005)

    return wait


@pytest.fixture
def dask(start, environment, monkeypatch, wait_until, tmp_path):
    """A scheduler, and a way to add workers to it."""
    # By default, the scheduler tries for 30 s to fetch a result from a worker that has been killed.
    monkeypatch.setitem(environment, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "3s")
    card = tmp_path / "scheduler.json"
    scheduler = start("-m", "dask", "scheduler", *LOCAL, "--port", 0, "--scheduler-file", card, **QUIET)
    wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    options = (*LOCAL, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path)
    add_worker = partial(start, "-m", "dask", "worker", address, *options, **QUIET)
    return SimpleNamespace(scheduler=scheduler, address=address, add_worker=add_worker)
