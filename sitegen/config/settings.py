"""A site's and a theme's settings, and how sitegen.yaml and theme.yaml are read."""

import re
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property, partial
from typing import Any

from sitegen.config.menus import Menu, read_menus
from sitegen.config.schema import Schema, SettingsFile
from sitegen.config.urls import as_base_url, as_permalink, clean_base_url
from sitegen.content.encodings.decoding import Encoding, find_codec
from sitegen.content.formats import coercion
from sitegen.content.formats.coercion import (
    CoercionError,
    as_count,
    as_flag,
    as_name,
    as_names,
    as_text,
    describe,
)
from sitegen.content.formats.parsing import Tree
from sitegen.content.limits import DEEPEST_NESTING, DEFAULT_LIMITS, Limits
from sitegen.content.locales import is_same_language, language_tag
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.content.reading import ReadingSettings
from sitegen.content.zones import find_zone
from sitegen.diagnostics import Diagnostic, Warn
from sitegen.warning_names import WARNING_NAMES

__all__ = [
    "FeedSettings",
    "Settings",
    "ThemeSettings",
    "clean_base_url",
    "load_settings",
    "load_theme_settings",
]

_FEED_FORMATS = ("atom", "rss", "json")
_THEME_NOTES = (
    "name",
    "description",
    "version",
    "author",
    "authors",
    "license",
    "homepage",
    "repository",
    "tags",
)
_PAGE_KEYS = (
    "title summary description layout slug url flavor date updated draft vtl weight paginate aliases cascade"
)


@dataclass(frozen=True)
class FeedSettings:
    """The `feeds` setting."""

    formats: tuple[str, ...] = ("atom",)
    limit: int = 20
    sections: bool = False
    terms: bool = False


@dataclass(frozen=True, kw_only=True)
class _FromFile:
    """Settings that know the file and the lines that they were read from."""

    path: str = field(default="sitegen.yaml", compare=False)
    lines: dict[str, tuple[int, str]] = field(default_factory=dict, compare=False, repr=False)

    def error(self, key: str, message: str, hint: str = "") -> Diagnostic:
        """An error at the line of a dotted key, or of the closest key around it."""
        while key and key not in self.lines:
            key = key.rpartition(".")[0]
        line, written = self.lines.get(key, (0, ""))
        column = len(written) - len(written.lstrip()) + 1 if line else 0
        return Diagnostic("error", message, self.path, line, column, written, hint)


@dataclass(frozen=True)
class Settings(_FromFile):
    """A site's settings, from sitegen.yaml."""

    title: str = ""
    description: str = ""
    base_url: str = "/"
    language: str = "en"
    timezone: str = "UTC"
    theme: str = "default"
    output: str = "public"
    paginate: int = 10
    taxonomies: tuple[str, ...] = ("tags", "categories")
    permalinks: dict[str, str] = field(default_factory=dict)
    menus: dict[str, Menu] = field(default_factory=dict)
    params: dict[str, Any] = field(default_factory=dict)
    markdown: MarkdownSettings = field(default_factory=MarkdownSettings)
    search: bool = False
    minify: bool = False
    autoescape: bool = True
    velocity: dict[str, Any] = field(default_factory=dict)
    languages: dict[str, dict[str, Any]] = field(default_factory=dict)
    plugins: tuple[str, ...] = ()
    limits: Limits = DEFAULT_LIMITS
    feeds: FeedSettings = field(default_factory=FeedSettings)
    encoding: Encoding = field(default=Encoding(languages=("en",)))
    warnings: dict[str, str] = field(default_factory=dict)

    @property
    def zone(self) -> tzinfo:
        return find_zone(self.timezone)

    @property
    def all_languages(self) -> tuple[str, ...]:
        """The site's own language, and then the others that are listed."""
        return tuple(dict.fromkeys((self.language, *self.languages)))

    @cached_property
    def reading(self) -> ReadingSettings:
        """The part of the settings that pages and data files are read with."""
        return ReadingSettings(self.encoding, self.limits, self.timezone, self.taxonomies, self.all_languages)


@dataclass(frozen=True)
class ThemeSettings(_FromFile):
    """A theme's settings, from theme.yaml."""

    extends: str | None = None
    params: dict[str, Any] = field(default_factory=dict)


