"""Many certificates against one copy of the theory, which is what takes Coq its time."""

import re
from pathlib import Path

import exactlp
import exactlp.coq
from exactlp.coq import coq_text

THEORY = """prelude games perceived sum_over own_rows ranges numbers polynomials expressions steps facts roots
examples loads poa perceived_poa walk minimisers pos weighted_pos"""

MODELS = [
    {"measure": "pos", "degree": 2},
    {"measure": "pos", "epsilon": "1/4"},
    {"measure": "pos", "degree": 2, "epsilon": "1/2"},
    {"measure": "pos", "latency": "2*x + 3", "epsilon": "1 + sqrt(2)"},
    {"measure": "pos", "weighted": True, "epsilon": "1/3"},
    {"measure": "poa", "weighted": True, "epsilon": "sqrt(2)"},
    {"measure": "poa", "latency": ["x", "x^2"], "perceived": ["2*x - 1", "x^2 + 1"]},
    {"measure": "walk", "latency": ["sum(j, j, 1, x)", "x - 0.5"], "digits": 2},
    {"measure": "walk", "weighted": True},
]

CLAIMS = [
    "bilo/pos-affine",
    {"measure": "poa", "values": {"lambda": "5/3", "mu": "1/3"}},
    {"inequality": "(K + r*O)^2 >= 0", "loads": "real", "values": {"r": "root(x^3 + x + 1, -0.7)"}},
    {"inequality": "sum(sum(i, i, 1, j), j, 0, K) + sum(K^j/(j + 1), j, 0, 2) >= -O + sum(j, j, -2, 1)"},
]

# A true row, a false one beside it, their loads, and steps that prove the first.
STEPS = [
    ("K + 1 >= 1", "K + 1 >= 1.001", "integer", [["done"]]),
    ("K + sqrt(2) >= 1.41421356237", "K + sqrt(2) >= 1.41421356238", "integer", [["done"]]),
    ("0 >= 1 where 0 >= K + 1", "0 >= 1 where 0 >= K", "integer", [["empty"]]),
    ("0 >= K where 0 >= K", "0 >= K where O >= K", "integer", [["zero", "K"], ["done"]]),
    ("K^2 >= K", "K^2 >= 1.001*K", "integer", [["peel", "K"], ["done"], ["done"]]),
    (
        "(K - O)^2 >= O - K",
        "(K - O)^2 >= 2*(O - K)",
        "integer",
        [["split", "K", "O"], ["peel", "K"], *[["done"]] * 3],
    ),
    ("(K - O)^2 >= 0", "(K - O)^2 >= O - K", "real", [["split", "K", "O"], ["done"], ["done"]]),
    ("(2*K - 1)^2 >= 0", "(2*K - 1)^2 >= 0.001", "real", [["cut", "K", "1/2"], ["done"], ["done"]]),
    ("K >= K/sqrt(2)", "K >= K*sqrt(2)", "real", [["scale", "_t - 1.414213"], ["done"]]),
    ("(K - O)^2 >= 0", "(K - O)^2 >= K*O/1000", "real", [["square", "K - O", "1"], ["done"], ["done"]]),
    (
        "9 >= K where 9 >= K + O",
        "8 >= K where 9 >= K + O",
        "real",
        [["condition", "0", "1"], ["done"], ["done"]],
    ),
]

# Steps that would prove a false row, if a real were taken for an integer or a factor's sign were lost.
UNSOUND = [
    ("K^2 >= K", [["peel", "K"], ["done"], ["done"]]),
    ("(K - O)^2 >= O - K", [["split", "K", "O"], ["peel", "K"], ["done"], ["done"], ["done"]]),
    ("0 >= K^2", [["square", "K", "-1"], ["done"], ["done"]]),
    ("0 >= K", [["scale", "0"], ["done"]]),
    ("0 >= K", [["scale", "-1"], ["done"]]),
    ("0 >= K*sqrt(2)", [["scale", "1.414213 - _t"], ["done"]]),
]


def own(inequality, loads, steps):
    claim = {"inequalities": [inequality], "loads": loads, "values": {}}
    certificate = {"kind": "bound", "claim": claim, "proofs": [steps]}
    if "sqrt(2)" in inequality:
        certificate["field"] = {"minpoly": ["-2", "0", "1"], "interval": ["1", "2"]}
    return certificate


def dividing(inequality, *divisors):
    """With a real parameter a. Each divisor, without inverses, is said to be at least 1."""
    certificate = own(inequality, "integer", [["done"]])
    certificate["claim"]["parameters"] = {"a": "real"}
    certificate["divisors"] = [{"divisor": text, "least": "1", "proof": [["done"]]} for text in divisors]
    return certificate


def with_a_table(first_value):
    """The blend for l = x at epsilon = 1/4 is x - 1/5. Here its first value is in a table."""
    potential = [{"table": ["4/5"], "tail": "x - 1/5"}]
    claim = {"measure": "pos", "latency": "x", "epsilon": "1/4", "potential": potential}
    certificate = exactlp.bound(claim=claim, digits=2).certificate
    certificate["claim"]["potential"][0]["table"] = [first_value]
    return certificate


def particular(certificate):
    """What the file holds after its theory."""
    text = coq_text(certificate)
    return text[text.index("Definition root_field") : text.index("End Argument.")]


def refused(certificate, accepted=0):
    """The same up to the fact after so many, whose Qed must fail."""
    text = particular(certificate)
    proofs = list(re.finditer(r"Proof\. by_steps.*?(?=Qed\.)", text, re.DOTALL))
    return text[: proofs[accepted].end()] + "Fail Qed. Abort."


def test_each_model_and_step_is_accepted_and_each_near_miss_is_not(coqc):
    parts = [particular(exactlp.bound(**model).certificate) for model in MODELS]
    parts += [particular(exactlp.verify(claim).certificate) for claim in CLAIMS]
    for true, false, loads, steps in STEPS:
        parts += [particular(own(true, loads, steps)), refused(own(false, loads, steps))]
    parts += [refused(own(false, "real", steps)) for false, steps in UNSOUND]
    parts += [
        particular(dividing("K/(1 + 1/(a + 1)) + sum(j/(1 + a), j, 1, O) >= K/2", "a + 1", "a + 2")),
        refused(dividing("K/(1 + 1/(a + 1)) >= 0.501*K", "a + 1", "a + 2")),
        refused(dividing("1/(a - 1) >= 0", "a - 1")),
    ]
    # Six facts say that F is the sum of f. The next is that f(1) is at least l(1)/(1 + epsilon).
    parts += [particular(with_a_table("4/5")), refused(with_a_table("0.799"), accepted=6)]
    folder = Path(exactlp.coq.__file__).parent / "theory"
    theory = [(folder / f"{name}.v").read_text("utf-8") for name in THEORY.split()]
    modules = [f"Module Case{number}.\n{part}\nEnd Case{number}." for number, part in enumerate(parts)]
    outcome = coqc("\n".join([*theory, *modules]))
    assert outcome.returncode == 0, outcome.stderr
