"""Renders each macro's examples, each as a document with the theme's styles."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import quote

from sitegen.authoring.examples import SAMPLE_TEXT, Examples
from sitegen.authoring.inspecting import in_memory
from sitegen.authoring.macros import Documented, Example, documented_macros
from sitegen.authoring.paths import short_path
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.pipeline import Options
from sitegen.pipeline.report import presented
from sitegen.render.job import Job
from sitegen.render.job_runner import JobRunner
from sitegen.serve.gallery.frames import Frame, frame_of
from sitegen.sources.tree import SourceFile

_SERVED = ("asset", "copy", "image", "stylesheet")


class RenderedExample(NamedTuple):
    """One example's result. `html` is what it gave, and `document` the same in the theme's frame."""

    source: str
    html: str
    document: str
    problems: tuple[Diagnostic, ...]


class MacroEntry(NamedTuple):
    """One macro in the gallery, with its place and the places of those that it overrides."""

    macro: Documented
    place: str
    overrides: list[str]
    examples: list[RenderedExample]


class GalleryContents:
    """Every macro of a site, with its examples rendered.

    No page may have asked for an example's assets, so they get URLs under `files_path`.
    """

    def __init__(self, root: str, options: Options, files_path: str) -> None:
        self.entries: list[MacroEntry] = []
        self.problems: tuple[Diagnostic, ...] = ()
        self.title, self.home = "", "/"
        self._files_path = files_path
        self._jobs: dict[str, Job] = {}
        try:
            pipeline = self._pipeline = in_memory(root, options)
            self.title, self.home = pipeline.index.site.settings.title, pipeline.index.site.address.base_path
            macros = documented_macros(pipeline.templates)
        except SiteError as error:
            self.problems = presented(error.diagnostics, root, False)
            return
        self._jobs.update(pipeline.index.plan.outputs)
        self._examples = Examples(pipeline)
        self._frame = self._theme_frame()
        self.entries = list(map(self._macro_entry, macros))

    def file(self, name: str) -> bytes | None:
        job = self._jobs.get(name)
        made = JobRunner(self._pipeline.snapshot).run(job).made if job and job.kind in _SERVED else None
        if not isinstance(made, SourceFile):
            return made if isinstance(made, bytes) else None
        try:
            return self._pipeline.sources.read(made.path)
        except SiteError:  # It has changed since, and the gallery is about to reload.
            return None

    def _theme_frame(self) -> Frame:
        # A frame has no search box for the theme's script to find.
        site = replace(
            self._pipeline.index.site, settings=replace(self._pipeline.index.site.settings, search=False)
        )
        snapshot = replace(self._pipeline.snapshot, site=site)
        snapshot.backlinks = {}  # Nothing links to the made-up page, and finding that out takes every body.
        outcome = JobRunner(snapshot).run(Job("example.html", "page", self._examples.page.id))
        made, problems, requests = outcome.made, outcome.diagnostics, outcome.requests
        if not isinstance(made, bytes):
            self.problems = self._presented(problems)
        return frame_of(
            self._with_own_urls(made.decode() if isinstance(made, bytes) else "", requests), SAMPLE_TEXT
        )

    def _macro_entry(self, macro: Documented) -> MacroEntry:
        sources = self._pipeline.sources
        place, *overrides = (
            f"{short_path(sources, each.path)}:{each.line}" for each in (macro.info, *macro.overridden)
        )
        return MacroEntry(macro, place, overrides, list(map(self._rendered, macro.examples)))

    def _rendered(self, example: Example) -> RenderedExample:
        html, problems, requests = self._examples.render(example)
        document = self._frame.around(self._with_own_urls(html, requests))
        return RenderedExample(example.text, html.strip(), document, self._presented(problems))

    def _presented(self, problems: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        sources = self._pipeline.sources
        found = presented(problems, sources.root, False)
        return tuple(each._replace(path=short_path(sources, each.path)) for each in found)

    def _with_own_urls(self, html: str, requests: Collection[Job]) -> str:
        self._jobs.update((job.key, job) for job in requests)
        urls = {
            self._pipeline.index.site.address.url(f"/{job.key}"): self._files_path + quote(job.key)
            for job in requests
        }
        pattern = "|".join(map(re.escape, sorted(urls, key=len, reverse=True)))
        return re.sub(pattern, lambda found: urls[found[0]], html) if urls else html
