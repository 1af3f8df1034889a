"""The result of `claims`."""

from dataclasses import dataclass

from exactlp._support.result import Result


@dataclass(frozen=True)
class BundledClaim:
    """One bundled claim."""

    id: str
    """The name by which every command takes it."""
    title: str
    source: str


@dataclass(frozen=True)
class Catalogue(Result):
    """What `claims` returns."""

    view = "catalogue"

    claims: tuple[BundledClaim, ...]
