"""`$text`: messages by key, from the .properties files among the templates."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from engine.errors import Source
from engine.languages.vtl.runtime.values import to_text
from engine.runtime.hosting import Record
from engine.runtime.render import Render
from engine.tools.locales import DEFAULT_LOCALE, locale_name
from engine.tools.messages import format_message
from engine.tools.tool import spread

_LINE = re.compile(
    r"^[ \t\f]*+(?:[#!].*|((?:\\[\s\S]|[^\s=:\\])++)[ \t\f]*+[=:]?[ \t\f]*+((?:\\[\s\S]|.)*+))", re.M
)
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|\n[ \t\f]*|(.))")
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f"}


def _unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        return chr(int(found[1], 16)) if found[1] else _CONTROLS.get(found[2], found[2] or "")

    # A character beyond 16 bits is written as two escapes.
    return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _entries(render: Render, source: Source) -> dict[str, str]:
    """The messages in a file, which is parsed once for as long as the engine has that text."""
    known: dict[str, tuple[str, dict[str, str]]] = render.catalog.state.setdefault(ResourceTool, {})
    text, entries = known.get(source.path, (None, {}))
    if text != source.text:
        render.make_text(len(source.text))
        lines = _LINE.findall(re.sub(r"\r\n?", "\n", source.text))
        entries = {_unescaped(key): _unescaped(value) for key, value in lines if key}
        known[source.path] = source.text, entries
    return entries


@dataclass(frozen=True, slots=True, eq=False)
class ResourceTool(Record):
    """The `$text` tool, and each key below it. A key prints as its message, or else as ???key???."""

    render: Render
    key: str = ""
    bundle: str = "resources"
    locale: str = DEFAULT_LOCALE
    values: tuple[object, ...] = ()

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "get": lambda tool, key: tool.below(to_text(key)),
        "bundle": lambda tool, name: replace(tool, bundle=to_text(name)),
        "locale": lambda tool, locale: replace(tool, locale=locale_name(locale)),
        "insert": lambda tool, *values: tool.inserting(spread(values)),
    }

    def field(self, name: str) -> object:
        if name == "keys":
            return self._keys()
        if self.key and name in ("exists", "raw"):
            return self._raw() if name == "raw" else self._raw() is not None
        return self.below(name)

    def below(self, name: str) -> "ResourceTool":
        self.render.make_text(len(self.key) + len(name))
        return replace(self, key=f"{self.key}.{name}" if self.key else name)

    def inserting(self, values: list[object]) -> "ResourceTool":
        self.render.make_items(len(self.values) + len(values))
        return replace(self, values=(*self.values, *values))

    def _bundles(self) -> Iterable[dict[str, str]]:
        """The messages of each file, from that of the whole locale to that of none."""
        parts = [self.bundle.replace(".", "/"), *self.locale.split("_")]
        for count in range(len(parts), 0, -1):
            self.render.spend(10)
            if source := self.render.find_source("_".join(parts[:count]) + ".properties"):
                yield _entries(self.render, source)

    def _raw(self) -> str | None:
        return next((entries[self.key] for entries in self._bundles() if self.key in entries), None)

    def _keys(self) -> list[str]:
        prefix = f"{self.key}." if self.key else ""
        keys = {key for entries in self._bundles() for key in entries}
        self.render.make_items(len(keys), 8 * len(keys))
        return sorted(key.removeprefix(prefix) for key in keys if key.startswith(prefix))

    def __str__(self) -> str:
        if (raw := self._raw()) is None:
            return f"???{self.key}???" if self.key else ""
        return format_message(self.render, raw, self.values, self.locale)
