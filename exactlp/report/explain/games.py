"""The layered games that approach a bound, in words that an author can put in a paper."""

from exactlp.bounds.bound import find_bound
from exactlp.bounds.verify import Verification
from exactlp.cutting.cuts import Cut
from exactlp.cutting.places import AtPoint
from exactlp.exact import Number, as_number
from exactlp.games.tightness import is_tight_in_the_limit, obstacle_of
from exactlp.models import Claim, Model
from exactlp.report.explain.prose import Math, Prose, equals, with_formulas

_Words = list[str | Math]

_CONCLUSION = (
    "Compare the first strategies with the second. Over all resources, $gamma$ times the second cost, "
    "minus the first, is the sum of the rows' slacks. These layers are tight, or as nearly so as one "
    "likes, and the slack at the two ends is a vanishing share of the cost. So the ratio tends to $gamma$. "
    "Given --within, exactlp bound builds such a game and plays it exactly."
)


def add_games(prose: Prose, result: Verification) -> bool:
    """For a proved claim, add the family of games that approaches the least bound of its model.

    Nothing is added unless that is proved to be tight in the limit, or if a single game attains it.
    The result says whether anything was.
    """
    model = result.claim.model if result.claim else None
    if model is None or model.why_not_approached or model.players:
        return False
    bound = result.bound
    if bound is None or bound.claim.values:
        if not (result.tight_pairs or result.tight_rays):
            return False  # The claim is not about the least bound.
        bound = find_bound(Claim(model, {}))
    if bound.gamma is None or not is_tight_in_the_limit(bound) or obstacle_of(bound) is None:
        return False
    prose.add("heading", "Games that approach the bound")
    prose.add("paragraph", "The least bound, ", equals("gamma", bound.gamma), ", is tight in the limit.")
    prose.add("paragraph", *with_formulas(_family(model)))
    prose.add("paragraph", *with_formulas(_payments(model)))
    cuts = [cut for cut, _ in bound.optimum.support]
    for cut in sorted(cuts, key=_paid_less_offered):
        prose.add("line", *_stretch(model, cut))
    prose.add("paragraph", *with_formulas(_CONCLUSION))
    return True


def _family(model: Model) -> str:
    is_walk = model.outcome.is_sequential
    if not model.weighted:
        layer = "A layer of the kind $K$, $O$ has $K$ players"
        users = "$O$ players of the next layer"
        price = "the $j$-th pays $A*l(j)$" if is_walk else "each pays $A*l(K)$"
    elif is_walk:
        layer = "A layer of the kind $K$, $O$ has $m$ players of weight $K/m$"
        users = "one player of the next layer, whose weight is $O$"
        price = "the $j$-th pays $A*l(j*K/m)$"
    else:
        layer = "A layer of the kind $K$, $O$ has one player, of weight $K$"
        users = "the player of the next layer, whose weight is $O$"
        price = "its player pays $A*l(K)$"
    arrival = "The players enter in layers" if is_walk else "The players stand in layers"
    return (
        f"{arrival}, and each has two strategies. {layer}, and resources "
        "whose latencies are multiples of one term $l(x)$, with coefficients that add up to $A$. "
        f"The first strategy is to use all the resources of one's own layer; then {price}. "
        f"The second strategy uses resources of the layer before: each resource is offered to {users}. "
        "In the first layer, the second strategy is a resource of one's own."
    )


def _payments(model: Model) -> str:
    is_walk = model.outcome.is_sequential
    offered = "e*O*l(K+O)" if model.weighted else "e*O*l(K+1)"
    factor = f"${offered}/S(K)$" if is_walk else f"${offered}/C(K)$"
    if is_walk and model.weighted:
        factor += ", as $m$ grows"
    outcome = "a one-round walk" if is_walk else "an equilibrium"
    copies = (
        ""
        if model.weighted
        else "If $O$ is above 1, take $O$ copies of the later layers, whose $j$-th players share a resource. "
    )
    return (
        "Choose the coefficients so that each player pays exactly $e$ times what the second strategy "
        f"would cost. {copies}Then the first strategies form {outcome}, and what the players pay "
        f"changes from a layer to the next by the factor {factor}. Take, in this order:"
    )


def _paid_less_offered(cut: Cut) -> Number:
    """The coefficient of y in the row. It is negative where the payments rise."""
    return cut.form.parts.get("y", as_number(0))


def _stretch(model: Model, cut: Cut) -> _Words:
    """The layers that one row of the evidence stands for."""
    term: _Words = ["for the term ", Math(model.latencies[cut.row].label)]
    k, o = cut.place.loads
    if not k:
        return ["The first layer's own resources, ", *term, "."]
    if not o:
        return ["A last layer, whose resources are offered to nobody, ", *term, "."]
    excess = _paid_less_offered(cut)
    trend = ": the payments rise." if excess < 0 else ": the payments fall."
    if isinstance(cut.place, AtPoint) and not model.weighted:
        trend = trend if excess else ": the payments stay level."
        loads: _Words = [equals("K", as_number(k)), " and ", equals("O", as_number(o))]
        return ["Many layers with ", *loads, ", ", *term, trend]
    slope = equals("K/O", as_number(k) / o)
    if excess:
        return ["Many layers with large loads, near the ray ", slope, ", ", *term, trend]
    trend = ", where the payments rise; then many just above it, where they fall."
    return ["Many layers with large loads just below the ray ", slope, ", ", *term, trend]
