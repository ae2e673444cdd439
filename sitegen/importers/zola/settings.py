"""Makes sitegen's settings of Zola's."""

import re
from typing import Any

from sitegen.content.slugs import styled_slug
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml
from sitegen.importers.zola.config import Config, Table, param_name
from sitegen.importers.zola.menus import find_menu
from sitegen.importers.zola.pages import Content
from sitegen.model.urls import name_slug

# Each is carried over here or in another module, or changes nothing that a reader sees.
_HANDLED = {
    "": "base_url title description default_language theme output_dir compile_sass minify_html author extra "
    "ignored_content ignored_static generate_feed generate_feeds feed_filename feed_filenames feed_limit "
    "taxonomies taxonomy_root build_search_index markdown slugify translations languages hard_link_static",
    "markdown": "smart_punctuation definition_list bottom_footnotes github_alerts lazy_async_image "
    "highlight_code highlighting external_links_target_blank external_links_no_follow "
    "external_links_no_referrer external_links_class insert_anchor_links render_emoji",
}
_LINK_RELATIONS = {"target_blank": "noopener", "no_follow": "nofollow", "no_referrer": "noreferrer"}
_LINK_HOOK = """\
#if($link.external)
<a href="$link.url"#if($link.title) title="$link.title"#{{end}} {attributes}>$link.text</a>
#else
#super()
#end
"""


def convert_settings(config: Config, content: Content, site: NewSite) -> None:
    """Sets all but the settings of lists and feeds, and reports the keys that have no counterpart."""
    own = config.languages.get(config.language, config)
    home = content.section("", config.language)
    for key in ("title", "description"):
        if text := config.get(key, "") or own.get(key, "") or (home and home.file.meta.get(key)):
            site.set(key, text)
    base_url = config.get("base_url", "/")
    site.set("base_url", base_url if "/" in base_url else f"https://{base_url}" if base_url else "/")
    site.set("language", config.language)
    if _is_manual(content):
        site.set("theme", "docs")
    if any(edition.get("build_search_index", False) for edition in config.editions):
        site.set("search", True)
        reason = "Zola's search index; sitegen builds one of its own, at another address"
        site.report.left_out(config.path, config.line("build_search_index"), reason)
    if config.get("minify_html", False):
        site.set("minify", True)
    _languages(config, site)
    _addresses(config, site)
    _markdown(config.table("markdown"), site)
    if menu := find_menu(config.get("extra", dict[str, Any]())):
        site.set("menus.main", menu)
    for name, handled in _HANDLED.items():
        table = config.table(name) if name else config
        for key in table.values.keys() - handled.split():
            if table.values[key] or key.startswith("generate_"):
                site.report.left_out(config.path, table.line(key), f"sitegen has no setting like '{key}'")


def convert_params(config: Config, site: NewSite) -> None:
    """Sets `params` from `[extra]`, over that of the theme."""
    extra = config.get("extra", dict[str, Any]())
    for theme in (f"{layer}theme.toml" for layer in config.layers[1:]):
        if site.source.is_file(theme):
            extra = Table(site.source, theme, site.source.read_settings(theme)).get("extra", {}) | extra
    params = {"author": author} if (author := config.get("author", "")) else {}
    if params := params | {param_name(key): value for key, value in extra.items()}:
        site.set("params", params)


def _is_manual(content: Content) -> bool:
    """Whether more sections are in the order of weights than of dates."""
    orders = [section.file.meta.get("sort_by") for section in content.sections]
    return orders.count("weight") > orders.count("date") + 1 or (
        "weight" in orders and not any(page.has_date for page in content.singles)
    )


def _languages(config: Config, site: NewSite) -> None:
    others = {code: table for code, table in config.languages.items() if code != config.language}
    languages = {
        code: {key: text for key in ("title", "description") if (text := table.get(key, ""))}
        for code, table in others.items()
    }
    site.set("languages", {config.language: {}} | languages if others else [config.language])
    for code, table in [(config.language, config), *config.languages.items()]:
        if strings := table.get("translations", dict[str, Any]()):
            # The bundled themes take `date_format` for one of Java's patterns.
            renamed = {"strftime_format" if key == "date_format" else key: strings[key] for key in strings}
            site.write(f"i18n/{code}.yaml", to_yaml(renamed))


def _addresses(config: Config, site: NewSite) -> None:
    styles = {
        "pages": config.slug_style("paths"),
        "folders": "verbatim",
        "terms": config.slug_style("taxonomies"),
    }
    site.set("slugs", styles)
    if config.table("slugify").get("paths_keep_dates", False):
        site.set("slugs.keep_dates", True)
    names = list(dict.fromkeys(taxonomy.get("name", "") for taxonomy in config.taxonomies))
    site.set("taxonomies", names)
    root = config.get("taxonomy_root", "").strip("/")
    folders = {name.lower(): styled_slug(name, styles["terms"]) for name in names}
    paths = {name: f"/{root}/{folder}/" if root else f"/{folder}/" for name, folder in folders.items()}
    if moved := {name: path for name, path in paths.items() if path != f"/{name_slug(name)}/"}:
        site.set("taxonomy_permalinks", moved)
    site.set("markdown.heading_ids", config.slug_style("anchors"))


def _markdown(markdown: Table, site: NewSite) -> None:
    site.set("markdown.footnote_ids", "fn-{label}" if markdown.get("bottom_footnotes", False) else "{label}")
    site.set("markdown.code_options", True)
    if markdown.get("smart_punctuation", False):
        site.set("markdown.smart_punctuation", True)
    if markdown.get("definition_list", False):
        site.set("markdown.definition_lists", True)
    relations = [
        word for key, word in _LINK_RELATIONS.items() if markdown.get(f"external_links_{key}", False)
    ]
    attributes = {
        "class": re.sub(r"[^\w -]", "", markdown.get("external_links_class", "")),
        "target": "_blank" if "noopener" in relations else "",
        "rel": " ".join(relations),
    }
    if written := " ".join(f'{name}="{value}"' for name, value in attributes.items() if value):
        site.write("layouts/_markdown/link.vm", _LINK_HOOK.format(attributes=written))
