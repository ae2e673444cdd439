"""Sorts the site's files into pages, posts, the documents of collections, and files that are copied."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from posixpath import basename, dirname, splitext
from typing import Any

from sitegen.content.dates import parse_date
from sitegen.content.files.names import HTML_SUFFIXES, SASS_SUFFIXES
from sitegen.diagnostics import SiteError
from sitegen.importers.jekyll.config import Config
from sitegen.importers.pages import SourcePage
from sitegen.importers.source import SourceFolder
from sitegen.importers.values import as_list

DATED_NAME = re.compile(r"(\d{4}-\d\d?-\d\d?)-(.*)")
_FRONT_MATTER = re.compile(rb"(?:\xef\xbb\xbf)?---[ \t]*\r?\n")
_TIME_WITHOUT_ZONE = re.compile(r"(?m)^date:\s*\d+-\d+-\d+[ T]+\d+:\d\d:\d\d\s*$")
# jekyll-optional-front-matter leaves a repository's own files alone.
_REPOSITORY_FILE = re.compile(
    r"(?i)readme|license|licence|copying|code_of_conduct|contributing|issue_template|pull_request_template"
)


@dataclass
class Document:
    """A file that Jekyll renders. `name` counts from its collection's folder, or else from the site's."""

    page: SourcePage
    name: str
    collection: str  # "" for a page
    defaults: dict[str, Any]
    is_markdown: bool
    is_draft: bool = False
    folder_categories: list[str] = field(default_factory=list)
    date: datetime | None = None
    url: str = ""  # Jekyll's, with ".html" where Jekyll adds that to the file's name
    target: str = ""  # its file in content/

    def get(self, key: str) -> Any:
        return self.page.meta.get(key, self.defaults.get(key))

    @property
    def stem(self) -> str:
        return splitext(basename(self.name))[0]

    @property
    def suffix(self) -> str:
        """The suffix of its output."""
        suffix = splitext(self.name)[1]
        return ".html" if self.is_markdown else ".css" if suffix in SASS_SUFFIXES else suffix

    @property
    def has_layout(self) -> bool:
        return self.get("layout") not in (None, "none", "nil", "null", False)

    @property
    def is_page(self) -> bool:
        """Whether the theme is to show it, as opposed to a whole file such as a feed."""
        is_html = self.suffix in HTML_SUFFIXES or (self.has_layout and self.url.endswith("/"))
        is_whole = not self.has_layout and re.search(r"(?i)<(?:html|!doctype)", self.page.body)
        return self.is_markdown or (is_html and not is_whole)

    def terms(self, singular: str, plural: str) -> list[str]:
        """Its tags or categories. Under the plural key, spaces separate the names in a text."""
        many = self.get(plural)
        names = [*as_list(self.get(singular)), *(many.split() if isinstance(many, str) else as_list(many))]
        folders = self.folder_categories if plural == "categories" else []
        return list(dict.fromkeys(str(name) for name in (*folders, *names) if name is not None))


def find_documents(source: SourceFolder, config: Config) -> tuple[list[Document], dict[str, str]]:
    """The documents, and the published path of each file that is copied."""
    documents: list[Document] = []
    copied: dict[str, str] = {}
    output = config.folder("destination", "_site")
    for path in source.files(config.root):
        name = path.removeprefix(config.root)
        if config.is_excluded(name) or (path.startswith(output) and output != config.root):
            continue
        collection, before, inside = _collection_of(config, path)
        if any(_is_hidden(config, each) for each in (before, inside)):
            continue
        is_markdown = name.lower().endswith(config.markdown_suffixes)
        is_draft = "/_drafts/" in f"/{name}"
        is_post = collection == "posts" and (is_draft or DATED_NAME.match(basename(name)))
        if _has_front_matter(source, path) or (is_post and (is_markdown or name.endswith(".html"))):
            if collection == "posts" and not is_post:
                source.leave_out(path, "Jekyll ignores a post whose name has no date")
                continue
        elif collection or not (is_markdown and _needs_no_front_matter(source, config, name)):
            if not collection:
                copied[path] = name
            elif config.collections[collection].get("output") and collection != "posts":
                copied[path] = _collection_file(config, collection, inside)
            continue
        page = _read(source, path)
        scoped = path.removeprefix(config.folder("collections_dir", "") if collection else config.root)
        defaults = config.defaults(scoped, "drafts" if is_draft else collection or "pages")
        if is_draft:
            defaults = config.defaults(scoped, "posts") | defaults
        folders = before.split("/") if before else []
        document = Document(page, inside, collection, defaults, is_markdown, is_draft, folders)
        document.date = _date(source, document)
        documents.append(document)
    return documents, copied


def _collection_of(config: Config, path: str) -> tuple[str, str, str]:
    """The file's collection, the folders above that, and its path inside."""
    name = path.removeprefix(config.folder("collections_dir", ""))
    if post := re.fullmatch(r"(?:(.*?)/)?_(?:posts|drafts)/(.+)", name):
        return "posts", post[1] or "", post[2]
    top, _, inside = name.partition("/")
    if top.startswith("_") and top[1:] in config.collections and inside:
        return top[1:], "", inside
    return "", "", path.removeprefix(config.root)


