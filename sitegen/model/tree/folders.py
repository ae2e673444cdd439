"""Groups one language's entries by folder, and finds each folder's own page."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sitegen.diagnostics import Warn
from sitegen.model.entries import Entry, join, parent_of

_INDEX_STEMS = ("_index", "index")


@dataclass(slots=True, eq=False, repr=False)
class Folder:
    """A folder of content/: its own page, the other entries in it, and the folders below it."""

    name: str
    index: Entry | None = None
    entries: list[Entry] = field(default_factory=list)
    folders: "list[Folder]" = field(default_factory=list)

    @property
    def last_name(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def has_pages(self) -> bool:
        return bool(self.folders) or any(not entry.is_template for entry in self.entries)

    @property
    def is_bundle(self) -> bool:
        return self.index is not None and self.index.stem.lower() != "_index" and not self.has_pages


def folder_tree(entries: Iterable[Entry], report: Warn) -> Folder:
    """The content folder, with those below it that lead to a page. Templates join the nearest of them."""
    folders = {"": Folder("")}
    templates = []
    for entry in entries:
        if entry.is_template:
            templates.append(entry)
        else:
            (folders.get(entry.folder) or _add_folder(folders, entry.folder)).entries.append(entry)
    for folder in folders.values():
        _take_index(folder, report)
    for folder in folders.values():
        _adopt_namesakes(folder)
    for entry in templates:
        name = entry.folder
        while name not in folders:
            name = parent_of(name)
        folders[name].entries.append(entry)
    return folders[""]


def _add_folder(folders: dict[str, Folder], name: str) -> Folder:
    parent = folders.get(parent_of(name)) or _add_folder(folders, parent_of(name))
    folder = folders[name] = Folder(name)
    parent.folders.append(folder)
    return folder


def _take_index(folder: Folder, report: Warn) -> None:
    indexes = [entry for entry in folder.entries if entry.stem.lower() in _INDEX_STEMS]
    indexes = indexes or [entry for entry in folder.entries if entry.stem.lower() == "readme"]
    if not indexes:
        return
    folder.entries = [entry for entry in folder.entries if all(entry is not index for index in indexes)]
    # Zola lets an `_index.md` that is not rendered stand beside an `index.md`.
    rendered = [entry for entry in indexes if entry.record.meta.get("render") is not False] or indexes
    folder.index = rendered[0]
    for other in rendered[1:]:
        message = f"{folder.index.id} and {other.id} are both their folder's page"
        report(other.diagnostic("error", "", message, "keep one of them"))


def _adopt_namesakes(folder: Folder) -> None:
    """Makes `guide.md` the page of a `guide/` beside it that has no index: they have one URL."""
    orphans = {child.name: child for child in folder.folders if child.index is None}
    for entry in list(folder.entries) if orphans else ():
        child = orphans.pop(join(folder.name, entry.stem), None)
        if child and not entry.record.meta.keys() & {"url", "slug"}:
            child.index = entry
            folder.entries.remove(entry)


def may_be_index(folder: Folder, entry: Entry) -> bool:
    """Whether an entry of the folder could be taken for its own page, or for that of a folder in it."""
    is_namesake = any(child.last_name == entry.stem for child in folder.folders)
    return is_namesake or entry.stem.lower() in (*_INDEX_STEMS, "readme")
