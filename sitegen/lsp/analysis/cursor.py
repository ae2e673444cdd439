"""What stands at an offset of a template. It goes by the characters, since typed text seldom parses."""

import re
from typing import NamedTuple

from engine.host.analysis import Place
from sitegen.content.markdown.parser import blank_code
from sitegen.lsp.analysis.value_paths import (
    ARGUMENTS,
    NAME,
    REFERENCE,
    STRING,
    Path,
    alike,
    path_of_expression,
    path_of_reference,
)
from sitegen.lsp.text import Text

_VTL_REFERENCE = re.compile(rf"(?<!\\)\$!?\{{?(?:({REFERENCE})\.)?(\w*)\Z")
_BARE_REFERENCE = re.compile(rf"(?<![\w.?#@])(?:({REFERENCE})\??\.)?(\w*)\Z")
_WORD_SO_FAR = re.compile(r"\w+\Z")
_LONGEST = 2000  # How far before the offset a call or an expression may start.


class _Syntax(NamedTuple):
    """How a language writes the statements that matter here."""

    statement: re.Pattern[str]  # with the groups that `place_at` reads
    macro_name: re.Pattern[str]  # what is before the name of a macro that is called
    template_name: re.Pattern[str]  # the same for a template's name
    expression: re.Pattern[str] | None  # an expression that is still open, if references have no sign


_SYNTAXES = {
    "vtl": _Syntax(
        re.compile(
            r"##[^\n]*|#\*.*?\*#|#\[\[.*?\]\]#|\\#|#\{?(?:"
            r"foreach\}?\s*\(\s*\$\{?(?P<item>\w+)\}?\s+in\s+(?=(?P<items>[^\n]*))"
            r"|(?:set|local)\}?\s*\(\s*\$\{?(?P<name>\w+)\}?\s*=\s*(?=(?P<value>[^\n]*))"
            r"|macro\}?\s*\(\s*(?P<macro>\w+)(?P<parameters>[^)]*)"
            r"|(?P<open>(?:if|define|foreach|@\w+)\}?\s*\()|(?P<branch>else(?:if)?\b)|(?P<end>end\b))",
            re.DOTALL,
        ),
        re.compile(r"(?<![#\\&])#\{?@?(\w*)\Z"),
        re.compile(r"""#\{?(?:parse|include)\}?\s*\([^()\n]*?["']([^"'\n]*)\Z"""),
        None,
    ),
    "ftl": _Syntax(
        re.compile(
            r"<#--.*?-->|<#list\s+(?P<items>[^>]*?)\s+as\s+(?:(?P<key>\w+)\s*,\s*)?(?P<item>\w+)"
            r"|<#(?:assign|local|global)\s+(?P<name>\w+)\s*=\s*(?P<value>[^>]*)"
            r"|<#(?:macro|function)\s+(?P<macro>\w+)(?P<parameters>[^>]*)"
            r"|(?P<open><#(?:list|if|switch)\b)|(?P<branch><#(?:else|elseif|case|default)\b)"
            r"|(?P<end></#(?:list|if|switch|macro|function)\b)",
            re.DOTALL,
        ),
        re.compile(r"</?@([\w.]*)\Z"),
        re.compile(r"""<#(?:include|import)\s+["']([^"'\n]*)\Z"""),
        re.compile(rf"""(?:\$\{{(?:{STRING}|[^}}"'])*+|<[#@][\w.]+\s(?:{STRING}|\([^()]*\)|[^<>"'])*+)\Z"""),
    ),
    "jetx": _Syntax(
        re.compile(
            r"##[^\n]*|#--.*?--#|\\#|#(?:"
            r"for\s*\((?:[^:()]*\s)?(?P<item>\w+)\s*:\s*(?=(?P<items>[^\n]*))"
            r"|set\s*\((?:[^=()]*\s)?(?P<name>\w+)\s*=\s*(?=(?P<value>[^\n]*))"
            r"|macro\s+(?P<macro>\w+)\s*\((?P<parameters>[^)]*)"
            r"|(?P<open>(?:if|for|block|tag\s+\w+)\s*\()|(?P<branch>else(?:if)?\b)|(?P<end>end\b))",
            re.DOTALL,
        ),
        re.compile(r"#tag\s+(\w*)\Z"),
        re.compile(r"""\b(?:include|layout|read)\s*\(\s*["']([^"'\n]*)\Z"""),
        re.compile(
            rf"""(?:\$!?\{{(?:{STRING}|[^}}"'])*+|#(?:tag\s+)?\w+\s*\((?:{STRING}|{ARGUMENTS}|[^)"'])*+)\Z"""
        ),
    ),
}
_PARAMETER = {
    "vtl": re.compile(r"(?<!=)\$(\w+)"),
    "ftl": re.compile(rf"(?:=\s*(?:{STRING}|[^\s,]+))|({NAME})"),
    "jetx": re.compile(r"(\w+)\s*(?:,|\Z)"),
}
_CALL_TOKEN = re.compile(rf"""{STRING}|["'][^\n]*\Z|[()\[\]{{}}]""")
_ARGUMENT = re.compile(
    rf"""(?:(?P<name>[\w-]+)\s*=(?!=)\s*)?(?:{STRING}|["'].*|{ARGUMENTS}|\[[^\]]*\]?|\{{[^}}]*\}}?|[^\s,"'])*"""
)
_OPEN_FTL_CALL = re.compile(rf"""<@([\w.]+)(\s(?:{STRING}|[^<>"'])*+(?:["'][^"'\n]*)?)\Z""")


