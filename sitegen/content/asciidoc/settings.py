"""The `asciidoc` setting."""

from dataclasses import dataclass, field

from sitegen.content.files.names import ASCIIDOC_SUFFIXES

# True sets an attribute without a value, and False unsets it.
Attributes = dict[str, str | bool]


@dataclass(frozen=True)
class AsciiDocSettings:
    """Whether AsciiDoc files are pages, and how they are converted."""

    enabled: bool = False
    attributes: Attributes = field(default_factory=dict)
    highlight: bool = True

    @property
    def suffixes(self) -> tuple[str, ...]:
        """Those of the files that are AsciiDoc pages."""
        return ASCIIDOC_SUFFIXES if self.enabled else ()
