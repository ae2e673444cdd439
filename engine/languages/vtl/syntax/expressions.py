"""Parses VTL's references and expressions."""

import re

from engine.errors import Source, TemplateError, past_limit
from engine.ir import Options
from engine.languages.vtl.runtime.hints import directive_hint, filter_hint, loop_option_hint
from engine.languages.vtl.syntax import nodes

_SPACE = re.compile(r"[ \t\r\n]*")
_NAME = re.compile(r"[a-zA-Z_][a-zA-Z0-9_]*")
_HYPHENATED_NAME = re.compile(r"[a-zA-Z_][a-zA-Z0-9_-]*")
_LEGACY_PROPERTY = re.compile(r"[a-zA-Z][a-zA-Z0-9_-]*")
_NUMBER = re.compile(r"-?(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_STRING = re.compile(r""""[^"]*+(?>(?:""[^"]*+)*)"|'[^']*+(?>(?:''[^']*+)*)'""")
_REFERENCE_START = re.compile(r"(?>(?:\\*+\$!?(?=\\*+\$))*)\\*+(\$!?)(\{?)")
_OPERATOR = re.compile(r"\|\||&&|[=!<>]=|[<>+*/%]|-(?![0-9]|\.[0-9])|(?:or|and|eq|ne|[lg][te])\b")
_CALL_OPENING = re.compile(r"\((?=[^#])")
_NOT = re.compile(r"!(?!=)|not\b")
_WORDS = {"or": "||", "and": "&&", "eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_PRECEDENCE = {
    operator: level
    for level, operators in enumerate(("||", "&&", "== !=", "< <= > >=", "+ -", "* / %"), 1)
    for operator in operators.split()
}
_SLICE = re.compile(r":-?\d*\]")
_HINTS = (
    (r"(?<=[=!]=)=", "write == or != to compare"),
    (r"[-+*/]=|\+\+|--", "write the sum out, as in #set($n = $n + 1)"),
    (r"(?<=\d)-\d\d-\d\d", 'put a date in quotes, as in "2024-05-17"'),
    (r"\?[.?]|\?:", 'a path may meet null at any step; for a default, write ${name|"text"}'),
    (r"\?|if\b", "VTL has no conditional operator: write #if($a) ... #else ... #end"),
    (r"(?:not\s+)?in\b|contains\b", "write $items.contains($item)"),
    (r"is\b|(?:None|nil|undefined)\b", "write #if($name) or #if(!$name) to test for a value"),
    (r"(?:True|False)\b", "write true and false in lower case"),
    (r"(?:AND|OR|NOT)\b", "write and, or and not in lower case, or &&, || and !"),
    (r"len\b", "write $items.size(), or $text.length()"),
    (r"range\b", "write a range as [1..5]"),
    (r"~|`", 'join text inside double quotes, as in "$first $second"'),
    (r"=>|->", 'VTL has no functions: write #foreach, or $collection.where($items, "key")'),
    (_SLICE, "write $items.subList(0, 5), or $text.substring(0, 5)"),
    (r"\{\{", "write a variable as $name, with no braces around it"),
    (r"(?<=\()/", 'put a pattern in quotes, as in $text.replaceAll("a+", "b")'),
    (r"-[0-9.]", "put a space after the minus sign to subtract"),
    (r"[-+*/%!<>|&(]|==|!=", "work the value out in a #set first: no operator can stand here"),
    ("[“”‘’„«]", "use straight quotes"),
    (
        r"null\b",
        "VTL has no null: test with #if($name), or use a variable that is not set, such as $null",
    ),
    (r"=(?!=)", "write == to compare"),
    (r"[a-zA-Z_]", "a variable starts with $, and text goes in quotes"),
)
_FILTER = re.compile(r"(\$!?\{?[\w.]+)\s*\|\s*(\w+)")
_SUM = re.compile(r" *[-+*/%] *[\w$]")
_USAGES = {"foreach": "write #foreach($item in $items)", "macro": "write #macro(name $first $second)"}
MAX_DIGITS = 4000


