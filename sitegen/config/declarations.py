"""Every key of sitegen.yaml and theme.yaml: what it means, its shapes, and the function that reads it.

A key's default is that of its field in `settings.py`.
"""

import re
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from sitegen.config.menus import read_menus
from sitegen.config.schema import Schema, Setting, SettingsFile
from sitegen.config.urls import as_base_url, as_feed_file, as_permalink, as_term_permalink
from sitegen.content.dates.zones import find_zone
from sitegen.content.encodings.decoding import find_codec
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
from sitegen.content.front_matter.listing import as_paging_path
from sitegen.content.limits import DEEPEST_NESTING
from sitegen.content.locales import language_tag
from sitegen.content.slugs import SLUG_STYLES
from sitegen.warning_names import WARNING_NAMES

_FEED_FORMATS = ("atom", "rss", "json")
_PAGE_KEYS = (
    "title summary description layout slug url flavor date updated draft vtl weight paginate aliases cascade"
)


def _plain(description: str, convert: Callable[[Tree], Any], *types: str) -> Setting:
    """A setting whose value is converted by itself. It is text unless `types` say otherwise."""
    return Setting(description, types or ("string",), lambda file, tree: convert(tree))


def _flag(description: str) -> Setting:
    return _plain(description, as_flag, "boolean")


def _count(description: str) -> Setting:
    return _plain(description, as_count, "integer")


def _choice(description: str, *choices: str) -> Setting:
    def convert(tree: Tree) -> str:
        if (word := as_name(tree).lower()) not in choices:
            raise CoercionError(f"must be {', '.join(choices[:-1])} or {choices[-1]}, not {describe(tree)}")
        return word

    return _plain(description, convert)._replace(choices=choices)


def _map(description: str, each: Setting, key: Callable[[str], str] = str) -> Setting:
    """A setting whose keys are the user's own."""

    def read(file: SettingsFile, tree: Tree) -> dict[str, Any]:
        return {key(name): value for name, value in file.each(tree, partial(each.read, file)).items()}

    return Setting(description, ("object",), read, each=each)


def _table(description: str, keys: Schema) -> Setting:
    return Setting(description, ("object",), lambda file, tree: file.table(tree, keys), keys=keys)


def _values(description: str) -> Setting:
    return Setting(description, ("object",), SettingsFile.values)


def _file_name(tree: Tree) -> str:
    if "\0" in (name := as_name(tree)):
        raise CoercionError("cannot hold a zero byte")
    return name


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
    languages = {}
    for key, item in (tree if isinstance(tree, dict) else dict.fromkeys(as_names(tree))).items():
        entries = {"name": item} if isinstance(item, str) or item is None else item
        if code := file.field(key, key, _language):
            languages[code] = file.field(key, entries, partial(file.table, types=_LANGUAGE)) or {}
    return languages


def _timezone(tree: Tree) -> str:
    name = as_name(tree)
    try:
        return str(getattr(find_zone(name), "key", name))
    except ValueError as error:
        raise CoercionError(f"is wrong: {error}", "write it like Europe/Berlin, UTC or +05:30") from None


def _taxonomies(tree: Tree) -> tuple[str, ...]:
    """Converts the `taxonomies` setting: a list of names, Hugo's map of plurals, or Zola's list of maps."""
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


def _slugs(file: SettingsFile, tree: Tree) -> dict[str, Any]:
    if isinstance(tree, dict):
        return file.table(tree, _SLUGS)
    return dict.fromkeys(("pages", "folders", "terms"), _SLUGS["pages"].read(file, tree))


def _footnote_ids(tree: Tree) -> str:
    if not isinstance(tree, str) or not re.fullmatch(r"[\w:.-]*\{(?:number|label)\}[\w:.-]*", tree):
        message = f"must be an id with {{number}} or {{label}} in it, not {describe(tree)}"
        raise CoercionError(message, 'write it like "fn:{number}", with the quotes')
    return str(tree)


