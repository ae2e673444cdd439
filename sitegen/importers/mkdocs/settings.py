"""Turns mkdocs.yml into sitegen's settings, and reports each setting that is not used."""

import re
from typing import Any

from sitegen.importers.mkdocs.config import Config
from sitegen.importers.new_site import NewSite
from sitegen.model.urls import EXTERNAL

_CARRIED_PLUGINS = {
    *("search", "redirects", "minify", "exclude", "tags", "blog", "i18n", "macros", "include-markdown"),
    *("awesome-pages", "awesome-nav", "literate-nav", "section-index", "autorefs", "markdownextradata"),
    *("git-revision-date", "git-revision-date-localized"),
}
_HOST_NAMES = {"github.com": "GitHub", "gitlab.com": "GitLab", "bitbucket.org": "Bitbucket"}
_EDIT_PATHS = {
    "github.com": "edit/master/docs/",
    "gitlab.com": "edit/master/docs/",
    "bitbucket.org": "src/default/docs/",
}


def import_settings(config: Config, site: NewSite) -> None:
    """Sets the title, the addresses, the languages and the links of the header and the footer."""
    for old, new in (("site_name", "title"), ("site_description", "description"), ("site_url", "base_url")):
        if value := config.get(old, ""):
            site.set(new, value)
    _import_languages(config, site)
    site.set("theme", "docs")
    site.set("search", "search" in config.plugins)
    site.set("feeds", False)
    site.set("sitemap.gzip", True)
    site.set("taxonomies", ["tags"] if "tags" in config.plugins else [])
    site.set("slugs", {"pages": "verbatim", "folders": "verbatim", "keep_dates": True})
    if not config.get("use_directory_urls", True):
        site.set("directory_urls", False)
    if config.option("minify", "minify_html", False):
        site.set("minify", True)
    for plugin in ("git-revision-date", "git-revision-date-localized"):
        if plugin in config.plugins:
            config.needs_review(
                f"plugins.{plugin}", "for dates from git, commit the new site and set git: true"
            )
    if author := config.get("site_author", ""):
        site.set("params.author", author)
    _import_repository(config, site)
    _import_social_links(config, site)


def _import_languages(config: Config, site: NewSite) -> None:
    language = config.get("theme.language", "") or config.get("theme.locale", "") or "en"
    names = {}
    for entry in config.option("i18n", "languages", list[Any]()):
        if isinstance(entry, dict) and entry.get("locale") and entry.get("build", True):
            code = str(entry["locale"])
            names[code] = {"name": str(entry.get("name", code))}
            language = code if entry.get("default") else language
    if names:
        message = "the navigation is not translated, and a page has no address in a language that it lacks"
        config.needs_review("plugins.i18n", message)
    site.set("language", language.replace("_", "-"))
    # Without the list, sitegen would take `a.de.md` for a translation.
    site.set("languages", names or [site.settings["language"]])


def _import_repository(config: Config, site: NewSite) -> None:
    url = config.get("repo_url", "")
    host = re.sub(r"\A\w+://|/.*", "", url).lower()
    name = config.get("repo_name", _HOST_NAMES.get(host, host))
    if url:
        site.set("menus.main", [{"name": name, "url": url}])
    if edit := config.get("edit_uri", _EDIT_PATHS.get(host, "")):
        address = edit if EXTERNAL.match(edit) else f"{url.rstrip('/')}/{edit.lstrip('/')}"
        site.set("params.edit_url", re.sub(rf"/{re.escape(config.docs_dir)}/?\Z", "/content/", address))
        config.needs_review("edit_uri", "check that params.edit_url leads to content/ in your repository")


def _import_social_links(config: Config, site: NewSite) -> None:
    links = [
        {"name": str(entry.get("name") or re.sub(r"\A\w+:/*(?:www\.)?|/.*", "", link)), "url": link}
        for entry in config.get("extra.social", list[Any]())
        if isinstance(entry, dict) and (link := str(entry.get("link") or ""))
    ]
    if links:
        site.set("menus.footer", links)


def report_unused(config: Config) -> None:
    """Reports each plugin that is not carried over, and each setting that nothing read."""
    for name in config.plugins.keys() - _CARRIED_PLUGINS:
        config.left_out(f"plugins.{name}", f"the plugin '{name}' does not run, so what it made is missing")
    for key, value in config.values.items():
        is_table = key in ("theme", "extra") and isinstance(value, dict)
        for each in [f"{key}.{name}" for name in value] if is_table else [key]:
            if each not in config.used:
                config.left_out(each, f"the setting '{each}' has no counterpart")