def load_settings(data: bytes | None, path: str, warn: Warn, default_title: str) -> Settings:
    """Reads sitegen.yaml. `data` is None if the site has no such file."""
    file = SettingsFile(data, path, warn, DEFAULT_LIMITS, _own_encoding(data or b""))
    # The zone is read first, because the dates in `params` are in it.
    file.tree = dict(sorted(file.tree.items(), key=lambda entry: coercion.fold(entry[0]) != "timezone"))
    given = file.table(file.tree, _site_schema(file))
    code_page = given.pop("encoding", "")
    settings = Settings(**{"title": default_title, **given}, path=path, lines=file.finish())
    own = settings.language  # `languages` may spell it otherwise.
    listed = {own if is_same_language(code, own) else code: each for code, each in settings.languages.items()}
    settings = replace(settings, languages=listed)
    return replace(
        settings, encoding=Encoding(code_page, _template_encoding(settings), settings.all_languages)
    )


def _own_encoding(data: bytes) -> Encoding:
    """The encoding of the settings file, from what it says itself in ASCII."""
    written = re.findall(rb"""(?i)(?:^|[\r\n])(encoding|language) *:[ \t]*["']?([-\w.@]+)""", data)
    said = {key.decode().lower(): value.decode() for key, value in written}
    name, language = said.get("encoding", ""), language_tag(said.get("language", ""))
    return Encoding(name if find_codec(name) else "", languages=(language,) if language else ())


def _template_encoding(settings: Settings) -> str:
    """The code page that Velocity's own property names. The engine reports a name that is wrong."""
    properties = settings.velocity
    name = str(properties.get("resource.default_encoding") or properties.get("input.encoding") or "")
    return name if find_codec(name) not in ("", "utf-8") else ""


def load_theme_settings(data: bytes | None, path: str, warn: Warn, settings: Settings) -> ThemeSettings:
    """Reads theme.yaml. `data` is None if the theme has no such file."""
    file = SettingsFile(data, path, warn, settings.limits, settings.encoding)
    file.resolver.zone = settings.zone
    given = file.table(
        file.tree, {"extends": as_name, "params": file.values, **dict.fromkeys(_THEME_NOTES, bool)}
    )
    return ThemeSettings(given.get("extends"), given.get("params", {}), path=path, lines=file.finish())


def _site_schema(file: SettingsFile) -> Schema:
    """Each key of sitegen.yaml, with the function that converts its value."""
    return {
        "title": as_text,
        "description": as_text,
        "base_url": as_base_url,
        "language": _language,
        "timezone": partial(_timezone, file),
        "theme": _file_name,
        "output": _file_name,
        "paginate": coercion.as_page_size,
        "taxonomies": _taxonomies,
        "permalinks": partial(_permalinks, file),
        "menus": partial(read_menus, file),
        "params": file.values,
        "markdown": partial(_markdown, file),
        "search": as_flag,
        "minify": as_flag,
        "autoescape": as_flag,
        "velocity": lambda tree: _flatten(file.values(tree)),
        "languages": partial(_languages, file),
        "plugins": lambda tree: tuple(as_names(tree)),
        "limits": partial(_limits, file),
        "feeds": partial(_feeds, file),
        "encoding": _encoding,
        "warnings": partial(file.table, types=dict.fromkeys(WARNING_NAMES, _warning_level)),
    }


def _file_name(tree: Tree) -> str:
    if "\0" in (name := as_name(tree)):
        raise CoercionError("cannot hold a zero byte")
    return name


def _warning_level(tree: Tree) -> str:
    level = as_name(tree).lower()
    if level not in ("ignore", "warn", "error"):
        raise CoercionError(f"must be ignore, warn or error, not {describe(tree)}")
    return level


def _encoding(tree: Tree) -> str:
    if not find_codec(name := as_name(tree)):
        hint = "write it like Windows-1251, Shift_JIS or GBK; Unicode files need no setting"
        raise CoercionError(f"must name a code page, not {describe(tree)}", hint)
    return name


def _language(tree: Tree) -> str:
    if not (code := language_tag(as_name(tree))):
        raise CoercionError(f"must be a language code, not {describe(tree)}", "write it like en, de or pt-BR")
    return code


def _languages(file: SettingsFile, tree: Tree) -> dict[str, dict[str, Any]]:
    table: Schema = {
        **dict.fromkeys(("name", "title", "description"), as_text),
        "menus": partial(read_menus, file),
        "params": file.values,
        "weight": coercion.as_number,
    }
    languages = {}
    for key, item in (tree if isinstance(tree, dict) else dict.fromkeys(as_names(tree))).items():
        entries = {"name": item} if isinstance(item, str) or item is None else item
        if code := file.field(key, key, _language):
            languages[code] = file.field(key, entries, partial(file.table, types=table)) or {}
    return languages


