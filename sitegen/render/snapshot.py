"""The read-only site that every job of one build sees."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from io import BytesIO
from typing import TYPE_CHECKING, Any, Protocol

from sitegen.content.html.length import Length, measure
from sitegen.content.locales import covers, date_format, language_tag, subtags
from sitegen.content.values import load_values, merged
from sitegen.model.page import Page, newest_first
from sitegen.model.pagination import Pagination, paginate
from sitegen.model.site import Site
from sitegen.plugins.api import Additions
from sitegen.render.body_meta import NO_BODY_META, BodyMeta, unpack_body_meta
from sitegen.render.job import SEARCH, Job, body_job
from sitegen.render.runtime import Runtime
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.tree import SourceTree

if TYPE_CHECKING:
    from zipfile import ZipFile

_MOST_READ_AHEAD = 128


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


@dataclass
class Snapshot:
    """The site at one moment, which queries are answered from. Nothing in it is changed."""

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
    _read_ahead: dict[str, str] = field(default_factory=dict, init=False)
    _lengths: dict[str, Length] = field(default_factory=dict, init=False)
    _paginations: dict[Page, Pagination] = field(default_factory=dict, init=False)

    def body_meta(self, page_id: str) -> BodyMeta:
        meta = self._body_metas.get(page_id)
        if meta is None:
            packed = self.site.pages[page_id].has_body and self.results.meta(body_job(page_id))
            meta = self._body_metas[page_id] = unpack_body_meta(packed) if packed else NO_BODY_META
        return meta

    def read_body_ahead(self, page_id: str) -> int:
        """Keeps a body for the next `body_html`, and gives its size."""
        if len(self._read_ahead) >= _MOST_READ_AHEAD:  # A layout need not show the body.
            self._read_ahead.clear()
        html = self._read_ahead[page_id] = self.body_html(page_id)
        return len(html)

    def body_html(self, page_id: str) -> str:
        if page_id in self._read_ahead:
            return self._read_ahead.pop(page_id)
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

    def strings(self, language: str) -> dict[str, Any]:
        """English, under the base language, under the full code; in each, the site over its themes."""
        strings: dict[str, Any] = {"date_format": date_format(language)}
        suited = {code for code in self._i18n_files_by_code if covers(code, language)}
        general_first = sorted(suited, key=lambda code: (code == language.lower(), _precision(code), code))
        for code in dict.fromkeys(("en", *general_first)):
            for path in self._i18n_files_by_code.get(code, ()):
                table = load_values(self.i18n_records[path])
                strings = merged(strings, table if isinstance(table, dict) else {})
        return strings

    @cached_property
    def _i18n_files_by_code(self) -> dict[str, list[str]]:
        """The i18n files of each language, in small letters; the site's own come last."""
        found: dict[str, list[str]] = {}
        for layer in reversed(self.sources.layers):
            for path in sorted(self.i18n_records):
                name = path.removeprefix(f"{layer}i18n/")
                if name != path and (code := language_tag(name.rpartition(".")[0])):
                    found.setdefault(code.lower(), []).append(path)
        return found


def _precision(code: str) -> tuple[bool, bool]:
    parts = subtags(code)
    return bool(parts.region), bool(parts.script)
