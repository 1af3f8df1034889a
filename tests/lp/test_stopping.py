"""The time limit, Ctrl-C and progress. A clock that ticks at each look keeps these tests free of timing."""

import itertools
import os
import random
import signal
import subprocess
import sys
import threading

import pytest

from exactlp import optimize
from exactlp.errors import InputError
from exactlp.lp import Program, watch
from exactlp.lp.api import linprog, solve
from exactlp.lp.warm_start import highs

FEASIBLE = "max\n x + y\nst\n a: 3 x + y <= 1\n b: x + 2 y <= 1\nend"
INFEASIBLE = "min\n x\nst\n a: x + y <= 1\n b: x >= 2\n c: y >= 3\nend"


@pytest.fixture
def ticking(monkeypatch):
    monkeypatch.setattr(watch, "monotonic", itertools.count().__next__)


@pytest.mark.parametrize("float_start", [True, False])
@pytest.mark.parametrize("text", [FEASIBLE, INFEASIBLE], ids=["feasible", "infeasible"])
def test_a_stop_at_any_moment_is_undecided_or_right(ticking, saved, text, float_start):
    path = saved(text)
    whole = solve(path, float_start=float_start, conflict=True)
    for ticks in itertools.count():
        result = solve(path, float_start=float_start, conflict=True, time_limit=ticks)
        assert str(result).startswith(result.status)
        if result.exit_status == 0:
            break
        assert result.exit_status == 3 and result.conflict is None and result.objective is None
        assert result.status in ("undecided", "infeasible" if text == INFEASIBLE else None)
    assert ticks > 10 and result.to_json() == whole.to_json()


def test_the_command_exits_3_and_writes_nothing(cli, saved, tmp_path):
    outcome = cli("solve", saved(FEASIBLE), "--time-limit", 0, "--json", "--out", tmp_path / "c.json")
    assert (outcome.status, outcome.json["status"], outcome.json["primal"]) == (3, "undecided", None)
    assert "not written" in outcome.err and not (tmp_path / "c.json").exists()
    assert cli("solve", saved(FEASIBLE), "--time-limit", 600).status == 0
    for bad in ("-1", "nan", "soon"):
        assert cli("solve", saved(FEASIBLE), "--time-limit", bad).status == 2


@pytest.mark.filterwarnings("error")
def test_the_limit_as_scipys_option():
    exact = linprog([1], [[-1]], [-1], options={"time_limit": 0})
    rounded = optimize.linprog([1], [[-1]], [-1], options={"time_limit": 0})
    assert (exact.status, exact.success, exact.x) == ("undecided", False, None)
    assert (rounded.status, rounded.success, rounded.x) == (1, False, None)
    with pytest.raises(InputError, match="no certificate"):
        exact.certificate  # noqa: B018


def test_progress_names_the_steps(ticking, saved):
    steps = []
    solve(saved(FEASIBLE), progress=steps.append)
    assert list(dict.fromkeys(steps)) == [
        "reading",
        "guessing a basis in floating point",
        "solving the basis exactly",
        "verifying",
    ]


def test_a_terminal_is_shown_the_step(ticking, cli, saved, monkeypatch):
    assert cli("solve", saved(FEASIBLE)).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "verifying" in cli("solve", saved(FEASIBLE)).err


def test_ctrl_c_stops_highs_short_of_its_optimum(request):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores Ctrl-C.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, previous))
    rng, program = random.Random(0), Program(maximize=True)
    for _ in range(3000):
        program.add_column("x", rng.randint(1, 99))
    for _ in range(3000):
        program.add_row("r", {j: rng.randint(1, 99) for j in rng.sample(range(3000), 12)}, upper=999)
    model = highs._load(program)

    def interrupted_run():
        os.kill(os.getpid(), signal.SIGINT)
        model.run()

    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        highs.in_own_thread(model, interrupted_run)
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert model.getModelStatus().name == "kInterrupt"


def test_a_users_own_highs_keeps_its_choice_of_threads():
    script = """
import highspy, exactlp
for _ in range(2):
    assert exactlp.linprog([1, 1], [[-1, -2]], [-2]).fun == 1
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 3)
    own.addVar(0, 1)
    assert own.run() == highspy.HighsStatus.kOk
"""
    subprocess.run([sys.executable, "-c", script], check=True)
