"""Translates Java's regular-expression syntax to that of the `regex` package."""

import re
import unicodedata
from dataclasses import dataclass

from engine.runtime.java.failures import JavaError

_MAX_LENGTH = 20_000
# The package unrolls counted repeats when it compiles, so nested ones multiply its memory.
_MAX_UNROLLED = 25_000

_BREAKS = r"\n\r\x85\u2028\u2029"
_NOT_INSIDE_CRLF = r"(?!(?<=\r)\n)"
_END = rf"(?:{_NOT_INSIDE_CRLF}(?=(?:\r\n|[{_BREAKS}])?\Z))"
# Not before a mark or a joiner, nor inside a line end, a flag or a sequence of joined emoji.
_GRAPHEME_BOUNDARY = (
    rf"(?:\A|{_NOT_INSIDE_CRLF}(?![\p{{GCB=Extend}}\p{{GCB=SpacingMark}}\u200d])"
    r"(?!(?<=\u200d)\p{Extended_Pictographic})(?!(?<=(?<!\p{RI})\p{RI}(?:\p{RI}{2})*)\p{RI}))"
)
# Under the flag d: each without the flag m, and with it.
_UNIX_ANCHORS = {"^": (r"(?:\A)", r"(?:(?<![^\n])(?!\Z))"), "$": (r"(?=\n?\Z)", r"(?![^\n])")}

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
_IGNORABLE = r"\x00-\x08\x0e-\x1b\x7f-\x9f\p{Cf}"
_IDENTIFIER_START = r"\p{L}\p{Nl}\p{Sc}\p{Pc}"
_JAVA_PROPERTIES = {
    "all": r"\x00-\U0010ffff",
    "L1": r"\x00-\xff",
    "LD": r"\p{L}\p{Nd}",
    "Titlecase": r"\p{Lt}",
    "Hex_Digit": r"\p{Hex_Digit}\p{Nd}",
    "javaAlphabetic": r"\p{Alphabetic}",
    "javaIdeographic": r"\p{Ideographic}",
    "javaTitleCase": r"\p{Lt}",
    "javaDefined": r"\P{Cn}",
    "javaSpaceChar": r"\p{Z}",
    "javaISOControl": r"\p{Cc}",
    "javaMirrored": r"\p{Bidi_Mirrored}",
    "javaIdentifierIgnorable": _IGNORABLE,
    "javaJavaIdentifierStart": _IDENTIFIER_START,
    "javaJavaIdentifierPart": rf"{_IDENTIFIER_START}\p{{Nd}}\p{{Mc}}\p{{Mn}}{_IGNORABLE}",
    "javaUnicodeIdentifierStart": r"\p{ID_Start}",
    "javaUnicodeIdentifierPart": rf"\p{{ID_Continue}}{_IGNORABLE}",
    "javaLowerCase": r"\p{Lowercase}",
    "javaUpperCase": r"\p{Uppercase}",
    "javaWhitespace": r"\t-\r\x1c-\x1f[\p{Z}--[\xa0\u2007\u202f]]",
    "javaLetter": r"\p{L}",
    "javaDigit": r"\p{Nd}",
    "javaLetterOrDigit": r"\p{L}\p{Nd}",
}

_CODE = re.compile(
    r"0(?P<octal>[0-3][0-7]{2}|[0-7]{1,2})|x(?P<byte>[0-9a-fA-F]{2})|x\{0*(?P<point>[0-9a-fA-F]{1,6})\}"
    r"|u(?P<pair>[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})|u(?P<unit>[0-9a-fA-F]{4})"
    r"|c(?P<control>.)|N\{(?P<name>[^}]*)\}"
)
_PROPERTY = re.compile(r"([pP])(?:\{([\w =-]+)\}|([A-Z]))")
_REFERENCE = re.compile(r"k<([a-zA-Z][a-zA-Z0-9]*)>|([1-9][0-9]{0,4})")
_QUOTED = re.compile(r"(?s)\\Q(.*?)(?:\\E|\Z)|\\.")
_FLAGS = re.compile(r"\?([cidmsuxU]*)(?:-([cidmsuxU]*))?([:)])")
_GROUP_KIND = re.compile(r"\?(?:[=!>]|<[=!]|<([a-zA-Z][a-zA-Z0-9]*)>)")
_COUNT = re.compile(r"([0-9]{1,10})(?:,([0-9]{0,10}))?\}")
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
    """A group that is open."""

    flags: frozenset[str]
    size: int = 0
    last_size: int = 0


