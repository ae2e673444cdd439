"""The settings on which the reading of a page or a data file depends."""

from dataclasses import dataclass, field
from datetime import tzinfo

from sitegen.content.asciidoc.settings import AsciiDocSettings
from sitegen.content.encodings.decoding import Encoding
from sitegen.content.limits import Limits
from sitegen.content.zones import find_zone


@dataclass(frozen=True)
class ReadingSettings:
    """All that a parsed record depends on, beside its file. Its repr can therefore key a cache."""

    encoding: Encoding
    limits: Limits
    timezone: str
    taxonomies: tuple[str, ...]
    languages: tuple[str, ...]  # the site's own comes first
    asciidoc: AsciiDocSettings = field(default_factory=AsciiDocSettings)

    @property
    def zone(self) -> tzinfo:
        return find_zone(self.timezone)
