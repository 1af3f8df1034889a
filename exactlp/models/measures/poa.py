"""The price of anarchy: y weighs "no player gains by moving to their strategy in the optimum"."""

from exactlp.errors import InputError
from exactlp.models.model import Model, Shapes

TITLE = "price of anarchy"

# The costliest player is set apart: p and q are 1 if they use the resource in K and in O. The multipliers
# of "pays at most 1 in O" are z for each other player and the rest of gamma for this one. The row with
# q = 1 alone keeps that rest non-negative, provided that l(1) > 0.
_SOCIAL_MAX = (
    "y*((K-p)*l(K) - e*(x*l(K) + b*l(K+1))) + y_top*(p*l(K) - e*q*l(K+1-p))"
    " + z*(O-q)*l(O) + (gamma - (n-1)*z)*q*l(O) >= p*l(K)"
)


def refuse(model: Model) -> None:
    if model.perceived and (model.weighted or model.social == "max"):
        raise InputError("a perceived cost needs unweighted players and the social cost sum")
    if model.social == "max" and not all(latency[1] > 0 for latency, _ in model.tables):
        raise InputError("the social cost max needs l(1) > 0 for every latency")


def unknowns(model: Model) -> Shapes:
    return dict.fromkeys(("gamma", "y", "y_top", "z") if model.social == "max" else ("gamma", "y"))


def row(model: Model) -> str:
    if model.social == "max":
        return _SOCIAL_MAX
    f = "f" if model.perceived else "l"
    if model.players:
        return f"y*(K*{f}(K) - e*(x*{f}(K) + b*{f}(K+1))) + gamma*C(O) >= C(K)"
    return f"y*(K*{f}(K) - e*O*{f}(K+{'O' if model.weighted else 1})) + gamma*C(O) >= C(K)"
