"""The price of stability, through the potential's minimiser K.

y weighs "the potential of K is at most that of O", and z "no single move to O lowers the potential".
"""

from exactlp.errors import InputError
from exactlp.models.model import Model, Shapes

TITLE = "price of stability"


def _is_affine(model: Model) -> bool:
    try:
        shapes = [term.polynomial for term in model.latencies]
    except InputError:
        return False
    return all(poly.degree() <= 1 and poly.has_no_negative for poly in shapes)


def refuse(model: Model) -> None:
    if model.weighted and not _is_affine(model):
        raise InputError(
            "weighted pos needs affine latencies: games of higher degree may have no pure equilibrium"
        )
    if model.epsilon and not _is_affine(model):
        raise InputError(
            "pos with epsilon > 0 needs affine latencies: only they have a known approximate potential"
        )


def unknowns(model: Model) -> Shapes:
    return dict.fromkeys(("gamma", "y") if model.weighted else ("gamma", "y", "z"))


def row(model: Model) -> str:
    # The potential needs epsilon <= 1. Past that, the row of epsilon = 1 applies, since a 1-equilibrium is
    # then an epsilon-equilibrium.
    e = "e" if model.epsilon <= 1 else "2"
    if model.weighted:
        return f"y*(K^2 - (2/{e})*O^2) + gamma*O^2 >= K^2"
    deviation = "K*l(K) - x*l(K) - b*l(K+1)" if model.players else "K*l(K) - O*l(K+1)"
    # Lowering every l(k) by this discount takes it (K - O) times from each of the two brackets.
    discount = f" - (y + z)*(1 - 1/{e})*l(1)*(K - O)" if model.epsilon else ""
    return f"y*(S(K) - S(O)) + z*({deviation}){discount} + gamma*C(O) >= C(K)"
