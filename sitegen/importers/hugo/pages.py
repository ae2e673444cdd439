"""Reads the content folders: which files are pages, and where each goes in the new site."""

import re
from dataclasses import dataclass
from posixpath import basename, dirname, join, splitext
from typing import Any

from sitegen.content.files.names import ASCIIDOC_SUFFIXES, HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import SiteError
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage
from sitegen.importers.values import as_list

_PAGE_SUFFIXES = (".md", ".markdown", ".mdown", ".html", ".htm", *ASCIIDOC_SUFFIXES)
_OTHER_FORMATS = (".org", ".rst", ".pandoc", ".pdc", ".gotmpl")


@dataclass
class Page:
    """A page of the original site.

    `name` is its path in its language's content, with no suffix, and `target` its file in the new site.
    """

    file: SourcePage
    name: str
    language: str
    target: str
    url: str = ""

    def get(self, key: str) -> Any:
        return entry(self.file.meta, key)

    @property
    def is_list(self) -> bool:
        return basename(self.name) == "_index" or self.name == "index"

    @property
    def is_asciidoc(self) -> bool:
        return suffix_of(self.target) in ASCIIDOC_SUFFIXES

    @property
    def path(self) -> str:
        """What Hugo calls its logical path: a bundle's or a section's is that of its folder."""
        return dirname(self.name) if basename(self.name) in ("index", "_index") else self.name

    @property
    def link(self) -> str:
        """The link to its source, from anywhere in the new site."""
        return self.target.removeprefix("content")


def read_pages(config: Config, site: NewSite) -> list[Page]:
    """The pages. Every other file of the content folders is copied."""
    files = _content_files(config, site)
    bundles = {
        dirname(target)
        for target, (_, name, _) in files.items()
        if re.search(r"/index(\.[\w-]+)?\.(md|markdown|adoc|asciidoc|ad)$", name)
    }
    pages = []
    for target, (origin, name, language) in files.items():
        stem, suffix = splitext(name)
        if suffix.lower() in _OTHER_FORMATS:
            _set_aside(site, origin, "rewrite it in Markdown: sitegen does not read this format")
        elif suffix.lower() not in _PAGE_SUFFIXES or _is_plain_html(site, origin):
            site.copy(origin, target)
        elif _is_resource(target, bundles):
            _set_aside(site, origin, "Hugo does not publish a page that is inside another's bundle")
        else:
            try:
                file = SourcePage(site.source, origin)
            except SiteError as error:
                site.report.add_diagnostic(error.diagnostics[0])
                _set_aside(site, origin, "correct its front matter, and move it to content/")
                continue
            if suffix.lower().startswith(".htm") and re.search(r"\{\{[<%]", file.body):
                file, target = _as_markdown(site, file), f"{splitext(target)[0]}.md"
            pages.append(Page(file, stem, language, re.sub(r"\.mdown$", ".md", target)))
    return pages


def _as_markdown(site: NewSite, file: SourcePage) -> SourcePage:
    """An HTML page without the indentation that Markdown would take for code."""
    site.report.needs_review(file.path, 0, "it is now Markdown, as an HTML page cannot call macros")
    body = re.sub(r"(?ms)(<pre\b.*?</pre>)|^[ \t]+", lambda found: found[1] or "", file.body)
    return SourcePage(site.source, file.path, file.text().removesuffix(file.body) + body)


def _content_files(config: Config, site: NewSite) -> dict[str, tuple[str, str, str]]:
    """By its path in the new site, each file's original path, its name in Hugo, and its language."""
    files = {}
    mounts, languages = config.mounts("content"), config.languages
    is_ignored = _ignored(config, site)
    for mount in mounts:
        inner = tuple(f"{other.folder}/" for other in mounts if other.folder.startswith(f"{mount.folder}/"))
        is_file = site.source.is_file(mount.folder)
        for origin in [mount.folder] if is_file else site.source.files(mount.folder):
            if origin.startswith(inner):
                continue
            written = mount.below if is_file else join(mount.below, origin.removeprefix(f"{mount.folder}/"))
            stem, suffix = splitext(written)
            bare, code = splitext(stem)
            has_code = code[1:].lower() in languages and suffix.lower() in _PAGE_SUFFIXES
            language = code[1:].lower() if has_code else mount.language or config.language
            name = bare + suffix if has_code else written
            if config.is_disabled(language) or is_ignored.search(f"/{origin}"):
                site.source.leave_out(origin, "Hugo's configuration leaves it out")
            elif has_code and config.root(config.language) == "/" and mount.language in ("", config.language):
                files[f"content/{written}"] = origin, name, language
            else:
                files[f"content{config.root(language)}{name}"] = origin, name, language
    return files


def _ignored(config: Config, site: NewSite) -> re.Pattern[str]:
    usual = r"/[.#][^/]*$|~$"
    try:
        return re.compile("|".join((usual, *map(str, as_list(config.get("ignoreFiles"))))))
    except re.error as error:
        site.report.needs_review(*config.place("ignoreFiles"), f"delete the files that it names: {error}")
        return re.compile(usual)


def _is_plain_html(site: NewSite, origin: str) -> bool:
    is_html = origin.lower().endswith(HTML_SUFFIXES)
    return is_html and not re.match(rb"\W{0,4}?(---|\+\+\+|\{\s*\")", site.source.peek(origin))


def _is_resource(target: str, bundles: set[str]) -> bool:
    if dirname(target) in bundles and basename(target).startswith("index."):
        return False
    return any(target[: found.start()] in bundles for found in re.finditer("/", target))


def _set_aside(site: NewSite, origin: str, advice: str) -> None:
    site.copy(origin, f"unconverted/{origin}")
    site.report.needs_review(origin, 0, f"kept in unconverted/: {advice}")
