"""Where a Sass import is looked for, and which Sass files are parts of something larger."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple

from sitegen.content.files.names import SASS_SUFFIXES, suffix_of
from sitegen.sources.tree import SourceTree

STATIC = "static/"
# After static/ come the folders of Jekyll, Zola and npm. No import leads out of these.
_LOAD_PATHS = (STATIC, "static/_sass/", "_sass/", "sass/", "static/node_modules/", "node_modules/")
_LOADABLE = (*SASS_SUFFIXES, ".css")
_LIBRARY_FOLDERS = ("vendor", "vendors", "node_modules", "bower_components", "third_party", "third-party")
_PACKAGE_FILES = ("package.json", "bower.json")

_STRING = r""""[^"\n]*"|'[^'\n]*'"""
_STRING_OR_COMMENT = rf"({_STRING})|//.*|/\*(?s:.*?)(?:\*/|\Z)"
_TARGET = rf"{_STRING}|[\w./~-]+"
_IMPORT = rf"(?:@use|@forward|@import|load-css\()\s*((?:{_TARGET})(?:\s*,\s*(?:{_TARGET}))*)"
_LICENCE_FILE = r"(?i)(?:licen[cs]e|copying)(?:\.\w+)?"
_LICENCE_COMMENT = r"(?is)/\*!(?:(?!\*/).){0,500}licen[cs]e"
_DEFINITION = r"(\$[\w-]+)\s*:|(?:@mixin\s+|(?m:^)\s*=)([\w-]+)"
_USE = r"(?<!\.)(\$[\w-]+)|(?:@include\s+|(?m:^)\s*\+)([\w-]+)"


class Parts(NamedTuple):
    """The Sass files that need not compile alone. Paths start with "static/", whichever layer has them."""

    libraries: tuple[str, ...]
    imported: tuple[str, ...]  # by another file, or written as an optional part of one

    def is_in_library(self, path: str) -> bool:
        return path.startswith(self.libraries) or "node_modules" in path.split("/")

    def include(self, path: str) -> bool:
        return path in self.imported or self.is_in_library(path)


def is_entry_point(sources: SourceTree, layer: str, name: str) -> bool:
    """Whether a Sass file in a layer's static/ is compiled. A library's own CSS of that name comes first."""
    path = STATIC + name
    earlier = (".css", ".scss") if suffix_of(name) == ".sass" else (".css",)
    has_other_form = any(
        layer + posixpath.splitext(path)[0] + suffix in sources.digests for suffix in earlier
    )
    is_shipped_twice = has_other_form and any(_is_package(sources, folder) for folder in _folders_of(path))
    return not (_is_partial(path) or is_shipped_twice)


def has_css_twin(sources: SourceTree, name: str) -> bool:
    """Whether the site's static/ has the CSS that a Sass file there would compile to."""
    return f"{STATIC}{posixpath.splitext(name)[0]}.css" in sources.digests


def has_licence(text: str) -> bool:
    return bool(re.search(_LICENCE_COMMENT, text))


def targets_of(url: str, importer: str) -> list[str]:
    """What an import may mean, other than a file beside the one that has it.

    The folders above that file come last: a library may count on its own top being a load path.
    """
    name = url.removeprefix("~")  # webpack's mark for a package
    return [folder + name for folder in (*_LOAD_PATHS, *_folders_of(importer))]


def candidates(targets: list[str], is_import: bool) -> Iterator[str]:
    """The paths to try, in Sass's own order: the name, then its folder's index; each as a partial too."""
    # Only `@import` sees the ".import" files in which a library keeps its old names.
    marks = (".import", "") if is_import else ("",)
    for target in map(posixpath.normpath, targets):
        stem, suffix = posixpath.splitext(target)
        forms = (
            [(stem, (suffix,))]
            if suffix.lower() in _LOADABLE
            else [(target, _LOADABLE), (f"{target}/index", _LOADABLE)]
        )
        for stem, suffixes in forms:
            folder, name = posixpath.split(stem)
            if f"{folder}/".startswith(_LOAD_PATHS) and "\\" not in stem:
                ends = (mark + suffix for mark in marks for suffix in suffixes)
                yield from (f"{folder}/{start}{name}{end}" for end in ends for start in ("_", ""))