class _Translator:
    """The translator of one pattern."""

    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._position = 0
        self._groups = [_Group(frozenset())]
        self._captures: list[str | None] = []  # The name of each capturing group so far.
        self._can_repeat = False  # Whether an atom or a group has just ended.

    def run(self) -> str:
        parts = []
        while character := self._next():
            parts.append(self._element(character))
            self._can_repeat = character not in "(|{*+?"
        # A reference to a group that the pattern lacks is no mistake: it never matches.
        return re.sub(
            r"\\g<([0-9]+)>",
            lambda found: found[0] if int(found[1]) <= len(self._captures) else "(?!)",
            "".join(parts),
        )

    def _has(self, flag: str) -> bool:
        return flag in self._groups[-1].flags

    def _skip_comments(self) -> None:
        if self._has("x"):
            self._take(_COMMENT)

    def _next(self) -> str:
        self._skip_comments()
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
                return self._counted_repeat()
            case "+":
                return self._repeat("+", 2)
            case "*" | "?":
                return self._repeat(character, 1)
            case "|":
                return character
        self._grow(1, 1)
        return self._atom(character)

    def _counted_repeat(self) -> str:
        written = ""
        while not written.endswith("}") and (character := self._next()):
            written += character
        if not (count := _COUNT.fullmatch(written)):
            raise JavaError(r"a { starts no repeat count: write \{ for the character")
        least, most = int(count[1]), count[2]
        if most and int(most) < least:
            raise JavaError(f"the repeat count {{{written} ends before it starts")
        if self._can_repeat:
            return self._repeat("{" + written, least + 1)
        self._repeat_mode()
        return ""  # With nothing before it, Java repeats the empty string.

    def _repeat_mode(self) -> str:
        self._skip_comments()
        return next((mode for mode in "?+" if self._skip(mode)), "")

    def _repeat(self, quantifier: str, copies: int) -> str:
        if not self._can_repeat:
            raise JavaError(f"a {quantifier} has nothing to repeat: write \\{quantifier} for the character")
        size = self._groups[-1].last_size
        self._grow(size * (copies - 1), size * copies)
        return quantifier + self._repeat_mode()

    def _atom(self, character: str) -> str:
        breaks = r"\n" if self._has("d") else _BREAKS
        match character:
            case "\\":
                return self._escape(in_class=False)
            case "[":
                return self._class()
            case ".":
                return "(?s:.)" if self._has("s") else f"[^{breaks}]"
            case "^" | "$" if self._has("d"):
                return _UNIX_ANCHORS[character][self._has("m")]
            case "^":
                return rf"(?:(?<![^{breaks}]){_NOT_INSIDE_CRLF}(?!\Z))" if self._has("m") else r"(?:\A)"
            case "$":
                return rf"(?:{_NOT_INSIDE_CRLF}(?![^{breaks}]))" if self._has("m") else _END
        return self._cased(character)

    def _cased(self, character: str) -> str:
        """A literal character, under the flags for case.

        Without the flag u, Java ignores the case of ASCII letters only.
        """
        keeps_case = self._has("i") and not (character.isascii() or self._has("u") or self._has("U"))
        return f"(?-i:{_literal(character)})" if keeps_case else _literal(character)

    def _open_group(self) -> str:
        current = self._groups[-1].flags
        self._skip_comments()
        if change := self._take(_FLAGS):
            flags = current.union(change[1]).difference(change[2] or "")
            if change[3] == ":":
                self._groups.append(_Group(flags))
            self._groups[-1].flags = flags
            return f"(?{'i' if 'i' in flags else '-i'}{change[3]}"
        self._groups.append(_Group(current))
        if kind := self._take(_GROUP_KIND):
            if name := kind[1]:
                if name in self._captures:
                    raise JavaError(f"two groups are named {name}")
                self._captures.append(name)
            return "(" + kind[0]
        if self._pattern.startswith(("?", "*"), self._position):
            raise JavaError("a group starts with an unknown modifier")
        self._captures.append(None)
        return "("

    def _class(self) -> str:
        negated = self._skip("^")
        sides = [""]  # Those of each &&. Java passes over one that is empty.
        while (character := self._next()) != "]" or sides == [""]:
            if not character:
                raise JavaError("a [ has no ]")
            if character == "&" and self._skip("&"):
                sides.append("")
            else:
                member = self._class() if character == "[" else self._class_member(character)
                sides[-1] += member if member.startswith("[") else member + self._range_end()
        if not any(sides):
            raise JavaError("a && has nothing on either side")
        return f"[{'^' * negated}{'&&'.join(filter(None, sides))}]"

    def _range_end(self) -> str:
        """The rest of a range, if one goes on from the character that was just read."""
        start = self._position
        if self._next() != "-" or (last := self._next()) in ("", "[", "]"):
            self._position = start
            return ""
        if (end := self._class_member(last)).startswith("["):
            raise JavaError("a range cannot end in a class")
        return "-" + end

    def _class_member(self, character: str) -> str:
        if not character:
            raise JavaError("a [ has no ]")
        return self._escape(in_class=True) if character == "\\" else _literal(character)

    def _escape(self, *, in_class: bool) -> str:
        if code := self._take(_CODE):
            return _literal(_decode(code)) if in_class else self._cased(_decode(code))
        if named := self._take(_PROPERTY):
            return f"[{'^' * (named[1] == 'P')}{self._property(named[2] or named[3])}]"
        if not in_class and (reference := self._take(_REFERENCE)):
            return self._reference(reference)
        if not in_class and self._skip("b{g}"):
            return _GRAPHEME_BOUNDARY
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

    def _reference(self, reference: re.Match[str]) -> str:
        if name := reference[1]:
            if name not in self._captures:
                raise JavaError(f"no group before \\k<{name}> has that name")
            return rf"\g<{name}>"
        # With ten groups before it \10 is the tenth, and with fewer it is the first and then a 0.
        number = reference[2]
        while len(number) > 1 and int(number) > len(self._captures):
            number = number[:-1]
            self._position -= 1
        return rf"\g<{number}>"

    def _property(self, name: str) -> str:
        if name in _POSIX and not self._has("U"):
            return _POSIX[name]
        name = name.removeprefix("Is")
        return _JAVA_PROPERTIES.get(name) or rf"\p{{{name}}}"


def _decode(code: re.Match[str]) -> str:
    kind = code.lastgroup or ""
    if kind == "control":
        return chr(ord(code[kind]) ^ 64)
    if kind == "name":
        try:
            return unicodedata.lookup(code[kind].strip())[0]
        except KeyError:
            raise JavaError(f"no character is named {code[kind]}") from None
    if kind == "pair":
        return bytes.fromhex(code[kind].replace("\\u", "")).decode("utf-16-be")
    point = int(code[kind], 8 if kind == "octal" else 16)
    if point > 0x10FFFF:
        raise JavaError(f"\\{code[0]} is not a character")
    return chr(point)
