"""Text being read, and the tree that every format's reader makes of it."""

import re
from typing import Any, NamedTuple, TypeAlias

from sitegen.content.encodings.decoding import place_of
from sitegen.content.limits import Limits, raise_hint
from sitegen.diagnostics import Diagnostic, Severity, SiteError, Warn, line_of

# Lists and maps of whatever a format can spell, before `resolve` or a field's type makes values of it.
Tree: TypeAlias = Any
# Line and column in a source's text, both from 1.
Place: TypeAlias = tuple[int, int]
# Where each key is written, by its dotted path: "menus.main.0.url".
Places: TypeAlias = dict[str, Place]


# What is taken for a date, with no quotes around it, under any key.
WRITTEN_DATE = (
    r"[12][0-9]{3}-[0-9]{1,2}-[0-9]{1,2}"
    r"(?:(?:[Tt]| ++)[0-9]{1,2}:[0-9]{2}[:.0-9]*+(?: ?[APap][Mm])?(?: ?(?:[Zz]|UTC|GMT|[-+][:0-9]++))?)?"
)


class Bare(str):
    """Written without quotes, so it may be text, a number, a date or a flag: its key decides."""

    __slots__ = ()


class ParseInput(NamedTuple):
    """A file's text, or the part of it that starts on the line after `lines_before`."""

    path: str
    text: str
    limits: Limits
    warn: Warn
    lines_before: int = 0

    def diagnostic(self, severity: Severity, place: Place, message: str, hint: str = "") -> Diagnostic:
        line, column = place
        if not (line and self.text):
            return Diagnostic(severity, message, self.path, hint=hint)
        shown = line_of(self.text, line)
        return Diagnostic(severity, message, self.path, line + self.lines_before, column, shown, hint)

    def error(self, place: Place, message: str, hint: str = "") -> SiteError:
        return SiteError(self.diagnostic("error", place, message, hint))

    def warning(self, name: str, place: Place, message: str, hint: str = "") -> None:
        self.warn(self.diagnostic("warning", place, message, hint).as_warning(name))

    def find(self, written: str) -> Place:
        return place_of(self.text, max(self.text.find(written), 0))

    def within(self, place: Place) -> Place:
        """Parsers report an unexpected end past the last line; this is the end of that line."""
        return min(place, place_of(self.text, len(self.text.rstrip())))

    def refuse_code_fence(self) -> None:
        """Text that is copied from a chat or a manual may bring the fence of its code block along."""
        if fence := re.match(r"\s*+(`{3,})\w*+ *+\n", self.text):
            message = "this line opens a Markdown code block, which is no part of the data"
            raise self.error(place_of(self.text, fence.start(1)), message, "remove the lines of backticks")

    def too_deep(self, place: Place = (1, 1)) -> SiteError:
        message = f"lists and maps are nested past the limit of {self.limits.nesting} levels"
        return self.error(place, message, raise_hint("nesting"))

    def too_many(self, place: Place = (1, 1)) -> SiteError:
        message = f"the file holds more than the limit of {self.limits.values:,} values"
        return self.error(place, message, raise_hint("values"))

    def duplicate(self, key: str, place: Place, first_line: int) -> SiteError:
        message = f"duplicate key '{key}': it is already set on line {first_line + self.lines_before}"
        return self.error(place, message, "remove or rename one of the two")


def nearest_place(places: Places, key: str) -> Place:
    """Where a dotted key is written, or else the closest key around it."""
    while key and key not in places:
        key = key.rpartition(".")[0]
    return places.get(key, (1, 1))


def shorten(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
