"""Carries over the feeds of jekyll-feed, and those that the site wrote in Liquid."""

import re
from typing import Any

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map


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
