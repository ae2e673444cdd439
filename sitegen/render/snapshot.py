"""The read-only site that every job of one build sees."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from io import BytesIO
from typing import TYPE_CHECKING, Any, Protocol

from sitegen.content.html.length import Length, measure
from sitegen.content.values import merged
from sitegen.model.lists.pagination import Pagination, paginate
from sitegen.model.page import Page, newest_first
from sitegen.model.site import Site
from sitegen.plugins.api import Additions
from sitegen.render.body_meta import NO_BODY_META, BodyMeta, unpack_body_meta
from sitegen.render.job import SEARCH, Job, body_job
from sitegen.render.runtime import Runtime
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.tree import SourceTree

if TYPE_CHECKING:
    from zipfile import ZipFile


def page_size(sources: SourceTree) -> int:
    """A theme that shows whole lists says `paginate: 0` in its params."""
    return 0 if sources.theme_params.get("paginate") == 0 else sources.settings.paginate


class Results(Protocol):
    """What other jobs made. In the main process, asking for a result runs its job if that is stale."""

    def data(self, job: Job) -> bytes: ...

    def meta(self, job: Job) -> str: ...

    def links(self) -> Iterable[tuple[str, tuple[str, ...]]]:
        """The id of each page whose body links to others, with their ids."""

    def output_digest(self, key: str) -> str: ...

    def output_file(self, key: str) -> str: ...


class Stylesheets(Mapping[str, str]):
    """Compiled Sass, by the name of its .css. A file is compiled when its text is first asked for."""

    def __init__(self, jobs: Mapping[str, Job], results: Results) -> None:
        self._jobs, self._results = jobs, results
        self._texts: dict[str, str] = {}

    def __getitem__(self, name: str) -> str:
        if name not in self._texts:
            self._texts[name] = self._results.data(self._jobs[name]).decode()
        return self._texts[name]

    def __contains__(self, name: object) -> bool:
        return name in self._jobs

    def __iter__(self) -> Iterator[str]:
        return iter(self._jobs)

    def __len__(self) -> int:
        return len(self._jobs)


@dataclass(eq=False, repr=False)
class Snapshot:
    """The site at one moment, which queries are answered from. No job changes it."""

    sources: SourceTree
    site: Site
    templates: TemplateEnvironment
    plugins: list[Additions]
    copied: Mapping[str, str]  # the source of each output that is a plain copy
    i18n_records: dict[str, str]  # each i18n file, encoded
    time: datetime
    results: Results
    stylesheets: Mapping[str, str]
    runtime: Runtime
    _body_metas: dict[str, BodyMeta] = field(default_factory=dict, init=False)
    _lengths: dict[str, Length] = field(default_factory=dict, init=False)
    _paginations: dict[Page, Pagination] = field(default_factory=dict, init=False)

    def body_meta(self, page_id: str) -> BodyMeta:
        meta = self._body_metas.get(page_id)
        if meta is None:
            packed = self.site.pages[page_id].has_body and self.results.meta(body_job(page_id))
            meta = self._body_metas[page_id] = unpack_body_meta(packed) if packed else NO_BODY_META
        return meta

    def body_html(self, page_id: str) -> str:
        return self.results.data(body_job(page_id)).decode() if self.body_meta(page_id).digest else ""

    def body_length(self, page_id: str) -> Length:
        if page_id not in self._lengths:
            self._lengths[page_id] = self.body_meta(page_id).length or measure(self.body_html(page_id))
        return self._lengths[page_id]

    def pagination(self, page: Page) -> Pagination:
        if page not in self._paginations:
            self._paginations[page] = paginate(self.site, page, page_size(self.sources))
        return self._paginations[page]

    @cached_property
    def backlinks(self) -> dict[str, list[Page]]:
        found: dict[str, list[Page]] = {}
        for page_id, targets in self.results.links():
            origin = self.site.pages.get(page_id)
            if origin and origin.has_body and origin.visibility.is_listed:
                for target in targets:
                    found.setdefault(target, []).append(origin)
        return {target: sorted(pages, key=newest_first) for target, pages in found.items()}

    @cached_property
    def search_bundle(self) -> "ZipFile":
        from zipfile import ZipFile

        return ZipFile(BytesIO(self.results.data(SEARCH)))

    def params(self, language: str) -> dict[str, Any]:
        return merged(self.sources.theme_params, self.site.setting(language, "params"))
