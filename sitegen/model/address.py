"""Where a site is published."""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from sitegen.patterns import lazy_pattern

_NEEDS_NO_QUOTING = lazy_pattern(r"[\w/.~-]*", re.ASCII)


class Address(NamedTuple):
    """The host and the sub-path of a site.

    `origin` is like "https://example.org", or ""; `base_path` is like "/docs/", or "/".
    """

    origin: str
    base_path: str

    @classmethod
    def of(cls, base_url: str) -> "Address":
        """The address in a `base_url` setting."""
        parts = urlsplit(base_url)
        origin = base_url[: len(base_url) - len(parts.path)] if parts.netloc else ""
        return cls(origin, quote(unquote(parts.path)) or "/")

    def url(self, path: str) -> str:
        """The root-relative URL of a path in the site."""
        below = path[1:]
        return self.base_path + (below if _NEEDS_NO_QUOTING.fullmatch(below) else quote(below))

    def permalink(self, path: str) -> str:
        """The URL of a path in the site, with the host if there is one."""
        return self.origin + self.url(path)
