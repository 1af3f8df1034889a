"""Names and titles in LaTeX."""

import shutil
import subprocess
import sys
import unicodedata
import warnings

import pytest

from exactlp.report.latex.characters import ACCENTS_ABOVE, ACCENTS_BELOW, MATH, TEXT, TIE
from exactlp.report.latex.text import latex_text

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Erdős", r"Erd\H{o}s"),
        ("Bilò", r"Bil\`{o}"),
        ("Dvořák", r"Dvo\v{r}\'{a}k"),
        ("Łoś", r"\L{}o\'{s}"),
        ("Çağrı", r"\c{C}a\u{g}r\i{}"),
        ("Martí", r"Mart\'{\i}"),
        ("Åström", r"\r{A}str\"{o}m"),
        ("Gauß, Ørsted", r"Gau\ss{}, \O{}rsted"),
        ("Việt", r"Vi\d{\^{e}}t"),
        ("Nguyễn", r"Nguy$\tilde{\mbox{\^{e}}}$n"),
        ("“a”—b", r"\textquotedblleft{}a\textquotedblright{}\textemdash{}b"),
        ("Θ(n²) ≠ ∞", r"$\Theta$(n\textsuperscript{2}) $\not=$ $\infty$"),
        ("2½", r"2$\frac{1}{2}$"),
        ("Theorem\N{NO-BREAK SPACE}3", "Theorem~3"),
        ("a\n％", r"a\textbackslash{}n\%"),
    ],
)
def test_what_latex_has_is_set_with_no_warning(text, expected, form):
    assert latex_text(unicodedata.normalize(form, text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Теорема Чебышева", "Teorema Chebysheva"), ("ЖУК", "ZHUK"), ("Thảo", "Thao"), ("中", "{[}U+4E2D{]}")],
)
def test_what_it_lacks_is_approximated_with_a_warning(text, expected):
    with pytest.warns(UserWarning, match="pdflatex cannot set"):
        assert latex_text(text) == expected


def test_the_command_warns_beside_its_document(cli, tmp_path):
    (tmp_path / "claim.toml").write_text('title = "Лемма"\ninequality = "K >= 0"', encoding="utf-8")
    outcome = cli("explain", tmp_path / "claim.toml", "--format", "latex")
    assert outcome.status == 0
    assert "Lemma" in outcome.out
    assert "warning: pdflatex cannot set" in outcome.err


@needs_pdflatex
def test_every_character_compiles_and_has_a_glyph(tmp_path):
    characters = [chr(code) for code in [*range(0x500), *range(0x1E00, 0x2300)]]
    characters += [*TEXT, *MATH]
    marks = [*ACCENTS_ABOVE, *ACCENTS_BELOW, TIE]
    characters += [base + first + second for base in "iγ%" for first in marks for second in ["", *marks]]
    characters.append("a" + marks[0] * 500)
    with warnings.catch_warnings(action="ignore"):
        body = "\n\n".join(latex_text(f"a{character} b") for character in characters)
        heading = latex_text("Wałęsa, Nguyễn, Þór, Ștefan, Φ ≠ x₁")
    assert body.isascii()
    document = rf"\documentclass{{article}}\begin{{document}}\section*{{{heading}}}{body}\end{{document}}"
    (tmp_path / "all.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-1000:]
    assert "Missing character" not in (tmp_path / "all.log").read_text(errors="replace")


def test_help_does_not_wait_for_flint():
    script = "import sys; from exactlp.cli import run; run(['--help']); sys.exit('flint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
