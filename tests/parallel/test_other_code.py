"""Dask workers that lack exactlp, or have another one."""

import os
import shutil
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import exactlp
from exactlp.errors import InputError
from exactlp.parallel import fingerprint, gate
from exactlp.parallel.runner import RunOptions, run_tasks

distributed = pytest.importorskip("distributed")
cluster = pytest.importorskip("exactlp.parallel.cluster")

JOBS = [
    ("sweep", "bilo/walk-affine", "--grid", 9),
    ("walks", "bilo/walk-affine", "--players", 3),
    ("table", "poa"),
]


@pytest.fixture
def copy(tmp_path):
    """A copy of the package, in a folder that can go on a path."""
    package = tmp_path / "elsewhere" / "exactlp"
    shutil.copytree(Path(exactlp.__file__).parent, package)
    return package


def append(path, content):
    path.write_bytes(path.read_bytes() + content)


def test_a_worker_without_exactlp_is_named_and_lives(cli, dask, environment, monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['exactlp'] = None")
    monkeypatch.setitem(environment, "PYTHONPATH", str(tmp_path))
    worker = dask.add_worker()
    with distributed.Client(dask.address, set_as_default=False) as client:
        client.wait_for_workers(1, timeout=120)
        (address,) = client.nthreads()
    for is_late in (False, True):
        if is_late:
            monkeypatch.setattr(cluster._Run, "vet_workers", lambda run: None)
        for job in JOBS:
            outcome = cli(*job, "--scheduler", dask.address)
            assert (outcome.status, outcome.out) == (2, "")
            assert f"{address} cannot import exactlp" in outcome.err
            assert "pip install" in outcome.err
    assert worker.poll() is None


def test_no_task_runs_on_edited_code_whenever_it_joins(dask, copy, environment, monkeypatch, tmp_path):
    append(copy / "sweeps" / "search.py", b"DOUBTS = 0\n")
    monkeypatch.setitem(environment, "PYTHONPATH", str(copy.parent))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cluster, "_LOOK_SECONDS", 0)
    monkeypatch.setattr(cluster, "warnings", SimpleNamespace(warn=lambda *_, **__: dask.add_worker()))
    trace = tmp_path / "a task ran"
    run = partial(run_tasks, [partial(os.mkdir, trace)], "job", RunOptions(scheduler=dask.address))
    refusal = r"worker tcp://127\.0\.0\.1:\d+ has a different exactlp .* differs in sweeps\.search\. Install"
    with pytest.raises(InputError, match=refusal):
        run()
    assert not trace.exists()

    # Now that it has joined, it is refused before anything is sent.
    monkeypatch.setattr(cluster._Run, "feed", lambda *_: pytest.fail("work was sent"))
    with pytest.raises(InputError, match=refusal):
        run()

    # Mending the file does not mend the module that the worker has loaded.
    shutil.copy(Path(exactlp.__file__).parent / "sweeps" / "search.py", copy / "sweeps")
    with pytest.raises(InputError, match="changed since it started"):
        run()


def test_the_fingerprint_sees_code_and_not_its_place_or_line_ends(copy, monkeypatch):
    ours = fingerprint.fingerprint()
    monkeypatch.setattr(fingerprint, "_PACKAGE", copy)
    errors = copy / "errors.py"
    errors.write_bytes(errors.read_bytes().replace(b"\n", b"\r\n"))
    (copy / "errors.py~").write_text("an editor's backup")
    assert fingerprint.fingerprint() == ours

    (kernel,) = copy.glob("kernels/pairs.*.so")

    def built_as(binary):
        kernel.write_bytes(binary)
        return fingerprint.fingerprint()["kernels.pairs"]

    stamp, other_stamp = (b"exactlp-kernel-sources:" + digit * 64 for digit in (b"0", b"1"))
    assert built_as(b"gcc" + stamp) == built_as(b"clang" + stamp) != built_as(b"gcc" + other_stamp)
    assert built_as(b"no stamp") != built_as(b"none either")


def test_the_gate_names_what_differs():
    ours = fingerprint.fingerprint()
    assert gate.fault("run", exactlp.__version__, ours) is None
    assert gate.fault("run", "9.9", ours) == f"has exactlp {exactlp.__version__}, and this is 9.9"
    assert gate.fault("run", exactlp.__version__, ours | {"novelty": "0"}).endswith("differs in novelty")


@pytest.mark.parametrize("module", ["flint", "gmpy2", "exactlp.kernels.pairs", "exactlp.kernels.words"])
def test_the_gate_refuses_the_right_files_if_they_cannot_load(start, module):
    script = (
        f"import sys; sys.modules[{module!r}] = None\n"
        "import exactlp; from exactlp.parallel import fingerprint, gate\n"
        "print(gate.fault('run', exactlp.__version__, fingerprint.fingerprint()))"
    )
    fault = start("-c", script).communicate()[0].decode()
    assert "incomplete exactlp" in fault and module in fault
