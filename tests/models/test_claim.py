import codecs
import contextlib
import json
import random
from fractions import Fraction

import pytest

import exactlp
from exactlp.errors import InputError
from exactlp.models import load_claim
from exactlp.models.claim import BUNDLED

CLAIM = """title = "Bilò"
measure = "poa"
degree = 1

[values]
gamma = "5/2"
y = 1.5
"""
ROW = "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2"
VALUES = {"gamma": "5/2", "y": "3/2"}


@pytest.mark.parametrize(
    "data",
    [
        CLAIM.encode("utf-8-sig"),
        CLAIM.encode("utf-16"),
        codecs.BOM_UTF16_BE + CLAIM.encode("utf-16-be"),
        CLAIM.encode("utf-16-le"),
        CLAIM.encode("cp1252"),
        CLAIM.replace("\n", "\r\n").encode(),
        CLAIM.replace("\n", "  \n   ").encode(),
        CLAIM.replace(" = ", "\u00a0=\u00a0").encode(),
        CLAIM.replace("gamma", "γ").encode(),
        CLAIM.replace("5/2", r"\frac{5}{4} \times 2").encode(),
        CLAIM.replace("5/2", r"\frac{\sqrt{25}}{2}").encode(),
        CLAIM.replace("measure", "Measure").replace("poa", " PoA").replace("values", "VALUES").encode(),
        json.dumps({"title": "Bilò", "measure": "poa", "values": {"γ": 2.5, "y": 1.5}}).encode(),
    ],
)
@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
def test_files_as_people_save_them(tmp_path, data):
    path = tmp_path / "claim.toml"
    path.write_bytes(data)
    claim = load_claim(path)
    assert (claim.labels.title, claim.model.measure, claim.model.degree) == ("Bilò", "poa", 1)
    assert claim.values == {"gamma": Fraction(5, 2), "y": Fraction(3, 2)}


def test_a_toml_float_is_read_from_its_digits(tmp_path):
    path = tmp_path / "claim.toml"
    path.write_text(CLAIM.replace('"5/2"', "2.49999999999999999999999999999999999999"))
    assert exactlp.verify(path).verdict == "refuted"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("degree", "degre", "did you mean 'degree'"),
        ("gamma", "gama", "did you mean 'gamma'"),
        ('"poa"', '"pao"', "measure: unknown value"),
        ('"5/2"', "5/2", "line 6.*in quotes"),
        ("1.5", "1,5", "comma is ambiguous"),
        ('"5/2"', "“5/2”", "straight quotes"),
        ("1.5", "-1.5", "y: it is negative"),
        ("1.5", "nan", "not a finite number"),
        ("1.5", "[1, 2]", "not a list"),
        ("y = 1.5", "", "has no y"),
        ("degree = 1", "degree = 1000000000", "past the limit"),
        ("degree = 1", "degree = 1.5", "whole number"),
        ("degree = 1", 'degree = 1\nlatency = ["x"]', "not both"),
        ("degree = 1", 'latency = "1/x"', "not a polynomial.*number of players"),
        ("degree = 1", 'latency = "5 - x"', "never decreases"),
        ("degree = 1", 'latency = "3 - x"\nplayers = 5', "negative at x = 4"),
        ("degree = 1", "latency = [1, 4]\nplayers = 5", "need 5 values"),
        ("degree = 1", "epsilon = -1", "must not be negative"),
        ("degree = 1", "weighted = true\nplayers = 3", "real loads"),
        ("degree = 1", 'social = "max"', "number of players"),
        ("degree = 1", 'loads = "real"', "goes with `inequality`"),
        ("degree = 1", "version = 2", "newer"),
        ("degree = 1", "degree = " + "[" * 5000, "nested too deeply"),
        ("degree = 1", "a" + ".a" * 5000 + " = 1", "limit"),
        ("degree = 1", "degree = 0x" + "f" * 200_000, "limit"),
        ("degree = 1", 'note = "' + '\\"' * 100_000, "not valid TOML"),
        ("degree = 1", "degree = " + "9" * 5000, "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_files_name_the_place_and_the_cause(cli, tmp_path, old, new, message):
    path = tmp_path / "claim.toml"
    path.write_text(CLAIM.replace(old, new))
    with pytest.raises(InputError, match=f"claim.toml: .*{message}"):
        exactlp.verify(path)
    outcome = cli("verify", path, "--json")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"inequality": "K^2"}, "no >= or <="),
        ({"inequality": "K = O"}, "needs >= or <="),
        ({"inequality": "yK >= KO"}, "ambiguous"),
        *(
            ({"inequality": f"K >= O where K >= 1{gap}O >= 1"}, "run together")
            for gap in (" & ", "\n", r"\quad ", " ")
        ),
        ({"inequality": "K + O >= O\n-O >= 0"}, "run together"),
        ({"inequality": "gamma*O^2 >= K*O and K >= 0"}, "the word 'and'"),
        ({"inequality": "gamma*O^2 >= C(K)"}, "write out the function"),
        ({"inequality": "(2e+1)*K >= 10*e*K", "values": {"e": 1}}, "e is a name"),
        ({"inequality": ROW, "values": {"gamma": 3, "y": "gamma - 1"}, "least": True}, "vary gamma"),
        ({"inequality": "(gamma + 2)*O >= 0", "values": {"gamma": -1}, "least": 0}, "negative gamma"),
        ({"measure": "poa", "weighted": True, "latency": "sum(j, j, 1, x)"}, "must be integers"),
        ({"measure": "poa", "latency": "1," * 400_000}, "limit"),
        ({"measure": "poa", "epsilon": "1e90000"}, "limit"),
        ({"measure": "poa", "epsilon": "root(x^64 - 2*(10^2000*x - 1)^2, 0)"}, "limit"),
        ({"inequality": "K >= 10", "parameters": {"e": "integer"}, "where": "K >= 2e+1"}, "e is a name"),
        (
            {"inequality": "K >= 0", "parameters": {"e": "integer"}, "tight_pairs": [[0, "2e+1"]]},
            "e is a name",
        ),
        ({"inequality": "c >= e", "minimize": "c + 2e+1"}, "e is a name"),
        ({"inequality": "k >= 0"}, "capitals"),
        ({"inequality": ROW, "values": VALUES | {"z": 1}}, "unknown name 'z'"),
        ({"inequality": ROW, "values": VALUES | {"K": 1}}, "cannot have a value"),
        ({"inequality": "K >= 0", "where": "K*O >= 1"}, "linear"),
        ({"inequality": "K >= 0", "where": "K > 0", "loads": "real"}, "strict"),
        ({"inequality": "sum(j, j, 1, K) >= 0", "loads": "real"}, "must be integers"),
        ({"inequality": ROW, "measure": "poa"}, "either"),
        ({"measure": "poa", "values": {"lambda": 1, "mu": 1}}, "below 1"),
        ({"measure": "pos", "degree": 2, "weighted": True}, "no pure equilibrium"),
        ({"measure": "pos", "latency": "2^x", "players": 3, "epsilon": "1/2"}, "approximate potential"),
        ({"measure": "walk", "values": {"gamma": 5, "y": [1, 2]}}, "needs `players`"),
        ({"measure": "walk", "players": 3, "values": {"gamma": 5, "y": [1, 2]}}, "each of the 3 players"),
    ],
)
def test_claims_without_a_sound_meaning_are_refused(claim, message):
    with pytest.raises(InputError, match=message):
        exactlp.verify(claim)


