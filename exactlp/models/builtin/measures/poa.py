"""The price of anarchy: y weighs "no player gains by moving to their strategy in the optimum"."""

from exactlp.errors import InputError
from exactlp.models.builtin.model import Model, Shapes
from exactlp.models.builtin.parts import WORST_EQUILIBRIUM, MeasureKeys

# The costliest player is set apart: p and q are 1 if they use the resource in K and in O. The multipliers
# of "pays at most 1 in O" are z for each other player and the rest of gamma for this one. The row with
# q = 1 alone keeps that rest non-negative, provided that l(1) > 0.
_SOCIAL_MAX = (
    "y*((K-p)*l(K) - e*(x*l(K) + b*l(K+1))) + y_top*(p*l(K) - e*q*l(K+1-p))"
    " + z*(O-q)*l(O) + (gamma - (n-1)*z)*q*l(O) >= p*l(K)"
)


class Anarchy(Model):
    measure = "poa"
    TITLE = "price of anarchy"
    outcome = WORST_EQUILIBRIUM
    claim_keys = MeasureKeys(perceived="perceived", takes_social_max=True)

    def refuse_terms(self) -> None:
        if self.perceived and (self.weighted or self.social == "max"):
            raise InputError("a perceived cost needs unweighted players and the social cost sum")
        if self.social == "max" and not all(latency[1] > 0 for latency, _ in self.tables):
            raise InputError("the social cost max needs l(1) > 0 for every latency")

    @property
    def unknowns(self) -> Shapes:
        if self.social == "max":
            return dict.fromkeys(("gamma", "y", "y_top", "z"))
        return dict.fromkeys(("gamma", "y"))

    @property
    def row(self) -> str:
        if self.social == "max":
            return _SOCIAL_MAX
        f = "f" if self.perceived else "l"
        return f"y*(K*{f}(K) - e*{self._offered(f)}) + gamma*C(O) >= C(K)"

    @property
    def smoothness_row(self) -> str | None:
        if self.social == "max" or self.perceived:
            return None
        return f"e*{self._offered('l')} <= lambda*C(O) + mu*C(K)"

    def _offered(self, cost: str) -> str:
        """What the resource would cost its users in the optimum, if each moved there alone."""
        if self.players:
            return f"(x*{cost}(K) + b*{cost}(K+1))"
        return f"O*{cost}({self.joined_load})"

    @property
    def glossary(self) -> str:
        if self.social == "max":
            apart = "; these leave out the costliest player, for whom p and q are 1 for a use in K and in O"
            return self.users_words + apart
        return super().glossary
