"""A table of bounds as text, CSV, Markdown, LaTeX, HTML or JSON."""

import csv
import io
from collections.abc import Callable
from html import escape as html
from typing import Any

from exactlp.bounds.table import Cell, Table
from exactlp.exact import Algebraic, Number, as_number
from exactlp.language import parse
from exactlp.models.builtin.measures import MEASURES
from exactlp.report import escape
from exactlp.report.headline import among, covered, searched_lines
from exactlp.report.latex.formulas import latex_formula
from exactlp.report.latex.text import latex_text
from exactlp.report.numbers import decimal_text, number_json
from exactlp.report.phrases import LabelledLine, aligned, short, value_text

_WIDEST_NUMBER = 80  # In characters. A longer exact value would push the other columns off the page.


def as_json(table: Table) -> dict[str, Any]:
    result: dict[str, Any] = {"measure": table.measure, "weighted": table.weighted, "social": table.social}
    if table.claim is not None:
        result["claim"] = table.claim
    if table.latencies:
        result["latency"] = list(table.latencies)
    result["rows"] = [_cell_json(cell) for cell in table.rows]
    return result


def _cell_json(cell: Cell) -> dict[str, Any]:
    row = {
        "degree": cell.degree,
        "epsilon": number_json(cell.epsilon),
        "players": cell.players,
        **{name: number_json(value) for name, value in cell.settings.items()},
        "verdict": cell.verdict,
        "gamma": number_json(cell.gamma),
        "least": cell.is_least,
    }
    if cell.reason:
        row["reason"] = cell.reason
    return row


def title(table: Table) -> str:
    if table.claim is not None or table.measure is None:
        return escape.terminal(table.claim or "")
    parts = [MEASURES[table.measure].TITLE]
    if table.weighted:
        parts.append("weighted players")
    if table.social == "max":
        parts.append("social cost max")
    if table.is_searched:
        parts.append("upper bounds from a search")
    if table.latencies:
        parts.append(f"latencies {short(', '.join(table.latencies))}")
    return "; ".join(parts)


def _grid(table: Table, exact: Callable[[Number], str], words: Callable[[str], str]) -> list[list[str]]:
    """The header and the rows. `exact` renders a number, and `words` any other text."""
    axes = list(table.rows[0].place)
    grid = [[*map(words, axes), "gamma", "decimal", "verdict"]]
    for cell in table.rows:
        line = [exact(as_number(cell.place[axis])) for axis in axes]
        if cell.gamma is None:
            verdict = f"{cell.verdict}: {cell.reason}" if cell.reason else cell.verdict
            line += ["", "", words(verdict)]
        elif table.digits is not None or table.is_searched:
            line += [value_text(cell.gamma, True), words(decimal_text(cell.gamma)), "proved"]
        else:
            best = "greatest" if cell.claim and cell.claim.is_maximised else "least"
            verdict = "proved" if cell.is_least else f"proved, not {best}"
            line += [exact(cell.gamma), words(decimal_text(cell.gamma)), verdict]
        grid.append(line)
    return grid


def _notes(table: Table) -> list[LabelledLine]:
    """What the verdicts on a claim mean. A note names its cells, unless it is about them all."""
    is_exact = table.digits is None and not table.is_searched
    notes: dict[str, dict[str, list[str]]] = {}
    for cell in table.rows:
        place = ", ".join(f"{name} = {value}" for name, value in cell.place.items())
        for label, text in _cell_notes(cell, is_exact):
            notes.setdefault(label, {}).setdefault(text, []).append(place)
    return [
        (label, text if len(places) == len(table.rows) else f"at {'; '.join(places)}: {text}")
        for label, texts in notes.items()
        for text, places in texts.items()
    ]


def _cell_notes(cell: Cell, is_exact: bool) -> list[LabelledLine]:
    if cell.claim is None or cell.headline is None:
        return searched_lines(cell.claim) if cell.claim and cell.verdict == "undecided" else []
    if cell.verdict != "proved":
        return [(cell.verdict, f"the rows for {covered(cell)}{among(cell)}")]
    objective = str(cell.claim.objective)
    notes = [("proved", f"for {covered(cell)}")]
    if objective != "gamma":
        notes.append(("gamma", f"is the value of {objective}"))
    if cell.is_least and is_exact:
        best, better = ("greatest", "larger") if cell.claim.is_maximised else ("least", "smaller")
        notes.append((best, f"no {better} {objective} satisfies the rows{among(cell)}"))
    return notes


def _narrow(value: Number) -> str:
    """The exact value if it fits a column."""
    text = str(value)
    if len(text) <= _WIDEST_NUMBER:
        return text
    if isinstance(value, Algebraic):
        return f"algebraic, degree {len(value.minpoly) - 1}"
    return "a long fraction"


def as_text(table: Table) -> str:
    grid = _grid(table, _narrow, escape.terminal)
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lines = [title(table)]
    for row in grid:
        padded = [text.ljust(width) for text, width in zip(row, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    if notes := _notes(table):
        lines += ["", aligned(notes)]
    return "\n".join(lines)


def as_csv(table: Table) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(_grid(table, str, escape.spreadsheet))
    return stream.getvalue().rstrip("\n")


def as_markdown(table: Table) -> str:
    header, *rows = _grid(table, lambda value: escape.markdown(str(value)), escape.markdown)
    rule = ["---"] * len(header)
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def as_latex(table: Table) -> str:
    grid = _grid(table, _latex_number, latex_text)
    header, *rows = [" & ".join(row) + r" \\" for row in grid]
    columns = "l" * len(grid[0])
    return "\n".join(
        [rf"\begin{{tabular}}{{{columns}}}", r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}"]
    )


def _latex_number(value: Number) -> str:
    text = _narrow(value)
    if text != str(value):
        return text
    if text.startswith("root("):
        return f"root of ${latex_formula(parse(text).children[0])}$"
    return f"${latex_formula(parse(text))}$"


def as_html(table: Table) -> str:
    header, *rows = _grid(table, _narrow, str)
    lines = [_html_row(header, "th"), *(_html_row(row, "td") for row in rows)]
    notes = _notes(table)
    footer = f"<pre>{html(aligned(notes))}</pre>" if notes else ""
    return f"<table><caption>{html(title(table))}</caption>{''.join(lines)}</table>{footer}"


def _html_row(texts: list[str], tag: str) -> str:
    cells = "".join(f"<{tag}>{html(text)}</{tag}>" for text in texts)
    return f"<tr>{cells}</tr>"
