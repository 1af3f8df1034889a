"""A claim is a bound on a measure of games, or inequalities of the user's own, with values for its names."""

from abc import ABC, abstractmethod

from .divisors import Divisors
from .expressions import read
from .faults import Invalid, place, quoted, require
from .games import Games, Table
from .measures import model_of
from .models import Resource, Values
from .pieces import condition_goals, piece_goals
from .polynomials import Poly, Ring
from .reading import Record, checked_name, typed
from .steps import DeferredGoals, Goal, Goals
from .work import MAX_NAMES, MAX_PARAMETERS

MODEL_KEYS = ["measure", "degree", "latency", "perceived", "weighted", "epsilon", "players", "social", "kind"]
FUNCTION_KEYS = ["potential", "tolls"]
OWN_KEYS = ["inequalities", "loads", "parameters", "free", "minimize", "maximize"]


class Claim(ABC):
    variables: dict[str, Poly]  # K, O and any parameters. The rows must hold for all of them that are >= 0.
    reals: frozenset[str]  # The variables that are not integers.
    names: set[str]  # All that need a value, or are unknown.
    free: list[str]  # The names that may be negative.
    sense = "minimize"
    objective = "gamma"

    def __init__(self, ring: Ring, stated: object, keys: list[str]) -> None:
        self.ring = ring
        self.stated = Record(stated, [*keys, "values", "unknowns"])
        self.texts: dict[str, object] = self.stated.get("values", dict)
        # A statement that no better values exist ranges over these names, and keeps the others as given.
        self.unknowns = self.stated.names("unknowns")

    @abstractmethod
    def goals(self, values: Values) -> Goals:
        """The rows that need a proof for all loads."""

    @abstractmethod
    def subject(self) -> str:
        """What the rows show, in words."""

    @abstractmethod
    def add_value(self, values: Values, name: str, text: object) -> None:
        """Read the value of one name into `values`."""

    def read_values(self, texts: dict[str, object], known: Values | None = None) -> Values:
        """The `known` values, and then the others from their texts, in order."""
        values = Values(dict(known.numbers), dict(known.lists)) if known else Values({}, {})
        for name, text in texts.items():
            if name not in values.numbers and name not in values.lists:
                with place(f"the value of {name}"):
                    self.add_value(values, name, text)
        return values

    def check_multiplier(self, name: str, value: Poly) -> None:
        require(value.is_number(), f"{name} is not a number")
        require(name in self.free or value.no_negative(), f"{name} is negative")


class ModelClaim(Claim):
    """In all of these games, the measure is at most gamma."""

    def __init__(self, ring: Ring, stated: object) -> None:
        super().__init__(ring, stated, [*MODEL_KEYS, *FUNCTION_KEYS])
        self.variables = {"K": ring.variable("K"), "O": ring.variable("O")}
        self.games = Games(ring, self.stated)
        self.model = model_of(self.games, self.stated)
        self.reals = frozenset(self.variables if self.games.weighted else [])
        self.names = {"gamma", *self.model.numbers, *self.model.lists}
        self.free = list(self.model.free)

    def goals(self, values: Values) -> Goals:
        conditions = condition_goals(self.games, self.model)
        if self.games.players or self.model.row is None:
            return conditions  # Finite rows need no proof: `triples` and `sequences` try them all.
        if self.model.stated:
            return [*piece_goals(self.games, self.model, values), *conditions]
        K, O = self.variables["K"], self.variables["O"]
        resource = Resource(K, O, x=0, b=O)
        row, terms = self.model.row, self.games.terms
        count = 1 if self.model.one_row else len(terms)
        return DeferredGoals(
            count, lambda j: Goal(row(self.games, terms[j], values, resource), [], self.reals)
        )

    def add_value(self, values: Values, name: str, text: object) -> None:
        if name in self.model.lists:
            n = self.games.players
            texts = typed(text, list, name)
            require(len(texts) == n, f"{name} has the wrong length: {n} players need {n} numbers")
            values.lists[name] = Table([self.multiplier(name, entry) for entry in texts])
        else:
            values.numbers[name] = self.multiplier(name, text)

    def multiplier(self, name: str, text: object) -> Poly:
        value = read(self.ring, text)
        self.check_multiplier(name, value)
        return value

    def subject(self) -> str:
        games = self.games
        how_many = f"at most {games.players}" if games.players else "any number of"
        weights = "weighted" if games.weighted else "unweighted"
        social = "sum of weight times cost" if games.weighted else games.social
        epsilon = "for that epsilon" if self.ring.varying else f"epsilon = {games.epsilon}"
        terms = games.in_words(games.latencies) + self.model.remark
        if games.perceived is not None:
            terms += f", where players act on {games.in_words(games.perceived)}"
        return (
            f"in every game with {how_many} {weights} players whose {self.model.functions} are "
            f"non-negative combinations of {terms}, the {self.model.title} "
            f"({epsilon}, social cost {social}) is at most gamma"
        )


