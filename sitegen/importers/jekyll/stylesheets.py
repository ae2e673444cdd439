"""Carries over the site's Sass, as far as it can be compiled without the old theme."""

import re
from posixpath import basename, dirname, join, normpath

from sitegen.content.files.names import SASS_SUFFIXES
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.liquid.original import OriginalSite
from sitegen.importers.jekyll.liquid.parsing import has_liquid
from sitegen.importers.vtl import UntranslatableError

_COMMENT = re.compile(r"(?s)/\*.*?\*/|(?<!:)//[^\n]*")
_INCLUDE = re.compile(r"\{%-?\s*include\s+([\w./-]+)\s*-?%\}")
_IMPORT = re.compile(r"""@(?:import|use|forward)\s+((?:["'][^"']+["']\s*,?\s*)+)""")


def import_stylesheets(site: OriginalSite, stylesheets: list[Document]) -> None:
    """Copies the Sass partials, and each stylesheet whose imports are all in the site."""
    new, config = site.new, site.config
    options = config.table("sass")
    folders = [options.get("sass_dir") or "_sass", *(options.get("load_paths") or ())]
    entries = {sheet.page.path for sheet in stylesheets}
    for folder in (normpath(config.root + str(folder)) for folder in reversed(folders)):
        for path in new.source.files(folder):
            if path.endswith((*SASS_SUFFIXES, ".css")) and path not in entries:
                new.copy(path, f"_sass/{path.removeprefix(f'{folder}/')}")
    for sheet in stylesheets:
        path, text = sheet.page.path, sheet.page.body
        target = f"static{sheet.url.removesuffix('.css')}{path[-5:]}"
        try:
            if has_liquid(text):
                text = site.evaluate(_with_includes(site, text), sheet)
                new.report.needs_review(path, 0, "its Liquid is replaced by what that gives today")
        except UntranslatableError as error:
            new.report.left_out(path, 0, f"its Liquid cannot be run: {error}")
            continue
        if missing := _missing_import(site, target, text, set()):
            new.report.left_out(path, 0, f"it imports '{missing}', which is a theme's or a package's")
        else:
            new.write(target, text, path)
            new.report.converted("Sass stylesheets")


def _with_includes(site: OriginalSite, text: str) -> str:
    """The text with that of each file which it includes with no parameters."""
    source, folder = site.new.source, site.config.includes_folder
    return _INCLUDE.sub(
        lambda tag: source.read_text(folder + tag[1]) if source.is_file(folder + tag[1]) else tag[0], text
    )


def _missing_import(site: OriginalSite, path: str, text: str, seen: set[str]) -> str:
    """The first file that a stylesheet imports, at any depth, and that the new site does not have."""
    for name in re.findall(r"""["']([^"']+)["']""", " ".join(_IMPORT.findall(_COMMENT.sub("", text)))):
        if re.search(r"^sass:|//|\.css$", name):
            continue
        stems = (name, join(dirname(name), f"_{basename(name)}"), f"{name}/_index", f"{name}/index")
        candidates = (
            normpath(join(folder, stem + suffix))
            for folder in (dirname(path), "_sass")
            for stem in stems
            for suffix in ("", *SASS_SUFFIXES, ".css")
        )
        found = next(filter(site.new.has, candidates), None)
        if not found:
            return str(name)
        if found not in seen:
            seen.add(found)
            if missing := _missing_import(site, found, site.new.read(found).decode(errors="replace"), seen):
                return missing
    return ""
