"""Finds what a request's path stands for: an output, a redirect, or the right 404 page."""

import mimetypes
from collections.abc import Callable, Collection
from typing import NamedTuple
from urllib.parse import quote, unquote

from sitegen.content.files.names import suffix_of
from sitegen.serve.preview.folder import Output

Parts = tuple[str, ...]

# Python's own table and not the machine's, which may call a script plain text.
_TYPES = mimetypes.MimeTypes().types_map[True] | {
    ".atom": "application/atom+xml",
    ".avif": "image/avif",
    ".epub": "application/epub+zip",
    ".flac": "audio/flac",
    ".gz": "application/gzip",
    ".ics": "text/calendar",
    ".jfif": "image/jpeg",
    ".js": "text/javascript",
    ".m4a": "audio/mp4",
    ".map": "application/json",
    ".md": "text/markdown",
    ".mjs": "text/javascript",
    ".ogg": "audio/ogg",
    ".ogv": "video/ogg",
    ".otf": "font/otf",
    ".rss": "application/rss+xml",
    ".ttf": "font/ttf",
    ".webp": "image/webp",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".xhtml": "application/xhtml+xml",
    ".xml": "application/xml",
}


class ServedSite(NamedTuple):
    """The outputs that can be served, by their keys, and where.

    A planned output is missing only if it failed.
    """

    output: Callable[[str], Output | None]
    is_planned: Callable[[str], bool]
    base_path: str = "/"
    former_base_paths: Collection[str] = ()


class FoundOutput(NamedTuple):
    """An output to send, and the status to send it with."""

    output: Output
    status: int = 200


class Redirect(NamedTuple):
    """Another path to send the browser to."""

    path: str
    status: int


def route(site: ServedSite, url_path: str) -> FoundOutput | Redirect | None:
    """What a path leads to, or None if the site has nothing for it, not even a 404 page."""
    parts, base = _split(url_path), _split(site.base_path)
    inside = _below(base, parts)
    if inside is not None:
        keys = _keys(inside, is_folder=url_path.endswith("/"))
        for key in keys:
            if output := site.output(key):
                is_bare = key == _key((*inside, "index.html")) and not url_path.endswith("/")
                return Redirect(_folder_url(parts), 301) if is_bare else FoundOutput(output)
        if any(map(site.is_planned, keys)):
            return None
    if base and not parts:
        return Redirect(_folder_url(base), 302)
    # A tab that was open while base_url changed follows its page.
    for former in sorted(site.former_base_paths, reverse=True):
        page = _below(_split(former), parts)
        if page is not None and site.output(_key((*page, "index.html"))):
            return Redirect(_folder_url(base + page), 302)
    return None if inside is None else _nearest_404(site, inside)


def content_type(key: str) -> str:
    return _TYPES.get(suffix_of(key), "application/octet-stream")


def _keys(parts: Parts, is_folder: bool) -> list[str]:
    """The outputs that a path may mean. As on GitHub Pages, /about finds about.html before about/."""
    index = _key((*parts, "index.html"))
    return [index] if is_folder or not parts else [_key(parts), f"{_key(parts)}.html", index]


def _key(parts: Parts) -> str:
    """The key of an output. A slash that was escaped in the URL is part of a name, and matches none."""
    return "/".join(part.replace("/", "\0") for part in parts)


def _nearest_404(site: ServedSite, parts: Parts) -> FoundOutput | None:
    """The 404 page of the path's language, which is one folder below the root, or else the site's."""
    output = site.output(_key((*parts[:1], "404.html"))) or site.output("404.html")
    return FoundOutput(output, 404) if output else None


def _split(url_path: str) -> Parts:
    return tuple(unquote(part, errors="surrogateescape") for part in url_path.split("/") if part)


def _below(base: Parts, parts: Parts) -> Parts | None:
    return parts[len(base) :] if parts[: len(base)] == base else None


def _folder_url(parts: Parts) -> str:
    return "/" + "".join(quote(part, safe="", errors="surrogateescape") + "/" for part in parts)
