"""Translates Liquid's and Jekyll's filters into calls of methods and tools."""

import re

from liquid.builtin.expressions import BooleanExpression, FilteredExpression, Path, logical

from sitegen.importers.jekyll.liquid.conditions import OPERATORS
from sitegen.importers.jekyll.liquid.expressions import PAGE_FIELDS, Scope
from sitegen.importers.jekyll.liquid.parsing import parse
from sitegen.importers.jekyll.liquid.values import Value, constant, entries_of, joined, tool
from sitegen.importers.vtl import date_pattern, literal_pattern

# Calls on a text, in which {0} and {1} are the filter's arguments.
_METHODS = {
    "upcase": "toUpperCase()",
    "downcase": "toLowerCase()",
    "strip": "strip()",
    "lstrip": "stripLeading()",
    "rstrip": "stripTrailing()",
    "replace": "replace({0}, {1})",
    "remove": 'replace({0}, "")',
    "strip_html": "replaceAll('<[^>]*>', '')",
    "strip_newlines": r"replaceAll('\n', '')",
    "newline_to_br": r"replaceAll('\n', '<br>')",
    "normalize_whitespace": r"replaceAll('\s+', ' ').strip()",
    "slugify": r"toLowerCase().replaceAll('[^\p{{L}}\p{{N}}]+', '-').replaceAll('^-|-$', '')",
    "uri_escape": 'replace(" ", "%20")',
}
_TEXT_TOOLS = {
    **dict.fromkeys(("escape", "escape_once"), "esc.html"),
    **dict.fromkeys(("url_encode", "cgi_escape"), "esc.url"),
    "xml_escape": "esc.xml",
    "url_decode": "esc.unurl",
    "jsonify": "esc.json",
    "relative_url": "site.url",
    "absolute_url": "site.absolute",
}
_MATH = {
    "plus": "add",
    "minus": "sub",
    "times": "mul",
    "modulo": "mod",
    "at_least": "max",
    "at_most": "min",
    "abs": "abs",
    "ceil": "ceil",
    "floor": "floor",
    "to_integer": "toInteger",
}
_DATE_FILTERS = {
    "date_to_string": "%d %b %Y",
    "date_to_long_string": "%d %B %Y",
    "date_to_xmlschema": "%Y-%m-%dT%H:%M:%S%:z",
    "date_to_rfc822": "%a, %d %b %Y %H:%M:%S %z",
}


def filtered(scope: Scope, text: str) -> Value:
    """The value of an expression with filters. One that has no counterpart is left out, and reported."""
    expression = parse(FilteredExpression.parse, text)
    value = scope.value(expression.left)
    for each in expression.filters or ():
        arguments = [scope.value(argument.value) for argument in each.args]
        results = (group(scope, each.name, value, arguments) for group in (_text, _list, _number, _date))
        if result := next(filter(None, results), None):
            value = result
        else:
            scope.note(f"the filter '{each.name}' has no counterpart, so its input is used as it is")
    return value


def _text(scope: Scope, name: str, value: Value, arguments: list[Value]) -> Value | None:
    first = arguments[0] if arguments else constant("")
    if name == "remove" and value.kind == "markdown" and first.example in ("<p>", "</p>"):
        return value  # A body within a line gets no paragraph.
    if name in _METHODS:
        codes = [*((each if each.is_constant else joined(each)).code for each in arguments), '""', '""']
        call = f"{scope.reference(value)}.{_METHODS[name].format(*codes)}"
        return Value(call, "text", may_hold_html=value.may_hold_html)
    if name in ("relative_url", "absolute_url") and value.code.endswith(".url") and value.kind == "text":
        return value if name == "relative_url" else value._replace(code=f"{value.code[:-4]}.permalink")
    if name in ("relative_url", "absolute_url") and value.is_reference and not value.code.startswith("${"):
        value = Value(f'${{{value.code[1:]}|"/"}}')  # A path that is null is an error to $site.url.
    if name in _TEXT_TOOLS:
        return tool(_TEXT_TOOLS[name], value, kind="text")
    if name in ("append", "prepend"):
        if first.is_constant and not first.example:  # Mostly `site.baseurl`, which a page's URL already has.
            return tool("site.url", value, kind="text") if value.is_constant and name == "prepend" else value
        return joined(value, first) if name == "append" else joined(first, value)
    if name == "default":
        return _with_default(scope, value, first)
    is_converted = value.kind == "markdown" or value.code.endswith((".summary", ".content"))
    if name == "smartify" or (name == "markdownify" and is_converted):
        return value
    if name == "capitalize":
        text = scope.reference(value)
        initial, rest = f"{text}.replaceAll('(?s)(?<=.).', '')", f"{text}.replaceFirst('.', '')"
        return joined(Value(f"{initial}.toUpperCase()"), Value(f"{rest}.toLowerCase()"))
    if name == "number_of_words":
        if value.code.endswith(".content"):
            return Value(value.code.removesuffix("content") + "word_count")
        return Value(rf"{scope.reference(value)}.split('\s+').size()")
    if name == "split" and first.is_constant:
        if value.is_constant:
            return constant(str(value.example).split(first.example or None) if value.example else [])
        return Value(
            f"{scope.reference(value)}.split({constant(literal_pattern(str(first.example))).code})",
            example=[""],
        )
    return _by_pattern(scope, name, value, arguments) if all(each.is_constant for each in arguments) else None


