"""The types mean something: mypy, as the project sets it up, refuses the lines marked below and no others."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

PROGRAM = """\
from gmpy2 import mpq

from exactlp.exact import Number, Scalar, as_number
from exactlp.bounds.bound import Bound
from exactlp._support.result import Verdict

half: Number = mpq(1, 2)
three: Scalar = 3
as_number(half * 3 + 1)
verdict: Verdict = "proved"

rounded: Number = 0.5  # refused
rounded_scalar: Scalar = 0.5  # refused
as_number(0.5)  # refused
mixed: Number = half * 0.5  # refused
misspelt: Verdict = "proven"  # refused


def is_proved(result: Bound) -> bool:
    return result.verdict == "proved"


def is_proven(result: Bound) -> bool:
    return result.verdict == "proven"  # refused


import exactlp

game: exactlp.Game = exactlp.Game.load("game.json")
violations: int = exactlp.sweep("claim.toml", 9).violations
as_text: str = exactlp.sweep("claim.toml", 9).violations  # refused
exactlp.swep("claim.toml", 9)  # refused
"""


def test_mypy_refuses_a_float_for_an_exact_number_and_a_misspelt_verdict(tmp_path):
    pytest.importorskip("mypy")
    path = tmp_path / "program.py"
    path.write_text(PROGRAM)
    run = subprocess.run([sys.executable, "-m", "mypy", path], cwd=ROOT, capture_output=True, text=True)
    refused = {int(line) for line in re.findall(r"program\.py:(\d+): error", run.stdout)}
    marked = {number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# refused")}
    assert refused == marked, run.stdout + run.stderr
