"""Traces a URL in an output back to the line that wrote it.

A page with a dead link is rendered again from templates in which every tag that can hold a URL has a
number. A tag with no number came from a page's body. Where a template only passes the URL on, it is
looked for in what the page read: its front matter, the menus, data files and the other templates.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from html import escape
from typing import Any, NamedTuple
from urllib.parse import unquote

from sitegen.authoring.checks.documents import CHECKED_ATTRIBUTES, MARK, UrlReference, read_html
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import MARKDOWN_SUFFIXES, TEMPLATE_SUFFIXES, suffix_of
from sitegen.content.files.opening import read_bytes
from sitegen.content.markdown.parser import blank_code
from sitegen.diagnostics import SiteError, place_of
from sitegen.model.links import is_internal, resolve_link
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.dependency import Dependency, decode_dependency
from sitegen.render.job import Job, Product, body_job
from sitegen.render.job_runner import JobRunner
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.tree import SourceTree

_TAG_WITH_URL = re.compile(rf"<(?:{'|'.join(CHECKED_ATTRIBUTES)})(?=[\s#<])", re.IGNORECASE)
_LONGEST_TAG = 2000
# What stands before a URL in a page's text, and before a value in any other file.
_BEFORE_TARGET = re.compile(
    r"""(?:\]\(\s*<?|\]:\s*<?|["'=<]|\d[wx],\s*|\b(?:link|xref|image|video|audio)::?)\Z"""
)
_BEFORE_VALUE = re.compile(r"""(?<![^\s"'\[({,])(?<!href=["'])(?<!src=["'])\Z""")
_LONGEST_LEAD = 80
_AFTER = r"""(?=[.]?(?:[\s"'<>)\[\],}]|\Z))"""
_COMMENTS = re.compile(r"<!--.*?-->", re.DOTALL)


class Origin(NamedTuple):
    """A URL as it was written, and where."""

    written: str
    path: str
    line: int = 0
    column: int = 0


@dataclass(frozen=True)
class _MarkedSources(SourceTree):
    """The sources with a number in each tag that can hold a URL. `marks` has each one's file and offset."""

    marks: list[tuple[str, int]] = field(default_factory=list)

    def read(self, path: str) -> bytes:
        def marked(tag: re.Match[str]) -> str:
            self.marks.append((path, tag.start()))
            return f"{tag[0]} {MARK}{len(self.marks) - 1}"

        data = super().read(path)
        if path.startswith("content/") and suffix_of(path) not in TEMPLATE_SUFFIXES:
            return data
        return _TAG_WITH_URL.sub(
            marked, decode(data, path, lambda warning: None, self.settings.encoding)
        ).encode()