def _with_default(scope: Scope, value: Value, default: Value) -> Value:
    """The value of Liquid's `default`, which keeps a zero where VTL's would replace it."""
    reference = scope.reference(value)
    result = value._replace(code=f"${{{reference[1:]}|{default.code}}}", is_constant=False)
    may_be_zero = value.may_be_empty and not value.kind and not isinstance(value.example, list)
    if may_be_zero and default.code != "0":
        result = result._replace(code=scope.temporary(result))
        scope.preamble.append(f"#if({reference} == 0)#set({result.code} = 0)#{{end}}")
    return result._replace(may_be_empty=may_be_zero or default.may_be_empty)


def _by_pattern(scope: Scope, name: str, value: Value, arguments: list[Value]) -> Value | None:
    """The filters that replace the first match of a regular expression."""
    first, second = (*(each.example for each in arguments), None, None)[:2]
    ending = "..." if second is None else str(second)
    if name in ("remove_first", "replace_first") and arguments:
        pattern, replacement = literal_pattern(str(first)), re.sub(r"[$\\]", r"\\\g<0>", str(second or ""))
    elif name == "truncate" and isinstance(first, int):
        pattern = f"(?s)^(.{{{max(first - len(ending), 0)}}}).{{{len(ending) + 1},}}"
        replacement = f"$1{ending}"
    elif name == "truncatewords" and isinstance(first, int):
        pattern, replacement = rf"(?s)^\s*((?:\S+\s+){{{max(first - 1, 0)}}}\S+)\s+\S.*", f"$1{ending}"
    elif name == "slice" and isinstance(first, int) and first >= 0:
        if value.kind == "pages" or isinstance(value.example, list):
            part = tool("collection.limit", tool("collection.offset", value, first), second or 1)
            return value._replace(code=part.code, is_constant=False)
        pattern, replacement = f"(?s)^.{{0,{first}}}(.{{0,{second or 1}}}).*", "$1"
    elif name == "slice" and isinstance(first, int) and value.kind == "text":
        pattern, replacement = f"(?s)^(?:.*(?=.{{{-first}}})(.{{0,{second or 1}}}))?.*", "$1"
    else:
        return None
    return tool(f"{scope.reference(value)[1:]}.replaceFirst", pattern, replacement, kind="text")


def _list(scope: Scope, name: str, value: Value, arguments: list[Value]) -> Value | None:
    if name == "size" and value.kind != "pages":  # That of nil is zero.
        return Value(f"${{{scope.field(value, name).code[1:]}|0}}")
    if name in ("size", "first", "last"):
        return scope.field(value, name)
    if value.kind == "pages" and arguments and arguments[0].is_constant:
        key = scope.site.new_keys.get(str(arguments[0].example), str(arguments[0].example))
        arguments = [constant(PAGE_FIELDS.get(key, key)), *arguments[1:]]
        if key == "id" and name in ("where", "find") and len(arguments) == 2:
            arguments[1:] = constant("in"), _urls_of_id(scope, arguments[1])
    items = entries_of(value)

    def same_items(call: str, *rest: Value | str) -> Value:
        return tool(f"collection.{call}", items, *rest, kind=items.kind, example=items.example)

    if name in ("sort", "sort_natural"):
        return same_items("sort", *(arguments[:1] or ([constant("key")] if items.kind == "entries" else [])))
    if name in ("reverse", "uniq"):
        return same_items("reverse" if name == "reverse" else "unique")
    if name == "shift":
        return same_items("offset", arguments[0] if arguments else constant(1))
    if name == "pop":
        rest = tool("math.sub", scope.size(items), arguments[0] if arguments else 1)
        return same_items("limit", tool("math.max", rest, 0))
    if name in ("where", "find") and arguments:
        found = same_items("where", *arguments[:3])
        return found if name == "where" else scope.field(found, "first")
    if name in ("where_exp", "find_exp") and len(arguments) == 2 and arguments[1].is_constant:
        test = _where_arguments(scope, str(arguments[1].example), items.kind == "pages")
        if not test:
            return None
        return (
            same_items("where", *test) if name == "where_exp" else scope.field(same_items("where", *test), 0)
        )
    if name in ("group_by", "group_by_exp") and arguments:
        written = str(arguments[-1].example)
        path = re.fullmatch(r"""\s*\w+\.([\w.]+)\s*(\|\s*date:\s*["']%Y["']\s*)?""", written)
        if name == "group_by_exp" and not path:
            return None
        by = f"{path[1]}{'.year' if path[2] else ''}" if path and name == "group_by_exp" else arguments[0]
        return Value(f"{same_items('groupBy', by).code}.entrySet()", "entries", items.example)
    if name == "map" and arguments:
        return tool("collection.map", items, arguments[0])
    if name == "join":
        return tool("collection.join", items, *(arguments[:1] or [constant(" ")]), kind="text")
    if name == "array_to_sentence_string":
        return tool("collection.join", items, ", ", " and ", kind="text")
    if name in ("push", "concat") and arguments:
        more = arguments[0].code if name == "concat" else f"[{arguments[0].code}]"
        lists = Value(f'[{{"items": {items.code}}}, {{"items": {more}}}]')
        kind = "pages" if arguments[0].kind in ("page", "pages") else items.kind
        return tool("collection.map", lists, "items", kind=kind)
    return items if name == "compact" else None


