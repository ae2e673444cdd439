"""Parses VTL's running text, its comments and directives."""

import re
from bisect import bisect_left
from itertools import chain

from engine.languages.vtl.syntax import balance, nodes
from engine.languages.vtl.syntax.sigils import SigilParser
from engine.languages.vtl.syntax.whitespace import gobble

_TEXT = re.compile(r"(?>(?:[^\\$#]++|\\++(?![$#]))+)")
# Even here Velocity reads #** and the next character as one token, so a line end there ends nothing.
_LINE_COMMENT = re.compile(r"##(?:#\*\*[^#]|[^\r\n])*+(?:\r\n?|\n)?")
_BLOCK_COMMENT = re.compile(r"#\*.*?(?:\*#|\Z)", re.DOTALL)
_OPENING = re.compile(r"[ \t\r\n]*+\(")
_LITERAL_OPENING = re.compile(r"#(?:literal|\{literal\})\s*+\(\s*+\)(?:[ \t]*+(?:\r\n?|\n))?")
_LINE_END = re.compile(r"[ \t]*+(?:\r\n?|\n)")
_SET_OPENING = re.compile(r"[ \t]*+\(")
_WORD = re.compile(r"(?!(?:true|false|and|or|not|eq|ne|[lg][te])\b)[a-zA-Z_]\w*+", re.ASCII)
_ARGUMENT_NAME = re.compile(r"([a-zA-Z_][\w:-]*+)[ \t]*=(?!=)", re.ASCII)
_TAKE_EXPRESSIONS = ("nested", "super", "@super")


