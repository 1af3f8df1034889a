"""What a certificate from elsewhere states. A valid one may still answer another question.

Both functions take a certificate of a claim that the checker has accepted, and so rely on its shape.
"""

import re
from collections.abc import Callable
from itertools import repeat
from typing import Any

from gmpy2 import mpq

from exactlp.bounds.certificate import Certificate, certificate_of
from exactlp.errors import InputError
from exactlp.exact import Number, Poly, real_roots
from exactlp.language import evaluate, parse
from exactlp.models import Claim

_GENERATOR = re.compile(r"\b_t\b")
_READABLE_GENERATOR = "t"  # Our expression reader takes no name that starts with an underscore.


def is_about(certificate: Certificate, claim: Claim) -> bool:
    """Whether it has the claim's rows, its given values, and exactly its unknowns."""
    ours = certificate_of(claim, {})
    given = {name: text for name, text in certificate["claim"]["values"].items() if name not in claim.open}
    theirs = certificate["claim"] | {"values": given}
    if claim.model and claim.model.chosen and claim.model.seeks_functions:
        # Any functions will do. The search may also have fixed a multiplier, which a bound is free to do.
        theirs.pop(claim.model.chosen.key, None)
        theirs["unknowns"] = ours["claim"]["unknowns"]

    def same_text(our_text: str, their_text: str) -> bool:
        """One number, or polynomial in x, may be written in two ways."""
        if our_text == their_text and not _GENERATOR.search(our_text):
            return True
        (x,) = Poly.variables(1)
        try:
            return Poly.of(1, _read(our_text, ours, x=x)) == Poly.of(1, _read(their_text, certificate, x=x))
        except InputError:
            return False

    return _same(ours["claim"], theirs, same_text)


def certified_bound(certificate: Certificate, claim: Claim) -> tuple[Number, bool]:
    """The value that a bound's certificate gives the claim's objective, and whether it is shown best."""
    texts = certificate["claim"]["values"]
    found = {name: _read(texts[name], certificate) for name in claim.objective.names() if name in claim.open}
    bound = evaluate(claim.objective, claim.numbers | found)
    is_best = "optimality" in certificate and certificate["optimality"]["attained"]
    if is_best and claim.model and claim.model.seeks_functions:
        is_best = "players" in certificate["optimality"]  # Otherwise it is best for its own functions only.
    return bound, is_best


def _read(text: str, certificate: Certificate, **variables: Poly) -> Any:
    """A number of the certificate, or a polynomial in these variables, written over its own generator."""
    names: dict[str, Poly | Number] = dict(variables)
    if not set(parse(_GENERATOR.sub("1", text)).names()) <= set(names):
        raise InputError("an expression stands where a number belongs")
    if _GENERATOR.search(text):
        names[_READABLE_GENERATOR] = _generator_of(certificate)
    return evaluate(parse(_GENERATOR.sub(_READABLE_GENERATOR, text)), names)


def _generator_of(certificate: Certificate) -> Number:
    if field := certificate.get("field"):
        low, high = map(mpq, field["interval"])
        roots = [root for root in real_roots(map(mpq, field["minpoly"])) if low < root < high]
        if len(roots) == 1:
            return roots[0]
    raise InputError("its field has no single generator")


def _same(ours: object, theirs: object, same_text: Callable[[str, str], bool]) -> bool:
    """Whether they are equal as JSON, with strings compared by `same_text`."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return ours.keys() == theirs.keys() and all(_same(ours[key], theirs[key], same_text) for key in ours)
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(_same, ours, theirs, repeat(same_text)))
    if isinstance(ours, str) and isinstance(theirs, str):
        return same_text(ours, theirs)
    return type(ours) is type(theirs) and ours == theirs
