"""A page or a section of a Zola site, and the address that Zola gives it."""

import re
from dataclasses import dataclass
from functools import cached_property

from sitegen.content.slugs import styled_slug
from sitegen.importers.pages import SourcePage
from sitegen.importers.zola.config import Config, Table

_DATED_NAME = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d))?(?:\s*[-_](.+))?")


@dataclass
class ZolaPage:
    """A Markdown file of content/. `folder` counts from there, and `stem` has no language."""

    file: SourcePage
    config: Config
    folder: str
    stem: str
    language: str

    @classmethod
    def read(cls, path: str, config: Config) -> "ZolaPage":
        folder, _, stem = path.removeprefix("content/").removesuffix(".md").rpartition("/")
        bare, _, code = stem.rpartition(".")
        if not bare or code not in (config.language, *config.languages):
            bare, code = stem, config.language
        return cls(SourcePage(config.source, path), config, folder, bare, code)

    @property
    def front_matter(self) -> Table:
        return Table(self.config.source, self.file.path, self.file.meta)

    @property
    def is_section(self) -> bool:
        return self.stem == "_index"

    @property
    def is_bundle(self) -> bool:
        return self.stem == "index"

    @property
    def section_folder(self) -> str:
        """The folder whose section lists the page, or is this one."""
        return self.folder.rpartition("/")[0] if self.is_bundle else self.folder

    @property
    def name(self) -> str:
        return self.folder.rpartition("/")[2] if self.is_bundle else self.stem

    @property
    def has_date(self) -> bool:
        return "date" in self.file.meta or bool(_DATED_NAME.fullmatch(self.name))

    @cached_property
    def path(self) -> str:
        """The page's address in Zola's output, such as /posts/a/."""
        parts = ["" if self.language == self.config.language else self.language, self.section_folder]
        if not self.is_section:
            own = self.front_matter.get("path", "").strip()
            parts = [own] if own else [*parts, self._slug()]
        return "/" + "".join(f"{name}/" for part in parts for name in part.split("/") if name)

    def _slug(self) -> str:
        name = str(self.file.meta.get("slug") or "").strip()
        if not name:
            dated = _DATED_NAME.fullmatch(self.name)
            keeps_date = self.config.table("slugify").get("paths_keep_dates", False)
            name = dated[1] if dated and dated[1] and not keeps_date else self.name
        return name and styled_slug(name, self.config.slug_style("paths"))


class Content:
    """The pages and the sections of a site."""

    def __init__(self, pages: list[ZolaPage]) -> None:
        self.pages = pages
        self.sections = [page for page in pages if page.is_section]
        self.singles = [page for page in pages if not page.is_section]
        self._sections = {(page.folder, page.language): page for page in self.sections}

    def section(self, folder: str, language: str) -> ZolaPage | None:
        return self._sections.get((folder, language))

    def is_published(self, page: ZolaPage) -> bool:
        names = page.folder.split("/")
        above = (self.section("/".join(names[:end]), page.language) for end in range(len(names) + 1))
        is_draft = any(each and each.file.meta.get("draft") for each in (page, *above))
        return not is_draft and page.file.meta.get("render") is not False
