"""One-round walks from the empty profile: y weighs "each player enters with a best response".

With n players, each entry position has its own y, and the rows are in `entry_sequences`.
"""

from exactlp import limits
from exactlp.errors import InputError
from exactlp.models.model import Model, Shapes

TITLE = "ratio of a one-round walk"


def refuse(model: Model) -> None:
    if (model.players or 0) > limits.WALK_PLAYERS:
        raise InputError(f"players: {model.players} is past the limit of {limits.WALK_PLAYERS} for a walk")


def unknowns(model: Model) -> Shapes:
    return {"gamma": None, "y": model.players}


def row(model: Model) -> str:
    if model.players:
        return "sum(y(i)*(p(i) - e*q(i))*l(k(i) + 1), i, 1, n) + gamma*C(O) >= C(K)"
    return f"y*(S(K) - e*O*l(K+{'O' if model.weighted else 1})) + gamma*C(O) >= C(K)"
