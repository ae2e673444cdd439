"""The input and the output of every format's reader: a text with its place, and a tree."""

import re
from typing import Any, NamedTuple, TypeAlias

from sitegen.content.limits import Limits, raise_hint
from sitegen.diagnostics import Diagnostic, Severity, SiteError, Warn, line_of, place_of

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
    """A value that is written without quotes. Its key decides if it is text, a number, a date or a flag."""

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
        """Where a piece of text first stands."""
        return place_of(self.text, max(self.text.find(written), 0))

    def within(self, place: Place) -> Place:
        """The place, or the end of the last line if a parser has reported one past it."""
        return min(place, place_of(self.text, len(self.text.rstrip())))

    def refuse_code_fence(self) -> None:
        """Refuses text that was copied from a chat or a manual with the fence of its code block."""
        if fence := re.match(r"\s*+(`{3,})\w*+ *+\n", self.text):
            message = "this line opens a Markdown code block, which is no part of the data"
            raise self.error(place_of(self.text, fence.start(1)), message, "remove the lines of backticks")

    def too_deep(self, place: Place = (1, 1)) -> SiteError:
        message = f"lists and maps are nested past the limit of {self.limits.nesting} levels"
        return self.error(place, message, raise_hint("nesting"))

    def too_many(self, place: Place = (1, 1)) -> SiteError:
        message = f"the file holds more than the limit of {self.limits.values:,} values"
        return self.error(place, message, raise_hint("values"))

    def too_many_digits(self, place: Place = (1, 1)) -> SiteError:
        return self.error(place, "a number has too many digits", "put it in quotes")

    def duplicate(self, key: str, place: Place, first_line: int) -> SiteError:
        message = f"duplicate key '{key}': it is already set on line {first_line + self.lines_before}"
        return self.error(place, message, "remove or rename one of the two")


def nearest_place(places: Places, key: str) -> Place:
    """Where a dotted key is written, or else the closest key around it."""
    while key and key not in places:
        key = key.rpartition(".")[0]
    return places.get(key, (1, 1))


def shorten(text: str) -> str:
    """Text that is cut to a length fit for a message."""
    return text if len(text) <= 60 else text[:57] + "..."
