"""A record behaves as the frozen dataclass that it stands for."""

import copy
import inspect
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from itertools import combinations

import pytest

from exactlp import TightPair
from exactlp.record import record


def made_by(decorator):
    @decorator
    class Base:
        """It has one of each kind of field."""

        a: int
        b: list = field(default_factory=list, compare=False)
        c: int = field(kw_only=True)

    @decorator
    class Derived(Base):
        """It adds a last step."""

        d: int = field(default=4, repr=False)

        def __post_init__(self):
            object.__setattr__(self, "d", 2 * self.d)

    return Derived


OURS, THEIRS = made_by(record), made_by(dataclass(frozen=True))


def outcome(kind, values, named):
    try:
        made = kind(*values, **named)
    except TypeError:
        return None
    return asdict(made), repr(made), hash(made), repr(replace(made, c=0))


def test_every_call_is_taken_or_refused_alike():
    calls = [
        (range(count), dict.fromkeys(names, 9))
        for count in range(5)
        for size in range(5)
        for names in combinations("abcde", size)
    ]
    expected = [outcome(THEIRS, *call) for call in calls]
    assert [outcome(OURS, *call) for call in calls] == expected
    assert 10 < sum(each is not None for each in expected) < 20


def test_the_signature_is_the_same():
    def shape(kind):
        return [(p.name, p.kind, p.default is p.empty) for p in inspect.signature(kind).parameters.values()]

    assert shape(OURS) == shape(THEIRS)
    assert OURS.__match_args__ == THEIRS.__match_args__
    assert OURS(1, c=2).b is not OURS(1, c=2).b


def test_it_is_frozen_and_can_be_extended():
    pair = TightPair(1, 2, "x")
    for change in (
        lambda: setattr(pair, "K", 0),
        lambda: delattr(pair, "K"),
        lambda: setattr(pair, "new", 0),
    ):
        with pytest.raises(FrozenInstanceError):
            change()
    assert pickle.loads(pickle.dumps(pair)) == copy.deepcopy(pair) == pair

    @dataclass(frozen=True)
    class Noted(TightPair):
        note: str = ""

    class Plain(TightPair):
        pass

    assert Noted(1, 2, "x", "a").K == 1
    plain = Plain(1, 2, "x")
    plain.own = 5
    assert plain.own == 5
