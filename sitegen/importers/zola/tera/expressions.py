"""Translates Tera's expressions into VTL."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sitegen.importers import vtl
from sitegen.importers.new_site import NewSite
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.config import param_name
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.filters import Arguments, apply_filter, apply_test
from sitegen.importers.zola.tera.functions import call_function
from sitegen.importers.zola.tera.tree import Expression, Item, Literal, Name
from sitegen.importers.zola.tera.values import Kind, Scope, Value, constant

# In these, @ stands for the page.
_PAGE_FIELDS: dict[str, tuple[str, Kind]] = {
    "title": ("@.title", "text"),
    "description": ("@.description", "text"),
    "date": ("@.date", "date"),
    "updated": ("@.updated", "date"),
    "year": ("@.date.year", "number"),
    "month": ("@.date.monthValue", "number"),
    "day": ("@.date.dayOfMonth", "number"),
    "extra": ("@.extra", "map"),
    "taxonomies": ("@.taxonomies", "map"),
    "authors": ("@.authors", "list"),
    "draft": ("@.draft", "number"),
    "weight": ("@.weight", "number"),
    "lang": ("@.language", "text"),
    "path": ("@.url", "markup"),
    "permalink": ("@.permalink", "markup"),
    "slug": ("$collection.last(@.url.split('/'))", "text"),
    "relative_path": ("@.source.replaceFirst('content/', '')", "text"),
    "colocated_path": ("@.source.replaceAll('^content/|[^/]*$', '')", "text"),
    "assets": ('$collection.map(@.files, "url")', "list"),
}
_CONFIG = {
    "title": Value("$site.title", "text"),
    "description": Value("$site.description", "text"),
    "author": Value("$site.params.author", "text"),
    "extra": Value("$site.params", "map"),
    "base_url": Value("$site.base_url.replaceAll('/$', '')", "markup"),
    "default_language": Value("$site.languages[0].code", "text"),
}
_LOOP = {"index": "count", "index0": "index", "first": "first", "last": "last"}
_OPERATORS = {"and": "&&", "or": "||"}
_IMAGE_FIELDS: dict[str, Kind] = {"url": "markup", "width": "number", "height": "number"}
PHRASE = r"(?s)^<p>((?:(?!</p>).)*)</p>\s*$"


@dataclass
class Expressions:
    """Translates the expressions of one macro. `macro_named` gives the macro for a name in a call."""

    scope: Scope
    site: NewSite
    macro_named: Callable[[str], str]

    def translate(self, expression: Expression) -> Value:
        match expression:
            case Literal(value):
                return constant(value)
            case tree.Array(items):
                return constant([self.scope.item(self.translate(item)) for item in items])
            case Name(name):
                return self._name(name)
            case Item(owner, key):
                return self._item(owner, key)
            case tree.Operation(operator, operands):
                return self._operation(operator, operands)
            case tree.Call(is_macro=True):
                return self.scope.keep(Value('"' + self.call(expression).replace('"', '""') + '"', "markup"))
            case tree.Call(name, arguments):
                return call_function(self._arguments(name, arguments), self.scope, self.site)
            case tree.Filter(subject, "safe"):
                return self.translate(subject)
            case tree.Filter(subject, "markdown", arguments):
                return self._markdown(subject, arguments.get("inline") == Literal(True))
            case tree.Filter(subject, name, arguments):
                return apply_filter(self.translate(subject), self._arguments(name, arguments), self.scope)
            case tree.Test(subject, name, argument):
                given = self._arguments(name, {"argument": argument} if argument else {})
                return apply_test(self.translate(subject), given, self.scope)

    def call(self, call: tree.Call) -> str:
        """The call of a macro."""
        named = {
            vtl.variable_name(key): vtl.Code(self.translate(value).code)
            for key, value in call.arguments.items()
        }
        return vtl.call(self.macro_named(call.name), named=named)

    def variable_behind(self, expression: Expression) -> str:
        """The variable whose value this is, but for filters and `set`, or "" if there is none."""
        while isinstance(expression, tree.Filter):
            expression = expression.subject
        if not isinstance(expression, Name):
            return ""
        return self.scope.made_from.get(expression.name) or expression.name

    def _arguments(self, owner: str, written: dict[str, Expression]) -> Arguments:
        return Arguments(owner, written, {name: self.translate(value) for name, value in written.items()})

    def _name(self, name: str) -> Value:
        if name in self.scope.known or (name in self.scope.passed and name not in ("page", "section")):
            return self.scope.read(name)
        match name:
            case "page" | "section":
                return Value("$page", "page")
            case "config":
                return Value("$site")
            case "lang":
                return Value("$page.language", "text")
            case "nth":
                return self.scope.call_count()
            case "colocated_path":
                return self._item(Name("page"), Literal(name))
            case "body" if self.scope.has_block_body:
                return Value("$bodyContent", "markup")
        return self.scope.read(name)

    def _item(self, owner: Expression, key: Expression) -> Value:
        if owner == Name("loop") and isinstance(key, Literal) and key.value in _LOOP:
            return Value(f"$foreach.{_LOOP[str(key.value)]}", "number")
        value = self.translate(owner)
        if not (isinstance(key, Literal) and isinstance(name := key.value, str)):
            return Value(f"{self.scope.reference(value)}[{self.translate(key).code}]")
        if value.code == "$site" and name in _CONFIG:
            return _CONFIG[name]
        if value.kind == "page" and name in _PAGE_FIELDS:
            code, kind = _PAGE_FIELDS[name]
            return Value(code.replace("@", value.code), kind)
        if value.kind == "image" and name in _IMAGE_FIELDS:
            return Value(self.scope.member(value, name), _IMAGE_FIELDS[name])
        if value.code == "$site" or value.kind in ("page", "image"):
            raise UntranslatableError(f"the field '{name}' of the {value.kind or 'settings'}")
        return Value(self.scope.member(value, param_name(name) if value == _CONFIG["extra"] else name))

    def _operation(self, operator: str, operands: tuple[Expression, ...]) -> Value:
        if operator == "~":
            return self._joined([self.translate(part) for part in _parts(tree.Operation(operator, operands))])
        first, *rest = map(self.translate, operands)
        match operator:
            case "not":
                return Value(f"!{first.operand}", "number", "operation")
            case "if":
                kept = self.scope.keep(rest[1])
                self.scope.pending.append(f"#if({first.code})#local({kept.code} = {rest[0].code})#{{end}}")
                return kept._replace(kind=kept.kind if kept.kind == rest[0].kind else "")
            case "/":  # Tera's division keeps the fraction.
                return Value(f"$math.div({first.code}, {rest[0].code})", "number")
        is_run = isinstance(operands[0], tree.Operation) and operands[0].operator == operator
        left = first.code if is_run else first.operand
        return Value(f"{left} {_OPERATORS.get(operator, operator)} {rest[0].operand}", "number", "operation")

    def _joined(self, parts: list[Value]) -> Value:
        def inside_quotes(part: Value) -> str:
            if re.fullmatch(r'"[^"$#\\]*"', part.code):
                return part.code[1:-1]
            is_simple = part.shape == "reference" and '"' not in part.code
            return f"$!{{{(part if is_simple else self.scope.keep(part)).code[1:]}}}"

        return Value(f'"{"".join(map(inside_quotes, parts))}"', "text", "literal")

    def _markdown(self, subject: Expression, is_phrase: bool) -> Value:
        """The subject itself: a body is HTML already, and arguments are converted at import."""
        value = self.translate(subject)
        name = self.variable_behind(subject)
        if name in self.scope.parameters:
            self.scope.markdown_parameters[name] = is_phrase
        elif name != "body":
            self.scope.to_review.append("a value that went through the filter 'markdown' is printed as it is")
        if is_phrase and value.code.startswith("$bodyContent"):
            return Value(f"{self.scope.reference(value)}.replaceAll('{PHRASE}', '$1')", "markup")
        return value


def _parts(expression: Expression) -> list[Expression]:
    if isinstance(expression, tree.Operation) and expression.operator == "~":
        return [part for operand in expression.operands for part in _parts(operand)]
    return [expression]