class _Block(NamedTuple):
    """A statement that is not closed yet, with the variables that have been set in it."""

    place: Place
    assigned: set[str]


class Word(NamedTuple):
    """A name and its span. `owner` is the path before a name that is part of a reference."""

    name: str
    start: int
    end: int
    owner: Path = ()


class OpenCall(NamedTuple):
    """A call whose arguments an offset is among. With an `owner` it is a method's.

    `given` has the name of each argument so far, or "" for one with no name. The last is at the offset.
    """

    name: str
    owner: Path
    given: list[str]
    is_at_start: bool  # of an argument, where a name may be written


def reference_at(text: Text, offset: int) -> Word | None:
    """The step of a reference that the offset is in. Its owner is expanded, as `Place` does."""
    expression = _SYNTAXES[text.language].expression
    if expression and not expression.search(text.string, max(offset - _LONGEST, 0), offset):
        return None
    found = _before(_BARE_REFERENCE if expression else _VTL_REFERENCE, text, offset)
    if not found:
        return None
    word = _word(text, found.start(2), offset)
    if not found[1]:
        return word
    owner = place_at(text, offset).expand(path_of_reference(found[1]))
    return word._replace(owner=owner) if owner else None


def path_to(text: Text, word: Word) -> Path:
    """The path that a reference has up to one of its steps, or () if there is no telling."""
    return (*word.owner, word.name) if word.owner else place_at(text, word.start).expand((word.name,))


def word_at(text: Text, offset: int) -> Word:
    found = _before(_WORD_SO_FAR, text, offset)
    return _word(text, found.start() if found else offset, offset)


def macro_name_at(text: Text, offset: int) -> Word | None:
    found = _before(_SYNTAXES[text.language].macro_name, text, offset)
    return found and _word(text, found.start(1), offset)


def template_name_at(text: Text, offset: int) -> Word | None:
    found = _before(_SYNTAXES[text.language].template_name, text, offset)
    if not found or found[0].count(found[0][-len(found[1]) - 1]) % 2 == 0:
        return None
    return _word(text, found.start(1), offset, r"""[^"'\s)>]*""")


def call_at(text: Text, offset: int) -> OpenCall | None:
    start = max(offset - _LONGEST, 0)
    for opener in reversed(_open_brackets(text.string, start, offset)):
        if text.string[opener] == "(" and (callee := _callee(text, opener)):
            return _open_call(callee, text.string[opener + 1 : offset])
    found = _OPEN_FTL_CALL.search(text.string, start, offset) if text.language == "ftl" else None
    return found and _open_call(Word(found[1], *found.span(1)), found[2])


