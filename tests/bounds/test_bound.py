from fractions import Fraction
from itertools import count, product

import pytest

import exactlp
from exactlp import InputError, number


def checked(result):
    assert (result.verdict, exactlp.check(result.certificate).verdict) == ("proved", "valid")
    return result


def least(*arguments, **keys):
    result = checked(exactlp.bound(*arguments, **keys))
    assert result.is_least
    return result


def test_the_cubic_walk():
    result = least("walk", degree=3)
    assert result.values == {"gamma": Fraction(17929, 34), "y": Fraction(369, 34)}
    assert [(pair.K, pair.O, pair.latency) for pair in result.tight_pairs] == [(4, 1, "x^3"), (5, 1, "x^3")]
    assert result.tight_rays == ()


@pytest.mark.parametrize(
    ("measure", "weighted", "degree", "expected"),
    [
        ("pos", False, 1, "1 + 1/sqrt(3)"),
        ("walk", False, 1, "2 + sqrt(5)"),
        ("poa", True, 1, "(3 + sqrt(5))/2"),
        ("walk", True, 1, "4 + 2*sqrt(3)"),
        ("walk", False, 4, "3313881/353"),
        ("walk", False, 5, "100499251/499"),
        *(
            (measure, weighted, 0, "1")
            for measure, weighted in product(("poa", "pos", "walk"), (False, True))
            if (measure, weighted) != ("pos", True)
        ),
    ],
)
def test_known_values(measure, weighted, degree, expected):
    assert least(measure, degree, weighted=weighted).gamma == number(expected)


@pytest.mark.parametrize(
    ("measure", "weighted", "degree", "decimal", "minpoly"),
    [
        ("pos", False, 2, "2.361206272039", (-13, 105, -87, 19)),
        ("pos", False, 3, "3.321603461487", (4252, -97732, 91914, -29356, 3139)),
        ("pos", False, 4, "4.398115412176", None),
        ("walk", False, 2, "37.588700467505", (39366, -1107, -36, 1)),
        ("poa", True, 2, "9.909268338991", (-1, 1, -10, 1)),
        ("poa", True, 3, "47.818633784049", None),
        ("walk", True, 2, "90.302306736901", (-27, -27, -90, 1)),
        ("walk", True, 3, "1521.451687850795", None),
    ],
)
def test_known_irrationals(measure, weighted, degree, decimal, minpoly):
    result = least(measure, degree, weighted=weighted)
    assert result.gamma.decimal == decimal
    assert minpoly in (None, result.gamma.minpoly)
    claim = {"measure": measure, "weighted": weighted, "degree": degree, "values": result.to_json()["values"]}
    assert exactlp.verify(claim).verdict == "proved"
    claim["values"]["gamma"] = f"{result.gamma} - 1e-25"
    assert exactlp.verify(claim).verdict == "refuted"


def closed_poa(d, epsilon):
    """Christodoulou, Koutsoupias and Spirakis, as the paper quotes them."""
    e = 1 + epsilon
    z = next(z for z in count(1) if Fraction(z ** (d + 1), (z + 1) ** d) >= e) - 1
    top = e * ((z + 1) ** (2 * d + 1) - z ** (d + 1) * (z + 2) ** d)
    return top / ((z + 1) ** (d + 1) - z ** (d + 1) - e * ((z + 2) ** d - (z + 1) ** d))


@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5, 8])
def test_poa_equals_the_closed_formula(degree):
    whole_psi = [Fraction(z ** (degree + 1), (z + 1) ** degree) - 1 for z in (degree + 1, degree + 2)]
    for epsilon in [Fraction(0), Fraction(1, 2), Fraction(1), Fraction(50), *whole_psi]:
        assert least("poa", degree, epsilon=epsilon).gamma == closed_poa(degree, epsilon)


def test_degree_20():
    assert least("poa", 20).gamma == closed_poa(20, Fraction(0))
    walk = least("walk", 20)
    for pair in walk.tight_pairs:
        part = sum(j**20 for j in range(1, pair.K + 1)) - (pair.K + 1) ** 20
        assert (pair.O, walk.values["y"] * part + walk.gamma) == (1, pair.K**21)
    assert len(walk.tight_pairs) == 2


