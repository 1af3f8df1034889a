"""Words that have a meaning of their own in pasted text, and so cannot silently become unknowns."""

import re

from exactlp.language.greek import GREEK


def _listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


CLAUSE_WORDS = ("where", "whenever", "when", "for", "if")
"""Each starts the conditions of a row."""
CONNECTIVES = _listed("all and else every given not or otherwise qed then unless while with") | set(
    CLAUSE_WORDS
)
"""Words that are never names, unless a claim declares them."""
_PROSE = _listed(
    """also any are as assume because both but by case check claim clearly constraint corollary define dual
    each eq eqn equation exists finally forall from get have hence here holds iff implies in ineq inequality
    is it lemma let maximise maximize minimise minimize namely need next note now observe of only proof
    proposition prove recall row see show since so st subject such suppose that the theorem therefore this
    thus to true verify want we whence which"""
)
CONSTANTS = _listed("pi oo zoo inf infty infinity nan euler eulergamma goldenratio")
COMMANDS = _listed("collect evalf expand factor float heaviside int neg pos relu simplify together trunc")
"""Commands of algebra systems and programs. Each may name an unknown, unless a bracket follows it."""
CUSTOMARY_FUNCTIONS = _listed("f g h l ell dl C F H S W Phi")
"""Letters that papers apply to a load."""

_FUNCTION = r"""
    (abs|arc(cos|sin|tan)|binom(ial)?|cbrt|ceil(ing)?|(cos|sin|tan)h?|exp|factorial|floor|frac|gcd|harmonic
    |lcm|lg|lim|ln|log|max|min|mod|pow|prod|round|sgn|sign|sqrt|sum|sup)(_?[0-9]+|_[a-z])?"""


def names_a_function(name: str) -> bool:
    """Whether the name is that of a well-known function, as log, log2, max_i and sqrt5 are."""
    return bool(re.fullmatch(_FUNCTION, name, re.VERBOSE | re.IGNORECASE))


def is_prose(name: str) -> bool:
    """Whether it reads as the start of a sentence, where only a space joins it to what follows."""
    is_capitalised = name.isalpha() and name.istitle() and is_word(name)
    return is_capitalised or name.lower() in _PROSE


def stem_of(name: str) -> str:
    """The name without its subscript or final digits."""
    return name.partition("_")[0].rstrip("0123456789")


def is_word(name: str) -> bool:
    """Whether the name is more than one letter, Latin or Greek, with its subscript."""
    stem = stem_of(name)
    return len(stem) > 1 and stem.lower() not in GREEK.values()
