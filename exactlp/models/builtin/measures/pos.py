"""The price of stability, through the potential's minimiser K.

y weighs "the potential of K is at most that of O", and z "no single move to O lowers the potential".

With epsilon, the potential is built from a function f in place of each term l. If l/e <= f <= l, then
its minimiser is an epsilon-equilibrium. If f never falls, the row can leave out the users that K and O share.
"""

from functools import cached_property

from gmpy2 import mpq

from exactlp.errors import InputError
from exactlp.exact import Number, approximate, simplest_between
from exactlp.models.builtin.model import COST_WORDS, SUM_WORDS, Model, SearchPlan, Shapes, Term
from exactlp.models.builtin.parts import ChosenFunction, MeasureKeys
from exactlp.models.functions import monomials
from exactlp.models.piecewise import Piecewise, marginal_cost

_CONDITIONS = ("e*f(k) >= l(k)", "l(k) >= f(k)", "f(k+1) >= f(k)")
_POTENTIAL = ChosenFunction("potential", _CONDITIONS, names=("blend",), is_summed=True)
_TABLE_LENGTH = 6
"""Freeing f(2) gives most of the gain, and values past f(6) change about the seventh decimal of the bound."""
_PLACES = 6
_EPSILON_SHARE = 1 - mpq(1, 10**8)
"""A search takes the simplest fraction from this share of epsilon up, so that its potential is short."""
_EPSILON_BITS = 40
_POTENTIAL_WORDS = (
    ". The potential is built from $F(k) = sum(f(j), j, 1, k)$, with one function $f$ for each term. "
    "Its minimiser is the outcome"
)


class Stability(Model):
    measure = "pos"
    TITLE = "price of stability"
    claim_keys = MeasureKeys(chosen=_POTENTIAL)

    def refuse_terms(self) -> None:
        if self.weighted and not self._is_affine:
            raise InputError(
                "weighted pos needs affine latencies: games of higher degree may have no pure equilibrium"
            )
        if self.weighted and self._has_general_row:
            raise InputError("potential: the row for weighted players is built on one fixed potential")
        if self._has_general_row:
            self.require_polynomials("an approximate potential")

    @cached_property
    def _is_affine(self) -> bool:
        try:
            polynomials = [term.polynomial for term in self.latencies]
        except InputError:
            return False
        return all(poly.degree() <= 1 and poly.has_no_negative for poly in polynomials)

    @property
    def _has_general_row(self) -> bool:
        """Whether the row has f. The checker knows Rosenthal's potential and the affine blend without one."""
        if self.stated_functions or self.seeks_functions:
            return True
        return bool(self.epsilon) and not self._is_affine

    @cached_property
    def functions(self) -> tuple[Piecewise, ...]:
        if self.stated_functions or self.seeks_functions or not self._has_general_row:
            return self.stated_functions
        return self._blend(self.epsilon)

    def _blend(self, epsilon: Number) -> tuple[Piecewise, ...]:
        """Each term, moved as far as its band allows towards its marginal cost over d + 1.

        That lies between l/(d + 1) and l, where d is the highest degree of all the terms. All move by the
        same share, so that from epsilon = d on the potential is a multiple of the social cost.
        """
        latencies = [term.polynomial for term in self.latencies]
        d = max(latency.degree() for latency in latencies)
        share = mpq(1) if epsilon >= d else epsilon * (d + 1) / (d * (1 + epsilon))
        tails = [l * (1 - share) + marginal_cost(l) * (share / (d + 1)) for l in latencies]
        return tuple(Piecewise((), tail) for tail in tails)

    @property
    def potential(self) -> tuple[Piecewise, ...] | None:
        return self.stated_functions or None

    @property
    def search(self) -> SearchPlan:
        # A potential for a smaller epsilon serves a larger one too.
        at_most = approximate(self.epsilon, _EPSILON_BITS)
        epsilon = simplest_between(at_most * _EPSILON_SHARE, at_most)
        tails = tuple(function.tail for function in self._blend(epsilon))
        return SearchPlan(tails, (_TABLE_LENGTH,), _PLACES, rival=self._blend(self.epsilon))

    @property
    def unknowns(self) -> Shapes:
        return dict.fromkeys(("gamma", "y") if self.weighted else ("gamma", "y", "z"))

    @property
    def row(self) -> str:
        if self._has_general_row:
            return f"y*(F(K) - F(O)) + z*({self._deviation('f')}) + gamma*C(O) >= C(K)"
        # The affine potential needs epsilon <= 1. Past that, the row of epsilon = 1 applies, since a
        # 1-equilibrium is then an epsilon-equilibrium.
        e = "e" if self.epsilon <= 1 else "2"
        if self.weighted:
            return f"y*(K^2 - (2/{e})*O^2) + gamma*O^2 >= K^2"
        # Lowering every l(k) by this discount takes it (K - O) times from each of the two brackets.
        discount = f" - (y + z)*(1 - 1/{e})*l(1)*(K - O)" if self.epsilon else ""
        return f"y*(S(K) - S(O)) + z*({self._deviation('l')}){discount} + gamma*C(O) >= C(K)"

    @property
    def epsilon_breaks(self) -> tuple[int, ...]:
        return (1,)

    def _deviation(self, f: str) -> str:
        """What the potential loses, if each player in turn moves alone to their strategy in O."""
        if self.players:
            return f"K*{f}(K) - x*{f}(K) - b*{f}(K+1)"
        return f"K*{f}(K) - O*{f}(K+1)"

    @property
    def terms(self) -> tuple[Term, ...]:
        if not self.weighted:
            return super().terms
        # One row serves: a constant is a linear latency on a resource private to each player.
        linear = monomials(1)[1]
        return (Term(linear.label, linear),)

    @property
    def witnesses(self) -> list[Number]:
        if not self.epsilon or self._has_general_row:
            return super().witnesses
        return [*super().witnesses, 1 / (1 + self.epsilon)]

    @property
    def glossary(self) -> str:
        if self.weighted:
            return ""
        return COST_WORDS + (_POTENTIAL_WORDS if self._has_general_row else SUM_WORDS) + self.users_words

    @property
    def why_not_attained(self) -> str:
        return "the rows for pos are a relaxation, so this is only an upper bound"

    @property
    def why_not_approached(self) -> str:
        return (
            "the rows for pos are a relaxation, and a lower bound needs a game whose best equilibrium is "
            "bad. The paper's own lower-bound games are exactlp.constructions.pos_lower_game "
            "and pos_lower_limit"
        )
