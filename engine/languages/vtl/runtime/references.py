"""Follows a reference's properties, methods and indexes, and prints it or what was written."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from engine.errors import Source, TemplateError, nearest
from engine.languages.vtl.runtime.hints import ignoring_hint, member_hint, path_hint, variable_hint
from engine.languages.vtl.runtime.missing_members import has_warned_within, warn_of_member
from engine.languages.vtl.runtime.values import is_true, kind_of, text_of
from engine.runtime.blocks import Renderable
from engine.runtime.hosting import UNHOSTED, Record
from engine.runtime.java.methods import NO_MATCH
from engine.runtime.loops import ABSENT
from engine.runtime.markup import escape, literal, with_own_html
from engine.runtime.members import (
    Callers,
    Readers,
    call_method,
    find_property,
    java_method,
    member_names,
    read_property,
    set_property,
)
from engine.runtime.render import SHORT_TEXT, Render
from engine.runtime.sandbox import python_method, safe

ESCAPING_STEPS = 10
PRINTING_STEPS = 4  # For a value that is not text.
ARGUMENT_TEXT = "@text of "  # With a parameter's name: the variable that holds its argument as written.
# Velocity 2 reads `$list.size` as `$list.size()`. Of such methods, a map has these; and the rest take work.
MAP_METHODS = frozenset({"size", "isEmpty", "keySet", "values", "entrySet", "toString", "hashCode"})
METHOD_PROPERTIES = MAP_METHODS | {
    *("clone", "iterator", "listIterator", "toArray", "reversed", "toCharArray", "lines"),
    *("toUpperCase", "toLowerCase", "trim", "strip", "stripLeading", "stripTrailing", "stripIndent"),
}


def _find_property_or_method(value: object, name: str, render: Render | None = None) -> Any:
    found = find_property(value, name)
    if found is not ABSENT or isinstance(value, Record):
        return found
    if method := java_method(type(value), name, 0):
        if method.mutates:
            return ABSENT
        return call_method(render, value, name, ()) if render else method.call(value)
    bound = python_method(value, name, 0)
    return safe(bound()) if bound else ABSENT


def read_property_or_method(value: object, name: str) -> Any:
    found = _find_property_or_method(value, name)
    return None if found is ABSENT else found


def read_method_property(render: Render, value: object, name: str) -> Any:
    found = _find_property_or_method(value, name, render)
    if found is ABSENT and name == "size" and isinstance(value, str):
        warn_of_member(render, value, name, ())
    return None if found is ABSENT else found


def read_foreign_property(render: Render, value: object, name: str) -> Any:
    """A property such as `length`, which other languages give to text and lists."""
    found = (LEGACY_READERS if render.catalog.legacy else READERS)[type(value)](value, name)
    if found is None and isinstance(value, str | list):
        warn_of_member(render, value, name, None)
    return found


READERS = Readers(read_property_or_method, attributes_first=True)
LEGACY_READERS = Readers(read_property, attributes_first=True)


def true_or_null(value: object) -> object:
    """The value if it is true, and else null, on which `${value|alternate}` takes its alternate."""
    return value if is_true(value) else None


def invoke(render: Render, receiver: object, callers: Callers, *arguments: object) -> object:
    result = callers[type(receiver)](render, receiver, arguments)
    if result is not NO_MATCH:
        return result
    if arguments and not callers.converting and java_method(type(receiver), callers.name, 0):
        raise TemplateError(f"{callers.name}() takes no arguments")  # Velocity 1.7 fails, and 2 does not.
    warn_of_member(render, receiver, callers.name, arguments)
    return None


def index(render: Render, owner: Any, key: Any, converting: bool) -> object:
    if type(owner) is dict and type(key) is str:
        return owner.get(key)
    if type(owner) is list and type(key) is int and -len(owner) <= key < len(owner):
        return owner[key]
    result = _index(render, owner, key, converting)
    return None if result is NO_MATCH else result


def _index(render: Render, owner: Any, key: object, converting: bool) -> object:
    result = call_method(render, owner, "get", (_from_the_end(owner, key),), converting)
    if result is NO_MATCH and type(owner).__module__ != "builtins" and not isinstance(owner, str | Record):
        if not hasattr(type(owner), "__getitem__") or isinstance(owner, Sequence):
            return NO_MATCH
        try:
            return safe(owner[key])
        except KeyError:
            return None
    return result


def _from_the_end(owner: Any, key: object) -> object:
    if type(key) is int and key < 0 and isinstance(owner, Sequence | Mapping):
        return key + len(owner)
    return key


def assign(render: Render, name: str, value: object) -> None:
    render.variables[name] = value


def assign_property(render: Render, value: object, owner: object, name: str, strict: bool) -> None:
    if (owner is None or not set_property(render, owner, name, value)) and strict:
        raise TemplateError(f"{kind_of(owner)} has no property {name} to set")


def assign_index(render: Render, value: object, owner: object, key: object, strict: bool) -> None:
    if isinstance(owner, Record):
        owner.assign(str(text_of(key)), value)
        return
    arguments = _from_the_end(owner, key), value
    converting = not render.catalog.legacy
    for name in () if owner is None else ("set", "put"):
        if call_method(render, owner, name, arguments, converting) is not NO_MATCH:
            return
    if strict:
        raise TemplateError(f"{kind_of(owner)} has no item to set at {text_of(key)}")


def strict_variable(render: Render, name: str) -> object:
    if name not in render.variables:
        raise TemplateError(f"${name} is not defined", nearest(name, render.variables, "${}"))
    return render.variables[name]


def strict_property(render: Render, owner: object, name: str) -> object:
    if owner is None:
        raise TemplateError(f"cannot read {name} of null")
    found = (
        find_property(owner, name) if render.catalog.legacy else _find_property_or_method(owner, name, render)
    )
    if found is not ABSENT:
        return found
    if isinstance(owner, Mapping) or getattr(owner, "has_any_field", False):
        return None
    raise TemplateError(f"{kind_of(owner)} has no property {name}", nearest(name, member_names(owner, False)))


def strict_invoke(render: Render, owner: object, name: str, converting: bool, *arguments: object) -> object:
    if owner is None:
        raise TemplateError(f"cannot call {name}() on null")
    result = call_method(render, owner, name, arguments, converting)
    if result is NO_MATCH:
        kinds = ", ".join(map(kind_of, arguments))
        hint = member_hint(owner, name, "$value") or nearest(name, member_names(owner, True), "{}()")
        raise TemplateError(f"{kind_of(owner)} has no method {name}({kinds})", hint)
    return result


def strict_index(render: Render, owner: object, key: object, converting: bool) -> object:
    result = NO_MATCH if owner is None else _index(render, owner, key, converting)
    if result is NO_MATCH:
        raise TemplateError(f"{kind_of(owner)} cannot be indexed by {kind_of(key)}")
    return result


def warn_if_boolean(render: Render, result: object, call: str) -> object:
    """The result of a call such as `$list.add(1)` that is printed. A boolean is hardly meant to be."""
    if type(result) is bool and render.hosting is not UNHOSTED:
        warning = TemplateError(f"{call} prints its result, true or false", ignoring_hint(call))
        render.warn_here("printed-result", warning)
    return result


class Printer:
    """Prints one reference. `instead` stands in for null.

    `path` holds its variable and then each step: a property's name, a method's name and "()", or "[]".
    """

    __slots__ = ("at", "escaping", "instead", "on_null", "path", "source", "written")
    source: Source
    at: int
    written: str
    path: tuple[str, ...]
    instead: str
    escaping: bool
    on_null: str  # "warn", "fail" or "pass"

    def write(self, render: Render, out: list[str], value: object) -> None:
        if type(value) is str and len(value) < SHORT_TEXT and not render.capturing and ":" not in value:
            if self.escaping and (written := escape(value)) is not value:
                render.steps -= ESCAPING_STEPS
                return out.append(written)
            return out.append(value)
        if value is None:
            return out.append(self._null(render))
        if not isinstance(value, str):
            if (type(value) is datetime or type(value) is date) and not render.capturing:
                render.steps -= PRINTING_STEPS
                return out.append(value.isoformat())  # It has nothing to escape, and ends no URL scheme.
            if isinstance(value, Renderable):
                return None if value.write(out) else out.append(self._null(render))
            value = text_of(with_own_html(value) if self.escaping else value) or ""
            render.make_text(len(value))
            render.steps -= PRINTING_STEPS
        return out.append(render.escaped(value) if self.escaping else value)

    def text(self, render: Render, value: object) -> str:
        """What `write` writes, for a string literal that holds this reference."""
        text = text_of(with_own_html(value) if self.escaping and type(value) is not str else value)
        if text is None:
            return literal(self._null(render)) if self.escaping else self._null(render)
        return text

    def _null(self, render: Render) -> str:
        if self.on_null == "pass":
            return self.instead
        if self.on_null == "fail":
            raise TemplateError(f"{self.written} is null", self._hint(render))
        if render.should_warn(self) and not has_warned_within(
            render, self.source, self.at, len(self.written)
        ):
            message = f"{self.written} has no value, and is printed as written"
            render.warn("undefined-reference", self.source.error(message, self.at, self._hint(render)))
        is_bare = self.written[1:] == self.path[0]
        argument = render.variables.get(ARGUMENT_TEXT + self.path[0]) if is_bare else None
        return self.instead if argument is None else self.instead.removesuffix(self.written) + argument

    def _hint(self, render: Render) -> str:
        """Follows the path as far as it can without calling anything, to find the name at fault."""
        name, *steps = self.path
        value, spelt, hint = render.variables.get(name), f"${name}", None
        if value is None:
            hint = variable_hint(name, _fields_by_variable(render))
        if isinstance(value, Mapping) and steps == ["put()"]:  # It gives the earlier value, if there was one.
            return ignoring_hint(self.written)
        for step in steps:
            if value is None or step == "[]":
                break
            name, is_method = step.removesuffix("()"), step.endswith("()")
            plain_data = isinstance(value, Mapping | Record)
            found = find_property(value, name) if plain_data and not is_method else ABSENT
            if found is ABSENT and name not in (names := list(member_names(value, is_method))):
                is_second = spelt == f"${self.path[0]}"
                hint = path_hint(self.path) if is_second else None
                hint = hint or nearest(name, names, spelt + (".{}()" if is_method else ".{}"))
                hint = hint if isinstance(value, Record) else hint or member_hint(value, name, spelt)
                if not hint and (is_method or not plain_data):
                    hint = f"{spelt} is {kind_of(value)}, which has no {step}"
            value, spelt = None if found is ABSENT else found, f"{spelt}.{name}"
        return hint or f"give it a value, or put it inside #if({self.written}) ... #end if it is optional"


def _fields_by_variable(render: Render) -> dict[str, list[str]]:
    values = {name: render.variables[name] for name in render.variables}
    return {
        name: list(value.fields()) if isinstance(value, Record) else []
        for name, value in values.items()
        if value is not None
    }


def member(value: object, name: str) -> object:
    """The sandboxed `$value.name`; None if it is absent."""
    return READERS[type(value)](value, name)
