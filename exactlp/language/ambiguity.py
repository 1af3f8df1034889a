"""Text that fits the grammar, but that a reader could take in two ways.

A proof of the wrong row is worse than none, so each rule here names the two readings and a spelling that has
only one. Nearly all concern a product without its `*`, since that is what turns any stray text into a factor.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactlp.errors import quoted
from exactlp.language import reserved_words
from exactlp.language.tokens import BRACKETS, RELATIONS, SIGNS, Token
from exactlp.language.tree import Node

RUN_TOGETHER = "two relations run together: list rows apart, and join conditions with `and`"
DECLARE = "or declare it in `unknowns`"

_SEPARATOR = r"[\n&$]|quad"
_WIDE = r"\s\s|[\t\n&$]|quad"
_LITERAL = r"(?P<digits>[0-9.]+)(?P<letter>[eE])(?P<exponent>[-+]?[0-9]+)"

# A shape spells tokens with 9 for a number, K for a load, v for another name, and each symbol as itself.
_LABEL_SHAPE = r"9v?|v"
_DASHED_SHAPE = r"9(-9)+"
_SHIFTED_LOAD = r"K[-+]9|[9K]\+K"
_LINEAR_SHAPE = r"[9Kv*/+-]*"


@dataclass(frozen=True)
class Vocabulary:
    """What a claim says about its names. Outside a claim, a name without a value is an error anyway."""

    loads: tuple[str, ...] = ("K", "O")
    known: frozenset[str] | None = None
    """The loads, the parameters, and the names that have a value or are declared. None for every name."""
    mentioned: Counter[str] = field(default_factory=Counter)
    """How often each name stands in the claim."""
    doubtful: set[str] = field(default_factory=set, compare=False)
    """Filled while reading: the unknowns that stand where stray text would."""

    def is_open(self, name: str) -> bool:
        """Whether the name has no value and is not declared, so that it would become an unknown."""
        return self.known is not None and name not in self.known

    def is_load(self, name: str) -> bool:
        return self.known is None or name in self.loads

    def shape(self, tokens: Sequence[Token]) -> str:
        return "".join(map(self._letter, tokens))

    def _letter(self, token: Token) -> str:
        if token.kind == "name":
            return "K" if self.is_load(token.text) else "v"
        return {"number": "9", "superscript": "^9", "frac": "/"}.get(token.kind, token.kind)


class Doubt(NamedTuple):
    """Why some text is ambiguous, and where. Each function `of_...` gives one, or None for clear text."""

    cause: str
    token: Token


class Factor(NamedTuple):
    """One factor, with its place among the tokens of the whole text."""

    node: Node
    tokens: Sequence[Token]
    start: int
    end: int

    @property
    def first(self) -> Token:
        return self.tokens[self.start]

    @property
    def base(self) -> int:
        """The position of its first token that is no sign."""
        return next(at for at in range(self.start, self.end) if self.tokens[at].kind not in SIGNS)

    @property
    def name(self) -> str | None:
        """Its name, if it is a name or a power of one."""
        token, following = self.tokens[self.base : self.base + 2]
        is_call = self.base + 1 < self.end and following.kind in BRACKETS
        return token.text if token.kind == "name" and not is_call else None

    @property
    def inside(self) -> Sequence[Token]:
        """The tokens within it, if it is a bracket or a power of one."""
        return _inside(self.tokens, self.base)

    @property
    def is_last(self) -> bool:
        return self.tokens[self.end].kind in ("end", *RELATIONS)


def _inside(tokens: Sequence[Token], start: int) -> Sequence[Token]:
    """The tokens within the bracket that opens here, and within any that only doubles it."""
    if tokens[start].kind not in BRACKETS:
        return ()
    depth = 0
    for end in range(start, len(tokens)):
        depth += (tokens[end].kind in BRACKETS) - (tokens[end].kind in BRACKETS.values())
        if not depth:
            break
    inner = tokens[start + 1 : end]
    deeper = _inside(inner, 0) if len(inner) > 2 and inner[-1].kind in BRACKETS.values() else ()
    return deeper if len(deeper) == len(inner) - 2 > 0 else inner


def _spelt(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens)[:30]


# ---- Single tokens ----


def of_tokens(tokens: Sequence[Token], vocabulary: Vocabulary) -> Doubt | None:
    for index, token in enumerate(tokens):
        before = tokens[index - 1] if index else None
        cause = (
            _literal_with_name(token, vocabulary)
            or _ampersand(before, token, tokens[index + 1 :] if "&" in token.gap else ())
            or _label_between_signs(tokens, index)
            or _sign_as_a_mark(tokens[index : index + 3], vocabulary)
        )
        if cause:
            return Doubt(cause, token)
    return None


def _literal_with_name(token: Token, vocabulary: Vocabulary) -> str | None:
    """2e+1 and 2e1 are 20, unless e or e1 is a name. Nobody writes 1e for 1*e."""
    literal = re.fullmatch(_LITERAL, token.text) if token.kind == "number" else None
    if literal is None or literal["digits"] == "1":
        return None
    name = literal["letter"] + (literal["exponent"] if literal["exponent"].isdigit() else "")
    if name not in vocabulary.mentioned:
        return None
    return f"{token.text} is ambiguous, since {name} is a name: write it with *, or with 10^"


def _ampersand(before: Token | None, token: Token, after: Sequence[Token]) -> str | None:
    """LaTeX aligns at a relation or at the start of a line. Elsewhere, & may mean `and`."""
    if "&" not in token.gap or before is None or token.kind == "end" or "\n" in token.gap:
        return None
    if token.kind in RELATIONS or before.kind in RELATIONS:
        return None
    if any(later.kind in RELATIONS for later in after):
        return RUN_TOGETHER
    return "& is not arithmetic: write * for a product, and `and` between conditions"


def _label_between_signs(tokens: Sequence[Token], index: int) -> str | None:
    """A label may pass for a term, as in `(2) -K >= ...` and `... >= K --- (2)`.

    Several such numbers are no labels: a program that brackets one number brackets them all.
    """
    if not _is_bracketed_number(tokens, index):
        return None
    after = tokens[index + 3]
    leads = index == 0 and after.kind in SIGNS and after.gap
    trails = index > 0 and after.kind == "end" and tokens[index - 1].kind == "-"
    if not (leads or trails):
        return None
    if sum(_is_bracketed_number(tokens, start) for start in range(len(tokens))) > 1:
        return None
    return _label(tokens[index + 1 : index + 2])


def _is_bracketed_number(tokens: Sequence[Token], start: int) -> bool:
    is_argument = start > 0 and tokens[start - 1].kind in ("name", "√")
    return not is_argument and [token.kind for token in tokens[start : start + 3]] == ["(", "number", ")"]


def _sign_as_a_mark(tokens: Sequence[Token], vocabulary: Vocabulary) -> str | None:
    """A sign after another operator negates only if it clings to what follows it."""
    if len(tokens) < 3 or tokens[1].kind not in SIGNS:
        return None
    operator, sign, following = tokens
    is_loose = bool(following.gap) or following.kind in SIGNS
    if operator.kind == "^" and (sign.kind == "+" or is_loose):
        return "this may be a positive or negative part: write one row for each sign, with `where`"
    if operator.kind == "*" and (sign.kind == "+" or is_loose):
        advice = f"write {vocabulary.loads[-1]} for its load, and put a signed factor in brackets"
        return f"this star may mark the optimum: {advice}"
    if operator.kind in SIGNS and "\n" in sign.gap:
        return "the sign may be repeated across the line break: write it once"
    if (operator.kind, sign.kind) == ("+", "-") and is_loose and not sign.gap:
        return "this may be plus or minus: write one row for each sign"
    return None


def of_name(token: Token, following: Token, vocabulary: Vocabulary) -> Doubt | None:
    name = token.text
    is_declared = vocabulary.known is not None and name in vocabulary.known
    is_command = name.lower() in reserved_words.COMMANDS and vocabulary.is_open(name)
    if following.kind in ("(", "{") and (is_command or reserved_words.names_a_function(name)):
        advice = "write a polynomial, with one row and `where` for each case"
        return Doubt(f"{name} is not supported: the functions are sqrt, sum and root; {advice}", token)
    if name.lower() in reserved_words.CONNECTIVES and not is_declared:
        cause = f"the word {name.lower()!r} cannot stand here; conditions follow `where`, joined by `and`"
        return Doubt(cause, token)
    return None


def of_root(token: Token, polynomial: Node, near: Node, vocabulary: Vocabulary) -> Doubt | None:
    """root(a, 3) is a cube root to many, and here the root of the polynomial a that is nearest to 3."""
    variable = next(polynomial.names(), None)
    is_taken = variable in (vocabulary.known or ())
    is_order = near.kind == "number" and near.value.denominator == 1 and near.value >= 2
    has_power = any(part.kind == "power" for part in polynomial.walk())
    is_equation = polynomial.kind == "add" and has_power
    if (is_order and (is_taken or not is_equation)) or (is_taken and variable != "x"):
        advice = (
            "give a polynomial in a name of its own and a decimal near its root, as in root(t^3 - 7, 1.9)"
        )
        return Doubt(f"root(p, near) is a zero of p, and no n-th root: {advice}", token)
    return None


# ---- Brackets ----


def of_square_bracket(bracket: Factor) -> Doubt | None:
    """Square brackets group a sum. Around a quotient they may round it, and around a number cite or index."""
    inside = bracket.inside
    has_fraction = any(
        token.kind in ("/", "frac", "√") or "." in token.text or token.text == "sqrt" for token in inside
    )
    terms = bracket.node.children if bracket.node.kind == "add" else (bracket.node,)
    varying = [term for term in terms if any(term.names())]
    has_depth = any(token.kind in ("(", "^", "superscript") for token in inside)
    if len(inside) > 1 and (not has_fraction or (len(varying) > 1 and has_depth)):
        return None
    cause = "square brackets here may mean rounding, an index or a citation: write round ones for grouping"
    return Doubt(cause, bracket.first)


def _label(inside: Sequence[Token]) -> str:
    text = _spelt(inside)
    return f"({text}) may be a label or an argument: remove it, or write *({text}) for a factor"


def _looks_like_a_label(inside: Sequence[Token], vocabulary: Vocabulary) -> bool:
    """Whether a bracket may number an equation, as (2), (2.1), (3-1), (2a), (ii) and (A1) do."""
    shape = vocabulary.shape(inside)
    is_dashed = re.fullmatch(_DASHED_SHAPE, shape) and not any(
        token.gap or "." in token.text for token in inside
    )
    return bool(is_dashed or re.fullmatch(_LABEL_SHAPE, shape))


# ---- A product without its * ----


def of_product(left: Factor, right: Factor, vocabulary: Vocabulary) -> Doubt | None:
    for rule in (_separated, _numbers, _stray_word, _applied, _labelled):
        if cause := rule(left, right, vocabulary):
            return Doubt(cause, right.first)
    _note_doubtful(left, right, vocabulary)
    return None


def _separated(left: Factor, right: Factor, vocabulary: Vocabulary) -> str | None:
    if not re.search(_SEPARATOR, right.first.gap):
        return None
    if _looks_like_a_label(right.inside, vocabulary):
        return _label(right.inside)
    if any(token.kind in RELATIONS for token in right.tokens[right.start :]) and left.start:
        return RUN_TOGETHER
    return "what follows this gap or line break may be a remark: remove it, or write * for a product"


def _numbers(left: Factor, right: Factor, vocabulary: Vocabulary) -> str | None:
    base, following = left.tokens[left.base : left.base + 2]
    if base.kind == "√" and following.kind not in BRACKETS:
        return "√ab is ambiguous: write sqrt(a)*b or sqrt(a*b)"
    if right.first.kind == "number":
        return "an operator is missing before this number"
    if right.first.kind == "frac" and base.kind == "number" and left.end == left.base + 1:
        return "a number before a fraction is ambiguous: write + or * between them"
    if left.tokens[left.end - 1].text.endswith("."):
        return "the point before this may end a sentence or number an item: remove it, or write *"
    if base.kind == "number" and left.end == 1 and re.search(_WIDE, right.first.gap):
        return "the number before this gap may number a line: remove it, or write *"
    if (
        base.kind == "number"
        and right.first.gap
        and right.is_last
        and vocabulary.shape(right.inside) == "9/9"
    ):
        return _label(right.inside)
    return None


def _applied(left: Factor, right: Factor, vocabulary: Vocabulary) -> str | None:
    """A name before a bracket is a factor only if the bracket holds more than an argument would."""
    name, shape = left.name, vocabulary.shape(right.inside)
    if name is None or "K" not in shape:
        return None
    is_linear = bool(re.fullmatch(_LINEAR_SHAPE, shape))
    is_sum = bool(re.search(r".[-+]", shape))
    if reserved_words.stem_of(name) in reserved_words.CUSTOMARY_FUNCTIONS and name not in vocabulary.loads:
        is_argument = is_linear or not is_sum or (vocabulary.is_open(name) and "-" not in shape)
    elif vocabulary.is_open(name):
        may_be_a_function = reserved_words.is_word(name) or name.endswith("_e")
        takes_a_load = may_be_a_function and is_linear and ("-" not in shape or shape == "K-K")
        is_argument = bool(re.fullmatch(_SHIFTED_LOAD, shape)) or takes_a_load or not is_sum
    elif name == "O":
        is_argument = not is_sum  # As in O(K^2), an order of growth.
    else:
        is_index = right.first.kind == "[" and is_linear and name not in vocabulary.loads
        is_argument = shape == "K" or is_index
    if not is_argument:
        return None
    return (
        f"{name}(...) is ambiguous: write out the function or define it in [functions], or write {name}*(...)"
    )


def _labelled(left: Factor, right: Factor, vocabulary: Vocabulary) -> str | None:
    if left.start == 0 and _looks_like_a_label(left.inside, vocabulary):
        is_power = left.end > len(left.inside) + 2
        is_coefficient = (
            left.first.kind == "(" and vocabulary.shape(left.inside) == "9" and not right.first.gap
        )
        if not (is_power or is_coefficient):
            return _label(left.inside)
    if not _looks_like_a_label(right.inside, vocabulary):
        return None
    names = [token.text for token in right.inside if token.kind == "name"]
    has_known_name = any(not vocabulary.is_open(name) for name in names)
    is_argument = left.name is not None and len(right.inside) == 1
    if has_known_name and not (right.first.gap or right.is_last or is_argument):
        return None  # As in (a + 1)(2a)K.
    return _label(right.inside)


def _stray_word(left: Factor, right: Factor, vocabulary: Vocabulary) -> str | None:
    """A word with no value may begin a product, but may not follow another factor after only a space."""
    if not right.first.gap:
        return None
    name = right.name
    if name and vocabulary.is_open(name):
        ends_the_text = right.tokens[right.start + 1].kind == "end"
        is_lone_mark = ends_the_text and vocabulary.mentioned[name] < 2
        if reserved_words.is_word(name) or name == "x" or is_lone_mark:
            return stray(name)
    name = left.name
    if name and vocabulary.is_open(name) and reserved_words.is_prose(name):
        return stray(name)
    return None


def stray(name: str) -> str:
    advice = f"remove it; or if it is an unknown, join it with *, {DECLARE}"
    return f"{quoted(name)} has no value, and may be a stray word or sign, or a function: {advice}"


def _note_doubtful(left: Factor, right: Factor, vocabulary: Vocabulary) -> None:
    """Note the names that stand where stray text would. They must later prove to behave as unknowns do."""
    names = [
        name for name in (left.name, right.name) if name and (right.first.gap or reserved_words.is_word(name))
    ]
    if left.name and right.inside:
        names.append(left.name)
    for bracket in (left, right):
        if right.first.gap and "K" not in vocabulary.shape(bracket.inside):
            names += [token.text for token in bracket.inside if token.kind == "name"]
    vocabulary.doubtful.update(name for name in names if vocabulary.is_open(name))
