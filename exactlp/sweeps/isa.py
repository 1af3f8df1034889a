"""Which vector instructions the kernels use."""

import os

from exactlp.errors import InputError, at, unknown
from exactlp.kernels.pairs import widest_isa

NAMES = ("portable", "avx2", "avx512")
"""The instruction sets, from the narrowest. The kernels know each by its position here."""


def available() -> tuple[str, ...]:
    """The instruction sets that this machine has."""
    return NAMES[: widest_isa() + 1]


def chosen() -> int:
    """The number of the set that EXACTLP_ISA names, or else of the widest that this machine has."""
    name = os.environ.get("EXACTLP_ISA", "").strip().lower() or available()[-1]
    with at("EXACTLP_ISA"):
        if name not in NAMES:
            raise unknown("instruction set", name, NAMES)
        if name not in available():
            raise InputError(f"this machine lacks {name}; it has {', '.join(available())}")
    return NAMES.index(name)
