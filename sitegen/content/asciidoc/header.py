"""Reads a document's header without Asciidoctor, so that indexing a site starts no Ruby."""

import re
from collections.abc import Iterator
from html import escape, unescape
from typing import NamedTuple

from sitegen.content.asciidoc.settings import Attributes
from sitegen.patterns import lazy_pattern

_ENTRY = lazy_pattern(r":(!?)(\w[^:]*?)(!?):(?:[ \t]+(.*))?")
_TITLE = lazy_pattern(r"([=#])[ \t]+(\S.*?)(?:[ \t]\1)?")
_BLOCK_ATTRIBUTES = lazy_pattern(r"\[.*\]")
_COMMENT_FENCE = lazy_pattern(r"/{4,}")
_DIRECTIVE = lazy_pattern(r"(ifdef|ifndef|ifeval|endif|include)::([^\[]*)\[(.*)\]")
_REFERENCE = lazy_pattern(r"(\\?)\{(\w[\w-]*)\}")
_PASSTHROUGH = lazy_pattern(r"pass:[a-z,]*\[(.*)\]")
_AUTHOR = lazy_pattern(r"([^<>]+?) <([^<>]+)>")
_FORMATTED = lazy_pattern(r"(?<![\w\\])(\*\*?|__?|``?|\+)(?=\S)(.{1,200}?)(?<=\S)\1(?!\w)")
_ANCHOR = lazy_pattern(r"\[\[[^\[\]]*\]\]")
_APOSTROPHE = lazy_pattern(r"(?<=[^\W_])'(?=[^\W\d_])")
_ENTITY = lazy_pattern(r"&#?\w+;")
_CHARACTERS = {"empty": "", "sp": " ", "nbsp": "\xa0", "amp": "&", "lt": "<", "gt": ">", "apos": "'",
               "quot": '"', "plus": "+", "cpp": "C++", "startsb": "[", "endsb": "]", "vbar": "|"}  # fmt: skip
# Attributes that refer to each other can double in length with each line.
_LONGEST_VALUE = 1 << 16


class Attribute(NamedTuple):
    """An attribute's value, and the line of the text that sets it."""

    value: str
    line: int


def read_header(text: str, given: Attributes, as_html: bool = False) -> dict[str, Attribute]:
    """The attributes that the header sets. The title is `doctitle`, and `given` are the site's.

    With `as_html`, the value of each entry is escaped, as Asciidoctor keeps it, unless it is in `pass:[]`.
    """
    return _HeaderReader(text, given, as_html).read()


def plain_title(title: str) -> str:
    """A title's text: without anchors or the marks of formatting, and with curly apostrophes."""
    title = _FORMATTED.sub(r"\2", _FORMATTED.sub(r"\2", _ANCHOR.sub("", title)))
    return _ENTITY.sub(lambda entity: unescape(entity[0]), _APOSTROPHE.sub("’", title)).strip()


