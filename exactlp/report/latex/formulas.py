"""Expressions as LaTeX formulas."""

from exactlp.language import Node
from exactlp.language.greek import GREEK

_SUBSCRIPTED = ("y", "p", "q", "k")


def latex_formula(node: Node) -> str:
    r"""The expression for math mode.

    >>> from exactlp.language import parse
    >>> print(latex_formula(parse("369/34*K^2 - gamma*(1 + sqrt(5))")))
    \frac{369}{34} K^{2} - \gamma (1 + \sqrt{5})
    """
    if node.kind == "number":
        return str(node)
    if node.kind == "name":
        return _name(node.value)
    if node.kind == "call":
        return _call(node)
    if node.kind == "power":
        return f"{_part(node, node.children[0])}^{{{latex_formula(node.children[1])}}}"
    if node.kind == "add":
        signed = zip(node.value, node.children, strict=True)
        return " ".join(f"{sign} {_part(node, child)}" for sign, child in signed).removeprefix("+ ")
    factors: list[tuple[str, str]] = []  # Each with its brackets, and without.
    for operator, child in zip(node.value, node.children, strict=True):
        if operator == "/":
            factors[-1] = (rf"\frac{{{factors[-1][1]}}}{{{latex_formula(child)}}}",) * 2
        else:
            factors.append((_part(node, child), latex_formula(child)))
    text = factors[0][0]
    for factor, _ in factors[1:]:
        text += (r" \cdot " if factor[0].isdigit() or factor.startswith(r"\frac") else " ") + factor
    return text


def _part(parent: Node, child: Node) -> str:
    is_open_ended = child.kind == "call" and child.value == "sum" and parent.kind != "add"
    text = latex_formula(child)
    return f"({text})" if parent.needs_brackets(child) or is_open_ended else text


def _name(name: str) -> str:
    stem, _, index = name.partition("_")
    text = f"\\{stem}" if stem in GREEK.values() else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    return text + (rf"_{{\mathrm{{{index.replace('_', ',')}}}}}" if index else "")


def _call(node: Node) -> str:
    parts = [latex_formula(child) for child in node.children]
    if node.value == "sqrt":
        return rf"\sqrt{{{parts[0]}}}"
    if node.value == "sum":
        term = f"({parts[0]})" if node.children[0].kind == "add" else parts[0]
        return rf"\sum_{{{parts[1]}={parts[2]}}}^{{{parts[3]}}} {term}"
    if node.value in _SUBSCRIPTED:
        return f"{node.value}_{{{parts[0]}}}"
    name = {"l": r"\ell", "root": r"\mathrm{root}"}.get(node.value, node.value)
    return f"{name}({', '.join(parts)})"