class ExpressionParser:
    """The parser of references and expressions.

    Reads `text` from `position`. The text starts at offset `base` of the source.
    """

    def __init__(self, source: Source, options: Options, text: str, base: int = 0, depth: int = 0) -> None:
        self.source = source
        self.options = options
        self.text = text
        self.base = base
        self.depth = depth
        self.position = 0
        self.parts_left: int = options.properties["parser.max_parts"]
        self.opened: nodes.Directive | None = None  # The directive whose parentheses are being read.
        self.heads: list[nodes.Directive] = []  # Every directive so far, with each #else and #end.
        self.lost: list[tuple[int, int]] = []  # The spans that Velocity drops as it reads.
        self.space = _SPACE
        self.legacy = options.legacy
        self.strict_escapes: bool = options.properties["runtime.strict_mode.escape"]
        hyphens = options.properties["parser.allow_hyphen_in_identifiers"] or options.legacy
        self.name_pattern = _HYPHENATED_NAME if hyphens else _NAME
        self.property_pattern = _LEGACY_PROPERTY if options.legacy else self.name_pattern

    def template(self) -> list[nodes.Statement]:
        raise NotImplementedError

    @property
    def at(self) -> int:
        return self.base + self.position

    def error(self, message: str, hint: str | None = None, at: int | None = None) -> TemplateError:
        return self.source.error(message, self.at if at is None else at, hint)

    def expected(self, what: str) -> TemplateError:
        if self.opened and self.position >= len(self.text):
            return self.error(f"#{self.opened.name} is cut short: expected {what}", at=self.opened.at)
        found = re.match(r"\w+|.", self.text[self.position : self.position + 30], re.DOTALL)
        message = f"expected {what}, found {repr(found[0]) if found else 'the end of the text'}"
        hint = self._filter_hint() or self._loop_hint() or self._directive_hint() or self._operator_hint()
        return self.error(message, hint)

    def _filter_hint(self) -> str | None:
        for found in _FILTER.finditer(self.text, self.text.rfind("\n", 0, self.position) + 1):
            if found.start() > self.position:
                break
            if self.position <= found.end():
                return filter_hint(found[2], found[1])
        return None

    def _directive_hint(self) -> str | None:
        name = self.opened.name if self.opened else ""
        if name in nodes.DIRECTIVES | nodes.CONTINUATIONS:
            is_slice = _SLICE.match(self.text, self.position)
            is_foreign = not is_slice and self.text.startswith((":", ";", "("), self.position)
            return _USAGES.get(name) if is_foreign else None
        return directive_hint(name)

    def _loop_hint(self) -> str | None:
        """The hint for another language's word, such as `limit`, in the head of the open #foreach."""
        if not self.opened or self.opened.name != "foreach":
            return None
        words = (each.text for each in self.opened.arguments or () if type(each.value) is nodes.Word)
        return next(filter(None, map(loop_option_hint, words)), None)

    def _braces_hint(self) -> str:
        if _SUM.match(self.text, self.position):
            return "braces hold only a reference: work the value out first, as in #set($sum = $n + 1)"
        return "to print it as it is, put it between #[[ and ]]#"

    def _operator_hint(self) -> str | None:
        matching = (hint for pattern, hint in _HINTS if re.compile(pattern).match(self.text, self.position))
        return next(matching, None)

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > (limit := self.options.properties["parser.max_nesting"]):
            raise self.source.locate(
                past_limit("this is nested too deeply", "parser.max_nesting", limit), self.at
            )

    def count_part(self, weight: int = 1) -> None:
        """Counts a piece of text, a directive, a value or a step, each of which takes time to compile."""
        self.parts_left -= weight
        if self.parts_left < 0:
            limit = self.options.properties["parser.max_parts"]
            error = past_limit("the template has too many parts", "parser.max_parts", limit)
            raise self.source.locate(error, self.at)

    def take(self, pattern: re.Pattern[str]) -> str:
        """The text that matches here, or "" if none does."""
        found = pattern.match(self.text, self.position)
        if not found:
            return ""
        self.position = found.end()
        return found[0]

    def next_is(self, token: str) -> bool:
        """Takes the token if it is exactly here."""
        found = self.text.startswith(token, self.position)
        self.position += len(token) * found
        return found

    def skip_space(self) -> None:
        self.take(self.space)

    def accept(self, token: str) -> bool:
        self.take(self.space)
        return self.next_is(token)

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.expected(repr(token))

    def reference(self) -> nodes.Reference | None:
        """The reference here, or None if there is only a dollar sign."""
        opening = _REFERENCE_START.match(self.text, self.position)
        name = opening and self.name_pattern.match(self.text, opening.end())
        if not opening or not name:
            return None
        start, self.position, depth = opening.start(1), name.end(), self.depth
        steps = []
        self.count_part()
        while step := self._step():
            self.count_part()
            steps.append(step)
        alternate = None
        if opening[2]:
            if not self.legacy and self.next_is("|"):
                alternate = self.expression()
                self.skip_space()
            if not self.next_is("}"):
                error = self.expected("'}' to close the reference")
                error.hint = self._filter_hint() or self._braces_hint()
                raise error
        self.depth = depth
        text = self.text[start : self.position]
        return nodes.Reference(name[0], tuple(steps), opening[1] == "$!", alternate, text, self.base + start)

    def _step(self) -> nodes.Step | None:
        at = self.at
        if self.next_is("["):
            self.deeper()
            key = self.parameter() if self.legacy else self.expression()
            self.expect("]")
            return nodes.Step("", (key,), at)
        if not self.text.startswith(".", self.position):
            return None
        name = self.property_pattern.match(self.text, self.position + 1)
        if not name:
            return None
        self.deeper()
        self.position = name.end()
        is_call = self.take(_CALL_OPENING)
        return nodes.Step(name[0], self._separated(")", True) if is_call else None, at + 1)

    def _separated(self, closing: str, in_call: bool = False) -> tuple[nodes.Expression, ...]:
        items: list[nodes.Expression] = []
        while not self.accept(closing):
            if items and not self.next_is(","):
                error = self.expected(f"',' or {closing!r}")
                if in_call and items[-1] == nodes.Literal(None) and self.text.startswith("=", self.position):
                    error.hint = 'pass the value with no name, as in $collection.sort($items, "title")'
                raise error
            items.append(self._method_argument() if in_call else self.parameter())
        return tuple(items)

    def _method_argument(self) -> nodes.Expression:
        self.skip_space()
        word = _NAME.match(self.text, self.position)
        if word and word[0] not in ("true", "false", "not"):  # Velocity reads any bare word here as null.
            self.count_part()
            self.position = word.end()
            return nodes.Literal(None)
        return self.parameter() if self.legacy else self.expression()

    def expression(self, lowest: int = 1) -> nodes.Expression:
        self.skip_space()
        start, at = self.position, self.at
        value = self._unary()
        while (level := _PRECEDENCE.get(self._peek_operator(), 0)) >= lowest:
            operands = [nodes.Operand("", value, self.text[start : self.position], at)]
            depth = self.depth
            while _PRECEDENCE.get(operator := self._peek_operator()) == level:
                if level in (3, 4):
                    self.deeper()
                self.skip_space()
                place = self.at
                self.take(_OPERATOR)
                begin = self.position
                operand = self.expression(level + 1)
                operands.append(
                    nodes.Operand(operator, operand, self.text[begin : self.position].strip(), place)
                )
            self.depth = depth
            value = nodes.Chain(tuple(operands))
        return value

    def _peek_operator(self) -> str:
        space = self.space.match(self.text, self.position)
        found = space and _OPERATOR.match(self.text, space.end())
        return _WORDS.get(found[0], found[0]) if found else ""

    def _unary(self) -> nodes.Expression:
        self.skip_space()
        at = self.at
        value: nodes.Expression
        self.deeper()
        if self.take(_NOT):
            value = nodes.Unary("!", self._unary(), at)
        elif not self.legacy and not _NUMBER.match(self.text, self.position) and self.next_is("-"):
            value = nodes.Unary("-", self._unary(), at)
        elif self.next_is("("):
            value = nodes.Unary("(", self.expression(), at)
            self.expect(")")
        else:
            value = self.parameter()
        self.depth -= 1
        return value

    def parameter(self) -> nodes.Expression:
        """A value with no operator."""
        self.count_part()
        self.skip_space()
        start, at = self.position, self.at
        if reference := self.reference():
            return reference
        if quoted := self.take(_STRING):
            return self._string(quoted, at)
        if number := self.take(_NUMBER):
            if len(number) > MAX_DIGITS:
                raise self.error(f"a number can have at most {MAX_DIGITS:,} digits", at=at)
            return nodes.Literal(int(number) if number.lstrip("-").isdigit() else float(number))
        if (word := self.take(_NAME)) in ("true", "false"):
            return nodes.Literal(word == "true")
        self.position = start
        self.deeper()
        if self.next_is("["):
            collection = self._list(at)
        elif self.next_is("{"):
            collection = self._map(at)
        elif self.text.startswith(("'", '"'), start):
            raise self.error("this string is never closed")
        else:
            raise self.expected("a value")
        self.depth -= 1
        return collection

    def _list(self, at: int) -> nodes.Collection:
        if self.accept("]"):
            return nodes.Collection("list", (), at)
        items = [self.parameter()]
        if self.accept(".."):
            items.append(self.parameter())
            for end in items:
                if not (
                    type(end) is nodes.Reference or (type(end) is nodes.Literal and type(end.value) is int)
                ):
                    raise self.error("each end of a range must be a whole number or a reference", at=at)
            self.expect("]")
            return nodes.Collection("range", tuple(items), at)
        while self.accept(","):
            items.append(self.parameter())
        self.expect("]")
        return nodes.Collection("list", tuple(items), at)

    def _map(self, at: int) -> nodes.Collection:
        items: list[nodes.Expression] = []
        while not self.accept("}"):
            if items and not self.next_is(","):
                raise self.expected("',' or '}'")
            items.append(self.parameter())
            self.expect(":")
            items.append(self.parameter())
        return nodes.Collection("map", tuple(items), at)

    def _string(self, quoted: str, at: int) -> nodes.Expression:
        quote = quoted[0]
        text = quoted[1:-1].replace(quote * 2, quote)
        if quote == "'":
            return nodes.Literal(text, at)
        if "\\u" in text:
            text = self._unescape(text, at)
        if ("$" in text or "#" in text) and self.options.properties["runtime.interpolate_string_literals"]:
            inner = type(self)(self.source, self.options, text, at + 1, self.depth + 1)
            inner.parts_left = self.parts_left
            body = inner.template()
            self.parts_left = inner.parts_left
            return nodes.Interpolation(body, at)
        return nodes.Literal(text)

    def _unescape(self, text: str, at: int) -> str:
        if re.search(r"\\u(?![0-9a-fA-F]{4})", text):
            raise self.error("\\u must be followed by four hexadecimal digits", "use single quotes", at)
        units = re.sub(r"\\u(....)", lambda found: chr(int(found[1], 16)), text)
        return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
