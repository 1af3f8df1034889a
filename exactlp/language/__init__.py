"""The expression language: from text, as people type or paste it, to a tree and its exact value."""

from exactlp.language.ambiguity import Vocabulary
from exactlp.language.evaluation import NumberReader, evaluate, read_number
from exactlp.language.grammar import Relation, parse, parse_relations
from exactlp.language.sympy_bridge import as_plain, assumed_symbols
from exactlp.language.tokens import canonical_name, split_list
from exactlp.language.tree import Node
