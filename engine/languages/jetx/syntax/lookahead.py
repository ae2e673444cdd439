"""The places where Java's grammar needs more than one token to tell what comes next."""

from itertools import takewhile

from engine.languages.jetx.runtime import classes
from engine.languages.jetx.syntax.tokens import PRIMITIVES, Tokens

_BRACKETS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_IN_A_TYPE = frozenset("<>,.?[]")
_MOST_TOKENS = 200


def operator_ahead(tokens: Tokens) -> str:
    """The next token's text, with the parts of `>>` and `>>>` put together."""
    first = tokens.peek()
    if first.text != ">":
        return first.text
    touching = takewhile(lambda n: tokens.peek(n) == ("symbol", ">", first.at + n), range(3))
    return ">" * len(list(touching))


def is_cast(tokens: Tokens) -> bool:
    """Whether the `(` ahead starts `(Type) value`, and not a group."""
    ahead = map(tokens.peek, range(1, _MOST_TOKENS))
    inside = list(takewhile(lambda token: token.kind == "name" or token.text in _IN_A_TYPE, ahead))
    if not inside or inside[0].kind != "name" or tokens.peek(len(inside) + 1).text != ")":
        return False
    name, following = "".join(token.text for token in inside), tokens.peek(len(inside) + 2)
    if name in PRIMITIVES or name.endswith((">", "[]")):
        return True
    if following.text == "[":
        return classes.is_safe(name)
    starts_value = following.kind != "symbol" or following.text in ("(", "{", "!", "~", "@")
    return starts_value and following.text not in ("instanceof", "is")


def is_safe_index(tokens: Tokens, colons_due: int) -> bool:
    """Tells `a?[0]` from `a ? [0] : b`, by whether a colon ahead is left over for the `?`."""
    if (tokens.peek().text, tokens.peek(1).text) != ("?", "["):
        return False
    depth = colons = 0
    for ahead in range(1, _MOST_TOKENS):
        token, following = tokens.peek(ahead), tokens.peek(ahead + 1)
        depth += _BRACKETS.get(token.text, 0)
        if depth < 0 or (depth == 0 and token.text == ","):
            return colons <= colons_due
        if depth == 0 and token.text == ":":
            colons += 1
        elif depth == 0 and token.text == "?" and following != ("symbol", "[", token.at + 1):
            colons -= 1
    return tokens.peek(1).at == tokens.peek().at + 1
