"""The settings on which the reading of a page or a data file depends."""

from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, NamedTuple, Protocol

from sitegen.content.asciidoc.settings import AsciiDocSettings
from sitegen.content.dates.zones import find_zone
from sitegen.content.encodings.decoding import Encoding
from sitegen.content.limits import Limits


class ForeignHeader(NamedTuple):
    """The keys of a header in another generator's format, the line of each, and the offset of the body."""

    meta: dict[str, Any]
    lines: dict[str, int]
    body_start: int


class HeaderFormat(Protocol):
    """Another generator's way to head a page, which a bundled plugin supplies. Its repr keys a cache."""

    def read(self, text: str, path: str) -> ForeignHeader | None:
        """The header of a page that has no front matter, if it has one."""


@dataclass(frozen=True)
class ReadingSettings:
    """All that a parsed record depends on, beside its file. Its repr can therefore key a cache."""

    encoding: Encoding
    limits: Limits
    timezone: str
    taxonomies: tuple[str, ...]
    languages: tuple[str, ...]  # the site's own comes first
    asciidoc: AsciiDocSettings = field(default_factory=AsciiDocSettings)
    header_format: HeaderFormat | None = None

    @property
    def zone(self) -> tzinfo:
        return find_zone(self.timezone)