def _markdown(file: SettingsFile, tree: Tree) -> dict[str, Any]:
    given = file.table({"flavor": tree} if isinstance(tree, str) else tree, _MARKDOWN)
    if extensions := given.pop("extensions", None):
        configs = {name: options for name, options in extensions.items() if options}
        given["extension_configs"] = configs | given.get("extension_configs", {})
        given = {"flavor": "python-markdown", "extensions": tuple(extensions), **given}
    return given


def _asciidoc(file: SettingsFile, tree: Tree) -> dict[str, Any]:
    if isinstance(tree, dict):
        return {"enabled": True, **file.table(tree, _ASCIIDOC)}
    return {"enabled": as_flag(tree)}


def _asciidoc_attributes(file: SettingsFile, tree: Tree) -> dict[str, str | bool]:
    """Reads `asciidoc.attributes`. An empty value counts, as in `idprefix: ""`."""

    def value(item: Tree) -> str | bool:
        text = "" if coercion.is_blank(item) else as_text(item)
        return {"true": True, "false": False}.get(text.lower(), text)

    values = {key.lower(): file.field(key, item, value) for key, item in coercion.as_map(tree).items()}
    return {name: each for name, each in values.items() if each is not None}


def _math(tree: Tree) -> bool | str:
    if isinstance(tree, str) and as_name(tree).lower() == "raw":
        return "raw"
    try:
        return as_flag(tree)
    except CoercionError:
        raise CoercionError(f"must be true, false or raw, not {describe(tree)}") from None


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


def _feeds(file: SettingsFile, tree: Tree) -> dict[str, Any]:
    return file.table(tree, _FEEDS) if isinstance(tree, dict) else {"formats": _feed_formats(tree)}


def _feed_formats(tree: Tree) -> tuple[str, ...]:
    try:
        return _FEED_FORMATS[:1] if as_flag(tree) else ()
    except CoercionError:
        formats = tuple(dict.fromkeys(name.lower() for name in as_names(tree)))
    for name in formats:
        if name not in _FEED_FORMATS:
            raise CoercionError(f"has the unknown format {describe(name)}", f"use {', '.join(_FEED_FORMATS)}")
    return formats


def _feed_limit(tree: Tree) -> int:
    return sys.maxsize if tree == "all" else as_count(tree)


def _all_or_some(tree: Tree) -> bool | tuple[str, ...]:
    try:
        return as_flag(tree)
    except CoercionError:
        if not isinstance(tree, list):
            raise
    return tuple(name.strip("/") for name in as_names(tree))


def _environments(file: SettingsFile, tree: Tree) -> dict[str, dict[str, Any]]:
    return file.each(tree, partial(file.table, types=_OVERRIDABLE))