def place_at(text: Text, offset: int) -> Place:
    """The parameters, loop variables and assigned variables at an offset, with the paths that they hold."""
    blocks, assigned = [_Block(Place({}), set())], dict[str, Path]()
    for found in _SYNTAXES[text.language].statement.finditer(text.string, 0, offset):
        place = blocks[-1].place
        here = Place({**assigned, **place.bound})
        if found["item"]:
            items = here.item_of(path_of_expression(found["items"]))
            key = filter(None, [found.groupdict().get("key")])
            blocks.append(_Block(place.binding(*key).binding(found["item"], path=items), set()))
        elif found["parameters"] is not None:
            names = _PARAMETER[text.language].findall(found["parameters"])
            blocks.append(_Block(place.binding("bodyContent", *filter(None, names)), set()))
        elif found["name"]:
            assigned[found["name"]] = here.expand(path_of_expression(found["value"]))
            blocks[-1].assigned.add(found["name"])
        elif found["open"]:
            blocks.append(_Block(place, set()))
        elif (found["branch"] or found["end"]) and blocks[1:]:
            # What the block has set may not have been set on the way to the offset.
            assigned.update({name: alike(assigned[name]) for name in blocks[-1].assigned})
            if found["end"]:
                blocks.pop()
    return Place({**assigned, **blocks[-1].place.bound})


def is_in_comment_or_code(text: Text, offset: int) -> bool:
    """Whether an offset is in a template's comment or in Markdown's code. An `@example` line is neither."""
    line = text.string[text.line_start(offset) : offset]
    if text.is_markdown:
        # A call's body may be indented, and then only looks like code.
        may_be_body = line.startswith(("    ", "\t")) and "#@" in text.string[:offset]
        return bool(line[-1:].strip()) and not may_be_body and blank_code(text.string)[offset - 1] != line[-1]
    if "@example" in line:
        return False
    statements = _SYNTAXES[text.language].statement.finditer(text.string)
    comments = (each for each in statements if each[0].startswith(("##", "#*", "#--", "<#--")))
    return any(each.start() < offset < each.end() + each[0].startswith("##") for each in comments)


def macros_defined(text: Text) -> list[str]:
    return [
        each["macro"] for each in _SYNTAXES[text.language].statement.finditer(text.string) if each["macro"]
    ]


def _before(pattern: re.Pattern[str], text: Text, offset: int) -> re.Match[str] | None:
    return pattern.search(text.string, max(text.line_start(offset), offset - _LONGEST // 4), offset)


def _word(text: Text, start: int, offset: int, rest: str = r"\w*") -> Word:
    following = re.compile(rest).match(text.string, offset)
    end = following.end() if following else offset
    return Word(text.string[start:end], start, end)


def _open_brackets(string: str, start: int, end: int) -> list[int]:
    """The brackets that are not closed by `end`. Outside brackets, a quotation mark is prose."""
    opened: list[int] = []
    while found := _CALL_TOKEN.search(string, start, end):
        start = found.end() if opened else found.start() + 1
        if found[0] in "([{":
            opened.append(found.start())
        elif found[0] in ")]}" and opened:
            opened.pop()
    return opened


def _callee(text: Text, opener: int) -> Word | None:
    end = len(text.string[:opener].rstrip(" }"))
    word = macro_name_at(text, end) or reference_at(text, end)
    return word if word and word.name else None


def _open_call(callee: Word, arguments: str) -> OpenCall:
    given = [each for each in _ARGUMENT.finditer(arguments) if each[0]]
    is_inside = bool(given) and given[-1].end() == len(arguments)
    names = [each["name"] or "" for each in given] + ([] if is_inside else [""])
    return OpenCall(callee.name, callee.owner, names, not is_inside or given[-1][0].isidentifier())
