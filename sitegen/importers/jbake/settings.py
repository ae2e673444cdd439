"""Makes sitegen.yaml of jbake.properties. What the plugin or a template may read goes into `params`."""

import re

from sitegen.importers.jbake.project import Project
from sitegen.importers.new_site import NewSite
from sitegen.plugins.jbake.config import Config

_THEME = "blank"
_NOW_SETTINGS = ("asciidoctor.attributes", "markdown.extensions", "freemarker.timezone")
_NOW_FIXED = ("content.folder", "template.folder", "asset.folder", "data.folder", "destination.folder")
_SMART_EXTENSIONS = ("SMARTS", "QUOTES", "SMARTYPANTS")
# What sitegen's Markdown does with no setting.
_USUAL_EXTENSIONS = (
    "AUTOLINKS", "FENCED_CODE_BLOCKS", "TABLES", "STRIKETHROUGH", "TASKLISTITEMS", "FOOTNOTES",
    "ATXHEADERSPACE", "RELAXEDHRULES",
)  # fmt: skip


def import_settings(project: Project, site: NewSite) -> None:
    """Sets what makes the plugin `sitegen.jbake` give JBake's pages."""
    config = project.config
    params = {
        name: value for name, value in project.options.items() if name not in _NOW_SETTINGS + _NOW_FIXED
    }
    if re.fullmatch(r"https?://[^\s?#]+", config["site.host"]):
        site.set("base_url", config["site.host"])
        if not config["site.host"].endswith("/"):  # The plugin takes it from base_url, without a last slash.
            del params["site.host"]
    if config["freemarker.timezone"]:
        site.set("timezone", config["freemarker.timezone"])
    site.set("theme", _THEME)
    site.write(
        f"themes/{_THEME}/theme.yaml", "description: Adds nothing to the site's own layouts and files.\n"
    )
    site.set("plugins", ["sitegen.jbake"])
    site.set("languages", ["en"])
    site.set("taxonomies", [])
    site.set("autoescape", False)
    site.set("velocity", {"freemarker.incompatible_improvements": "2.3.0", "freemarker.locale": "en_US"})
    _import_markdown(project, site)
    site.set("asciidoc", {"highlight": False, "attributes": _attributes(config)})
    site.set("params", params)
    if config["render.encoding"].upper().replace("-", "") != "UTF8":
        project.review("render.encoding", "pages are always written as UTF-8, so the templates must say so")
    for name in project.options:
        if name.startswith("asciidoctor.option."):
            project.review(
                name, "Asciidoctor runs with no extensions or options, so a diagram stays a listing"
            )
    site.report.converted("options", len(project.options))


def has_extension(config: Config, name: str) -> bool:
    """Whether `markdown.extensions` turns an extension on."""
    names = _listed(config["markdown.extensions"].upper())
    return f"-{name}" not in names and (name in names or ("ALL" in names and name != "ATXHEADERSPACE"))


def _import_markdown(project: Project, site: NewSite) -> None:
    config = project.config
    site.set("markdown.highlight", False)
    site.set("markdown.hard_wraps", has_extension(config, "HARDWRAPS"))
    site.set("markdown.definition_lists", has_extension(config, "DEFINITIONS"))
    site.set("markdown.smart_punctuation", any(has_extension(config, name) for name in _SMART_EXTENSIONS))
    known = ("HARDWRAPS", "DEFINITIONS", *_SMART_EXTENSIONS, *_USUAL_EXTENSIONS)
    for name in _listed(config["markdown.extensions"].upper()):
        if name == "ALL":
            message = "of ALL the Markdown extensions, wiki links, abbreviations and anchor links are missing"
            project.review("markdown.extensions", message)
        elif not name.startswith("-") and name not in known:
            project.review("markdown.extensions", f"the Markdown extension {name} has no counterpart")


def _attributes(config: Config) -> dict[str, str | bool]:
    attributes: dict[str, str | bool] = {"relfilesuffix": ".html@"}
    for entry in _listed(config["asciidoctor.attributes"]):
        name, equals, value = (part.strip() for part in entry.partition("="))
        attributes[name.strip("!")] = value if equals else "!" not in name
    return attributes


def _listed(text: str) -> list[str]:
    return [each.strip() for each in text.split(",") if each.strip()]
