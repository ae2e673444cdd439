"""Translates Java's regular-expression syntax to that of the `regex` package."""

import re
from dataclasses import dataclass

from engine.runtime.java.failures import JavaError

_MAX_LENGTH = 20_000
# The package unrolls counted repeats when it compiles, so nested ones multiply its memory.
_MAX_UNROLLED = 25_000

_BREAKS = r"\n\r\x85\u2028\u2029"
_NOT_INSIDE_CRLF = r"(?!(?<=\r)\n)"
_END = rf"(?:{_NOT_INSIDE_CRLF}(?=(?:\r\n|[{_BREAKS}])?\Z))"

_CLASSES = {
    "d": "0-9",
    "w": "a-zA-Z0-9_",
    "s": r"\x20\t-\r",
    "h": r"\x20\t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000",
    "v": r"\n-\r\x85\u2028\u2029",
}
_CHARACTERS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f", "a": "\a", "e": "\x1b"}
_OUTSIDE_CLASSES = {
    "A": r"\A",
    "b": r"\b",
    "B": r"\B",
    "G": r"\G",
    "X": r"\X",
    "z": r"\Z",
    "Z": _END,
    "R": r"(?:\r\n|[\n-\r\x85\u2028\u2029])",
}
_POSIX = {
    "Lower": "a-z",
    "Upper": "A-Z",
    "ASCII": r"\x00-\x7f",
    "Alpha": "a-zA-Z",
    "Digit": "0-9",
    "Alnum": "a-zA-Z0-9",
    "Punct": r"\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e",
    "Graph": r"\x21-\x7e",
    "Print": r"\x20-\x7e",
    "Blank": r"\x20\t",
    "Cntrl": r"\x00-\x1f\x7f",
    "XDigit": "0-9a-fA-F",
    "Space": r"\x20\t-\r",
}
_JAVA_PROPERTIES = {
    "javaLowerCase": r"\p{Lowercase}",
    "javaUpperCase": r"\p{Uppercase}",
    "javaWhitespace": r"\p{White_Space}",
    "javaLetter": r"\p{L}",
    "javaDigit": r"\p{Nd}",
    "javaLetterOrDigit": r"\p{L}\p{Nd}",
}

_CODE = re.compile(
    r"0(?P<octal>[0-3][0-7]{2}|[0-7]{1,2})|x(?P<byte>[0-9a-fA-F]{2})|x\{(?P<point>[0-9a-fA-F]{1,6})\}"
    r"|u(?P<pair>[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})|u(?P<unit>[0-9a-fA-F]{4})"
    r"|c(?P<control>.)"
)
_PROPERTY = re.compile(r"([pP])(?:\{([\w =-]+)\}|([A-Z]))")
_REFERENCE = re.compile(r"k<([a-zA-Z][a-zA-Z0-9]*)>|([1-9])")
_QUOTED = re.compile(r"(?s)\\Q(.*?)(?:\\E|\Z)|\\.")
_FLAGS = re.compile(r"\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])")
_GROUP_KIND = re.compile(r"\?(?:[=!>]|<[=!]|<[a-zA-Z][a-zA-Z0-9]*>)")
_COUNT = re.compile(r"([0-9]{1,9})(?:,[0-9]{0,9})?\}")
_COMMENT = re.compile(r"(?:\s|#[^\n]*)*")


def translate(pattern: str) -> str:
    if len(pattern) > _MAX_LENGTH:
        raise JavaError(f"it is longer than the limit of {_MAX_LENGTH:,} characters")
    return _Translator(_QUOTED.sub(_unquote, pattern)).run()


def _unquote(match: re.Match[str]) -> str:
    return match[0] if match[1] is None else "".join(f"\\x{{{ord(letter):x}}}" for letter in match[1])


def _literal(character: str) -> str:
    return character if character.isalnum() else f"\\U{ord(character):08x}"


@dataclass
class _Group:
    flags: frozenset[str]
    size: int = 0
    last_size: int = 0