def find_parts(sources: SourceTree) -> Parts:
    files = {STATIC + name: source for name, source in sources.overlay("static").items()}
    texts = {
        path: sources.read(source).decode(errors="replace")
        for path, source in files.items()
        if suffix_of(path) in SASS_SUFFIXES
    }
    imports = {path: set(_imports_of(path, texts)) for path in texts}
    licensed = {
        posixpath.dirname(path) + "/"
        for path in files
        if re.fullmatch(_LICENCE_FILE, posixpath.basename(path))
        or (not _is_partial(path) and has_licence(texts.get(path, "")))
    }
    # A licence alone does not tell, since the author's own folder may have one.
    used_from_outside = {
        folder
        for path, others in imports.items()
        for other in others
        for folder in _folders_of(other)
        if not path.startswith(folder)
    }
    folders = {folder for path in texts for folder in _folders_of(path)}
    libraries = {folder for folder in folders if _is_package(sources, folder)} | (
        licensed & used_from_outside
    )
    leaves = (path for path in texts if not imports[path] and not _is_partial(path))
    optional = {path for path in leaves if _needs_neighbours(path, texts, used_from_outside)}
    return Parts(tuple(sorted(libraries)), tuple(sorted(_imported(imports) | optional)))


def _needs_neighbours(path: str, texts: dict[str, str], used_from_outside: set[str]) -> bool:
    """Whether a file that imports nothing uses what its folder defines, as a library's optional part does."""
    folders = tuple(used_from_outside.intersection(_folders_of(path)))
    needed = _names(_USE, texts[path]) - _names(_DEFINITION, texts[path]) if folders else set()
    return bool(needed) and any(
        needed & _names(_DEFINITION, text) for other, text in texts.items() if other.startswith(folders)
    )


def _names(pattern: str, text: str) -> set[str]:
    """The variables and mixins that a pattern finds."""
    return {variable or mixin for variable, mixin in re.findall(pattern, _without_comments(text))}


def _without_comments(text: str) -> str:
    return re.sub(_STRING_OR_COMMENT, lambda found: found[1] or " ", text)


def _is_partial(path: str) -> bool:
    return posixpath.basename(path).startswith("_")


def _folders_of(path: str) -> Iterator[str]:
    """The folders around a path, innermost first, but for the top one. Each ends in a slash."""
    while "/" in (path := posixpath.dirname(path)):
        yield f"{path}/"


def _is_package(sources: SourceTree, folder: str) -> bool:
    name = folder.split("/")[-2].lower()
    is_named_so = name.startswith("_") or name in _LIBRARY_FOLDERS
    return is_named_so or any(sources.find(folder + file) for file in _PACKAGE_FILES)


def _imports_of(path: str, texts: dict[str, str]) -> Iterator[str]:
    for statement in re.findall(_IMPORT, _without_comments(texts[path])):
        for written in re.findall(_TARGET, statement):
            url = written.strip("\"'")
            paths = candidates([f"{posixpath.dirname(path)}/{url}", *targets_of(url, path)], is_import=False)
            if found := next((other for other in paths if other in texts and other != path), None):
                yield found


def _imported(imports: dict[str, set[str]]) -> set[str]:
    """The files, other than partials, that another file imports.

    Files that only import each other are left out, since nothing else would report their errors.
    """
    waiting = list(imports.keys() - {other for others in imports.values() for other in others})
    reached: set[str] = set()
    while waiting:
        new = imports[waiting.pop()] - reached
        reached |= new
        waiting += new
    return {path for path in reached if not _is_partial(path)}
