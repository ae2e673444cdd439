"""A VTL expression, with what is known of the value that it gives."""

import re
from numbers import Number
from typing import Any, NamedTuple

from sitegen.importers import vtl

_SIGILS = re.compile(r"[$#\\]")
SCALAR = re.compile(r"true|false|-?\d+(?:\.\d+)?")


class Value(NamedTuple):
    """An expression in VTL, with what is known of its value.

    `kind` is "text", "page", "pages", "map", "entries", "entry", "markdown", or "" if it is not known.
    `example` is a value that the expression has in the site's data, and shows how to walk it.
    `may_be_empty` is whether it may be zero or empty, which is true in Liquid and false in VTL.
    `forms` are those that `forms_of` gives for the values it has in the site, or None if it is computed.
    """

    code: str
    kind: str = ""
    example: Any = None
    is_constant: bool = False
    may_hold_html: bool = False
    may_be_empty: bool = True
    forms: frozenset[str] | None = None

    @property
    def is_reference(self) -> bool:
        return self.code.startswith("$")

    @property
    def is_count(self) -> bool:
        """Whether it is sure to be a number that is not negative."""
        if self.is_constant:
            return isinstance(self.example, int) and self.example >= 0
        return bool(re.fullmatch(r"\$foreach\.(?:count|index)|.*\.(?:size|length)\(\)(?:\|0\})?", self.code))

    @property
    def possible_forms(self) -> frozenset[str]:
        if self.forms is not None:
            return self.forms
        if self.is_constant or self.example is not None:
            return forms_of(self.example)
        return frozenset(["quoted" if self.kind == "text" else "bare"])


def constant(value: object) -> Value:
    """The expression for a literal."""
    kind = "text" if isinstance(value, str) else ""
    return Value(vtl.literal(value), kind, value, is_constant=True, may_be_empty=is_empty(value))


def is_empty(value: object) -> bool:
    """Whether the value is zero, or an empty text, list or map."""
    return not value and value is not None and value is not False


def forms_of(value: object) -> frozenset[str]:
    """How a number or a boolean is written: "bare" as `2` is, or "quoted" as `"2"` is."""
    if isinstance(value, str):
        return frozenset(["quoted"] if SCALAR.fullmatch(value) else [])
    return frozenset(["bare"] if isinstance(value, Number) else [])


def of_example(code: str, example: Any) -> Value:
    """An expression whose kind is that of a value which it has in the site's data."""
    kind = "text" if isinstance(example, str) else "map" if isinstance(example, dict) else ""
    return Value(code, kind, example)


def tool(name: str, *arguments: Value | str | int, kind: str = "", example: Any = None) -> Value:
    """A call such as `$collection.first(...)`."""
    codes = (each.code if isinstance(each, Value) else vtl.literal(each) for each in arguments)
    return Value(f"${name}({', '.join(codes)})", kind, example)


def item_of(items: Value, code: str) -> Value:
    """An item of a list, which `code` gives."""
    if items.kind in ("pages", "entries"):
        return Value(code, "page" if items.kind == "pages" else "entry", items.example)
    examples = items.example if isinstance(items.example, list) else []
    if examples and all(isinstance(each, dict) for each in examples):
        return of_example(code, {key: value for each in examples for key, value in each.items() if value})
    return of_example(code, examples[0] if examples else None)


def entries_of(value: Value) -> Value:
    """What Liquid walks: a list as it is, and of a map its pairs."""
    if value.kind != "map":
        return value
    return Value(f"{value.code}.entrySet()", "entries", next(iter((value.example or {}).values()), None))


def printed(value: Value, following: str = "a") -> str:
    """Template text that prints the value, or nothing for null, when `following` comes after it."""
    if value.is_constant:
        return "" if value.example is None else vtl.text(str(value.example))
    if value.code.startswith('"'):
        return value.code[1:-1].replace('""', '"')
    if value.code.startswith("${"):
        return f"$!{value.code[1:]}"
    is_open = re.match(r"[\w(\[|]|\.[A-Za-z_]", following)
    return f"$!{{{value.code[1:]}}}" if is_open else f"$!{value.code[1:]}"


def interpolated(template: str) -> Value:
    """A string whose text is a template."""
    if not _SIGILS.search(template):
        return constant(template)
    return Value('"' + template.replace('"', '""') + '"', "text")


def joined(*parts: Value) -> Value:
    """A string that has the parts one after another."""
    return interpolated("".join(map(printed, parts)))
