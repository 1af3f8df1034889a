"""The words beside "proved" and "least". They come from the checker's reading of the accepted certificate.

The claim lends them only its names for the loads. `searched_lines` is for a result that has no certificate.
"""

import re
from typing import Protocol

from exactlp.checker import Choice, Headline
from exactlp.exact import sum_text
from exactlp.models import Claim, Linear, objective_as_ratio
from exactlp.report.numbers import counted
from exactlp.report.phrases import LabelledLine

_LOAD = re.compile(r"\b[KO]\b")


class Reported(Protocol):
    """A bound, a verification, a formula, or a cell of a table."""

    @property
    def headline(self) -> Headline | None: ...
    @property
    def claim(self) -> Claim | None: ...


def covered(result: Reported) -> str:
    """What was proved for, such as "up to 5 players", or "all loads, all a >= 0 with a <= 1"."""
    assert result.headline is not None and result.claim is not None
    coverage = result.headline.coverage
    if coverage.players:
        return f"up to {counted(coverage.players, 'player')}"
    ranges = ["all real loads" if coverage.has_real_loads else "all loads"]
    for name, is_whole, lower in coverage.parameters:
        ranges.append(f"all {'whole ' if is_whole else ''}{name} >= {lower}")
    conditions = [_condition_text(text, result.claim.load_names) for text in coverage.conditions]
    if coverage.has_own_conditions:
        conditions.append("each row's own conditions")
    return ", ".join(ranges) + (f" with {' and '.join(conditions)}" if conditions else "")


def _condition_text(condition: str, load_names: tuple[str, str]) -> str:
    """The condition in the claim's names for the loads, and with a number on the right."""
    names = dict(zip("KO", load_names, strict=True))
    left, right = _LOAD.sub(lambda load: names[load[0]], condition).split(" >= ")
    right = right.removeprefix("0 + ")  # As a strict condition is closed.
    has_a_name = re.search("[A-Za-z]", left)
    return f"{left} >= {right}" if has_a_name else f"{right} <= {left}"


def choice_of(result: Reported) -> Choice | None:
    return result.headline.choice if result.headline else None


def given_names(choice: Choice) -> list[str]:
    """The names of the given values and functions, which stay fixed while the unknowns are optimised."""
    return [*choice.given, choice.functions] if choice.functions else list(choice.given)


def provisos(result: Reported) -> list[str]:
    """The restrictions on a user's unknowns. A built-in model lists none: the method fixes its signs."""
    choice = choice_of(result)
    if choice is None or result.claim is None or result.claim.model:
        return []
    signs = [f"{name} of either sign" if name in choice.free else f"{name} >= 0" for name in choice.unknowns]
    return [", ".join(signs), "its denominator positive"] if choice.is_quotient else [", ".join(signs)]


def among(result: Reported) -> str:
    """What must follow "no smaller gamma satisfies the rows" to make it true, if anything must."""
    choice, limits = choice_of(result), provisos(result)
    text = f", with {' and '.join(limits)}" if limits else ""
    return f"{text}, for the given {', '.join(choice.given)}" if choice and choice.given else text


def searched_lines(claim: Claim) -> list[LabelledLine]:
    """For an undecided claim whose objective is a quotient: the side of its pole that was searched."""
    if not set(claim.objective.names()) & set(claim.open):
        return []
    denominator = objective_as_ratio(claim).denominator
    if denominator is None:
        return []
    side = _positive_side(denominator)
    return [
        ("searched", f"only {side}, where the denominator of {claim.objective} is positive"),
        ("searched", "for the other side, change the signs of both the numerator and the denominator"),
    ]


def _positive_side(form: Linear) -> str:
    """Where the form is positive, as in "mu < 1"."""
    sign = 1 if any(slope > 0 for slope in form.parts.values()) else -1
    unknowns = sum_text((sign * slope, [(name, 1)]) for name, slope in form.parts.items())
    return f"{unknowns} {'>' if sign > 0 else '<'} {-sign * form.constant}"
