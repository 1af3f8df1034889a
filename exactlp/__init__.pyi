# The public names, and their homes. Type checkers read this list, and so does `__init__.py`.
# ruff: noqa: I001

from exactlp.papers.catalogue import claims as claims
from exactlp import optimize as optimize
from exactlp._support.result import Result as Result
from exactlp.api.audit import audit as audit
from exactlp.api.bounds import bound as bound, number as number, tolls as tolls, welfare as welfare
from exactlp.api.explain import explain as explain
from exactlp.api.formula import formula as formula
from exactlp.api.plot import plot as plot
from exactlp.api.table import table as table
from exactlp.api.verify import verify as verify
from exactlp.bounds.bound import Bound as Bound
from exactlp.bounds.check import Check as Check, check as check
from exactlp.bounds.table import Cell as Cell, Table as Table
from exactlp.bounds.tolls import Tolls as Tolls
from exactlp.bounds.verify import Counterexample as Counterexample, Verification as Verification
from exactlp.errors import InputError as InputError
from exactlp.exact import Algebraic as Algebraic
from exactlp.formulas.result import Formula as Formula, Piece as Piece
from exactlp.games import constructions as constructions
from exactlp.games.analysis import Analysis as Analysis
from exactlp.games.approach import Approach as Approach
from exactlp.games.game import Game as Game
from exactlp.games.worst_latencies import WorstLatencies as WorstLatencies
from exactlp.lp.api import linprog as linprog, solve as solve
from exactlp.lp.results import LinprogResult as LinprogResult, SolveResult as SolveResult
from exactlp.papers.audit import Audit as Audit, Finding as Finding
from exactlp.papers.catalogue import Catalogue as Catalogue
from exactlp.prover.tightness import TightPair as TightPair, TightRay as TightRay
from exactlp.report.explain import Explanation as Explanation
from exactlp.report.plots.picture import Picture as Picture
from exactlp.sweeps.api import sweep as sweep, walks as walks
from exactlp.sweeps.results import Sweep as Sweep, Walks as Walks

__version__: str
