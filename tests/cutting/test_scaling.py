"""Proofs in a large field, which start by clearing the denominator of the values."""

from decimal import Decimal, localcontext

import pytest
from gmpy2 import mpq

import exactlp
from exactlp.cutting.oracles.polynomial import PolynomialOracle
from exactlp.cutting.oracles.scaling import common_denominator
from exactlp.exact.roots import real_roots
from exactlp.models.polynomials.rows import rows_of

DEGREE = 19
"""The least whose field is large."""
THETA = real_roots([19, -20 * 2**19, *[0] * 18, 1])[-1]


@pytest.fixture(scope="module")
def bound():
    return exactlp.bound("pos", latency=["1", "x^3", f"x^{DEGREE - 1}", f"x^{DEGREE}"])


def test_the_scale_is_positive_and_clears_every_denominator():
    first, second = 7 - 2**30 * THETA, 2**31 * THETA + 1
    assert common_denominator([1 / first, mpq(1, 3), THETA / second]) == -first * second


def test_values_that_no_scale_shortens_get_none():
    assert common_denominator([THETA, THETA**10 + 1]) == 1
    assert common_denominator([1 / (2**30 * THETA - 7), 1 / (THETA**10 + 2**30 * THETA**7 + 3)]) == 1


def test_the_bound_is_that_of_the_tight_rows_in_closed_form(bound):
    d = DEGREE
    with localcontext(prec=60):
        slope = Decimal(2)
        for _ in range(60):
            slope = ((d + 1) * 2**d - d / slope) ** (1 / Decimal(d))
        z = d * slope / ((2**d + d - 1) * slope - d)
        gamma = mpq(str(1 + (2**d - 1) * z))
    assert gamma - mpq(1, 10**40) < bound.gamma < gamma + mpq(1, 10**40)
    assert bound.is_least
    assert [(pair.K, pair.O) for pair in bound.tight_pairs if pair.latency == f"x^{d}"] == [(0, 1), (1, 1)]
    assert all(proof[0][0] == "scale" for proof in bound.certificate["proofs"])


def test_a_scaled_proof_is_one_of_the_row_itself(bound):
    for row, proof in zip(rows_of(bound.claim), bound.optimum.proofs, strict=True):
        assert proof.poly == row.at(bound.optimum.values).poly
        assert proof.fresh().take(proof.step)[0].poly == proof.children[0].poly


def test_a_hair_less_is_cut_off_and_its_certificate_refused(bound):
    rows = PolynomialOracle(rows_of(bound.claim), 10**6)
    values = {**bound.values, "gamma": bound.gamma - mpq(1, 10**40)}
    cuts = rows.budget.attempt(lambda: rows.separate(values)).cuts
    assert cuts
    assert all(cut.form(values) < 0 for cut in cuts)

    certificate = bound.certificate
    del certificate["optimality"]
    assert exactlp.check(certificate).verdict == "valid"
    certificate["claim"]["values"]["gamma"] += " - 1/10^40"
    assert "a leaf of the proof has a negative coefficient" in exactlp.check(certificate).reason


def test_the_scale_is_explained(monkeypatch):
    monkeypatch.setattr("exactlp.api.explain._HIGHEST_BY_CASES", 0)
    claim = {"measure": "pos", "latency": ["1", f"x^{DEGREE}"]}
    assert "is positive, it has the sign of T = q*P (case 2)" in " ".join(exactlp.explain(claim).text.split())
    assert r"Since $q \approx" in exactlp.explain(claim, "latex").text


def test_a_smaller_field_needs_no_scale():
    proofs = exactlp.bound("pos", latency=["1", "x^12"]).certificate["proofs"]
    assert "scale" not in {step[0] for proof in proofs for step in proof}
