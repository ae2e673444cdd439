"""Translates the statements of a Tera template into the body of a macro."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sitegen.importers import vtl
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.expressions import Expressions
from sitegen.importers.zola.tera.tree import Statement
from sitegen.importers.zola.tera.values import Value

_DEEPEST = 60


class BodyWriter:
    """The VTL of one macro so far. `included` gives the statements of a file."""

    def __init__(
        self, expressions: Expressions, included: Callable[[str], list[Statement]], escapes: bool
    ) -> None:
        self._expressions = expressions
        self._scope = expressions.scope
        self._included = included
        self._escapes = escapes
        self._text = ""
        self._last_reference = ""  # if the text ends with one
        self._follows_line = False  # of a directive, which has its own line end
        self._depth = 0

    def write(self, statements: list[Statement]) -> str:
        """The macro's body."""
        self._statements(statements)
        return "".join(f"  {line}\n" for line in self._scope.opening) + self._text.rstrip()

    def _statements(self, statements: list[Statement]) -> None:
        for statement, following in zip(statements, [*statements[1:], None], strict=False):
            ends_line = not following or (isinstance(following, tree.Text) and following.text[0] == "\n")
            try:
                self._statement(statement, ends_line)
            except UntranslatableError as error:
                raise UntranslatableError(str(error), error.line or statement.line) from None

    def _statement(self, statement: Statement, ends_line: bool) -> None:
        match statement:
            case tree.Text(_, text):
                drops_line_ends = self._follows_line or not self._text
                written = vtl.text(re.sub(r"\A(?:[ \t]*\n)+", "", text) if drops_line_ends else text)
                self._add(re.sub(r"\{[{%]", r"#[[\g<0>]]#", written))  # The text of `raw` is no mistake.
            case tree.Comment(_, text) if self._is_at_line_start:
                for line in text.split("\n"):
                    self._add_line(f"## {line.strip()}", 0)
            case tree.Output(_, tree.Call("throw")):
                self._scope.to_review.append("the macro does not check its arguments, as 'throw' did")
            case tree.Output(_, value):
                self._output(value)
            case tree.Set():
                self._set(statement)
            case tree.If():
                self._if(statement, ends_line)
            case tree.For():
                self._for(statement, ends_line)
            case tree.Jump(_, word):
                self._directive("#continue()" if word == "continue" else "#{break}", self._is_at_line_start)
            case tree.Include(_, path):
                with self._block():
                    self._statements(self._included(path))
            case tree.BlockCall(_, call, body):
                self._directive("#@" + self._expressions.call(call)[1:], False)
                self._statements(body)
                self._add("#{end}")

    def _output(self, expression: tree.Expression) -> None:
        is_safe = False
        while isinstance(expression, tree.Filter) and expression.name == "safe":
            expression, is_safe = expression.subject, True
        if isinstance(expression, tree.Call) and expression.is_macro:
            self._directive(self._expressions.call(expression), False)
            return
        value = self._expressions.translate(expression)
        self._flush(self._is_at_line_start)
        # An argument is a literal of the page, which is markup; other values may be data, which is not.
        is_argument = value.code[1:] in self._scope.parameters.keys() - self._scope.assigned.keys()
        if value.kind == "date":
            code = f'{value.code}.format("yyyy-MM-dd")'
        elif value.shape == "reference" and (value.kind in ("markup", "number") or (is_safe and is_argument)):
            code = value.code
        else:
            code = f"$esc.{'html' if self._escapes and not is_safe else 'raw'}({value.code})"
        self._add(f"$!{code[1:]}")
        self._last_reference = code[1:]

    def _set(self, statement: tree.Set) -> None:
        name, scope = statement.name, self._scope
        match statement.value:
            case tree.Filter(tree.Name(same), "default", {"value": tree.Literal(default)}) if (
                same == name and not self._depth and name not in (*scope.parameters, *scope.assigned, "body")
            ):
                scope.parameters[name] = vtl.literal(default)
                self._follows_line = self._is_at_line_start
                return
        value = self._expressions.translate(statement.value)
        scope.made_from[name] = self._expressions.variable_behind(statement.value)
        self._directive(f"#local({scope.assign(name, value.kind)} = {value.code})", self._may_break_line)

    def _if(self, statement: tree.If, ends_line: bool) -> None:
        is_block = self._is_block([each for _, body in statement.branches for each in body])
        is_block = is_block or (self._is_at_line_start and ends_line)
        conditions = [test and self._expressions.translate(test).code for test, _ in statement.branches]
        before, set_in_branches = self._scope.known, []
        for index, (condition, (_, body)) in enumerate(zip(conditions, statement.branches, strict=True)):
            self._directive(
                f"#{'elseif' if index else 'if'}({condition})" if condition else "#else", is_block
            )
            self._scope.known = dict(before)
            with self._block():
                self._statements(body)
            set_in_branches.append(self._scope.known)
        self._directive("#end", is_block)
        if conditions[-1]:
            set_in_branches.append(before)
        self._scope.known = {
            name: value if all(each[name] == value for each in set_in_branches) else value._replace(kind="")
            for name, value in set_in_branches[0].items()
            if all(name in each for each in set_in_branches)
        }

    def _for(self, statement: tree.For, ends_line: bool) -> None:
        has_own_line = self._is_at_line_start and ends_line
        is_block, before = self._is_block(statement.body), dict(self._scope.known)
        items, name = self._expressions.translate(statement.items), statement.names[-1]
        if len(statement.names) == 2:
            entry = f"${vtl.variable_name(name)}_entry"
            self._directive(f"#foreach({entry} in {self._scope.reference(items)}.entrySet())", is_block)
            self._scope.known |= {statement.names[0]: Value(f"{entry}.key"), name: Value(f"{entry}.value")}
        else:
            self._directive(f"#foreach({self._scope.assign(name, '')} in {items.code})", is_block)
        with self._block():
            self._statements(statement.body)
        self._scope.known = before
        if statement.otherwise:
            self._directive("#else", is_block)
            with self._block():
                self._statements(statement.otherwise)
        self._directive("#end", is_block)
        if has_own_line and not is_block:  # A loop that starts its line takes the line's end with it.
            self._add("\n")

    @contextmanager
    def _block(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise UntranslatableError("a template that includes itself")
        yield
        self._depth -= 1

    def _is_block(self, body: list[Statement]) -> bool:
        """Whether a block's directives get lines of their own, which may add white space around its parts."""
        return self._may_break_line and not all(map(_is_phrase, body))

    @property
    def _is_at_line_start(self) -> bool:
        return not self._text.rpartition("\n")[2].strip()

    @property
    def _may_break_line(self) -> bool:
        return self._is_at_line_start or (self._text.endswith(">") and "<pre" not in self._text)

    def _directive(self, code: str, has_own_line: bool) -> None:
        self._flush(has_own_line)
        if has_own_line:
            self._add_line(code, self._depth + 1)
        else:
            self._add(f"#{{{code[1:]}}}" if code in ("#else", "#end") else code)

    def _flush(self, has_own_line: bool) -> None:
        pending, self._scope.pending = self._scope.pending, []
        for code in pending:
            self._directive(code, has_own_line)

    def _add_line(self, code: str, depth: int) -> None:
        self._text = self._text.rstrip(" \t") if self._is_at_line_start else f"{self._text}\n"
        self._text += f"{'  ' * depth}{code}\n"
        self._last_reference, self._follows_line = "", True

    def _add(self, text: str) -> None:
        if not text:
            return
        if self._last_reference and re.match(r"[\w(\[]|\.[A-Za-z_]", text):
            self._text = f"{self._text.removesuffix(self._last_reference)}{{{self._last_reference}}}"
        self._text += text
        self._last_reference, self._follows_line = "", False


def _is_phrase(statement: Statement) -> bool:
    """Whether it only prints, and within one line."""
    match statement:
        case tree.Text(_, text):
            return "\n" not in text
        case tree.If(_, branches):
            return all(_is_phrase(each) for _, body in branches for each in body)
    return isinstance(statement, tree.Output | tree.Jump)
