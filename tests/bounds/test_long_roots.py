"""Square roots of long numbers give certificates that the checker accepts, and no more than those."""

import pytest

import exactlp

ROOTS = [
    "sqrt(1 + 1e-700)",
    "sqrt(1 - 1e-4990)",
    "sqrt(2e-4990)",
    "sqrt(1e4990 + 1)",
    "sqrt(3^10000/7^5800)",
    "1/(sqrt(1 + 1e-4000) - 1)",
    "root(x^2 - 2e700, 1e350)",
    "root(x^3 - 1 - 1e-4900, 1)",
    "1/sqrt(sqrt(1 + 1e-2400))",
    "sqrt(1 + sqrt(2)*1e-2400)",
    "sqrt(sqrt(sqrt(1 + 1e-2400)))",
    "sqrt(sqrt(sqrt(sqrt(sqrt(1 + 1e-300)))))",
]


def verified(row, gamma):
    return exactlp.verify({"inequality": row, "values": {"gamma": gamma}})


@pytest.mark.parametrize("root", ROOTS)
def test_a_long_root_is_proved(root):
    result = verified("gamma*K^2 >= 0", root)
    assert result.verdict == "proved"
    assert exactlp.check(result.certificate).verdict == "valid"


@pytest.mark.parametrize("bits", range(1994, 2003))
def test_roots_around_the_length_where_factoring_stops(bits):
    assert verified("gamma*K^2 >= 0", f"sqrt(9*(2^{bits - 4} + 3))").verdict == "proved"


def test_a_short_root_is_written_as_a_root():
    assert verified("gamma*K^2 >= 0", "sqrt(8)").certificate["claim"]["values"] == {"gamma": "2*sqrt(2)"}


def test_a_walk_with_a_tiny_epsilon():
    result = exactlp.bound("walk", epsilon="1e-310")
    assert result.verdict == "proved"
    assert 0 < result.gamma - exactlp.number("2 + sqrt(5)") < exactlp.number("1e-308")


def test_a_near_miss_is_refused():
    # For small e > 0, 1 + e/2 - e^2/8 < sqrt(1 + e) < 1 + e/2.
    root = "sqrt(1 + 1e-700)"
    true_row, false_row = "gamma*K >= (1 + 1e-700/2 - 1e-1400/8)*K", "gamma*K >= (1 + 1e-700/2)*K"
    assert verified(false_row, root).verdict == "refuted"
    certificate = verified(true_row, root).certificate
    assert exactlp.check(certificate).verdict == "valid"
    certificate["claim"]["inequalities"] = [false_row.replace("1e-700", "10^(-700)")]
    assert "negative" in exactlp.check(certificate).reason


@pytest.mark.parametrize("change", ["-({})", "{} + 1/10^3000"])
def test_a_wrong_witness_for_a_long_root_is_refused(change):
    certificate = verified("sqrt(1 + 1e-700)*K >= gamma*K", "1").certificate
    assert exactlp.check(certificate).verdict == "valid"
    certificate["witnesses"] = [change.format(witness) for witness in certificate["witnesses"]]
    assert "has no witness" in exactlp.check(certificate).reason
