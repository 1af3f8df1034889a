"""The result of `formula`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from exactlp._support.result import Frozen
from exactlp.bounds.certificate import Certified
from exactlp.errors import InputError
from exactlp.exact import Number
from exactlp.formulas.expression import Expression
from exactlp.language import read_number
from exactlp.models import Claim

GAVE_UP = "the search stopped short, as it does where the pieces are very many"

PieceVerdict = Literal["proved", "undecided"]
Format = Literal["text", "latex"]


@dataclass(frozen=True)
class Piece(Frozen):
    """The values of the parameter from `start` to `end`, and the one expression that is least on them."""

    start: Number
    end: Number
    verdict: PieceVerdict
    gamma: Expression | None = None
    """The best value of the objective, as an expression in the parameter. None unless it is proved."""
    values: Mapping[str, Expression] = field(default_factory=dict)
    """An expression for each unknown."""
    excluded: tuple[str, ...] = ()
    """The ends, "from" and "to", that a proved piece leaves out, as it does where the bound jumps."""
    reason: str = ""
    """Why it is undecided."""

    def holds(self, value: Number) -> bool:
        """Whether this value of the parameter belongs to the piece."""
        ends = {"from": self.start, "to": self.end}
        return self.start <= value <= self.end and all(value != ends[key] for key in self.excluded)


@dataclass(frozen=True)
class Formula(Certified):
    """The least bound over a range of one parameter. `print` it for the report, or call `to_json()`."""

    view = "formula"

    parameter: str
    pieces: tuple[Piece, ...]
    """The pieces in order. Together they cover the range."""
    claim: Claim = field(kw_only=True, repr=False, compare=False)
    """The claim, at some value of the parameter in the range."""
    format: Format = field(default="text", kw_only=True, repr=False, compare=False)

    @property
    def verdict(self) -> PieceVerdict:
        """Proved only if every piece is."""
        return "proved" if all(piece.verdict == "proved" for piece in self.pieces) else "undecided"

    def at(self, value: object) -> Number | None:
        """The bound at one value of the parameter, in any form that `number` takes; None if it is undecided.

        Raises:
            InputError: The value cannot be read, or is outside the range.
        """
        number = read_number(value)
        if not self.pieces[0].start <= number <= self.pieces[-1].end:
            raise InputError(f"{self.parameter} = {number} is outside the range of this formula")
        for piece in self.pieces:
            if piece.gamma is not None and piece.holds(number):
                return piece.gamma.value_at(self.parameter, number)
        return None

    def to_latex(self) -> str:
        """The formula as a display with cases, which needs the package amsmath."""
        latex: str = self._view().as_latex(self)
        return latex

    def _sympy_(self) -> Any:
        """For `sympy.sympify`: a Piecewise of the proved pieces, which has no value elsewhere."""
        import sympy

        symbol = sympy.Symbol(self.parameter)
        cases = []
        for piece in self.pieces:
            if piece.gamma is not None:
                start, end = sympy.sympify(piece.start), sympy.sympify(piece.end)
                after = symbol > start if "from" in piece.excluded else symbol >= start
                before = symbol < end if "to" in piece.excluded else symbol <= end
                cases.append((sympy.sympify(piece.gamma), after & before))
        return sympy.Piecewise(*cases, (sympy.nan, True))


def undecided_piece(start: Number, end: Number, reason: str) -> Piece:
    return Piece(start, end, "undecided", reason=reason)


def pieces_of(spans: Iterable[Piece], failures: Sequence[Piece], low: Number, high: Number) -> list[Piece]:
    """Unite the spans, which are in order, where their expressions agree. The rest is undecided."""
    proved: list[Piece] = []
    for piece in spans:
        same = [index for index, earlier in enumerate(proved) if _continues(earlier, piece)]
        if same:
            proved[same[0]] = _united(proved[same[0]], piece)
        else:
            proved.append(piece)

    def undecided(start: Number, end: Number) -> Piece:
        reasons = [each.reason for each in failures if _lies_in(each, start, end)]
        shown = dict.fromkeys([*reasons[:1], *[each for each in reasons if each == GAVE_UP]])
        return undecided_piece(start, end, "; and ".join(shown) or GAVE_UP)

    pieces = []
    reached, is_covered = low, False
    for piece in sorted(proved, key=lambda each: (each.start, each.end)):
        if reached < piece.start or not (is_covered or piece.holds(reached)):
            pieces.append(undecided(reached, piece.start))
        pieces.append(piece)
        reached, is_covered = piece.end, piece.holds(piece.end)
    if reached < high or not is_covered:
        pieces.append(undecided(reached, high))
    return pieces


def _lies_in(failure: Piece, start: Number, end: Number) -> bool:
    if failure.start == failure.end:
        return start <= failure.start <= end
    return failure.start < end and start < failure.end


def _continues(earlier: Piece, later: Piece) -> bool:
    joint = later.start
    is_alike = (earlier.gamma, earlier.values) == (later.gamma, later.values)
    return is_alike and earlier.end == joint and (earlier.holds(joint) or later.holds(joint))


def _united(earlier: Piece, later: Piece) -> Piece:
    ends = {"from": earlier.start, "to": later.end}
    excluded = tuple(key for key, end in ends.items() if not (earlier.holds(end) or later.holds(end)))
    return replace(earlier, end=later.end, excluded=excluded)