_MENUS = Setting("The site's menus by name, each a list of entries.", ("object", "array"), read_menus)
_LANGUAGE: Schema = {
    "name": _plain("The language's name, as a language switcher shows it.", as_text),
    "title": _plain("The site's title in this language.", as_text),
    "description": _plain("The site's description in this language.", as_text),
    "menus": _MENUS,
    "params": _values("Values that are merged over the site's params in this language."),
    "weight": _plain("The language's place among the others, lowest first.", coercion.as_number, "number"),
}
_MARKDOWN: Schema = {
    "flavor": _plain("The dialect of Markdown.", coercion.as_flavor)._replace(
        choices=("gfm", "python-markdown")
    ),
    "extensions": Setting(
        "Python-Markdown's extensions, each with any options under it.",
        ("array", "string", "object"),
        _extensions,
    ),
    "extension_configs": Setting(
        "The options of each Python-Markdown extension.",
        ("object",),
        lambda file, tree: file.each(tree, file.values),
    ),
    "highlight": _flag("Colours fenced code with Pygments."),
    "smart_punctuation": _flag("Turns straight quotes, dashes and dots into typographic ones."),
    "math": _plain(
        "Turns formulas into MathML; raw leaves them as typed.", _math, "boolean", "string"
    )._replace(choices=("raw",)),
    "diagrams": _flag("Turns mermaid fences into SVG."),
    "code_options": _flag("Reads a fence's title, hl_lines, linenos, file and lines."),
    "summaries": _flag("Reads a summary in front matter as Markdown."),
    "definition_lists": _flag("Reads a line that starts with a colon as the definition of the line above."),
    "hard_wraps": _flag("Makes each line end inside a paragraph a line break, in the gfm flavor."),
    "heading_ids": _choice(
        "How a heading's id is made.", "github", "letters", "ascii", "python-markdown", "verbatim"
    ),
    "footnote_ids": _plain("A footnote's id in the gfm flavor, with {number} or {label}.", _footnote_ids),
}
_ASCIIDOC: Schema = {
    "enabled": _flag("Makes pages of AsciiDoc files. Any other key here implies it."),
    "attributes": Setting("Asciidoctor's attributes for every page.", ("object",), _asciidoc_attributes),
    "highlight": _flag("Colours source listings with Pygments."),
}
_SLUGS: Schema = {
    "pages": _choice("How a page's name, slug or title becomes a part of its URL.", *SLUG_STYLES),
    "folders": _choice("How a folder's name becomes a part of a URL.", *SLUG_STYLES),
    "terms": _choice("How a term becomes a part of its URL.", *SLUG_STYLES),
    "keep_dates": _flag("Keeps the date that a file's name starts with in its URL."),
}
_PAGINATION: Schema = {
    "path": _plain("Where a list's later pages are, counted from its own URL.", as_paging_path),
    "redirect_first": _flag("Makes the address of page 1 lead to the list."),
}
_FEED_FORMAT = _plain("A format of feed.", as_name)._replace(choices=_FEED_FORMATS)
_FEEDS: Schema = {
    "formats": _plain("The formats to write.", _feed_formats, "array", "string", "boolean")._replace(
        each=_FEED_FORMAT
    ),
    "files": _table(
        "The file name of each format.",
        dict.fromkeys(_FEED_FORMATS, _plain("A name such as feed.xml.", as_feed_file)),
    ),
    "limit": _plain("The most pages in a feed, or all.", _feed_limit, "integer", "string"),
    "sections": _plain("Gives each section a feed, or those listed.", _all_or_some, "boolean", "array"),
    "terms": _plain(
        "Gives each term a feed, or those of the taxonomies listed.", _all_or_some, "boolean", "array"
    ),
    "taxonomies": _plain("Gives each taxonomy a feed, or those listed.", _all_or_some, "boolean", "array"),
}
_LIMITS: Schema = {
    "file_size": _plain("The largest page or data file, such as 100 MB.", _size, "string", "integer"),
    "nesting": _plain("How deeply lists and maps may be nested.", _nesting, "integer"),
    "values": _count("The most values in one file."),
    "alias_values": _count("The most values that YAML's aliases may expand to in one file."),
}
_WARNING = _choice("What to do with this warning.", "ignore", "warn", "error")
_OVERRIDABLE: Schema = {
    "title": _plain("The site's title.", as_text),
    "description": _plain("What the site is about, for feeds and search engines.", as_text),
    "base_url": _plain("Where the site is published, such as https://example.org/docs/.", as_base_url),
    "language": _plain("The site's language, as a code such as de or pt-BR.", _language),
    "timezone": _plain("The zone of dates that have no offset, such as Europe/Oslo.", _timezone),
    "theme": _plain("A folder in themes/, or a bundled or installed theme.", _file_name),
    "output": _plain("The folder to build into, counted from the site's.", _file_name),
    "paginate": _plain(
        "How many pages a list shows at a time; 0 shows all.", coercion.as_page_size, "integer", "boolean"
    ),
    "taxonomies": _plain(
        "The front-matter keys that get term pages.", _taxonomies, "array", "string", "object", "boolean"
    ),
    "permalinks": Setting(
        "A URL pattern for each folder.",
        ("object",),
        _permalinks,
        each=_plain("A pattern such as /:year/:month/:slug/.", as_permalink),
    ),
    "taxonomy_permalinks": _map(
        "The path of each taxonomy's own page, with its terms below it.",
        _plain("A path such as /blog/tags/.", partial(as_permalink, tokens=())),
        str.lower,
    ),
    "term_permalinks": _map(
        "A URL pattern for the terms of each taxonomy.",
        _plain("A pattern such as /tag/:slug/.", as_term_permalink),
        str.lower,
    ),
    "slugs": Setting("How names become parts of URLs.", ("object", "string"), _slugs, keys=_SLUGS),
    "directory_urls": _flag("Publishes a.md as /a/; with false it is /a.html."),
    "pagination": _table("The URLs of a list's pages.", _PAGINATION),
    "redirects": _map(
        "For each old path, where it leads now.", _plain("A URL, a path or a page's source.", as_name)
    ),
    "menus": _MENUS,
    "params": _values("Your own values, as $site.params, merged over the theme's."),
    "markdown": Setting("How Markdown is converted.", ("object", "string"), _markdown, keys=_MARKDOWN),
    "asciidoc": Setting(
        "Makes pages of AsciiDoc files, with Asciidoctor.", ("boolean", "object"), _asciidoc, keys=_ASCIIDOC
    ),
    "search": _flag("Builds a search index."),
    "minify": _flag("Minifies the HTML."),
    "autoescape": _flag("Escapes values from front matter, data and settings in HTML and XML."),
    "velocity": Setting(
        "Velocity's properties under their own names, and compat.",
        ("object",),
        lambda file, tree: _flatten(file.values(tree)),
    ),
    "languages": Setting(
        "The site's languages, by code.",
        ("object", "array", "string"),
        _languages,
        each=_table("A language's own settings, or only its name.", _LANGUAGE)._replace(
            types=("object", "string")
        ),
    ),
    "plugins": _plain("The plugins to load.", lambda tree: tuple(as_names(tree)), "array", "string"),
    "limits": _table("Limits on the files that are read.", _LIMITS),
    "feeds": Setting(
        "Which feeds are written, and how long they are.",
        ("object", "array", "string", "boolean"),
        _feeds,
        keys=_FEEDS,
        each=_FEED_FORMAT,
    ),
    "sitemap": _table(
        "Which sitemaps are written besides sitemap.xml.",
        {
            "languages": _flag("Gives each language a sitemap of its own, such as /de/sitemap.xml."),
            "gzip": _flag("Writes a compressed copy of each sitemap, such as sitemap.xml.gz."),
        },
    ),
    "encoding": _plain("The code page of the files that are not Unicode.", _encoding),
    "warnings": _table(
        "For each warning's name, ignore, warn or error.", dict.fromkeys(WARNING_NAMES, _WARNING)
    ),
    "images": _table(
        "How images are published.",
        {"strip_location": _flag("Keeps the place where a photo was taken out of the output.")},
    ),
    "git": _flag("Takes a page's updated date from the last commit of its file."),
}
SITE_KEYS: Schema = {
    **_OVERRIDABLE,
    "environments": Setting(
        "Settings that override the others in one environment, such as production or development.",
        ("object",),
        _environments,
        each=_table("The settings that this environment overrides.", _OVERRIDABLE),
    ),
}
THEME_SETTINGS: Schema = {
    "extends": _plain("The theme whose files and params this one builds on.", as_name),
    "params": _values("Defaults for $site.params."),
    # These are for people, so any value will do.
    "name": _plain("The theme's name.", bool),
    "description": _plain("What the theme is for.", bool),
    "version": _plain("The theme's version.", bool, "string", "number"),
    "author": _plain("Who made the theme.", bool, "string", "object"),
    "authors": _plain("Who made the theme.", bool, "array", "string"),
    "license": _plain("The theme's licence.", bool),
    "homepage": _plain("The address of the theme's site.", bool),
    "repository": _plain("The address of the theme's source.", bool),
    "tags": _plain("Words that describe the theme.", bool, "array", "string"),
}
