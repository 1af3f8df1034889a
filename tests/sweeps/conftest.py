import os
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

import exactlp
from exactlp.sweeps import isa


@pytest.fixture(params=isa.NAMES)
def each_isa(request, monkeypatch):
    """Force each instruction set in turn, and give its number."""
    if request.param not in isa.available():
        pytest.skip(f"this machine lacks {request.param}")
    monkeypatch.setenv("EXACTLP_ISA", request.param)
    return isa.chosen()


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
