"""The `markdown` setting."""

from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class MarkdownSettings:
    """The flavor of Markdown, and its options."""

    flavor: str = "gfm"
    extensions: tuple[str, ...] = ()
    extension_configs: dict[str, Any] = field(default_factory=dict)
    highlight: bool = True
    smart_punctuation: bool = False
    math: bool | Literal["raw"] = False
    diagrams: bool = False
    code_options: bool = False
    summaries: bool = False
    definition_lists: bool = False
    hard_wraps: bool = False
    heading_ids: str = "github"
    footnote_ids: str = "fn-{number}"

    @property
    def hooks(self) -> tuple[str, ...]:
        """The names of the site's hooks.

        They are no key of the setting, so only `SettingsWithHooks` has any.
        """
        return ()

    @property
    def may_defer_fences(self) -> bool:
        return bool(self.math or self.diagrams or self.code_options or self.hooks)


@dataclass(frozen=True)
class SettingsWithHooks(MarkdownSettings):
    """The setting, and the names of the hooks that the site's layouts have."""

    hooks: tuple[str, ...] = ()