@pytest.mark.parametrize("epsilon", ["0", "1/10", "1/3", "1/2", "1", "5/4", "sqrt(2) - 1"])
def test_affine_formulas_in_epsilon(epsilon):
    e, cut = f"({epsilon})", f"({min(number(epsilon), 1)})"
    assert least("pos", epsilon=epsilon).gamma == number(f"(1 + sqrt(3))/({cut} + sqrt(3))")
    assert least("pos", epsilon=epsilon, weighted=True).gamma == number(f"2/(1 + {cut})")
    psi = number(f"(1 + {e} + sqrt({e}^2 + 6*{e} + 5))/2")
    weighted = least("poa", epsilon=epsilon, weighted=True)
    assert (weighted.gamma, [ray.slope for ray in weighted.tight_rays]) == (psi**2, [psi])


@pytest.mark.parametrize("degree", [2, 5, 7])
def test_weighted_poa_is_a_power_of_the_generalised_golden_ratio(degree):
    result = least("poa", degree, weighted=True)
    phi = result.tight_rays[0].slope
    assert (phi + 1) ** degree == phi ** (degree + 1) == result.gamma


def test_smoothness():
    assert least("poa").smoothness == (Fraction(5, 3), Fraction(1, 3))


@pytest.mark.parametrize(
    ("keys", "digits", "expected"),
    [
        ({"measure": "pos", "degree": 2}, 3, "2.362"),
        ({"measure": "pos", "degree": 3}, 3, "3.322"),
        ({"measure": "pos", "degree": 3}, 12, "3.321603461488"),
        ({"measure": "walk", "degree": 2}, 4, "37.5888"),
        ({"measure": "walk", "degree": 3}, 0, "528"),
        ({"measure": "poa"}, 3, "2.5"),
        ({"measure": "poa", "weighted": True}, 2, "2.62"),
        ({"measure": "walk", "degree": 3, "players": 6}, 2, "78.53"),
        ({"measure": "poa", "social": "max", "players": 10}, 2, "4.67"),
    ],
)
def test_digits_gives_decimals_that_are_proved(keys, digits, expected):
    result = checked(exactlp.bound(**keys, digits=digits))
    assert result.gamma == number(expected)
    numbers = [
        n for value in result.values.values() for n in (value if isinstance(value, tuple) else [value])
    ]
    assert all((n * 10 ** (digits + 4)).denominator == 1 for n in numbers)
    assert exactlp.verify(keys | {"values": result.values}).verdict == "proved"


def test_digits_moves_on_when_the_optimum_has_no_decimal_multipliers():
    rows = ["gamma >= 3*y", "gamma >= 2 - 3*y"]
    assert checked(exactlp.bound(claim={"inequality": rows}, digits=1)).gamma == Fraction(11, 10)


@pytest.mark.parametrize(
    ("measure", "degree", "weighted"),
    [
        ("poa", 3, False),
        ("pos", 1, False),
        ("pos", 3, False),
        ("walk", 2, False),
        ("walk", 3, False),
        ("walk", 2, True),
    ],
)
def test_built_in_rows_typed_as_ones_own(measure, degree, weighted):
    parts = {
        "poa": "y*(K^(d+1) - O*(K+1)^d)",
        "pos": "y*(sum(j^d, j, 1, K) - sum(j^d, j, 1, O)) + z*(K^(d+1) - O*(K+1)^d)",
        "walk": "y*(K^(d+1)/(d+1) - O*(K+O)^d)" if weighted else "y*(sum(j^d, j, 1, K) - O*(K+1)^d)",
    }
    rows = [f"{parts[measure]} + gamma*O^(d+1) >= K^(d+1)".replace("d", str(d)) for d in range(degree + 1)]
    own = least(claim={"inequality": rows, "loads": "real" if weighted else "integer"})
    assert own.gamma == least(measure, degree, weighted=weighted).gamma


