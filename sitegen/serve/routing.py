"""A request's path -> the file to send, a redirect, or the right 404 page."""

import mimetypes
import os
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from sitegen.diagnostics import Diagnostic

Parts = tuple[str, ...]

# Windows reads a backslash or a colon as a way to another folder or drive.
_FORBIDDEN = re.compile(r"[\0/\\:]" if os.name == "nt" else r"[\0/]")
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


class Snapshot(NamedTuple):
    """The site as of one build. `stamp` changes whenever what a browser would show does."""

    output: Path | None = None  # none until a build has succeeded
    base_path: str = "/"
    former_base_paths: frozenset[str] = frozenset()
    errors: tuple[Diagnostic, ...] = ()
    stamp: str = ""


class Found(NamedTuple):
    file: Path
    status: int = 200


class Redirect(NamedTuple):
    path: str
    status: int


def route(site: Snapshot, url_path: str) -> Found | Redirect | None:
    """None if the site has nothing for the path, not even a 404 page."""
    parts, base = _split(url_path), _split(site.base_path)
    inside = _below(base, parts)
    if inside is not None:
        if index := _file(site, (*inside, "index.html")):
            return Found(index) if url_path.endswith("/") else Redirect(_folder_url(parts), 301)
        if not url_path.endswith("/") and (file := _file(site, inside)):
            return Found(file)
    if base and not parts:
        return Redirect(_folder_url(base), 302)
    # A tab that was open while base_url changed follows its page.
    for former in sorted(site.former_base_paths, reverse=True):
        page = _below(_split(former), parts)
        if page is not None and _file(site, (*page, "index.html")):
            return Redirect(_folder_url(base + page), 302)
    return None if inside is None else _nearest_404(site, inside)


def content_type(file: Path) -> str:
    return _TYPES.get(file.suffix.lower(), "application/octet-stream")


def _nearest_404(site: Snapshot, parts: Parts) -> Found | None:
    """A language's own 404 page is in its folder, one below the root."""
    file = _file(site, (*parts[:1], "404.html")) or _file(site, ("404.html",))
    return Found(file, 404) if file else None


def _file(site: Snapshot, parts: Parts) -> Path | None:
    if site.output is None:
        return None
    if any(
        part in (".", "..") or _FORBIDDEN.search(part) or part.lower().startswith(".sitegen")
        for part in parts
    ):
        return None
    try:
        file = site.output.joinpath(*parts)
        return file if file.is_file() and file.resolve().is_relative_to(site.output.resolve()) else None
    except (OSError, ValueError):
        return None


def _split(url_path: str) -> Parts:
    return tuple(unquote(part, errors="surrogateescape") for part in url_path.split("/") if part)


def _below(base: Parts, parts: Parts) -> Parts | None:
    return parts[len(base) :] if parts[: len(base)] == base else None


def _folder_url(parts: Parts) -> str:
    return "/" + "".join(quote(part, safe="", errors="surrogateescape") + "/" for part in parts)
