"""Carries over the `defaults` of `_config.yml`, as cascades or as each page's own front matter."""

from posixpath import splitext
from typing import Any

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.front_matter import RESERVED_KEYS
from sitegen.importers.jekyll.targets import folders_without_page
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml

_NOT_INHERITED = ("layout", "permalink", "slug", "category", "categories", "tag", "tags", *RESERVED_KEYS)


def import_defaults(site: NewSite, config: Config, pages: list[Document]) -> None:
    """Makes a cascade of the defaults that a site or a collection shares, and gives the rest to each page.

    It also writes the pages of folders, since those hold the cascades.
    """
    everywhere = _shared(pages)
    folders: dict[str, dict[str, Any]] = {"": {"cascade": everywhere} if everywhere else {}}
    for folder in folders_without_page(pages):
        top = folder.partition("/")[0]
        has_list = top in config.collections and (folder == top or top != "posts")
        has_output = top == "posts" or config.collections.get(top, {}).get("output")
        if not (has_list and has_output) and not folder.endswith("_drafts"):
            folders[folder] = {"render": False}
    for collection in {page.collection for page in pages}:
        members = [page for page in pages if page.collection == collection]
        shared = _shared(members) if collection else everywhere
        if own := {key: value for key, value in shared.items() if key not in everywhere}:
            folders.setdefault(collection, {})["cascade"] = own
        for page in members:
            for key, value in _inherited(page).items():
                if key not in shared:
                    page.page.meta.setdefault(key, value)
    by_stem = {splitext(page.target)[0]: page for page in pages}
    for folder, keys in folders.items():
        if index := by_stem.get(f"{folder}/index".lstrip("/")):
            index.page.meta.update(keys)
        elif keys:
            site.write(f"content/{folder}/_index.md", f"---\n{to_yaml(keys)}---\n")


def _inherited(document: Document) -> dict[str, Any]:
    return {key: value for key, value in document.defaults.items() if key not in _NOT_INHERITED}


def _shared(pages: list[Document]) -> dict[str, Any]:
    first = _inherited(pages[0]) if pages else {}
    return {
        key: value for key, value in first.items() if all(each.defaults.get(key) == value for each in pages)
    }
