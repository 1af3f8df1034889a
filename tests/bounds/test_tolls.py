from fractions import Fraction
from itertools import product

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


@pytest.mark.parametrize(("degree", "expected"), [(1, "2.012067"), (2, "5.100974"), (3, "15.550852")])
def test_local_tolls_for_any_number_of_players(degree, expected):
    result = exactlp.tolls(degree)
    assert f"{float(result.gamma):.6f}" == f"{float(result.limit):.6f}" == expected
    assert 0 < result.gamma - result.limit < Fraction(1, 10**7)

    # The rows again on a grid that reaches past the tables, with the fewest and the most shared users.
    for power, toll in enumerate(result.tolls.values()):
        assert min(map(toll, range(1, 200))) >= 0
        F = [load**power + toll(load) for load in range(62)]
        for K, O in product(range(60), repeat=2):
            for x in {0, min(K, O)}:
                assert (K - x) * F[K] - (O - x) * F[K + 1] + result.gamma * O ** (power + 1) >= K ** (
                    power + 1
                )


def test_the_limit_is_the_exact_value_for_some_number_of_players():
    result = exactlp.tolls()
    assert result.limit == exactlp.tolls(players=result.limit_players).gamma
    data = result.to_json()
    claim = {"measure": "tolls", "tolls": list(data["tolls"].values()), "values": data["values"]}
    assert data["least"] is False and data["limit_players"] == result.limit_players
    assert exactlp.verify(claim).verdict == "proved"
    below = data["values"] | {"gamma": result.limit}
    assert exactlp.verify(claim | {"values": below}).verdict == "refuted"
    assert exactlp.verify({"measure": "tolls", "values": {"gamma": "2.012"}}).verdict == "refuted"


@pytest.mark.parametrize(
    ("kind", "degree", "expected"),
    [("constant", 1, "1 + 2/sqrt(3)"), ("constant", 2, "16/3"), ("marginal", 1, "3"), ("marginal", 2, "13")],
)
def test_simple_tolls_for_any_number_of_players(kind, degree, expected):
    result = exactlp.tolls(degree, kind=kind)
    assert result.gamma == result.limit == exactlp.number(expected)
    assert 0 <= result.gamma - exactlp.tolls(degree, players=40, kind=kind).gamma < Fraction(1, 50)
    stated = exactlp.bound(claim={"measure": "tolls", "degree": degree, "tolls": list(result.tolls.values())})
    assert stated.gamma == result.gamma


def test_no_tolls_help_a_resource_that_is_free_for_one_user():
    assert exactlp.tolls(latency="x - 1").verdict == "infeasible"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"weighted": True}, "unweighted"),
        ({"epsilon": 1}, "epsilon must be 0"),
        ({"tolls": ["0", "1"], "kind": "constant"}, "local ones"),
        ({"tolls": ["0", "5 - x/100"]}, "fails at k = 501"),
        ({"tolls": ["0", {"table": [3], "tail": "1"}]}, "fails at k = 1"),
    ],
)
def test_refusals_for_any_number_of_players(keys, message):
    with pytest.raises(exactlp.InputError, match=message):
        exactlp.bound(claim={"measure": "tolls"} | keys)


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
