"""The user's words for LaTeX's paragraph mode, in ASCII, so that every engine compiles them."""

import unicodedata
import warnings

from exactlp.errors import quoted
from exactlp.report.latex import characters
from exactlp.report.latex.characters import ACCENTS_ABOVE, ACCENTS_BELOW, MATH, ROMANISED, SPACES, TEXT

_DOTLESS = {"i": r"\i", "j": r"\j"}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_MOST_MARKS = 4  # On one letter. No language has more, and TeX allows only so many nested boxes.


def latex_text(text: str) -> str:
    r"""The text as LaTeX, with a warning if some character could only be approximated.

    >>> print(latex_text("Erdős–Rényi, Φ ≤ 1"))
    Erd\H{o}s\textendash{}R\'{e}nyi, $\Phi$ $\le$ 1
    """
    setter = _Setter()
    result = setter.text(text)
    if setter.missed:
        warnings.warn(
            f"pdflatex cannot set {quoted(''.join(setter.missed))} in {quoted(text)}: Cyrillic is written "
            "in Latin letters, an unknown accent is left out, and any other character is shown as [U+...]",
            stacklevel=2,
        )
    return result


class _Setter:
    """Sets text, and remembers the characters to which it could not do justice."""

    def __init__(self) -> None:
        self.missed: dict[str, None] = {}

    def text(self, text: str) -> str:
        clusters = _clusters(unicodedata.normalize("NFC", text))
        pieces = []
        for place, cluster in enumerate(clusters):
            if cluster[0].lower() in ROMANISED:
                self.missed[cluster] = None
                neighbours = clusters[max(place - 1, 0) : place] + clusters[place + 1 : place + 2]
                pieces.append(self.text(_romanised(cluster, neighbours)))
            else:
                pieces.append(self._cluster(cluster))
        return "".join(pieces)

    def _cluster(self, cluster: str) -> str:
        """One character, with the marks that stand on it."""
        base, *marks = list(unicodedata.normalize("NFD", cluster))
        if marks == [characters.STROKE] and (base in MATH or base in "=<>"):
            return rf"$\not{MATH.get(base, base)}$"
        result = self._character(base)
        if result is None:
            self.missed[cluster] = None
            return "".join(f"{{[}}U+{ord(char):04X}{{]}}" for char in cluster)
        known = [mark for mark in marks[:_MOST_MARKS] if mark in ACCENTS_ABOVE or mark in ACCENTS_BELOW]
        above = [mark for mark in known if mark in ACCENTS_ABOVE]
        if above:
            result = _DOTLESS.get(base, result)
        is_plain_letter = base not in MATH
        for mark in above:
            result = _with_accent_above(result, mark, is_plain_letter)
            is_plain_letter = False
        for mark in known:
            if mark in ACCENTS_BELOW:
                result = f"{ACCENTS_BELOW[mark]}{{{result}}}"
        if marks == [characters.TIE]:
            return rf"\t{{{result}}}"
        if len(known) < len(marks):
            self.missed[cluster] = None
        return result

    def _character(self, char: str) -> str | None:
        """A character with no marks, or None if there is nothing like it."""
        if char in TEXT:
            return TEXT[char]
        if char in SPACES:
            return SPACES[char]
        if char in MATH:
            return f"${MATH[char]}$"
        if char.isascii():
            # A control character is spelt as on the terminal.
            return char if char.isprintable() else self.text(ascii(char)[1:-1])
        # Unicode gives plainer characters for ligatures, fractions, superscripts, wide spaces and the like.
        plainer = unicodedata.normalize("NFKC", char)
        if plainer == char:
            return None
        style = unicodedata.decomposition(char).partition(" ")[0]
        if style in _SCRIPTS:
            return f"{_SCRIPTS[style]}{{{self.text(plainer)}}}"
        if style == "<fraction>":  # As plain digits, 2½ would read 21/2.
            numerator, _, denominator = plainer.partition("\N{FRACTION SLASH}")
            return rf"$\frac{{{numerator}}}{{{denominator}}}$"
        return self.text(plainer)


def _clusters(text: str) -> list[str]:
    """Each character, with the combining marks that follow it."""
    clusters: list[str] = []
    for char in text:
        if clusters and unicodedata.combining(char):
            clusters[-1] += char
        else:
            clusters.append(char)
    return clusters


def _with_accent_above(base: str, mark: str, is_plain_letter: bool) -> str:
    in_text, in_formula = ACCENTS_ABOVE[mark]
    if in_text and is_plain_letter:
        return f"{in_text}{{{base}}}"
    if in_formula:
        return rf"${in_formula}{{\mbox{{{base}}}}}$"
    return rf"\shortstack{{\raisebox{{-1.3ex}}[0pt][0pt]{{{in_text}{{}}}}\\{base}}}"


def _romanised(cluster: str, neighbours: list[str]) -> str:
    """A capital that takes several Latin letters is all capitals only among others: Zhukov, but ZHUKOV."""
    letter, marks = cluster[0], cluster[1:]
    latin = ROMANISED[letter.lower()]
    if letter.islower():
        return latin + marks
    if any(neighbour.isupper() for neighbour in neighbours):
        return latin.upper() + marks
    return latin.capitalize() + marks
