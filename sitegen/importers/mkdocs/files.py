"""Which files of the docs folder MkDocs publishes, and at which paths."""

from dataclasses import dataclass
from posixpath import basename, dirname, join, normpath, splitext

from pathspec import GitIgnoreSpec

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.mkdocs.config import Config

_PAGE_SUFFIXES = (".md", ".markdown", ".mdown", ".mkdn", ".mkd")
_ALWAYS_EXCLUDED = (".*", "/templates/")


@dataclass(frozen=True)
class DocsFiles:
    """The published files, by their names within the docs folder."""

    folder: str
    pages: tuple[str, ...]
    others: tuple[str, ...]
    drafts: frozenset[str]
    directory_urls: bool

    def origin(self, name: str) -> str:
        return normpath(join(self.folder, name))

    def name_of(self, origin: str) -> str | None:
        """The name of a file of the original site, if it is published."""
        name = origin.removeprefix(f"{self.folder}/")
        is_published = self.origin(name) == origin and (name in self.pages or name in self.others)
        return name if is_published else None

    def url_path(self, page: str) -> str:
        if is_index(page):
            return join("/", dirname(page), "")
        return f"/{splitext(page)[0]}{'/' if self.directory_urls else '.html'}"


def is_page(name: str) -> bool:
    return name.endswith(_PAGE_SUFFIXES)


def is_index(name: str) -> bool:
    return is_page(name) and splitext(basename(name))[0] in ("index", "README")


def new_name(name: str) -> str:
    """A file's name in content/, where Markdown has only two suffixes."""
    return f"{splitext(name)[0]}.md" if name.endswith(_PAGE_SUFFIXES[2:]) else name


def find_files(config: Config) -> DocsFiles:
    """The files that MkDocs publishes."""
    source, folder = config.source, config.docs_dir
    if not source.is_folder(folder):
        message = f"docs_dir is '{folder}', which is not a folder inside the site's"
        raise SiteError(Diagnostic("error", message, *config.place("docs_dir")))
    globs = config.option("exclude", "glob", list[object]())
    excluded = _patterns(config, "exclude_docs", *_ALWAYS_EXCLUDED, *map(str, globs))
    drafts = _patterns(config, "draft_docs")
    names = []
    for path in source.files(folder):
        name = path.removeprefix(f"{folder}/")
        if excluded.match_file(name):
            continue
        if basename(name) == "README.md" and source.is_file(join(dirname(path), "index.md")):
            source.leave_out(path, "MkDocs does not publish it, since index.md is beside it")
        elif drafts.match_file(name) and not is_page(name):
            source.leave_out(path, "draft_docs names it")
        else:
            names.append(name)
    return DocsFiles(
        folder,
        tuple(filter(is_page, names)),
        tuple(name for name in names if not is_page(name)),
        frozenset(filter(drafts.match_file, names)),
        config.get("use_directory_urls", True),
    )


def _patterns(config: Config, key: str, *implied: str) -> GitIgnoreSpec:
    try:
        return GitIgnoreSpec.from_lines([*implied, *config.get(key, "").splitlines()])
    except ValueError as error:
        raise SiteError(
            Diagnostic("error", f"{key} has a wrong pattern: {error}", *config.place(key))
        ) from None
