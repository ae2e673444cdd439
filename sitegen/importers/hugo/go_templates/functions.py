"""Hugo's template functions, in VTL."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.dates import date_pattern
from sitegen.importers.hugo.go_templates.scope import Scope
from sitegen.importers.hugo.go_templates.values import FIELDS, ITEM_KINDS, Value, constant
from sitegen.importers.vtl import UntranslatableError

# The long names of the functions whose short name is not the last word in small letters.
_SHORT_NAMES = {
    "strings.ToLower": "lower",
    "strings.ToUpper": "upper",
    "strings.Contains": "in",
    "compare.Conditional": "cond",
    "collections.Dictionary": "dict",
    "cast.ToInt": "int",
    "cast.ToFloat": "float",
    "cast.ToString": "string",
    "time.Format": "dateformat",
    "lang.Translate": "i18n",
    "T": "i18n",
    "os.ReadFile": "readfile",
}
_OPERATORS = {
    "eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">=", "and": "&&", "or": "||",
    "add": "+", "sub": "-", "mul": "*", "div": "/", "mod": "%",
}  # fmt: skip
# The VTL, and the kind of the result. `{0}` is an argument, and `{r[0]}` a reference to it.
# The kind "=" is that of the last argument.
_SIMPLE = {
    "lower": ("{r[0]}.toLowerCase()", "text"),
    "upper": ("{r[0]}.toUpperCase()", "text"),
    "trimspace": ("{r[0]}.toString().strip()", "text"),
    "chomp": ("{r[0]}.toString().stripTrailing()", "text"),
    "string": ("{r[0]}.toString()", "text"),
    "replace": ("{r[0]}.toString().replace({1}, {2})", "text"),
    "replacere": ("{r[2]}.toString().replaceAll({0}, {1})", "text"),
    "plainify": ("{r[0]}.toString().replaceAll('<[^>]*>', '')", "text"),
    "urlize": (r"{r[0]}.toLowerCase().replaceAll('[^\p{{L}}\d\s./_-]', '').replaceAll('\s+', '-')", "text"),
    "anchorize": (r"{r[0]}.toLowerCase().replaceAll('[^\p{{L}}\d _-]', '').replace(' ', '-')", "text"),
    "hasprefix": ("{r[0]}.toString().startsWith({1})", ""),
    "hassuffix": ("{r[0]}.toString().endsWith({1})", ""),
    "in": ("{r[0]}.contains({1})", ""),
    "split": (r'{r[0]}.toString().split("\Q${{{n[1]}}}\E", -1)', "list"),
    # A template takes a digest only to make an id.
    **dict.fromkeys(("md5", "sha1", "sha256"), ("{r[0]}.toString().hashCode().toString()", "text")),
    "repeat": ("{r[1]}.repeat({0})", "text"),
    "base": ("{r[0]}.replaceAll('.*/', '')", "text"),
    "ext": (r"{r[0]}.replaceAll('^.*?(\.[^./]*)?$', '$1')", "text"),
    "int": ("$math.toInteger({0})", "number"),
    "float": ("$math.toDouble({0})", "number"),
    "round": ("$math.round({0})", "number"),
    "ceil": ("$math.ceil({0})", "number"),
    "floor": ("$math.floor({0})", "number"),
    "max": ("$math.max({0}, {1})", "number"),
    "min": ("$math.min({0}, {1})", "number"),
    "htmlescape": ("$esc.html({0})", "text"),
    "urlquery": ("$esc.url({0})", "text"),
    "jsonify": ("$esc.json({0})", "text"),
    "relurl": ("$site.url({0})", "text"),
    "rellangurl": ("$site.url({0})", "text"),
    "absurl": ("$site.absolute({0})", "text"),
    "abslangurl": ("$site.absolute({0})", "text"),
    "relref": ("$site.url({1})", "text"),
    "ref": ("$site.absolute({1})", "text"),
    "i18n": ("$site.strings.get({0})", "text"),
    "first": ("$collection.limit({1}, {0})", "="),
    "after": ("$collection.offset({1}, {0})", "="),
    "last": ("$collection.reverse($collection.limit($collection.reverse({1}), {0}))", "="),
    "uniq": ("$collection.unique({0})", "="),
    "reverse": ("$collection.reverse({0})", "="),
    "delimit": ("$collection.join({0}, {1})", "text"),
}
UNCHANGED = ("safeurl", "safecss", "safejs", "safehtml", "safehtmlattr", "emojify", "htmlunescape")
# In this order, so that no replacement is replaced again.
_GLOB_TO_REGEX = {
    ".": "[.]", "+": "[+]", "(": "[(]", ")": "[)]", "?": "[^/]", "{": "(", ",": "|", "}": ")",
    "**": ".{0,}", "*": "[^/]*",
}  # fmt: skip
_VERB = re.compile(r"(%[-+0 #]*\d*(?:\.\d+)?[a-zA-Z%])")


class _ArgumentsError(Exception):
    """A function is known, but cannot be translated with the arguments that it is given."""


class _Special(NamedTuple):
    """A function that needs code to translate it, with the fewest and the most arguments that it takes."""

    translate: Callable[[Scope, list[Value]], Value]
    fewest: int
    most: int = sys.maxsize


def short_name(function: str) -> str:
    """The one name of a function that has several: `strings.ToLower` gives `lower`."""
    word = function.replace(".", "") if function.startswith("safe.") else function.rpartition(".")[2]
    return _SHORT_NAMES.get(function, word.lower())


def translate_call(scope: Scope, function: str, arguments: list[Value]) -> Value:
    """The VTL for a call of one of Hugo's functions."""
    name = short_name(function)
    if name not in (*UNCHANGED, *_OPERATORS, *_SIMPLE, *_SPECIAL):
        raise UntranslatableError(f"the function '{function}'")
    try:
        _require(len(arguments) in _argument_counts(name))
        if name in UNCHANGED:
            value = arguments[0]
            is_data = not value.kind and value.is_reference and name == "safehtml"
            return Value(f"$esc.raw({value.code})") if is_data else replace(value, parameters=frozenset())
        if name in _OPERATORS:
            value = _operation(scope, name, arguments)
        elif name in _SIMPLE:
            value = _simple(scope, name, arguments)
        else:
            value = _SPECIAL[name].translate(scope, arguments)
    except _ArgumentsError:
        raise UntranslatableError(f"these arguments of '{function}'") from None
    if name in ("markdownify", "htmlescape", "jsonify") or value.kind not in ("", "text", "file"):
        return value
    return replace(value, parameters=frozenset().union(*(each.parameters for each in arguments)))


