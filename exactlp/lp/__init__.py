"""Linear programs in exact arithmetic. Nothing here knows of games."""

from typing import TYPE_CHECKING

from exactlp._support.lazy import on_first_use
from exactlp.lp.model.program import Program
from exactlp.lp.model.solution import Solution
from exactlp.lp.simplex.solver import Simplex

__all__ = ["Program", "Simplex", "Solution", "read_program", "write_program"]

if TYPE_CHECKING:
    from exactlp.lp.formats import read_program, write_program
else:
    __getattr__ = on_first_use(__name__, {"formats": ["read_program", "write_program"]})
