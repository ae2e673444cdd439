"""Keeps the files that only the old generator or its theme made, such as resized images and bundles."""

from collections.abc import Iterable

from sitegen.content.files.names import SASS_SUFFIXES, loose, suffix_of
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml
from sitegen.importers.source import SourceFolder, folders_above
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.sources.ignoring import is_ignored

# A theme publishes its files beside those of static/ without mixing with them, and they override it.
_THEME = "old-files"
OLD_FILES = f"themes/{_THEME}/static/"
# Hosts read these, so they are not for deleting.
_HOST_FILES = ("CNAME", "_headers", "_redirects")
_COMMENT = """\
# static/ has copies of the files that only the old generator made, so that links to them still work.
# They never change. Delete them when nothing links to them; this theme adds nothing else.
"""


def keep_old_files(site: NewSite, old: SourceFolder, files: Iterable[str], outputs: set[str]) -> list[str]:
    """Copies those of the old output's files that collide with no output, and returns them."""
    settings = site.read_settings()
    # The names of the search index's files are not known before a build, so its whole folder is taken.
    names = {*map(loose, outputs), *[SEARCH_FOLDER] * settings.search}
    folders = {folder for name in names for folder in folders_above(name)}
    kept = []
    for file in filter(_is_published_unchanged, files):
        name = loose(file)
        above = folders_above(name)
        if f"{name}/" not in folders and names.isdisjoint([name, *(folder[:-1] for folder in above)]):
            site.add_file(("static/" if file in _HOST_FILES else OLD_FILES) + file, old.locate(file))
            names.add(name)
            folders.update(above)
            kept.append(file)
    if set(kept).difference(_HOST_FILES):
        site.write(f"themes/{_THEME}/theme.yaml", _COMMENT + to_yaml({"extends": settings.theme}))
        site.set("theme", _THEME)
        message = "copies of the files that only the old generator made: delete them once nothing links there"
        site.report.needs_review("", 0, f"{OLD_FILES} has {message}")
    return kept


def _is_published_unchanged(file: str) -> bool:
    return suffix_of(file) not in SASS_SUFFIXES and not any(
        is_ignored(name, True) for name in file.split("/")
    )
