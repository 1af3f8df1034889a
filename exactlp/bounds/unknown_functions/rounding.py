"""Short decimals for the table of a potential or a toll, which still meet the conditions on it."""

from gmpy2 import mpq

from exactlp.cutting.decimal_faces import nearest
from exactlp.cutting.facial_reduction import power_below
from exactlp.cutting.rounding import round_up
from exactlp.exact import Number, absolute
from exactlp.models import Linear, Model, Piecewise
from exactlp.models.builtin.function_conditions import condition_formulas, condition_names


def rounded_table(model: Model, term: int, function: Piecewise, places: int) -> Piecewise:
    """The function with so many decimals, on the scale of its latency term. The tail stays as it is.

    A condition at one load involves the next at most, so the entries are fixed from the last to the first.
    """
    latency = model.latencies[term].polynomial
    unit = power_below(absolute(latency(1) or latency(2)), 10) / 10**places
    table = list(function.table)
    following = function.tail(len(table) + 1)
    for load in range(len(table), 0, -1):
        entry = table[load - 1]
        if entry != function.tail(load):
            entry = nearest(entry, unit)
        least, most = _allowed_range(model, term, load, following)
        # A rational limit is kept, since it is often simple and tight. An irrational one is rounded inwards.
        if entry < least:
            entry = least if isinstance(least, mpq) else min(round_up(least, unit), most)
        if entry > most:
            entry = most if isinstance(most, mpq) else max(-round_up(-most, unit), least)
        table[load - 1] = following = entry
    return Piecewise(tuple(table), function.tail).shortest()


def _allowed_range(model: Model, term: int, load: int, following: Number) -> tuple[Number, Number]:
    """The least and the greatest f(load) that the conditions allow, given f(load + 1)."""
    values = {load: Linear.unknown("f"), load + 1: Linear.of(following)}
    lower: list[Number] = []
    upper: list[Number] = []
    for formula in condition_formulas(model):
        slack = formula(condition_names(model, term, values.__getitem__, load))
        rate = slack.parts["f"]
        limits = lower if rate > 0 else upper
        limits.append(-slack.constant / rate)
    return max(lower), min(upper)


def shortened(value: Number, precision: mpq) -> mpq:
    """A decimal near the value: within the precision, and within that share of a small value."""
    if not value:
        return mpq(0)
    return nearest(value, precision * min(power_below(absolute(value), 10), mpq(1)))
