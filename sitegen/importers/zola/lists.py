"""Carries over how lists are ordered and paged, and the sections that redirect."""

import re
from typing import Any

from sitegen.importers.new_site import NewSite
from sitegen.importers.zola.config import Config, Table
from sitegen.importers.zola.feeds import convert_feeds
from sitegen.importers.zola.pages import Content, ZolaPage
from sitegen.model.urls import EXTERNAL

_USUAL_PATH = "page/:number/"
_REVERSED = re.compile(rb"\bsection\.pages\s*\|\s*reverse\b")
_USED_TEMPLATE = re.compile(rb"""\{%-?\s*(?:extends|include)\s+["']([^"']+)""")
_ORDERS = {"date": "asc", "update_date": "asc"} | dict.fromkeys(
    ("title", "title_bytes", "weight", "slug", "permalink"), "desc"
)


def convert_lists(config: Config, content: Content, templates: dict[str, str], site: NewSite) -> None:
    """Sets paging, feeds and redirects, and changes the front matter of the sections that need it."""
    paged_terms = [each for each in config.taxonomies if each.get("paginate_by", 0)]
    paged = paged_terms + [
        each.front_matter for each in content.sections if each.front_matter.get("paginate_by", 0)
    ]
    # The smallest size keeps the address of every page of every term.
    site.set("paginate", min((each.get("paginate_by", 0) for each in paged_terms), default=0))
    usual_path = _paging_path(paged[0]) if paged else _USUAL_PATH
    if usual_path != _USUAL_PATH:
        site.set("pagination.path", usual_path)
    if paged:
        site.set("pagination.redirect_first", True)
    for taxonomy in paged_terms:
        if (
            _paging_path(taxonomy) != usual_path
            or taxonomy.get("paginate_by", 0) != site.settings["paginate"]
        ):
            name = taxonomy.get("name", "")
            message = f"all terms are paged alike, so those of '{name}' are paged differently now"
            site.report.needs_review(config.path, taxonomy.line(""), message)
    convert_feeds(config, content, templates, site)
    for section in content.sections:
        _order(section, templates, site)
        _listing(section, content, usual_path)
        if target := section.front_matter.get("redirect_to", ""):
            del section.file.meta["redirect_to"]
            if content.is_published(section) or "render" in section.file.meta:
                target = target if EXTERNAL.match(target) else f"/{target.removeprefix('@').lstrip('/')}"
                site.settings.setdefault("redirects", {})[section.path] = target


def _paging_path(table: Table) -> str:
    return f"{table.get('paginate_path', 'page').strip('/')}/:number/".lstrip("/")


def _order(section: ZolaPage, templates: dict[str, str], site: NewSite) -> None:
    keys = section.front_matter
    template = keys.get("template", "section.html" if section.folder else "index.html")
    is_reversed = keys.get("paginate_reversed", False) or _reverses_pages(template, templates, site)
    if is_reversed and (order := keys.get("sort_by", "")) in _ORDERS:
        section.file.meta["sort_by"] = f"{order} {_ORDERS[order]}"
        section.file.meta.pop("paginate_reversed", None)


def _reverses_pages(name: str, templates: dict[str, str], site: NewSite) -> bool:
    """Whether a template, or one that it extends or includes, lists its section's pages from the last."""
    names = [name]
    for each in names:
        text = site.source.peek(templates[each]) if each in templates else b""
        if _REVERSED.search(text):
            return True
        names += {found.decode(errors="replace") for found in _USED_TEMPLATE.findall(text)} - set(names)
    return False


def _listing(section: ZolaPage, content: Content, usual_path: str) -> None:
    """Gives a section a `paginate` map, if a size alone would not list what Zola lists."""
    size, listing = section.front_matter.get("paginate_by", 0), dict[str, Any]()
    if size and (path := _paging_path(section.front_matter)) != usual_path:
        listing["path"] = path
    if not section.folder and (folders := _home_folders(section, content, size)):
        listing |= {"from": "/", "where": {"section": folders}}
    if listing:
        for key in ("paginate_by", "paginate_path"):
            section.file.meta.pop(key, None)
        section.file.meta["paginate"] = {"size": size} | listing


def _home_folders(home: ZolaPage, content: Content, size: int) -> list[str]:
    """The top folders that Zola's home page lists, if it is a list and sitegen's would have other pages."""
    if not size and home.front_matter.get("sort_by", "none") == "none":
        return []
    folders = [""] + [
        each.folder
        for each in content.sections
        if each.language == home.language and each.file.meta.get("transparent") and "/" not in each.folder
    ]
    pages = [page for page in content.singles if page.language == home.language]
    listed = [page for page in pages if page.section_folder.partition("/")[0] in folders]
    usual = [page for page in pages if page.has_date] or pages
    # A few pages such as "About" beside a blog's folder are not what the home page's template shows.
    is_list = bool(size and listed) or len(listed) * 3 > len(pages)
    return folders if is_list and listed != usual else []
