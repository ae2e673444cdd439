"""Carries over the lists of posts: their paging, and the term pages of jekyll-archives."""

import re
from posixpath import dirname

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.html_pages import drop_post_list
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map


def import_archives(site: NewSite, config: Config, pages: list[Document]) -> None:
    """Keeps the addresses of the term pages of jekyll-archives."""
    archives = config.table("jekyll-archives")
    enabled = as_list(archives.get("enabled"))
    for kind, taxonomy in (("tag", "tags"), ("category", "categories")):
        if taxonomy in enabled or "all" in enabled:
            pattern = str(as_map(archives.get("permalinks")).get(kind) or f"/{kind}/:name/")
            site.set(f"term_permalinks.{taxonomy}", pattern.replace(":name", ":slug"))
    names = "".join(str(page.get(key)) for page in pages for key in ("tag", "tags", "category", "categories"))
    if "term_permalinks" in site.settings and names.isascii():  # On such names this style is Jekyll's rule.
        site.set("slugs.terms", "ascii")
    if any(kind in enabled for kind in ("year", "month", "day", "all")):
        line = site.source.line_of_key(config.path, "jekyll-archives")
        site.report.needs_review(config.path, line, "sitegen makes no archives by year, month or day")


def import_paging(site: NewSite, config: Config, pages: list[Document]) -> None:
    """Leaves the list of posts, and its paging, to the theme."""
    size, path = config.values.get("paginate"), config.text("paginate_path", "/page:num")
    newer = config.table("pagination")  # jekyll-paginate-v2's
    if newer.get("enabled"):
        size, path = newer.get("per_page", 10), str(newer.get("permalink") or "/page:num/")
    folders = [f"/{path.strip('/')}"]
    while folders[-1] != "/":
        folders.append(dirname(folders[-1]))
    by_url = {page.url.rstrip("/") or "/": page for page in pages if not page.collection}
    marked = [page for page in pages if as_map(page.get("pagination")).get("enabled")]
    lists = marked or [by_url[folder] for folder in folders if folder in by_url][:1]
    is_paged = isinstance(size, int) and size > 0
    lists = lists if is_paged else []
    if is_paged:
        below = path.strip("/").removeprefix("" if marked or not lists else lists[0].url.lstrip("/"))
        site.set("paginate", size)
        ending = "" if below.endswith(".html") else "/"
        site.set("pagination.path", below.replace(":num", ":number").removesuffix("/index.html") + ending)
    has_posts = any(page.collection == "posts" for page in pages)
    for page in pages:
        is_list = any(page is each for each in lists)
        lists_all = re.search(r"in site\.posts\s*-?%\}", page.page.body)
        if (is_list or page.url == "/") and drop_post_list(page):
            if has_posts:
                page.page.meta["paginate"] = {"from": "posts", "size": 0} if lists_all else {"from": "posts"}
            site.report.left_out(page.page.path, 0, "its loop over the posts: the theme lists them")
        if is_list and has_posts:
            page.page.meta["paginate"] = {"from": "posts"}
