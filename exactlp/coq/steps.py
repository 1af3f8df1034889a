"""A certificate's steps in Coq's words. They are also replayed, to learn which signs Coq will ask for."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactlp.coq.scope import Scope
from exactlp.coq.syntax import listed
from exactlp.errors import InputError, quoted
from exactlp.exact import Poly
from exactlp.prover.tree import Case, Step

Steps = Sequence[Sequence[str]]
"""A proof as a certificate has it: for each case, depth first, a rule and its arguments."""

DONE: Steps = (("done",),)
"""The proof of a polynomial that has no negative coefficient."""

# Coq reads a list by recursion, so a long one is joined from pieces.
_STEPS_IN_A_PIECE = 200


def translated(scope: Scope, slack: Poly, conditions: Sequence[Poly], steps: Steps) -> str:
    """The steps as a `list step` of theory/steps.v. `scope` has the row's variables."""
    reals = frozenset(index for index, is_whole in enumerate(scope.variables.values()) if not is_whole)
    pending = [Case(slack, tuple(conditions), reals)]
    codes = []
    for words in steps:
        step, code = _read(scope, words)
        if not pending:
            raise InputError("no Coq file is written: a proof has a step too many")
        case = pending.pop()
        if step[0] == "done":
            scope.numbers.need_signs(case.poly)
        elif step[0] in ("empty", "zero"):
            scope.numbers.need_signs(*case.conditions)
        codes.append(code)
        pending += reversed(case.take(step))
    starts = range(0, len(codes), _STEPS_IN_A_PIECE)
    pieces = [listed(codes[start : start + _STEPS_IN_A_PIECE]) for start in starts]
    return f"({' ++ '.join(pieces)})"


def _read(scope: Scope, words: Sequence[str]) -> tuple[Step, str]:
    """One step of a certificate, as the prover takes it and as Coq reads it."""
    position = list(scope.variables).index
    match words:
        case ["done"]:
            return ("done",), "Done"
        case ["empty"]:
            return ("empty",), "Empty"
        case ["zero", a]:
            return ("zero", position(a)), f"Zero {position(a)}"
        case ["peel", a]:
            return ("peel", position(a)), f"Peel {position(a)}"
        case ["split", a, b]:
            return ("split", position(a), position(b)), f"Split {position(a)} {position(b)}"
        case ["cut", a, text]:
            end = scope.number(text)
            return ("cut", position(a), end), f"Cut {position(a)} {scope.numbers.literal(end)}"
        case ["scale", text]:
            scale = scope.number(text)
            scope.numbers.need_signs(Poly.of(0, scale))
            return ("scale", scale), f"Scale {scope.numbers.literal(scale)}"
        case ["square", root_text, factor_text]:
            root, factor = scope.read(root_text).value, scope.read(factor_text).value
            return ("square", root, factor), f"Square {scope.code_of(root)} {scope.code_of(factor)}"
        case ["condition", number, text]:
            factor = scope.read(text).value
            return ("condition", mpq(number), factor), f"Condition {int(number)} {scope.code_of(factor)}"
    raise InputError(f"no Coq file is written: Coq's checker has no step {quoted(words[0])}")