class _HeaderReader:
    """One pass over the lines of a header."""

    def __init__(self, text: str, given: Attributes, as_html: bool) -> None:
        self._as_html = as_html
        self._lines = [line.rstrip() for line in text.split("\n")]
        self._number = 0  # of the last line taken
        self._found: dict[str, Attribute] = {}
        self._values = dict(_CHARACTERS, **{"backend": "html5", "backend-html5": ""})
        self._locked = {name for name, value in given.items() if not str(value).endswith("@")}
        for name, value in given.items():
            if value is not False:
                self._values[name] = "" if value is True else value.removesuffix("@")

    def read(self) -> dict[str, Attribute]:
        lines = self._significant_lines()
        first = next((line for line in lines if line and not _BLOCK_ATTRIBUTES.fullmatch(line)), "")
        if self._read_title(first):
            for read_line in (self._read_authors, self._read_revision):
                if not (line := next(lines, "")):
                    return self._found
                read_line(line)
            next(lines, "")  # This reads the attribute entries below the revision.
        return self._found

    def _take(self) -> str | None:
        if self._number == len(self._lines):
            return None
        self._number += 1
        return self._lines[self._number - 1]

    def _peek(self) -> str:
        """The next line, or "" at the end of the text."""
        return self._lines[self._number] if self._number < len(self._lines) else ""

    def _significant_lines(self) -> Iterator[str]:
        """The lines that are left once comments, conditions and attribute entries have been read."""
        conditions: list[bool] = []
        while (line := self._take()) is not None:
            if directive := _DIRECTIVE.fullmatch(line):
                name, target, inside = directive.groups()
                if name == "endif":
                    del conditions[-1:]
                elif name == "ifeval" or (name != "include" and not inside):
                    conditions.append(self._holds(name, target))
                if not (inside and self._holds(name, target)):
                    continue
                line = inside
            if not all(conditions):
                continue
            if _COMMENT_FENCE.fullmatch(line):
                while self._take() not in (line, None):
                    pass
            elif entry := _ENTRY.fullmatch(line):
                self._read_entry(entry)
            elif not line.startswith("//"):
                yield line

    def _holds(self, directive: str, target: str) -> bool:
        """Whether an `ifdef` or an `ifndef` keeps its lines. No other directive does."""
        are_set = [name in self._values for name in re.split("[,+]", target.lower())]
        is_defined = all(are_set) if "+" in target else any(are_set)
        return directive == ("ifdef" if is_defined else "ifndef")

    def _read_entry(self, entry: re.Match[str]) -> None:
        name, value, line = re.sub(r"[^\w-]", "", entry[2]).lower(), entry[4] or "", self._number
        while value.endswith((" \\", " +")) and self._peek():
            value = value[:-2].rstrip()
            value += ("\n" if value.endswith(" +") else " ") + (self._take() or "").lstrip()
        if not (entry[1] or entry[3]):
            passed = _PASSTHROUGH.fullmatch(value)
            value = escape(value, quote=False) if self._as_html else value
            self._set(name, passed[1] if passed else self._expanded(value), line)
        elif name not in self._locked:
            self._values.pop(name, None)
            self._found.pop(name, None)

    def _read_title(self, line: str) -> bool:
        number, below = self._number, self._peek()
        if title := _TITLE.fullmatch(line):
            line = title[2]
        elif set(below) == {"="} and abs(len(below) - len(line)) < 2 and not line.startswith("."):
            self._take()
        else:
            return False
        self._set("doctitle", line, number)
        return True

    def _read_authors(self, line: str) -> None:
        authors = [_AUTHOR.fullmatch(each) or each for each in re.split(r"; +", self._expanded(line))]
        names = [each if isinstance(each, str) else each[1] for each in authors]
        self._imply("author", names[0].replace("_", " "))
        self._imply("email", "" if isinstance(authors[0], str) else authors[0][2])
        self._imply("authors", ", ".join(names).replace("_", " ") if len(names) > 1 else "")

    def _read_revision(self, line: str) -> None:
        rest, _, remark = self._expanded(line).partition(": ")
        number, comma, date = rest.partition(",")
        if not comma:
            number, date = (rest, "") if rest.startswith("v") else ("", rest)
        self._imply("revnumber", re.sub(r"^\D+", "", number))
        self._imply("revdate", date)
        self._imply("revremark", remark)

    def _imply(self, name: str, value: str) -> None:
        if value.strip() and name not in self._found:
            self._set(name, value.strip(), self._number)

    def _set(self, name: str, value: str, line: int) -> None:
        if name not in self._locked:
            self._values[name] = value
        if name in self._values:
            self._found[name] = Attribute(self._values[name], line)
        # A title may refer to an attribute that is set below it.
        if title := self._found.get("doctitle"):
            self._found["doctitle"] = title._replace(value=self._expanded(title.value))

    def _expanded(self, text: str) -> str:
        def value(reference: re.Match[str]) -> str:
            return reference[0][1:] if reference[1] else self._values.get(reference[2].lower(), reference[0])

        return _REFERENCE.sub(value, text)[:_LONGEST_VALUE]
