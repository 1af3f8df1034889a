"""The family of games behind the lower bounds on the price of stability, for all its sizes at once.

Each of n1 players chooses between K and O, and n2 more sit on one common resource with latency x^d. Playing O
means a resource of one's own, r*x^d. Playing K means the common resource. For each ordered pair (i, j), a
resource s*x^d lies in K of i and in O of j. The paper writes r' for s.
"""

from dataclasses import dataclass
from math import comb

from exactlp.exact import Number, Poly, Scalar
from exactlp.games.game import Game

N1, N2, K = Poly.variables(3)
"""The two sizes, and how many players play K."""


@dataclass(frozen=True)
class PosFamily:
    """The games of one degree. `r`, without its positive margin, and `s` are polynomials in N1 and N2."""

    degree: int
    r: Poly
    s: Poly

    @staticmethod
    def of_degree(d: int) -> "PosFamily":
        """The paper's choice, for any degree. It makes `gain` the gap between (n2 + k)^d and its chord."""
        slope = Poly.total(3, (comb(d, j) * N1 ** (j - 1) * N2 ** (d - j) for j in range(1, d + 1)))
        return PosFamily(d, N2**d + (N1 + 1) * slope / 2, slope / (2 * (2**d - 1)))

    @property
    def cost_in_k(self) -> Poly:
        """What a K-player pays: a pair's resource has load 2 if the other plays O, else 1."""
        return self.s * (2**self.degree * (N1 - K) + K - 1) + (N2 + K) ** self.degree

    @property
    def cost_in_o(self) -> Poly:
        """What an O-player pays, without the margin."""
        return self.r + self.s * (2**self.degree * K + N1 - K - 1)

    @property
    def gain(self) -> Poly:
        """What the K-th player to leave O saves, without the margin.

        If it is never negative for 1 <= K <= N1, everyone prefers K in every profile, whatever the margin.
        """
        return self.cost_in_o(N1, N2, K - 1) - self.cost_in_k

    def social_costs(self) -> tuple[Poly, Poly]:
        """The social costs of the profiles K and O, without the margin."""
        bad = N1 * self.cost_in_k(N1, N2, N1) + N2 * (N1 + N2) ** self.degree
        good = N1 * self.cost_in_o(N1, N2, 0) + N2 ** (self.degree + 1)
        return bad, good

    def limit(self, proportion: Number) -> Number:
        """The limit of the ratio of the social costs, as N2 grows with N1 = proportion * N2.

        With no negative coefficient in r and s, O's cost has the full degree; and the margin adds only
        a multiple of N1, which is of lower degree.
        """
        bad, good = (cost.substitute(0, N2 * proportion) for cost in self.social_costs())
        return bad.form(good.degree())(1, 1, 1) / good.form()(1, 1, 1)

    def game(self, n1: int, n2: int, margin: Scalar) -> Game:
        """The member of these sizes, with the margin added to r."""
        power = f"x^{self.degree}"
        own = f"({self.r(n1, n2, 0) + margin})*{power}"
        shared = f"({self.s(n1, n2, 0)})*{power}"
        movers = range(1, n1 + 1)
        resources = {f"r{i}": own for i in movers}
        players = []
        for i in movers:
            others = [j for j in movers if j != i]
            pairs_in_k = [f"r'{i},{j}" for j in others]
            pairs_in_o = [f"r'{j},{i}" for j in others]
            resources |= dict.fromkeys(pairs_in_k, shared)
            players.append({"strategies": [["r''", *pairs_in_k], [f"r{i}", *pairs_in_o]]})
        resources["r''"] = power
        players += [{"strategies": [["r''"]]}] * n2
        return Game(resources, players, {"K": [0] * (n1 + n2), "O": [1] * n1 + [0] * n2})
