"""Makes content/ of the docs folder, with each page and file at the path that it had."""

import re
from posixpath import basename, dirname, splitext

from sitegen.content.files.names import HTML_SUFFIXES, TEMPLATE_SUFFIXES
from sitegen.content.markdown.titles import find_title_heading
from sitegen.diagnostics import SiteError
from sitegen.importers.addresses import page_paths
from sitegen.importers.edits import find_outside_code
from sitegen.importers.mkdocs.blog import Blog
from sitegen.importers.mkdocs.bodies import BodyConverter
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.files import DocsFiles, is_index, new_name
from sitegen.importers.mkdocs.navigation import title_of_name
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage
from sitegen.importers.serializing import to_yaml

# sitegen acts on these keys and MkDocs does not, so they would move or hide a page.
_ACTIVE_KEYS = re.compile(
    r"url|permalink|path|slug|alias(?:es)?|redirectfrom|layout|draft|published|date|publishdate|pubdate|expirydate"
    r"|unpublishdate|render|headless|build|hidden|unlisted|cascade|paginate(?:by)?|sortby|flavor|vtl|pagesfrom|weight"
)
_TEXT_KEYS = ("title", "description", "summary")  # MkDocs takes any value for these.
_PLAIN_META = re.compile(r"(?: {0,3}[\w-]+:.*\n(?: {4}.*\S.*\n)*)+", re.ASCII)
_H1 = re.compile(r"(?m)^#(?!#)|^=+ *$|<h1[ >]")
# In content/ these would be rendered.
_RENDERED = (*TEMPLATE_SUFFIXES, *HTML_SUFFIXES, ".vtl")


def import_docs(config: Config, files: DocsFiles, titles: dict[str, str], site: NewSite) -> None:
    """Writes the pages and the other files, each so that it keeps its address."""
    for name in files.others:
        is_static = name.lower().endswith(_RENDERED) or re.search(r"(?:\A|/)\.|\.(?:css|m?js)\Z", name)
        site.copy(files.origin(name), f"{'static' if is_static else 'content'}/{name}")
        site.report.converted("files")
    pages = {name: _read_page(site, files.origin(name)) for name in files.pages}
    converter = BodyConverter(config, files, pages, site)
    blog = Blog(config, files, site)
    paths = {}
    for name, page in pages.items():
        page.body = converter.convert(page)
        if not converter.is_included(page):  # Its front matter would be included too.
            _keep_title(page, name, titles)
        if blog.has_post(name):
            paths[name] = blog.import_post(name, page)
        else:
            paths[name] = files.url_path(name)
            _convert_keys(page, site)
        if name in files.drafts:
            page.meta["draft"] = True
        _write(name, page, site)
        site.report.converted("pages")
    converter.finish()
    blog.finish()
    actual = page_paths(site)
    languages = site.settings["languages"]
    for name, page in pages.items():
        is_translation = isinstance(languages, dict) and splitext(splitext(name)[0])[1][1:] in languages
        is_in_language = isinstance(languages, dict) and name.partition("/")[0] in languages
        if actual.get(f"content/{new_name(name)}") != paths[name] and not (is_translation or is_in_language):
            page.meta["url"] = paths[name]
            _write(name, page, site)
    for name in files.others:
        if actual.get(f"content/{name}", f"/{name}") != f"/{name}":  # It would follow its bundle.
            site.copy(files.origin(name), f"static/{name}")


def _write(name: str, page: SourcePage, site: NewSite) -> None:
    site.write(f"content/{new_name(name)}", page.text(), page.path)


def _read_page(site: NewSite, path: str) -> SourcePage:
    """A page with YAML front matter, or with `Key: value` lines at its top, which MkDocs reads too."""
    text = site.source.read_text(path)
    if plain := _PLAIN_META.match(text):
        pairs = re.findall(r"(?m)^ {0,3}([\w-]+):(.*(?:\n {4}.*)*)", plain[0])
        meta = {key.lower(): " ".join(value.split()) for key, value in pairs}
        text = f"---\n{to_yaml(meta)}---\n{text[plain.end() :]}"
    try:
        return SourcePage(site.source, path, text)
    except SiteError:
        site.report.needs_review(
            path, 1, "the front matter cannot be read, so it shows as text, as in MkDocs"
        )
        return SourcePage(site.source, path, f"---\n---\n{text}")


def _keep_title(page: SourcePage, name: str, titles: dict[str, str]) -> None:
    """Writes the title down where sitegen would not find it in the page's heading."""
    if "title" in page.meta:
        return
    if find_outside_code(_H1, page.body, "python-markdown") and find_title_heading(page.body):
        return
    stem = basename(dirname(name)) or "Home" if is_index(name) else splitext(basename(name))[0]
    page.meta["title"] = titles.get(name) or title_of_name(stem)


def _convert_keys(page: SourcePage, site: NewSite) -> None:
    for key in list(page.meta):
        line = page.line_of_key(key)
        is_misshapen = key.lower() in _TEXT_KEYS and isinstance(page.meta[key], list | dict)
        if is_misshapen or _ACTIVE_KEYS.fullmatch(re.sub("[-_]", "", key).lower()):
            page.rename(key, f"mkdocs_{key}")
            site.report.needs_review(
                page.path, line, f"'{key}' is now 'mkdocs_{key}', since sitegen acts on it"
            )
        elif key in ("template", "hide", "icon", "status"):
            site.report.left_out(page.path, line, f"the docs theme does not act on '{key}'")
