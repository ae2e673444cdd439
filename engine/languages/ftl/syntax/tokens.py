"""Splits the inside of a tag or an interpolation into tokens."""

import re
from typing import NamedTuple

from engine.errors import Source, past_limit


class Token(NamedTuple):
    """One token of an expression.

    `kind` is "name", "number", "string", "end", or the operator or keyword itself.
    """

    kind: str
    text: str
    start: int
    end: int


class PartCounter:
    """Counts the parts of one template, so that a huge one is refused before it is compiled."""

    def __init__(self, source: Source, limit: int) -> None:
        self._source = source
        self._limit = limit
        self._count = 0

    def add(self, at: int, details: int = 0) -> None:
        """Counts more parts. Details, such as line breaks and escapes, take a tenth of the time of a part."""
        self._count += 1 + details // 10
        if self._count > self._limit:
            error = past_limit("the template has too many parts", "parser.max_parts", self._limit)
            raise self._source.locate(error, at)


class Excerpt(NamedTuple):
    """Text to read: a whole source, or the value of a string literal that starts at `offset` in it."""

    source: Source
    text: str
    counter: PartCounter
    offset: int = 0


_SKIPPED = re.compile(r"(?s)(?:[ \t\r\n]+|[<\[][#!]--.*?--[>\]])*+")
_COMMENT_OPENINGS = ("<#--", "<!--", "[#--", "[!--")
_TOKEN = re.compile(
    r"""(?sx)
      (?P<string> r"[^"]*" | r'[^']*' | "(?:[^"\\]|\\.)*+" | '(?:[^'\\]|\\.)*+' )
    | (?P<number> [0-9]+ (?:\.[0-9]+)? )
    | (?P<name> (?:[\w$@]|\\[-.:\#])++ )
    | \.\.[.<!*]? | \?\? | [-+*/%=!<>]= | \+\+ | -- | -> | -&gt; | \*\* | && | \|\|
    | &[lg]t;=? | &amp;&amp; | \\[lg]te? | \\and | [-+*/%=!<>?.,;:&|()\[\]{}]
    """
)
_KEYWORDS = frozenset({"true", "false", "in", "as", "using"})
_SYNONYMS = {
    spelling: operator
    for operator, spellings in {
        "<": r"lt \lt &lt;",
        "<=": r"lte \lte &lt;=",
        ">": r"gt \gt &gt;",
        ">=": r"gte \gte &gt;=",
        "&&": r"& &amp;&amp; \and",
        "||": "|",
        "->": "-&gt;",
        "..<": "..!",
    }.items()
    for spelling in spellings.split()
}
# For each closing character, the brackets inside which it does not close.
_NESTING_BRACKETS = {">": ("(", ")"), "]": ("[", "]"), "}": ("{", "}")}
_ESCAPE = re.compile(r"(?s)\\(x[0-9a-fA-F]{1,4}|.)")
_ESCAPED = dict(zip("ntrfbgla'\"\\{=", "\n\t\r\f\b><&'\"\\{=", strict=True))


def read_tokens(excerpt: Excerpt, opening: int, position: int, closer: str) -> tuple[list[Token], int]:
    """The tokens from `position` up to and with the closer, and the position after it."""
    source, text, counter, offset = excerpt
    opens, closes = _NESTING_BRACKETS[closer]
    closers = (closer,) if closer == "}" else (closer, "/" + closer)
    tokens: list[Token] = []
    depth = 0
    while True:
        skipped = _SKIPPED.match(text, position)
        position = skipped.end() if skipped else position
        if depth <= 0 and text.startswith(closers, position):
            end = text.index(closer, position) + 1
            tokens.append(Token("end", text[position:end], offset + position, offset + end))
            return tokens, end
        if position == len(text) or text.startswith(_COMMENT_OPENINGS, position):
            what = "interpolation" if closer == "}" else "tag"
            hint = f"a {opens} in it is never closed" if depth > 0 else f"end it with {closer}"
            raise source.error(f"this {what} is never closed", offset + opening, hint)
        match = _TOKEN.match(text, position)
        if match is None:
            raise source.error(_unreadable(text[position]), offset + position)
        word = match[0]
        counter.add(offset + position, word.count("\\"))
        if word == "$" and text.startswith("{", match.end()):
            hint = "write the expression alone, without ${ and }"
            raise source.error("${...} cannot be used inside an expression", offset + position, hint)
        kind = word if word in _KEYWORDS else _SYNONYMS.get(word) or match.lastgroup or word
        depth += (kind == opens) - (kind == closes)
        tokens.append(Token(kind, word, offset + position, offset + match.end()))
        position = match.end()


def _unreadable(character: str) -> str:
    if character in "\"'":
        return "this string is never closed"
    return f"{character!r} cannot be used in an expression"


def name_of(token: Token) -> str:
    return token.text.replace("\\", "")


def string_of(token: Token, source: Source) -> str:
    """The value of a string literal."""
    if token.text[0] == "r":
        return token.text[2:-1]

    def unescape(match: re.Match[str]) -> str:
        if len(match[1]) > 1:
            return chr(int(match[1][1:], 16))
        if match[1] not in _ESCAPED:
            hint = 'write \\\\ for a backslash, or use a raw string: r"..."'
            raise source.error(f"{match[0]} is not an escape", token.start + 1 + match.start(), hint)
        return _ESCAPED[match[1]]

    value = _ESCAPE.sub(unescape, token.text[1:-1])
    # Two \x escapes may spell one character. Half of one must not reach the output.
    return value.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
