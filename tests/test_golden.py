"""The bytes of --json and of certificates, across threads, kernel paths, locales and hash seeds.

After a deliberate change of output, run this file as a script to write tests/golden anew.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import exactlp
from exactlp.sweeps.isa import available

GOLDEN = Path(__file__).parent / "golden"
COMMANDS = {
    "audit": "audit",
    "walk-cubic": "bound walk --degree 3 --out walk-cubic.certificate.json",
    "pos-quadratic": "bound pos --degree 2 --out pos-quadratic.certificate.json",
    "players": "bound walk --degree 2 --players 5 --out players.certificate.json --game players.game.json",
    "table": "table walk --degree 1..3 --epsilon 0,1/2 --threads {threads}",
    "sweep": "sweep bilo/pos-quadratic-printed --grid 3000 --exhaustive --threads {threads}",
    "walks": "walks bilo/walk-cubic --players 10 --threads {threads}",
}
SCRIPT = """
import contextlib, sys
from exactlp.cli import run
for name, line in zip(sys.argv[1::2], sys.argv[2::2]):
    with open(name + ".json", "w") as stream, contextlib.redirect_stdout(stream):
        run([*line.split(), "--json"])
"""


def write_outputs(folder, threads=1, **settings):
    arguments = [part for name, line in COMMANDS.items() for part in (name, line.format(threads=threads))]
    environment = os.environ | settings | {"PYTHONPATH": str(Path(exactlp.__file__).parents[1])}
    subprocess.run([sys.executable, "-c", SCRIPT, *arguments], cwd=folder, env=environment, check=True)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(("index", "isa"), list(enumerate(available())))
def test_the_same_bytes_everywhere(tmp_path, index, isa):
    locale = ("C", "C.UTF-8")[index % 2]
    write_outputs(tmp_path, index + 1, EXACTLP_ISA=isa, PYTHONHASHSEED=str(index), LC_ALL=locale)
    assert contents(tmp_path) == contents(GOLDEN)


def test_stored_files_of_version_1_open():
    certificates = list(GOLDEN.glob("*.certificate.json"))
    assert [exactlp.check(path).verdict for path in certificates] == ["valid"] * 3
    assert exactlp.Game.load(GOLDEN / "players.game.json").is_walk("K")


if __name__ == "__main__":
    write_outputs(GOLDEN)
