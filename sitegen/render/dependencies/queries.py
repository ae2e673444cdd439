"""Every question that a job can ask about the site, and the record of those that it asked.

A job sees the snapshot only through `DependencyTracker.read`. Its result therefore stands for as long as
each of its questions gets the same answer, and that is all that a rebuild has to check.
"""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple

from sitegen.diagnostics import SiteError
from sitegen.model.feeds import feed_pages
from sitegen.model.links import resolve_link
from sitegen.model.page import Page
from sitegen.render.assets import urls as assets
from sitegen.render.assets.preformatted import linked_selectors
from sitegen.render.assets.sass_sources import find_parts
from sitegen.render.dependencies.clock import PRECISIONS, WatchedTime
from sitegen.render.dependencies.dependency import FAILED, Question, fingerprint, line_of_read, parse_read
from sitegen.render.dependencies.fields import BODY_FIELDS, SITE_FIELDS, page_field
from sitegen.render.outputs.sitemap import sitemap_entries
from sitegen.render.snapshot import Snapshot
from sitegen.sources.tree import external_version


class Outline(NamedTuple):
    """What a job may take straight from its own page, once it has read "front matter"."""

    kind: str
    section: str
    language: str
    source: str
    title: str
    meta: dict[str, Any]
    body: str | None

    def __repr__(self) -> str:
        return repr(self[:])


def _versions(snapshot: Snapshot, paths: list[str]) -> list[tuple[str, str]]:
    # Not the folder of an installed theme, which differs from one machine to the next.
    sources = snapshot.sources
    return [("" if path.startswith(_installed(snapshot)) else path, sources.digests[path]) for path in paths]


def _installed(snapshot: Snapshot) -> tuple[str, ...]:
    return tuple(layer for layer in snapshot.sources.layers[1:] if not layer.startswith("themes/"))


def _macro(snapshot: Snapshot, name: str) -> list[tuple[str, int, str]]:
    chain = []
    macro = snapshot.templates.macros.get(name)
    while macro:
        chain.append(
            ("" if macro.path.startswith(_installed(snapshot)) else macro.path, macro.line, macro.source)
        )
        macro = macro.overrides
    return chain


def _paginator(snapshot: Snapshot, page_id: str, digits: str) -> dict[str, object]:
    pagination, number = snapshot.pagination(snapshot.site.pages[page_id]), int(digits)

    def url(other: int) -> str | None:
        return snapshot.site.address.url(pagination.path(other)) if 1 <= other <= pagination.total else None

    return {
        "pages": pagination.slice(number),
        "number": number,
        "total": pagination.total,
        "url": url(number),
        "prev_url": url(number - 1),
        "next_url": url(number + 1),
        "first_url": url(1),
        "last_url": url(pagination.total),
    }


def _find_page(snapshot: Snapshot, language: str, path: str) -> Page | None:
    site = snapshot.site
    target = "/" + path.removeprefix("@").lstrip("/").replace("%", "%25").replace("#", "%23").replace(
        "?", "%3F"
    )
    home = site.editions[language].home
    by_name = resolve_link(site, snapshot.copied, home, target).page
    page = site.pages.get(by_name or resolve_link(site, snapshot.copied, home, "/" + path.lstrip("/")).page)
    if page and page.language == site.settings.language:
        return site.in_language(page, language) or page
    return page


def _url(snapshot: Snapshot, language: str, path: str) -> str:
    home = snapshot.site.editions[language].home
    return resolve_link(snapshot.site, snapshot.copied, home, "/" + path.removeprefix("@").lstrip("/")).url


def _plugin(snapshot: Snapshot, name: str) -> list[tuple[str, str]]:
    declared = tuple(
        f"{path}/" for plugin in snapshot.plugins if plugin.name == name for path in plugin.reads
    )
    digests = snapshot.sources.digests
    return sorted(item for item in digests.items() if f"{item[0]}/".startswith(declared)) if declared else []


def _outline(snapshot: Snapshot, page_id: str) -> Outline:
    page = snapshot.site.pages[page_id]
    return Outline(page.kind, page.section, page.language, page.source, page.title, page.meta, page.body)