def _is_hidden(config: Config, path: str) -> bool:
    names = path.split("/")
    return any(
        (name.startswith((".", "_", "#", "~")) or name.endswith("~"))
        and not config.is_included("/".join(names[: depth + 1]))
        for depth, name in enumerate(names)
    )


def _has_front_matter(source: SourceFolder, path: str) -> bool:
    return _FRONT_MATTER.match(source.peek(path)) is not None


def _needs_no_front_matter(source: SourceFolder, config: Config, name: str) -> bool:
    stem = splitext(name)[0]
    if basename(stem).lower() == "readme" and "jekyll-readme-index" in config.plugins:
        folder = config.root + stem[: -len("readme")]
        return not source.first_file(*(f"{folder}index{end}" for end in (".html", *config.markdown_suffixes)))
    return "jekyll-optional-front-matter" in config.plugins and not _REPOSITORY_FILE.fullmatch(stem)


def _collection_file(config: Config, collection: str, name: str) -> str:
    stem, suffix = splitext(name)
    pattern = str(config.collections[collection].get("permalink") or "/:collection/:path")
    for token, value in {"collection": collection, "path": stem, "name": basename(stem)}.items():
        pattern = pattern.replace(f":{token}", value)
    return re.sub(r"/+", "/", re.sub(r":\w+", "", pattern)).strip("/") + suffix


def _read(source: SourceFolder, path: str) -> SourcePage:
    """The page. Front matter that only Ruby's YAML accepts, or none does, becomes comments."""
    text = source.read_text(path)
    try:
        return SourcePage(source, path, text)
    except SiteError as error:
        problem = error.diagnostics[0]
    head = re.match(r"(?s)(---[ \t]*\n)(.*?)^(?:---|\.\.\.)[ \t]*$", text, re.MULTILINE)
    source.report.needs_review(path, problem.line, f"repair the front matter: {problem.message}")
    if not head:
        return SourcePage(source, path, "---\n---\n" + text.partition("\n")[2])
    kept: list[str] = []
    # From the end, since the last of two equal keys counts in Ruby.
    for entry in reversed(re.split(r"(?m)^(?=[^\s#-])", head[2])):
        try:
            SourcePage(source, path, f"---\n{entry}{''.join(kept)}---\n")
        except SiteError:
            kept.insert(0, re.sub(r"(?m)^(?=.)", "# ", entry))
        else:
            kept.insert(0, entry)
    return SourcePage(source, path, f"---\n{''.join(kept)}---{text[head.end() :]}")


def _date(source: SourceFolder, document: Document) -> datetime | None:
    """Its date in the site's time zone, as Jekyll puts it in a URL."""
    page = document.page
    named = DATED_NAME.match(document.stem) if document.collection else None
    for written in filter(None, (document.get("date"), named and named[1])):
        try:
            moment = parse_date(written if isinstance(written, datetime) else str(written), source.zone)
        except ValueError as error:
            source.report.needs_review(page.path, page.line_of_key("date"), f"repair the date: {error}")
            page.rename("date", "original_date")
            continue
        if _TIME_WITHOUT_ZONE.search(page.text().removesuffix(page.body)):  # Ruby's YAML reads it as UTC.
            moment = moment.replace(tzinfo=UTC)
        return moment.astimezone(source.zone)
    return None


def parent_folders(path: str) -> list[str]:
    """The folders that hold a path, innermost first and without the top one."""
    return [folder, *parent_folders(folder)] if (folder := dirname(path)) else []
