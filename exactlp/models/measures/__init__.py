"""One module a measure. Each holds its dual row as text, in these names:

    K, O       the loads in the bad profile and in the optimum
    x, b       with n players, the users in both profiles, and in the optimum only
    l, f       one latency term, and the cost that players perceive, which is l unless it is given
    C(k)       k*l(k)
    S(k)       l(1) + ... + l(k); for weighted players, the integral of l from 0 to k
    e, n       1 + epsilon, and the number of players

An unknown `F_j` or `sigma_j` belongs to term j, whose row calls it `F` or `sigma`. A row for n players must
be a sum of a part in K, a part in O, and multiples of x and of b by parts in K.
"""

from typing import Protocol

from exactlp.models.measures import poa, pos, tolls, walk, welfare
from exactlp.models.model import Model, Shapes


class Measure(Protocol):
    TITLE: str

    def refuse(self, model: Model) -> None:
        """Raise InputError for a model that has no sound row."""

    def unknowns(self, model: Model) -> Shapes: ...

    def row(self, model: Model) -> str: ...


MEASURES: dict[str, Measure] = {"poa": poa, "pos": pos, "walk": walk, "tolls": tolls, "welfare": welfare}
