"""The calls that find and prove one bound: of a measure or a claim, under tolls, or in a welfare game."""

from dataclasses import replace

from exactlp._support import Progress, limits
from exactlp.api.outputs import Outputs
from exactlp.bounds.bound import Bound, find_bound
from exactlp.bounds.tolls import Tolls, tolls_of
from exactlp.errors import InputError, at
from exactlp.exact import Number
from exactlp.files import PathLike
from exactlp.files.documents import argument, read_count
from exactlp.language import read_number
from exactlp.models import Claim, Settings, Source, load_claim, read_settings, with_settings
from exactlp.models.builtin.reading import read_model
from exactlp.prover.budget import BUDGET, Budget


def number(value: object) -> Number:
    """An exact number.

    Args:
        value: Text such as "0.318" or "1 + sqrt(5)"; an int, Fraction, Decimal, mpq, fmpq or Algebraic;
            an exact SymPy number; or the JSON form of an irrational.

    Returns:
        An `mpq` if the number is rational, and else an `Algebraic`.

    Raises:
        InputError: The text has no single reading, or the value is a float that is not a whole number.

    >>> number("0.318"), number("(1 + sqrt(5))^2")
    (mpq(159,500), 6 + 2*sqrt(5))
    """
    return read_number(value)


def bound(
    measure: str | None = None,
    degree: int | None = None,
    *,
    latency: object = None,
    weighted: bool = False,
    epsilon: object = None,
    players: int | None = None,
    social: str | None = None,
    perceived: object = None,
    potential: object = None,
    claim: Source | None = None,
    set: Settings | None = None,
    digits: int | None = None,
    within: object = None,
    budget: int = BUDGET,
    progress: Progress | None = None,
    out: PathLike | None = None,
    game: PathLike | None = None,
    lp: PathLike | None = None,
    coq: PathLike | None = None,
) -> Bound:
    """The least gamma of a model, or of the rows of a claim, with its proof.

    Args:
        measure: "poa" (the price of anarchy), "pos" (the price of stability) or "walk" (a one-round walk).
        degree: The latency terms are 1, x, ..., x^degree. By default 1.
        latency: In place of a degree, a term in x or a list of terms. With `players`, a term may be any
            function, or a list of its values.
        weighted: Whether players have weights, and so real loads.
        epsilon: How far from a best response a player may stay. By default 0.
        players: The most players that a game has. By default, any number.
        social: The social cost: "sum", the default, or "max", which needs "poa" and `players`.
        perceived: For "poa", the cost that players act on, one for each term.
        potential: For "pos" with an epsilon: "blend", the default; "best", to search for a better one; or
            one function for each term, as a claim states them.
        claim: In place of all the above, a claim file, a bundled name, or a dict of a claim's keys. The
            names that it leaves without a value are found.
        set: Replacements for the claim's values or its degree, as a dict by name.
        digits: Give short decimals with this many places in gamma, in place of the exact optimum.
        within: For "poa" and "walk", also build and play a game whose ratio is at least gamma minus this.
        budget: The most steps that the search may take.
        progress: Called as `progress(done, total)` with the steps taken.
        out: A file for the certificate.
        game: A file for a game that attains the bound; with `within`, for that game.
        lp: A file for the finite dual that was built, named .mps or .lp.
        coq: A file for the bound as a theorem that Coq checks.

    Returns:
        A `Bound`. It is "proved" only if the independent checker has accepted its certificate. With
        `within`, a proved one is an `Approach`, which also has the `game` and its ratio, `lower`.

    Raises:
        InputError: An argument cannot be read or is past its limit, the model has no sound row, or a file
            cannot be written. No file is changed then.

    >>> print(bound("walk", degree=3).gamma)
    17929/34
    """
    keys = {
        "measure": measure,
        "degree": degree,
        "latency": latency,
        "weighted": weighted or None,
        "epsilon": epsilon,
        "players": players,
        "social": social,
        "perceived": perceived,
        "potential": potential,
    }
    outputs = Outputs(out, game, lp, coq, source=claim)
    to_solve = claim_from_options(keys, claim, set)
    return _solve_and_write(to_solve, digits, read_budget(budget, progress), outputs, within)


