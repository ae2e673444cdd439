"""Tera's filters and tests, in VTL."""

import re
from typing import NamedTuple

from sitegen.importers import vtl
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera.tree import Expression, Literal
from sitegen.importers.zola.tera.values import Kind, Scope, Value


class _Rule(NamedTuple):
    """VTL in which `{it}` is the subject and `{name}` an argument. No kind means that of the subject."""

    code: str
    kind: Kind | None = None


_FILTERS = {
    "abs": _Rule("$math.abs({it})", "number"),
    "as_str": _Rule("{it}.toString()", "text"),
    "capitalize": _Rule("{it}.substring(0, 1).toUpperCase().concat({it}.substring(1).toLowerCase())"),
    "escape": _Rule("$esc.html({it})", "markup"),
    "escape_xml": _Rule("$esc.xml({it})", "markup"),
    "filter": _Rule("$collection.where({it}, {attribute}, {value})", "list"),
    "first": _Rule("$collection.first({it})", ""),
    "float": _Rule("$math.toDouble({it})", "number"),
    "group_by": _Rule("$collection.groupBy({it}, {attribute})", "map"),
    "int": _Rule("$math.toInteger({it})", "number"),
    "join": _Rule("$collection.join({it}, {sep})", "text"),
    "json_encode": _Rule("$esc.json({it})", "text"),
    "last": _Rule("$collection.last({it})", ""),
    "linebreaksbr": _Rule(r"{it}.replaceAll('\r?\n', '<br>')"),
    "lower": _Rule("{it}.toLowerCase()"),
    "map": _Rule("$collection.map({it}, {attribute})", "list"),
    "nth": _Rule("$collection.first($collection.offset({it}, {n}))", ""),
    "replace": _Rule("{it}.replace({from}, {to})"),
    "reverse": _Rule("$collection.reverse({it})", "list"),
    "slugify": _Rule(r"{it}.toLowerCase().replaceAll('[^a-z0-9]+', '-').replaceAll('^-|-$', '')", "text"),
    "spaceless": _Rule(r"{it}.replaceAll('>\s+<', '><')"),
    "striptags": _Rule("{it}.replaceAll('<[^>]*>', '')"),
    "trim": _Rule("{it}.strip()"),
    "trim_end": _Rule("{it}.stripTrailing()"),
    "trim_start": _Rule("{it}.stripLeading()"),
    "unique": _Rule("$collection.unique({it})", "list"),
    "upper": _Rule("{it}.toUpperCase()"),
    "urlencode": _Rule('$esc.url({it}).replace("+", "%20").replace("%2F", "/")', "markup"),
    "urlencode_strict": _Rule('$esc.url({it}).replace("+", "%20")', "markup"),
    "wordcount": _Rule(r"{it}.strip().split('\s+').size()", "number"),
}
# What Tera 2 calls them.
_RENAMED = {"str": "as_str", "escape_html": "escape", "newlines_to_br": "linebreaksbr"}
_TESTS = {
    "defined": "{it} != $null",
    "undefined": "{it} == $null",
    "odd": "{it} % 2 != 0",
    "even": "{it} % 2 == 0",
    "divisibleby": "{it} % {argument} == 0",
    "divisible_by": "{it} % {argument} == 0",
    "starting_with": "{it}.startsWith({argument})",
    "ending_with": "{it}.endsWith({argument})",
    "containing": "{it}.contains({argument})",
}


class Arguments(NamedTuple):
    """The arguments of a filter or a function, as written and as translated."""

    owner: str
    written: dict[str, Expression]
    values: dict[str, Value]

    def value(self, name: str) -> Value:
        if name not in self.values:
            raise UntranslatableError(f"'{self.owner}' without '{name}'")
        return self.values[name]

    def fixed(self, name: str, default: str | None = None) -> str:
        """An argument that must be known at import."""
        if default is not None and name not in self.written:
            return default
        if not isinstance(written := self.written.get(name), Literal):
            raise UntranslatableError(f"'{self.owner}' with a '{name}' that is computed")
        return str(written.value)


