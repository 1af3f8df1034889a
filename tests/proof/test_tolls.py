from fractions import Fraction

import pytest

import exactlp


@pytest.mark.parametrize(("degree", "expected"), [(1, "521/261"), (2, "431/87"), (3, "3809/261")])
def test_exact_local_tolls(degree, expected):
    result = exactlp.tolls(degree, players=5)
    assert result.gamma == Fraction(expected)
    assert exactlp.check(result.certificate).verdict == "valid"


@pytest.mark.parametrize(
    ("kind", "published"),
    [
        ("local", ["2.012", "5.101"]),
        ("constant", ["2.15", "5.33", "18.36", "89.41", "469.74", "3325.58"]),
        ("marginal", ["3.00", "13.00", "57.36", "391.00", "2124.21", "21337.00"]),
    ],
)
def test_the_table_of_paccagnan_and_others(kind, published):
    for degree, text in enumerate(published, 1):
        gamma = exactlp.tolls(degree, players=100, kind=kind).gamma
        assert f"{float(gamma):.{len(text.partition('.')[2])}f}" == text


@pytest.mark.parametrize("kind", ["local", "constant", "marginal"])
@pytest.mark.parametrize("latencies", [["1", "x", "x^2"], ["2^x", "1 + 0.15*x^4"]])
def test_the_tolls_give_the_stated_price_of_anarchy(kind, latencies):
    result = exactlp.tolls(latency=latencies, players=6, kind=kind)
    perceived = [
        [
            exactlp.number(term.replace("x", str(load))) + toll
            for load, toll in enumerate(result.tolls[term], 1)
        ]
        for term in latencies
    ]
    assert min(min(tolls) for tolls in result.tolls.values()) >= 0
    assert exactlp.bound("poa", latency=latencies, perceived=perceived, players=6).gamma == result.gamma


def test_coverage_welfare():
    best = exactlp.welfare("1", players=10)
    assert f"{float(best.gamma):.7f}" == "1.5819767"
    assert exactlp.welfare("1", rule=[best.values["F_1"]], players=10).gamma == best.gamma
    assert exactlp.welfare("1", rule="1/x", players=10).gamma == 2 - Fraction(1, 10)
    assert exactlp.welfare([1, 1, 1], rule=[1, 0, 0], players=3).gamma == 2


@pytest.mark.parametrize(
    "keys", [{"measure": "tolls", "degree": 2}, {"measure": "welfare", "welfare": ["1", "sqrt(x)"]}]
)
def test_a_near_miss_is_refused(keys):
    claim = keys | {"players": 3}
    values = dict(exactlp.bound(claim=claim).values)
    assert exactlp.verify(claim | {"values": values}).verdict == "proved"
    values["gamma"] -= Fraction(1, 10**20)
    assert exactlp.verify(claim | {"values": values}).verdict == "refuted"
