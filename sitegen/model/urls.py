"""Makes paths, output files and URLs out of names, patterns and front matter."""

import re
import unicodedata
from datetime import datetime
from functools import lru_cache
from urllib.parse import unquote

from sitegen.content.slugs import slugify, styled_slug
from sitegen.patterns import lazy_pattern

EXTERNAL = lazy_pattern(r"[a-zA-Z][a-zA-Z0-9+.-]*:|//")
_PLAIN_NAME = lazy_pattern(r"[a-z0-9]+(?:[-_.]+[a-z0-9]+)*")
_NAME_PUNCTUATION = lazy_pattern(r"(?<=[^\W_])([_.]+)(?=[^\W_])")
_FILE_SUFFIXES = (".html", ".htm", ".xhtml", ".xml", ".txt", ".json", ".php")
_TOKEN = lazy_pattern(r":([a-z]+)")
_MONTHS = "january february march april may june july august september october november december"
_DATE_TOKENS = ("year", "month", "day", "monthname", "yearday", "hour", "minute", "second")
_LONGEST_NAME = 255


def name_slug(name: str, style: str = "words") -> str:
    """A file's name as part of a URL. Unlike a title, it keeps the dots and underscores between words."""
    if style != "words":
        return styled_slug(name, style)
    if len(name) < 100 and _PLAIN_NAME.fullmatch(name):
        return name
    parts = _NAME_PUNCTUATION.split(name)
    parts[::2] = map(slugify, parts[::2])
    slug = "".join(parts)
    return slug if len(slug.encode()) < _LONGEST_NAME else slugify(name)


@lru_cache(maxsize=4096)
def folder_path(folder: str, style: str = "words") -> str:
    """A folder's path in URLs: "Posts/My Trip" gives "posts/my-trip/"."""
    return "".join(f"{name_slug(name, style)}/" for name in folder.split("/") if name)


def clean_path(text: str) -> str:
    """A URL as typed in front matter, as a path in the site. Raises ValueError with the cause."""
    if EXTERNAL.match(text):
        raise ValueError("it must be a path in this site, such as /about/")
    typed = unicodedata.normalize("NFC", unquote(text.strip())).replace("\\", "/")
    if "?" in text or "#" in text or not typed.replace("\u200c", "").replace("\u200d", "").isprintable():
        raise ValueError("it cannot hold '?', '#' or control characters")
    names = [name for name in typed.split("/") if name.strip(".")]
    if ".." in typed.split("/"):
        raise ValueError("'..' could lead outside the output folder")
    if any(name.lower() == ".git" or name.lower().startswith(".sitegen") for name in names):
        raise ValueError("that name is reserved")
    if any(len(name.encode()) > _LONGEST_NAME for name in names):
        raise ValueError(f"a file's name holds {_LONGEST_NAME} bytes at most")
    if names and names[-1] == "index.html":
        names.pop()
    elif names and names[-1].lower().endswith(_FILE_SUFFIXES) and not typed.endswith("/"):
        return "/" + "/".join(names)
    return "/" + "".join(f"{name}/" for name in names)


def output_of(path: str) -> str:
    """The output file of a path in the site."""
    return path[1:] + "index.html" if path.endswith("/") else path[1:]


def folder_of(path: str) -> str:
    """The folder that goes with a page's path: "/a/" for both "/a/" and "/a.html"."""
    return path if path.endswith("/") else path.rpartition(".")[0] + "/"


def is_pattern(url: str) -> bool:
    """Whether a page's `url` has permalink tokens."""
    return url.startswith(":") or "/:" in url


def fill_pattern(pattern: str, names: dict[str, str], date: datetime | None) -> str:
    """A permalink pattern with its tokens replaced. Raises ValueError with the cause."""

    def value(found: re.Match[str]) -> str:
        token = found[1]
        if token in names:
            return names[token]
        if token not in _DATE_TOKENS:
            raise ValueError(f":{token} is not one of :{', :'.join([*_DATE_TOKENS, *names])}")
        if date is None:
            raise ValueError(f"it uses :{token}, and the page has no date")
        if token == "monthname":
            return _MONTHS.split()[date.month - 1]
        if token == "yearday":
            return str(date.timetuple().tm_yday)
        return f"{getattr(date, token):02}"

    return _TOKEN.sub(value, pattern)
