"""JBake's options: the site's `params`, over the defaults of JBake 2.7."""

import re
from dataclasses import dataclass

from sitegen.config.settings import Settings
from sitegen.diagnostics import SiteError

DEFAULTS = {
    "version": "v2.7.0",
    "content.folder": "content",
    "template.folder": "templates",
    "asset.folder": "assets",
    "data.folder": "data",
    "destination.folder": "output",
    "template.page.file": "page.ftl",
    "template.post.file": "post.ftl",
    "template.masterindex.file": "index.ftl",
    "template.archive.file": "archive.ftl",
    "template.feed.file": "feed.ftl",
    "template.sitemap.file": "sitemap.ftl",
    "template.tag.file": "tags.ftl",
    "template.tagsindex.file": "tags-index.ftl",
    "template.error404.file": "error404.ftl",
    "template.encoding": "UTF-8",
    "render.encoding": "UTF-8",
    "render.index": "true",
    "render.archive": "true",
    "render.feed": "true",
    "render.sitemap": "false",
    "render.tags": "true",
    "render.tagsindex": "false",
    "render.error404": "false",
    "index.file": "index.html",
    "archive.file": "archive.html",
    "feed.file": "feed.xml",
    "sitemap.file": "sitemap.xml",
    "error404.file": "404.html",
    "index.paginate": "false",
    "index.posts_per_page": "3",
    "tag.path": "tags",
    "tag.sanitize": "false",
    "output.extension": ".html",
    "draft.suffix": "-draft",
    "default.status": "draft",
    "date.format": "yyyy-MM-dd",
    "header.separator": "~~~~~~",
    "uri.noExtension": "false",
    "img.path.update": "false",
    "img.path.prepend.host": "true",
    "asset.ignore": "false",
    "ignore.file": ".jbakeignore",
    "asciidoctor.attributes.export": "true",
    "asciidoctor.attributes": "source-highlighter=prettify",
    "markdown.extensions": "HARDWRAPS,AUTOLINKS,FENCED_CODE_BLOCKS,DEFINITIONS",
}
# The types of the pages that have no source, each with the option that turns it on.
GENERATED_TYPES = {
    "masterindex": "render.index",
    "archive": "render.archive",
    "feed": "render.feed",
    "sitemap": "render.sitemap",
    "tag": "render.tags",
    "tagsindex": "render.tagsindex",
    "error404": "render.error404",
}
_TEMPLATE_OPTION = re.compile(r"template\.([\w-]+)\.file")


@dataclass(frozen=True)
class Config:
    """Every option as text, under its dotted name. `timezone` is that of dates with no offset."""

    options: dict[str, str]
    timezone: str = "UTC"

    @classmethod
    def of(cls, settings: Settings) -> "Config":
        """The options of a site. `site.host` follows `base_url`, so that a preview links to itself."""
        own = {name: _as_text(value) for name, value in settings.params.items()}
        config = cls(DEFAULTS | {"site.host": settings.base_url.rstrip("/")} | own, settings.timezone)
        size = config["index.posts_per_page"]
        if config.is_on("index.paginate") and not (size.isdecimal() and len(size) < 10 and int(size)):
            message = f"index.posts_per_page must be a whole number above 0, not '{size}'"
            raise SiteError(settings.error("params.index.posts_per_page", message))
        return config

    def __getitem__(self, name: str) -> str:
        return self.options.get(name, "")

    def is_on(self, name: str) -> bool:
        return self[name].lower() in ("true", "yes", "on")

    @property
    def document_types(self) -> list[str]:
        types = (found[1] for name in self.options if (found := _TEMPLATE_OPTION.fullmatch(name)))
        return [name for name in types if name not in GENERATED_TYPES]

    @property
    def posts_per_page(self) -> int:
        return int(self["index.posts_per_page"])

    @property
    def exported_attributes(self) -> dict[str, str]:
        """The options as AsciiDoc's attributes, such as `{site_host}`."""
        prefix = self["asciidoctor.attributes.export.prefix"]
        names = self.options if self.is_on("asciidoctor.attributes.export") else ()
        exported = (name for name in names if not name.startswith("asciidoctor"))
        return {(prefix + name.replace(".", "_")).lower(): self[name] for name in exported}

    def template(self, page_type: str) -> str:
        return self[f"template.{page_type}.file"]


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)
