"""The price of anarchy under tolls, after Paccagnan, Chandan, Ferguson and Marden (2020).

Players perceive a positive multiple of F. A resource may mix the terms, so the multiple, and with it y,
is the same for all of them.

For any number of players, F must never fall. The rows with no user in both profiles then imply the others.
Local tolls are then a function f for each term, which the claim states or a search finds, and F is y*(l + f).
"""

from collections.abc import Mapping
from dataclasses import replace

from gmpy2 import mpq

from exactlp._support import limits
from exactlp.errors import InputError
from exactlp.exact import Number, Poly
from exactlp.models.builtin.model import COST_WORDS, Model, SearchPlan, Shapes
from exactlp.models.builtin.parts import ChosenFunction, MeasureKeys
from exactlp.models.piecewise import Piecewise, marginal_cost
from exactlp.models.values import Value, numbers_among

Toll = tuple[Number, ...] | Piecewise
"""With n players, the tolls at the loads 1, ..., n. For any number, a function of the load."""

# Of a resource's users, `leaving` would leave it if they moved to the optimum, and `arriving` would arrive.
_PARTS = {
    "local": "{leaving}*F(K) - {arriving}*F(K+1)",
    "constant": "{leaving}*(y*l(K) + sigma) - {arriving}*(y*l(K+1) + sigma)",
    "marginal": "y*({leaving}*(C(K) - C(K-1)) - {arriving}*(C(K+1) - C(K)))",
}
_STATED_PART = "y*({leaving}*(l(K) + f(K)) - {arriving}*(l(K+1) + f(K+1)))"
_LOCAL_TOLL = ChosenFunction("tolls", ("f(k) >= 0", "l(k+1) + f(k+1) >= l(k) + f(k)"))
_TABLE_LENGTHS = (16, 32, 48, 96)
"""The gap between the bound and its limit shrinks geometrically with the length."""
_PLACES = 8


class Tolled(Model):
    measure = "tolls"
    TITLE = "price of anarchy under tolls"
    claim_keys = MeasureKeys(kinds=tuple(_PARTS), chosen=_LOCAL_TOLL, has_own_command=True)

    def refuse_options(self) -> None:
        self.require_exact(limits.TOLL_PLAYERS)
        if self.weighted:
            raise InputError("tolls: the rows are for unweighted players")
        if self.stated_functions and self.kind != "local":
            raise InputError(f"tolls: stated tolls are local ones, so the kind cannot be {self.kind}")

    def refuse_terms(self) -> None:
        if self.stated_functions:
            self.require_polynomials("a toll with a tail")

    @property
    def seeks_functions(self) -> bool:
        return self.kind == "local" and not self.players and not self.stated_functions

    @property
    def search(self) -> SearchPlan:
        """Marginal tolls are good enough at large loads. Any multiple of l + f is as good as y = 1."""
        tails = tuple(_marginal_toll(term.polynomial) for term in self.latencies)
        return SearchPlan(tails, _TABLE_LENGTHS, _PLACES, fixed={"y": mpq(1)}, relaxed=self._for_players)

    def _for_players(self, players: int) -> Model:
        return replace(self, players=players, chosen=_LOCAL_TOLL)

    @property
    def _has_lists(self) -> bool:
        """Whether the unknowns are the values F(1), ..., F(n) of each term."""
        return self.kind == "local" and bool(self.players) and not self.stated_functions

    @property
    def unknowns(self) -> Shapes:
        if self._has_lists:
            return {"gamma": None} | dict.fromkeys(self.unknowns_of_terms, self.players)
        return dict.fromkeys(["gamma", "y", *self.unknowns_of_terms])

    def unknowns_of_term(self, term: int) -> dict[str, str]:
        if self._has_lists:
            return {"F": f"F_{term + 1}"}
        if self.kind == "constant":
            return {"sigma": f"sigma_{term + 1}"}
        return {}

    @property
    def row(self) -> str:
        part = _PARTS[str(self.kind)]
        if self.kind == "local" and not self._has_lists:
            part = _STATED_PART
        leaving, arriving = ("(K-x)", "b") if self.players else ("K", "O")
        return f"{part.format(leaving=leaving, arriving=arriving)} + gamma*C(O) >= C(K)"

    @property
    def title(self) -> str:
        return f"price of anarchy under {self.kind} tolls"

    @property
    def glossary(self) -> str:
        if self.kind == "local" and not self._has_lists:
            return f"{COST_WORDS}. The toll of the term is $f${self.users_words}"
        return super().glossary

    @property
    def fits_a_game_file(self) -> bool:
        return False

    def tolls(self, values: Mapping[str, Value]) -> list[Toll] | None:
        """For each term, its toll. None if these values need infinite ones."""
        if self._has_lists:
            return self._listed_tolls(values)
        if self.kind == "local":
            return list(self.stated_functions)
        if self.kind == "marginal":
            return [self._marginal(term) for term in range(len(self.latencies))]
        numbers = numbers_among(values)
        if not numbers["y"]:
            return None
        return [self._constant(numbers[name] / numbers["y"]) for name in self.unknowns_of_terms]

    def _constant(self, toll: Number) -> Toll:
        return (toll,) * self.players if self.players else Piecewise((), Poly.of(1, toll))

    def _marginal(self, term: int) -> Toll:
        if not self.players:
            return Piecewise((), _marginal_toll(self.latencies[term].polynomial))
        l, _ = self.tables[term]
        return tuple((k - 1) * (l[k] - l[k - 1]) for k in range(1, self.players + 1))

    def _listed_tolls(self, values: Mapping[str, Value]) -> list[Toll]:
        pairs = []
        for (latency, _), name in zip(self.tables, self.unknowns_of_terms, strict=True):
            perceived = values[name]
            assert isinstance(perceived, tuple)
            pairs.append(list(zip(latency[1:-1], perceived, strict=True)))
        # The least multiple of F, common to all terms, for which no toll is negative.
        multiple = max(l / F for of_term in pairs for l, F in of_term if l)
        return [tuple(multiple * F - l for l, F in of_term) for of_term in pairs]


def _marginal_toll(latency: Poly) -> Poly:
    return marginal_cost(latency) - latency
