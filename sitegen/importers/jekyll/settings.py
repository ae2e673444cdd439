"""Turns `_config.yml` and the settings of the common plugins into sitegen's settings."""

import re
from posixpath import dirname
from typing import Any

from sitegen.content.dates.zones import find_zone
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.html_pages import drop_post_list
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map

# Jekyll's own keys. Every other one is the site's, and goes to `params`.
_CONVERTED = (
    *("title", "description", "url", "baseurl", "timezone", "lang", "locale", "source", "destination"),
    *("permalink", "collections", "collections_dir", "defaults", "include", "exclude", "plugins"),
    *("gems", "markdown", "markdown_ext", "kramdown", "highlighter", "sass", "paginate"),
    *("paginate_path", "pagination", "feed", "data_dir", "includes_dir", "layouts_dir"),
    *("excerpt_separator", "future", "header_pages", "jekyll-archives"),
)
_WITHOUT_EFFECT = (
    *("theme", "remote_theme", "plugins_dir", "safe", "whitelist", "lsi", "incremental", "profile"),
    *("liquid", "port", "host", "detach", "livereload", "keep_files", "encoding", "strict_front_matter"),
    *("limit_posts", "show_drafts", "unpublished", "redcarpet", "rdiscount", "commonmark"),
    *("compress_html", "webrick", "quiet", "verbose", "relative_permalinks"),
)
_COVERED_PLUGINS = (
    *("jekyll-feed", "jekyll-sitemap", "jekyll-seo-tag", "jekyll-redirect-from", "jekyll-paginate"),
    *("jekyll-gist", "jekyll-paginate-v2", "jekyll-archives", "jekyll-avatar", "jekyll-include-cache"),
    *("jekyll-optional-front-matter", "github-pages", "jekyll-readme-index", "jekyll-relative-links"),
    *("jekyll-titles-from-headings", "jekyll-default-layout", "jekyll-remote-theme"),
    *("jekyll-sass-converter", "jekyll-watch"),
)
_MENU_NAME = re.compile(r"(?:(?:primary|main|top|header)[_-]?)?(?:nav(?:igation|bar)?|menus?)(?:[_-]links)?")


def import_settings(site: NewSite, config: Config) -> None:
    source = site.source
    texts = {
        "title": config.text("title") or config.text("name"),
        "description": re.sub(r"<[^<>]*>", "", config.text("description")).strip(),
        "base_url": _base_url(site, config),
        "language": (config.text("lang") or config.text("locale")).replace("_", "-"),
    }
    site.settings |= {key: value for key, value in texts.items() if value}
    if not re.fullmatch(r"[a-zA-Z]{2,3}(?:-\w+)*", texts["language"]):
        site.settings.pop("language", None)
    # Jekyll knows no languages, so `a.de.md` is a page like any other.
    site.set("languages", [site.settings.get("language", "en")])
    if zone := config.text("timezone"):
        try:
            source.zone = find_zone(zone)
            site.set("timezone", zone)
        except ValueError as error:
            site.report.left_out(config.path, source.line_of_key(config.path, "timezone"), str(error))
    site.set("markdown", {"smart_punctuation": True, "code_options": True, "footnote_ids": "fn:{label}"})
    _report_unconverted(site, config)
    own = {key: value for key, value in config.values.items() if key not in (*_CONVERTED, *_WITHOUT_EFFECT)}
    # The bundled themes read these too, as a name and as files of the site.
    for key in ("logo", "image", "stylesheets"):
        if key in own and not (
            isinstance(own[key], str) and source.is_file(config.root + own[key].lstrip("/"))
        ):
            site.report.left_out(config.path, source.line_of_key(config.path, key), f"'{key}' names no file")
            del own[key]
    if own := {key: value for key, value in own.items() if value is not None}:
        site.set("params", own)


def _base_url(site: NewSite, config: Config) -> str:
    origin, cname = config.text("url").rstrip("/"), f"{config.root}CNAME"
    if not origin and site.source.is_file(cname):
        origin = site.source.peek(cname).decode(errors="replace").strip()
    if origin and not re.match(r"https?://", origin):
        origin = f"https://{origin.lstrip('/')}"
    if "://" in config.baseurl:
        return f"{config.baseurl[1:]}/"
    return f"{origin}{config.baseurl}/" if origin or config.baseurl else ""


