import tomllib
from importlib.resources import files

import pytest

from exactlp.errors import InputError
from exactlp.games import constructions
from exactlp.games.game import Game
from exactlp.papers.direct_checks import CHECKS

CLAIMS = ["affine-reduction", "poa-affine-game", "poa-weighted-game", "poa-weighted-family"]
CLAIMS += ["pos-quadratic-lower", "pos-cubic-lower"]


def read(name, old="", new=""):
    text = (files("exactlp.papers") / "bilo" / f"{name}.toml").read_text(encoding="utf-8")
    assert old in text
    return tomllib.loads(text.replace(old, new))


def decide(claim, **changes):
    return CHECKS[claim["check"]](claim["given"] | changes)


@pytest.mark.parametrize("name", CLAIMS)
def test_the_bundled_claims_hold(name):
    holds, covered = decide(read(name))
    assert holds and len(covered) <= 45 and len(read(name)["title"]) <= 55


def test_the_claims_are_about_the_public_constructions():
    assert Game.load(read("poa-affine-game")["given"]["game"]) == constructions.affine_poa_game()
    assert Game.load(read("poa-weighted-game")["given"]["game"]) == constructions.weighted_poa_game()


@pytest.mark.parametrize(
    ("name", "old", "new", "fault"),
    [
        ("affine-reduction", '"3*x/2"', '"3*x/4"', "the costs differ"),
        ("affine-reduction", "2*x + 3", "2*x + 4", "the costs differ"),
        ("affine-reduction", '"c/1" = "5*x"', '"c/1" = "5"', "not a*x"),
        ("poa-affine-game", '"5/2"', '"7/2"', "K over O is 5/2"),
        ("poa-affine-game", "5*x", "6*x", "K is not an equilibrium"),
        ("poa-weighted-game", '"(3 + sqrt(5))/2"', '"(3 + sqrt(6))/2"', "K over O"),
        ("poa-weighted-game", "2*x", "1*x", "K is not an equilibrium"),
        ("poa-weighted-family", "+ t + 2)", "+ t + 3)", "t = 1, y = 2: K is not"),
        ("poa-weighted-family", "+ t + 2)", "+ t + 1)", "the bound is not attained"),
        ("poa-weighted-family", "- t - 2)", "- t - 3)", "epsilon is negative"),
        ("poa-weighted-family", "4*y))/2)^2", "4*y))/2)^3", "K over O"),
        ("pos-quadratic-lower", "291363126371", "291363126372", "the limit is"),
        ("pos-quadratic-lower", "1.5595", "1.5596", "the limit is"),
        ("pos-quadratic-lower", '"2.1859"', '"2.1869"', "below the bound"),
        ("pos-quadratic-lower", "(n1 + 1)", "(n1 + 0)", "K is not unique"),
        ("pos-cubic-lower", "/14", "/15", "the limit is"),
        ("pos-cubic-lower", '"2.7558"', '"2.7559"', "below the bound"),
    ],
)
def test_a_changed_digit_is_refuted(name, old, new, fault):
    holds, text = decide(read(name, old, new))
    assert not holds and fault in text


def test_a_ratio_that_k_attains_but_another_equilibrium_exceeds_is_refuted():
    claim = read("poa-affine-game", "K = [0, 1, 1]", "K = [1, 0, 0]")
    assert decide(claim, ratio=1) == (False, "the ratio is 5/2")


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("poa-affine-game", {"ration": 1}, "did you mean 'ratio'"),
        ("poa-affine-game", {"game": "game.json"}, "game: expected the keys"),
        ("poa-affine-game", {"game": {"resources": {}, "players": [{"strategies": [[]]}]}}, "'K' is missing"),
        (
            "affine-reduction",
            {"game": {"resources": {}, "players": [{"strategies": [[], []]}] * 99}},
            "limit",
        ),
        ("affine-reduction", {"reduced": {"a": "x"}}, "reduced: player 1"),
        ("poa-weighted-family", {"last_t": 1000}, "last_t: .* past the limit"),
        ("poa-weighted-family", {"first_t": 7}, "last_t: expected a whole number from 7"),
        ("poa-weighted-family", {"ratio": "psi"}, "ratio: unknown name"),
        ("pos-cubic-lower", {"r": "n1 - n2"}, "r: expected a polynomial"),
        ("pos-cubic-lower", {"r": "n1^4"}, "higher degree"),
        ("pos-cubic-lower", {"proportion": 0}, "proportion: must be positive"),
        ("pos-cubic-lower", {"enumerate_to": 99}, "past the limit"),
    ],
)
def test_bad_tables_are_refused(name, changes, message):
    with pytest.raises(InputError, match=message):
        decide(read(name), **changes)


@pytest.mark.parametrize("check", CHECKS)
def test_a_missing_key_is_refused(check):
    with pytest.raises(InputError, match="is missing"):
        CHECKS[check]({})
