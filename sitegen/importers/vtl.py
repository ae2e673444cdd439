"""Writes readable VTL: literals, names, calls and the definitions of macros."""

import re
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from itertools import chain, count

from engine.host.embedding import nodes
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.render.markdown_macros.scanning import URL

_KEYWORDS = nodes.DIRECTIVES | nodes.CONTINUATIONS
_TAKEN_VARIABLES = (
    "page",
    "site",
    "paginator",
    "esc",
    "math",
    "collection",
    "foreach",
    "bodyContent",
    "null",
)
# The bundled themes' layouts call these, so a site's macro must not override them by chance.
_THEME_MACROS = ("page_list",)
_CALL = re.compile(r"(?<![#&\\\w/(])#@?(\w+)\(")
_DATE_CODES = {
    "Y": "yyyy", "y": "yy", "m": "MM", "-m": "M", "B": "MMMM", "b": "MMM", "h": "MMM", "j": "DDD",
    "d": "dd", "-d": "d", "e": "d", "-e": "d", "A": "EEEE", "a": "EEE", "H": "HH", "-H": "H", "k": "H",
    "I": "hh", "-I": "h", "l": "h", "-l": "h", "M": "mm", "S": "ss", "p": "a", "P": "a", "%": "%",
    "z": "Z", ":z": "xxx", "Z": "z", "F": "yyyy-MM-dd", "T": "HH:mm:ss", "R": "HH:mm", "D": "MM/dd/yy",
    "+": "yyyy-MM-dd'T'HH:mm:ssxxx",
}  # fmt: skip


class UntranslatableError(Exception):
    """A template cannot be read, or has something with no counterpart in VTL. Line 0 is not yet known."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.line = line


class Code(str):
    """An expression in VTL, such as `$page.title`, which `literal` leaves as it is."""

    __slots__ = ()


def literal(value: object) -> str:
    """The expression that gives a value."""
    if isinstance(value, Code):
        return value
    if value is None:
        return "$null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        return str(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(key)}: {literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    text = value.isoformat() if isinstance(value, date) else str(value)
    # Only double quotes expand references, directives and \u.
    quote = "'" if re.search(r'["$#\\]', text) else '"'
    return quote + text.replace(quote, quote * 2) + quote


def identifier(name: str) -> str:
    """The name of a variable or a parameter: `data-id` gives `data_id`."""
    word = re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_") or "unnamed"
    return f"_{word}" if word[0].isdigit() else word


def variable_name(name: str) -> str:
    """As `identifier`, but never the name of one of sitegen's own variables."""
    word = identifier(name)
    return f"{word}_value" if word in _TAKEN_VARIABLES else word


def macro_name(name: str) -> str:
    """The macro for a shortcode or an included file: `docs/note-box.html` gives `docs_note_box`."""
    word = identifier(re.sub(r"\.(?:html?|md|markdown|liquid|txt|xml)$", "", name))
    return f"{word}_macro" if word in _KEYWORDS or word in _THEME_MACROS else word


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name, or else the first of `name2`, `name3` and so on that is not taken."""
    numbered = (f"{name}{number}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)


def member(reference: str, key: str) -> str:
    """The reference to a map's value: `$a.key`, or `$a["a key"]` if the key is not a name."""
    is_name = re.fullmatch(r"[A-Za-z_]\w*", key, re.ASCII)
    return f"{reference}.{key}" if is_name else f"{reference}[{literal(key)}]"


def text(markup: str) -> str:
    """Template text that prints as it is."""
    if not re.search(
        r"\$!?\{?[A-Za-z_]|#[#*\[{@]|#\w+\s*\(|#(?:end|else|stop|break)\b|\\[$#]|[$#\\]\Z", markup
    ):
        return markup
    return re.sub(r"[$#\\]+", lambda found: f"#[[{found[0]}]]#", markup)


def literal_pattern(plain: str) -> str:
    """The regular expression that matches a text, for `replaceAll` and `split`."""
    return re.sub(r"[\\^$.|?*+()\[\]{}]", r"\\\g<0>", plain)


def date_pattern(strftime: str) -> str:
    """The pattern of a date's `format` for one of strftime: `%b %-d` gives `MMM d`."""

    def convert(found: re.Match[str]) -> str:
        if found[1] is None:
            return (
                "''" * len(found[0]) if not found[0].strip("'") else "'" + found[0].replace("'", "''") + "'"
            )
        if found[1] not in _DATE_CODES:
            raise UntranslatableError(f"the date format '{found[0]}'")
        return _DATE_CODES[found[1]]

    return re.sub(r"%([-:]?.)|[A-Za-z']+", convert, strftime)


def is_in_url(markdown: str, offset: int) -> bool:
    """Whether a call there would be read as a URL's fragment, unless it opens with a quote or a `$`."""
    urls = URL.finditer(markdown, markdown.rfind("\n", 0, offset) + 1, offset)
    return any(found.end() == offset for found in urls)


def escape_calls(markdown: str, names: Collection[str], flavor: str = "gfm") -> list[Edit]:
    """The edits that keep prose such as `#note(1)` as it is, once the site has macros of these names."""
    matches = find_outside_code(_CALL, markdown, flavor) if names else []
    return [(found.start(), found.start(), "\\") for found in matches if found[1] in names]


def call(
    name: str,
    positional: Iterable[object] = (),
    named: Mapping[str, object] | None = None,
    body: str | None = None,
) -> str:
    """A call of a macro. The body is put in as it is, with its own line ends."""
    arguments = [
        *map(literal, positional),
        *(f"{identifier(key)}={literal(value)}" for key, value in (named or {}).items()),
    ]
    opener = f"{name}({', '.join(arguments)})"
    return f"#{opener}" if body is None else f"#@{opener}{body}{end_after(body)}"


def end_after(body: str) -> str:
    """The `#end` of a block. In a line it has braces, so that no word runs into it."""
    return "#end" if not body.rpartition("\n")[2].strip(" \t>") and "\n" in body else "#{end}"


def definition(name: str, parameters: Iterable[str], body: str, doc: str = "") -> str:
    """A macro's file. A parameter is written without its `$`: `src`, `width=100` or `rest...`."""
    comment = f"#** {doc.replace('*#', '* #')} *#\n" if doc else ""
    signature = " ".join((name, *(f"${parameter}" for parameter in parameters)))
    return f"{comment}#macro({signature})\n{body.strip(chr(10))}\n#end\n"
