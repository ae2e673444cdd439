"""What to write in VTL for the directives, methods, filters and variables of other template languages."""

from collections.abc import Mapping, Sequence

from engine.errors import nearest


def _by_word(hints: Mapping[str, str]) -> dict[str, str]:
    return {word: hint for words, hint in hints.items() for word in words.split()}


_ENDS = "endif endfor endforeach endeach endmacro enddefine endblock endunless endwhile endset endcapture fi"
_FOREIGN_DIRECTIVES = _by_word(
    {
        "elif elsif elseif else_if": "write #elseif($condition)",
        _ENDS: "write #end, which closes every kind of block",
        "for each loop range list while for_each": "write #foreach($item in $items) ... #end",
        "unless": "write #if(!$condition) ... #end",
        "switch case when": "write #if($a == 1) ... #elseif($a == 2) ... #end",
        "import partial render require template": 'write #parse("name.vm")',
        "extends extend layout": 'put the parts in #define($main) ... #end, and then write #parse("base.vm")',
        "block capture": "write #define($name) ... #end, and print it with $name",
        "assign let var const with": "write #set($name = value)",
        "def function": "write #macro(name $first $second) ... #end",
        "raw verbatim endraw": "put the text between #[[ and ]]#",
        "comment endcomment": "put the text between #* and *#",
    }
)
_OWN_DIRECTIVES = ("if", "elseif", "else", "end", "foreach", "set", "macro", "define", "parse", "include")

# In each, {0} is the value. No type has a method of one of these names.
_METHODS = _by_word(
    {
        "upper upcase uppercase toUpper toLocaleUpperCase": "write {0}.toUpperCase()",
        "lower downcase lowercase toLower toLocaleLowerCase casefold": "write {0}.toLowerCase()",
        "capitalize titlecase": "write {0}.substring(0, 1).toUpperCase(){0}.substring(1)",
        "lstrip trimStart trimLeft": "write {0}.stripLeading()",
        "rstrip trimEnd trimRight": "write {0}.stripTrailing()",
        "startswith starts_with hasPrefix": 'write {0}.startsWith("text")',
        "endswith ends_with hasSuffix": 'write {0}.endsWith("text")',
        "includes include": "write {0}.contains($item)",
        "find index": "write {0}.indexOf($item)",
        "substr slice truncate": "write {0}.substring(0, 20), or $collection.limit({0}, 5) for a list",
        "splitlines": "write {0}.lines()",
        "len count": "write {0}.size(), or {0}.length() for text",
        "append push": "write #set($ignored = {0}.add($item))",
        "extend": "write #set($ignored = {0}.addAll($items))",
        "pop": "write {0}.removeLast()",
        "first": "write {0}[0]",
        "last": "write {0}[-1]",
        "reverse": "write {0}.reversed()",
        "sorted sort_by sortBy toSorted": 'write $collection.sort({0}, "key")',
        "filter select selectattr": 'write $collection.where({0}, "key", $value)',
        "groupby group_by group": 'write $collection.groupBy({0}, "key")',
        "take": "write $collection.limit({0}, 5)",
        "map forEach each": "write #foreach($item in {0}) ... #end",
        "items entries iteritems": "write {0}.entrySet(), whose items have a key and a value",
        "keys": "write {0}.keySet()",
        "has has_key hasOwnProperty": 'write {0}.containsKey("key")',
        "strftime toLocaleDateString toDateString Format": 'write {0}.format("d MMM yyyy")',
        "isoformat toISOString": 'write {0}.format("yyyy-MM-dd")',
        "getFullYear": "write {0}.year",
        "toFixed": "write $math.roundTo(2, {0})",
    }
)
_JOIN = "write #foreach($item in {0})$item#if($foreach.hasNext), #end#end"
# Names that only some other type has.
_OF_TEXT = {"size": "write {0}.length()", "title": _METHODS["capitalize"]}
_OF_COLLECTIONS = {
    "length": "write {0}.size()",
    "join": _JOIN,
    "sort": _METHODS["sorted"],
    "where": _METHODS["filter"],
    "groupBy": _METHODS["groupby"],
    "limit": _METHODS["take"],
}
_FILTERS = {
    **{name: hint for name, hint in _METHODS.items() if name not in ("index", "find", "group", "map")},
    **_OF_TEXT,
    **_OF_COLLECTIONS,
    **_by_word(
        {
            "size length": _METHODS["len"],
            "trim strip": "write {0}.trim()",
            "replace": 'write {0}.replace("old", "new")',
            "split": 'write {0}.split(",")',
            "date dateFormat date_to_string date_to_xmlschema": _METHODS["strftime"],
            "default": 'write ${{{1}|"text"}}',
            "safe safeHTML raw": "write $esc.raw({0}) for HTML that you trust; $page.content needs nothing",
            "escape escape_once": "write {0} alone: data is escaped as it is printed",
            "json jsonify tojson json_encode": "write $esc.json({0})",
            "urlencode url_encode": "write $esc.url({0})",
            "relative_url relURL": "write $site.url({0})",
            "absolute_url absURL": "write $site.absolute({0})",
            **dict.fromkeys(
                ("slugify urlize markdownify truncatewords", "striptags strip_html plainify"),
                "call a method, a tool or a macro in its place",
            ),
        }
    ),
}
# The properties that text and lists have in other languages, but not here.
FOREIGN_PROPERTIES = frozenset({"length", "len", "upper", "lower", "upcase", "downcase", "reverse"})
_LOOP_FIELDS = {"index": "count", "index0": "index", "counter": "count", "counter0": "index"}
# What Liquid, Jinja and Python write in a loop's head, around or after the items.
_LOOP_OPTIONS = {
    "reversed": "write #foreach($item in $items.reversed())",
    "limit": "write #foreach($item in $collection.limit($items, 5))",
    "offset": "write #foreach($item in $items.subList(5, $items.size()))",
    "if": "put #if($condition) ... #end inside the loop",
    "range": "write a range as [1..5]",
    "enumerate": "loop over the items alone, and read $foreach.index or $foreach.count",
    "sorted": 'write #foreach($item in $collection.sort($items, "key"))',
}
# Where other generators keep a site's pages, and a page's front matter.
_FOREIGN_PATHS = {"$site.posts": "$site.pages", "$site.RegularPages": "$site.pages"}
_FRONT_MATTER_HOLDERS = ("Params", "params", "extra", "data")


