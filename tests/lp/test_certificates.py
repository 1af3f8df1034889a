"""Our proofs before the independent checker, and forged ones before it and our own verifier."""

import copy
import random
import re
from dataclasses import replace
from fractions import Fraction

from gmpy2 import mpq

from exactlp import checker
from exactlp.lp import Program, Simplex
from exactlp.lp.certificate import certificate
from exactlp.lp.formats.vipr import vipr_text
from exactlp.lp.model.solution import proves


def places(node):
    """Every (container, key) below a JSON value."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def mutate(document, rng):
    container, key = rng.choice(list(places(document)))
    value, move = container[key], rng.random()
    if move < 0.1:
        del container[key]
    elif move < 0.2 and isinstance(container, list):
        container.insert(key, copy.deepcopy(value))
    elif move < 0.7 and isinstance(value, str) and re.fullmatch(r"-?\d+(/[1-9]\d*)?", value):
        container[key] = str(rng.choice([-mpq(value), mpq(value) + 1, mpq(value) - mpq(1, 10**40), 0]))
    else:
        words = ["optimal", "infeasible", "unbounded", "min", "max"]
        container[key] = rng.choice([None, "1", "-2", "1/0", "nan", 0, -1, 1, 0.5, True, [], {}, *words])


def is_true(document):
    """Solve the program that a certificate states, afresh."""
    problem = document["problem"]

    def bounds(item):
        return [None if item[side] is None else mpq(item[side]) for side in ("lower", "upper")]

    program = Program(problem["sense"] == "max", mpq(problem["constant"]))
    for column in problem["columns"]:
        program.add_column(column["name"], mpq(column["cost"]), *bounds(column))
    for row in problem["rows"]:
        entries = {j: sum(mpq(a) for k, a in row["entries"] if k == j) for j, _ in row["entries"]}
        program.add_row(row["name"], entries, *bounds(row))
    truth = Simplex(program).solve()
    return truth.status == document["status"] and (
        truth.objective is None or truth.objective == mpq(document["objective"])
    )


def test_the_checker_accepts_ours_and_no_false_mutation(random_program):
    rng, refused = random.Random(0), 0
    for seed in range(120):
        program = random_program(seed, 4)
        genuine = certificate(program, Simplex(program).solve())
        assert checker.check(genuine)[0]
        for _ in range(30):
            forged = copy.deepcopy(genuine)
            for _ in range(rng.randint(1, 2)):
                mutate(forged, rng)
            if checker.check(forged)[0]:
                assert is_true(forged)
            else:
                refused += 1
    assert refused > 2000


def test_our_verifier_agrees_with_the_checker_on_altered_solutions(random_program):
    rng, verdicts = random.Random(1), []
    for seed in range(150):
        program = random_program(seed, 5)
        solution = Simplex(program).solve()
        forgeries = [replace(solution, status=status) for status in ("optimal", "infeasible", "unbounded")]
        if solution.objective is not None:
            forgeries.append(replace(solution, objective=solution.objective + 1))
        for key in ("primal", "dual", "farkas", "ray"):
            vector = getattr(solution, key)
            for k, value in enumerate(vector):
                changed = rng.choice([-value, value + 1, value - mpq(1, 10**40)])
                forgeries.append(replace(solution, **{key: (*vector[:k], changed, *vector[k + 1 :])}))
        for forged in forgeries:
            verdicts.append(proves(forged, program))
            assert verdicts[-1] == checker.check(certificate(program, forged))[0]
    assert verdicts.count(False) > 500


def vipr_conclusion(text):
    """Check a VIPR file of one derivation by the format's rules, and return what it proves."""
    words = iter(text.split())

    def after(keyword):
        assert next(words) == keyword
        return next(words)

    def vector(count):
        return {int(next(words)): Fraction(next(words)) for _ in range(int(count))}

    def constraint():
        _, sense, side, count = next(words), "LEG".index(next(words)) - 1, Fraction(next(words)), next(words)
        return sense, side, objective if count == "OBJ" else vector(count)

    assert after("VER") == "1.0"
    names = [next(words) for _ in range(int(after("VAR")))]
    assert after("INT") == "0"
    direction = {"min": 1, "max": -1}[after("OBJ")]
    objective = vector(next(words))
    count, bound_count = int(after("CON")), int(next(words))
    rows = [constraint() for _ in range(count)]
    assert rows
    assert all(list(entries.values()) == [1] for _, _, entries in rows[:bound_count])
    value = None
    if after("RTP") == "range":
        (value,) = {Fraction(next(words)), Fraction(next(words))}
    if after("SOL") == "1":
        next(words)
        x = vector(next(words))
        for sense, side, entries in [*rows, (0, value, objective)]:
            excess = sum(a * x.get(j, 0) for j, a in entries.items()) - side
            assert not excess or excess * sense > 0
    assert after("DER") == "1"
    sense, side, entries = constraint()
    assert after("{") == "lin"
    weights = vector(next(words)).items()
    assert all(weight * rows[k][0] * sense >= 0 for k, weight in weights)
    assert all(
        sum(w * rows[k][2].get(j, 0) for k, w in weights) == entries.get(j, 0) for j in range(len(names))
    )
    assert sum(weight * rows[k][1] for k, weight in weights) == side
    if value is None:
        assert not entries and side * sense > 0
    else:
        assert (sense, side, entries) == (direction, value, objective)
    return value


def test_vipr_files_follow_the_formats_rules(random_program):
    for seed in range(120):
        program = random_program(seed, 5)
        if seed % 20 == 0:
            program.add_column("crossed bounds", 1, 2, 1)
        solution = Simplex(program).solve()
        if solution.status != "unbounded":
            assert vipr_conclusion(vipr_text(program, solution)) == solution.objective


def test_no_vipr_constraint_reads_as_a_comment():
    program = Program()
    for name, lower in [("%share", 0), ("_share", 0), ("%free", None), ("half%", 0)]:
        program.add_column(name, 1, lower)
    program.add_row("%need", {0: 1, 1: 1, 2: 1}, 2)
    text = vipr_text(program, Simplex(program).solve())
    lines = text.splitlines()
    assert lines[2:6] == ["_share", "_share_2", "%free", "half%"]  # Among the variables, % is no comment.
    assert not [line for line in lines[6:] if line.startswith("%")]
    assert vipr_conclusion(text) == 2