class _Translator:
    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._position = 0
        self._groups = [_Group(frozenset())]

    def run(self) -> str:
        parts = []
        while character := self._next():
            parts.append(self._element(character))
        return "".join(parts)

    def _has(self, flag: str) -> bool:
        return flag in self._groups[-1].flags

    def _next(self) -> str:
        if self._has("x"):
            self._take(_COMMENT)
        self._position += 1
        return self._pattern[self._position - 1 : self._position]

    def _take(self, token: re.Pattern[str]) -> re.Match[str] | None:
        if match := token.match(self._pattern, self._position):
            self._position = match.end()
        return match

    def _skip(self, text: str) -> bool:
        if found := self._pattern.startswith(text, self._position):
            self._position += len(text)
        return found

    def _grow(self, size: int, last_size: int) -> None:
        group = self._groups[-1]
        group.size += size
        group.last_size = last_size
        if group.size > _MAX_UNROLLED:
            raise JavaError(f"its repeats multiply past the limit of {_MAX_UNROLLED:,}")

    def _element(self, character: str) -> str:
        match character:
            case "(":
                return self._open_group()
            case ")":
                if len(self._groups) == 1:
                    raise JavaError("a ) has no (")
                size = self._groups.pop().size
                self._grow(size, size)
                return ")"
            case "{":
                count = self._take(_COUNT)
                if not count:
                    raise JavaError(r"a { starts no repeat count: write \{ for the character")
                return self._repeat("{" + count[0], int(count[1]) + 1)
            case "+":
                return self._repeat("+", 2)
            case "*" | "?":
                return self._repeat(character, 1)
            case "|":
                return character
        self._grow(1, 1)
        return self._atom(character)

    def _repeat(self, quantifier: str, copies: int) -> str:
        size = self._groups[-1].last_size
        self._grow(size * (copies - 1), size * copies)
        return quantifier + next((mode for mode in "?+" if self._skip(mode)), "")

    def _atom(self, character: str) -> str:
        breaks = r"\n" if self._has("d") else _BREAKS
        match character:
            case "\\":
                return self._escape(in_class=False)
            case "[":
                return self._class()
            case ".":
                return "(?s:.)" if self._has("s") else f"[^{breaks}]"
            case "^":
                return rf"(?:(?<![^{breaks}]){_NOT_INSIDE_CRLF}(?!\Z))" if self._has("m") else r"(?:\A)"
            case "$":
                return rf"(?:{_NOT_INSIDE_CRLF}(?![^{breaks}]))" if self._has("m") else _END
        # Without the flag u, Java ignores the case of ASCII letters only.
        keeps_case = self._has("i") and not (character.isascii() or self._has("u") or self._has("U"))
        return f"(?-i:{_literal(character)})" if keeps_case else _literal(character)

    def _open_group(self) -> str:
        current = self._groups[-1].flags
        if change := self._take(_FLAGS):
            flags = current.union(change[1]).difference(change[2] or "")
            if change[3] == ":":
                self._groups.append(_Group(flags))
            self._groups[-1].flags = flags
            return f"(?{'i' if 'i' in flags else '-i'}{change[3]}"
        self._groups.append(_Group(current))
        if kind := self._take(_GROUP_KIND):
            return "(" + kind[0]
        if self._pattern.startswith(("?", "*"), self._position):
            raise JavaError("a group starts with an unknown modifier")
        return "("

    def _class(self) -> str:
        negated = self._skip("^")
        parts: list[str] = []
        while (character := self._next()) != "]" or not parts:
            if not character:
                raise JavaError("a [ has no ]")
            if character == "&" and self._skip("&"):
                parts.append("&&")
                continue
            parts.append(self._class() if character == "[" else self._class_member(character))
            following = self._pattern[self._position + 1 : self._position + 2]
            if not parts[-1].startswith("[") and following not in ("", "[", "]") and self._skip("-"):
                parts.append("-" + self._class_member(self._next()))
        return f"[{'^' * negated}{''.join(parts)}]"

    def _class_member(self, character: str) -> str:
        if not character:
            raise JavaError("a [ has no ]")
        return self._escape(in_class=True) if character == "\\" else _literal(character)

    def _escape(self, *, in_class: bool) -> str:
        if code := self._take(_CODE):
            return _literal(_decode(code))
        if named := self._take(_PROPERTY):
            return f"[{'^' * (named[1] == 'P')}{self._property(named[2] or named[3])}]"
        if not in_class and (reference := self._take(_REFERENCE)):
            return rf"\g<{reference[1] or reference[2]}>"
        letter = self._pattern[self._position : self._position + 1]
        self._position += 1
        if letter.lower() in _CLASSES:
            unicode = self._has("U") and letter.lower() in "dws"
            return rf"[\{letter}]" if unicode else f"[{'^' * letter.isupper()}{_CLASSES[letter.lower()]}]"
        if letter in _OUTSIDE_CLASSES and not in_class:
            return _OUTSIDE_CLASSES[letter]
        if letter in _CHARACTERS:
            return _literal(_CHARACTERS[letter])
        if not letter or (letter.isascii() and letter.isalnum()):
            raise JavaError(f"\\{letter} is not an escape sequence")
        return _literal(letter)

    def _property(self, name: str) -> str:
        if name in _POSIX and not self._has("U"):
            return _POSIX[name]
        return _JAVA_PROPERTIES.get(name) or rf"\p{{{name.removeprefix('Is')}}}"


def _decode(code: re.Match[str]) -> str:
    kind = code.lastgroup or ""
    if kind == "control":
        return chr(ord(code[kind]) ^ 64)
    if kind == "pair":
        return bytes.fromhex(code[kind].replace("\\u", "")).decode("utf-16-be")
    point = int(code[kind], 8 if kind == "octal" else 16)
    if point > 0x10FFFF:
        raise JavaError(f"\\{code[0]} is not a character")
    return chr(point)
