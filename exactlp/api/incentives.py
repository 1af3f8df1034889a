"""The calls that design incentives: tolls, and rules for sharing welfare."""

from exactlp.api.bounds import solved
from exactlp.api.outputs import Outputs
from exactlp.bounds.bound import Bound
from exactlp.bounds.tolls import Tolls, tolls_of
from exactlp.files import PathLike
from exactlp.models import Claim
from exactlp.models.read_model import read_model
from exactlp.prover.budget import Budget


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
    outputs.check_paths()
    keys = {"measure": "tolls", "degree": degree, "latency": latency, "players": players, "kind": kind}
    return tolls_of(solved(Claim(read_model(keys), {}), digits, Budget(), outputs))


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
    outputs.check_paths()
    keys = {"measure": "welfare", "welfare": welfare, "rule": rule, "players": players}
    return solved(Claim(read_model(keys), {}), digits, Budget(), outputs)
