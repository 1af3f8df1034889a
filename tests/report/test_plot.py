import sys

import pytest

import exactlp


def marks(picture):
    plane = picture.figure.axes[0]
    return {mark.get_label(): mark.get_offsets().tolist() for mark in plane.collections}


def test_violations_are_marked_exactly():
    found = marks(exactlp.plot("bilo/pos-quadratic-printed"))
    assert found["first violation (1852, 548)"] == [[1852, 548]] == found["violations"][:1]


def test_tight_pairs_and_rays_are_marked():
    picture = exactlp.plot("bilo/walk-affine")
    assert marks(picture) == {"tight pairs": [[1, 1]]}
    assert [line.get_label() for line in picture.figure.axes[0].lines] == ["tight ray K/O = (3 + sqrt(5))/2"]
    assert picture._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("claim", "is_violated"),
    [
        ("bilo/poa-weighted-printed", True),
        ("bilo/pos-cubic-table", True),
        ("bilo/poa-max", False),
        ({"title": r"$\bad{$", "inequality": "0 >= 0"}, False),
        ({"inequality": "y*(K^2 - O*(K+1)) + gamma*O^2 >= K^2 where O >= 2"}, False),
        ({"measure": "walk", "players": 4}, False),
        ({"measure": "poa", "players": 4, "values": {"gamma": 2, "y": "3/2"}}, True),
        ({"inequality": "10^400*K >= O^90"}, True),
    ],
    ids=lambda value: str(value)[:30],
)
def test_every_kind_of_claim_is_drawn(tmp_path, claim, is_violated):
    picture = exactlp.plot(claim, tmp_path / "slack.svg")
    assert ("violations" in marks(picture)) == is_violated
    assert (tmp_path / "slack.svg").stat().st_size > 1000


def test_a_table_is_drawn_along_its_longest_axis(cli, tmp_path):
    (line,) = exactlp.plot(exactlp.table("poa", players="2..4")).figure.axes[0].lines
    assert line.get_xydata().tolist() == [[2, 2], [3, 2.5], [4, 2.5]]
    assert cli("table", "poa", "--degree", "1..2", "--plot", tmp_path / "t.pdf").status == 0
    assert (tmp_path / "t.pdf").read_bytes().startswith(b"%PDF")


def test_a_missing_extra_names_its_install_command(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    outcome = cli("plot", "bilo/walk-cubic", tmp_path / "slack.png")
    assert outcome.status == 2
    assert 'pip install ".[plot]"' in outcome.err
