"""What a certificate from elsewhere states. A valid one may still answer another question.

Both functions take a certificate of a claim that the checker has accepted, and so rely on its shape.
"""

import re
from functools import cached_property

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
    return _same(ours["claim"], _Numbers(ours), theirs, _Numbers(certificate))


def stated_bound(certificate: Certificate, claim: Claim) -> tuple[Number, bool]:
    """Of a bound's certificate: the value of the claim's objective, and whether it is shown to be best."""
    numbers = _Numbers(certificate)
    texts = certificate["claim"]["values"]
    found = {name: numbers.read(texts[name]) for name in claim.objective.names() if name in claim.open}
    bound = evaluate(claim.objective, claim.numbers | found)
    is_best = "optimality" in certificate and certificate["optimality"]["attained"]
    if is_best and claim.model and claim.model.seeks_functions:
        is_best = "players" in certificate["optimality"]  # Otherwise it is best for its own functions only.
    return bound, is_best


class _Numbers:
    """Reads the numbers of one certificate, which writes its irrationals over a generator of its own."""

    def __init__(self, certificate: Certificate) -> None:
        self._field = certificate.get("field")

    def read(self, text: str) -> Number:
        if any(parse(_GENERATOR.sub("1", text)).names()):
            raise InputError("an expression stands where a number belongs")
        names = {_READABLE_GENERATOR: self._generator} if _GENERATOR.search(text) else {}
        return evaluate(parse(_GENERATOR.sub(_READABLE_GENERATOR, text)), names)

    def read_polynomial(self, text: str) -> Poly:
        """A number, or a polynomial in x."""
        names: dict[str, Poly | Number] = {"x": Poly.variables(1)[0]}
        if _GENERATOR.search(text):
            names[_READABLE_GENERATOR] = self._generator
        if not set(parse(_GENERATOR.sub("1", text)).names()) <= {"x"}:
            raise InputError("an expression stands where a polynomial belongs")
        return Poly.of(1, evaluate(parse(_GENERATOR.sub(_READABLE_GENERATOR, text)), names))

    @cached_property
    def _generator(self) -> Number:
        if self._field is not None:
            low, high = map(mpq, self._field["interval"])
            roots = [root for root in real_roots(map(mpq, self._field["minpoly"])) if low < root < high]
            if len(roots) == 1:
                return roots[0]
        raise InputError("its field has no single generator")


def _same(ours: object, our_numbers: _Numbers, theirs: object, their_numbers: _Numbers) -> bool:
    """Equal as JSON, except that one number may be written in two ways."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        if ours.keys() != theirs.keys():
            return False
        return all(_same(ours[key], our_numbers, theirs[key], their_numbers) for key in ours)
    if isinstance(ours, list) and isinstance(theirs, list):
        if len(ours) != len(theirs):
            return False
        return all(_same(a, our_numbers, b, their_numbers) for a, b in zip(ours, theirs, strict=True))
    if isinstance(ours, str) and isinstance(theirs, str):
        if ours == theirs and not _GENERATOR.search(ours):
            return True
        try:
            return our_numbers.read_polynomial(ours) == their_numbers.read_polynomial(theirs)
        except InputError:
            return False
    return type(ours) is type(theirs) and ours == theirs