def apply_filter(subject: Value, given: Arguments, scope: Scope) -> Value:
    """The value that a filter makes of its subject."""
    name = _RENAMED.get(given.owner, given.owner)

    def method(call: str, kind: Kind | None = None) -> Value:
        return Value(f"{scope.reference(subject)}.{call}", subject.kind if kind is None else kind)

    match name:
        case "default":
            return _default(subject, given.value("value"), scope)
        case "length":
            return method("length()" if subject.kind in ("text", "markup") else "size()", "number")
        case "get":
            item = method(f"get({given.value('key').code})", "")
            return _default(item, given.values["default"], scope) if "default" in given.values else item
        case "split":
            return method(f"split({vtl.literal(vtl.literal_pattern(given.fixed('pat')))}, -1)", "list")
        case "trim_start_matches" | "trim_end_matches" | "trim_start" | "trim_end" if "pat" in given.values:
            run = f"(?:{vtl.literal_pattern(given.fixed('pat'))})+"
            return method(f"replaceAll({vtl.literal(f'^{run}' if 'start' in name else f'{run}$')}, '')")
        case "regex_replace":
            pattern = vtl.literal(given.fixed("pattern").replace("(?P<", "(?<"))
            replacement = vtl.literal(re.sub(r"\$([a-zA-Z]\w*)", r"${\1}", given.fixed("rep")))
            return method(f"replaceAll({pattern}, {replacement})")
        case "truncate":
            pattern = vtl.literal(f"(?s)^(.{{{given.fixed('length', '255')}}}).+")
            return method(f"replaceAll({pattern}, {vtl.literal('$1' + given.fixed('end', '…'))})")
        case "date" if subject.kind == "date":
            return method(f"format({vtl.literal(vtl.date_pattern(given.fixed('format', '%F')))})", "text")
        case "round":
            if "precision" in given.values:
                return Value(f"$math.roundTo({given.values['precision'].code}, {subject.code})", "number")
            how = given.fixed("method", "common")
            return Value(f"$math.{how if how in ('ceil', 'floor') else 'round'}({subject.code})", "number")
        case "sort":
            key = f", {given.values['attribute'].code}" if "attribute" in given.values else ""
            return Value(f"$collection.sort({subject.code}{key})", "list")
        case "slice":
            return _slice(subject, given, scope)
        case "concat":
            joined, more = scope.keep(method("clone()", "list"), "list"), given.value("with")
            add = "addAll" if more.kind == "list" else "add"
            scope.pending.append(f"#local($ignored = {joined.code}.{add}({more.code}))")
            return joined
        case "title":
            return _title(subject, scope)
    if name not in _FILTERS:
        raise UntranslatableError(f"the filter '{name}'")
    rule = _FILTERS[name]
    code = _fill(rule.code, subject, given, scope)
    return Value(code, subject.kind if rule.kind is None else rule.kind)


def apply_test(subject: Value, given: Arguments, scope: Scope) -> Value:
    """The condition that a test stands for. Its one argument is named `argument`."""
    if given.owner == "matching":
        pattern = vtl.literal(f"(?s).*(?:{given.fixed('argument')}).*")
        return Value(f"{scope.reference(subject)}.matches({pattern})", "number")
    if given.owner not in _TESTS:
        raise UntranslatableError(f"the test '{given.owner}'")
    code = _TESTS[given.owner]
    if subject.kind == "map":
        code = code.replace("contains", "containsKey")
    return Value(_fill(code, subject, given, scope), "number", "operation" if " " in code else "reference")


def _fill(code: str, subject: Value, given: Arguments, scope: Scope) -> str:
    it = scope.reference(subject) if "{it}." in code else subject.operand
    return re.sub(r"\{(\w+)\}", lambda found: it if found[1] == "it" else given.value(found[1]).operand, code)


def _default(subject: Value, default: Value, scope: Scope) -> Value:
    kind = default.kind if default.kind in ("list", "number") else subject.kind
    if default.kind == "number" and default.code not in ("0", "false"):
        # An alternate value would take the place of `false` and 0 too.
        kept = scope.keep(subject)
        scope.pending.append(f"#if({kept.code} == $null)#local({kept.code} = {default.code})#{{end}}")
        return kept._replace(kind=kind)
    reference = subject.code if subject.shape == "reference" else scope.reference(subject)
    return Value(f"${{{reference[1:]}|{scope.item(default)}}}", kind, "literal")


def _slice(subject: Value, given: Arguments, scope: Scope) -> Value:
    items = scope.reference(subject)

    def index(name: str) -> str:
        code = given.values[name].code
        return f"$math.max({items}.size() - {code[1:]}, 0)" if code.startswith("-") else code

    code = f"$collection.limit({items}, {index('end')})" if "end" in given.values else items
    return Value(f"$collection.offset({code}, {index('start')})" if "start" in given.values else code, "list")


def _title(subject: Value, scope: Scope) -> Value:
    capitalized = _FILTERS["capitalize"].code.replace("{it}", "$word")
    words = f"{scope.reference(subject)}.split(' ')"
    loop = f"#foreach($word in {words})#if($word){capitalized}#end#if($foreach.hasNext) #end#end"
    return scope.keep(Value('"' + loop.replace('"', '""') + '"', "text"), "title")
