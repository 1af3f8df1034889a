"""Real processes: kills, Ctrl-C and the progress bar."""

import json
import os
import pty
import random
import signal
import time

import pytest

JOBS = {
    "skipping": ("sweep", "bilo/pos-quadratic-printed", "--grid", "3e7"),
    "exhaustive": ("sweep", "bilo/pos-quadratic-printed", "--grid", 70000, "--exhaustive"),
    "walks": ("walks", "bilo/walk-affine", "--players", 17),
}
ENDLESS = [
    ("sweep", "bilo/pos-quadratic-printed", "--grid", "1e18"),
    ("sweep", "bilo/walk-cubic", "--grid", "1e8", "--exhaustive"),
    ("walks", "bilo/walk-cubic", "--players", 28),
]
# Saving after every tile gives a kill its best chance to land in the middle of a write.
EAGER = (
    "import exactlp.cli, exactlp.parallel.checkpoint as saving;"
    "saving.Checkpoint.save_if_due = saving.Checkpoint.close; exactlp.cli.main()"
)
# A shell leaves SIGINT ignored in a background job, such as a test run.
INTERRUPTIBLE = "import signal, exactlp.cli; signal.signal(2, signal.default_int_handler); exactlp.cli.main()"


def saved_tiles(path):
    return len(json.loads(path.read_text())["results"]) if path.exists() else -1


@pytest.mark.parametrize("job", JOBS)
def test_a_run_killed_at_random_moments_resumes_to_the_same_bytes(cli, start, wait_until, tmp_path, job):
    rng, path = random.Random(job), tmp_path / "run.json"
    arguments = (*JOBS[job], "--json", "--checkpoint", path)
    progress = [-1]
    for _ in range(4):
        process = start("-c", EAGER, *arguments, "--threads", 1)
        wait_until(lambda: saved_tiles(path) > progress[-1] or process.poll() is not None)  # noqa: B023
        time.sleep(rng.random() * 0.05)
        process.kill()
        process.wait()
        progress.append(saved_tiles(path))
    assert progress == sorted(progress)
    assert progress[-1] > 0
    assert cli(*arguments, "--threads", 2) == cli(*JOBS[job], "--json")


@pytest.mark.parametrize("job", ENDLESS)
def test_ctrl_c_ends_a_run_with_one_line(start, wait_until, tmp_path, job):
    process = start("-c", INTERRUPTIBLE, *job, "--checkpoint", tmp_path / "run.json")
    wait_until((tmp_path / "run.json").exists)
    time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=60)
    assert (process.returncode, out, err.strip()) == (130, b"", b"exactlp: stopped: interrupted")


def test_the_progress_bar_shows_on_a_terminal_only(start, environment, monkeypatch):
    monkeypatch.setitem(environment, "TERM", "xterm")
    arguments = ("-m", "exactlp", "sweep", "bilo/walk-cubic", "--grid", 1000, "--json")
    screen, terminal = pty.openpty()
    with open(screen, "rb", buffering=0) as drawn, open(terminal, "wb"):
        process = start(*arguments, stderr=terminal)
        out = process.stdout.read()
        assert b"sweep" in os.read(drawn.fileno(), 1 << 16)
    assert start(*arguments).communicate() == (out, b"")
