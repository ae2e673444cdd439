"""Follows every link of every output, and reports the dead ones where they were written."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple
from urllib.parse import urljoin

from sitegen.authoring.checks.documents import Document, UrlReference, read_css, read_html
from sitegen.authoring.checks.origins import Origin, Origins
from sitegen.authoring.checks.targets import Fault, Targets
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import HTML_SUFFIXES, TEMPLATE_SUFFIXES, suffix_of
from sitegen.content.files.opening import read_bytes
from sitegen.content.settings import ReadingSettings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.urls import EXTERNAL
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.pipeline import Pipeline
from sitegen.pipeline.report import gathered
from sitegen.render.job import Content, Job, body_job
from sitegen.sources.tree import SourceFile


class _PendingLink(NamedTuple):
    """A link that can be judged only once every output is known."""

    reference: UrlReference
    path: str
    fragment: str


class DocumentReader(Destination):
    """A destination that reads the links and anchors of each output, in the worker that made it."""

    def __init__(self, reading: ReadingSettings) -> None:
        self._reading = reading
        self.on_document: Callable[[Job, Document], None] = lambda job, document: None

    def put(self, job: Job, content: Content, digest: str) -> Document | None:
        suffix = suffix_of(job.key)
        if job.kind not in ("page", "template", "copy") or suffix not in (*HTML_SUFFIXES, ".css"):
            return None
        try:
            text = content.decode() if isinstance(content, bytes) else self._text_of(content)
        except SiteError:  # A copied file is published as it is, whatever its size and encoding.
            return None
        return read_css(text) if suffix == ".css" else read_html(text)

    def note(self, job: Job, digest: str, receipt: Document | None) -> None:
        if receipt:
            self.on_document(job, receipt)

    def _text_of(self, source: SourceFile) -> str:
        data = read_bytes(source.file, source.path, self._reading.limits)
        return decode(data, source.path, lambda warning: None, self._reading.encoding)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return DocumentReader, (self._reading,)


class LinkChecker:
    """Checks the links of a site's outputs. Add each output as it is made, and then ask for the dead ones."""

    def __init__(self, pipeline: Pipeline, targets: Targets) -> None:
        self._pipeline = pipeline
        self._targets = targets
        self._origins = Origins(pipeline)
        self._pending: dict[Job, list[_PendingLink]] = {}
        self._from_root: dict[str, tuple[str, str] | None] = {}
        self.count = 0

    def add(self, job: Job, document: Document, is_whole: bool = True) -> None:
        here = self._pipeline.index.site.address.url("/" + job.key.removesuffix("index.html"))
        base = urljoin(here, document.base) if document.base.startswith(("/", ".", "http")) else here
        body = self._pipeline.scheduler.current.get(body_job(job.subject).key)
        if is_whole and not (body and body.reports.has_failed) and suffix_of(job.key) in HTML_SUFFIXES:
            self._targets.anchors[job.key] = document.anchors
        for reference in document.references:
            if target := self._resolve(reference.url, base):
                self.count += 1
                if target[1] or not self._targets.output_at(target[0]):
                    self._pending.setdefault(job, []).append(_PendingLink(reference, *target))

    def dead(self) -> list[Diagnostic]:
        """The dead links of the whole site, once all its pages have been made."""
        scheduler = self._pipeline.scheduler
        self._targets.outputs.update(self._pipeline.outputs(), scheduler.requested)
        # If a layout has failed, the body's links can be followed all the same.
        for job in [record.job for record in scheduler.failed if record.job.kind == "page"]:
            self.add(job, read_html(scheduler.snapshot.body_html(job.subject)), is_whole=False)
        return one_per_place([*self._dead_in_menus(), *self.take_dead()])

    def _resolve(self, url: str, base: str) -> tuple[str, str] | None:
        if not url.startswith("/") or not base.startswith("/"):
            return self._targets.resolve(url, base)
        if url not in self._from_root:  # Most links are the same on every page.
            self._from_root[url] = self._targets.resolve(url, base)
        return self._from_root[url]

    def take_dead(self) -> Iterator[tuple[str, Diagnostic]]:
        """The dead links of the outputs added since the last call, each with the page that met it."""
        added, self._pending = self._pending, {}
        for job, pending in sorted(added.items()):
            faults = {each.reference: fault for each in pending if (fault := self._targets.fault(*each[1:]))}
            page = self._pipeline.index.site.pages.get(job.subject)
            for reference, origin in self._origins.of(job, list(faults)) if faults else ():
                fault = faults[reference]
                # Stylesheets list fonts and fallbacks that are never fetched.
                if suffix_of(job.key) == ".css":
                    fault = fault._replace(severity="warning")
                is_template = suffix_of(origin.path) in TEMPLATE_SUFFIXES
                met_by = page.source or page.path if page and is_template else ""
                yield met_by, _diagnostic(origin, fault, reference.is_image)

    def _dead_in_menus(self) -> Iterator[tuple[str, Diagnostic]]:
        """The dead links in the menus, even in one that no layout shows."""
        home = self._pipeline.index.site.address.base_path
        for written, url in self._origins.menu_links.items():
            target = None if url.startswith("#") else self._targets.resolve(url, home)
            if target and (fault := self._targets.fault(*target)):
                for origin in self._origins.in_settings(written):
                    yield "", _diagnostic(origin, fault, False)


def one_per_place(dead: Iterable[tuple[str, Diagnostic]]) -> list[Diagnostic]:
    """One diagnostic for each place. A template's line may write many URLs, and the first stands for them."""
    found: dict[str, list[tuple[str, Diagnostic]]] = {}
    for page, diagnostic in dead:
        place = diagnostic.place if diagnostic.line else str(diagnostic)
        found.setdefault(place, []).append((page, diagnostic))
    return [gathered((page, met[0][1]) for page, _ in met)[0] for met in found.values()]


def _diagnostic(origin: Origin, fault: Fault, is_image: bool) -> Diagnostic:
    message = f"the {'image' if is_image else 'link'} leads to {origin.written}, {fault.problem}"
    # Something else on the site's host may answer a full URL.
    severity = "warning" if EXTERNAL.match(origin.written) else fault.severity
    place = origin.path, origin.line, origin.column
    return Diagnostic(severity, message, *place, hint=fault.hint, name="broken-link")
