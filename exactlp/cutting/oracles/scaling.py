"""Rows times the common denominator of their values, which in a large field have far shorter coefficients."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from gmpy2 import mpq

from exactlp.cutting.cuts import Values
from exactlp.exact import Algebraic, Number, Poly, absolute, bit_size
from exactlp.exact.quotients import short_quotient
from exactlp.models import Row, Slack
from exactlp.prover.tree import Case

_LARGE_FIELD = 20
"""Below this degree, values are short enough as they are, and a proof is easier to read with no scale."""
_LEAST_GAIN = 4
"""A scale must make the values this many times shorter, to be worth a step in every proof."""


def short_slacks(rows: Sequence[Row], values: Values, may_scale: bool) -> tuple[list[Slack], Number]:
    """The rows at the values, times a positive scale that keeps their coefficients short; and that scale."""
    degrees = [value.field.degree for value in values.values() if isinstance(value, Algebraic)]
    if max(degrees, default=1) < _LARGE_FIELD or not may_scale:
        return [row.at(values) for row in rows], mpq(1)
    scale = common_denominator(list(values.values()))
    # The values are scaled first, so that the long coefficients are never formed.
    scaled = {name: value * scale for name, value in values.items()}
    return [Row(replace(row.fixed, poly=row.fixed.poly * scale), row.parts).at(scaled) for row in rows], scale


def common_denominator(values: Sequence[Number]) -> Number:
    """A positive number whose products with the values are far shorter than they are; or else 1."""
    scale: Number = mpq(1)
    for value in values:
        scaled = value * scale
        if isinstance(scaled, Algebraic) and (quotient := short_quotient(scaled.field, scaled.element)):
            scale *= absolute(scaled.number_of(quotient.denominator))
    shortened = [scale, *(value * scale for value in values)]
    return scale if _LEAST_GAIN * _length(shortened) <= _length(values) else mpq(1)


def _length(numbers: Sequence[Number]) -> int:
    """About how many bits the longest of the numbers has, in all its coordinates together."""
    counts = [number.element.length() if isinstance(number, Algebraic) else 1 for number in numbers]
    return max(count * bit_size(number) for count, number in zip(counts, numbers, strict=True))


class ScaledProof(Case):
    """The proof of a slack, from that of its multiple."""

    def __init__(self, multiple: Case, scale: Number) -> None:
        self.scale = scale
        self.conditions = multiple.conditions
        self.reals = multiple.reals
        self.step = ("scale", scale)
        self.children = [multiple]
        multiple.parent = self

    @cached_property
    def poly(self) -> Poly:  # type: ignore[override]
        """Formed only on demand, as those of all the rows together can take gigabytes."""
        return self.children[0].poly / self.scale
