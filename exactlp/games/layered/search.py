"""A layered game within a distance of a bound, or the least distance that the limits allow."""

from gmpy2 import mpq

from exactlp._support.decimals import magnitude
from exactlp.bounds.bound import Bound
from exactlp.exact import Number, approximate
from exactlp.games import limits
from exactlp.games.game import Game
from exactlp.games.layered.build import build
from exactlp.games.layered.kinds import Ledger, kinds_for
from exactlp.games.layered.plan import Planner
from exactlp.games.layered.rounding import rounded_up
from exactlp.games.layered.size import Run, fits
from exactlp.models import Model

_PLANNED_SHARE = mpq(99, 100)
"""The plan uses this share of the distance allowed. The rest is left for rounding the game's numbers."""
_SPARE_DIGITS = 4
"""Two for that hundredth, and two because a layer can cost several times gamma times its share of O."""
_SPARE_BITS = 128
_BITS_PER_DIGIT = 4
_TWO_DIGITS = range(10, 100)
"""A suggested distance has one of these for its digits."""


class LayeredSearch:
    """Layered games for the least bound `optimum`, as measured against `gamma`, which may be rounded up.

    No distance is asked for that is below `finest`.
    """

    def __init__(self, optimum: Bound, model: Model, gamma: Number, finest: Number) -> None:
        self.model, self.gamma = model, gamma
        self._nearest = rounded_up(gamma / 10**limits.LAYERED_DIGITS, 1)
        depth = max(magnitude(gamma / max(finest, self._nearest)), 0)
        self._bits = _BITS_PER_DIGIT * (depth + magnitude(gamma)) + _SPARE_BITS
        self._ledger = Ledger(model, self._bits)
        y = approximate(optimum.optimum.values["y"], self._bits)
        self._planner = Planner(self._ledger, kinds_for(optimum, model), y, approximate(gamma, self._bits))

    def plan(self, within: Number, most_bytes: int) -> list[Run] | None:
        """The layers of a game within this distance of gamma; None if it is past the limits."""
        if within < self._nearest:
            return None
        runs = self._planner.plan(approximate(within, self._bits) * _PLANNED_SHARE)
        return runs if runs and fits(self._ledger, runs, self._digits(within), most_bytes) else None

    def nearest(self, too_near: Number, most_bytes: int) -> tuple[mpq, list[Run]]:
        """The least distance of two digits that has a plan, by bisection, and that plan."""
        low = len(_TWO_DIGITS) * (magnitude(max(too_near, self._nearest)) - 1)
        high = len(_TWO_DIGITS) * magnitude(self.gamma) + len(_TWO_DIGITS)
        runs = self.plan(_two_digit_decimal(high), most_bytes)
        assert runs is not None, "one player is within gamma of gamma"
        while high - low > 1:
            middle = (low + high) // 2
            distance = _two_digit_decimal(middle)
            found = self.plan(distance, most_bytes) if distance > too_near else None
            if found is None:
                low = middle
            else:
                high, runs = middle, found
        return _two_digit_decimal(high), runs

    def game(self, runs: list[Run], within: Number) -> Game:
        """The game of a plan for this distance."""
        return build(self._ledger, runs, self._digits(within))

    def _digits(self, within: Number) -> int:
        """The significant digits to keep. An offer that is too high by 1% costs about 1% of y*gamma."""
        sensitivity = self._planner.y * self.gamma / within
        return max(magnitude(sensitivity), 0) + _SPARE_DIGITS


def _two_digit_decimal(index: int) -> mpq:
    """The decimals of two significant digits, in order.

    >>> [str(_two_digit_decimal(index)) for index in (-1, 0, 1, 90)]
    ['99/100', '1', '11/10', '10']
    """
    exponent, place = divmod(index, len(_TWO_DIGITS))
    return _TWO_DIGITS[place] * mpq(10) ** (exponent - 1)
