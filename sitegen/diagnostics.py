"""Mistakes in a site, as data that can be cached, sent between processes and shown."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from sitegen.patterns import lazy_pattern
from sitegen.warning_names import ADVISORY_NAMES

Severity = Literal["error", "warning"]

# Control and bidirectional characters in a user's text could rewrite the terminal's screen.
_UNPRINTABLE = lazy_pattern("[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_EXCERPT_WIDTH = 160


class Diagnostic(NamedTuple):
    """One mistake. `path` is relative to the site, or absolute outside it; line 0 is the whole file.

    A warning has a `name`, one of `WARNING_NAMES`, which it keeps if the site makes it an error.
    """

    severity: Severity
    message: str
    path: str = ""
    line: int = 0
    column: int = 0
    source_line: str = ""
    hint: str = ""
    notes: tuple[str, ...] = ()
    name: str = ""

    def as_warning(self, name: str) -> "Diagnostic":
        return self._replace(severity="warning", name=name)

    @property
    def identity(self) -> tuple[object, ...]:
        """Equal for two reports of one mistake."""
        return self.severity, self.message, self.path, self.line, self.column

    @property
    def place(self) -> str:
        return f"{self.path}:{self.line}:{self.column or 1}" if self.line else self.path

    def excerpt(self) -> tuple[str, str]:
        """The source line, cut to a readable width, and the caret that goes under it."""
        import unicodedata

        before = max(self.column - 1, 0)
        start = max(before - _EXCERPT_WIDTH // 2, 0) if len(self.source_line) > _EXCERPT_WIDTH else 0
        shown = self.source_line[start : start + _EXCERPT_WIDTH]
        lead = printable(shown[: before - start]).expandtabs(4)
        wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in lead)
        return printable(shown).expandtabs(4), " " * (len(lead) + wide) + "^"

    def __str__(self) -> str:
        head = f"{self.severity}: {self.message}" + (f" [{self.name}]" if self.name else "")
        lines = [printable(f"{self.place}: {head}" if self.path else head)]
        if self.source_line:
            lines += [f"    {part}" for part in self.excerpt()]
        lines += [f"  {printable(note)}" for note in self.notes]
        if self.hint:
            lines.append(f"  hint: {printable(self.hint)}")
        return "\n".join(lines)


Warn = Callable[[Diagnostic], None]


def warning(
    name: str,
    message: str,
    path: str = "",
    line: int = 0,
    column: int = 0,
    source_line: str = "",
    hint: str = "",
) -> Diagnostic:
    return Diagnostic("warning", message, path, line, column, source_line, hint, name=name)


def has_errors(diagnostics: Iterable[Diagnostic]) -> bool:
    return any(diagnostic.severity == "error" for diagnostic in diagnostics)


def with_severities(
    diagnostics: Iterable[Diagnostic], levels: Mapping[str, str], strict: bool
) -> Iterator[Diagnostic]:
    """Applies the `warnings` setting and `--strict`: a warning is dropped, kept or made an error."""
    for diagnostic in diagnostics:
        level = levels.get(diagnostic.name) if diagnostic.severity == "warning" else None
        if level == "error" or (strict and level != "ignore" and diagnostic.name not in ADVISORY_NAMES):
            yield diagnostic._replace(severity="error")
        elif level != "ignore":
            yield diagnostic


class SiteError(Exception):
    """Stops the work on one file or job; the build goes on and reports every one."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def line_of(text: str, line: int) -> str:
    lines = text.split("\n", line)
    return lines[line - 1] if 0 < line <= len(lines) else ""


def nearest_hint(name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    matches = get_close_matches(name, sorted(known), n=1)
    return f"did you mean '{matches[0]}'?" if matches else ""


def place_of(text: str, offset: int) -> tuple[int, int]:
    """The line and column of an offset, both from 1."""
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