def directive_hint(name: str) -> str | None:
    """The hint for a name that is another language's directive, or a typo for one of Velocity's."""
    lower = name.lower()
    if lower in _FOREIGN_DIRECTIVES:
        return _FOREIGN_DIRECTIVES[lower]
    meant = next((each for each in _OWN_DIRECTIVES if _is_typo_of(lower, each)), None)
    return f"did you mean #{meant}?" if meant and meant != name else None


def _is_typo_of(name: str, meant: str) -> bool:
    """Whether two neighbours are swapped, or in a long word one letter is missing or doubled."""
    if abs(len(name) - len(meant)) > 1:
        return False
    cuts = [(meant[:index], meant[index:]) for index in range(len(meant))]
    typos = [head + tail[1:2] + tail[0] + tail[2:] for head, tail in cuts]
    if len(meant) > 4:
        typos += [each for head, tail in cuts for each in (head + tail[1:], head + tail[0] + tail)]
    return name in typos


def is_meant_as_end(name: str) -> bool:
    return name.lower().startswith("end") or name == "fi" or _is_typo_of(name, "end")


def method_hint(name: str, owner: str, count: int = 0) -> str | None:
    """The hint for a method that no type has. It is called on `owner`, with `count` arguments."""
    if name == "join" and count == 1:  # Java's takes the separator and the items.
        return _JOIN.format(owner)
    return _METHODS[name].format(owner) if name in _METHODS else None


def member_hint(value: object, name: str, owner: str) -> str | None:
    """The hint for a method or property that other languages give to this kind of value."""
    own = _OF_TEXT if isinstance(value, str) else _OF_COLLECTIONS if isinstance(value, list | Mapping) else {}
    return own[name].format(owner) if name in own else method_hint(name, owner)


def filter_hint(name: str, value: str) -> str | None:
    """The hint for `value | name`, where the value is a reference as it is written."""
    path = _path_of(value)
    return _FILTERS[name].format(f"${path}", path) if name in _FILTERS else None


def _path_of(reference: str) -> str:
    return reference.lstrip("$!").removeprefix("{").removesuffix("}")


def ignoring_hint(call: str) -> str:
    """The hint for a call, as it is written, whose result should not be printed."""
    return f"write #set($ignored = ${_path_of(call)})"


def loop_hint(name: str, field: str) -> str | None:
    """The hint for the variable that holds a loop's state in Jinja or Liquid."""
    if name not in ("loop", "forloop") or field not in (*_LOOP_FIELDS, "first", "last"):
        return None
    return f"write $foreach.{_LOOP_FIELDS.get(field, field)}"


def loop_option_hint(word: str) -> str | None:
    """The hint for a word such as `reversed` in the head of a #foreach."""
    return _LOOP_OPTIONS.get(word)


def default_hint(value: str, default: str) -> str:
    """The hint for `value || default`, with both as they are written."""
    return f"for a default, write ${{{_path_of(value)}|{default}}}"


def path_hint(path: Sequence[str]) -> str | None:
    """The hint for a variable and properties that another generator has, such as `$site.posts`."""
    if len(path) > 2 and path[0] == "page" and path[1] in _FRONT_MATTER_HOLDERS:
        return f"did you mean $page.{'.'.join(path[2:])}?"
    meant = _FOREIGN_PATHS.get("$" + ".".join(path[:2]))
    return meant and f"did you mean {meant}?"


def variable_hint(name: str, fields: Mapping[str, list[str]]) -> str | None:
    """The hint for a variable that is a field of another, such as `$content`.

    `fields` are each variable's.
    """
    owner = next((owner for owner in sorted(fields) if name in fields[owner]), None)
    return f"did you mean ${owner}.{name}?" if owner and name[1:] else nearest(name, fields, "${}")
