"""Finds the text of a shortcode that only puts together its arguments, the settings and files.

A macro cannot stand in code or in a link's address, nor read a file, so there the text is written out.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from sitegen.importers.hugo.calls import Call
from sitegen.importers.hugo.config import entry
from sitegen.importers.hugo.go_templates.functions import UNCHANGED, short_name
from sitegen.importers.hugo.go_templates.parsing import Action, Expression, Literal, Node
from sitegen.importers.vtl import UntranslatableError

_LONGEST = 1_000_000
_TEXT_FUNCTIONS: dict[str, Callable[..., object]] = {
    "lower": str.lower,
    "upper": str.upper,
    "trim": str.strip,
    "trimspace": str.strip,
    "chomp": lambda text: text.rstrip("\r\n"),
    "replace": lambda text, old, new: text.replace(old, new),
    "trimprefix": lambda prefix, text: text.removeprefix(prefix),
    "trimsuffix": lambda suffix, text: text.removesuffix(suffix),
    "print": lambda *parts: "".join(parts),
    "printf": lambda pattern, *parts: re.sub("%[dv]", "%s", pattern) % parts,
    "join": lambda *parts: "/".join(parts),
}
_FUNCTIONS: dict[str, Callable[..., object]] = {
    **dict.fromkeys((*UNCHANGED, "markdownify", "string"), lambda value: value),
    "default": lambda fallback, value: value or fallback,
    "eq": lambda value, *others: value in others,
    "ne": lambda value, other: value != other,
    "not": lambda value: not value,
    "or": lambda *values: next(filter(None, values), ""),
    "and": lambda *values: all(values) and values[-1],
    "index": lambda table, key: entry(table, str(key)),
}


@dataclass
class Constants:
    """The values that a call can see. `site` and `page` have Hugo's names for their fields."""

    call: Call
    site: Mapping[str, object]
    page: Mapping[str, object]
    inner: str
    read_file: Callable[[str], str]
    _variables: dict[str, object] = field(default_factory=dict)

    def text(self, nodes: list[Node]) -> str:
        """The template's text for this call. Raises UntranslatableError."""
        context = {"Site": self.site, "Page": self.page, "Inner": self.inner}
        self._variables = {"$": context, "site": self.site, "hugo": self.site, "page": self.page}
        return self._text(nodes, context)

    def _text(self, nodes: list[Node], dot: object) -> str:
        parts = []
        for node in nodes:
            if isinstance(node, str):
                parts.append(node)
                continue
            action = node if isinstance(node, Action) else node.head
            value = self._value(action.value, dot)
            self._variables.update(dict.fromkeys(action.variables, value))
            if isinstance(node, Action):
                parts.append("" if node.variables else _shown(value))
            elif node.keyword == "range":
                raise UntranslatableError("a loop")
            else:
                inner = value if value and node.keyword == "with" else dot
                parts.append(self._text(node.body if value else node.otherwise, inner))
        return "".join(parts)

    def _value(self, expression: Expression, dot: object) -> object:
        if isinstance(expression, Literal):
            return expression.value
        base, names = expression.base, expression.names
        arguments = [self._value(argument, dot) for argument in expression.arguments]
        if expression.function and base not in self._variables:
            return self._call(short_name(expression.function), arguments)
        if names == ("Get",) and len(arguments) == 1 and isinstance(arguments[0], str | int):
            return self.call.arguments.get(arguments[0], "")
        if arguments and names[-1:] == ("RenderString",):
            return arguments[-1]
        value = {**self._variables, ".": dot}.get(base) if isinstance(base, str) else self._value(base, dot)
        for name in names:
            is_object = any(value is each for each in (self.site, self.page, self._variables["$"]))
            value = entry(value, name)
            if arguments or (is_object and value is None):
                raise UntranslatableError(f"'.{name}'")
        return value

    def _call(self, name: str, arguments: list[object]) -> object:
        base_url = str(self.site["BaseURL"])
        of_text: dict[str, Callable[..., object]] = {
            **_TEXT_FUNCTIONS,
            "readfile": lambda path: self.read_file(path),
            "absurl": lambda path: path if "://" in path else base_url + path.lstrip("/"),
            "relurl": lambda path: path if "://" in path else "/" + path.lstrip("/"),
        }
        if name not in of_text and name not in _FUNCTIONS:
            raise UntranslatableError(f"the function '{name}'")
        try:
            value = (
                of_text[name](*map(_shown, arguments)) if name in of_text else _FUNCTIONS[name](*arguments)
            )
        except (TypeError, ValueError, IndexError):  # the wrong number of arguments, or a wrong format
            raise UntranslatableError(f"these arguments of '{name}'") from None
        if isinstance(value, str) and len(value) > _LONGEST:
            raise UntranslatableError("a text that is too long")
        return value


def _shown(value: object) -> str:
    if isinstance(value, Mapping | list):
        raise UntranslatableError("a list or a map as text")
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
