"""Welfare games: gamma bounds the optimal welfare over that of an equilibrium.

Here l is the welfare W of a resource. Players share it by the rule f, or by the best rule F.
"""

from exactlp.models.measures import tolls
from exactlp.models.model import Model, Shapes

TITLE = "price of anarchy of welfare"

refuse = tolls.refuse


def unknowns(model: Model) -> Shapes:
    if model.perceived:
        return dict.fromkeys(("gamma", "y"))
    return {"gamma": None} | {f"F_{term}": model.players for term in range(1, len(model.latencies) + 1)}


def row(model: Model) -> str:
    part = "y*((K-x)*f(K) - b*f(K+1))" if model.perceived else "(K-x)*F(K) - b*F(K+1)"
    return f"gamma*l(K) >= {part} + l(O)"