def _timezone(file: SettingsFile, tree: Tree) -> str:
    name = as_name(tree)
    try:
        file.resolver.zone = find_zone(name)
    except ValueError as error:
        raise CoercionError(f"is wrong: {error}", "write it like Europe/Berlin, UTC or +05:30") from None
    return str(getattr(file.resolver.zone, "key", name))


def _taxonomies(tree: Tree) -> tuple[str, ...]:
    """A list of names; also Hugo's map of singular to plural, and Zola's list of maps."""
    if tree is False or describe(tree) == "'false'":
        return ()
    if isinstance(tree, dict):
        tree = [key if coercion.is_blank(plural) else plural for key, plural in tree.items()]
    if isinstance(tree, list):
        tree = [item.get("name", item) if isinstance(item, dict) else item for item in tree]
    names = tuple(dict.fromkeys(name.lower() for name in as_names(tree)))
    for name in names:
        if name in _PAGE_KEYS.split() or not re.fullmatch(r"[^\W_][^./\\\x00-\x1f]{0,59}", name):
            raise CoercionError(
                f"cannot have {describe(name)}", "use a plain word that is not a page's own key"
            )
    return names


def _permalinks(file: SettingsFile, tree: Tree) -> dict[str, str]:
    if isinstance(tree, str):
        raise CoercionError(
            "must give a pattern for each section", f"write it as: permalinks: {{posts: '{tree}'}}"
        )
    return {section.strip("/"): pattern for section, pattern in file.each(tree, as_permalink).items()}


def _markdown(file: SettingsFile, tree: Tree) -> MarkdownSettings:
    table: Schema = {
        "flavor": coercion.as_flavor,
        "extensions": partial(_extensions, file),
        "extension_configs": partial(file.each, convert=file.values),
        "highlight": as_flag,
        "smart_punctuation": as_flag,
    }
    given = file.table({"flavor": tree} if isinstance(tree, str) else tree, table)
    if extensions := given.pop("extensions", None):
        configs = {name: options for name, options in extensions.items() if options}
        given["extension_configs"] = configs | given.get("extension_configs", {})
        given = {"flavor": "python-markdown", "extensions": tuple(extensions), **given}
    return MarkdownSettings(**given)


def _extensions(file: SettingsFile, tree: Tree) -> dict[str, dict[str, Any]]:
    """Names, each with its options under it if it has any, as MkDocs lists them."""
    extensions: dict[str, dict[str, Any]] = {}
    for item in tree if isinstance(tree, list) else [tree]:
        for name, options in (item if isinstance(item, dict) else dict.fromkeys(as_names(item))).items():
            extensions[name] = {} if coercion.is_blank(options) else file.values(options)
    return extensions


def _flatten(entries: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in entries.items():
        if isinstance(value, dict):
            flat |= _flatten(value, f"{prefix}{key}.")
        elif value is not None:
            flat[prefix + key] = str(value) if prefix + key == "compat" else value
    return flat


def _limits(file: SettingsFile, tree: Tree) -> Limits:
    table: Schema = {"file_size": _size, "nesting": _nesting, "values": as_count, "alias_values": as_count}
    return Limits(**file.table(tree, table))


def _size(tree: Tree) -> int:
    size = re.fullmatch(
        r"(?i)([0-9][0-9_]{0,17}(?:\.[0-9]{1,9})?) ?(?:([kmg])i?)?b?", as_name(tree), re.ASCII
    )
    if not size:
        raise CoercionError(f"must be a size, not {describe(tree)}", "write it like 100 MB")
    return int(float(size[1].replace("_", "")) * (1 << 10 * " kmg".index((size[2] or " ").lower())))


def _nesting(tree: Tree) -> int:
    if not 2 <= (levels := as_count(tree)) <= DEEPEST_NESTING:
        raise CoercionError(f"must be between 2 and {DEEPEST_NESTING}")
    return levels


def _feeds(file: SettingsFile, tree: Tree) -> FeedSettings:
    if not isinstance(tree, dict):
        return FeedSettings(_feed_formats(tree))
    table: Schema = {"formats": _feed_formats, "limit": as_count, "sections": as_flag, "terms": as_flag}
    return FeedSettings(**file.table(tree, table))


def _feed_formats(tree: Tree) -> tuple[str, ...]:
    try:
        return FeedSettings.formats if as_flag(tree) else ()
    except CoercionError:
        formats = tuple(dict.fromkeys(name.lower() for name in as_names(tree)))
    for name in formats:
        if name not in _FEED_FORMATS:
            raise CoercionError(f"has the unknown format {describe(name)}", f"use {', '.join(_FEED_FORMATS)}")
    return formats
