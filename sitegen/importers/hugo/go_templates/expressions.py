"""Translates Go's expressions, with the fields and methods of Hugo's values, into VTL."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.dates import date_pattern
from sitegen.importers.hugo.go_templates.functions import (
    matching_files,
    resized_image,
    short_name,
    translate_call,
)
from sitegen.importers.hugo.go_templates.parsing import Expression, Literal
from sitegen.importers.hugo.go_templates.scope import Scope
from sitegen.importers.hugo.go_templates.signature import INNER, is_context
from sitegen.importers.hugo.go_templates.values import BODY, FIELDS, PAGE, SITE, Value, constant
from sitegen.importers.vtl import UntranslatableError

_GLOBALS = {"site": SITE, "page": PAGE, "hugo": SITE, "now": Value("$site.time", "date")}


PARTIAL_FUNCTIONS = ("partial", "partialCached", "partials.Include", "partials.IncludeCached")


class Expressions:
    """The expressions of one template.

    `call_partial` gives what a partial returns. `flags` are the keys of a page's `.Scratch` that the
    template sets to true.
    """

    def __init__(
        self,
        scope: Scope,
        params: Mapping[str, object],
        takes_text: bool,
        call_partial: Callable[[list[Value]], Value],
    ) -> None:
        self._call_partial = call_partial
        self.flags: set[object] = set()
        self._scope = scope
        self._params = params
        self._takes_text = takes_text
        self._scratch: dict[object, Value] = {}

    def value(self, expression: Expression) -> Value:
        if isinstance(expression, Literal):
            return constant(expression.value)
        base, names = expression.base, expression.names
        preferred_name, self._scope.preferred_name = self._scope.preferred_name, ""
        arguments = [self.value(argument) for argument in expression.arguments]
        self._scope.preferred_name = preferred_name
        if expression.function and base not in _GLOBALS:
            return self._call(expression.function, arguments)
        value = (
            (_GLOBALS.get(base) or self._scope.variable(base)) if isinstance(base, str) else self.value(base)
        )
        for at, name in enumerate(names, 1):
            value = self._member(value, name, arguments if at == len(names) else [])
        return value

    def all_arguments(self) -> Value:
        """The arguments that were given, as a list if the calls pass them by position and else as a map."""
        names = {
            key: name
            for key, name in self._scope.signature.names.items()
            if key != INNER and not is_context(key)
        }
        is_list = any(isinstance(key, int) for key in names)
        given = self._scope.local("arguments", Value("[]", "list") if is_list else Value("{}"))
        for key in sorted(names, key=str):
            add = f"$ignored = {given.code}.add(${names[key]})"
            put = f"{given.code}[{vtl.literal(key)}] = ${names[key]}"
            self._scope.directive(f'#if(${names[key]} != "")#set({add if is_list else put})#end')
        return given

    def _call(self, function: str, arguments: list[Value]) -> Value:
        if function in PARTIAL_FUNCTIONS:
            return self._call_partial(arguments)
        name, kinds = short_name(function), [value.kind for value in arguments]
        if name in ("isset", "index") and kinds[:1] == ["arguments"]:
            return self._argument(arguments[-1].known)
        arguments = [self.all_arguments() if value.kind == "arguments" else value for value in arguments]
        if name == "newscratch":
            return Value("", "scratch")
        if name == "default" and len(arguments) == 2 and _is_date_layout(arguments[0].known):
            arguments[0] = constant(date_pattern(str(arguments[0].known)))
        if function in ("resources.Get", "resources.GetMatch") and arguments:
            return Value(f"$site.url({arguments[0].code})", "file")
        if name not in ("dict", "ref", "relref") and not all(value.code for value in arguments):
            raise UntranslatableError(f"the shortcode's context as an argument of '{function}'")
        return translate_call(self._scope, function, arguments)

    def _argument(self, key: object) -> Value:
        if not isinstance(key, str | int):
            raise UntranslatableError("an argument whose name is computed")
        name = self._scope.signature.add(key)
        return Value(f"${name}", "text", frozenset([name]))

    def _context(self, key: str, kind: str) -> Value:
        """The parameter by which each call passes its `.Ordinal`, or something of its `.Parent`."""
        name = self._scope.signature.add(key, key.replace(".Get.", ".").lower())
        return Value(f"${name}", kind, frozenset([name]))

    def _of_parent(self, parent: str, name: str, arguments: list[Value]) -> Value:
        """A field of `parent`, which is ".Parent" or ".Parent.Parent"."""
        if name == "Get" and arguments and isinstance(arguments[0].known, str | int):
            return self._context(f"{parent}.Get.{arguments[0].known}", "text")
        if name == "Name":
            return self._context(parent, "text")
        if name == "Ordinal":
            return self._context(f"{parent}.Ordinal", "number")
        if name == "Parent" and parent.count(".") < 3:
            return self._context(f"{parent}.Parent", f"{parent}.Parent")
        raise UntranslatableError(f"the field '{parent}.{name}'")

    def _member(self, value: Value, name: str, arguments: list[Value]) -> Value:
        if value.kind.startswith(".Parent"):
            return self._of_parent(value.kind, name, arguments)
        if arguments:
            return self._method(value, name, arguments)
        if value.kind == "shortcode":
            return self._of_shortcode(name)
        if value.kind == "arguments":
            return self._argument(name)
        if value.kind == "page" and name in ("Scratch", "Store"):
            return Value("", "page scratch")
        if name in value.entries:
            return value.entries[name]
        if name in FIELDS.get(value.kind, {}):
            pattern, kind = FIELDS[value.kind][name]
            is_settings = (value.kind, name) == ("site", "Params")
            code = pattern.format(self._scope.reference(value))
            return Value(code, kind, known=self._params if is_settings else None)
        if value.kind not in ("", "params", "dict"):
            raise UntranslatableError(f"the field '.{name}'")
        known = value.known if isinstance(value.known, Mapping) else {}
        name = next((key for key in known if key.lower() == name.lower()), name)  # Hugo ignores the case.
        inner = known.get(name)
        return Value(
            f"{self._scope.reference(value)}.{name}", known=inner if isinstance(inner, Mapping) else None
        )

    def _of_shortcode(self, name: str) -> Value:
        if name in ("Inner", "InnerDeindent"):
            return replace(self._argument(INNER), parameters=frozenset()) if self._takes_text else BODY
        if name in ("Parent", "Ordinal"):
            return self._context(f".{name}", ".Parent" if name == "Parent" else "number")
        if name == "IsNamedParams":
            keys = (
                key for key in self._scope.signature.names if isinstance(key, str) and not is_context(key)
            )
            names = [f"${self._scope.signature.names[key]}" for key in keys]
            return Value(" || ".join(names) or "false", has_operator=len(names) > 1)
        members = {
            "Page": PAGE,
            "Site": SITE,
            "Params": Value("", "arguments"),
            "Scratch": Value("", "scratch"),
            "Store": Value("", "scratch"),
            "Position": Value("$page.source", "text"),
            "Name": constant(""),
        }
        if name not in members:
            raise UntranslatableError(f"the field '.{name}'")
        return members[name]

    def _method(self, value: Value, name: str, arguments: list[Value]) -> Value:
        first = arguments[0]
        match value.kind, name:
            case "shortcode", "Get":
                return self._argument(first.known)
            case "page", "RenderString":
                return translate_call(self._scope, "markdownify", arguments)
            case "page", "Param":
                own = Value(f"{value.code}[{first.code}]")
                return self._scope.choice(own, own, Value(f"$site.params[{first.code}]"))
            case "page" | "site", "GetPage":
                return Value(f"$site.page({arguments[-1].code})", "page")
            case "date" | "", "Format":
                return translate_call(self._scope, "dateFormat", [first, value])
            case "files", "Get" | "GetMatch" if "*" not in first.code:
                return replace(first, kind="file", known=None)
            case "files", "Match":
                return matching_files(self._scope, value, first)
            case "files", "GetMatch":
                return Value(
                    f"$collection.first({matching_files(self._scope, value, first).code})", "page file"
                )
            case "files", "ByType" if first.known == "image":
                types = vtl.literal([f"image/{each}" for each in ("jpeg", "png", "gif", "webp")])
                return Value(f'$collection.where({value.code}, "type", "in", {types})', "files")
            case "file" | "page file", "Resize" | "Fit" | "Fill" | "Crop":
                return resized_image(self._scope, value, name, first)
            # A page's flag says that a script is loaded already, or asks the layout for one.
            case "page scratch", "Get" if first.known in self.flags:
                return constant(False)
            case "page scratch", "Set" if first.known in self.flags:
                return constant("")
            case "scratch", "Get" if first.known in self._scratch:
                return self._scratch[first.known]
            case "scratch", "Set" | "Add" if isinstance(first.known, str) and len(arguments) == 2:
                return self._store(first.known, arguments[1], name == "Add")
            case "page scratch", _:
                raise UntranslatableError("values that calls share through the page's '.Scratch' or '.Store'")
        raise UntranslatableError(f"the method '.{name}'")

    def _store(self, key: str, value: Value, adds: bool) -> Value:
        if key not in self._scratch:
            self._scratch[key] = replace(self._scope.local(key, value), known=None)
        elif adds and self._scratch[key].kind not in ("text", "number"):
            raise UntranslatableError("'.Add' on a list")
        else:
            variable = self._scratch[key].code
            self._scope.directive(f"#local({variable} = {f'{variable} + ' if adds else ''}{value.operand})")
        return constant("")


def _is_date_layout(value: object) -> bool:
    return isinstance(value, str) and "2006" in value and bool(re.search("Jan|01", value))