def tolls(
    degree: int | None = None,
    *,
    players: int | None = None,
    kind: str = "local",
    latency: object = None,
    digits: int | None = None,
    out: PathLike | None = None,
    lp: PathLike | None = None,
) -> Tolls:
    """The best tolls of one kind, and the price of anarchy under them.

    Args:
        degree: The latency terms are 1, x, ..., x^degree. By default 1.
        players: The most players that a game has. By default, any number.
        kind: "local" (the best toll for each term and load), "constant" (for each term), or "marginal".
        latency: In place of a degree, a term or a list of terms, as for `bound`.
        digits: Give short decimals with this many places in gamma, in place of the exact optimum.
        out: A file for the certificate.
        lp: A file for the finite dual that was built, named .mps or .lp.

    Returns:
        A `Tolls`, with gamma and each term's tolls. For any number of players, local tolls come from a
        search: gamma is then a short decimal, and the best possible one lies between `limit` and gamma.

    Raises:
        InputError: An argument cannot be read or is past its limit, or a file cannot be written.

    >>> print(tolls(degree=1, players=5).gamma)
    521/261
    """
    outputs = Outputs(out=out, lp=lp)
    keys = {"measure": "tolls", "degree": degree, "latency": latency, "players": players, "kind": kind}
    return tolls_of(_solve_and_write(Claim(read_model(keys), {}), digits, Budget(), outputs))


def welfare(
    welfare: object,
    *,
    players: int,
    rule: object = None,
    digits: int | None = None,
    out: PathLike | None = None,
    lp: PathLike | None = None,
) -> Bound:
    """The price of anarchy of a welfare game under a sharing rule, or under the best one.

    Args:
        welfare: What a resource with x >= 1 users is worth, as an expression or a list of values; or a list
            of such terms. An unused resource is worth 0, whatever the expression gives there.
        players: The most players that a game has.
        rule: What each of x users gets, one for each term. By default, the best rule is found.
        digits: Give short decimals with this many places in gamma, in place of the exact optimum.
        out: A file for the certificate.
        lp: A file for the finite dual that was built, named .mps or .lp.

    Returns:
        A `Bound` on the optimal welfare over that of any equilibrium.

    Raises:
        InputError: An argument cannot be read or is past its limit, or a file cannot be written.

    >>> print(welfare("1", rule="1/x", players=10).gamma)
    19/10
    """
    outputs = Outputs(out=out, lp=lp)
    keys = {"measure": "welfare", "welfare": welfare, "rule": rule, "players": players}
    return _solve_and_write(Claim(read_model(keys), {}), digits, Budget(), outputs)


def claim_from_options(keys: dict[str, object], claim: Source | None, settings: Settings | None) -> Claim:
    """The claim to solve. If a built-in one states gamma, its values are dropped, to be found afresh."""
    if claim is None:
        if keys["measure"] is None:
            raise InputError("name a measure (poa, pos or walk), or give a claim")
        if read_settings(settings):
            raise InputError("set: it goes with a claim; a measure has options of its own")
        return Claim(read_model(keys), {})
    for key, value in keys.items():
        if value is not None:
            raise InputError(f"a claim holds its own model, so {key} cannot be given beside it; try --set")
    loaded = load_claim(with_settings(claim, settings))
    if loaded.model and "gamma" in loaded.values:
        return replace(loaded, values={}, smooth=False)
    return loaded


def read_budget(steps: object, progress: Progress | None = None) -> Budget:
    with at("budget"):
        return Budget(read_count(steps, 1, limits.BUDGET), progress)


def _solve_and_write(
    claim: Claim, digits: object, budget: Budget, outputs: Outputs, within: object = None
) -> Bound:
    """Refuse what cannot be written, find the bound and any game that approaches it, and write the files."""
    if within is not None:
        from exactlp.games.approach import approach, read_within

        within = read_within(within, claim)
    outputs.refuse_impossible(claim, is_approached=within is not None)
    places = argument("digits", digits, lambda count: read_count(count, 0, limits.DECIMALS))
    result = find_bound(claim, places, budget)
    if within is not None and result.verdict == "proved":
        result = approach(result, within)
    outputs.write(result, result.claim)
    return result
