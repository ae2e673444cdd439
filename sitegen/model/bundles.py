"""The files that belong to a page: those in its folder, and in the folders below that have no pages."""

from functools import cache
from typing import NamedTuple

from sitegen.content.files.names import suffix_of
from sitegen.model.collation import natural_key
from sitegen.model.entries import CONTENT, Entry, join, language_named, parent_of, split_language
from sitegen.model.memo import once_per_site
from sitegen.model.page import Page
from sitegen.model.site import Site

# The types that some supported version of Python lacks, or names otherwise.
_NEWER_TYPES = {
    ".avif": "image/avif",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".epub": "application/epub+zip",
    ".flac": "audio/flac",
    ".js": "text/javascript",
    ".jxl": "image/jxl",
    ".m4a": "audio/mp4",
    ".ogg": "audio/ogg",
    ".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    ".wav": "audio/wav",
    ".webp": "image/webp",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class BundleFile(NamedTuple):
    """One of `$page.files`. `name` counts from the page's folder, and `path` from content/."""

    name: str
    url: str
    type: str
    path: str


def files_of(site: Site, page: Page) -> list[BundleFile]:
    """A page's files, in the natural order of their names."""
    folder = _folder_of(site, page)
    if folder is None:
        return []
    files = [
        BundleFile(
            name=path[len(folder) :].lstrip("/"),
            url=site.address.url(site.files[CONTENT + path]),
            type=_media_types().get(suffix_of(path), "application/octet-stream"),
            path=f"/{path}",
        )
        for path in _files_by_folder(site).get(folder, ())
        if _language_of(site, path) in ("", page.language)
    ]
    return sorted(files, key=lambda file: (natural_key(file.name, page.language), file.name))


def _folder_of(site: Site, page: Page) -> str | None:
    """The folder of which the page is the index, or else the one that is named like its file."""
    entry = site.entries.get(page.id)
    if entry is None:
        is_folder = page.kind in ("home", "section")
        return _path(site.language_folders.get(page.language, ""), page.name) if is_folder else None
    is_index = page.name.rstrip("/") == entry.folder
    return _path(entry.root, entry.folder) if is_index else _folder_beside(entry)


def _folder_beside(entry: Entry) -> str:
    return _path(entry.root, join(entry.folder, entry.stem))


def _path(root: str, folder: str) -> str:
    return join(root, folder).strip("/")


@once_per_site
def _files_by_folder(site: Site) -> dict[str, list[str]]:
    """Each file under the nearest folder that has pages. Drafts count, so their files go to no other page."""
    entries = [entry for entry in site.entries.values() if not entry.is_template]
    owners = {"", *map(_folder_beside, entries)}
    for folder in {_path(entry.root, entry.folder) for entry in entries}:
        while folder:
            owners.add(folder)
            folder = parent_of(folder)
    found: dict[str, list[str]] = {}
    for source in site.files:
        path = source.removeprefix(CONTENT)
        folder = parent_of(path)
        while folder not in owners:
            folder = parent_of(folder)
        found.setdefault(folder, []).append(path)
    return found


def _language_of(site: Site, path: str) -> str:
    """The one language that a file such as `map.de.png` is for, or ""."""
    bare, code = split_language(path.rpartition("/")[2].rpartition(".")[0])
    return language_named(code, site.editions) if bare else ""


@cache
def _media_types() -> dict[str, str]:
    """Python's own table, and not the machine's, so that a site builds the same everywhere."""
    import mimetypes

    return mimetypes.MimeTypes().types_map[True] | _NEWER_TYPES
