"""What other tools say only in a comment: a part of the program, or whose habits to expect."""

import re

from exactlp.errors import at
from exactlp.lp.formats.draft import Draft

_PULP_SENSE = re.compile(r"\s*\*\s*SENSE\s*:\s*(MAX|MIN)(?:IMI[SZ]E|IMUM)?\s*", re.IGNORECASE)
_GLPK_CONSTANT = re.compile(r"\\\*\s*+constant\s++term\s*+=\s*+([^\s*]++)\s*+\*\\", re.IGNORECASE)
_GLPK_HEADER = ["Problem", "Class", "Rows", "Columns", "Non-zeros", "Format"]
_OR_TOOLS_HEADER = re.compile(r"\s*+\\\s*+Generated\s++by\s++MPModelProtoExporter", re.IGNORECASE)
_LABEL = re.compile(r"\s*\*\s*([\w-]+):")


def apply_mps_comments(draft: Draft, comments: dict[int, str], has_sense: bool) -> None:
    """Heed PuLP's and GLPK's comments, given by line. `has_sense` says that the file has an OBJSENSE."""
    for number, comment in comments.items():
        match = _PULP_SENSE.fullmatch(comment)
        if match:
            draft.line = number
            _apply_sense(draft, match[1].upper() == "MAX", has_sense)
            has_sense = True
    labels = [match[1] for match in map(_LABEL.match, comments.values()) if match]
    if labels[: len(_GLPK_HEADER)] == _GLPK_HEADER:
        draft.line = min(comments)
        _read_as_glpk_writes(draft, has_sense)


def _apply_sense(draft: Draft, maximize: bool, has_sense: bool) -> None:
    if maximize == draft.program.maximize:
        return
    if has_sense:
        draft.warn("sense", "this SENSE comment is ignored, since the file states the opposite sense too")
    else:
        draft.program.maximize = maximize
        draft.warn("sense", "the objective is maximised, as this SENSE comment says; PuLP writes it so")


def _read_as_glpk_writes(draft: Draft, has_sense: bool) -> None:
    program = draft.program
    if program.constant:
        program.constant = -program.constant
        draft.warn(
            "constant",
            "these comments show that GLPK wrote the file, so the objective's right side is read as its "
            f"constant term, {program.constant}, and not as the negative of that",
        )
    if not has_sense:
        draft.warn(
            "sense",
            "GLPK leaves the sense out of an MPS file, so the objective is minimised; "
            "for a maximum, add the line OBJSENSE MAX before ROWS",
        )


def apply_lp_comments(draft: Draft, text: str) -> None:
    """Heed OR-Tools' header, and the comment in which GLPK gives the constant."""
    if _OR_TOOLS_HEADER.match(text):
        draft.open_below(
            draft.with_upper_bound_alone(),
            "has an upper bound alone, which is how OR-Tools, named in line 1, writes no lower bound",
        )
    _apply_constant(draft, text)


def _apply_constant(draft: Draft, text: str) -> None:
    match = _GLPK_CONSTANT.search(text)
    if match is None:
        return
    draft.line = text.count("\n", 0, match.start()) + 1
    if draft.program.constant:
        draft.warn("constant", "this comment's constant term is ignored, since the objective has its own")
        return
    with at(f"line {draft.line}: the constant term"):
        draft.program.constant = draft.numerals[match[1]]
    draft.warn(
        "constant", f"the objective's constant term, {match[1]}, is from this comment; GLPK writes it so"
    )
