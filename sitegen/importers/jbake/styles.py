"""Carries over the Sass that Gradle or Maven compiled beside JBake."""

import posixpath
import re

from sitegen.content.files.names import SASS_SUFFIXES, suffix_of
from sitegen.importers.new_site import NewSite

_FOLDERS = [f"{place}{name}/" for place in ("", "src/", "src/main/") for name in ("sass", "scss")]
# The path of a style sheet, after a root such as `${content.rootpath}`.
_LINKED = re.compile(r"""(?<=["'}>])/?((?:[\w-][\w.-]*/)*[\w-][\w.-]*)\.css(?=["'?])""")


def import_sass(site: NewSite) -> None:
    """Copies the Sass of each style sheet that the templates link to, but that no asset gives."""
    templates = (
        site.read(path).decode(errors="replace") for path in site.paths() if path.startswith("layouts/")
    )
    linked = sorted({stem for text in templates for stem in _LINKED.findall(text)})
    missing = [
        stem for stem in linked if not (site.has(f"static/{stem}.css") or site.has(f"content/{stem}.css"))
    ]
    for folder in _FOLDERS:
        files = [path for path in site.source.files(folder) if suffix_of(path) in SASS_SUFFIXES]
        entries = {
            f"static/{stem}{suffix}": path
            for stem in missing
            for suffix in SASS_SUFFIXES
            if (path := folder + posixpath.basename(stem) + suffix) in files
        }
        if not entries:
            continue
        for target, path in entries.items():
            site.copy(path, target)
        for path in sorted(set(files).difference(entries.values())):
            site.copy(path, f"sass/{path.removeprefix(folder)}")
        site.report.converted("Sass files", len(files))
        return
