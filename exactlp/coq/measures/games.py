"""What the theorems of all measures share: the class of games, the numbers, and the lines that state them."""

from collections.abc import Mapping, Sequence
from typing import Any

from exactlp.coq.scope import LoadFunction, Scope
from exactlp.coq.script import Script, Theorem
from exactlp.coq.syntax import conjunction, listed
from exactlp.coq.terms import Level
from exactlp.exact import Number, Poly
from exactlp.models.functions import monomials


class Games:
    """A certificate's model, with its numbers and latency terms defined in the script."""

    def __init__(self, script: Script, claim: Mapping[str, Any]) -> None:
        self.script, self.claim = script, claim
        self.is_weighted: bool = claim["weighted"]
        self.players = "weighted" if self.is_weighted else "unweighted"
        self.whole = "false" if self.is_weighted else "true"
        """The first argument of theory/loads.v: whether loads are whole numbers."""
        self.entry = "O" if self.is_weighted else "1"
        """The most that a player who uses a resource in the optimum can add to its load."""
        self.numbers = script.scope
        """The scope with epsilon, gamma and the multipliers."""
        for name, text in {"epsilon": claim["epsilon"], **claim["values"]}.items():
            value = script.scope.number(text)
            term = script.stated(name, value) if name in ("epsilon", "gamma") else script.hidden(value)
            self.numbers = self.numbers.with_constant(name, term)
        self.epsilon = self.numbers.constants["epsilon"]
        terms = claim.get("latency") or [term.label for term in monomials(claim["degree"])]
        self.latencies = self.functions(terms)

    def scope(self, loads: str, **functions: LoadFunction) -> Scope:
        """The numbers and these functions, with each letter of `loads` as a variable."""
        return self.numbers.over(dict.fromkeys(loads, not self.is_weighted)).with_functions(**functions)

    def functions(self, texts: Sequence[str]) -> list[LoadFunction]:
        """Functions that the theorem shows, from their expressions in x."""
        terms = map(self.scope("x").read, texts)
        return [LoadFunction(self.script.define("term", term.code), term.value, term.text) for term in terms]

    def companion(self, polynomial: Poly, table: Sequence[Number] = ()) -> LoadFunction:
        """A function that only the proof uses: a polynomial, after a table of values at 0, 1, ..., if any."""
        scope = self.scope("x")
        code = scope.code_of(polynomial)
        for load, value in reversed(list(enumerate(table))):
            code = f"(UpTo (Var 0) (Int {load}) {scope.exactly(value).code} {code})"
        return LoadFunction(self.script.define("companion", code), polynomial, table=tuple(table))

    def reals(self, *names: str) -> str:
        """These numbers as arguments of a theorem."""
        return " ".join(f"(real {self.numbers.constants[name].code})" for name in names)

    def signs(self, *names: str) -> str:
        """Proofs that these numbers are not negative, as arguments of a theorem."""
        return " ".join(self.script.inequality(self.numbers, f"{name} >= 0") for name in names)

    def rising(self, function: LoadFunction) -> str:
        """A proof of `rising`. Unweighted players never meet the load 0."""
        least = "0" if self.is_weighted else "1"
        return self.script.inequality(self.scope("KO", f=function), f"f(K + O + {least}) >= f(K + {least})")

    def term_lemma(self, name: str, functions: Sequence[LoadFunction], facts: Sequence[str]) -> str:
        """A lemma that the functions of one term have the property `name`, which is all these facts."""
        return self.script.lemma("rows", applied(name, functions), [f"exact {conjunction(facts)}."])

    def class_of_games(self) -> list[str]:
        """The opening lines of a theorem."""
        return [f"forall g : game, {self.players} g ->", f"latencies_from g {shown(self.latencies)} ->"]

    def outcome(self, kind: str, game: str = "g") -> str:
        """The statement that the profile s is an equilibrium, or a walk."""
        return f"{kind} {game} {self.epsilon.within(Level.ATOM)} s"

    def ratio(self) -> str:
        gamma = self.numbers.constants["gamma"]
        return f"social_cost g s <= {gamma.within(Level.PRODUCT)} * social_cost g o"

    def every(self, outcome: str) -> list[str]:
        """The closing lines of a theorem about the worst outcome."""
        return [f"forall s o : profile, {outcome} -> feasible g o ->", self.ratio()]


def games_theorem(
    theory: Sequence[str], statement: Sequence[str], proof: str, definitions: Sequence[str] = ()
) -> Theorem:
    """A theorem that rests on the definitions of games, and on these further files of theory/."""
    return Theorem(["games", *definitions], ["examples", "loads", *theory], statement, [f"exact ({proof})."])


def applied(name: str, functions: Sequence[LoadFunction]) -> str:
    """A property of Coq's, with these functions as its last arguments."""
    return " ".join([name, *(f"(function {function.code})" for function in functions)])


def shown(functions: Sequence[LoadFunction]) -> str:
    return listed(f"fun x => {function.text}" for function in functions)


def for_each_term(lemmas: Sequence[str]) -> str:
    """The proof of a `Forall2` over the terms and their companions."""
    proof = "(Forall2_nil _)"
    for lemma in reversed(lemmas):
        proof = f"(Forall2_cons _ _ {lemma} {proof})"
    return proof
