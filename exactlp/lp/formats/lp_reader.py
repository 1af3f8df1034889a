"""The reader of CPLEX LP files."""

from gmpy2 import mpq

from exactlp.errors import InputError, quoted
from exactlp.lp import limits
from exactlp.lp.formats.comments import apply_lp_comments
from exactlp.lp.formats.draft import Draft, not_linear
from exactlp.lp.formats.lp_tokens import END, RELATIONS, SIGNS, Tokens, is_name, is_number
from exactlp.lp.model.numerals import infinite_sign
from exactlp.lp.model.program import Constraint
from exactlp.lp.model.scalars import ONE, ZERO
from exactlp.lp.watch import check_deadline

_SIDES = {"<": ("upper",), ">": ("lower",), "=": ("lower", "upper")}
_MIRROR = {"<": ">", ">": "<", "=": "="}


def read_lp(text: str, relax: bool) -> Draft:
    reader = _Reader(Tokens(text), Draft(relax))
    try:
        reader.read()
    except InputError as error:
        raise InputError(f"line {reader.tokens.line}: {error}") from None
    apply_lp_comments(reader.draft, text)
    return reader.draft


class _Reader:
    def __init__(self, tokens: Tokens, draft: Draft) -> None:
        self.tokens, self.draft, self.program = tokens, draft, draft.program
        self.row_names: set[str] = set()

    def read(self) -> None:
        tokens = self.tokens
        section = self.section()
        if section not in ("minimize", "maximize"):
            raise InputError("an LP file must begin with Minimize or Maximize")
        self.program.maximize = section == "maximize"
        self.objective()
        statements = {
            "subject to": self.constraint,
            "bounds": self.bound,
            "general": self.integer,
            "binary": lambda: self.draft.binaries.add(self.integer()),
        }
        while (section := self.section()) != "end":
            if section is None:
                if tokens.peek() == END:
                    raise InputError("the file ends without End; is it cut short?")
                raise tokens.expected("+, - or a section such as Subject To")
            if section in ("minimize", "maximize"):
                raise InputError("the program has a second objective")
            while tokens.peek() != END and not tokens.keyword():
                if section not in statements:
                    raise not_linear("SOS constraints" if section == "sos" else "semi-continuous variables")
                statements[section]()
        if tokens.peek() != END:
            raise tokens.expected("nothing after End")
        self.name_rows()

    def section(self) -> str | None:
        keyword = self.tokens.keyword()
        if keyword is None:
            return None
        for _ in range(keyword[1]):
            self.tokens.take()
        return keyword[0]

    def label(self) -> str:
        if not self.tokens.at_label():
            return ""
        name = self.tokens.take()
        self.tokens.take()
        return name

    def objective(self) -> None:
        if not self.tokens.keyword():
            self.label()
        if not self.tokens.keyword():
            costs, self.program.constant = self.expression()
            for index, cost in costs.items():
                self.program.columns[index].cost = cost

    def expression(self) -> tuple[dict[int, mpq], mpq]:
        """A sum of terms, collected: the coefficient of each column, and the constant."""
        tokens, entries, constant = self.tokens, dict[int, mpq](), ZERO
        while True:
            check_deadline()
            tokens.take_plain_terms(entries, self.draft)
            negative = self.sign()
            value, has_variable = ONE, True
            if is_number(tokens.peek()):
                value = self.draft.numerals[tokens.take()]
                if tokens.peek() == "*":
                    tokens.take()
                else:
                    opens_next = tokens.starts_line() and (tokens.keyword() or tokens.at_label())
                    has_variable = is_name(tokens.peek()) and not opens_next
            if negative:
                value = -value
            if has_variable:
                index = self.variable()
                entries[index] = entries[index] + value if index in entries else value
            else:
                constant += value
            if tokens.peek() not in SIGNS:
                if tokens.peek() in ("^", "*", "["):
                    tokens.take()
                    raise not_linear("products and powers of variables")
                return entries, constant

    def sign(self) -> bool:
        negative = False
        while self.tokens.peek() in SIGNS:
            negative ^= self.tokens.take() == "-"
        return negative

    def variable(self) -> int:
        tokens = self.tokens
        if tokens.peek() == "[":
            tokens.take()
            raise not_linear("quadratic terms")
        if not is_name(tokens.peek()):
            raise tokens.expected("a number or a variable")
        name = tokens.take()
        if name not in self.draft.column_index:
            self.check_new_name(name)
        return self.draft.column(name)

    def check_new_name(self, name: str) -> None:
        """Catch arithmetic that the format's generous rule for names would turn into a new variable."""
        if len(name) > limits.NAME_LENGTH:
            raise InputError(f"the name {quoted(name)} is past the limit of {limits.NAME_LENGTH} characters")
        if name.lower() == "nan" or infinite_sign(name):
            raise InputError(f"{quoted(name)} is not a finite number, and cannot name a variable")
        if name.endswith(";"):
            raise InputError(f"{quoted(name)} ends in ';', as in lp_solve's format; exactlp reads CPLEX LP")
        if name.count("(") != name.count(")"):
            raise InputError(f"{quoted(name)} has an unmatched parenthesis; LP files cannot group terms")
        if name[-1] in "²³":
            raise not_linear("products and powers of variables")
        if "/" in name and name.rpartition("/")[2].replace(".", "").isdigit():
            self.warn("slash", f"{quoted(name)} is read as one name; put a fraction first, as in 1/2 x")

    def warn(self, kind: str, message: str) -> None:
        self.draft.line = self.tokens.line
        self.draft.warn(kind, message)

    def relation(self) -> str:
        if self.tokens.peek() not in RELATIONS:
            raise self.tokens.expected("+, -, <=, >= or =")
        return RELATIONS[self.tokens.take()]

    def at_limit(self) -> int:
        """The length in tokens of the signed number or infinity that stands here, or 0."""
        length = 1 if self.tokens.peek() in SIGNS else 0
        token = self.tokens.peek(length)
        return length + 1 if is_number(token) or infinite_sign(token) else 0

    def limit(self) -> str:
        """The text of a signed number or infinity."""
        negative = self.sign()
        if not self.at_limit():
            raise self.tokens.expected("a number (variables belong on the left)")
        text = self.tokens.take()
        self.draft.line = self.tokens.line
        return f"-{text}" if negative else text

    def constraint(self) -> None:
        tokens = self.tokens
        name = self.label()
        if name in self.row_names:
            raise InputError(f"two constraints are named {quoted(name)}")
        if name:
            self.row_names.add(name)
        relations = []
        length = self.at_limit()
        if length and tokens.peek(length) in RELATIONS and not self.is_constant_row(length):
            text = self.limit()
            relations.append((_MIRROR[self.relation()], text))
        entries: dict[int, mpq] = {}
        constant = ZERO
        if relations or tokens.peek() not in RELATIONS:
            entries, constant = self.expression()
        if not relations or tokens.peek() in RELATIONS:
            relations.append((self.relation(), self.limit()))
        if len(relations) == 2 and {relations[0][0], relations[1][0]} != {"<", ">"}:
            raise InputError("the two relations of a range must point the same way")
        if tokens.peek() == "->":
            raise not_linear("indicator constraints")
        if not (tokens.starts_line() or tokens.at_label() or tokens.keyword()):
            raise tokens.expected("the end of the constraint (its right side is one number)")
        row = Constraint(name, {index: value for index, value in entries.items() if value}, None, None)
        for relation, text in relations:
            if infinite_sign(text) != {"<": 1, ">": -1}.get(relation):
                for side in _SIDES[relation]:
                    setattr(row, side, self.draft.right_side(text) - constant)
        self.program.rows.append(row)

    def is_constant_row(self, length: int) -> bool:
        """Whether this is `0 >= 5` and no more, which is how a row with no entries is written."""
        end = length + 2 + (self.tokens.peek(length + 1) in SIGNS)
        last = self.tokens.peek(end - 1)
        return bool(is_number(last) or infinite_sign(last)) and self.tokens.starts_line(end)

    def bound(self) -> None:
        tokens, relations = self.tokens, []
        if self.at_limit():
            text = self.limit()
            relations.append((_MIRROR[self.relation()], text))
        index = self.listed_variable()
        if not relations and tokens.peek().lower() == "free":
            tokens.take()
            relations = [(">", "-inf"), ("<", "inf")]
        elif tokens.peek() in RELATIONS:
            relations.append((self.relation(), self.limit()))
        elif not relations:
            raise InputError(f"expected <=, >=, = or free after {quoted(self.program.columns[index].name)}")
        if len(relations) == 2 and {relations[0][0], relations[1][0]} != {"<", ">"}:
            raise InputError("the two relations of a bound must point the same way")
        for relation, text in relations:
            for side in _SIDES[relation]:
                self.draft.set_bound(index, side, text)

    def listed_variable(self) -> int:
        name = self.tokens.peek()
        if not is_name(name):
            raise self.tokens.expected("a variable")
        is_new = name not in self.draft.column_index
        index = self.variable()
        if is_new:
            self.warn("unused", f"{quoted(name)} is in neither the objective nor a constraint")
        return index

    def integer(self) -> int:
        index = self.listed_variable()
        self.draft.allow_integers()
        return index

    def name_rows(self) -> None:
        for number, row in enumerate(self.program.rows, 1):
            if not row.name:
                row.name = f"c{number}"
                while row.name in self.row_names:
                    row.name += "_"
