"""Carries over static files, Sass, and the files beside pages."""

import re
from collections import defaultdict
from posixpath import splitext

from sitegen.content.files.names import HTML_SUFFIXES, MARKDOWN_SUFFIXES, SASS_SUFFIXES, TEMPLATE_SUFFIXES
from sitegen.importers.new_site import NewSite
from sitegen.importers.zola.config import Config
from sitegen.importers.zola.pages import Content, ZolaPage

_SASS_FOLDER = re.compile(r"""(@(?:import|use|forward)\s+["'](?:\.\./)+)(?:themes/[^/"']+/)?sass/""")


def copy_static(config: Config, site: NewSite) -> None:
    """Fills static/ from static/ and sass/. The site's files take the place of the theme's."""
    source = site.source
    chosen: dict[str, str] = {}
    for layer in reversed(config.layers):
        compiles = layer or config.get("compile_sass", False)
        for folder in (f"{layer}sass/", f"{layer}static/") if compiles else ("static/",):
            for file in source.files(folder):
                if folder == "static/" and config.ignores("ignored_static", file):
                    source.leave_out(file, "'ignored_static' names it")
                    continue
                path = f"static/{file.removeprefix(folder)}"
                output = path if "/_" in path else re.sub(r"\.s[ac]ss$", ".css", path)
                if earlier := chosen.get(output):
                    source.leave_out(earlier, f"{file} takes its place")
                chosen[output] = file
    for output, file in chosen.items():
        path = splitext(output)[0] + splitext(file)[1]
        if file.endswith(SASS_SUFFIXES) and _SASS_FOLDER.search(text := source.read_text(file)):
            site.write(path, _SASS_FOLDER.sub(r"\1static/", text), file)
        else:
            site.copy(file, path)
    site.report.converted("static files", len(chosen))


def copy_beside_pages(files: list[str], site: NewSite) -> None:
    """Copies the files of content/ that are not pages, but for those that sitegen would take for one."""
    for file in files:
        if not _would_be_read(file, site):
            site.copy(file, file)
    site.report.converted("files beside pages", len(files))


def keep_file_addresses(files: list[str], content: Content, paths: dict[str, str], site: NewSite) -> None:
    """Adds a copy in static/ wherever Zola publishes a file and sitegen does not, as for a translation."""
    owners: dict[str, list[ZolaPage]] = defaultdict(list)
    for page in content.pages:
        if page.is_section or page.is_bundle:
            owners[page.folder].append(page)
    for file in files:
        name = file.removeprefix("content/")
        folders = name.split("/")[:-1]
        above = (page for end in range(len(folders) + 1) for page in owners["/".join(folders[:end])])
        if site.has(file) and site.has(f"static{paths.get(file, '')}"):
            site.report.needs_review(file, 0, f"static{paths[file]} has the same address; remove one of them")
        for owner in filter(content.is_published, above):
            below = name.removeprefix(f"{owner.folder}/")
            is_owned = owner.is_bundle or "/" not in below
            copy = f"static{owner.path}{below}"
            if is_owned and owner.path + below != paths.get(file) and not site.has(copy):
                site.copy(file, copy)
                site.report.converted("copies in static/ that keep a file's address")
        if not site.has(file) and file not in site.origins.values():
            site.source.leave_out(file, "Zola does not publish it, and sitegen would take it for a page")


def _would_be_read(file: str, site: NewSite) -> bool:
    if file.lower().endswith(HTML_SUFFIXES):
        return site.source.peek(file).lstrip().startswith((b"---", b"+++"))
    return file.lower().endswith((*MARKDOWN_SUFFIXES, *TEMPLATE_SUFFIXES))