class Origins:
    """Finds where the URLs in a site's outputs were written."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._snapshot = pipeline, pipeline.snapshot
        self._marked = _MarkedSources(
            *(getattr(pipeline.sources, each.name) for each in fields(SourceTree) if each.init)
        )
        self._texts: dict[str, str] = {}
        self._body_urls: dict[str, set[str]] = {}

    @cached_property
    def menu_links(self) -> dict[str, str]:
        """The URL of each target that is written in a menu."""
        site, copied = self._pipeline.index.site, self._pipeline.snapshot.copied
        return {
            target: resolve_link(site, copied, edition.home, target).url
            for edition in site.editions.values()
            for menu in site.setting(edition.language, "menus").values()
            for target in _menu_targets(menu)
        }

    def in_settings(self, written: str) -> list[Origin]:
        path = self._pipeline.sources.settings.path
        return self._search(path, [written], _BEFORE_VALUE) or [Origin(written, path)]

    def of(self, job: Job, references: list[UrlReference]) -> Iterator[tuple[UrlReference, Origin]]:
        """Each place that wrote one of these into the job's output."""
        if job.kind == "copy":
            yield from ((each, self._origin(each.url, job.subject, each.at)) for each in references)
            return
        outcome = self._marked_runner.run(job)
        dependencies = sorted(map(decode_dependency, outcome.dependencies))
        traced = read_html(outcome.made.decode()).references if isinstance(outcome.made, bytes) else []
        for reference in {each.url: each for each in references}.values():
            tags = {each.mark: each for each in traced if each.url == reference.url} or {None: reference}
            for tag in tags.values():
                trace = self._in_bodies if tag.mark is None else self._in_template
                yield from ((reference, origin) for origin in trace(job.subject, tag, dependencies))

    @cached_property
    def _marked_runner(self) -> JobRunner:
        templates = TemplateEnvironment(self._marked, self._snapshot.plugins)
        return JobRunner(replace(self._snapshot, sources=self._marked, templates=templates))

    def _in_bodies(self, page_id: str, tag: UrlReference, dependencies: list[Dependency]) -> list[Origin]:
        shown = [shown_id for (shown_id,) in queries.page_content.arguments_in(dependencies)]
        shown += [
            shown_id for shown_id, name in queries.page_field.arguments_in(dependencies) if name == "summary"
        ]
        owners = [each for each in dict.fromkeys([page_id, *shown]) if tag.url in self._urls_of_body(each)]
        if not owners:
            return self._in_values(page_id, tag.url, dependencies) or [self._whole_page(page_id, tag.url)]
        # A summary's "#note" is right on its own page, and not the author's fault on a list.
        return [
            origin
            for each in owners
            if each == page_id or is_internal(tag.url)
            for origin in self._in_body(each, tag.url)
        ]

    def _urls_of_body(self, page_id: str) -> set[str]:
        if page_id not in self._body_urls:
            html = self._snapshot.body_html(page_id)
            self._body_urls[page_id] = {each.url for each in read_html(html).references}
        return self._body_urls[page_id]

    def _in_body(self, page_id: str, url: str) -> list[Origin]:
        dependencies = self._pipeline.cache.dependencies(self._pipeline.make(body_job(page_id)))
        spellings = self._spellings(url, dependencies)
        if found := self._search(self._pipeline.index.site.pages[page_id].source, spellings, _BEFORE_TARGET):
            return found
        made = self._marked_runner.run(body_job(page_id)).made
        tags = read_html(made.data.decode()).references if isinstance(made, Product) else []
        marked = [each for each in tags if each.url == url and each.mark is not None]
        found = [origin for each in marked for origin in self._in_template(page_id, each, dependencies)]
        return found or self._in_values(page_id, url, dependencies) or [self._whole_page(page_id, url)]

    def _in_template(self, page_id: str, tag: UrlReference, dependencies: list[Dependency]) -> list[Origin]:
        assert tag.mark is not None
        path, start = self._marked.marks[tag.mark]
        text = self._text(path)
        attribute = re.compile(rf"""\b{tag.attribute}\s*=\s*["']*""", re.IGNORECASE)
        following = _TAG_WITH_URL.search(text, start + 1)
        end = min(following.start() if following else len(text), start + _LONGEST_TAG)
        values = [found.end() for found in attribute.finditer(text, start, end)] or [start]
        for spelling in self._spellings(tag.url, dependencies):
            if found := re.compile(rf"""(?<=["'=]){re.escape(spelling)}{_AFTER}""").search(
                text, values[0], end
            ):
                return [self._origin(spelling, path, found.start())]
        is_passed_on = text.startswith("$", values[0]) or values[0] == start
        found_in = self._in_values(page_id, tag.url, dependencies, path) if is_passed_on else []
        return found_in or [self._origin(tag.url, path, values[0])]

    def _in_values(self, page_id: str, url: str, dependencies: list[Dependency], *first: str) -> list[Origin]:
        for written in (written for written, target in self.menu_links.items() if target == url):
            if any(name == "menus" for _, name in queries.site_field.arguments_in(dependencies)):
                return self.in_settings(written)
        spellings = self._spellings(url, dependencies)
        for path in dict.fromkeys(
            [self._pipeline.index.site.pages[page_id].source, *first, *self._files(page_id, dependencies)]
        ):
            if found := self._search(path, spellings, _BEFORE_VALUE):
                return found[:1]
        return []

    def _files(self, page_id: str, dependencies: list[Dependency]) -> Iterator[str]:
        """The files that a value may have come from."""
        site, environment, sources = (
            self._pipeline.index.site,
            self._pipeline.templates,
            self._pipeline.sources,
        )
        for query, arguments, _ in dependencies:
            if query == queries.page_field.name:
                page, key = site.pages[arguments[0]], arguments[1]
                if key in page.meta and key != "title":
                    yield page.source
            elif query == queries.data.name:
                yield from site.data.files(arguments[0])
            elif query == queries.template.name:
                yield from environment.paths(arguments[0])
            elif query == queries.macro.name and arguments[0] in environment.parsed_macros:
                macro = environment.parsed_macros[arguments[0]]
                yield from [macro.path] if macro.source else []  # A plugin's macro has no source.
        if "record" in site.pages[page_id].meta:
            yield from (path for name in site.data.names() for path in site.data.files(name))
        yield sources.settings.path
        yield from (f"{layer}theme.yaml" for layer in sources.layers[1:])

    def _spellings(self, url: str, dependencies: list[Dependency]) -> list[str]:
        """The ways in which a URL may have been written, before the site made it what it is."""
        address = self._pipeline.index.site.address
        wanted = (url, url.removeprefix(address.origin))
        links, urls = queries.link.arguments_in(dependencies), queries.url.arguments_in(dependencies)
        written = [
            target for page, target in links if queries.link.answer(self._snapshot, page, target).url == url
        ]
        written += [
            path for language, path in urls if queries.url.answer(self._snapshot, language, path) in wanted
        ]
        forms = (form for each in [*written, url] for form in (each, unquote(each), escape(each, False)))
        return list(dict.fromkeys(filter(None, forms)))

    def _search(self, path: str, spellings: list[str], before: re.Pattern[str]) -> list[Origin]:
        text = self._text(path)
        if not any(each in text for each in spellings):
            return []
        if before is _BEFORE_TARGET:
            text = blank_code(text) if suffix_of(path) in MARKDOWN_SUFFIXES else text
            text = _COMMENTS.sub(lambda comment: " " * len(comment[0]), text)
        mentions = re.finditer(rf"(?:{'|'.join(map(re.escape, spellings))}){_AFTER}", text)
        return [
            self._origin(found[0], path, found.start())
            for found in mentions
            if before.search(text, max(found.start() - _LONGEST_LEAD, 0), found.start())
            or (found[0].startswith("http") and before is _BEFORE_TARGET)
        ]

    def _whole_page(self, page_id: str, url: str) -> Origin:
        page = self._pipeline.index.site.pages[page_id]
        return Origin(url, page.source or page.path)

    def _origin(self, written: str, path: str, at: int) -> Origin:
        return Origin(written, path, *place_of(self._text(path), at))

    def _text(self, path: str) -> str:
        if path not in self._texts:
            sources = self._pipeline.sources
            try:
                data = sources.unsaved.get(path) if path else b""
                data = read_bytes(sources.file(path), path, sources.settings.limits) if data is None else data
                self._texts[path] = decode(data, path, lambda warning: None, sources.settings.encoding)
            except SiteError:  # A site need not have settings, nor a theme a theme.yaml.
                self._texts[path] = ""
        return self._texts[path]


def _menu_targets(entries: list[dict[str, Any]]) -> Iterator[str]:
    for entry in entries:
        if entry.get("url"):
            yield entry["url"]
        yield from _menu_targets(entry.get("children") or [])
