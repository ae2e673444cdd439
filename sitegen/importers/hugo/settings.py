"""Turns Hugo's configuration into sitegen's settings."""

import re
from typing import Any

from sitegen.content.slugs import styled_slug
from sitegen.importers.hugo.anchors import id_type
from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.hugo.pages import Page
from sitegen.importers.hugo.urls import TOKEN, has_dates_in_names, permalink, slug_style
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map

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
# The key below `feeds` for each kind of page.
_FEED_KEYS = {"home": "", "section": "sections", "taxonomy": "taxonomies", "term": "terms", "page": ""}
_ADVICE = {
    "enableGitInfo": "add `git: true` to sitegen.yaml once the new site is in a repository",
    "buildFuture": "build with --future to publish the pages that are dated in the future",
    "buildDrafts": "build with --drafts to publish drafts",
    "buildExpired": "remove the expiryDate of the expired pages that should be published",
}


def convert_site(config: Config, site: NewSite, pages: list[Page], layouts: Layouts) -> None:
    """Sets all but the menus."""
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
    if is_manual or "json" in _outputs(config, "home"):
        site.set("search", True)
    _convert_addresses(config, site, single)
    _convert_lists(config, site)
    other_formats = _convert_feeds(config, site)
    _convert_markdown(config, site)
    if any(page.is_asciidoc for page in pages):
        _convert_asciidoc(config, site)
    _convert_languages(config, site)
    if params := _params(config, site, config.get("params")):
        site.set("params", params)
    if layouts.gives_titles_ids():
        site.set("params.title_id", True)
    _convert_formats(config, site, layouts, other_formats)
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
                filled = {"section": name, "sections": name}
                other = name if kind == "taxonomy" else ":slug"
                pattern = TOKEN.sub(lambda found: filled.get(found[1], other), written)  # noqa: B023
                site.settings.setdefault(f"{kind}_permalinks", {})[name] = f"/{pattern.strip('/')}/"
        if config.get("uglyURLs") is True:
            site.settings.setdefault("term_permalinks", {}).setdefault(name, f"/{name}/:slug.html")
    size = config.get("pagination.pagerSize") or config.get("paginate")
    if str(size).isdecimal():
        site.set("paginate", int(size))
    word = config.get("pagination.path") or config.get("paginatePath", "page")
    site.set("pagination.path", f"{word}/:number/")
    site.set("pagination.redirect_first", config.get("pagination.disableAliases") is not True)


def _outputs(config: Config, kind: str) -> list[str]:
    usual = ["html"] if kind == "page" else ["html", "rss"]
    return [str(name).lower() for name in as_list(config.get(f"outputs.{kind}", usual))]


def _convert_formats(config: Config, site: NewSite, layouts: Layouts, names: list[str]) -> None:
    for name in names:
        kinds = [kind for kind in _FEED_KEYS if name in _outputs(config, kind)]
        if "home" in kinds and layouts.convert_home_output(name):
            kinds.remove("home")
        if kinds:
            advice = (
                f"the output format '{name}' is not made: if it is needed, write it as a template in content/"
            )
            site.report.needs_review(*config.place("outputs"), advice)


def _convert_feeds(config: Config, site: NewSite) -> list[str]:
    """Sets the feeds, and returns the output formats that are neither a feed nor HTML."""
    files, others = {}, []
    for name in sorted({name for kind in _FEED_KEYS for name in _outputs(config, kind)} - {"html"}):
        stem = config.get(f"outputFormats.{name}.baseName", "index")
        media_type = str(config.get(f"outputFormats.{name}.mediaType", name))
        if form := next((form for form in ("rss", "atom") if form in media_type), None):
            suffixes = entry(entry(config.get("mediaTypes"), media_type), "suffixes")
            files[form] = f"{stem}.{(as_list(suffixes) or ['xml'])[0]}"
        else:
            others.append(name)
    if not files or not config.has_kind("rss"):
        site.set("feeds", False)
        return others
    limit = config.get("services.rss.limit") or config.get("rssLimit")
    limit = limit if isinstance(limit, int) and limit > 0 else "all"
    site.set("feeds", {"formats": list(files), "files": files, "limit": limit})
    for kind, key in _FEED_KEYS.items():
        if key and {"rss", "atom"} & set(_outputs(config, kind)):
            site.set(f"feeds.{key}", True)
    return others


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
