"""Where sitegen will publish the pages of the new site, so that an importer can correct those that moved."""

import math
import time
from contextlib import suppress

from sitegen.content.files.names import HTML_SUFFIXES, MARKDOWN_SUFFIXES
from sitegen.content.pages import load_page
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.new_site import NewSite
from sitegen.model.data import Data
from sitegen.model.entries import CONTENT
from sitegen.model.indexing.files import index_files
from sitegen.model.indexing.pages import index_pages
from sitegen.model.site import Site
from sitegen.model.tree.builder import Selection


def _ignore(diagnostic: Diagnostic) -> None:
    """The finished site is checked, and its mistakes are reported then."""


def index_new_site(site: NewSite, with_drafts: bool = True) -> Site:
    """The model of the site as it has been written so far. Future and expired pages go with drafts."""
    settings = site.read_settings()
    records, files = {}, []
    suffixes = (*MARKDOWN_SUFFIXES, *settings.asciidoc.suffixes)  # These need no front matter.
    for path in site.paths():
        if path.startswith(CONTENT) and path.lower().endswith(suffixes + HTML_SUFFIXES):
            with suppress(SiteError):
                record = load_page(site.read(path), path, settings.reading, _ignore)
                if record.has_front_matter or path.lower().endswith(suffixes):
                    records[path] = record
        if path.startswith(CONTENT) and path not in records:
            files.append(path)
    selection = Selection(True, True, -math.inf) if with_drafts else Selection(False, False, time.time())
    model = index_pages(settings, records, (), Data({}, _ignore), selection, _ignore)
    index_files(model, files, records, lambda _withheld_page: "")
    return model


def page_paths(site: NewSite) -> dict[str, str]:
    """The path of each page and file in content/, such as `/posts/a/` for `content/posts/a.md`."""
    model = index_new_site(site)
    return model.files | {page.source: page.path for page in model.pages.values() if page.source}
