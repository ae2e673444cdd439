"""Reads what stands inside one Tera tag."""

import re
from collections.abc import Callable

from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.tree import Expression

STRING = r"""(?:"[^"]*+"|'[^']*+'|`[^`]*+`)"""
_TOKEN = re.compile(rf"{STRING}|\d++(?:\.\d++)?|[A-Za-z_]\w*+|::|[=!<>]=|\.\.\.|\?\.|\S", re.ASCII)
_BOOLEANS = {"true": True, "True": True, "false": False, "False": False}
_DEEPEST = 30


class TagReader:
    """The tokens of a tag, and how far they have been read."""

    def __init__(self, text: str) -> None:
        self._tokens = _TOKEN.findall(text)[::-1]
        self._depth = 0

    def peek(self, ahead: int = 0) -> str:
        return str(self._tokens[-1 - ahead]) if len(self._tokens) > ahead else ""

    def take(self, *wanted: str) -> str:
        """Reads the next token if it is one of these. Gives "" otherwise."""
        return str(self._tokens.pop()) if self.peek() in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise self._unexpected()

    def finish(self) -> None:
        if self._tokens:
            raise self._unexpected()

    def name(self) -> str:
        if not (self.peek().isidentifier() and self.peek().isascii()):
            raise self._unexpected()
        return str(self._tokens.pop())

    def dotted_name(self) -> str:
        name = self.name()
        while self.take("."):
            name += f".{self.name()}"
        return name

    def string(self) -> str:
        if len(self.peek()) < 2 or self.peek()[0] not in "\"'`":
            raise self._unexpected()
        return str(self._tokens.pop()[1:-1])

    def expression(self) -> Expression:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise UntranslatableError("an expression that is nested too deeply")
        value = self._chain(("or",), lambda: self._chain(("and",), self._negation))
        if self.take("if"):
            condition = self.expression()
            self.expect("else")
            value = tree.Operation("if", (condition, value, self.expression()))
        self._depth -= 1
        return value

    def arguments(self) -> dict[str, Expression]:
        """The named arguments in brackets, if brackets come next."""
        arguments = {}
        if self.take("("):
            while not self.take(")"):
                name = self.name()
                self.expect("=")
                arguments[name] = self.expression()
                self.take(",")
        return arguments

    def component(self) -> tree.Call:
        """`<name a="text" b={value} c>`, which may end in `/>`."""
        self.expect("<")
        name, arguments = self.dotted_name(), dict[str, Expression]()
        while self.peek() not in ("/", ">"):
            key = self.name()
            if not self.take("="):
                arguments[key] = tree.Name(key)
            elif self.take("{"):
                arguments[key] = self.expression()
                self.expect("}")
            else:
                arguments[key] = tree.Literal(self.string())
        self.take("/")
        self.expect(">")
        return tree.Call(name, arguments, is_macro=True)

    def _chain(self, operators: tuple[str, ...], operand: Callable[[], Expression]) -> Expression:
        value = operand()
        while operator := self.take(*operators):
            value = tree.Operation(operator, (value, operand()))
        return value

    def _negation(self) -> Expression:
        if self.take("not"):
            return tree.Operation("not", (self._comparison(),))
        return self._comparison()

    def _comparison(self) -> Expression:
        value = self._chain(("==", "!=", "<", "<=", ">", ">="), self._filtered)
        if self.take("is"):
            is_negated = self.take("not")
            value = self._test(value)
        elif self.peek() == "in" or (self.peek(), self.peek(1)) == ("not", "in"):
            is_negated = self.take("not")
            self.expect("in")
            value = tree.Test(self._filtered(), "containing", value)
        else:
            return value
        return tree.Operation("not", (value,)) if is_negated else value

    def _test(self, subject: Expression) -> Expression:
        name, argument = self.name(), None
        if self.take("(") and not self.take(")"):
            if self.peek(1) == "=":
                self.name()
                self.expect("=")
            argument = self.expression()
            self.expect(")")
        return tree.Test(subject, name, argument)

    def _filtered(self) -> Expression:
        """A filter takes all the arithmetic and joining to its left, and more may follow it."""
        value = self._sum()
        while self.take("|"):
            value = tree.Filter(value, self.name(), self.arguments())
            while operator := self.take("*", "/", "%", "+", "-", "~"):
                value = tree.Operation(operator, (value, self._product()))
        return value

    def _sum(self) -> Expression:
        return self._chain(("+", "-", "~"), self._product)

    def _product(self) -> Expression:
        return self._chain(("*", "/", "%"), self._path)

    def _path(self) -> Expression:
        value = self._atom()
        while token := self.take(".", "?.", "["):
            if token == "[":
                value = tree.Item(value, self.expression())
                self.expect("]")
            else:
                key = self._number() if self.peek().isdigit() else self.name()
                value = tree.Item(value, tree.Literal(key))
        return value

    def _atom(self) -> Expression:
        if self.take("("):
            value = self.expression()
            self.expect(")")
            return value
        if self.take("["):
            items = []
            while not self.take("]"):
                items.append(self.expression())
                self.take(",")
            return tree.Array(tuple(items))
        if self.take("-"):
            return tree.Literal(-self._number())
        if self.peek()[:1].isdigit():
            return tree.Literal(self._number())
        if self.peek() == "<":
            return self.component()
        if not self.peek().isidentifier():
            return tree.Literal(self.string())
        name = self.name()
        if name in _BOOLEANS:
            return tree.Literal(_BOOLEANS[name])
        if self.take("::"):
            return tree.Call(f"{name}::{self.name()}", self.arguments(), is_macro=True)
        return tree.Call(name, self.arguments()) if self.peek() == "(" else tree.Name(name)

    def _number(self) -> int | float:
        if not re.fullmatch(r"[0-9.]{1,30}", self.peek()) or self.peek()[0] == ".":
            raise self._unexpected()
        written = self._tokens.pop()
        return float(written) if "." in written else int(written)

    def _unexpected(self) -> UntranslatableError:
        return UntranslatableError(f"'{self.peek()}' at this place" if self._tokens else "an unfinished tag")