@pytest.mark.parametrize("where", ["1 <= O <= 2K", "O >= 1 && 2K >= O", "O > 0, 2K >= O", "O >= 1; O <= 2K"])
def test_ways_to_write_conditions(where):
    assert exactlp.verify({"inequality": f"K >= 1 when {where}"}).verdict == "proved"
    assert exactlp.verify({"inequality": "K >= 2", "where": where}).verdict == "refuted"


def test_a_pasted_row():
    row = r"\frac{3}{2}\left(K_e² − O_e(K_e+1)\right) + γO_e^{2} ≥ K_e^2"
    assert exactlp.verify({"inequality": row, "values": {"γ": "5/2"}}).verdict == "proved"
    assert exactlp.verify({"inequality": row, "values": {"γ": "2.499"}}).verdict == "refuted"


def test_smoothness_is_a_claim_in_its_own_scale():
    result = exactlp.verify({"measure": "poa", "values": {"λ": "5/3", "μ": "1/3"}})
    assert (result.verdict, result.to_json()["values"]["gamma"]) == ("proved", "5/2")
    found = exactlp.verify({"measure": "poa", "values": {"lambda": "3/2", "mu": "1/3"}}).counterexample
    assert (found.K, found.O, found.slack) == (1, 1, Fraction(3, 2) + Fraction(1, 3) - 2)


def mutated(text, chance):
    pieces = [*"[]{}=\"',.#\n 019-/^*()KOxyz\\", "true", "players = 3\n", "sqrt(2)", "[[", "1e5", "where "]
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(["", *pieces]) + text[at + chance.randint(0, 4) :]
    return text


def test_damaged_files_are_decided_or_refused(tmp_path):
    chance, path, verdicts = random.Random(2), tmp_path / "claim.toml", []
    names = ("walk-cubic", "poa-affine", "pos-weighted", "poa-quadratic", "walk-weighted")
    texts = [(BUNDLED / "bilo" / f"{name}.toml").read_text("utf-8") for name in names]
    for _ in range(600):
        path.write_text(mutated(chance.choice(texts), chance), "utf-8")
        with contextlib.suppress(InputError):
            verdicts.append(exactlp.verify(path, budget=300).to_json()["verdict"])
    assert {"proved", "refuted"} <= set(verdicts)
