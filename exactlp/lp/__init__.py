"""Linear programs in exact arithmetic. Nothing here knows of games."""

from exactlp.lp.formats import read_program, write_program
from exactlp.lp.program import Program
from exactlp.lp.simplex import Simplex
from exactlp.lp.solution import Solution

__all__ = ["Program", "Simplex", "Solution", "read_program", "write_program"]
