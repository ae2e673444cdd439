"""The files that are open, and the site or theme that each belongs to."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pygls.uris import to_fs_path

from sitegen.authoring.checks.one_file import FileCheck
from sitegen.config.options import Options
from sitegen.config.settings import Settings
from sitegen.config.themes import THEME_FILE
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import MARKDOWN_SUFFIXES, TEMPLATE_SUFFIXES, suffix_of
from sitegen.content.files.opening import read_bytes
from sitegen.diagnostics import SiteError
from sitegen.lsp.project import Project
from sitegen.lsp.text import Text
from sitegen.sources.setup import SETTINGS_FILES, SITE_FOLDERS

_MARKERS = (*SETTINGS_FILES, THEME_FILE)


class Workspace:
    """The editor's texts by URI, and the projects that they have opened.

    Only if `is_trusted` is a folder's code run. `encoding` is the unit in which the editor counts columns.
    """

    def __init__(self, is_trusted: bool, encoding: str) -> None:
        self._options = Options(jobs=1, trusted=is_trusted)
        self._encoding = encoding
        self.texts: dict[str, Text] = {}
        # A page that a build leaves out is looked at in a second project, which has the drafts.
        self.projects: dict[tuple[str, bool], Project] = {}

    def write(self, uri: str, written: str) -> None:
        file = file_at(uri)
        if suffix_of(file) in (*TEMPLATE_SUFFIXES, *MARKDOWN_SUFFIXES):
            self.texts[uri] = Text(uri, file, written, self._encoding)

    def note_change(self, file: str) -> bool:
        """Learns that a file has changed on the disk, and says whether that may change an answer."""
        projects = self.projects.values()
        is_source = True in [project.note_change(file) for project in projects]
        return is_source or os.path.basename(file) in _MARKERS or file.endswith(".py")

    def rescan_all(self) -> None:
        """Learns that any file may have changed."""
        for project in self.projects.values():
            project.rescan_all()

    def buffer(self, text: Text) -> "Buffer | None":
        """An open file in its site, or None if it is in none. Raises SiteError if the site cannot be read."""
        for root in self._roots(text.file):
            if buffer := self._buffer_in(root, text, with_drafts=False):
                is_left_out = buffer.path in buffer.check.lookup.site.skipped
                return self._buffer_in(root, text, with_drafts=True) if is_left_out else buffer
        return None

    def last_buffer(self, text: Text) -> "Buffer | None":
        """As `buffer`, but in the site as it was last scanned, if the file has been looked at since."""
        for project in self.projects.values():
            if (path := project.path_of(text.file)) and (check := project.last_check(path)):
                return Buffer(self, project, text, check)
        return None

    def root_of(self, text: Text) -> str:
        return next(self._roots(text.file), "")

    def text_of(self, file: str, project: Project | None = None) -> Text:
        """The editor's text of a file, or else the one on the disk. It is empty if that cannot be read."""
        if text := next((each for each in self.texts.values() if each.file == file), None):
            return text
        settings = project.setup.settings if project else Settings()
        try:
            written = decode(read_bytes(file, file, settings.limits), file, lambda _: None, settings.encoding)
        except SiteError:
            written = ""
        return Text(Path(file).as_uri(), file, written, self._encoding)

    def _roots(self, file: str) -> Iterator[str]:
        """The folders that may have the file among their sources. A site is before the theme that it uses."""
        if not os.path.isabs(file):
            return
        above = list(Path(file).parents)
        marked = (each for each in above if any((each / name).is_file() for name in _MARKERS))
        nearest = next(marked, None) or next((each for each in above if (each / "content").is_dir()), None)
        if nearest and nearest.parent.name == "themes" and _has_settings(nearest.parent.parent):
            yield str(nearest.parent.parent)
        if not (nearest and _has_settings(nearest)):
            yield from [root for (root, _), each in self.projects.items() if each.path_of(file)]
        if nearest and Path(file).relative_to(nearest).parts[0] in (*SITE_FOLDERS, "themes"):
            yield str(nearest)

    def _buffer_in(self, root: str, text: Text, with_drafts: bool) -> "Buffer | None":
        if (root, with_drafts) not in self.projects or self.projects[root, with_drafts].is_outdated():
            options = self._options._replace(drafts=with_drafts, future=with_drafts)
            self.projects[root, with_drafts] = Project(root, options)
        project = self.projects[root, with_drafts]
        paths = {each: path for each in self.texts.values() if (path := project.path_of(each.file))}
        if text not in paths or (text.is_markdown and not paths[text].startswith("content/")):
            return None
        unsaved = {path: each.data for each, path in paths.items()}
        return Buffer(self, project, text, project.check(paths[text], unsaved))


@dataclass(frozen=True)
class Buffer:
    """An open file in its site, in one revision."""

    workspace: Workspace
    project: Project
    text: Text
    check: FileCheck

    @property
    def path(self) -> str:
        return self.check.path

    @property
    def is_plain_markdown(self) -> bool:
        """Whether the file is a Markdown page without `vtl: true`, whose only VTL is in calls of macros."""
        page = self.check.lookup.page_of(self.path)
        return self.text.is_markdown and not (page and page.meta.get("vtl"))

    def text_at(self, path: str) -> Text:
        """The text of any file of the site."""
        return self.workspace.text_of(self.project.file_of(path), self.project)


def file_at(uri: str) -> str:
    """The resolved name of a file, or the URI itself if it names none."""
    file = to_fs_path(uri) if uri.startswith("file:") else None
    return os.path.realpath(file) if file else uri


def _has_settings(folder: Path) -> bool:
    return any((folder / name).is_file() for name in SETTINGS_FILES)