def _argument_counts(name: str) -> range:
    if name in _SPECIAL:
        return range(_SPECIAL[name].fewest, _SPECIAL[name].most + 1)
    positions = re.findall(r"\{(?:[rn]\[)?(\d)", _SIMPLE[name][0]) if name in _SIMPLE else ["0"]
    return range(int(max(positions)) + 1, sys.maxsize)


def _require(condition: object) -> None:
    if not condition:
        raise _ArgumentsError


def _simple(scope: Scope, name: str, arguments: list[Value]) -> Value:
    pattern, kind = _SIMPLE[name]
    if name == "split" and isinstance(arguments[1].known, str):
        pattern = "{r[0]}.toString().split({1}, -1)"
        arguments = [arguments[0], constant(vtl.literal_pattern(arguments[1].known))]
    if arguments[0].kind == "text":
        pattern = pattern.replace("{r[0]}.toString().", "{r[0]}.")
    references = [
        scope.reference(value) if re.search(rf"[rn]\[{at}\]", pattern) else ""
        for at, value in enumerate(arguments)
    ]
    names = [reference[1:] for reference in references]
    code = pattern.format(*(value.code for value in arguments), r=references, n=names)
    return Value(code, arguments[-1].kind if kind == "=" else kind)


def _operation(scope: Scope, name: str, arguments: list[Value]) -> Value:
    first, *rest = arguments
    if name == "or" and all(value.kind == "text" for value in arguments):  # It gives a value, not a boolean.
        return _default(scope, [_operation(scope, name, rest), first]) if rest else first
    if name == "eq":
        code = " || ".join(f"{first.operand} == {other.operand}" for other in rest)
    else:
        code = f" {_OPERATORS[name]} ".join(value.operand for value in arguments)
    return Value(code, first.kind if name in ("add", "sub", "mul", "div", "mod") else "", has_operator=True)