ANSWERS: dict[str, Callable[..., Any]] = {
    "file": lambda snapshot, path: (snapshot.sources.digests.get(path), snapshot.sources.settings.encoding),
    "external file": lambda snapshot, path: external_version(snapshot.sources.root, path),
    "setting": lambda snapshot, name: getattr(snapshot.sources.settings, name),
    "front matter": _outline,
    "page": lambda snapshot, page_id, name: page_field(snapshot, snapshot.site.pages[page_id], name),
    "page keys": lambda snapshot, page_id: list(snapshot.site.pages[page_id].meta),
    "site": lambda snapshot, language, name: SITE_FIELDS[name](snapshot, snapshot.site.editions[language]),
    "data": lambda snapshot, name: snapshot.site.data.get(name),
    "data names": lambda snapshot: snapshot.site.data.names(),
    "paginator": _paginator,
    "look-up": _find_page,
    "url": _url,
    "link": lambda snapshot, page_id, target: resolve_link(
        snapshot.site, snapshot.copied, snapshot.site.pages[page_id], target
    ),
    "feed": lambda snapshot, page_id: feed_pages(snapshot.site, snapshot.site.pages[page_id]),
    "sitemap": lambda snapshot: sitemap_entries(snapshot.site),
    "time": lambda snapshot, precision: PRECISIONS[precision](snapshot.time),
    "layout": lambda snapshot, name: snapshot.templates.find_layout(name),
    "layouts": lambda snapshot: sorted(
        name.rpartition(".")[0] for name in snapshot.sources.overlay("layouts")
    ),
    "template": lambda snapshot, name: _versions(snapshot, snapshot.templates.paths(name)),
    "macro": _macro,
    "libraries": lambda snapshot: snapshot.templates.macro_libraries,
    "static": lambda snapshot, name: _versions(snapshot, snapshot.sources.find(f"static/{name}")[:1]),
    "stylesheet": lambda snapshot, name: snapshot.stylesheets.get(name),
    "sass parts": lambda snapshot: find_parts(snapshot.sources),
    "preformatted": linked_selectors,
    "asset": assets.asset_of,
    "image": assets.image_of,
    "image size": assets.size_of,
    "plugin": _plugin,
}
# The answers that can change when a file that is not a page is edited, and none is added or removed.
ABOUT_OTHER_FILES = (
    "template",
    "macro",
    "static",
    "stylesheet",
    "sass parts",
    "preformatted",
    "asset",
    "image",
    "plugin",
)


class DependencyTracker:
    """Answers questions about one snapshot, each once, and notes in `reads` the ones that are asked."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.reads: set[str] = set()
        self.structural: set[str] = set()  # lines that no edit of a page's body or a template can change
        self._known: dict[Question, tuple[str, Any]] = {}

    def read(self, *question: str) -> Any:
        line, value = self._known.get(question) or self._learn(question)
        self.reads.add(line)
        return value

    def page(self, page: Page, name: str) -> Any:
        return self.read("page", page.id, name)

    def now(self) -> datetime:
        return WatchedTime.of(self.snapshot.time, partial(self.read, "time"))

    def ask(self, *question: str) -> tuple[str, Any]:
        """The line to note and the answer, for a caller that remembers both."""
        try:
            value = ANSWERS[question[0]](self.snapshot, *question[1:])
        except Exception:
            # A template may catch the failure and go on.
            self.reads.add(line_of_read(question, FAILED))
            raise
        return line_of_read(question, fingerprint(value)), value

    def ask_page(self, page: Page, name: str) -> tuple[str, Any]:
        """As `ask`, for the question that is asked most. Its answer never fails."""
        value = page_field(self.snapshot, page, name)
        line = line_of_read(("page", page.id, name), fingerprint(value))
        if name not in BODY_FIELDS and name != "backlinks":
            self.structural.add(line)
        return line, value

    def holds(self, line: str) -> bool:
        """Whether a read from an earlier build would get the same answer now."""
        try:
            question, answer = parse_read(line)
            return fingerprint(ANSWERS[question[0]](self.snapshot, *question[1:])) == answer
        except (SiteError, LookupError, TypeError, ValueError):
            return False
        except Exception as error:
            from engine import TemplateError

            if isinstance(error, TemplateError):
                return False
            raise

    def _learn(self, question: Question) -> tuple[str, Any]:
        known = self._known[question] = self.ask(*question)
        return known
