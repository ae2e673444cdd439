"""Resolves what a page links to: a source file, a file beside it, or a path in the site."""

import posixpath
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote, unquote, urljoin

from sitegen.content.files.names import MARKDOWN_SUFFIXES, loose
from sitegen.model.entries import CONTENT
from sitegen.model.languages import counterparts, names_language
from sitegen.model.page import Page
from sitegen.model.site import Site
from sitegen.model.urls import EXTERNAL, output_of
from sitegen.patterns import lazy_pattern

_PATH_AND_REST = lazy_pattern(r"([^?#]*)(.*)", re.DOTALL)


class Link(NamedTuple):
    """A resolved link: the URL to write, the page's id or the file that it leads to, and what is wrong.

    `on_demand` is the output of a file that is published only because it is linked to.
    """

    url: str
    page: str = ""
    file: str = ""
    problem: str = ""
    is_withheld: bool = False
    on_demand: str = ""


def is_internal(target: str) -> bool:
    """Whether a target names another page or file of this site."""
    return target[:1] not in ("", "#", "?") and not EXTERNAL.match(target)


def resolve_link(site: Site, copied: Mapping[str, str], origin: Page, target: str) -> Link:
    """Resolves a target that is written on the page `origin`.

    `copied` gives the source of each output that is a plain copy.
    """
    if not is_internal(target):
        return Link(target)
    written, rest = _PATH_AND_REST.findall(target)[0]
    source = _find_source(site, origin, written)
    link = _by_source(site, origin, written, source) or _by_url(site, copied, origin, written)
    link = link._replace(url=link.url + rest)
    if link.file:
        return link
    skip = site.skipped.get(link.page or source) or site.skipped_files.get(source)
    if skip is None:
        is_known = source in site.pages or source in site.broken
        if is_known or not written.lower().endswith((*MARKDOWN_SUFFIXES, *site.settings.asciidoc.suffixes)):
            return link
        return link._replace(problem=f"the link leads to {unquote(written)}, which does not exist")
    state = skip.state
    if source in site.skipped_files and skip.because != source:
        state = f"is left out because {skip.because} {state}"
    problem = f"the link leads to {unquote(written)}, which {state}" if origin.visibility.is_rendered else ""
    return link._replace(problem=problem, is_withheld=True)


def _by_source(site: Site, origin: Page, written: str, source: str) -> Link | None:
    if page := site.pages.get(source):
        if not names_language(written, origin, page, site.language_folders):
            page = site.in_language(page, origin.language) or page
        return Link(site.address.url(page.path), page.id)
    if path := site.files.get(source):
        is_wanted = source in site.on_demand and origin.visibility.is_rendered
        return Link(site.address.url(path), file=source, on_demand=path[1:] if is_wanted else "")
    return None


def _find_source(site: Site, origin: Page, written: str) -> str:
    """The source that a link names, from the page's own folder, or from content/ after "/" or "@/"."""
    name = unquote(written).replace("\\", "/")
    if name.startswith(("/", "@/")):
        below = name.removeprefix("@").lstrip("/")
        candidates = [CONTENT + below, below]
    else:
        candidates = [posixpath.join(posixpath.dirname(origin.source) or CONTENT, name)]
    candidates = [posixpath.normpath(candidate) for candidate in candidates]
    candidates += counterparts(candidates[0], origin.language, site.settings.language, site.language_folders)
    for candidate in candidates:
        if any(candidate in known for known in (site.entries, site.files, site.skipped_files, site.broken)):
            return candidate
    if name.endswith("/") or "." not in posixpath.basename(name):
        return ""
    wanted = loose(candidates[0])
    # Jekyll and mdBook link to `a.md` as `a.html`.
    is_html = wanted.endswith(".html") and not name.startswith("/")
    asciidoc = site.settings.asciidoc.suffixes
    # Asciidoctor takes every document for an `.adoc`.
    others = (*MARKDOWN_SUFFIXES, *asciidoc) if is_html else asciidoc if wanted.endswith(".adoc") else ()
    names = [wanted, *(wanted.rpartition(".")[0] + suffix for suffix in others)]
    return next(filter(None, map(site.by_loose_name.get, names)), "")


def _joined(path: str, written: str) -> str:
    """A relative URL, resolved against a path. As in a browser, `..` stops at the root."""
    return "/" + urljoin(quote(path), written).lstrip("/")


def _by_url(site: Site, copied: Mapping[str, str], origin: Page, written: str) -> Link:
    def look_up(url: str) -> Link:
        path = unquote(url)
        if not path.isascii() and output_of(path) not in copied:  # A Mac may save `é` as `e` and an accent.
            forms = (unicodedata.normalize(form, path) for form in ("NFC", "NFD"))
            if stored := next((form for form in forms if output_of(form) in copied), ""):
                path, url = stored, quote(stored)
        page = site.by_path.get(path.removesuffix("index.html")) or site.by_path.get(f"{path}/")
        output = output_of(path)
        if output not in copied and (source := site.on_demand_outputs.get(output)):
            return Link(
                base + url[1:], file=source, on_demand=output if origin.visibility.is_rendered else ""
            )
        return Link(base + url[1:], page.id if page else "", copied.get(output, ""))

    base = site.address.base_path
    if not written.startswith("/"):
        link = look_up(_joined(origin.path, written))
        if link.page or link.file or not origin.source:
            return link
        # As on GitHub, "../guide/" may also be meant from the source's own folder.
        beside = look_up(_joined("/" + origin.source.removeprefix(CONTENT), written))
        if beside.page or beside.file:
            return beside
        # A bundle's files are published once, and its translations share them.
        shared = look_up(
            _joined("/" + origin.path.removeprefix(site.editions[origin.language].root), written)
        )
        return shared if shared.file else link
    link = look_up(written)
    has_prefix = base != "/" and f"{written}/".startswith(base)
    if not has_prefix:
        return link
    bare = look_up(written[len(base) - 1 :] or "/")
    # A section may share the sub-path's name: /docs/intro/ under /docs/.
    return link if (link.page or link.file) and not (bare.file or bare.page) else bare
