import pytest

import exactlp

ROW = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"
Z = {"parameters": {"z": "integer"}}
FLAT = {"measure": "poa", "players": 60, "latency": "1", "values": {"gamma": 1, "y": 1}}


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"inequality": "(2*K - 1)^2*z + (O + z)^2 >= 0", "tight_pairs": [["1/2", "-z"]], **Z}, "undecided"),
        ({"inequality": "K^2 + z*O >= 0 where K >= 1", "tight_pairs": [[0, 0]], **Z}, "refuted"),
        ({"inequality": "(K - z + 1)^2 >= 0 where z >= 1", "tight_pairs": [["z - 1", 0]], **Z}, "proved"),
        ({"inequality": "(2*K - 1)^2 >= 0", "tight_pairs": [["1/2", 0]]}, "refuted"),
        ({"inequality": "K^2 >= O^2 where K >= O", "tight_slopes": [1]}, "proved"),
        ({"inequality": "(K - O)^2 >= 0 where K >= 2*O", "tight_slopes": [1]}, "refuted"),
        ({"inequality": "z*(K - O)^2 >= 0", "tight_slopes": [1], **Z}, "proved"),
        ({"inequality": "z*(K - O)^2 >= 0", "tight_slopes": [2], **Z}, "refuted"),
        (FLAT | {"tight_pairs": [[50, 50], [0, 0]]}, "proved"),
        (FLAT | {"tight_pairs": [[61, 0]]}, "refuted"),
        ({"measure": "poa", "values": {"gamma": 3}, "find": "y", "tight_pairs": [[1, 1]]}, "undecided"),
    ],
)
def test_stated_tight_places(claim, verdict):
    assert exactlp.verify(claim).verdict == verdict


def test_least_says_which_values_stayed_fixed():
    fixed = exactlp.verify({"inequality": ROW, "values": {"gamma": 4, "y": 3}, "least": True})
    assert "least for the given y" in str(fixed)
    assert (
        exactlp.verify({"inequality": ROW, "values": {"gamma": 4}, "find": "y", "least": True}).verdict
        == "refuted"
    )


def test_explain_decides_what_an_open_claim_asserts():
    assert exactlp.explain({"measure": "poa", "tight_pairs": [[7, 1]]}).verdict == "refuted"
    assert "and least" in str(
        exactlp.explain({"inequality": "O*(K+1) <= lambda*O^2 + K^2/3", "minimize": "lambda"})
    )


@pytest.mark.parametrize(("gamma", "verdict"), [("115/12", "proved"), ("115/12 - 1e-20", "refuted")])
def test_find_asks_only_that_multipliers_exist(gamma, verdict):
    assert (
        exactlp.verify({"measure": "poa", "degree": 2, "find": "y", "values": {"gamma": gamma}}).verdict
        == verdict
    )