def _default(scope: Scope, arguments: list[Value]) -> Value:
    fallback, given = arguments
    if isinstance(fallback.known, bool):  # `false` counts as given.
        is_given = Value(f'{joined(scope, [given]).code} != ""', has_operator=True)
        return scope.choice(is_given, given, fallback)
    return scope.choice(given, given, fallback)


def joined(scope: Scope, parts: list[Value]) -> Value:
    """A string that has the parts one after another."""
    if all(isinstance(part.known, str) for part in parts):
        return constant("".join(str(part.known) for part in parts))
    code = "".join(
        vtl.text(part.known).replace('"', '""')
        if isinstance(part.known, str)
        else f"$!{{{scope.reference(part)[1:]}}}".replace('"', '""')
        for part in parts
    )
    return Value(f'"{code}"', "text")


def matching_files(scope: Scope, files: Value, glob: Value) -> Value:
    """The files whose names match a glob, as `.Match` gives them."""
    pattern = _name_pattern(scope, glob)
    matching, file = scope.local("matching", Value("[]", "files")), scope.new_variable("file")
    scope.directive(f"#foreach({file} in {files.code})")
    scope.directive(f"#if({file}.name.matches({pattern}))#set($ignored = {matching.code}.add({file}))#end")
    scope.directive("#end")
    return matching


def resized_image(scope: Scope, file: Value, method: str, options: Value) -> Value:
    """The image that `.Resize`, `.Fit`, `.Fill` or `.Crop` gives."""
    if side := re.match(r'"(\d+|\$!\{\w+\})x(?:"| [a-z])', options.code):
        width = re.sub(r"\$!\{(\w+)\}", r"$math.toInteger($\1)", side[1])
        return Value(f'$site.image({file.code}, {{"width": {width}, "optional": true}})', "image")
    text = scope.reference(options)
    sides = scope.local("size", Value(rf"{text}.replaceAll('.*?(\d*x\d+|\d+x).*', '$1').split('x', -1)"))
    size = f'"width": $math.toInteger({sides.code}[0]), "height": $math.toInteger({sides.code}[1])'
    fit = ', "fit": "contain"' if method == "Fit" else ""
    return Value(f'$site.image({file.code}, {{{size}{fit}, "optional": true}})', "image")


def _name_pattern(scope: Scope, glob: Value) -> str:
    """The VTL for the regular expression of a glob such as `images/*.{jpg,png}`."""
    if isinstance(glob.known, str):
        pattern = glob.known
        for wildcard, regex in _GLOB_TO_REGEX.items():
            pattern = pattern.replace(wildcard, regex)
        return vtl.literal(f"(?i){pattern}")
    steps = (
        f".replace({vtl.literal(wildcard)}, {vtl.literal(regex)})"
        for wildcard, regex in _GLOB_TO_REGEX.items()
    )
    variable = scope.reference(Value(scope.reference(glob) + "".join(steps), has_operator=True))
    return f'"(?i){variable}"'


