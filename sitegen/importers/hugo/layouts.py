"""What the old layouts published besides their design: text files, anchors and numbered pages."""

import re
from functools import cached_property

from engine import Engine, TemplateError
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.go_templates.parsing import Node, parse
from sitegen.importers.hugo.go_templates.statements import Translator
from sitegen.importers.layout_anchors import LayoutAnchors
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map
from sitegen.importers.vtl import UntranslatableError

_TITLE_WITH_ID = re.compile(r"""<h1\b[^<>]*\bid=["']?\{\{[^{}]*\banchorize\b""")
# The file of each of Hugo's own formats that is text.
_FILES = {
    "json": ("index", "json"),
    "csv": ("index", "csv"),
    "calendar": ("index", "ics"),
    "markdown": ("index", "md"),
    "robots": ("robots", "txt"),
    "webappmanifest": ("manifest", "webmanifest"),
}


class Layouts:
    """The templates of the site and of the themes in its folder."""

    def __init__(self, config: Config, site: NewSite) -> None:
        self._config = config
        self._site = site
        own = [mount.folder for mount in reversed(config.mounts("layouts"))]
        self._folders = [*own, *(f"{folder}/layouts" for folder in config.theme_folders())]
        self.anchors = LayoutAnchors(site, self._folders)

    def find(self, kind: str, name: str) -> str:
        """The file of one of the "shortcodes" or the "partials", or "" if there is none."""
        suffixes = (".html", ".md", f".{self._config.language}.html", "")
        return self._first(*(f"{prefix}{kind}/{name}{suffix}" for prefix in ("_", "") for suffix in suffixes))

    def partial(self, name: str) -> list[Node]:
        if path := self.find("partials", name):
            return parse(self._site.source.read_text(path))
        raise UntranslatableError("a template that is missing")

    def may_paginate(self) -> bool:
        """Whether Hugo may have numbered the pages of lists, which it does only when a layout asks."""
        is_named = self._config.get("theme") or self._config.get("module.imports")
        is_missing = bool(is_named) and not self._config.theme_folders()
        return is_missing or any(".Paginat" in text for text in self._texts.values())

    def gives_titles_ids(self) -> bool:
        """Whether a layout makes an anchor of the page's title."""
        return any(map(_TITLE_WITH_ID.search, self._texts.values()))

    def convert_home_output(self, name: str) -> bool:
        """Writes the home page's output in a format as a template, and tells whether it found one."""
        stem, suffix = _FILES.get(name, ("index", ""))
        stem = self._config.get(f"outputFormats.{name}.baseName", stem)
        if media_type := str(self._config.get(f"outputFormats.{name}.mediaType", "")):
            usual = {"text/plain": "txt", "application/json": "json", "application/xml": "xml"}
            suffixes = as_list(entry(entry(self._config.get("mediaTypes"), media_type), "suffixes"))
            suffix = str(suffixes[0]) if suffixes else usual.get(media_type, "")
        ending = f".{suffix}" if suffix else ""
        path = self._first(*(
            f"{folder}{kind}{rest}"
            for rest in (f".{name}{ending}", ending)
            for kind in ("home", "index", "list")
            for folder in ("", "_default/")
        ))  # fmt: skip
        folder = self._config.get(f"outputFormats.{name}.path", "")
        if not path or suffix == "html":
            return False
        self._convert(path, f"{folder}/{stem}{ending}".lstrip("/"))
        return True

    def convert_robots(self) -> None:
        """Keeps the site's own rules for crawlers."""
        path = self._first("robots.txt", "_default/robots.txt")
        if self._config.get("enableRobotsTXT") is True and path and not self._site.has("static/robots.txt"):
            self._convert(path, "robots.txt")

    def _convert(self, path: str, output: str) -> None:
        translator = Translator(as_map(self._site.settings.get("params")), self.partial, set(), False)
        try:
            text = translator.translate_file(parse(self._site.source.read_text(path)))
            Engine().from_string(f"#macro(output){text}#end").render()
        except (UntranslatableError, TemplateError) as error:
            line, cause = (error.line, error) if isinstance(error, UntranslatableError) else (0, "it")
            message = f"write content/{output}.vm to publish /{output}: the importer cannot translate {cause}"
            self._site.report.needs_review(path, line, message)
            return
        self._site.write(f"content/{output}.vm", text, path)
        self._site.report.converted("text outputs translated into templates")

    def _first(self, *names: str) -> str:
        paths = (f"{folder}/{name}" for folder in self._folders for name in names)
        return self._site.source.first_file(*paths) or ""

    @cached_property
    def _texts(self) -> dict[str, str]:
        source = self._site.source
        paths = (path for folder in self._folders for path in source.files(folder))
        return {
            path: source.peek(path).decode(errors="replace")
            for path in paths
            if path.endswith(".html") and "shortcodes/" not in path
        }
