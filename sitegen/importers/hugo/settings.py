"""Turns Hugo's configuration into sitegen's settings."""

import re
from typing import Any

from sitegen.content.slugs import styled_slug
from sitegen.importers.hugo.anchors import id_type
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.hugo.outputs import convert_feeds, convert_formats, output_formats
from sitegen.importers.hugo.pages import Page
from sitegen.importers.hugo.urls import TOKEN, has_dates_in_names, permalink, slug_style
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_map

_TOKENS = {
    **{name: name for name in ("year", "month", "day", "yearday", "monthname", "section", "title", "slug")},
    **dict.fromkeys(("filename", "contentbasename"), "filename"),
    **dict.fromkeys(("slugorfilename", "slugorcontentbasename"), "slug"),
    "sections": "path",
    "2006": "year",
    "01": "month",
    "02": "day",
}
# The bundled themes read these params as files of static/.
_FILE_PARAMS = ("logo", "image")
_ADVICE = {
    "enableGitInfo": "add `git: true` to sitegen.yaml once the new site is in a repository",
    "buildFuture": "build with --future to publish the pages that are dated in the future",
    "buildDrafts": "build with --drafts to publish drafts",
    "buildExpired": "remove the expiryDate of the expired pages that should be published",
}


def convert_site(config: Config, site: NewSite, pages: list[Page], layouts: Layouts) -> None:
    """Sets all of the new site's settings but for the menus."""
    site.set("title", str(config.get("title", None, config.language) or _home_title(config, pages)))
    if isinstance(description := config.get("params.description", None, config.language), str):
        site.set("description", description)
    site.set("base_url", base_url(config))
    site.set("language", config.language)
    if not config.get("languages"):
        code = config.get("locale") or config.get("languageCode") or config.language
        site.set("language", str(code) if config.root(config.language) == "/" else config.language)
    if zone := config.get("timeZone"):
        site.set("timezone", str(zone))
    single = [page for page in pages if not page.is_list]
    dated = [page for page in single if page.get("date") or page.get("publishDate")]
    is_manual = 3 * len(dated) < len(single) > 3 and not has_dates_in_names(config)
    site.set("theme", "docs" if is_manual else "default")
    if is_manual or "json" in output_formats(config, "home"):
        site.set("search", True)
    _convert_addresses(config, site, single)
    _convert_lists(config, site)
    other_formats = convert_feeds(config, site)
    _convert_markdown(config, site)
    if any(page.is_asciidoc for page in pages):
        _convert_asciidoc(config, site)
    _convert_languages(config, site)
    if params := _params(config, site, config.get("params")):
        site.set("params", params)
    if layouts.gives_titles_ids():
        site.set("params.title_id", True)
    convert_formats(config, site, layouts, other_formats)
    for key, advice in _ADVICE.items():
        if config.get(key) is True:
            site.report.needs_review(*config.place(key), advice)


def _home_title(config: Config, pages: list[Page]) -> object:
    """The title for a site whose layouts, and not its configuration, spell it out."""
    home = next((page for page in pages if not page.path and page.language == config.language), None)
    heading = re.match(r"\s*# +([^{\n]*[^{\s])", home.file.body) if home else None
    return (home and home.get("title")) or (heading[1] if heading else "My site")


def base_url(config: Config) -> str:
    """The site's address, which ends in a slash."""
    written = str(config.get("baseURL", "", config.language)).rstrip("/")
    return f"{written}/" if "://" in written or written[:1] in ("", "/") else f"https://{written}/"


def _convert_addresses(config: Config, site: NewSite, pages: list[Page]) -> None:
    style = slug_style(config)
    keeps_dates = not has_dates_in_names(config)
    site.set("slugs", {"pages": style, "folders": style, "terms": style, "keep_dates": keeps_dates})
    if config.get("uglyURLs") is True:
        site.set("directory_urls", False)
    if isinstance(config.get("permalinks"), list):
        site.report.needs_review(*config.place("permalinks"), "write these patterns under `permalinks`")
    patterns = {}
    for section in dict.fromkeys(page.path.partition("/")[0] if "/" in page.path else "" for page in pages):
        own = [page for page in pages if page.path.startswith(f"{section}/" if section else "")]
        written = permalink(config, "page", section, config.language)
        if pattern := _pattern(written, own) if written else _moved_folder(config, section, own):
            patterns[section or "/"] = pattern
            if (root := config.root(config.language)) != "/":
                patterns[f"{root[1:]}{section}".rstrip("/")] = root + pattern.lstrip("/")
    if patterns:
        site.set("permalinks", patterns)


def _moved_folder(config: Config, section: str, pages: list[Page]) -> str:
    """The pattern for a top folder whose `slug` has moved the pages in it, or "" if it has not."""
    root = config.root(config.language)
    direct = (page for page in pages if page.path.count("/") == 1 and page.language == config.language)
    first = next((page for page in direct if not page.get("url") and page.url.endswith("/")), None)
    folder = first.url.removeprefix(root).partition("/")[0] if first else ""
    return (
        f"/{folder}/:slug/"
        if section and folder not in ("", styled_slug(section, slug_style(config)))
        else ""
    )


