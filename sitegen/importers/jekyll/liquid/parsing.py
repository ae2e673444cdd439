"""Splits Liquid into tokens that know their place, and parses what is in them with python-liquid."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from liquid import Environment
from liquid.builtin.expressions import tokenize
from liquid.exceptions import LiquidError
from liquid.lex import compile_liquid_rules
from liquid.stream import TokenStream
from liquid.token import TOKEN_COLON, TOKEN_DOT, TOKEN_EXPRESSION, TOKEN_IN, TOKEN_OUTPUT, TOKEN_WORD
from liquid.token import Token as LiquidToken

from sitegen.importers.vtl import UntranslatableError

T = TypeVar("T")

TEXT, RAW, OUTPUT = "<text>", "<raw>", "<output>"
# A word that holds the place of the token with that index while Markdown is rewritten.
MARKER = re.compile(r"qqliquid(\d+)qq")
QUOTED = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
ARGUMENT = re.compile(rf"""([\w-]+)\s*=\s*({QUOTED}|[^\s"']+)""", re.DOTALL)
_RULES = compile_liquid_rules()
_LAX = re.compile(r"""("[^"]*"|'[^']*')|\{\{|\}\}|\|\s*(?=\||\Z)""")
# Ruby's Liquid reserves none of these, so a variable may have such a name.
_OPTION_NAMES = ("offset", "limit", "cols", "reversed", "required", "with", "as")
_ENVIRONMENT = Environment()
_ALWAYS_BLOCKS = ("if", "unless", "for", "case", "capture", "comment", "highlight", "tablerow")


class Token(NamedTuple):
    """A text, an output or a tag. `name` is the tag's, and `text` is what follows the name."""

    name: str
    text: str
    source: str
    line: int

    @property
    def is_text(self) -> bool:
        return self.name in (TEXT, RAW)

    @property
    def trims_before(self) -> bool:
        return not self.is_text and self.source[2] == "-"

    @property
    def trims_after(self) -> bool:
        return not self.is_text and self.source[-3] == "-"


def marker(index: int) -> str:
    """The word that holds the place of the token at an index."""
    return f"qqliquid{index}qq"


def has_liquid(text: str) -> bool:
    return "{{" in text or "{%" in text


def split(text: str, first_line: int = 1) -> list[Token]:
    """The tokens, whose sources add up to the text."""
    tokens: list[Token] = []
    line = first_line
    for found in _RULES.finditer(text):
        if found.lastgroup == "RAW":
            tokens.append(Token(RAW, found["raw"], found[0], line))
        elif found.lastgroup == TOKEN_OUTPUT:
            tokens.append(Token(OUTPUT, found["stmt"], found[0], line))
        elif found.lastgroup == "TAG":
            tokens.append(Token(found["name"], found["expr"], found[0], line))
        elif tokens and tokens[-1].name == TEXT:
            joined = tokens[-1].text + found[0]
            tokens[-1] = tokens[-1]._replace(text=joined, source=joined)
        else:
            tokens.append(Token(TEXT, found[0], found[0], line))
        line += found[0].count("\n")
    return tokens


def block_end(tokens: list[Token], start: int) -> int:
    """The index of the tag that closes the one at `start`, which is itself if it opens no block."""
    name, depth = tokens[start].name, 0
    if name in (TEXT, RAW, OUTPUT):
        return start
    for index in range(start, len(tokens)):
        depth += (tokens[index].name == name) - (tokens[index].name == f"end{name}")
        if not depth:
            return index
    if name in _ALWAYS_BLOCKS:
        raise UntranslatableError(f"{{% {name} %}} on line {tokens[start].line} is never closed")
    return start


def source_of(tokens: list[Token]) -> str:
    return "".join(token.source for token in tokens)


def parse(parser: Callable[[Environment, TokenStream], T], text: str) -> T:
    """An expression, read by one of python-liquid's parsers. Ruby's passes over braces and a stray bar."""
    text = _LAX.sub(lambda found: found[1] or "", text)
    try:
        return parser(_ENVIRONMENT, TokenStream(_expression_tokens(text)))
    except LiquidError as error:
        raise UntranslatableError(f"cannot read '{text}': {error.message}") from None


def _expression_tokens(text: str) -> Iterator[LiquidToken]:
    """python-liquid's tokens, in which a keyword that names a variable or a field is a plain word."""
    tokens = list(tokenize(text, LiquidToken(TOKEN_EXPRESSION, text, 0, text)))
    kinds = ["", *(token.kind for token in tokens), ""]
    for before, token, after in zip(kinds, tokens, kinds[2:], strict=False):
        is_option = TOKEN_IN in kinds and (
            after == TOKEN_COLON or (token.kind == "reversed" and before not in (TOKEN_IN, TOKEN_COLON))
        )
        is_field = before == TOKEN_DOT and token.kind == token.value
        is_word = is_field or (token.kind in _OPTION_NAMES and not is_option)
        yield token._replace(kind=TOKEN_WORD) if is_word else token


def trimmed(tokens: list[Token], keeps_line: Callable[[Token], bool]) -> list[Token]:
    """The tokens without the white space that `{%-` and `-%}` remove.

    A tag that is alone on its line keeps the line if `keeps_line` says so, since VTL drops such a line.
    """
    result = list(tokens)
    for index, token in enumerate(tokens):
        if keeps_line(token) and is_alone(tokens, index):
            continue
        if token.trims_before and index and result[index - 1].name == TEXT:
            result[index - 1] = result[index - 1]._replace(text=result[index - 1].text.rstrip())
        # An included file ends with a line end of its own, and a macro's call gives none.
        ends_line = token.name.startswith("include") and source_of(tokens[index + 1 : index + 2])[:1] == "\n"
        if token.trims_after and not ends_line and index + 1 < len(tokens) and result[index + 1].name == TEXT:
            result[index + 1] = result[index + 1]._replace(text=result[index + 1].text.lstrip())
    return result


def is_alone(tokens: list[Token], index: int) -> bool:
    """Whether nothing else is on the token's line."""
    before = tokens[index - 1].source if index else ""
    after = tokens[index + 1].source if index + 1 < len(tokens) else "\n"
    _, newline, indent = before.rpartition("\n")
    return bool((newline or index <= 1) and not indent.strip() and re.match(r"[ \t]*\n", after))
