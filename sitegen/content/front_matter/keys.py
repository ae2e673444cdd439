"""Turns front matter into a page's `meta`: known keys get one name and one type, and the rest stay."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from sitegen.content.dates import parse_date
from sitegen.content.formats import coercion
from sitegen.content.formats.coercion import CoercionError, fold, is_blank
from sitegen.content.formats.parsing import ParseInput, Places, Tree, nearest_place, shorten
from sitegen.content.formats.resolving import Resolver
from sitegen.content.formats.yaml_mistakes import quoting_hint
from sitegen.content.front_matter.listing import LISTING_KEYS
from sitegen.content.locales import languages_of_path
from sitegen.content.settings import ReadingSettings
from sitegen.content.values import Value
from sitegen.diagnostics import SiteError, line_of, nearest_hint

_TYPES: dict[str, Callable[[Tree], Tree]] = {
    **dict.fromkeys(("title", "summary", "description"), coercion.as_text),
    **dict.fromkeys(("layout", "slug", "url"), coercion.as_name),
    **dict.fromkeys(("draft", "vtl"), coercion.as_flag),
    "flavor": coercion.as_flavor,
    "weight": coercion.as_number,
    "paginate": coercion.as_page_size,
    "aliases": coercion.as_names,
}
TARGETED_CASCADE = "targeted_cascade"
_TARGET_KEYS = ("path", "kind", "lang")
_DATES = ("date", "updated")
# Other generators' names. A site may use one for something else, so a value that does not fit is kept.
_SYNONYMS = {
    "url": ("permalink", "path"),
    "aliases": ("redirect_from", "alias"),
    "date": ("publish_date", "pub_date"),
    "updated": ("lastmod", "last_modified_at", "modified"),
    "summary": ("excerpt",),
    "paginate": ("paginate_by",),
    "tags": ("tag",),
    "categories": ("category",),
}


class _Known(NamedTuple):
    """The known key that a written one stands for."""

    name: str
    is_synonym: bool = False


@lru_cache(maxsize=1024)
def _known(key: str, taxonomies: tuple[str, ...]) -> _Known | None:
    if key.startswith("_"):
        return None
    names = (*_TYPES, *_DATES, "cascade", *taxonomies)
    known = {fold(synonym): _Known(name, True) for name in names for synonym in _SYNONYMS.get(name, ())}
    return (known | {fold(name): _Known(name) for name in names}).get(fold(key))


class FrontMatterReader:
    """Reads one page's keys, and notes the line of each under the name that it ends up with."""

    def __init__(
        self, source: ParseInput, places: Places, settings: ReadingSettings, named_date: date | None
    ) -> None:
        self._source = source
        self._places = places
        self._settings = settings
        self._named_date = named_date
        self._resolver = Resolver(source, settings.zone)
        self.lines: dict[str, int] = {}

    def read(self, tree: dict[str, Tree]) -> dict[str, Value]:
        """The page's `meta`."""
        meta = self._entries(tree, "", 2)
        if meta.get("redirect_to") and "layout" not in meta:  # A layout of the site's own may read it.
            message = "'redirect_to' has no effect: the page is published, and leads nowhere"
            hint = "remove the page, and list its path under 'redirects' in sitegen.yaml"
            self._source.warning("unsupported-key", nearest_place(self._places, "redirect_to"), message, hint)
        if self._named_date and "date" not in meta:
            meta["date"] = parse_date(self._named_date, self._settings.zone)
        return meta

    def _entries(self, tree: dict[str, Tree], prefix: str, depth: int) -> dict[str, Value]:
        if depth > self._source.limits.nesting + 1:
            raise self._source.too_deep()
        meta: dict[str, Value] = {}
        fallbacks: list[tuple[str, str, Tree]] = []
        for key, item in tree.items():
            known = _known(key, self._settings.taxonomies)
            if known is None or known.is_synonym:
                meta[key] = self._resolver.resolve(item, depth)
                self._note_line(key, prefix + key)
                fallbacks += [(known.name, key, item)] if known else self._implied(key, item)
            elif known.name == "date" and isinstance(item, dict) and "created" in item:  # Material for MkDocs
                fallbacks += [("date", key, item["created"]), ("updated", key, item.get("updated"))]
            elif not is_blank(item):
                self._set(meta, known.name, key, item, prefix, depth)
        for name, key, item in fallbacks:
            if not is_blank(item):
                self._fall_back(meta, name, prefix + key, item)
        return meta

    def _set(self, meta: dict[str, Value], name: str, key: str, item: Tree, prefix: str, depth: int) -> None:
        try:
            if name == "cascade":
                value = self._cascade(meta, item, prefix + key, depth)
            elif name == "paginate" and isinstance(item, dict):
                value = self._listing(item, prefix + key, depth)
            else:
                value = self._typed(name, item)
        except ValueError as error:
            problem = self._explain(prefix + key, error)
            if not (name == "date" and self._named_date and not prefix):
                raise problem from None
            hint = f"the date in the file's name, {self._named_date}, is used"
            self._source.warn(problem.diagnostics[0]._replace(hint=hint).as_warning("unreadable-date"))
            return
        if value is None:
            return
        if name in meta and meta[name] != value and name in self.lines:
            first = self.lines[name] - self._source.lines_before
            raise self._source.duplicate(name, nearest_place(self._places, prefix + key), first)
        meta[name] = value
        self._note_line(name, prefix + key)
        if key != name and name != "cascade":
            meta[key] = value

    def _typed(self, name: str, item: Tree) -> Value:
        if name not in _DATES:
            value: Value = _TYPES.get(name, coercion.as_names)(item)
            return value
        if isinstance(item, list | dict):
            raise CoercionError(f"must be a date, not {coercion.describe(item)}", "write it as YYYY-MM-DD")
        languages = languages_of_path(self._source.path, self._settings.languages)
        return parse_date(item, self._settings.zone, *languages)

    def _listing(self, tree: dict[str, Tree], key: str, depth: int) -> Value:
        listing: dict[str, Value] = {}
        for written, item in tree.items():
            name, dotted = written.lower(), f"{key}.{written}"
            if name not in LISTING_KEYS:
                hint = nearest_hint(name, LISTING_KEYS) or f"use {', '.join(LISTING_KEYS)}"
                place = nearest_place(self._places, dotted)
                raise self._source.error(place, f"'{key}' cannot have the key '{shorten(written)}'", hint)
            try:
                value = None if is_blank(item) else LISTING_KEYS[name](item)
            except CoercionError as error:
                raise self._explain(dotted, error) from None
            if value is not None:
                listing[name] = self._resolver.resolve(item, depth + 1) if name == "where" else value
            if dotted in self._places and "." not in key:
                self.lines[f"paginate.{name}"] = self._places[dotted][0] + self._source.lines_before
        return listing

    def _implied(self, key: str, item: Tree) -> list[tuple[str, str, Tree]]:
        """Known keys in another shape: Zola's [taxonomies] table, and Jekyll's `published: false`."""
        if key == "taxonomies" and isinstance(item, dict):
            terms = {name.lower(): value for name, value in item.items()}
            return [(name, key, terms[name]) for name in self._settings.taxonomies if name in terms]
        if key.lower() == "published":
            try:
                return [] if coercion.as_flag(item) else [("draft", key, True)]
            except CoercionError:
                return [("date", key, item)]
        return []

    def _fall_back(self, meta: dict[str, Value], name: str, key: str, item: Tree) -> None:
        if name != "draft" and coercion.is_switch(item):
            return  # `permalink: false` is a switch, not an address
        try:
            value = self._typed(name, item)
        except ValueError as error:
            if name in _DATES and name not in meta and any(map(str.isdigit, coercion.describe(item))):
                self._source.warn(self._explain(key, error).diagnostics[0].as_warning("unreadable-date"))
            return
        present = meta.get(name)
        if isinstance(present, list) and isinstance(value, list):
            meta[name] = list(dict.fromkeys(present + value))
        elif present is None or name == "draft":
            meta[name] = value
            self._note_line(name, key)

    def _cascade(self, meta: dict[str, Value], tree: Tree, key: str, depth: int) -> Value:
        """The keys for every page below. Those with a target go to `meta[TARGETED_CASCADE]`, in order."""
        merged: dict[str, Value] = {}
        targeted: list[Value] = []
        for written in map(coercion.as_map, tree if isinstance(tree, list) else [tree]):
            name = "_target" if "_target" in written else "target"
            if not isinstance(written.get(name), dict):
                merged = self._entries(written, f"{key}.", depth + 1) | merged
            elif (target := self._target(written[name], key)) is not None:
                rest = {each: item for each, item in written.items() if each != name}
                entries = self._entries(rest, f"{key}.", depth + 1)
                keys = {each: value for each, value in entries.items() if each not in merged}
                targeted.append({"target": target, "keys": keys})
        if targeted:
            meta[TARGETED_CASCADE] = targeted
        return merged

    def _target(self, tree: dict[str, Tree], key: str) -> dict[str, Value] | None:
        given = {name.lower(): item for name, item in tree.items() if not is_blank(item)}
        if unknown := next((name for name in given if name not in _TARGET_KEYS), None):
            message = f"a cascade cannot have the target '{unknown}', so this one is left out"
            place = nearest_place(self._places, key)
            self._source.warning("unsupported-key", place, message, "use path, kind or lang")
            return None
        return {name: coercion.as_name(item) for name, item in given.items()}

    def _note_line(self, name: str, key: str) -> None:
        if key in self._places and (key == name or "." not in key):
            self.lines[name] = self._places[key][0] + self._source.lines_before

    def _explain(self, key: str, error: ValueError) -> SiteError:
        line, column = nearest_place(self._places, key)
        written = line_of(self._source.text, line)
        value = written[column - 1 :].replace("=", ":", 1).partition(":")[2].lstrip()
        place = line, len(written) - len(value) + 1 if value else column
        if not isinstance(error, CoercionError):
            return self._source.error(place, str(error))
        hint = error.hint
        if hint == "put the text in quotes" and value and ":" in written[: place[1]]:
            hint = quoting_hint(written)
        return self._source.error(place, f"'{key}' {error}", hint)
