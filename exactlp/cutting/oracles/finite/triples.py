"""The oracle for n players who are all alike, so that a resource is a triple (a, x, b) of counts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property, partial
from heapq import merge
from itertools import groupby
from typing import Any

from exactlp.cutting.oracles.finite.base import FiniteOracle, LeastSlacks, Resource, over_one_denominator
from exactlp.cutting.oracles.finite.by_load import ByLoad, Operand, as_table, at_each_load
from exactlp.cutting.oracles.finite.lines import Lines
from exactlp.exact import Algebraic, Number, as_number
from exactlp.lp.model.scalars import quotient
from exactlp.models import Claim, Linear, Value, flat_names, shaped
from exactlp.models.finite.triples import Block, blocks_at


class TripleOracle(FiniteOracle):
    """The oracle over triples. It limits both loads of the rows that it scans."""

    FIRST_LIMIT = 8
    GROWTH = 4

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self._constants = cache(self._tables_at_zero)
        if len(flat_names(claim.open)) > self.players:  # Each load has an unknown, which needs its rows.
            self.limit = self.players

    def violated(self, values: Mapping[str, Value], limit: int) -> Iterator[tuple[Resource, Number]]:
        as_given = cache(partial(blocks_at, self.model, values))
        for block, lines in self._lines(values, limit):
            latency, _ = self.model.tables[block.term]
            for k in lines.loads:
                o, least = lines.lowest(k)
                if least >= 0:
                    continue
                resource, slack = _resource(block, lines, k, o), quotient(least, lines.scale)
                if isinstance(slack, Algebraic):
                    slack = as_number(_slack_among(as_given(), resource))
                yield resource, slack / (resource.O * latency[resource.O] or 1)

    def tight(self, values: Mapping[str, Value]) -> Iterator[Resource]:
        for _, of_term in groupby(self._lines(values, self.players), key=lambda pair: pair[0].term):
            by_line = [_tight_on(block, lines, k) for block, lines in of_term for k in lines.loads]
            yield from merge(*by_line)  # Lazily, since every row may be tight.

    def first_violation(self, values: Mapping[str, Value]) -> Resource | None:
        found = []
        for block, lines in self._lines(values, self.players):
            for k in lines.loads:
                _, least = lines.lowest(k)
                if least < 0:
                    first = next(o for o, slack in enumerate(lines.line(k)) if slack < 0)
                    found.append(_resource(block, lines, k, first))
        return min(found, default=None)

    def least_slacks(self, values: Mapping[str, Value], term: int, limit: int) -> LeastSlacks:
        least: LeastSlacks = {}
        for block, lines in self._lines(values, limit):
            if block.term != term:
                continue
            p, q = block.apart or (0, 0)
            for k in lines.loads:
                for o, scaled in enumerate(lines.line(k)):
                    slack, loads = quotient(scaled, lines.scale), (k + p, o + q)
                    least[loads] = min(slack, least.get(loads, slack))
        return least

    def slack(self, resource: Resource, values: Mapping[str, Value]) -> Number:
        return as_number(_slack_among(blocks_at(self.model, values), resource))

    def form(self, resource: Resource) -> Linear:
        return Linear.of(_slack_among(self._in_unknowns, resource))

    @cached_property
    def _in_unknowns(self) -> list[Block]:
        symbols = {name: Linear.unknown(name) for name in flat_names(self.claim.open)}
        return blocks_at(self.model, {**self.claim.values, **shaped(symbols, self.claim.open)})

    def _tables_at_zero(self, limit: int) -> list[list[Operand]]:
        """Each block's tables when every unknown is 0."""
        zeros = dict.fromkeys(flat_names(self.model.unknowns), 0)
        return [_parts(block, limit) for block in blocks_at(self.model, shaped(zeros, self.model.unknowns))]

    def _lines(self, values: Mapping[str, Value], limit: int) -> Iterator[tuple[Block, Lines]]:
        """A slack s is affine in the values v. So d*s(v) = s(d*v) + (d - 1)*s(0), with no long fractions."""
        flat = self.flattened(values)
        [numerators], d = over_one_denominator([flat.values()])
        scaled = shaped(dict(zip(flat, numerators, strict=True)), self.model.unknowns)
        for block, constants in zip(blocks_at(self.model, scaled), self._constants(limit), strict=True):
            count = min(limit, block.players) + 1
            parts = zip(_parts(block, limit), constants, strict=True)
            tables = [as_table(part + (d - 1) * constant, count) for part, constant in parts]
            (base, both, only, ends), scale = over_one_denominator(tables)
            yield block, Lines(block.players, base, both, only, ends, d * scale)


def _parts(block: Block, limit: int) -> list[Operand]:
    """The four tables of `Lines`, for the loads up to the limit."""
    functions = {name: at_each_load(value) for name, value in block.names.items() if callable(value)}
    part: Callable[..., Operand] = replace(block, names={**block.names, **functions}).part
    loads = ByLoad(range(min(limit, block.players) + 1))
    base = part(loads, 0, 0, 0)
    both = part(loads, 0, 1, 0) - base
    only = part(loads, 0, 0, 1) - base
    ends = part(0, loads, 0, 0) - part(0, 0, 0, 0)
    return [base, both, only, ends]


def _resource(block: Block, lines: Lines, k: int, o: int) -> Resource:
    p, q = block.apart or (0, 0)
    return Resource(o + q, k + p, block.term, (*lines.triple(k, o), *block.apart))


def _tight_on(block: Block, lines: Lines, k: int) -> Iterator[Resource]:
    for o in lines.zeros(k):
        yield _resource(block, lines, k, o)


def _slack_among(blocks: list[Block], resource: Resource) -> Any:
    """The resource's row, evaluated in its own block. It is a linear form if that has unknowns."""
    triple, apart = resource.users[:3], resource.users[3:]
    block = next(block for block in blocks if block.term == resource.term and block.apart == apart)
    return block.slack(*triple)
