"""Reads a map of settings against a schema, and gathers every mistake with its line."""

from collections.abc import Callable, Mapping
from datetime import UTC
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from sitegen.content.encodings.decoding import Encoding, decode
from sitegen.content.formats.coercion import CoercionError, as_map, fold, is_blank
from sitegen.content.formats.parsing import ParseInput, Places, Tree, nearest_place, shorten
from sitegen.content.formats.resolving import Resolver
from sitegen.content.formats.yaml import read_yaml, top_level_map
from sitegen.content.limits import Limits
from sitegen.diagnostics import Diagnostic, SiteError, Warn, nearest_hint

T = TypeVar("T")
_MOST_MESSAGES = 50
_OFF_WHEN_EMPTY = ("taxonomies", "feeds", "formats")

# What other generators call a setting, where spelling alone would not suggest ours.
_ELSEWHERE = {
    "url": "base_url", "siteurl": "base_url", "sitename": "title", "name": "title", "lang": "language",
    "sitedescription": "description", "languagecode": "language", "locale": "language", "extra": "params",
    "defaultlanguage": "language", "destination": "output", "publishdir": "output", "outputdir": "output",
    "sitedir": "output", "nav": "menus", "pagersize": "paginate", "tz": "timezone",
    "charset": "encoding", "sourceencoding": "encoding",
}  # fmt: skip


class Setting(NamedTuple):
    """The declaration of one key, from which it is both read and described to an editor.

    `types` are JSON Schema's names for the shapes that it is written in, the usual one first. `keys` are
    those that it has as a map; `each` is an item of it as a list, or a value under a key of the user's own.
    """

    description: str
    types: tuple[str, ...]
    read: "Callable[[SettingsFile, Tree], Any]"
    default: object = None
    choices: tuple[str, ...] = ()
    keys: "Schema" = MappingProxyType({})
    each: "Setting | None" = None


Schema = Mapping[str, Setting]


def _is_given(tree: Tree, name: str) -> bool:
    return not is_blank(tree) or (tree == [] and name in _OFF_WHEN_EMPTY)


class SettingsFile:
    """One YAML file of settings, and the key in it that is being read."""

    def __init__(self, data: bytes | None, path: str, warn: Warn, limits: Limits, encoding: Encoding) -> None:
        self.source = ParseInput(path, decode(data or b"", path, warn, encoding), limits, warn)
        self.source.refuse_code_fence()
        self._places: Places = {}
        text = self.source.text.strip()
        self.tree = top_level_map(self.source, read_yaml(self.source, self._places)) if text else {}
        self.resolver = Resolver(self.source, UTC)
        self._keys: list[str] = []
        self._errors: list[Diagnostic] = []
        self._unknown = 0

    def table(self, tree: Tree, types: Schema) -> dict[str, Any]:
        """Reads a map by its schema: the keys that are given and right, under the schema's names."""
        names = {fold(name): name for name in types}
        found: dict[str, Any] = {}
        for key, item in as_map(tree).items():
            name = names.get(fold(key))
            if name is None:
                self._warn_of_unknown(key, types)
            elif name in found:
                self._report(key, CoercionError(f"is a duplicate of '{name}'", "remove one of the two"))
            elif _is_given(item, name) and (value := self._read(key, item, types[name])) is not None:
                found[name] = value
                self._places.setdefault(self._dotted(name), nearest_place(self._places, self._dotted(key)))
        return found

    def each(self, tree: Tree, convert: Callable[[Tree], T]) -> dict[str, T]:
        """Reads a map whose keys are the user's own."""
        values = {
            key: self.field(key, item, convert) for key, item in as_map(tree).items() if not is_blank(item)
        }
        return {key: value for key, value in values.items() if value is not None}

    def field(self, key: str, tree: Tree, convert: Callable[[Tree], T]) -> T | None:
        """Converts the value of one key. A mistake is recorded, and gives None."""
        self._keys.append(key)
        try:
            return convert(tree)
        except CoercionError as error:
            mistake = error
        finally:
            self._keys.pop()
        self._report(key, mistake)
        return None

    def values(self, tree: Tree) -> dict[str, Any]:
        """Reads a map of free values, such as `params`."""
        return {key: self.resolver.resolve(item) for key, item in as_map(tree).items()}

    def finish(self) -> dict[str, tuple[int, str]]:
        """Raises the mistakes if there are any; else gives each dotted key's line and its text."""
        if self._errors:
            raise SiteError(*sorted(self._errors, key=lambda error: error.line))
        lines = self.source.text.split("\n")
        return {key: (line, lines[line - 1]) for key, (line, _) in self._places.items() if line <= len(lines)}

    def _read(self, key: str, tree: Tree, setting: Setting) -> Any:
        return self.field(key, tree, partial(setting.read, self))

    def _dotted(self, key: str) -> str:
        return ".".join((*self._keys, key))

    def _report(self, key: str, error: CoercionError) -> None:
        if len(self._errors) < _MOST_MESSAGES:
            dotted = self._dotted(key)
            place = nearest_place(self._places, dotted)
            self._errors.append(self.source.diagnostic("error", place, f"'{dotted}' {error}", error.hint))

    def _warn_of_unknown(self, key: str, types: Schema) -> None:
        self._unknown += 1
        if self._unknown > _MOST_MESSAGES:
            return
        ours = _ELSEWHERE.get(fold(key), "")
        hint = f"did you mean '{ours}'?" if ours in types else nearest_hint(shorten(key).lower(), types)
        hint = hint or (
            "your own values go under 'params'" if "params" in types else f"use {', '.join(types)}"
        )
        dotted = self._dotted(key)
        place = nearest_place(self._places, dotted)
        self.source.warning("unknown-setting", place, f"unknown setting '{shorten(dotted)}'", hint)
