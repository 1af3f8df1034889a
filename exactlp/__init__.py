"""Exact, proved bounds on selfish behaviour in congestion games.

Each public name is imported on first use, so that `exactlp --help` does not wait for FLINT.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactlp import _sympy_hook
from exactlp._support import lazy

if TYPE_CHECKING:
    from exactlp import optimize as optimize
    from exactlp._support.result import Result
    from exactlp.api.audit import audit
    from exactlp.api.bounds import bound, number, tolls, welfare
    from exactlp.api.claims import claims
    from exactlp.api.explain import explain
    from exactlp.api.formula import formula
    from exactlp.api.plot import plot
    from exactlp.api.table import table
    from exactlp.api.verify import verify
    from exactlp.bounds.bound import Bound
    from exactlp.bounds.check import Check, check
    from exactlp.bounds.table import Cell, Table
    from exactlp.bounds.tolls import Tolls
    from exactlp.bounds.verify import Counterexample, Verification
    from exactlp.errors import InputError
    from exactlp.exact import Algebraic
    from exactlp.formulas.result import Formula, Piece
    from exactlp.games import constructions
    from exactlp.games.analysis import Analysis
    from exactlp.games.approach import Approach
    from exactlp.games.game import Game
    from exactlp.games.worst_latencies import WorstLatencies
    from exactlp.lp.api import linprog, solve
    from exactlp.lp.results import LinprogResult, SolveResult
    from exactlp.papers.audit import Audit, Finding
    from exactlp.papers.catalogue import Catalogue
    from exactlp.prover.tightness import TightPair, TightRay
    from exactlp.report.explain import Explanation
    from exactlp.report.plots.picture import Picture
    from exactlp.sweeps.api import sweep, walks
    from exactlp.sweeps.results import Sweep, Walks

__version__ = "0.1.0"

__all__ = [
    "Algebraic", "Analysis", "Approach", "Audit", "Bound", "Catalogue", "Cell", "Check", "Counterexample",
    "Explanation", "Finding", "Formula", "Game", "InputError", "LinprogResult", "Picture", "Piece", "Result",
    "SolveResult", "Sweep", "Table", "TightPair", "TightRay", "Tolls", "Verification", "Walks",
    "WorstLatencies", "audit", "bound", "check", "claims", "constructions", "explain", "formula", "linprog",
    "number", "plot", "solve", "sweep", "table", "tolls", "verify", "walks", "welfare",
]  # fmt: skip

_HOMES = {
    "api.audit": ("audit",),
    "api.bounds": ("bound", "number", "tolls", "welfare"),
    "api.claims": ("claims",),
    "api.explain": ("explain",),
    "api.formula": ("formula",),
    "api.plot": ("plot",),
    "api.table": ("table",),
    "api.verify": ("verify",),
    "errors": ("InputError",),
    "exact": ("Algebraic",),
    "formulas.result": ("Formula", "Piece"),
    "games.analysis": ("Analysis",),
    "games.approach": ("Approach",),
    "games.game": ("Game",),
    "games.worst_latencies": ("WorstLatencies",),
    "lp.api": ("linprog", "solve"),
    "lp.results": ("LinprogResult", "SolveResult"),
    "papers.audit": ("Audit", "Finding"),
    "papers.catalogue": ("Catalogue",),
    "bounds.bound": ("Bound",),
    "bounds.check": ("Check", "check"),
    "prover.tightness": ("TightPair", "TightRay"),
    "bounds.table": ("Cell", "Table"),
    "bounds.tolls": ("Tolls",),
    "bounds.verify": ("Counterexample", "Verification"),
    "report.explain": ("Explanation",),
    "report.plots.picture": ("Picture",),
    "_support.result": ("Result",),
    "sweeps.api": ("sweep", "walks"),
    "sweeps.results": ("Sweep", "Walks"),
}
_MODULES = {"constructions": "games.constructions", "optimize": "optimize"}


def _public(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"exactlp.{_MODULES[name]}")
    return lazy.on_first_use(__name__, _HOMES)(name)


if not TYPE_CHECKING:  # Hidden from mypy, which would otherwise accept any misspelt name.
    __getattr__ = _public


def __dir__() -> list[str]:
    return [*__all__, "optimize"]


_sympy_hook.install()
