"""A written argument, once, for both plain text and LaTeX."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from textwrap import fill
from typing import Literal

from exactlp._support.decimals import decimal
from exactlp.exact import Algebraic, Number, Poly, Scalar, as_number, sum_text
from exactlp.language import Node, Vocabulary, parse
from exactlp.report import escape
from exactlp.report.latex.formulas import latex_formula
from exactlp.report.latex.text import latex_text

_RELATIONS = {">=": r"\ge", "<=": r"\le", "=": "=", "<": "<", ">": ">", "~": r"\approx"}
_LONGEST_NUMBER = 60
"""An exact number with more characters than this becomes a decimal inside a formula."""
_MOST_WHOLE_DIGITS = 12
_WIDTH, _LONGEST_UNBROKEN = 100, 90
_UNBROKEN = "\0"
"""Stands for a space inside a formula while lines are filled."""
_LATEX_BLOCKS = {
    "heading": r"\subsection*{%s}",
    "paragraph": "%s",
    "line": r"{\leftskip=3em \noindent\hspace*{-1.5em}%s\par}",
}
BlockKind = Literal["heading", "paragraph", "line"]


class Math:
    """Expressions with relations between them: Math("K", ">=", "O + 1")."""

    def __init__(self, *parts: str | Node) -> None:
        self.parts = parts

    def text(self) -> str:
        return " ".join(map(str, self.parts)).replace(" ", _UNBROKEN)

    def latex(self) -> str:
        def typeset(part: str | Node) -> str:
            if isinstance(part, Node):
                return latex_formula(part)
            # Every name in our own text is meant, also one that a claim had to declare.
            names = frozenset(re.findall(r"[A-Za-z]\w*", part)) - {"x"}
            functions = re.findall(r"\b([lfCSF])\(", part)
            return _RELATIONS.get(part) or latex_formula(parse(part, functions, Vocabulary(known=names)))

        return f"${' '.join(map(typeset, self.parts))}$"


def joined(separator: str, formulas: Iterable[Math]) -> list[str | Math]:
    pieces: list[str | Math] = []
    for each in formulas:
        pieces += [separator, each]
    return pieces[1:]


def with_formulas(text: str) -> list[str | Math]:
    """Our own text, in which each formula stands between dollar signs."""
    pieces: list[str | Math] = []
    for index, part in enumerate(text.split("$")):
        is_formula = index % 2 == 1
        pieces.append(Math(*re.split(r" (>=|<=|=) ", part)) if is_formula else part)
    return pieces


@dataclass
class Prose:
    """A document with a title, and blocks that are made of text and formulas."""

    title: str
    blocks: list[tuple[BlockKind, tuple[str | Math, ...]]] = field(default_factory=list)

    def add(self, kind: BlockKind, *pieces: str | Math) -> None:
        """Add a "heading", a "paragraph", or an indented "line"."""
        self.blocks.append((kind, pieces))

    def as_text(self) -> str:
        lines = [escape.terminal(self.title)]
        for kind, pieces in self.blocks:
            text = "".join(p.text() if isinstance(p, Math) else escape.terminal(p) for p in pieces)
            filled = _filled(text, is_indented=kind == "line")
            if kind != "line":
                lines.append("")
            lines.append(filled)
            if kind == "heading":
                lines.append("-" * len(filled))
        return "\n".join(lines)

    def as_latex(self) -> str:
        lines = [
            r"\documentclass{article}",
            r"\usepackage{amsmath}",
            r"\setlength{\parskip}{0.6ex}",
            r"\linespread{1.25}",
            r"\begin{document}",
            r"\raggedright",
            rf"\section*{{{latex_text(self.title)}}}",
        ]
        for kind, pieces in self.blocks:
            text = "".join(p.latex() if isinstance(p, Math) else latex_text(p) for p in pieces)
            lines += ["", _LATEX_BLOCKS[kind] % text]
        return "\n".join([*lines, "", r"\end{document}"])


def _filled(text: str, is_indented: bool) -> str:
    """A formula stays on one line unless it is too long for one."""
    words = text.split(" ")
    for index, word in enumerate(words):
        if len(word) > _LONGEST_UNBROKEN:
            words[index] = word.replace(_UNBROKEN, " ")
    first, later = ("  ", "      ") if is_indented else ("", "")
    filled = fill(
        " ".join(words),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return filled.replace(_UNBROKEN, " ")


def is_short(value: Number) -> bool:
    """Whether the exact value is fit to print inside a formula."""
    if isinstance(value, Algebraic) and (value.field.degree > 4 or len(value.minpoly) > 3):
        return False
    return len(str(value)) <= _LONGEST_NUMBER


def equals(name: str, value: Scalar | Node) -> Math:
    if isinstance(value, Node):
        return Math(name, "=", value)
    number = as_number(value)
    return Math(name, "=", str(number)) if is_short(number) else Math(name, "~", _rough(number, 12))


def _rough(value: Number, digits: int) -> str:
    text = decimal(value, digits)
    whole = text.partition(".")[0].lstrip("-")
    if len(whole) <= _MOST_WHOLE_DIGITS:
        return text
    sign = "-" if value < 0 else ""
    return f"{sign}{whole[0]}.{whole[1:digits]}*10^{len(whole) - 1}"


def polynomial(name: str, poly: Poly, variables: list[str]) -> Math:
    """name = poly; or name ~ poly, with cut decimals, where the exact coefficients are too long."""
    exact = all(map(is_short, poly.terms.values()))
    return Math(name, "=" if exact else "~", expanded_text(poly, variables, exact))


def expanded_text(poly: Poly, variables: list[str], exact: bool = True) -> str:
    def size_text(size: Number) -> str:
        text = str(size) if exact else _rough(size, 6)
        return f"({text})" if " " in text and not text.startswith("(") else text

    order = sorted(poly.terms, key=lambda exponents: (sum(exponents), exponents), reverse=True)
    return sum_text(((poly.terms[e], zip(variables, e, strict=True)) for e in order), size_text)
