"""Checks one file at a time, with the rules of `sitegen check`."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from engine.host.analysis import Outline
from sitegen.authoring.checks.documents import Document, read_html
from sitegen.authoring.checks.links import DocumentReader, LinkChecker, one_per_place
from sitegen.authoring.checks.lookup import SiteLookup
from sitegen.authoring.checks.references import callers_of
from sitegen.authoring.checks.steps import combined, examples_of, follows_links, read_templates, run_examples
from sitegen.authoring.checks.targets import MOST_HINTS, Targets
from sitegen.authoring.checks.templates import Templates
from sitegen.content.files.names import MARKDOWN_SUFFIXES, suffix_of
from sitegen.content.pages import load_page, split_body
from sitegen.diagnostics import Diagnostic, SiteError, with_severities
from sitegen.model.entries import CONTENT, Entry
from sitegen.model.page import Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import gathered
from sitegen.render.job import LIBRARIES, Job, Product
from sitegen.render.job_runner import JobRunner
from sitegen.render.templates.layouts import try_layouts

# The most pages that a quick check renders, and the most outputs among which it seeks a hint for a dead link.
_FEW_PAGES, _FEW_OUTPUTS = 4, 500


class FileCheck:
    """The check of one file of a site, in one revision.

    `path` is the file's path in the site. `earlier` has outlines that may still stand. `is_complete` is false
    if the site has plugins or Markdown extensions that are not loaded, so that its pages cannot be rendered.
    """

    def __init__(
        self,
        pipeline: Pipeline,
        lookup: SiteLookup,
        path: str,
        earlier: Mapping[str, Outline],
        is_complete: bool,
    ) -> None:
        self.pipeline, self.lookup, self.path = pipeline, lookup, path
        self._earlier, self._is_complete = earlier, is_complete
        self._is_page = path.startswith(CONTENT)
        self._is_small = len(lookup.index.plan.outputs) <= _FEW_OUTPUTS

    @cached_property
    def templates(self) -> Templates:
        """All templates, and of the other pages only this one."""
        own = [self.lookup.entries[self.path]] if self.path in self.lookup.entries else []
        return self.templates_with(own)

    def templates_with(self, pages: Iterable[Entry]) -> Templates:
        entries = [*self.lookup.templated, *pages]
        return Templates(self.pipeline, examples_of(self.pipeline), entries, self._earlier)

    @cached_property
    def users(self) -> list[tuple[Page, Job]]:
        """Some pages that this file takes part in rendering, each of another shape."""
        if self._is_page:
            return [(self.lookup.site.pages[job.subject], job) for job in self.lookup.jobs.get(self.path, ())]
        paths = callers_of(self.templates, self.path)
        return [(page, job) for page, job in self.lookup.typical if self._template_of(page) in paths]

    def quick_check(self) -> list[Diagnostic]:
        """What reading the templates and rendering a few pages finds. It takes no longer on a large site."""
        renderer = _PageRenderer(self.pipeline, MOST_HINTS if self._is_small else 0)
        for _, job in self.users[:_FEW_PAGES]:
            self._render(renderer, job)
        return self._diagnostics(renderer, every_example=False)

    def with_front_matter_of(self, data: bytes) -> list[Diagnostic] | None:
        """A quick check of the page with other front matter, which spares a large site a new index.

        That front matter is read, but what it would change in the site is not known. None if the site is
        small, or if `data` does not differ from the page in its front matter alone.
        """
        settings, old = self.pipeline.setup.settings, self.pipeline.sources.unsaved.get(self.path, data)
        if self._is_small or not self._is_page or old == data:
            return None
        try:
            (body, line), (new_body, new_line) = (
                split_body(each, self.path, header_format=settings.header_format) for each in (old, data)
            )
        except SiteError:  # The front matter is not closed.
            return None
        if body != new_body:
            return None
        found = [
            each._replace(line=each.line + new_line - line)
            for each in self.quick_check()
            if each.line >= line
        ]
        try:
            load_page(data, self.path, settings.reading, found.append)
        except SiteError as error:
            found += error.diagnostics
        return list(with_severities(found, settings.warnings, strict=False))

    def full_check(self) -> Iterator[list[Diagnostic] | None]:
        """Renders one page each time that it is advanced, and at last gives all that `check` would say."""
        renderer, jobs = _PageRenderer(self.pipeline, MOST_HINTS), self.lookup.jobs
        for source in (self.path,) if self._is_page else jobs:
            for job in jobs.get(source, ()):
                self._render(renderer, job)
                yield None
        yield self._diagnostics(renderer, every_example=not self._is_page)

    def anchors_of(self, output: str) -> set[str] | None:
        """The ids in an output, or None if it is not HTML or cannot be made."""
        return _PageRenderer(self.pipeline, 0).anchors_of(output)

    def _template_of(self, page: Page) -> str:
        if page.kind == "file":
            return page.source
        environment = self.pipeline.templates
        name = try_layouts(page.kind, page.section, page.meta, environment.find_layout)[-1].found
        return environment.paths(name)[0] if name else ""

    def _render(self, renderer: "_PageRenderer", job: Job) -> None:
        if self._is_complete:
            renderer.add(job)
        elif suffix_of(self.path) in MARKDOWN_SUFFIXES:
            renderer.add_body(job.subject)

    def _diagnostics(self, renderer: "_PageRenderer", every_example: bool) -> list[Diagnostic]:
        pipeline, path = self.pipeline, self.path
        met = [
            *self.lookup.diagnostics_of(path),
            *gathered(each for each in renderer.met if each[1].path == path),
        ]
        if not self._is_complete:
            met = [each for each in met if not self._may_need_plugin(each)]
        elif not self._is_page:
            examples = [each for each in examples_of(pipeline) if every_example or each.path == path]
            met += [*pipeline.make(LIBRARIES).reports.diagnostics, *run_examples(pipeline, examples)]
            places = {each.place for each in met}
            typos = (
                each for job in pipeline.index.plan.checks for each in pipeline.make(job).reports.diagnostics
            )
            met += (each for each in typos if each.place not in places)
        read = read_templates(self.templates, self.lookup.vocabulary)
        found = combined(pipeline, read, one_per_place(renderer.dead), met)
        return [each for each in found if each.path == path]

    def _may_need_plugin(self, diagnostic: Diagnostic) -> bool:
        return self.templates.lacks_plugins and diagnostic.name == "undefined-reference"


class _PageRenderer:
    """Renders pages one by one. `met` and `dead` have the diagnostics and dead links, each with its page."""

    def __init__(self, pipeline: Pipeline, most_hints: int) -> None:
        self._pipeline, self._plan = pipeline, pipeline.index.plan
        self._runner = JobRunner(pipeline.snapshot)
        self._reader = DocumentReader(pipeline.setup.settings.reading)
        self._targets = Targets(pipeline, (), self.anchors_of, most_hints)
        self._targets.outputs.update(name for name in self._plan.sass if name in self._plan.outputs)
        self._links = LinkChecker(pipeline, self._targets)
        self.met: list[tuple[str, Diagnostic]] = []
        self.dead: list[tuple[str, Diagnostic]] = []

    def add(self, job: Job) -> None:
        self.add_body(job.subject)
        document, diagnostics = self._run(job)
        self._note(job.subject, diagnostics)
        if not follows_links(self._pipeline):
            return
        if document:
            self._links.add(job, document)
        elif job.kind == "page":
            self._links.add(job, read_html(self._pipeline.snapshot.body_html(job.subject)), is_whole=False)
        self._targets.outputs.update(self._pipeline.scheduler.requested)
        self.dead += self._links.take_dead()

    def add_body(self, page_id: str) -> None:
        if job := self._plan.bodies.get(page_id):
            self._note(page_id, self._pipeline.make(job).reports.diagnostics)

    def anchors_of(self, output: str) -> set[str] | None:
        job = self._plan.outputs.get(output)
        if job is None or job.kind not in ("page", "template", "copy") or output.endswith(".css"):
            return None
        body = self._plan.bodies.get(job.subject)
        if body and self._pipeline.make(body).reports.has_failed:
            return None
        document, _ = self._run(job)
        return document.anchors if document else None

    def _run(self, job: Job) -> tuple[Document | None, tuple[Diagnostic, ...]]:
        outcome = self._runner.run(job)
        self._targets.outputs.update(each.key for each in outcome.requests)
        made = None if isinstance(outcome.made, Product) else outcome.made
        return None if made is None else self._reader.put(job, made, ""), outcome.diagnostics

    def _note(self, page_id: str, diagnostics: Iterable[Diagnostic]) -> None:
        page = self._pipeline.index.site.pages[page_id]
        self.met += ((page.source or page.path, each) for each in diagnostics)