class Parser(SigilParser):
    """The parser of a whole template."""

    def template(self) -> list[nodes.Statement]:
        """The whole text, with the white space around its directives dealt with."""
        body = self.statements()
        gobble(body, "1.7" if self.legacy else self.options.properties["parser.space_gobbling"])
        return body

    def statements(self) -> list[nodes.Statement]:
        body: list[nodes.Statement] = []
        if stray := self._statements(body):
            raise balance.stray(self.source, stray, self.heads)
        return body

    def _statements(self, body: list[nodes.Statement]) -> nodes.Directive | None:
        """Fills the body up to an #elseif, #else or #end, which it returns, or to the end of the text."""
        while self.position < len(self.text):
            self.count_part()
            if text := self._text():
                at = self.base + self.position - len(text)
                body.append(nodes.Text(text.replace("\\\\", "\\") if self.strict_escapes else text, at))
            elif self.sigils_or_escape(body):
                pass
            elif comment := self.take(_LINE_COMMENT) or self.take(_BLOCK_COMMENT):
                body.append(self._comment(comment))
            elif self.next_is("#[["):
                body.append(self._unparsed())
            elif self.legacy and self.take(_LITERAL_OPENING):
                body.append(self._literal())
            elif head := self._head():
                if head.name in nodes.CONTINUATIONS:
                    return head
                head.doc = _doc_comment(body) if head.name == "macro" else ""
                body.append(self._directive(head))
            else:
                self.position += 1
                body.append(nodes.Verbatim("#"))
        return None

    def _text(self) -> str:
        return self.take(_TEXT)

    def _comment(self, text: str) -> nodes.Comment:
        start = self.position - len(text)
        if text.startswith("##"):
            self.lost.append((start + 2, start + len(text.rstrip("\r\n"))))
        else:
            self.lost.append((start, self.position - 2))
        return nodes.Comment(text)

    def _unparsed(self) -> nodes.Verbatim:
        start, end = self.position, self.text.find("]]#", self.position)
        if end < 0:
            raise self.error("#[[ is never closed with ]]#", at=self.at - 3)
        self.position = end + 3
        return nodes.Unparsed(self.text[start:end], self.base + start)

    def _literal(self) -> nodes.Verbatim:
        """Velocity 1's #literal(), whose body must parse, and is printed as it is written."""
        start = self.position
        self.deeper()
        closing = self._statements([])
        if closing is None or closing.name != "end":
            raise self.error("#literal is never closed", "add its #end", self.base + start)
        self.depth -= 1
        self.take(_LINE_END)
        return nodes.Verbatim(self.text[start : closing.at - self.base], self.base + start)

    def _head(self) -> nodes.Directive | None:
        found = self.directive_name()
        if not found:
            return None
        head = nodes.Directive(found[0], self.at)
        self.position = found[1]
        self.heads.append(head)
        return head

    def _directive(self, directive: nodes.Directive) -> nodes.Directive:
        name = directive.name
        self.count_part(2)
        outer, self.opened = self.opened, directive
        if name == "if":
            self._block(directive, self._condition())
        elif name in ("set", "local") and self._assignment(directive):
            pass
        else:
            if self.take(_OPENING):
                self._arguments(directive)
            if name in nodes.BLOCKS or (name[0] == "@" and not (self.legacy and directive.arguments is None)):
                self._block(directive, None)
        self.opened = outer
        directive.text = self.text[directive.at - self.base : self.position]
        if name[0] == "@":
            directive.text = self._as_velocity_keeps(directive.at - self.base)
        return directive

    def _as_velocity_keeps(self, start: int) -> str:
        """A call with a body, as Velocity prints it when there is no such macro."""
        spans = self.lost[bisect_left(self.lost, (start, 0)) :]
        cuts = [start, *chain.from_iterable(spans), self.position]
        return "".join(self.text[begin:end] for begin, end in zip(cuts[::2], cuts[1::2], strict=True))

    def _condition(self) -> nodes.Expression:
        if not self.accept("("):
            error = self.expected("'('")
            error.hint = "put the condition in parentheses, as in #if($page.draft)"
            raise error
        condition = self.expression()
        self.expect(")")
        return condition

    def _assignment(self, directive: nodes.Directive) -> bool:
        """`($target = value)`. Only #set insists on it: #local may be a call of someone's macro."""
        start = self.position
        if not self.take(_SET_OPENING):
            return False
        self.skip_space()
        target = self.reference()
        if directive.name == "local" and not (target and self.accept("=")):
            self.position = start
            return False
        if not target:
            raise self.expected("a reference to set")
        if directive.name == "set":
            self.expect("=")
        directive.arguments = [nodes.Argument(target, target.text, target.at, default=self._value(True))]
        self.expect(")")
        return True

    def _value(self, with_operators: bool) -> nodes.Argument:
        self.skip_space()
        start, at = self.position, self.at
        value = self.expression() if with_operators else self.parameter()
        return nodes.Argument(value, self.text[start : self.position], at)

    def _arguments(self, directive: nodes.Directive) -> None:
        directive.arguments = []
        while not self.accept(")"):
            self.count_part()
            if directive.name == "macro" and not self.legacy and self.take(_LINE_COMMENT):
                continue
            if directive.name[0] == "@" and self.next_is(";"):
                self._loop_variables(directive)
                return
            self.next_is(",")
            self.skip_space()
            directive.arguments.append(self._argument(directive.name))

    def _argument(self, directive: str) -> nodes.Argument:
        at = self.at
        if directive not in nodes.DIRECTIVES and (named := _ARGUMENT_NAME.match(self.text, self.position)):
            self.position = named.end()
            return self._value(True)._replace(name=named[1], at=at)
        if word := self._word():
            return word
        argument = self._value(directive in _TAKE_EXPRESSIONS)
        if directive == "macro" and self.next_is("..."):
            return argument._replace(catch_all=True)
        if directive == "macro" and not self.legacy and self.accept("="):
            return argument._replace(default=self._word() or self._value(False))
        return argument

    def _word(self) -> nodes.Argument | None:
        self.skip_space()
        at, word = self.at, self.take(_WORD)
        return nodes.Argument(nodes.Word(word), word, at) if word else None

    def _loop_variables(self, directive: nodes.Directive) -> None:
        while not self.accept(")"):
            self.next_is(",")
            self.skip_space()
            variable = self.reference()
            if not variable or variable.steps:
                raise self.expected("a variable for the body, such as $item")
            directive.loop_variables.append(variable.name)

    def _block(self, directive: nodes.Directive, condition: nodes.Expression | None) -> None:
        self.deeper()
        clause = nodes.Clause(condition, directive.at)
        may_follow = {"if": ("elseif", "else"), "foreach": () if self.legacy else ("else",)}.get(
            directive.name, ()
        )
        while True:
            directive.clauses.append(clause)
            self.opened = None
            closing = self._statements(clause.body)
            if closing is None:
                raise balance.unclosed(self.source, directive, self.heads)
            if closing.name == "end":
                directive.end_at = closing.at
                break
            if closing.name not in may_follow:
                raise balance.misplaced(self.source, closing, directive, self.heads)
            self.opened = closing
            clause = nodes.Clause(self._condition() if closing.name == "elseif" else None, closing.at)
            may_follow = may_follow if closing.name == "elseif" else ()
        self.depth -= 1


def _doc_comment(body: list[nodes.Statement]) -> str:
    """The `#** *#` comment that a body ends with, but for white space, without its margins."""
    before = [each for each in body[-2:] if not (type(each) is nodes.Text and each.text.isspace())]
    if not before or type(before[-1]) is not nodes.Comment or not before[-1].text.startswith("#**"):
        return ""
    from textwrap import dedent

    first, *rest = before[-1].text[3:-2].rstrip("*").splitlines() or [""]
    if all(line.lstrip().startswith("*") for line in rest if line.strip()):
        rest = [line.lstrip()[1:] for line in rest]
    return f"{first.strip()}\n{dedent(chr(10).join(rest))}".strip()