def _pattern(written: str, pages: list[Page]) -> str:
    """The pattern in sitegen's tokens, or "" if it has none for it, and each page needs its own `url`."""
    tokens = dict(_TOKENS)
    if any(name not in tokens or bounds for name, bounds in TOKEN.findall(written)):
        return ""
    # A page with no slug takes its title in Hugo, and its file's name in sitegen.
    named = [
        page for page in pages if page.get("slug") or page.url.rstrip("/").endswith(page.path.split("/")[-1])
    ]
    if 2 * len(named) < len(pages):
        tokens["slug"] = "title"
    pattern = TOKEN.sub(lambda found: f":{tokens[found[1]]}", written)
    return pattern if not pattern or pattern.endswith(("/", ".html")) else f"{pattern}/"


def _convert_lists(config: Config, site: NewSite) -> None:
    taxonomies = config.taxonomies if config.has_kind("term") else []
    site.set("taxonomies", taxonomies)
    for name in taxonomies:
        for kind in ("taxonomy", "term"):
            if written := permalink(config, kind, name):
                pattern = _taxonomy_pattern(written, name, name if kind == "taxonomy" else ":slug")
                site.settings.setdefault(f"{kind}_permalinks", {})[name] = f"/{pattern.strip('/')}/"
        if config.get("uglyURLs") is True:
            site.settings.setdefault("term_permalinks", {}).setdefault(name, f"/{name}/:slug.html")
    size = config.get("pagination.pagerSize") or config.get("paginate")
    if str(size).isdecimal():
        site.set("paginate", int(size))
    word = config.get("pagination.path") or config.get("paginatePath", "page")
    site.set("pagination.path", f"{word}/:number/")
    site.set("pagination.redirect_first", config.get("pagination.disableAliases") is not True)


def _taxonomy_pattern(written: str, taxonomy: str, other: str) -> str:
    """The pattern with the taxonomy's name for its section, and `other` for any other token."""
    return TOKEN.sub(lambda found: taxonomy if found[1] in ("section", "sections") else other, written)


def _convert_markdown(config: Config, site: NewSite) -> None:
    def is_on(extension: str) -> bool:
        value = config.get(f"markup.goldmark.extensions.{extension}")
        return value is not False and entry(value, "disable") is not True

    site.set("markdown.smart_punctuation", is_on("typographer"))
    site.set("markdown.definition_lists", is_on("definitionList"))
    site.set("markdown.footnote_ids", "fn:{number}")
    site.set("markdown.code_options", True)
    site.set("markdown.summaries", True)
    if config.get("markup.highlight.codeFences") is False:
        site.set("markdown.highlight", False)
    site.set("markdown.heading_ids", "ascii" if id_type(config) == "blackfriday" else "letters")
    if config.get("markup.goldmark.extensions.passthrough.enable") is True:
        site.set("markdown.math", "raw")
        advice = "formulas are published as typed: set `markdown.math: true` to have them drawn"
        site.report.needs_review(*config.place("markup"), advice)


def _convert_asciidoc(config: Config, site: NewSite) -> None:
    attributes = dict(as_map(config.get("markup.asciidocExt.attributes")))
    if config.get("markup.asciidocExt.sectionNumbers") is True:
        attributes["sectnums"] = True
    site.set("asciidoc", {"attributes": attributes} if attributes else True)


def _convert_languages(config: Config, site: NewSite) -> None:
    """Lists even one language, so that a name such as `main.pl.md` is not taken for a translation."""
    languages: dict[str, dict[str, Any]] = {}
    for code in config.languages:
        own = entry(config.get("languages"), code)
        values = {
            "name": entry(own, "label") or entry(own, "languageName"),
            "title": entry(own, "title"),
            "description": entry(entry(own, "params"), "description"),
            "weight": entry(own, "weight"),
            "params": _params(config, site, entry(own, "params")),
        }
        if not config.is_disabled(code):
            languages[code] = {key: value for key, value in values.items() if value}
    site.set("languages", languages if config.get("languages") else [site.settings["language"]])
    has_folders = len(languages) > 1 or config.root(config.language) != "/"
    if has_folders and config.has_kind("sitemap"):
        site.set("sitemap.languages", True)


def _params(config: Config, site: NewSite, written: object) -> dict[str, Any]:
    params = dict(as_map(written))
    for key in _FILE_PARAMS:
        if params.get(key) and not site.has(f"static/{params[key]}"):
            params[f"old_{key}"] = params.pop(key)
            advice = f"params.{key} is now params.old_{key}: the bundled themes want a file of static/ there"
            site.report.needs_review(*config.place("params"), advice)
    return params
