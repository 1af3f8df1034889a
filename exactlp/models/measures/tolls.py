"""The price of anarchy under tolls, after Paccagnan, Chandan, Ferguson and Marden (2020).

Players perceive a positive multiple of F. A resource may mix the terms, so the multiple, and with it y,
is the same for all of them.
"""

from exactlp import limits
from exactlp.errors import InputError
from exactlp.models.model import Model, Shapes

TITLE = "price of anarchy under tolls"

KINDS = {
    "local": "(K-x)*F(K) - b*F(K+1)",
    "constant": "(K-x)*(y*l(K) + sigma) - b*(y*l(K+1) + sigma)",
    "marginal": "y*((K-x)*(C(K) - C(K-1)) - b*(C(K+1) - C(K)))",
}


def refuse(model: Model) -> None:
    if not model.players:
        raise InputError(f"{model.measure}: give a number of players")
    if model.players > limits.TOLL_PLAYERS:
        raise InputError(
            f"players: {model.players} is past the limit of {limits.TOLL_PLAYERS} for {model.measure}"
        )
    if model.epsilon:
        raise InputError(f"{model.measure}: the rows are for exact equilibria, so epsilon must be 0")


def unknowns(model: Model) -> Shapes:
    terms = range(1, len(model.latencies) + 1)
    if model.kind == "local":
        return {"gamma": None} | {f"F_{term}": model.players for term in terms}
    return dict.fromkeys(["gamma", "y", *(f"sigma_{term}" for term in terms if model.kind == "constant")])


def row(model: Model) -> str:
    return f"{KINDS[str(model.kind)]} + gamma*C(O) >= C(K)"
