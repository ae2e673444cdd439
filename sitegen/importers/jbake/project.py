"""Finds and reads jbake.properties."""

import posixpath
import re
from dataclasses import dataclass

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.source import SourceFolder
from sitegen.plugins.jbake.config import DEFAULTS, Config

# Beside the site's own folder, those in which Gradle and Maven look.
_PLACES = ("", "src/jbake/", "src/main/jbake/")
_NAMES = ("jbake.properties", "custom.properties")
_ENTRY = re.compile(r"^[ \t]*([^\s#!=:](?:\\.|[^\s=:])*)[ \t]*[=:]?((?:\\[\s\S]|.)*)", re.MULTILINE)
_ESCAPE = re.compile(r"\\(?:u([\da-fA-F]{4})|\n[ \t]*|(.))")
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r", "f": "\f"}
_REFERENCE = re.compile(r"\$\{([\w.-]+)\}")
_LONGEST_VALUE = 1 << 16
_OLD_NAMES = {"template.index.file": "template.masterindex.file"}


@dataclass(frozen=True)
class Project:
    """A JBake site. `options` are those that its settings file has, and `lines` says where."""

    source: SourceFolder
    path: str
    options: dict[str, str]
    lines: dict[str, int]

    @property
    def config(self) -> Config:
        return Config(DEFAULTS | self.options)

    def folder(self, kind: str) -> str:
        """The folder of "content", "template", "asset" or "data"."""
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.path), self.config[f"{kind}.folder"]))

    def files(self, kind: str) -> dict[str, str]:
        """The path of each file by its name in such a folder, without the folders that have .jbakeignore."""
        folder = self.folder(kind)
        paths = self.source.files(folder)
        mark = self.config["ignore.file"]
        ignored = tuple(path.removesuffix(mark) for path in paths if path.endswith(f"/{mark}"))
        for each in ignored:
            self.source.leave_out(each, f"the folder has a {mark}")
        return {posixpath.relpath(path, folder): path for path in paths if not path.startswith(ignored)}

    def review(self, option: str, message: str) -> None:
        self.source.report.needs_review(self.path, self.lines.get(option, 0), message)

    def error(self, option: str, message: str, hint: str) -> SiteError:
        line = self.lines.get(option, 0)
        return SiteError(Diagnostic("error", message, self.path, line, 1 if line else 0, hint=hint))


def read_project(source: SourceFolder) -> Project:
    """The site's options. A missing content or template folder is an error."""
    path = source.first_file(*(place + name for name in _NAMES for place in _PLACES))
    project = Project(source, path or _NAMES[0], {}, {})
    text = source.read_text(path) if path else ""
    for entry in _ENTRY.finditer(text):
        name = _unescaped(entry[1])
        name = _OLD_NAMES.get(name, name)
        project.options[name] = _unescaped(entry[2].strip())
        project.lines[name] = text.count("\n", 0, entry.start(1)) + 1
    for name, value in project.options.items():
        expanded = _REFERENCE.sub(lambda found: project.options.get(found[1], found[0]), value)
        project.options[name] = expanded[:_LONGEST_VALUE]
    for kind in ("content", "template", "asset", "data"):
        is_wanted = kind in ("content", "template") or f"{kind}.folder" in project.options
        if is_wanted and not source.is_folder(project.folder(kind)):
            message = f"there is no {kind} folder '{project.folder(kind)}' in the site's folder"
            if kind in ("content", "template"):
                hint = f"set {kind}.folder, or import a folder that holds it"
                raise project.error(f"{kind}.folder", message, hint)
            project.review(f"{kind}.folder", message)
    return project


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 16)) if escape[1] else _CONTROLS.get(escape[2], escape[2] or "")

    # Two escapes may be the halves of one character.
    return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
