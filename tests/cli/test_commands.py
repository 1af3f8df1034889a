import json
import subprocess
import sys

import pytest

import exactlp


def test_bound_then_check(cli, tmp_path):
    outcome = cli("bound", "walk", "--degree", 3, "--out", tmp_path / "proof.json", "--json")
    assert (outcome.status, outcome.err) == (0, "")
    assert (outcome.json["verdict"], outcome.json["gamma"], outcome.json["tight_rays"]) == (
        "proved",
        "17929/34",
        [],
    )
    assert outcome.json["values"] == {"gamma": "17929/34", "y": "369/34"}
    assert outcome.json["tight_pairs"] == [{"K": k, "O": 1, "latency": "x^3"} for k in (4, 5)]
    assert json.loads((tmp_path / "proof.json").read_text()) == exactlp.bound("walk", 3).certificate
    assert cli("check", tmp_path / "proof.json", "--json").json["verdict"] == "valid"


def test_numbers_past_pythons_limit_on_digits(cli, tmp_path):
    outcome = cli("bound", "poa", "--epsilon", "1e-5000", "--out", tmp_path / "proof.json", "--json")
    assert len(outcome.json["gamma"]) > 10_000
    assert (
        cli("bound", "poa", "--epsilon", "1e-5000").status
        == cli("check", tmp_path / "proof.json").status
        == 0
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("bond poa", "did you mean 'bound'"),
        ("bound", "name a measure"),
        ("bound pao", "not one of"),
        ("bound poa --degre 2", "--degree"),
        ("bound poa --degree -1", "degree: expected a whole number"),
        ("bound poa --degree 1000000000", "past the limit"),
        ("bound poa --players 1000000000", "past the limit"),
        ("bound walk --players 201", "past the limit"),
        ("bound poa --digits 1000", "past the limit"),
        ("bound poa --epsilon 0,5", "comma"),
        ("bound poa --latency 9^9^9^9", "past the limit"),
        ("bound poa --latency y", "unknown name"),
        ("bound poa --latency 1/(x-2) --players 3", "at x = 2: division by zero"),
        ("bound walk --social max --players 3", "poa only"),
        ("bound poa --claim bilo/walk-cubic", "holds its own model"),
        ("bound poa --out missing/proof.json", "folder does not exist"),
        ("bound poa --out same.json --game same.json", "overwrite"),
        ("verify bilo/walk-cubik", "did you mean 'bilo/walk-cubic'"),
        ("verify missing.toml", "cannot read"),
        ("check missing.json", "cannot read"),
        ("tolls --latency 2^x", "with a number of players"),
        ("tolls --players 3 --kind locl", "did you mean 'local'"),
        ("plot bilo/walk-cubic slack.bmp", "must end in"),
        ("plot bilo/poa-affine-game slack.png", "no single dual row"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(cli, tmp_path, monkeypatch, line, cause):
    monkeypatch.chdir(tmp_path)
    outcome = cli(*line.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file(cli, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "proof.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    assert cli("bound", "poa", "--out", tmp_path / "proof.json").status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("proof.json", "old")]


def test_help_imports_nothing_heavy():
    script = "import sys; from exactlp.cli import run; run(['--help']); print(*sys.modules, file=sys.stderr)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "bound" in run.stdout
    assert not {"flint", "gmpy2", "numpy", "rich"} & set(run.stderr.split())


def modules_loaded_by(*arguments):
    script = (
        "import sys; from exactlp.cli import run; run(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True
    )
    return run.stdout, set(run.stderr.split())


def test_a_command_imports_only_what_it_uses(tmp_path):
    text, modules = modules_loaded_by("bound", "walk", "--degree", "3")
    assert "17929/34" in text
    assert not {"numpy", "rich", "sympy", "exactlp.coq", "exactlp.formulas"} & modules
    path = tmp_path / "third.lp"
    path.write_text("max x\nst\n 3 x <= 1\nend")
    text, modules = modules_loaded_by("solve", path)
    assert "1/3 = 0.333333333333..." in text
    assert not {"flint", "rich", "exactlp.checker"} & modules


def test_every_public_name_resolves():
    assert all(getattr(exactlp, name) for name in exactlp.__all__)
    assert all(callable(getattr(exactlp, name)) for name in set(exactlp.__all__) - {"constructions"})


def test_verify_for_a_number_of_players(cli, tmp_path):
    path = tmp_path / "claim.toml"
    path.write_text('measure = "poa"\nvalues = { gamma = 2, y = 1 }')
    assert [cli("verify", path, "--players", n).status for n in (2, 3)] == [0, 1]
    assert cli("verify", "bilo/walk-cubic", "--players", 12).out.startswith("proved for up to 12 players")


@pytest.mark.parametrize("handler", ["", "atexit.register(print, 'wound up')"])
def test_the_script_keeps_its_output_and_status_and_runs_exit_handlers(handler):
    code = f"import atexit; from exactlp.__main__ import script; print('first')\n{handler}\nscript()"
    arguments = ["verify", "bilo/pos-quadratic-printed"]
    run = subprocess.run(
        [sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=False
    )
    assert (run.returncode, run.stderr) == (1, "")
    assert run.stdout.startswith("first\n") and "1852" in run.stdout
    assert run.stdout.endswith("wound up\n") == bool(handler)
