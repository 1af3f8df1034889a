"""Status 1 means "refuted" alone, whatever becomes of the streams, the imports or the memory."""

import json
import os
import pty
import resource
import subprocess
import sys
from contextlib import ExitStack
from itertools import product
from pathlib import Path

import pytest

import exactlp
from exactlp import checker

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and Linux's limits")

MODULE = ["-m", "exactlp"]
SCRIPT = ["-c", "import sys; from exactlp.__main__ import script; sys.exit(script())"]
STATES = ["open", "full", "closed", "broken"]
BUFFERED = {"PYTHONUNBUFFERED": ""}  # As for most users: then Python's last flush can fail too.
FULL = "exactlp: error: standard output: cannot write it: No space left on device\n"


def python(arguments, out="open", err="open", memory=None, **variables):
    """Run Python with its standard output and error in these states, or on these descriptors."""

    def prepare():
        for number, state in ((1, out), (2, err)):
            if state == "closed":
                os.close(number)
        if memory:
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with ExitStack() as stack:
        reading, writing = os.pipe()
        os.close(reading)
        stack.callback(os.close, writing)
        full = stack.enter_context(open("/dev/full", "wb"))
        streams = {"open": subprocess.PIPE, "closed": subprocess.PIPE, "full": full, "broken": writing}
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            stdout=streams.get(out, out),
            stderr=streams.get(err, err),
            env=os.environ | {"PYTHONPATH": str(Path(exactlp.__file__).parents[1])} | BUFFERED | variables,
            preexec_fn=prepare,
            text=True,
            timeout=120,
        )


@pytest.mark.parametrize(("out", "err"), list(product(STATES, STATES)))
def test_a_lost_output_has_its_own_status_and_a_lost_message_changes_nothing(out, err):
    lost = {"full": 2, "broken": 141}
    refuted = python([*MODULE, "verify", "bilo/pos-quadratic-printed"], out, err)
    assert refuted.returncode == lost.get(out, 1)
    assert ("1852" in (refuted.stdout or "")) == (out == "open")
    assert (refuted.stderr or "") == (FULL if (out, err) == ("full", "open") else "")
    assert python([*SCRIPT, "--version"], out, err).returncode == lost.get(out, 0)
    refused = python([*SCRIPT, "bound", "nope"], out, err)
    assert refused.returncode == 2 and not refused.stdout


@pytest.mark.parametrize("state", STATES[1:])
def test_help_completion_and_usage(state):
    status = {"full": 2, "closed": 0, "broken": 141}[state]
    assert python([*MODULE, "bound", "--help"], state, state).returncode == status
    assert python(SCRIPT, state, state, _EXACTLP_COMPLETE="zsh_source").returncode == status
    assert python(SCRIPT, state, state).returncode == 2


def test_completion_for_an_unknown_shell_is_bad_input():
    run = python(SCRIPT, _EXACTLP_COMPLETE="tcsh_source")
    assert run.returncode == 2 and "bash_source" in run.stderr


@pytest.mark.parametrize("err", STATES)
def test_a_warning_that_is_lost_costs_no_file_and_no_result(err, tmp_path):
    path = tmp_path / "not-a-module.v"
    run = python([*SCRIPT, "bound", "poa", "--coq", path, "--out", "/dev/stdout"], err=err)
    assert run.returncode == 0 and path.exists() and "gamma = 5/2" in run.stdout
    assert "exactlp-certificate" in run.stdout
    assert "warning" not in run.stdout and ("warning" in (run.stderr or "")) == (err == "open")


def test_a_terminal_that_goes_away_under_the_progress_bar():
    screen, terminal = pty.openpty()
    code = """
import os, exactlp.__main__
sweep = exactlp.sweep
def hang_up(*arguments, **options):
    assert options["progress"]
    os.dup2(os.open("/dev/full", os.O_WRONLY), 2)
    return sweep(*arguments, **options)
exactlp.sweep = hang_up
exactlp.__main__.script()
"""
    with open(screen, "rb"), open(terminal, "wb"):
        arguments = ["-c", code, "sweep", "bilo/walk-cubic", "--grid", 9]
        run = python(arguments, err=terminal, TERM="xterm", FORCE_COLOR="1")
    assert run.returncode == 0 and run.stdout.startswith("no violations")


@pytest.mark.parametrize("module", ["click", "gmpy2"])
@pytest.mark.parametrize("err", STATES)
def test_a_failed_import_is_an_internal_error(module, err):
    run = python(["-c", f"import sys; sys.modules[{module!r}] = None; {SCRIPT[1]}", "bound", "poa"], err=err)
    assert (run.returncode, run.stdout) == (3, "")
    assert err != "open" or run.stderr.startswith("exactlp: internal error: ModuleNotFoundError")


@pytest.mark.parametrize("megabytes", [24, 44, 85, 100, 150, 200])
def test_too_little_memory_refutes_nothing(megabytes, tmp_path):
    (tmp_path / "third.lp").write_text("max x\nst\n 3 x <= 1\nend")
    for line in (["solve", tmp_path / "third.lp"], ["plot", "bilo/walk-cubic", tmp_path / "slack.png"]):
        assert python([*MODULE, *line], memory=megabytes << 20).returncode != 1


@pytest.fixture
def certificate(tmp_path):
    path = tmp_path / "proof.json"
    path.write_text(json.dumps(exactlp.bound("poa").certificate))
    return path


@pytest.mark.parametrize(("out", "err"), list(product(STATES, STATES)))
def test_the_lone_checker(out, err, certificate):
    run = python([checker.__file__, certificate], out, err)
    assert run.returncode == (2 if out in ("full", "broken") else 0)
    refused = python([checker.__file__], out, err)
    assert refused.returncode == 2 and not refused.stdout


def test_a_check_that_runs_out_of_memory_is_undecided(cli, certificate, monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(checker, "proved_statement", exhausted)
    assert cli("check", certificate).status == checker.main([str(certificate)]) == 3
