"""The expression language: from text, as people type or paste it, to a tree and its exact value."""

from exactlp.language.evaluation import evaluate, read_number
from exactlp.language.grammar import parse
from exactlp.language.tree import Node

__all__ = ["Node", "evaluate", "parse", "read_number"]
