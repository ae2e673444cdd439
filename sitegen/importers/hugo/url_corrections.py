"""Corrects the URLs that would differ from Hugo's under the new settings alone."""

from posixpath import join

from sitegen.importers.addresses import index_new_site
from sitegen.importers.hugo.config import Config
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.hugo.pages import Page
from sitegen.importers.hugo.urls import TOKEN, permalink
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml
from sitegen.model.lists.pagination import is_paged, paginate
from sitegen.model.site import Site
from sitegen.model.urls import folder_of


def keep_urls(config: Config, site: NewSite, pages: list[Page], layouts: Layouts) -> None:
    """Adds a `url`, a list's page or a redirect wherever sitegen's own URL differs from Hugo's."""
    model = index_new_site(site)
    _separate_equal_urls(site, pages)
    paths = {page.source: page.path for page in model.pages.values()}
    for page in pages:
        if page.path and paths.get(page.target, page.url) != page.url:
            key = next((key for key in page.file.meta if key.lower() == "url"), "url")
            page.file.meta[key] = page.url
            site.write(page.target, page.file.text(), page.file.path)
            site.report.converted("pages given a url")
    _move_sections(config, site, model)
    _add_empty_taxonomies(config, site, model)
    _redirect_own_language(config, site, model)
    if layouts.may_paginate():
        _redirect_numbered_pages(site, index_new_site(site, with_drafts=False))


def _redirect_numbered_pages(site: NewSite, model: Site) -> None:
    """Leads each `/page/N/` that Hugo's list has, and sitegen's has not, to the list.

    A taxonomy's page and the docs theme's lists are whole, and the home page leaves out what has no date.
    """
    size, pattern = model.settings.paginate, model.settings.pagination.path
    taken = {page.path for page in model.pages.values()}
    for page in model.pages.values() if size else ():
        if page.kind == "taxonomy":
            count = len(page.terms.get(page.section, ()))
            first = 1 if model.settings.pagination.redirect_first else 2
        elif is_paged(page.kind, page.meta):
            count = len(model.pages_below(page))
            first = 2 if site.settings["theme"] == "docs" else paginate(model, page, size).total + 1
        else:
            continue
        for number in range(first, max(1, -(-count // size)) + 1):
            if (path := folder_of(page.path) + pattern.replace(":number", str(number))) not in taken:
                site.settings.setdefault("redirects", {})[path] = page.path


def _separate_equal_urls(site: NewSite, pages: list[Page]) -> None:
    """Gives its own URL to each page that shares one. Hugo publishes only one of them."""
    taken: dict[str, Page] = {}
    for number, page in enumerate(sorted(pages, key=lambda page: not page.is_list)):
        if page.get("draft") is True:
            continue
        first = taken.setdefault(page.url.lower(), page)
        if first is not page:
            page.url = f"{page.url.removesuffix('.html').rstrip('/')}-{number}/"
            message = f"choose its URL, which is now {page.url}: Hugo gave it that of {first.file.path}"
            site.report.needs_review(page.file.path, 0, message)


def _move_sections(config: Config, site: NewSite, model: Site) -> None:
    """Gives a page, for its `url`, to each top folder that has a permalink and no page."""
    for page in model.pages.values():
        is_bare = page.kind == "section" and not page.source and page.name == f"{page.section}/"
        if is_bare and (pattern := permalink(config, "section", page.section, page.language)):
            path = TOKEN.sub(page.path.strip("/").rpartition("/")[2], pattern).strip("/")
            root = "/" if page.language == model.settings.language else config.root(page.language)
            _add_list_page(site, model, page.language, page.section, {"url": f"{root}{path}/"})


def _add_list_page(site: NewSite, model: Site, language: str, name: str, meta: dict[str, object]) -> None:
    folder = model.language_folders.get(language, "")
    suffix = "" if folder or language == model.settings.language else f".{language}"
    site.write(join("content", folder, name, f"_index{suffix}.md"), f"---\n{to_yaml(meta)}---\n")


def _add_empty_taxonomies(config: Config, site: NewSite, model: Site) -> None:
    """Adds a page for each taxonomy that has no terms, since Hugo publishes one."""
    present = {
        (page.language.lower(), page.section) for page in model.pages.values() if page.kind == "taxonomy"
    }
    for language in model.editions if config.has_kind("taxonomy") else ():
        for name in model.settings.taxonomies:
            if (language.lower(), name) not in present:
                _add_list_page(site, model, language, name, {"title": name.capitalize(), "hidden": True})


def _redirect_own_language(config: Config, site: NewSite, model: Site) -> None:
    """Redirects what Hugo has in the default language's folder, and sitegen at the root."""
    root, redirects = f"/{config.language}/", {}
    if config.root(config.language) == root:
        lists = (page for page in model.pages.values() if page.language == model.settings.language)
        redirects = {root + page.path[1:]: page.path for page in lists if page.kind in ("taxonomy", "term")}
        if redirects:
            message = f"the taxonomies in {root} redirect to the root, and their feeds have moved there"
            site.report.needs_review(*config.place("defaultContentLanguageInSubdir"), message)
        if config.has_kind("404") and all(page.path != f"{root}404.html" for page in model.pages.values()):
            redirects[f"{root}404.html"] = "/404.html"
    elif len(config.languages) > 1 and all(page.path != root for page in model.pages.values()):
        redirects = {root: "/"}
    if redirects:
        site.set("redirects", redirects)
