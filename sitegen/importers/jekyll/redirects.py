"""The `redirect_from` and `redirect_to` of jekyll-redirect-from."""

import json
from posixpath import splitext

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.targets import is_published
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list


def import_redirects(site: NewSite, config: Config, documents: list[Document]) -> list[Document]:
    """Makes a setting of each page that has `redirect_to`, and returns the other documents."""
    taken = {document.url for document in documents if is_published(document)}
    listed: dict[str, str] = {}
    pages = []
    for document in documents:
        old_paths = _old_paths(site, document, taken) if is_published(document) else []
        target = next(map(str, as_list(document.get("redirect_to"))), "")
        if target and is_published(document):
            old_paths.append(document.url)
            site.settings.setdefault("redirects", {}).update(dict.fromkeys(old_paths, target))
            site.report.converted("redirects")
        else:
            pages.append(document)
        address = target or config.text("url") + config.baseurl + document.url
        listed |= dict.fromkeys(old_paths, address)
    if "jekyll-redirect-from" in config.plugins and config.table("redirect_from").get("json") is not False:
        site.write("static/redirects.json", json.dumps(listed, indent=2) + "\n")
    return pages


def _old_paths(site: NewSite, document: Document, taken: set[str]) -> list[str]:
    """The paths that are to lead to a document. Its `redirect_from` is made to name just those."""
    page, written = document.page, as_list(document.get("redirect_from"))
    spelled, paths = [], []
    for each in map(str, written):
        # The plugin writes `/old` to old.html.
        name = each if each.endswith("/") or splitext(each)[1] else f"{each}.html"
        path = f"/{name.lstrip('/')}".removesuffix("index.html")
        if path in taken:
            reason = f"the redirect from {each}: a page or another redirect is there"
            site.report.left_out(page.path, page.line_of_key("redirect_from"), reason)
        else:
            taken.add(path)
            spelled.append(name)
            paths.append(path)
    if spelled != written:
        page.meta["redirect_from"] = spelled
    return paths
