"""The theorem of each measure, with the facts that the file of its name in theory/ asks for."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactlp.coq.measures.games import Games, for_each_term, games_theorem, shown
from exactlp.coq.measures.potentials import Potential, potential_lemma, stated_potentials
from exactlp.coq.script import Theorem
from exactlp.coq.steps import Steps
from exactlp.exact import Number
from exactlp.models.functions import least_paid


def _poa(games: Games, proofs: Sequence[Steps]) -> Theorem:
    """Every equilibrium costs at most gamma times any profile. The facts follow `poa_term`."""
    is_perceived = "perceived" in games.claim
    felt = games.functions(games.claim["perceived"]) if is_perceived else games.latencies
    numbers = f"{games.whole} {games.reals('epsilon', 'gamma', 'y')}"
    row = f"y*(K*f(K) - (1 + epsilon)*O*f(K + {games.entry})) + gamma*(O*l(O)) >= K*l(K)"
    lemmas = []
    for l, f, steps in zip(games.latencies, felt, proofs, strict=True):
        facts = [games.rising(f), games.script.inequality(games.scope("KO", l=l, f=f), row, steps)]
        lemmas.append(games.term_lemma(f"poa_term {numbers}", [l, f], facts))
    premises = f"{games.signs('epsilon', 'y')} {for_each_term(lemmas)}"
    if not is_perceived:
        statement = [*games.class_of_games(), *games.every(games.outcome("equilibrium"))]
        return games_theorem(["poa"], statement, f"poa_bound {numbers} _ {premises}")
    statement = [
        f"forall (g : game) (felt : nat -> R -> R), {games.players} g ->",
        f"perceived_from g felt {shown(games.latencies)}",
        f"                      {shown(felt)} ->",
        *games.every(games.outcome("equilibrium", "(as_felt g felt)")),
    ]
    proof = f"perceived_bound {numbers} _ _ {premises}"
    return games_theorem(["poa", "perceived_poa"], statement, proof, ["perceived"])


def _walk(games: Games, proofs: Sequence[Steps]) -> Theorem:
    """Every one-round walk costs at most gamma times any profile. The facts follow `walk_term`."""
    script, entry = games.script, games.entry
    numbers = f"{games.whole} {games.reals('epsilon', 'gamma', 'y')}"
    row = f"y*(F(K) - (1 + epsilon)*O*l(K + {entry})) + gamma*(O*l(O)) >= K*l(K)"
    lemmas = []
    for l, steps in zip(games.latencies, proofs, strict=True):
        F = games.companion(least_paid(l.polynomial, games.is_weighted))
        scope = games.scope("KO", l=l, F=F)
        facts = [
            games.rising(l),
            script.inequality(games.scope("", F=F), "0 >= F(0)"),
            script.inequality(scope, f"F(K) + {entry}*l(K + {entry}) >= F(K + {entry})"),
            script.inequality(scope, row, steps),
        ]
        lemmas.append(games.term_lemma(f"walk_term {numbers}", [l, F], facts))
    statement = [*games.class_of_games(), *games.every(games.outcome("walk"))]
    proof = f"walk_bound {numbers} _ _ {games.signs('epsilon', 'y')} {for_each_term(lemmas)}"
    return games_theorem(["walk"], statement, proof)


def _pos(games: Games, proofs: Sequence[Steps]) -> Theorem:
    """Some equilibrium, the minimiser of a potential, costs at most gamma times any profile."""
    statement = [
        *games.class_of_games(),
        "(forall i, (i < players g)%nat -> strategies g i <> []) ->",
        f"exists s : profile, {games.outcome('equilibrium')} /\\",
        f"forall o : profile, feasible g o -> {games.ratio()}",
    ]
    if games.is_weighted:
        return games_theorem(["minimisers", "weighted_pos"], statement, _weighted_pos(games, proofs))
    return games_theorem(["minimisers", "pos"], statement, _unweighted_pos(games, proofs))


def _kept(games: Games) -> Number:
    """The part of a player's own share that the affine potentials keep. Past epsilon = 1, it stays 1/2."""
    return 1 / (1 + min(games.epsilon.value.constant, mpq(1)))


def _unweighted_pos(games: Games, proofs: Sequence[Steps]) -> str:
    if "potential" in games.claim:
        potentials = stated_potentials(games, proofs)
    else:
        # With epsilon = 0 this is Rosenthal's potential, and otherwise the paper's for affine latencies.
        potentials = []
        for l, steps in zip(games.latencies, proofs, strict=True):
            lowered = l.polynomial - (1 - _kept(games)) * l.polynomial(1)
            potentials.append(Potential([], lowered, [steps]))
    lemmas = []
    for l, potential in zip(games.latencies, potentials, strict=True):
        lemmas.append(f"(with_sum {potential_lemma(games, l, potential)})")
    numbers = games.reals("epsilon", "gamma", "y", "z")
    return f"pos_bound {numbers} _ _ {games.signs('epsilon', 'y', 'z')} {for_each_term(lemmas)}"


def _weighted_pos(games: Games, proofs: Sequence[Steps]) -> str:
    """The proof for weighted players. One row serves all terms, which `affine_term` shows to be affine."""
    script = games.script
    c = script.hidden(_kept(games))
    scope = games.numbers.with_constant("c", c)
    facts = [script.inequality(scope, text) for text in ("c >= 1/2", "1 >= c", "(1 + epsilon)*c >= 1")]
    row = "y*(K^2 - 2*c*O^2) + gamma*O^2 >= K^2"
    facts.append(script.inequality(games.scope("KO").with_constant("c", c), row, proofs[0]))
    lemmas = []
    for l in games.latencies:
        slope = games.companion(l.polynomial.derivative(0))
        signs = [script.inequality(games.scope("", f=function), "f(0) >= 0") for function in (l, slope)]
        line = games.scope("K", l=l, slope=slope)
        above = script.inequality(line, "l(K) >= slope(0)*K + l(0)")
        below = script.inequality(line, "slope(0)*K + l(0) >= l(K)")
        lemmas.append(games.term_lemma("affine_term", [l, slope], [*signs, above, below]))
    numbers = f"{games.reals('epsilon', 'gamma', 'y')} (real {c.code})"
    return f"weighted_pos_bound {numbers} _ _ {' '.join(facts)} {for_each_term(lemmas)}"


MEASURES = {"poa": _poa, "pos": _pos, "walk": _walk}
