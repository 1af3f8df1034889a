"""The lone file exactlp/checker.py: how it is joined, and how it agrees with the one that was released."""

import json
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

import exactlp
from exactlp import checker

ROOT = Path(__file__).parents[2]
PARTS = ROOT / "exactlp" / "checking"
RELEASE = "27d3865"
POA = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"

joined = runpy.run_path(str(ROOT / "tools" / "join_checker.py"))["joined"]


def test_the_lone_file_is_its_parts():
    assert Path(checker.__file__).read_text("utf-8") == joined(PARTS)


@pytest.mark.parametrize(
    ("part", "old", "new", "reason"),
    [
        ("steps", "def done_step", "def typed", "typed would mean two things"),
        ("steps", "def done_step", "def gcd", "gcd would mean two things"),
        (
            "faults",
            "import contextmanager",
            "import contextmanager\nfrom .work import Work",
            "a part before it",
        ),
        ("faults", "import contextmanager", "import contextmanager\nimport gmpy2", "the standard library"),
        ("faults", "    if not condition:", "    import re\n    if not condition:", "only at its top"),
        ("__init__", "    triples ", "triples ", "each part once"),
    ],
)
def test_parts_that_would_not_survive_joining_are_refused(part, old, new, reason, tmp_path):
    path = shutil.copytree(PARTS, tmp_path / "checking") / f"{part}.py"
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(ValueError, match=reason):
        joined(path.parent)


@pytest.fixture(scope="module")
def released_check(tmp_path_factory):
    if shutil.which("git") is None:
        pytest.skip("git is not installed")
    shown = subprocess.run(["git", "show", f"{RELEASE}:exactlp/checker.py"], cwd=ROOT, capture_output=True)
    if shown.returncode != 0:
        pytest.skip(f"this copy lacks the history that holds the release {RELEASE}")
    path = tmp_path_factory.mktemp("released") / "checker.py"
    path.write_bytes(shown.stdout)
    return runpy.run_path(str(path))["check"]


def assert_both_accept(certificate, released_check):
    stored = json.loads(json.dumps(certificate))
    is_valid, statement = checker.check(stored)
    assert is_valid
    assert released_check(stored) == (True, statement.replace(" (an unused resource is worth 0)", ""))


@pytest.mark.parametrize(
    "claim",
    [
        {"measure": "walk", "degree": 3},
        {"measure": "walk", "weighted": True},
        {"measure": "walk", "players": 4, "epsilon": "1/4"},
        {"measure": "pos", "degree": 2},
        {"measure": "pos", "epsilon": "1/2"},
        {"measure": "pos", "weighted": True},
        {"measure": "pos", "players": 4, "latency": "1/x"},
        {"measure": "poa", "weighted": True, "degree": 2},
        {"measure": "poa", "latency": "x^2", "perceived": "x^2 + x"},
        {"measure": "poa", "players": 3, "latency": "sqrt(x)"},
        {"measure": "poa", "players": 3, "social": "max"},
        {"measure": "tolls", "players": 3, "kind": "local"},
        {"measure": "tolls", "players": 3, "kind": "constant"},
        {"measure": "tolls", "players": 3, "kind": "marginal"},
        {"measure": "welfare", "players": 3, "welfare": "1"},
        {"measure": "welfare", "players": 3, "welfare": "1", "rule": "1/x"},
        {"inequality": POA + " where O >= 2"},
        {"inequality": POA, "loads": "real"},
        {"inequality": "gamma*O^2 >= K^2"},
        {"inequality": "gamma*K^2 + O^2 >= K*O", "maximize": "gamma"},
    ],
    ids=str,
)
def test_the_released_checker_accepts_our_bounds(claim, released_check):
    assert_both_accept(exactlp.bound(claim=claim).certificate, released_check)


@pytest.mark.parametrize("name", ["poa-affine", "pos-affine", "poa-weighted", "walk-cubic"])
def test_the_released_checker_accepts_our_proofs_of_claims(name, released_check):
    assert_both_accept(exactlp.verify(f"bilo/{name}").certificate, released_check)


@pytest.mark.parametrize(("costs", "row"), [([1, 2], [-1, -3]), ([-1, 2], [-1, -3]), ([1, 2], [1, 3])])
def test_the_released_checker_accepts_our_linear_programs(costs, row, released_check):
    assert_both_accept(exactlp.linprog(costs, A_ub=[row], b_ub=[-1]).certificate, released_check)
