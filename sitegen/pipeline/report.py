"""What a build did, and its diagnostics as they are shown."""

import os
import traceback
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from sitegen.config.settings import Settings
from sitegen.content.encodings.decoding import Encoding, decode
from sitegen.content.files.opening import read_bytes
from sitegen.content.limits import DEFAULT_LIMITS
from sitegen.diagnostics import Diagnostic, SiteError, has_errors, with_severities
from sitegen.pipeline.cache.records import JobRecord

_MANY_PLACES = 10


@dataclass(frozen=True)
class Report:
    """A build's result.

    `written`, `kept` and `removed` are paths in the output folder. After an error all are empty.
    """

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
        return not has_errors(self.diagnostics)

    def is_news_after(self, earlier: "Report") -> bool:
        return bool(self.written or self.removed) or self.diagnostics != earlier.diagnostics


def internal_error(error: Exception) -> Diagnostic:
    """The diagnostic for a bug, in a command that has to keep running."""
    notes = tuple("".join(traceback.format_tb(error.__traceback__, limit=-3)).splitlines())
    message = f"sitegen itself failed: {type(error).__name__}: {error}"
    return Diagnostic("error", message, hint="this is a bug in sitegen", notes=notes)


def write_error(error: OSError, root: str, folder: str) -> Diagnostic:
    """The diagnostic for a failure to write in the cache or the output. `folder` is named if no file is."""
    file = error.filename
    path = os.fsdecode(file).removeprefix(root + os.sep) if isinstance(file, str | bytes) else folder
    return Diagnostic("error", f"cannot write: {error.strerror}", path)


def gathered(found: Iterable[tuple[str, Diagnostic]]) -> list[Diagnostic]:
    """Each mistake once, from (page, diagnostic) pairs. One in a template names the pages that met it."""
    met: dict[tuple[object, ...], tuple[Diagnostic, dict[str, None]]] = {}
    for page, diagnostic in sorted(found):
        pages = met.setdefault(diagnostic.identity, (diagnostic, {}))[1]
        if page and page != diagnostic.path:
            pages[page] = None
    return _without_repeats([_with_pages(diagnostic, list(pages)) for diagnostic, pages in met.values()])


def without_warnings_of_used_files(
    diagnostics: list[Diagnostic], records: Iterable[JobRecord]
) -> list[Diagnostic]:
    """Drops the warning that a file may be unused, where another job is sure that it uses the file."""
    if all(each.name != "withheld-file" for each in diagnostics):
        return diagnostics
    used = {
        job.subject
        for record in records
        for job in record.reports.requests
        if all(
            (each.name, each.path) != ("withheld-file", job.subject) for each in record.reports.diagnostics
        )
    }
    return [each for each in diagnostics if each.name != "withheld-file" or each.path not in used]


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
        return (
            diagnostic.severity == "error",
            diagnostic.path,
            diagnostic.line,
            diagnostic.column,
            diagnostic.message,
        )

    # Two stages can meet one mistake; the first to do so says it most plainly.
    distinct = {diagnostic.identity: diagnostic for diagnostic in map(complete, reversed(list(diagnostics)))}
    return tuple(sorted(distinct.values(), key=order))


def _lines_of(root: str, path: str, encoding: Encoding) -> list[str]:
    with suppress(SiteError):
        data = read_bytes(os.path.join(root, path), path, DEFAULT_LIMITS)
        return decode(data, path, lambda warning: None, encoding).split("\n")
    return []
