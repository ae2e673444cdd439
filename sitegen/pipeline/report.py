"""What a build did."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from sitegen.config.settings import Settings
from sitegen.content.encodings.decoding import Encoding, decode, read_bytes
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.diagnostics import Diagnostic, SiteError, with_severities

_MANY_PLACES = 10


@dataclass(frozen=True)
class Report:
    """`written`, `kept` and `removed` are paths in the output folder. After an error all are empty."""

    written: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    seconds: float = 0.0
    drafts: int = 0  # pages left out
    future: int = 0
    expired: int = 0
    next_due: float | None = None  # when a page is next due or expires, in seconds since 1970
    rendered: tuple[str, ...] = field(default=(), repr=False)  # the jobs that ran
    timings: dict[tuple[str, str], float] = field(default_factory=dict, repr=False)

    @property
    def ok(self) -> bool:
        return all(diagnostic.severity != "error" for diagnostic in self.diagnostics)


def gathered(found: Iterable[tuple[str, Diagnostic]]) -> list[Diagnostic]:
    """Each mistake once, from (page, diagnostic) pairs. One in a template names the pages that met it."""
    met: dict[tuple[object, ...], tuple[Diagnostic, dict[str, None]]] = {}
    for page, diagnostic in sorted(found):
        pages = met.setdefault(diagnostic[:5], (diagnostic, {}))[1]
        if page and page != diagnostic.path:
            pages[page] = None
    return _without_repeats([_with_pages(diagnostic, list(pages)) for diagnostic, pages in met.values()])


def _without_repeats(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """A warning that every post gets, such as of a missing layout, has one cure and is given once."""
    groups: dict[object, list[Diagnostic]] = {}
    for diagnostic in diagnostics:
        groups.setdefault(diagnostic.message if diagnostic.severity == "warning" else diagnostic, []).append(
            diagnostic
        )
    shown = []
    for first, *others in groups.values():
        if len(others) < _MANY_PLACES:
            shown += [first, *others]
        else:
            shown.append(first._replace(notes=(*first.notes, f"and at {len(others):,} more places")))
    return shown


def _with_pages(diagnostic: Diagnostic, pages: list[str]) -> Diagnostic:
    if not pages:
        return diagnostic
    pages.sort(key=lambda page: page.startswith("/"))
    more = {1: "", 2: " and 1 more page"}.get(len(pages), f" and {len(pages) - 1:,} more pages")
    return diagnostic._replace(notes=(*diagnostic.notes, f"while rendering {pages[0]}{more}"))


def presented(
    diagnostics: Iterable[Diagnostic], root: str, strict: bool, settings: Settings | None = None
) -> tuple[Diagnostic, ...]:
    """In the order of their places, with errors last where they are seen, and each with its source line."""
    lines: dict[str, list[str]] = {}
    settings = settings or Settings()
    diagnostics = with_severities(diagnostics, settings.warnings, strict)

    def complete(diagnostic: Diagnostic) -> Diagnostic:
        path, line = diagnostic.path, diagnostic.line
        if line and not diagnostic.source_line:
            if path not in lines:
                lines[path] = _lines_of(root, path, settings.encoding)
            diagnostic = diagnostic._replace(source_line="".join(lines[path][line - 1 : line]))
        return diagnostic

    def order(diagnostic: Diagnostic) -> tuple[object, ...]:
        return diagnostic.severity == "error", diagnostic[2:5], diagnostic.message

    # Two stages can meet one mistake; the first to do so says it most plainly.
    distinct = {diagnostic[:5]: diagnostic for diagnostic in map(complete, reversed(list(diagnostics)))}
    return tuple(sorted(distinct.values(), key=order))


def _lines_of(root: str, path: str, encoding: Encoding) -> list[str]:
    with suppress(SiteError):
        data = read_bytes(os.path.join(root, path), path, DEFAULT_LIMITS)
        return decode(data, path, lambda warning: None, encoding).split("\n")
    return []
