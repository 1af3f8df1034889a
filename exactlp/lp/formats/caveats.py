"""What floating-point solvers will still read differently in an export, once it is as portable as can be."""

from gmpy2 import mpq

from exactlp.errors import quoted
from exactlp.lp.formats.draft import CUSTOMARY_INFINITY
from exactlp.lp.formats.portable import LARGEST_ENTRY, LONGEST_NUMBER, SMALLEST_ENTRY
from exactlp.lp.model.numerals import is_decimal, spell
from exactlp.lp.model.program import Column, Constraint, Program
from exactlp.lp.model.scalars import FLOAT_INFINITY, rational

_MAXIMUM_IN_MPS = (
    "glpsol (GLPK) refuses the OBJSENSE section, which is how MPS states a maximum; "
    "export to .lp, or delete those two lines and run glpsol --max"
)
_FRACTION = "has a fraction p/q, which glpsol refuses and HiGHS refuses or misreads; use an exact solver"
_LONG = f"has a number of over {LONGEST_NUMBER} characters, which glpsol refuses"
_HUGE_BOUND = "has a bound of 1e20 or more, which HiGHS, CPLEX and Gurobi take as infinite"
_HUGE_COST = "has a cost of 1e20 or more, which HiGHS takes as infinite"
_LARGE_ENTRY = "has an entry of 1e15 or more, which HiGHS refuses"
_SMALL_ENTRY = "has an entry of 1e-9 or less, which HiGHS drops"


def caveats(program: Program, is_mps: bool) -> list[str]:
    """One message for each kind of difference, which names the first place that has it."""
    first: dict[str, str] = {}
    for column in program.columns:
        faults = _faults(column, [abs(rational(column.cost))])
        if abs(rational(column.cost)) >= FLOAT_INFINITY:
            faults.append(_HUGE_COST)
        for fault in faults:
            first.setdefault(fault, f"the variable {quoted(column.name)}")
    for row in program.rows:
        sizes = [abs(rational(entry)) for entry in row.entries.values()]
        faults = _faults(row, sizes)
        if sizes and max(sizes) >= LARGEST_ENTRY:
            faults.append(_LARGE_ENTRY)
        if sizes and min(sizes) <= SMALLEST_ENTRY:
            faults.append(_SMALL_ENTRY)
        for fault in faults:
            first.setdefault(fault, f"the row {quoted(row.name)}")
    messages = [f"{place} {fault}" for fault, place in first.items()]
    if is_mps and program.maximize:
        messages.append(_MAXIMUM_IN_MPS)
    return messages


def _faults(item: Column | Constraint, sizes: list[mpq]) -> list[str]:
    """The caveats that rows and columns share. `sizes` are of the item's numbers other than its bounds."""
    bounds = [abs(rational(bound)) for bound in (item.lower, item.upper) if bound]
    numbers = {*sizes, *bounds}
    faults = []
    if CUSTOMARY_INFINITY in bounds or not all(map(is_decimal, numbers)):
        faults.append(_FRACTION)
    elif any(len(spell(-number)) > LONGEST_NUMBER for number in numbers):
        faults.append(_LONG)
    if any(bound >= FLOAT_INFINITY for bound in bounds):
        faults.append(_HUGE_BOUND)
    return faults