def _urls_of_id(scope: Scope, wanted: Value) -> Value:
    """The URLs that a document may have, whose `id` is its path without the ending."""
    if wanted.code.endswith(".url"):  # the `id` of another page
        return Value(f"[{wanted.code}]")
    url = Value(scope.temporary(tool("site.url", joined(wanted))))
    return Value(f"[{joined(url, constant('/')).code}, {joined(url, constant('.html')).code}]")


def _where_arguments(scope: Scope, condition: str, of_pages: bool) -> list[Value | str]:
    """A condition on one field of an item, as the arguments of `$collection.where`."""
    test = parse(BooleanExpression.parse, condition).expression
    field = getattr(test, "left", test)
    if not isinstance(field, Path) or len(field.path) < 2:
        return []
    key = ".".join(map(str, field.path[1:]))
    key = scope.site.new_keys.get(key, key) if of_pages else key
    if field is test:
        return _where_true(scope, key, scope.site.keys_with_empty)
    other = scope.value(getattr(test, "right"))  # noqa: B009 - each operator has a class of its own
    if isinstance(test, logical.ContainsExpression):
        return [key, other]
    operator = OPERATORS.get(type(test))
    if other.is_constant and other.example is None:
        untrue = scope.site.keys_with_empty | scope.site.keys_with_false
        return _where_true(scope, key, untrue) if operator == "!=" else []
    return [key, operator, other] if operator else []


def _where_true(scope: Scope, key: str, keys_that_differ: set[str]) -> list[Value | str]:
    if key.rpartition(".")[2] in keys_that_differ:
        scope.note(f"check this filter: it now drops every item whose '{key}' is zero, empty or false")
    return [key]


def _number(scope: Scope, name: str, value: Value, arguments: list[Value]) -> Value | None:
    # Ruby rounds a quotient down, and Java towards zero. They agree unless a number is negative.
    are_counts = all(each.is_count for each in (value, *arguments))
    if name == "modulo" and arguments and not are_counts:
        divisor = arguments[0]
        return tool("math.mod", tool("math.add", tool("math.mod", value, divisor), divisor), divisor)
    if name in _MATH:
        return tool(f"math.{_MATH[name]}", value, *arguments[:1])
    if name == "divided_by" and arguments:
        quotient = tool("math.div", value, arguments[0])
        if any(isinstance(each.example, float) for each in (value, arguments[0])):
            return quotient
        return tool("math.idiv", value, arguments[0]) if are_counts else tool("math.floor", quotient)
    if name == "round":
        return tool("math.roundTo", arguments[0], value) if arguments else tool("math.round", value)
    return None


def _date(scope: Scope, name: str, value: Value, arguments: list[Value]) -> Value | None:
    if name != "date" and name not in _DATE_FILTERS:
        return None
    moment = "$site.time" if value.example in ("now", "today") else scope.reference(value)
    pattern = _DATE_FILTERS.get(name) or (arguments[0].example if arguments else None)
    if not isinstance(pattern, str):
        pattern = "%b %-d, %Y"
        scope.note("the date's format is not known here, so it is 'MMM d, yyyy'")
    if pattern.startswith("%s"):
        return tool("math.idiv", Value(f"{moment}.toEpochMilli()"), 1000)

    return tool(f"{moment[1:]}.format", date_pattern(pattern), kind="text")