class OwnClaim(Claim):
    """These inequalities hold for all loads and parameters. No game is mentioned."""

    def __init__(self, ring: Ring, stated: object) -> None:
        super().__init__(ring, stated, OWN_KEYS)
        self.inequalities = [typed(row, str, "a row") for row in self.stated.get("inequalities", list)]
        require(self.inequalities, "it has no inequality")

        loads = self.stated.get("loads", str)
        parameters = self.stated.get("parameters", dict, {})
        require(len(parameters) <= MAX_PARAMETERS, f"it has more than {MAX_PARAMETERS} parameters")
        kinds = {"K": loads, "O": loads}
        for name, kind in parameters.items():
            require(name not in kinds, f"{quoted(name)} is both a load and a parameter")
            kinds[checked_name(name, "a parameter")] = kind
        for name, kind in kinds.items():
            require(kind in ("integer", "real"), f"{name} is {quoted(kind)}, not integer or real")
        self.variables = {name: ring.variable(name) for name in kinds}
        self.parameters = {name: self.variables[name] for name in parameters}
        self.reals = frozenset(name for name in kinds if kinds[name] == "real")

        self.names = {checked_name(name, "the name of a value") for name in [*self.texts, *self.unknowns]}
        for name in self.variables:
            require(name not in self.names, f"{name} is a variable, and cannot have a value or be unknown")
        require(len(self.variables) + len(self.names) <= MAX_NAMES, f"it has more than {MAX_NAMES} names")
        self.free = self.stated.names("free")

        if "maximize" in self.stated:
            require("minimize" not in self.stated, "there are two objectives")
            self.sense = "maximize"
        self.objective = self.stated.get(self.sense, str, "gamma")
        self.divisors = Divisors(ring, self.parameters)

    def shared_conditions(self) -> list[str]:
        """The conditions that every row has, once each, in the order of the first row."""
        first, *others = [condition_texts(inequality) for inequality in self.inequalities]
        return [text for text in dict.fromkeys(first) if all(text in other for other in others)]

    def add_divisors(self, items: list[object]) -> None:
        """They must be positive wherever any row must hold, so only conditions that all rows share count."""
        with place("claim: inequalities[0]"):
            conditions = [self.condition(text) for text in self.shared_conditions()]
        domain = Goal(self.ring.lift(0), conditions, self.reals)
        for index, item in enumerate(items):
            with place(f"divisors[{index}]"):
                self.divisors.add_positive(item, domain, self.variables)

    def goals(self, values: Values) -> list[Goal]:
        goals = []
        for index, inequality in enumerate(self.inequalities):
            with place(f"claim: inequalities[{index}]"):
                conditions = [self.condition(text) for text in condition_texts(inequality)]
                row = inequality.partition(" where ")[0]
                goals.append(Goal(self.slack(row, values), conditions, self.reals))
        return goals

    def condition(self, text: str) -> Poly:
        left, right = [read(self.ring, side, self.variables, self.reals) for side in sides(text)]
        return left - right

    def slack(self, row: str, values: Values) -> Poly:
        names = self.variables | values.numbers
        left, right = [read(self.ring, side, names, self.reals, self.divisors.invert) for side in sides(row)]
        return self.divisors.cleared(left - right)

    def add_value(self, values: Values, name: str, text: object) -> None:
        """A value may use the parameters, and the values before it. That of an unknown must be a number."""
        value = read(self.ring, text, self.parameters | values.numbers, self.reals, self.divisors.invert)
        if name in self.unknowns:
            self.check_multiplier(name, value)
        values.numbers[name] = value

    def subject(self) -> str:
        ranges = []
        for name in self.variables:
            kind = "real" if name in self.reals else "integer"
            ranges.append(f"{kind} {name} >= 0")
        return f"for every {', '.join(ranges)}: {'; '.join(self.inequalities)}"


def condition_texts(inequality: str) -> list[str]:
    _, where, conditions = inequality.partition(" where ")
    return conditions.split(" and ") if where else []


def sides(inequality: str) -> list[str]:
    texts = inequality.split(">=")
    require(len(texts) == 2, f"expected a >= b, and found {quoted(inequality)}")
    return texts


def read_claim(ring: Ring, stated: dict[str, object], unknowns_have_values: bool) -> Claim:
    claim = ModelClaim(ring, stated) if "measure" in stated else OwnClaim(ring, stated)
    for name in [*claim.unknowns, *claim.free]:
        require(name in claim.names, f"an unknown is not the claim's: {quoted(name)}")
    needed = claim.names if unknowns_have_values else claim.names - set(claim.unknowns)
    for name in sorted(needed):
        require(name in claim.texts, f"a value is missing: {quoted(name)}")
    for name in claim.texts:
        require(name in needed, f"a value is extra: {quoted(name)}")
    return claim


def for_players(claim: Claim, players: int) -> ModelClaim:
    """From a claim about stated tolls for any number of players, that about all local tolls for so many."""
    if not isinstance(claim, ModelClaim) or claim.model.stated != "tolls" or claim.games.players:
        raise Invalid("only stated tolls for any number of players can take their limit from fewer")
    model_keys = {key: value for key, value in claim.stated.entries.items() if key in MODEL_KEYS}
    finite = ModelClaim(claim.ring, {**model_keys, "players": players, "values": {}})
    finite.unknowns = ["gamma", *finite.model.lists]
    return finite