def _printf(scope: Scope, arguments: list[Value]) -> Value:
    values, pieces = arguments[:0:-1], _VERB.split(_text_of(arguments[0]))
    _require(len(values) >= sum(verb != "%%" for verb in pieces[1::2]))
    parts = []
    for at, piece in enumerate(pieces):
        if at % 2 == 0 or piece == "%%":
            parts.append(constant(piece.replace("%%", "%")))
        elif piece in ("%s", "%d", "%v"):
            parts.append(values.pop())
        elif piece == "%q":
            parts += [constant('"'), values.pop(), constant('"')]
        else:
            parts.append(Value(f"{scope.reference(constant(piece))}.formatted({values.pop().code})"))
    return joined(scope, parts)


def _markdownify(scope: Scope, arguments: list[Value]) -> Value:
    """The argument itself: a body is HTML already, and arguments are converted at import."""
    scope.signature.markdown.update(arguments[-1].parameters)
    return replace(arguments[-1], parameters=frozenset())


def _trimmer(pattern: str, text_at: int, is_set: bool) -> Callable[[Scope, list[Value]], Value]:
    def trim(scope: Scope, arguments: list[Value]) -> Value:
        text, trimmed = arguments[text_at], _text_of(arguments[1 - text_at])
        if text.kind == "body" and not trimmed.strip():
            return text
        if is_set and text_at == 0 and not trimmed.strip():
            return Value(f"{scope.reference(text)}.toString().strip()", "text")
        escaped = re.escape(trimmed).replace("\\\n", r"\n")
        expression = vtl.literal(pattern.format(f"[{escaped}]+" if is_set else escaped))
        return Value(f"{scope.reference(text)}.toString().replaceAll({expression}, '')", "text")

    return trim


def _index(scope: Scope, arguments: list[Value]) -> Value:
    value, *keys = arguments
    for key in keys:
        if isinstance(key.known, str) and key.known in value.entries:
            value = value.entries[key.known]
        elif key.kind == "number":  # Beyond the list, Hugo gives nil and VTL's brackets an error.
            rest = value.code if key.known == 0 else f"$collection.offset({value.code}, {key.code})"
            value = Value(f"$collection.first({rest})", ITEM_KINDS.get(value.kind, ""))
        else:
            value = Value(f"{scope.reference(value)}[{key.code}]")
    return value


def _dict(scope: Scope, arguments: list[Value]) -> Value:
    _require(len(arguments) % 2 == 0)
    entries = {_text_of(key): value for key, value in zip(arguments[::2], arguments[1::2], strict=True)}
    pairs = (f"{vtl.literal(key)}: {_item(scope, value)}" for key, value in entries.items() if value.code)
    return Value(f"{{{', '.join(pairs)}}}", "dict", entries=entries)


def _slice(scope: Scope, arguments: list[Value]) -> Value:
    return Value(
        f"[{', '.join(_item(scope, value) for value in arguments)}]",
        "list",
        known=tuple(each.code for each in arguments),
    )


def _item(scope: Scope, value: Value) -> str:
    return scope.reference(value) if value.has_operator else value.code


def _seq(scope: Scope, arguments: list[Value]) -> Value:
    first, last = arguments if len(arguments) > 1 else (constant(1), arguments[0])
    return Value(f"[{_item(scope, first)}..{_item(scope, last)}]", "numbers")


def _where(scope: Scope, arguments: list[Value]) -> Value:
    items, key, *operators, wanted = arguments
    operator = _text_of(operators[0]) if operators else "="
    if operator == "intersect" and isinstance(wanted.known, tuple):
        _require(len(wanted.known) == 1)
        operator, wanted = "=", Value(wanted.known[0])
    operator = "==" if operator == "=" else _OPERATORS.get(operator, operator)
    _require(operator in ("==", "!=", "<", "<=", ">", ">=", "in", "not in"))
    test = wanted.code if operator == "==" else f'"{operator}", {wanted.code}'
    return Value(f"$collection.where({items.code}, {vtl.literal(_key(items, key))}, {test})", items.kind)


