"""Certificates in the VIPR format, version 1.0, which other people's checkers read."""

from collections.abc import Iterable

from exactlp.errors import InputError
from exactlp.lp.formats.names import distinct, plain_name, vipr_label
from exactlp.lp.model.program import Column, Constraint, Program, is_crossed
from exactlp.lp.model.scalars import ONE, ZERO, Scalar
from exactlp.lp.model.solution import Solution, reduced_costs


def vipr_text(program: Program, solution: Solution) -> str:
    """The program, and one combination of its constraints that gives the optimum or a contradiction."""
    if solution.status == "unbounded":
        raise InputError("the VIPR format cannot state that a program is unbounded")
    optimal = solution.status == "optimal"
    columns, primal = program.columns, solution.primal
    # VIPR's objective has no constant, so a variable fixed at 1 carries it. That also gives its checker
    # the one constraint without which it fails.
    if program.constant or not (any(map(_sides, columns)) or any(map(_sides, program.rows))):
        columns = [*columns, Column("constant", program.constant, ONE, ONE)]
        primal = (*primal, ONE)
    costs = [column.cost for column in columns]
    if optimal:
        multipliers, combined_costs = solution.dual, costs
    else:
        multipliers, combined_costs = solution.farkas, [ZERO] * len(costs)
    reduced = reduced_costs(program, combined_costs, multipliers)
    rows = [Constraint(c.name, {j: ONE}, c.lower, c.upper) for j, c in enumerate(columns)] + program.rows
    constraints, combination = _constraints(rows, [*reduced, *multipliers], optimal and program.maximize)
    if optimal:
        goal = f"RTP range {solution.objective} {solution.objective}"
        solutions = ["SOL 1", f"best {_sparse(enumerate(primal))}"]
        conclusion = f"optimum {'L' if program.maximize else 'G'} {solution.objective} OBJ"
    else:
        goal, solutions = "RTP infeas", ["SOL 0"]
        conclusion = f"contradiction G {sum(weight * constraints[k][2] for k, weight in combination)} 0"
    names = distinct(vipr_label(row.name) + f"_{sense}" for row, sense, _ in constraints)
    bound_count = sum(len(_sides(row)) for row in rows[: len(columns)])
    text = [
        "VER 1.0",
        f"VAR {len(columns)}",
        *distinct(map(_variable_name, columns)),
        "INT 0",
        f"OBJ {'max' if program.maximize else 'min'}",
        _sparse(enumerate(costs)),
        f"CON {len(constraints)} {bound_count}",
        *(
            f"{name} {sense} {side} {_sparse(sorted(row.entries.items()))}"
            for name, (row, sense, side) in zip(names, constraints, strict=True)
        ),
        goal,
        *solutions,
        "DER 1",
        f"{conclusion} {{ lin {_sparse(combination)} }} -1",
    ]
    return "\n".join(text) + "\n"


def _variable_name(column: Column) -> str:
    """A variable's bounds are constraints that bear its name, so with a bound it needs a name fit for one."""
    return vipr_label(column.name) if _sides(column) else plain_name(column.name)


def _constraints(
    rows: list[Constraint], weights: list[Scalar], maximize: bool
) -> tuple[list[tuple[Constraint, str, Scalar]], list[tuple[int, Scalar]]]:
    """Each finite side of each row as a constraint; and each weight, on the side that its sign picks."""
    constraints: list[tuple[Constraint, str, Scalar]] = []
    combination: list[tuple[int, Scalar]] = []
    crossed: list[tuple[int, Scalar]] = []
    for row, weight in zip(rows, weights, strict=True):
        if is_crossed(row):
            crossed = [(len(constraints), ONE), (len(constraints) + 1, -ONE)]
        weighted_sense = "G" if (weight > 0) != maximize else "L"
        for sense, side in _sides(row):
            if weight and sense in ("E", weighted_sense):
                combination.append((len(constraints), weight))
            constraints.append((row, sense, side))
    return constraints, crossed or combination


def _sides(row: Column | Constraint) -> list[tuple[str, Scalar]]:
    sides = [("G", row.lower), ("L", row.upper)]
    if row.lower == row.upper:
        sides = [("E", row.lower)]
    return [(sense, side) for sense, side in sides if side is not None]


def _sparse(pairs: Iterable[tuple[int, Scalar]]) -> str:
    words = [f"{index} {value}" for index, value in pairs if value]
    return "  ".join([str(len(words)), *words])
