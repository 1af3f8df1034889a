"""Games by their definitions, on Fractions. It reads the JSON form and shares no code with exactlp."""

import re
from fractions import Fraction
from functools import cache
from itertools import permutations, product


@cache
def value(text, x=None):
    """A rational expression, with every literal read as a Fraction."""
    code = re.sub(r"\d+\.?\d*", lambda match: f"F('{match.group()}')", str(text)).replace("^", "**")
    return Fraction(eval(code, {"F": Fraction, "x": x}))


def latency(game, resource, load):
    given = game["resources"][resource]
    return value(given[int(load) - 1]) if isinstance(given, list) else value(given, load)


def weight(game, i):
    return value(game["players"][i].get("weight", 1))


def cost(game, profile, i):
    """What player i pays. A player whose entry in the profile is None has not entered."""
    chosen = [() if s is None else p["strategies"][s] for p, s in zip(game["players"], profile, strict=True)]
    return sum(
        latency(game, resource, sum(weight(game, j) for j, held in enumerate(chosen) if resource in held))
        for resource in chosen[i]
    )


def social_cost(game, profile, social="sum"):
    costs = [cost(game, profile, i) for i in range(len(profile))]
    return max(costs) if social == "max" else sum(weight(game, i) * c for i, c in enumerate(costs))


def profiles(game):
    return product(*(range(len(player["strategies"])) for player in game["players"]))


def responses(game, profile, i, epsilon=0):
    """The strategies of player i that are within 1 + epsilon of a best response."""
    options = range(len(game["players"][i]["strategies"]))
    costs = [cost(game, (*profile[:i], s, *profile[i + 1 :]), i) for s in options]
    return [s for s in options if costs[s] <= (1 + Fraction(epsilon)) * min(costs)]


def is_equilibrium(game, profile, epsilon=0):
    return all(s in responses(game, profile, i, epsilon) for i, s in enumerate(profile))


def equilibria(game, epsilon=0):
    return [profile for profile in profiles(game) if is_equilibrium(game, profile, epsilon)]


def walks_in_order(game, order, epsilon=0):
    """The profiles that a one-round walk can end in, under every way to break ties."""
    states = [(None,) * len(game["players"])]
    for i in order:
        states = [(*p[:i], s, *p[i + 1 :]) for p in states for s in responses(game, p, i, epsilon)]
    return set(states)


def walks(game, epsilon=0):
    orders = permutations(range(len(game["players"])))
    return set().union(*(walks_in_order(game, order, epsilon) for order in orders))


def analyse(game, epsilon=0, social="sum", walk=True):
    """The optimum, the number of equilibria, and the three ratios; None where there is no ratio."""
    costs = {profile: social_cost(game, profile, social) for profile in profiles(game)}
    optimum = Fraction(min(costs.values()))
    stable = [costs[profile] for profile in equilibria(game, epsilon)]
    return {
        "optimum": optimum,
        "equilibria": len(stable),
        "poa": max(stable) / optimum if stable and optimum else None,
        "pos": min(stable) / optimum if stable and optimum else None,
        "walk": max(costs[p] for p in walks(game, epsilon)) / optimum if walk and optimum else None,
    }