POA = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ({"inequality": POA, "values": {"y": 2}}, "3"),
        ({"inequality": POA.replace("y", "F_2")}, "5/2"),
        ({"inequality": POA, "where": "O >= 2"}, "11/6"),
        ({"inequality": POA, "where": "O >= 1", "loads": "real"}, "(3 + sqrt(5))/2"),
        ({"inequality": "gamma*O^2 >= K^2 where K <= 3*O + 1 and O >= 1"}, "16"),
        ({"inequality": "gamma + K^3 >= 5*K"}, "4"),
        ({"inequality": "y*(K^5 - O^5 + 2*(K^4 - O^4)) + gamma*O^5 >= K^5 where O >= 6"}, "4/3"),
        (
            {"inequality": "y*K^3 + z*K*(K+2*O)^2 + gamma*O^3 >= K^3 + 2*(y+z)*O*(K+O)^2", "loads": "real"},
            "2",
        ),
        ({"inequality": "gamma + K^3 >= 5*K", "loads": "real"}, "10*sqrt(15)/9"),
        ({"inequality": "gamma + K^2 + O^2 >= K*O + K + 3*O", "loads": "real"}, "13/3"),
        ({"inequality": "K^2 + 2*O^2 >= c*K*O", "maximize": "c"}, "2*sqrt(2)"),
        ({"inequality": "K^2 + c >= 2*K - 4", "minimize": "c", "free": "c"}, "-3"),
        ({"inequality": ["gamma >= 3", "y*K^2 + (4 - y)*O^2 >= 4*K*O"]}, "3"),
        (
            {
                "inequality": ["y*K^2 + gamma*O^2 >= 3*K*O", "(4 - y)*K^3 + gamma*O^3 >= 2*K*O^2"],
                "loads": "real",
            },
            "(81 + sqrt(31137))/288",
        ),
    ],
)
def test_own_rows(claim, expected):
    assert least(claim=claim).gamma == number(expected)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"inequality": "gamma*O^2 >= K^2"}, "infeasible"),
        ({"inequality": POA, "values": {"y": 1}}, "infeasible"),
        ({"inequality": POA, "loads": "real"}, "infeasible"),
        ({"inequality": POA.replace("K+1", "K+6"), "loads": "real"}, "infeasible"),
        ({"measure": "poa", "players": 3, "latency": [0, 0, 1]}, "infeasible"),
        ({"inequality": "gamma*K^2 + O^2 >= K*O", "maximize": "gamma"}, "unbounded"),
        ({"inequality": "gamma*K + y*K >= K", "free": ["gamma"]}, "unbounded"),
    ],
)
def test_duals_without_an_optimum_come_with_evidence(claim, verdict):
    result = exactlp.bound(claim=claim)
    assert (result.verdict, result.gamma, result.exit_status) == (verdict, None, 1)
    assert (result.certificate["kind"], exactlp.check(result.certificate).verdict) == (verdict, "valid")
    assert "because" in str(result)


@pytest.mark.parametrize("first", [5, 40])
def test_a_tangent_ray_does_not_hide_a_far_pair(first):
    result = least(claim={"inequality": f"y*(K^2 - O*(K + 3)) + gamma*O^2 >= K^2 where O >= {first}"})
    assert {pair.O for pair in result.tight_pairs} == {first}


def test_an_optimum_that_is_not_found_is_enclosed_and_labelled(monkeypatch):
    monkeypatch.setattr("exactlp.cutting.tangency.TangencyGuesser.guess", lambda *_: None)
    monkeypatch.setattr("exactlp.cutting.loop._ROUNDS", 40)
    result = checked(exactlp.bound("walk"))
    assert result.limit < number("2 + sqrt(5)") < result.gamma < result.limit + Fraction(1, 10**12)
    assert not result.is_least
    assert "was not found" in str(result)


def test_a_nonlinear_row_is_refused_by_its_term():
    with pytest.raises(InputError, match=r"the term y\*z\*K is not linear"):
        exactlp.bound(claim={"inequality": "y*z*K + gamma*O >= K"})


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_the_exported_dual_has_the_same_optimum(tmp_path, suffix):
    path = tmp_path / f"dual.{suffix}"
    for keys in ({"degree": 3}, {"degree": 2, "players": 5}):
        assert exactlp.bound("walk", lp=path, **keys).gamma == exactlp.solve(path).objective


@pytest.mark.parametrize(("measure", "weighted"), [("walk", False), ("pos", False), ("poa", True)])
def test_the_shortcuts_for_high_degrees_change_no_report(monkeypatch, measure, weighted):
    plain = least(measure, 7, weighted=weighted)
    monkeypatch.setattr("exactlp.prover.shifts.search._HIGH_DEGREE", 3)
    short = least(measure, 7, weighted=weighted)
    assert short.to_json() == plain.to_json()
    assert short.certificate != plain.certificate


def test_an_optimum_that_is_not_attained_keeps_the_released_values():
    """The second search proves the same gamma with y = 4."""
    row = "y*sum(j^2, j, 1, K) + gamma*O^3 >= K^3 + K*O/2 where O >= 1"
    result = exactlp.bound(claim={"inequality": row})
    assert (dict(result.values), result.limit) == ({"gamma": Fraction(1, 50), "y": 3}, 0)
