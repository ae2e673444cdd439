"""Turns `_config.yml` into sitegen's settings, and reports the keys and plugins that have no counterpart."""

import re

from sitegen.content.dates.zones import find_zone
from sitegen.importers.jekyll.config import Config
from sitegen.importers.new_site import NewSite

# Jekyll's own keys. Every other one is the site's, and goes to `params`.
_CONVERTED = (
    *("title", "description", "url", "baseurl", "timezone", "lang", "locale", "source", "destination"),
    *("permalink", "collections", "collections_dir", "defaults", "include", "exclude", "plugins"),
    *("gems", "markdown", "markdown_ext", "kramdown", "highlighter", "sass", "paginate"),
    *("paginate_path", "pagination", "feed", "data_dir", "includes_dir", "layouts_dir"),
    *("excerpt_separator", "future", "header_pages", "jekyll-archives"),
)
_WITHOUT_EFFECT = (
    *("theme", "remote_theme", "plugins_dir", "safe", "whitelist", "lsi", "incremental", "profile"),
    *("liquid", "port", "host", "detach", "livereload", "keep_files", "encoding", "strict_front_matter"),
    *("limit_posts", "show_drafts", "unpublished", "redcarpet", "rdiscount", "commonmark"),
    *("compress_html", "webrick", "quiet", "verbose", "relative_permalinks"),
)
_COVERED_PLUGINS = (
    *("jekyll-feed", "jekyll-sitemap", "jekyll-seo-tag", "jekyll-redirect-from", "jekyll-paginate"),
    *("jekyll-gist", "jekyll-paginate-v2", "jekyll-archives", "jekyll-avatar", "jekyll-include-cache"),
    *("jekyll-optional-front-matter", "github-pages", "jekyll-readme-index", "jekyll-relative-links"),
    *("jekyll-titles-from-headings", "jekyll-default-layout", "jekyll-remote-theme"),
    *("jekyll-sass-converter", "jekyll-watch"),
)


def import_settings(site: NewSite, config: Config) -> None:
    """Sets the title, the address, the language, the time zone, the Markdown and the params."""
    source = site.source
    texts = {
        "title": config.text("title") or config.text("name"),
        "description": re.sub(r"<[^<>]*>", "", config.text("description")).strip(),
        "base_url": _base_url(site, config),
        "language": (config.text("lang") or config.text("locale")).replace("_", "-"),
    }
    site.settings |= {key: value for key, value in texts.items() if value}
    if not re.fullmatch(r"[a-zA-Z]{2,3}(?:-\w+)*", texts["language"]):
        site.settings.pop("language", None)
    # Jekyll knows no languages, so `a.de.md` is a page like any other.
    site.set("languages", [site.settings.get("language", "en")])
    if zone := config.text("timezone"):
        try:
            source.zone = find_zone(zone)
            site.set("timezone", zone)
        except ValueError as error:
            site.report.left_out(config.path, source.line_of_key(config.path, "timezone"), str(error))
    site.set("markdown", {"smart_punctuation": True, "code_options": True, "footnote_ids": "fn:{label}"})
    site.set("markdown.hard_wraps", config.table("kramdown").get("hard_wrap") is True)
    _report_unconverted(site, config)
    own = {key: value for key, value in config.values.items() if key not in (*_CONVERTED, *_WITHOUT_EFFECT)}
    # The bundled themes read these too, as a name and as files of the site.
    for key in ("logo", "image", "stylesheets"):
        if key in own and not (
            isinstance(own[key], str) and source.is_file(config.root + own[key].lstrip("/"))
        ):
            site.report.left_out(config.path, source.line_of_key(config.path, key), f"'{key}' names no file")
            del own[key]
    if own := {key: value for key, value in own.items() if value is not None}:
        site.set("params", own)


def _base_url(site: NewSite, config: Config) -> str:
    origin, cname = config.text("url").rstrip("/"), f"{config.root}CNAME"
    if not origin and site.source.is_file(cname):
        origin = site.source.peek(cname).decode(errors="replace").strip()
    if origin and not re.match(r"https?://", origin):
        origin = f"https://{origin.lstrip('/')}"
    if "://" in config.baseurl:
        return f"{config.baseurl[1:]}/"
    return f"{origin}{config.baseurl}/" if origin or config.baseurl else ""


def _report_unconverted(site: NewSite, config: Config) -> None:
    def line(key: str) -> int:
        return site.source.line_of_key(config.path, key)

    for key in config.values.keys() & _WITHOUT_EFFECT:
        site.report.left_out(config.path, line(key), f"'{key}' has no counterpart")
    for plugin in config.plugins.difference(_COVERED_PLUGINS):
        message = f"the plugin {plugin} has no counterpart, so what it added to the site is missing"
        site.report.needs_review(config.path, line("plugins") or line("gems"), message)
