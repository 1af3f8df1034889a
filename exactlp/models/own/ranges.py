"""The ranges that linear conditions give the variables, and what those plainly imply.

A proof covers no negative value, so conditions that reach below 0 are refused.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Poly, as_rational, to_integers
from exactlp.models.polynomials.slack import AtLeast


class Condition(NamedTuple):
    """One relation among the conditions, turned so that it is >=, >, = or !=."""

    sides: AtLeast
    relation: str
    left: Poly
    right: Poly
    has_values: bool
    is_over_integers: bool
    place: str
    """Where it stands in the claim, for messages."""

    @property
    def poly(self) -> Poly:
        return self.left - self.right


class Polyhedron:
    """The points at which no variable and no condition is negative. Each condition is linear and rational."""

    def __init__(self, variables: Mapping[str, str], conditions: Iterable[Poly]) -> None:
        self.conditions = list(conditions)
        self.least = [mpq(0)] * len(variables)
        """For each variable, the lower end that the conditions on it alone give."""
        kinds = list(variables.values())
        for condition in self.conditions:
            if len(condition.present) == 1 and condition.form().has_no_negative:
                [index], [slope] = condition.present, condition.form().terms.values()
                end = as_rational(-condition.constant / slope)
                if kinds[index] == "integer":
                    end = mpq(-(-end // 1))
                self.least[index] = max(self.least[index], end)

    def keeps_non_negative(self, poly: Poly) -> bool:
        """Whether that follows from the lower ends and at most one more condition. False shows nothing.

        >>> K, O = Poly.variables(2)
        >>> region = Polyhedron({"K": "integer", "O": "integer"}, [K - O, O - 1])
        >>> region.keeps_non_negative(K - 1), region.keeps_non_negative(K - 2)
        (True, False)
        """
        poly = self._from_the_ends(poly)
        negative = {exponents: value for exponents, value in poly.terms.items() if value < 0}
        for condition in map(self._from_the_ends, self.conditions):
            if negative and all(condition.terms.get(exponents, 0) < 0 for exponents in negative):
                multiple = max(value / condition.terms[exponents] for exponents, value in negative.items())
                if (poly - condition * multiple).has_no_negative:
                    return True
        return not negative

    def _from_the_ends(self, poly: Poly) -> Poly:
        """The polynomial in each variable's distance from its lower end."""
        for index, end in enumerate(self.least):
            poly = poly.shift(index, end)
        return poly


def least_gap(*polys: Poly) -> mpq:
    """At integers, a value of these rational polynomials that is positive is at least this."""
    _, denominator = to_integers([value for poly in polys for value in poly.terms.values()])
    return mpq(1, denominator)


def refuse_negative_ranges(conditions: Sequence[Condition], variables: Mapping[str, str]) -> None:
    """Check all the conditions of one row together. `variables` has the claim's own names for the loads."""
    faulty = [each for each in conditions if _reaches_below_zero(each)]
    bounded = {each.poly.present[0] for each in conditions if _is_lower_end(each) and each not in faulty}
    for condition in faulty:
        for index in _parameters_in(condition) or condition.poly.present:
            if index not in bounded:
                raise _refusal(condition, list(variables)[index], is_load=index < 2)


def _parameters_in(condition: Condition) -> list[int]:
    return [index for index in condition.poly.present if index >= 2]


def _is_lower_end(condition: Condition) -> bool:
    if len(condition.poly.present) != 1 or condition.relation == "!=":
        return False
    return condition.relation == "=" or condition.poly.form().has_no_negative


def _reaches_below_zero(condition: Condition) -> bool:
    """Whether it says something only of negative values, as a >= -1, a <= -1 and a >= -K do."""
    poly, relation = condition.poly, condition.relation
    slopes = list(poly.form().terms.values())
    if poly.degree() < 1 or min(slopes) < 0 < max(slopes):
        return False  # It compares variables with each other, as K >= O - 1 does.
    if relation == ">" and condition.is_over_integers:
        poly -= least_gap(poly)

    # What is left compares a sum of positive multiples of variables with a number.
    is_from_below = slopes[0] > 0
    number = -poly.constant if is_from_below else poly.constant
    if number > 0:
        return False
    if number < 0:
        is_rounded_to_zero = condition.is_over_integers and -number < min(slopes)
        return not (relation in (">=", ">") and is_rounded_to_zero)
    sides = (condition.left, condition.right)
    if len(slopes) > 1 and not all((side - side.constant).has_no_negative for side in sides):
        return True
    # To one who knows that parameters are not negative, a <= 0 is a = 0, and a + b >= 0 is no condition.
    is_idle = relation == ">=" and not condition.has_values and (len(slopes) > 1 or not is_from_below)
    return is_idle and bool(_parameters_in(condition))


def _refusal(condition: Condition, name: str, is_load: bool) -> InputError:
    shift = mpq(1)
    if _is_lower_end(condition):
        [slope] = condition.poly.form().terms.values()
        shift = as_rational(condition.poly.constant / slope)
        shift = mpq(shift // 1 or 1) if condition.is_over_integers else shift
    kind = "load" if is_load else "parameter"
    return InputError(
        f"{condition.place}: it reaches below 0, and a {kind} is never negative: "
        f"shift {name}, by writing ({name} - {shift}) for it throughout, or write (-{name}) in a row for "
        f"its negative values; if there are none, add {name} >= 0"
    )
