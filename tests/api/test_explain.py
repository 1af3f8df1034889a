import re
import shutil
import subprocess
from fractions import Fraction

import pytest

import exactlp
from exactlp.models.claim import bundled_names
from exactlp.report import escape

HOSTILE = "\\input{x} 100% $_#&^~ {]\x1b[2J γ é 中"
CLAIMS = [
    *bundled_names(),
    {"title": HOSTILE, "source": HOSTILE, "note": HOSTILE, "measure": "pos", "degree": 3},
    {"measure": "walk", "players": 4},
    {"measure": "poa", "players": 3, "social": "max", "latency": "1,3,4"},
    {"measure": "poa", "players": 3, "latency": "1,3,4", "values": {"gamma": 1, "y": 1}},
    {"measure": "tolls", "players": 3},
    {"measure": "poa", "values": {"lambda": "5/3", "mu": "1/3"}},
    {"inequality": "gamma*O^2 >= K^2"},
    {"inequality": "a_1_b*sum(j^2, j, 1, K) + gamma*O^3 >= K^3 + K*O/2 where O >= 1", "values": {"a_1_b": 4}},
    {"inequality": "(K - 1000)*(K - 1001) >= 0"},
]


def test_the_printed_cases_are_true_identities():
    text = " ".join(str(exactlp.explain("bilo/walk-cubic")).partition("The term x^3")[2].split())
    leaves = re.findall(r"K = ([^,]+), O = ([^.]+)\. Here (\d+)\*P = ([^>]+) >= 0", text)
    assert len(leaves) > 4
    for leaf in leaves:
        K, O, scale, printed = (exactlp.number(part.replace("a", "3").replace("b", "7")) for part in leaf)
        part = sum(j**3 for j in range(1, int(K) + 1)) - O * (K + 1) ** 3
        assert printed / scale == Fraction(369, 34) * part + Fraction(17929, 34) * O**4 - K**4
    assert "(4,1), (5,1)" in text


def test_a_refutation_shows_its_counterexample(cli):
    outcome = cli("explain", "bilo/pos-quadratic-printed")
    assert outcome.status == 1
    assert "P = -31261/50" in outcome.out


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: str(claim)[:40])
def test_every_claim_is_explained_in_both_forms(claim):
    text, latex = (exactlp.explain(claim, form) for form in ("text", "latex"))
    assert text.verdict in text.text
    assert all(char.isprintable() or char == "\n" for char in text.text)
    assert latex.text.isascii()
    assert r"\input" not in latex.text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles(cli, tmp_path):
    documents = [exactlp.explain(claim, "latex").text.split(r"\begin{document}") for claim in CLAIMS]
    bodies = [body.removesuffix(r"\end{document}") for _, body in documents]
    table = cli("table", "pos", "--degree", "1..3", "--epsilon", "0,1/2", "--format", "latex").out
    (tmp_path / "all.tex").write_text(
        documents[0][0] + "\n".join([r"\begin{document}", *bodies, table, r"\end{document}"])
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-1000:]


def test_names_stay_text():
    assert escape.spreadsheet("=1+1") == "'=1+1"
    assert escape.markdown("a|*b*") == r"a\|\*b\*"
    result = exactlp.verify({"title": "<b>\x1b[2J\nproved", "inequality": "0 >= 1"})
    assert "\x1b" not in str(result)
    assert "\nproved" not in str(result)
    assert "<b>" not in result._repr_html_()
