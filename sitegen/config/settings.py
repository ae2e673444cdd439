"""A site's and a theme's settings, and how sitegen.yaml and theme.yaml are read."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from functools import cached_property
from typing import Any

from sitegen.config.declarations import SITE_KEYS, THEME_SETTINGS
from sitegen.config.menus import Menu
from sitegen.config.options import PRODUCTION
from sitegen.config.schema import Schema, SettingsFile
from sitegen.content.asciidoc.settings import AsciiDocSettings
from sitegen.content.dates.zones import find_zone
from sitegen.content.encodings.decoding import Encoding, find_codec
from sitegen.content.formats.coercion import as_name, fold
from sitegen.content.formats.parsing import Tree
from sitegen.content.limits import DEFAULT_LIMITS, Limits
from sitegen.content.locales import is_same_language, language_tag
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.content.settings import HeaderFormat, ReadingSettings
from sitegen.content.values import merged
from sitegen.diagnostics import Diagnostic, Warn


@dataclass(frozen=True)
class FeedSettings:
    """The `feeds` setting."""

    formats: tuple[str, ...] = ("atom",)
    limit: int = 20
    sections: bool | tuple[str, ...] = False
    terms: bool | tuple[str, ...] = False
    taxonomies: bool | tuple[str, ...] = False
    files: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SitemapSettings:
    """The `sitemap` setting."""

    languages: bool = False
    gzip: bool = False


@dataclass(frozen=True)
class SlugSettings:
    """The `slugs` setting."""

    pages: str = "words"
    folders: str = "words"
    terms: str = "words"
    keep_dates: bool = False


@dataclass(frozen=True)
class PaginationSettings:
    """The `pagination` setting."""

    path: str = "page/:number/"
    redirect_first: bool = False


@dataclass(frozen=True)
class ImageSettings:
    """The `images` setting."""

    strip_location: bool = False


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
    """A site's settings, from sitegen.yaml. Each key is declared in `declarations.py`."""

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
    taxonomy_permalinks: dict[str, str] = field(default_factory=dict)
    term_permalinks: dict[str, str] = field(default_factory=dict)
    slugs: SlugSettings = SlugSettings()
    directory_urls: bool = True
    pagination: PaginationSettings = PaginationSettings()
    redirects: dict[str, str] = field(default_factory=dict)
    menus: dict[str, Menu] = field(default_factory=dict)
    params: dict[str, Any] = field(default_factory=dict)
    markdown: MarkdownSettings = field(default_factory=MarkdownSettings)
    asciidoc: AsciiDocSettings = field(default_factory=AsciiDocSettings)
    search: bool = False
    minify: bool = False
    autoescape: bool = True
    velocity: dict[str, Any] = field(default_factory=dict)
    languages: dict[str, dict[str, Any]] = field(default_factory=dict)
    plugins: tuple[str, ...] = ()
    limits: Limits = DEFAULT_LIMITS
    feeds: FeedSettings = field(default_factory=FeedSettings)
    sitemap: SitemapSettings = SitemapSettings()
    encoding: Encoding = field(default=Encoding(languages=("en",)))
    warnings: dict[str, str] = field(default_factory=dict)
    images: ImageSettings = ImageSettings()
    git: bool = False
    env: str = PRODUCTION  # the environment whose overrides these settings have
    header_format: HeaderFormat | None = None  # from a bundled plugin, and no key of the file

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
        return ReadingSettings(
            self.encoding,
            self.limits,
            self.timezone,
            self.taxonomies,
            self.all_languages,
            self.asciidoc,
            self.header_format,
        )


@dataclass(frozen=True)
class ThemeSettings(_FromFile):
    """A theme's settings, from theme.yaml."""

    extends: str | None = None
    params: dict[str, Any] = field(default_factory=dict)


def _with_defaults(schema: Schema, defaults: object) -> Schema:
    """The declarations, each with the default that the field of its name has."""
    declared = {}
    for name, setting in schema.items():
        value = getattr(defaults, name, None)
        if name in _GROUPS:
            setting = setting._replace(keys=_with_defaults(setting.keys, value))
        elif value not in ("", ()) and type(value) in (str, int, bool, tuple):
            setting = setting._replace(default=list(value) if isinstance(value, tuple) else value)
        declared[name] = setting
    return declared


# The settings that are read as maps, so that an environment can override one key, and then become records.
_GROUPS = {
    "markdown": MarkdownSettings,
    "asciidoc": AsciiDocSettings,
    "limits": Limits,
    "feeds": FeedSettings,
    "sitemap": SitemapSettings,
    "images": ImageSettings,
    "slugs": SlugSettings,
    "pagination": PaginationSettings,
}
SITE_SETTINGS = _with_defaults(SITE_KEYS, Settings())


def load_settings(
    data: bytes | None, path: str, warn: Warn, default_title: str, env: str = PRODUCTION
) -> Settings:
    """Reads sitegen.yaml as one environment has it. `data` is None if the site has no such file."""
    file = SettingsFile(data, path, warn, DEFAULT_LIMITS, _own_encoding(data or b""))
    file.resolver.zone = _zone(file.tree, env)
    given = file.table(file.tree, SITE_SETTINGS)
    lines = _lines_in(env, file.finish())
    overrides = given.pop("environments", {}).get(env, {})
    given = merged({"title": default_title, **given}, overrides)
    given.update((name, group(**given[name])) for name, group in _GROUPS.items() if name in given)
    code_page = given.pop("encoding", "")
    settings = Settings(**given, env=env, path=path, lines=lines)
    own = settings.language  # `languages` may spell it otherwise.
    listed = {own if is_same_language(code, own) else code: each for code, each in settings.languages.items()}
    settings = replace(settings, languages=listed)
    return replace(
        settings, encoding=Encoding(code_page, _template_encoding(settings), settings.all_languages)
    )


def _zone(tree: Tree, env: str) -> tzinfo:
    """The site's zone, ahead of the other settings because the dates in `params` are in it."""
    environments = _written(tree, "environments")
    for table in (environments.get(env) if isinstance(environments, dict) else None, tree):
        if name := _written(table, "timezone"):
            with suppress(ValueError):  # It is reported when the key is read.
                return find_zone(as_name(name))
    return UTC


def _written(tree: Tree, name: str) -> Tree:
    entries = tree.items() if isinstance(tree, dict) else ()
    return next((item for key, item in entries if fold(key) == name), None)


def _lines_in(env: str, lines: dict[str, tuple[int, str]]) -> dict[str, tuple[int, str]]:
    """The lines of the keys, where a key that the environment overrides has the line of the override."""
    overrides = {}
    for key, line in lines.items():
        top, _, below = key.partition(".")
        if fold(top) == "environments" and below.startswith(f"{env}."):
            overrides[below.removeprefix(f"{env}.")] = line
    return lines | overrides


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
    given = file.table(file.tree, THEME_SETTINGS)
    return ThemeSettings(given.get("extends"), given.get("params", {}), path=path, lines=file.finish())
