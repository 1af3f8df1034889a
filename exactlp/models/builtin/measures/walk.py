"""One-round walks from the empty profile: y weighs "each player enters with a best response".

With n players, each entry position has its own y, and the rows are in `entry_sequences`.
"""

from exactlp._support import limits
from exactlp.errors import InputError
from exactlp.models.builtin.model import COST_WORDS, SUM_WORDS, Model, Shapes
from exactlp.models.builtin.parts import ONE_ROUND_WALK


class Walk(Model):
    measure = "walk"
    TITLE = "ratio of a one-round walk"
    outcome = ONE_ROUND_WALK

    def refuse_terms(self) -> None:
        if self.players and self.players > limits.WALK_PLAYERS:
            raise InputError(f"players: {self.players} is past the limit of {limits.WALK_PLAYERS} for a walk")

    @property
    def unknowns(self) -> Shapes:
        return {"gamma": None, "y": self.players}

    @property
    def row(self) -> str:
        if self.players:
            return "sum(y(i)*(p(i) - e*q(i))*l(k(i) + 1), i, 1, n) + gamma*C(O) >= C(K)"
        return f"y*(S(K) - e*O*l({self.joined_load})) + gamma*C(O) >= C(K)"

    @property
    def row_functions(self) -> tuple[str, ...]:
        by_position = ("y", "p", "q", "k") if self.players else ()
        return (*super().row_functions, *by_position)

    @property
    def glossary(self) -> str:
        if self.players:
            uses = "p and q are 1 for a use in K and in O, and k counts the K-users before it"
            return f"{COST_WORDS}. At position i, {uses}"
        if self.weighted:
            return COST_WORDS + ", and $S(k)$ is the integral of the term from 0 to $k$"
        return COST_WORDS + SUM_WORDS

    @property
    def why_not_attained(self) -> str | None:
        if self.players or self.weighted:
            return super().why_not_attained
        return "only an upper bound, which walks may reach in the limit; --players N gives attained ones"
