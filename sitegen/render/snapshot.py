"""The read-only site that every job of one build sees."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from sitegen.content.locales import covers, date_format, language_tag, subtags
from sitegen.content.values import load_values, merged
from sitegen.model.page import Page, newest_first
from sitegen.model.pagination import Pagination, paginate
from sitegen.model.site import Site
from sitegen.plugins.api import Additions
from sitegen.render.body_meta import NO_BODY_META, BodyMeta, unpack_body_meta
from sitegen.render.job import Products, body_key
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.tree import SourceTree


def page_size(sources: SourceTree) -> int:
    """A theme that shows whole lists says `paginate: 0` in its params."""
    return 0 if sources.theme_params.get("paginate") == 0 else sources.settings.paginate


@dataclass
class Snapshot:
    sources: SourceTree
    site: Site
    templates: TemplateEnvironment
    plugins: list[Additions]
    copied: dict[str, str]  # the source of each output that is a plain copy
    translations: dict[str, str]  # each i18n file, encoded
    time: datetime
    products: Products
    stylesheets: dict[str, str] = field(default_factory=dict)  # compiled Sass, by the name of its .css
    _details: dict[Page, BodyMeta] = field(default_factory=dict)
    _paginations: dict[Page, Pagination] = field(default_factory=dict)

    def details(self, page: Page) -> BodyMeta:
        details = self._details.get(page)
        if details is None:
            stored = page.has_body and self.products.details(body_key(page.id))
            details = self._details[page] = unpack_body_meta(stored) if stored else NO_BODY_META
        return details

    def pagination(self, page: Page) -> Pagination:
        if page not in self._paginations:
            self._paginations[page] = paginate(self.site, page, page_size(self.sources))
        return self._paginations[page]

    @cached_property
    def backlinks(self) -> dict[str, list[Page]]:
        found: dict[str, list[Page]] = {}
        for key, targets in self.products.links():
            origin = self.site.pages.get(key.removeprefix(body_key("")))
            if origin and origin.visibility.is_listed:
                for target in json.loads(targets):
                    found.setdefault(target, []).append(origin)
        return {target: sorted(pages, key=newest_first) for target, pages in found.items()}

    def params(self, language: str) -> dict[str, Any]:
        return merged(self.sources.theme_params, self.site.setting(language, "params"))

    def strings(self, language: str) -> dict[str, Any]:
        """English, under the base language, under the full code; in each, the site over its themes."""
        strings: dict[str, Any] = {"date_format": date_format(language)}
        suited = {code for code in self._translations_by_code if covers(code, language)}
        general_first = sorted(suited, key=lambda code: (code == language.lower(), _precision(code), code))
        for code in dict.fromkeys(("en", *general_first)):
            for path in self._translations_by_code.get(code, ()):
                table = load_values(self.translations[path])
                strings = merged(strings, table if isinstance(table, dict) else {})
        return strings

    @cached_property
    def _translations_by_code(self) -> dict[str, list[str]]:
        """The i18n files of each language, in small letters; the site's own come last."""
        found: dict[str, list[str]] = {}
        for layer in reversed(self.sources.layers):
            for path in sorted(self.translations):
                name = path.removeprefix(f"{layer}i18n/")
                if name != path and (code := language_tag(name.rpartition(".")[0])):
                    found.setdefault(code.lower(), []).append(path)
        return found


def _precision(code: str) -> tuple[bool, bool]:
    parts = subtags(code)
    return bool(parts.region), bool(parts.script)
