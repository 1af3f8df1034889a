"""Linear programs in exact arithmetic. Nothing here knows of games."""

from exactlp.lp.model.program import Program
from exactlp.lp.model.solution import Solution
from exactlp.lp.simplex.solver import Simplex
