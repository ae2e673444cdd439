"""The names that a site gives its templates: variables, the fields of pages, and the keys of its data."""

from typing import NamedTuple

from engine.host import Observer, tools_for
from engine.host.analysis import EACH, MAP_METHODS, items_of
from sitegen.model.page import Edition, Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.plugins.api import tool_names
from sitegen.render.dependencies.fields import FIELDS_FROM_BODIES, SITE_FIELDS, page_field
from sitegen.render.dependencies.names import (
    ITEM_KINDS,
    KEYS_OF_MADE_PAGES,
    KNOWN_KEYS,
    field_names,
    front_matter_of,
    kind_at,
    kind_of,
    written_keys,
)

Path = tuple[str, ...]

FILE_FIELDS = ["name", "url", "type"]
_OF_ANY_MAP = MAP_METHODS | {"empty"}
_SETTINGS = ("params", "strings", "menus", "languages", "feeds")
_TOOLS = tools_for(Observer(), str)


class UnknownName(NamedTuple):
    """A name in a reference that nothing defines.

    `path` ends in a name that is not among `names`, and the reference goes on for `left` more steps. With
    `is_closed`, no site could have the name.
    """

    path: Path
    left: int
    names: list[str]
    is_closed: bool = False


class Vocabulary:
    """The names and values of one index of a site. `fields` has those of a page, the site and a paginator."""

    def __init__(self, pipeline: Pipeline) -> None:
        site = pipeline.index.site
        self._site, self._snapshot, self._keys = site, pipeline.snapshot, set[str]()
        self._written = written_keys(site)
        self.front_matter = {*self._written, *KNOWN_KEYS, *site.settings.taxonomies}
        self.fields = {owner: field_names(self._snapshot, owner) for owner in ("page", "site", "paginator")}
        self.fields["page"] = [*self.front_matter, *self.fields["page"]]
        tools = tool_names(pipeline.snapshot.plugins)
        self.variables = {*self.front_matter, *KEYS_OF_MADE_PAGES, *self.fields, *_TOOLS, *tools}
        self._of_model = site.model.names(front_matter_of(site)) if site.model else {}
        if site.model:  # Only a template in content/ still sees sitegen's names.
            has_own = any(entry.is_template for entry in site.entries.values())
            self.variables = {*self._of_model, *(self.variables if has_own else ())}
        self._unknown: dict[Path, UnknownName | None] = {}
        self._values: dict[Path, list[object]] = {}
        self._samples: dict[Path, list[object]] = {}
        self._keys_of_maps: dict[Path, list[str]] = {}
        self._roots: dict[str, list[object]] = {
            "page": [*site.pages.values()],
            "site": [*site.editions.values()],
            "paginator": [{"pages": [*site.pages.values()]}],
            **{name: [tool] for name, tool in _TOOLS.items() if name not in tools},
        }

    def allow(self, keys: set[str]) -> None:
        """Takes the keys that templates put into maps and pages themselves, in place of the last ones."""
        if keys != self._keys:
            self._keys, self._unknown = keys, {}

    def unknown(self, path: Path) -> UnknownName | None:
        """The first step of a path that leads nowhere, as far as that can be told."""
        if path and path[0] in self._of_model:
            keys = self._of_model[path[0]]
            is_known = not (keys and path[1:]) or path[1] in (EACH, *keys, *self._keys)
            return None if is_known else _unknown_name(path, 1, list(keys), False)
        if path not in self._unknown:
            self._unknown[path] = self._follow(path) if path and path[0] in self.fields else None
        return self._unknown[path]

    def is_page_field(self, name: str) -> bool:
        return "page" in self.variables and name in self.fields["page"]

    def values(self, path: Path) -> list[object]:
        """What a path leads to anywhere in the site, as far as that can be told without rendering."""
        if not path or self._keys.intersection(path):
            return []
        if path not in self._values:
            *owner, name = path
            if owner:
                found = [each for value in self.values(tuple(owner)) for each in self._step(value, name)]
            else:
                found = self._roots.get(name, [])
            self._values[path] = list({id(each): each for each in found if each is not None}.values())
        return self._values[path]

    def samples(self, path: Path) -> list[object]:
        """One of `values` for each type among them."""
        if not (values := self.values(path)):
            return []
        if path not in self._samples:
            firsts: dict[type, object] = {}
            for value in values:
                firsts.setdefault(type(value), value)
            self._samples[path] = list(firsts.values())
        return self._samples[path]

    def keys_at(self, path: Path) -> list[str]:
        """The keys of all the maps that a path leads to."""
        if not (values := self.values(path)):
            return []
        if path not in self._keys_of_maps:
            maps = (each for each in values if isinstance(each, dict))
            self._keys_of_maps[path] = list({str(key): None for each in maps for key in each})
        return self._keys_of_maps[path]

    def kind_at(self, path: Path) -> str:
        """What a path leads to on any site: such as "page", "pages" or "site", or "" if that varies."""
        return kind_at(path)

    def _step(self, value: object, name: str) -> list[object]:
        if name == EACH:
            return items_of(value) or []
        if isinstance(value, Page):
            is_rendered = name in FIELDS_FROM_BODIES
            return [] if is_rendered else [page_field(self._snapshot, value, name)]
        if isinstance(value, Edition):
            if name == "data":
                return self._site_values(name)
            return [SITE_FIELDS[name](self._snapshot, value)] if name in SITE_FIELDS else []
        return [value.get(name)] if isinstance(value, dict) else []

    def _follow(self, path: Path) -> UnknownName | None:
        kind = path[0]
        for index, name in enumerate(path[1:], 1):
            if kind in ITEM_KINDS and name == EACH:
                kind = ITEM_KINDS[kind]
            elif kind == "file" and name not in (*FILE_FIELDS, *self._keys, *_OF_ANY_MAP):
                return _unknown_name(path, index, FILE_FIELDS, True)
            elif kind not in self.fields or name in self._keys:
                return None
            elif name not in self.fields[kind]:
                return _unknown_name(path, index, self.fields[kind], kind != "page")
            elif kind == "page" and name in self._written:
                return None  # Front matter such as `sections` may hold anything.
            elif kind == "site" and name in (*_SETTINGS, "data"):
                return self._follow_values(path, index + 1, self._site_values(name))
            else:
                kind = kind_of(name)
        return None

    def _site_values(self, name: str) -> list[object]:
        site = self._site
        if name == "data":
            return [{each: site.data.get(each) for each in site.data.names()}]
        return [SITE_FIELDS[name](self._snapshot, edition) for edition in site.editions.values()]

    def _follow_values(self, path: Path, start: int, values: list[object]) -> UnknownName | None:
        """The first key of a path that none of the maps at its place has."""
        for index, name in enumerate(path[start:], start):
            if name == EACH:
                values = [item for value in values if isinstance(value, list) for item in value]
                continue
            maps = [value for value in values if isinstance(value, dict)]
            if not maps or len(maps) < len(values) or name in self._keys or name in _OF_ANY_MAP:
                return None
            values = [each[name] for each in maps if name in each]
            if not values:
                return _unknown_name(path, index, list({str(key) for each in maps for key in each}), False)
        return None


def _unknown_name(path: Path, index: int, names: list[str], is_closed: bool) -> UnknownName:
    return UnknownName(path[: index + 1], len(path) - index - 1, names, is_closed)
