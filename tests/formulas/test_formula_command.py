"""The command `formula`: its outputs, and what it refuses."""

import shutil
import subprocess

import pytest

import exactlp

BERNOULLI = ("formula", "--claim", "library/bernoulli", "--vary", "p=0..1")


def test_json_has_exact_ends_and_expressions(cli):
    result = cli("formula", "poa", "--vary", "ε=0..1/2", "--json")
    assert result.status == 0
    assert result.json["parameter"] == "epsilon"
    assert result.json["pieces"][0] == {
        "from": "0",
        "to": "1/3",
        "verdict": "proved",
        "gamma": "5*(1 + epsilon)/(2 - epsilon)",
        "values": {"gamma": "5*(1 + epsilon)/(2 - epsilon)", "y": "3/(2 - epsilon)"},
    }
    assert result.json == exactlp.formula("poa", vary={"epsilon": (0, "1/2")}).to_json()


def test_an_irrational_end_reads_back_and_the_certificate_is_checked(cli, tmp_path):
    pieces = cli(*BERNOULLI, "--json", "--out", tmp_path / "p.json").json["pieces"]
    assert exactlp.number(pieces[2]["to"]).minpoly == (-1, 0, 4, 8)
    assert pieces[1]["excluded"] == ["from"]
    checked = cli("check", tmp_path / "p.json")
    assert checked.status == 0
    assert "For 0 < p <= 1/4: gamma = 4/3" in " ".join(checked.out.split())


def test_an_undecided_formula_exits_with_3_and_writes_no_certificate(cli, tmp_path):
    result = cli(
        "formula", "poa", "--weighted", "--degree", 2, "--vary", "epsilon=0..1", "--out", tmp_path / "c"
    )
    assert result.status == 3
    assert "undecided: a row is tight at a root of degree 3" in result.out
    assert not list(tmp_path.iterdir())


def test_set_changes_the_claim_that_varies(cli):
    result = cli(
        "formula", "--claim", "library/altruism", "--set", "degree=2", "--vary", "a=0..1/10", "--json"
    )
    at_zero = exactlp.number(result.json["pieces"][0]["gamma"].replace("a", "0"))
    assert at_zero == exactlp.bound("poa", degree=2).gamma


def test_latex_compiles(cli, tmp_path):
    text = cli(*BERNOULLI, "--format", "latex").out
    assert r"\frac{4}{3} & \text{if } 0 < p \le \frac{1}{4}" in text
    assert "is a root of $8 p^{3} + 4 p^{2} - 1$" in text
    page = r"\documentclass{article}\usepackage{amsmath}\begin{document}" + text + r"\end{document}"
    (tmp_path / "page.tex").write_text(page)
    if shutil.which("pdflatex") is None:
        pytest.skip("pdflatex is not installed")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "page.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0


def test_the_plot_draws_each_proved_piece_and_shades_the_rest(tmp_path):
    pytest.importorskip("matplotlib")
    from exactlp.report.plots.curves import plot_formula

    formula = exactlp.formula("walk", degree=2, vary="epsilon=1/10..1/2", plot=tmp_path / "curve.svg")
    assert "<svg" in (tmp_path / "curve.svg").read_text()
    (axes,) = plot_formula(formula).figure.axes
    assert (len(axes.lines), len(axes.patches)) == (2, 1)
    assert axes.lines[1].get_ydata()[-1] == pytest.approx(float(formula.at("1/2")))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["poa"], "--vary"),
        (["--vary", "epsilon=0..1"], "name a measure"),
        (["poa", "--vary", "epsilon"], "expected NAME=A..B"),
        (["poa", "--vary", "epsilon=0.."], "two ends"),
        (["poa", "--vary", "epsilon=0..1..2"], "two ends"),
        (["poa", "--vary", "epsilon=0...5"], "ambiguous"),
        (["poa", "--vary", "epsilon=2..1"], "runs backwards"),
        (["poa", "--vary", "epsilon=-1..1"], "epsilon"),
        (["poa", "--vary", "degree=1..2"], "only epsilon"),
        (["poa", "--vary", "epsilon=0..1", "--vary", "a=0..1"], "exactly one"),
        (["poa", "--vary", "epsilon=0..1", "--players", "3"], "any number of players"),
        (["pos", "--vary", "epsilon=1/2", "--degree", "2"], "`table` gives"),
        (["--claim", "library/altruism", "--vary", "a=0..1", "--set", "a=1"], "both set and varied"),
        (["--claim", "library/altruism", "--vary", "degree=1..2"], "whole numbers"),
        (["poa", "--vary", "epsilon=0..1", "--plot", "curve.gif"], ".png"),
    ],
)
def test_bad_input_is_named(cli, arguments, message):
    result = cli("formula", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_a_formula_is_frozen_and_knows_its_range():
    formula = exactlp.formula("poa", vary="epsilon=0..1/4")
    with pytest.raises(TypeError):
        formula.pieces[0].values["y"] = "0"
    with pytest.raises(exactlp.InputError, match="outside the range"):
        formula.at(1)


def test_sympy_reads_a_formula_exactly_whatever_the_parameter_is_called():
    sympy = pytest.importorskip("sympy")
    claim = {"inequality": "y*(K^2 - (1 + beta)*O*(K + O)) + gamma*O^2 >= K^2", "loads": "real"}
    formula, beta = exactlp.formula(claim=claim, vary="beta=0..2"), sympy.Symbol("beta")
    psi = (1 + beta + sympy.sqrt((1 + beta) * (5 + beta))) / 2
    assert sympy.expand(sympy.sympify(formula.pieces[0].gamma) - psi**2) == 0
    assert sympy.sympify(formula).subs(beta, sympy.Rational(1, 3)) == 4
    assert sympy.sympify(formula).subs(beta, 3) is sympy.nan