def _sort(scope: Scope, arguments: list[Value]) -> Value:
    items, *options = arguments
    key = f", {vtl.literal(_key(items, options[0]))}" if options and options[0].known != "value" else ""
    code = f"$collection.sort({items.code}{key})"
    return Value(f"$collection.reverse({code})" if arguments[-1].known == "desc" else code, items.kind)


def _key(items: Value, key: Value) -> str:
    name = _text_of(key).lstrip(".")
    if items.kind != "pages" or name.startswith("Params."):
        return name.removeprefix("Params.")
    _require(name in FIELDS["page"])
    return FIELDS["page"][name][0].removeprefix("{}.")


def _date_format(scope: Scope, arguments: list[Value]) -> Value:
    layout, date = arguments
    if date.kind == "text" or (layout.known is None and not layout.parameters):
        raise _ArgumentsError
    scope.signature.dates.update(layout.parameters)
    pattern = vtl.literal(date_pattern(layout.known)) if isinstance(layout.known, str) else layout.code
    return Value(f"{scope.reference(date)}.format({pattern})", "date text")


def _length(scope: Scope, arguments: list[Value]) -> Value:
    method = {"text": "length", "body": "toString().length"}.get(arguments[0].kind, "size")
    return Value(f"{scope.reference(arguments[0])}.{method}()", "number")


def _humanize(scope: Scope, arguments: list[Value]) -> Value:
    words = f"{scope.reference(arguments[0])}.toString().replaceAll('[-_]', ' ')"
    first = Value(f"{words}.replaceAll('(?s)(?<=.).', '').toUpperCase()")
    return joined(scope, [first, Value(f"{words}.replaceFirst('.', '').toLowerCase()")])


def _append(scope: Scope, arguments: list[Value]) -> Value:
    *items, earlier = arguments
    result = scope.reference(Value("[]"))
    scope.reference(Value(f"{result}.addAll({earlier.code})", has_operator=True))
    for item in items:
        scope.reference(Value(f"{result}.add{'All' * (item.kind == 'list')}({item.code})", has_operator=True))
    return Value(result, "pages" if items[0].kind == "page" else "list")


def _substring(scope: Scope, arguments: list[Value]) -> Value:
    text, *numbers = arguments
    _require(all(str(number.known).isdecimal() for number in numbers))
    start, *length = [int(str(number.known)) for number in numbers]
    kept = f"{{0,{length[0]}}}" if length else "*"
    return Value(f"{scope.reference(text)}.replaceFirst('(?s).{{0,{start}}}(.{kept}).*', '$1')", "text")


def _text_of(value: Value) -> str:
    if not isinstance(value.known, str):
        raise _ArgumentsError
    return value.known


_SPECIAL = {
    "not": _Special(lambda scope, values: Value(f"!{values[0].operand}", has_operator=True), 1),
    "cond": _Special(lambda scope, values: scope.choice(values[0], values[1], values[2]), 3),
    "isset": _Special(_index, 1),
    "default": _Special(_default, 2, 2),
    "print": _Special(joined, 0),
    "printf": _Special(_printf, 1),
    "markdownify": _Special(_markdownify, 1),
    "trim": _Special(_trimmer("^{0}|{0}$", 0, True), 2),
    "trimleft": _Special(_trimmer("^{}", 1, True), 2),
    "trimright": _Special(_trimmer("{}$", 1, True), 2),
    "trimprefix": _Special(_trimmer("^{}", 1, False), 2),
    "trimsuffix": _Special(_trimmer("{}$", 1, False), 2),
    "index": _Special(_index, 1),
    "dict": _Special(_dict, 0),
    "slice": _Special(_slice, 0),
    "seq": _Special(_seq, 1, 2),
    "where": _Special(_where, 3),
    "sort": _Special(_sort, 1),
    "dateformat": _Special(_date_format, 2, 2),
    "len": _Special(_length, 1),
    "humanize": _Special(_humanize, 1),
    "append": _Special(_append, 2),
    "substr": _Special(_substring, 2),
}
