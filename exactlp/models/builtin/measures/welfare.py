"""Welfare games: gamma bounds the optimal welfare over that of an equilibrium.

Here l is the welfare W of a resource, which is 0 when nobody uses it. Players share it by the rule f, or by
the best rule F.
"""

from exactlp._support import limits
from exactlp.errors import InputError
from exactlp.models.builtin.model import Model, Shapes
from exactlp.models.builtin.parts import MeasureKeys


class Welfare(Model):
    measure = "welfare"
    TITLE = "price of anarchy of welfare"
    claim_keys = MeasureKeys(terms="welfare", terms_noun="welfare", perceived="rule", has_own_command=True)

    def refuse_options(self) -> None:
        if not self.players:
            raise InputError("welfare: give a number of players")
        self.require_exact(limits.TOLL_PLAYERS)

    @property
    def unknowns(self) -> Shapes:
        if self.perceived:
            return dict.fromkeys(("gamma", "y"))
        return {"gamma": None} | dict.fromkeys(self.free, self.players)

    @property
    def free(self) -> tuple[str, ...]:
        """A sharing rule may be negative."""
        return self.unknowns_of_terms

    def unknowns_of_term(self, term: int) -> dict[str, str]:
        return {} if self.perceived else {"F": f"F_{term + 1}"}

    @property
    def row(self) -> str:
        part = "y*((K-x)*f(K) - b*f(K+1))" if self.perceived else "(K-x)*F(K) - b*F(K+1)"
        return f"gamma*l(K) >= {part} + l(O)"

    @property
    def title(self) -> str:
        return f"{self.TITLE}, with W(0) = 0"

    @property
    def glossary(self) -> str:
        return self.users_words

    @property
    def fits_a_game_file(self) -> bool:
        return False
