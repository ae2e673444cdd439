"""Reads the tokens of one directive or value: names, type names and literals."""

import re

from engine.errors import Source, TemplateError
from engine.languages.jetx.runtime.values import single
from engine.languages.jetx.syntax.lexer import Token
from engine.runtime.java.equality import wrap

PRIMITIVES = frozenset({"boolean", "byte", "char", "short", "int", "long", "float", "double"})
_RESERVED = PRIMITIVES | {
    *("abstract", "assert", "break", "case", "catch", "class", "const", "continue", "default", "do", "else"),
    *("enum", "extends", "final", "finally", "for", "goto", "if", "implements", "import", "instanceof"),
    *("interface", "native", "new", "package", "private", "protected", "public", "return", "static"),
    *("strictfp", "super", "switch", "synchronized", "this", "throw", "throws", "transient", "try", "void"),
    *("volatile", "while", "true", "false", "null", "context"),
}
_ESCAPES = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r", '"': '"', "'": "'", "\\": "\\"}
_ESCAPE = re.compile(r"((?:\\u[0-9a-fA-F]{4})++)|\\(.)")


class Tokens:
    """A position in the tokens of one directive or value."""

    def __init__(self, source: Source, tokens: tuple[Token, ...]) -> None:
        self.source = source
        self.tokens = tokens
        self.position = 0

    def peek(self, ahead: int = 0) -> Token:
        """A token ahead. The last token, a closing bracket, stands for whatever is past it."""
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def skip(self, text: str) -> bool:
        found = self.peek().text == text
        self.position += found
        return found

    def expect(self, text: str) -> None:
        if not self.skip(text):
            raise self.unexpected(text)

    def unexpected(self, wanted: str) -> TemplateError:
        return self.source.error(f"expected {wanted}, found {self.peek().text[:40]}", self.peek().at)

    def name(self, what: str = "a name") -> Token:
        if self.peek().kind != "name":
            raise self.unexpected(what)
        return self.take()

    def variable(self) -> Token:
        token = self.name("the name of a variable")
        if token.text.startswith("$"):
            hint = f"write {token.text.lstrip('$')}" if token.text.strip("$") else None
            raise self.source.error("a variable's name cannot start with $", token.at, hint)
        if token.text in _RESERVED:
            hint = f'write context["{token.text}"] for a value of that name'
            raise self.source.error(f"{token.text} is a reserved word", token.at, hint)
        return token

    def class_name(self) -> str:
        parts = [self.name("a type").text]
        while self.skip("."):
            parts.append(self.name().text)
        return ".".join(parts)

    def type_name(self) -> str:
        """A type such as `Map<String, ?>[]`, less its type arguments."""
        name = self.class_name()
        depth = int(self.skip("<"))
        while depth:
            if self.peek().kind != "name" and self.peek().text not in ("<", ">", ",", ".", "?", "[", "]"):
                raise self.unexpected(">")
            depth += {"<": 1, ">": -1}.get(self.take().text, 0)
        while (self.peek().text, self.peek(1).text) == ("[", "]"):
            self.position += 2
            name += "[]"
        return name

    def string(self) -> str:
        token = self.take()

        def unescape(found: re.Match[str]) -> str:
            if found[1]:
                return bytes.fromhex(found[1].replace("\\u", "")).decode("utf-16-be", "replace")
            if found[2] not in _ESCAPES:
                hint = "write \\\\ for a backslash"
                raise self.source.error(f"{found[0]} is not an escape", token.at + 1 + found.start(), hint)
            return _ESCAPES[found[2]]

        return _ESCAPE.sub(unescape, token.text[1:-1])

    def number(self) -> tuple[int | float, str]:
        """The value and its Java type. A whole number too large for an int is a long."""
        token = self.take()
        text = token.text.lower()
        is_hex, digits = text.startswith("0x"), text.removesuffix("l")
        if not is_hex and not digits.isdigit():
            value = float(text.rstrip("fd"))
            return (single(value), "float") if text.endswith("f") else (value, "double")
        if not is_hex and len(digits) > 1 and digits[0] == "0":
            raise self.source.error("a whole number cannot start with 0", token.at)
        if len(digits) > 20 or (whole := int(digits, 0)) > (2**64 - 1 if is_hex else 2**63):
            raise self.source.error("this number is too large for a long", token.at)
        if text.endswith("l") or whole >= (2**32 if is_hex else 2**31):
            return wrap(whole, 64), "long"
        return wrap(whole, 32), "int"
