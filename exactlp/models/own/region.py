"""What linear conditions plainly imply, where every variable is non-negative."""

from collections.abc import Iterable, Mapping

from gmpy2 import mpq

from exactlp.exact import Poly, as_rational


class Region:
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
        >>> region = Region({"K": "integer", "O": "integer"}, [K - O, O - 1])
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
