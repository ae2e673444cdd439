"""What the old theme was given: a logo, styles and scripts. The theme itself is not translated."""

import re
from html import escape
from importlib.resources import files as package_files
from posixpath import normpath
from typing import Any

from sitegen.content.html.tags import plain_text
from sitegen.importers import vtl
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.files import DocsFiles
from sitegen.importers.new_site import NewSite
from sitegen.model.urls import EXTERNAL

_MATERIAL_CLASSES = re.compile(rb'md-button|class="[^"]*\bgrid\b|#icon\(|- \[[ x]\] ')
_DOCUMENT_EVENTS = (
    "## Material for MkDocs gave scripts this way to wait for the page.\n"
    '<script>window["document$"] = {subscribe: (run) => addEventListener("load", () => run(document))}'
    "</script>"
)


def import_theme(config: Config, files: DocsFiles, site: NewSite) -> None:
    """Carries over the logo, the copyright notice, the styles and the scripts."""
    name = config.get("theme.name", "mkdocs")
    config.left_out(
        "theme", f"the theme '{name}', with its colours and features: the site has the docs theme"
    )
    _import_overrides(config, files, site)
    logo = config.get("theme.logo", "")
    if logo and _exists(config, "theme.logo", logo, site):
        site.set("params.logo", logo)
    if notice := config.get("copyright", ""):
        site.set("params.author", re.sub(r"(?i)\A(?:copyright|©|\(c\)|\s)+", "", plain_text(notice)))
    _import_styles(config, site)
    _import_scripts(config, site)


def _import_overrides(config: Config, files: DocsFiles, site: NewSite) -> None:
    """Copies the files that `custom_dir` publishes, and reports its templates."""
    folder = config.get("theme.custom_dir", "")
    for path in config.source.files(folder) if folder else []:
        name = path.removeprefix(f"{normpath(folder)}/")
        if name.endswith((".html", ".py")):
            config.source.account_for(path)
            site.report.needs_review(
                path, 0, "this part of the theme is not translated: rewrite it in layouts/"
            )
        elif not re.search(r"(?:\A|/)\.", name) and name not in files.others:
            site.copy(path, f"static/{name}")


def _import_styles(config: Config, site: NewSite) -> None:
    sheets, links = [], []
    if (icon := config.get("theme.favicon", "")) and _exists(config, "theme.favicon", icon, site):
        links.append(f'<link rel="icon" href="{_address(icon)}">')
    pages = (site.read(path) for path in site.paths() if path.endswith(".md"))
    if any(map(_MATERIAL_CLASSES.search, pages)):
        sheets.append("theme/material.css")
        site.write(
            "static/theme/material.css", package_files(__package__).joinpath("material.css").read_bytes()
        )
    for url in map(str, config.get("extra_css", list[Any]())):
        if EXTERNAL.match(url):
            links.append(f'<link rel="stylesheet" href="{_address(url)}">')
        elif _exists(config, f"extra_css.{url}", url, site):
            sheets.append(_local(url))
            config.needs_review(f"extra_css.{url}", f"{url} was written for the old theme: check its rules")
    if sheets:
        site.set("params.stylesheets", sheets)
    _extend_partial(site, "styles", links)


def _import_scripts(config: Config, site: NewSite) -> None:
    tags: list[str] = []
    for entry in config.get("extra_javascript", list[Any]()):
        options = entry if isinstance(entry, dict) else {"path": entry}
        url = str(options.get("path"))
        if not _exists(config, f"extra_javascript.{url}", url, site):
            continue
        if not EXTERNAL.match(url):
            config.needs_review(f"extra_javascript.{url}", f"{url} was written for the old theme: check it")
            script = f"static/{_local(url)}"
            if site.has(script) and b"document$" in site.read(script) and _DOCUMENT_EVENTS not in tags:
                tags.insert(0, _DOCUMENT_EVENTS)
        is_module = options.get("type") == "module" or (url.endswith(".mjs") and not isinstance(entry, dict))
        flags = [' type="module"'] * is_module + [
            f" {flag}" for flag in ("async", "defer") if options.get(flag)
        ]
        # The theme loads scripts in the head, and these expect the body to be there.
        tags.append(f'<script src="{_address(url)}"{"".join(flags) or " defer"}></script>')
    _extend_partial(site, "scripts", tags)


def _extend_partial(site: NewSite, name: str, tags: list[str]) -> None:
    if tags:
        site.write(f"layouts/partials/{name}.vm", "\n".join(["#super()", *tags, ""]))


def _address(url: str) -> str:
    """The VTL that prints a file's address."""
    return vtl.text(escape(url)) if EXTERNAL.match(url) else f"$site.url({vtl.literal('/' + _local(url))})"


def _local(url: str) -> str:
    return normpath(re.split("[?#]", url)[0]).lstrip("/")


def _exists(config: Config, key: str, url: str, site: NewSite) -> bool:
    if EXTERNAL.match(url) or site.has(f"static/{_local(url)}") or site.has(f"content/{_local(url)}"):
        return True
    config.left_out(key, f"{url}, which is not in the docs folder")
    return False
