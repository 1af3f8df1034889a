"""A weighted congestion game, with its file and its searches."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from exactlp._support import Progress
from exactlp._support.limits import DEGREE
from exactlp.errors import InputError, at, quoted
from exactlp.exact import Number
from exactlp.files import PathLike, json_text, write_whole
from exactlp.files.documents import keyed, read_choice, read_count, read_document
from exactlp.games import limits
from exactlp.games.analysis import Analysis, Enumeration
from exactlp.games.playing import PlayableGame
from exactlp.games.reading import Profile
from exactlp.games.worst_latencies import OUTCOMES, WorstLatencies, maximize
from exactlp.games.writing import VERSION, document_of, nfg_text
from exactlp.language import read_number

_KEYS = ("version", "title", "epsilon", "social", "resources", "players", "profiles")


class Game(PlayableGame):
    """A weighted congestion game. The arguments are the keys of a game file, and also its attributes.

    resources: each resource's name and latency: an expression in x, a number, or its values at 1, 2, ...
    players: for each, a mapping with `strategies`, a list of lists of resource names, and optionally a
        positive `weight` and a `name`.
    profiles: optionally "K" and "O", each with one strategy index for each player, from 0.
    title: free text.
    epsilon: players accept a cost within 1 + epsilon of their best.
    social: "sum", the sum of weight times cost, or "max", the highest cost of a player.

    Numbers are text, integers or Fractions. Anything that cannot be used is an InputError that names its
    place. Where a method's `epsilon` or `social` is None, the game's own is used.

    >>> game = Game({"a": "x", "b": "3"}, [{"strategies": [["a"], ["b"]]}] * 2)
    >>> print(game.social_cost([0, 0]), game.is_equilibrium([0, 0]), game.is_walk([0, 1]))
    4 True False
    """

    @classmethod
    def load(cls, source: PathLike | Mapping[str, Any]) -> "Game":
        """The game in `source`: the path of a JSON or TOML file, or a mapping with the same keys.

        Raises InputError if the file cannot be read, or does not hold a game.
        """
        if isinstance(source, Mapping):
            return cls._from_keys(source)
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"expected a path or the keys of a game, not {quoted(source)}")
        document = read_document(source, limits.FILE_BYTES)
        with at(source):
            return cls._from_keys(document)

    @classmethod
    def _from_keys(cls, document: Mapping[str, Any]) -> "Game":
        table = keyed(document, _KEYS)
        with at("version"):
            version = read_number(table.pop("version", VERSION))
            if version != VERSION:
                raise InputError(f"this exactlp reads version {VERSION}, not {quoted(str(version))}")
        for key in ("resources", "players"):
            if key not in table:
                raise InputError(f"the key {key!r} is missing")
        return cls(**table)

    def to_json(self) -> dict[str, Any]:
        """A fresh copy of the object that `save` writes, which `load` also takes."""
        return document_of(self)

    def save(self, path: PathLike) -> None:
        """Write the game to `path` as JSON. Raises InputError if that file cannot be written."""
        write_whole(path, json_text(self.to_json(), lambda _, depth: depth < 2) + "\n")

    def save_nfg(self, path: PathLike) -> None:
        """Write the game to `path` in Gambit's .nfg format, with minus the exact costs as payoffs.

        Raises InputError if a cost is irrational, the payoffs are too many, or the file cannot be written.
        """
        write_whole(path, nfg_text(self))

    def analyse(
        self,
        epsilon: object = None,
        social: str | None = None,
        *,
        walk: bool = True,
        listed: bool = False,
        progress: Progress | None = None,
    ) -> "Analysis[Game]":
        """The optimum, the equilibria and the worst one-round walk, by exhaustive search.

        epsilon, social: replace the game's own.
        walk: whether to search the walks, which is the slower part.
        listed: whether to keep the first equilibria, in the result's `listed`.
        progress: called now and then with the work done and the total, of the profiles and then of the walks.

        A search past its size limit raises nothing: the result's `declined` names it. A latency that is
        negative or undefined at a load that can arise is an InputError.
        """
        enumeration = Enumeration(self, self._epsilon_or_own(epsilon), self._social_or_own(social), progress)
        return enumeration.analyse(walk, listed)

    def optimum(self, social: str | None = None) -> Number:
        """The least social cost, under `social`. Raises InputError if the game is too large to search."""
        return self._decided(None, social, walk=False).costs["optimum"]

    def poa(self, epsilon: object = None, social: str | None = None) -> Number | None:
        """The price of anarchy at `epsilon`, under `social`: the worst equilibrium over the optimum.

        None if there is no equilibrium or the optimum is zero. Raises InputError if the game is too large.
        """
        return self._decided(epsilon, social, walk=False).poa

    def pos(self, epsilon: object = None, social: str | None = None) -> Number | None:
        """The price of stability at `epsilon`, under `social`: the best equilibrium over the optimum.

        None if there is no equilibrium or the optimum is zero. Raises InputError if the game is too large.
        """
        return self._decided(epsilon, social, walk=False).pos

    def walk(self, epsilon: object = None, social: str | None = None) -> Number | None:
        """The worst one-round walk at `epsilon` over the optimum, under `social`, for all orders and ties.

        None if the optimum is zero. Raises InputError if the game is too large.
        """
        return self._decided(epsilon, social, walk=True).walk

    def equilibria(self, epsilon: object = None) -> Iterator[Profile]:
        """Every pure equilibrium at `epsilon`, in lexicographic order, as the search finds it.

        Raises InputError at once if the game is too large.
        """
        return Enumeration(self, self._epsilon_or_own(epsilon), self.social).equilibria()

    def maximize(
        self,
        measure: str,
        degree: object = 1,
        epsilon: object = None,
        social: str | None = None,
        *,
        all_deviations: bool = False,
    ) -> "WorstLatencies[Game]":
        """Solve LP(K,O): the polynomial latencies that make the stored profile K costliest against O.

        measure: "poa" keeps K an equilibrium, and "walk" keeps it a walk in the listed order.
        degree: of the latencies, whose coefficients are not negative.
        epsilon, social: replace the game's own.
        all_deviations: compare each choice in K with every strategy, and not only with the one in O.

        Raises InputError if the game lacks K or O, or the program is past its limits.
        """
        with at("maximize"):
            measure = read_choice(measure, OUTCOMES)
        with at("degree"):
            highest = read_count(degree, 0, DEGREE)
        return maximize(
            self, measure, highest, self._epsilon_or_own(epsilon), self._social_or_own(social), all_deviations
        )

    def _decided(self, epsilon: object, social: str | None, walk: bool) -> "Analysis[Game]":
        result = self.analyse(epsilon, social, walk=walk)
        if result.declined:
            raise InputError(result.declined["walk" if walk else "profiles"])
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Game) and self.to_json() == other.to_json()

    def __repr__(self) -> str:
        return f"<Game with {len(self.players)} players and {len(self.resources)} resources>"