def _report_unconverted(site: NewSite, config: Config) -> None:
    def line(key: str) -> int:
        return site.source.line_of_key(config.path, key)

    for key in config.values.keys() & _WITHOUT_EFFECT:
        site.report.left_out(config.path, line(key), f"'{key}' has no counterpart")
    for plugin in config.plugins.difference(_COVERED_PLUGINS):
        message = f"the plugin {plugin} has no counterpart, so what it added to the site is missing"
        site.report.needs_review(config.path, line("plugins") or line("gems"), message)
    if config.table("kramdown").get("hard_wrap"):
        message = "'hard_wrap' has no counterpart: end a line with a backslash to break it"
        site.report.needs_review(config.path, line("kramdown.hard_wrap"), message)


def import_archives(site: NewSite, config: Config, pages: list[Document]) -> None:
    """The term pages of jekyll-archives."""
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


def import_feeds(site: NewSite, config: Config, documents: list[Document]) -> list[Document]:
    """Sets the feeds' files, and returns the documents without those that sitegen now writes itself."""
    files: dict[str, str] = {}
    rest = []
    for document in documents:
        body = document.page.body if document.suffix in (".xml", ".rss", ".atom") else ""
        kind = "rss" if "<rss" in body else "atom" if "<feed" in body else ""
        is_feed = kind and kind not in files and re.search(r"in site\.posts", body)
        if is_feed:
            files[kind] = document.url.lstrip("/")
        if is_feed or (document.url == "/sitemap.xml" and "<urlset" in body):
            site.report.left_out(document.page.path, 0, f"sitegen writes {document.url} itself")
        else:
            rest.append(document)
    options = config.table("feed")
    path = str(options.get("path") or "feed.xml").lstrip("/")
    if "jekyll-feed" in config.plugins and f"/{path}" not in (each.url for each in documents):
        if "atom" in files:
            site.write(f"content/{path}.vm", _feed_template("$site.pages", path))
        files.setdefault("atom", path)
    if files:
        site.set("feeds", {"formats": list(files), "files": files})
    if isinstance(options.get("posts_limit"), int):
        site.set("feeds.limit", options["posts_limit"])
    for path, pages in _further_feeds(options).items() if "jekyll-feed" in config.plugins else ():
        site.write(f"content/{path}.vm", _feed_template(pages, path))
    return rest


def _further_feeds(options: dict[str, Any]) -> dict[str, str]:
    """jekyll-feed's feeds of categories and collections: the path of each, and the VTL for its pages."""
    feeds = {
        f"feed/{name}.xml": f'$collection.where($site.pages, "categories", "{name}")'
        for name in as_list(options.get("categories"))
    }
    listed = options.get("collections")
    for name in listed if isinstance(listed, dict) else as_list(listed):
        path = as_map(as_map(listed).get(name)).get("path") or f"feed/{name}.xml"
        if name != "posts":
            feeds[str(path).lstrip("/")] = f'$collection.where($site.pages, "section", "{name}")'
    return feeds


def _feed_template(pages: str, path: str) -> str:
    return f"""\
#set($posts = $collection.limit($collection.where({pages}, "date"), 10))
#set($time = "yyyy-MM-dd'T'HH:mm:ssXXX")
<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>$site.absolute("/{path}")</id>
<link rel="self" href="$site.absolute("/{path}")"/>
<title>$site.title</title>
<author><name>$site.title</name></author>
<updated>$!collection.first($posts).updated.format($time)</updated>
#foreach($post in $posts)
<entry>
<id>$post.permalink</id>
<link href="$post.permalink"/>
<title>$post.title</title>
<updated>$post.updated.format($time)</updated>
<content type="html" xml:base="$post.permalink">$esc.xml($post.content)</content>
</entry>
#end
</feed>
"""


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
    lists = lists if isinstance(size, int) and size > 0 else []
    if lists or (isinstance(size, int) and size > 0):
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


def import_menu(site: NewSite, config: Config, data: dict[str, Any], pages: list[Document]) -> None:
    """The main menu, from minima's `header_pages` or from a list that is named as menus usually are."""
    by_name = {page.name: page for page in pages if not page.collection}
    named = [by_name.get(str(name)) for name in as_list(config.values.get("header_pages"))]
    entries: list[Any] = [page.target for page in named if page]
    for name, value in (*config.values.items(), *data.items()):
        if not entries and _MENU_NAME.fullmatch(name):
            entries = _menu_entries(as_map(value).get("main", value))
    if entries:
        site.set("menus.main", entries)


def _menu_entries(items: Any) -> list[dict[str, Any]]:
    if isinstance(items, dict):
        items = [{"name": name, "url": url} for name, url in items.items()]
    entries = []
    for item in map(as_map, as_list(items)):
        name = next(filter(None, map(item.get, ("title", "name", "text", "label"))), None)
        url = next(filter(None, map(item.get, ("url", "link", "href", "path"))), None)
        if isinstance(name, str) and isinstance(url, str):
            entries.append({"name": name, "url": url})
    return entries
