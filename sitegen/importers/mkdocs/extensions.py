"""The Markdown extensions. An extension is code, so only known ones are carried over, with plain options."""

from importlib.util import find_spec
from typing import Any

from sitegen.content.markdown.errors import MarkdownError
from sitegen.content.markdown.python_markdown.converter import make_converter
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.tagged_yaml import Tagged
from sitegen.importers.new_site import NewSite

# None of these reads a file or the network.
_BUNDLED = """abbr admonition attr_list codehilite def_list extra footnotes legacy_attrs legacy_em md_in_html
    nl2br sane_lists smarty wikilinks"""
_PYMDOWNX = """arithmatex betterem blocks.admonition blocks.caption blocks.definition blocks.details
    blocks.html blocks.tab caret critic details escapeall extra fancylists highlight inlinehilite keys
    magiclink mark progressbar quotes saneheaders smartsymbols striphtml superfences tabbed tasklist tilde"""
_KNOWN = {*_BUNDLED.split(), *(f"pymdownx.{name}" for name in _PYMDOWNX.split())}
# sitegen does these itself, or the import converts their syntax.
_REPLACED = {
    *("toc", "tables", "fenced_code", "meta", "pymdownx.emoji", "pymdownx.snippets"),
    *("markdown_include.include", "mdx_include", "markdown_include_variants", "mkautodoc"),
}
# The theme colours code, and takes no formatter but its own.
_THEME_OPTIONS = {"css_class", "use_pygments", "noclasses", "pygments_style", "pygments_formatter"}


def import_extensions(config: Config, site: NewSite) -> None:
    """Sets the Markdown flavor, and lists the known extensions with their options."""
    site.set("markdown.flavor", "python-markdown")
    site.set("markdown.heading_ids", "github" if has_unicode_ids(config) else "python-markdown")
    for name, written in config.extensions.items():
        key = f"markdown_extensions.{name}"
        if name in _KNOWN and _loads(name, {}):
            add_extension(site, name, _options(config, name, written, site))
            site.report.converted("Markdown extensions")
        elif name == "mdx_truly_sane_lists":
            add_extension(site, "sane_lists")
        elif name not in _REPLACED:
            advice = "if you trust it, install it and list it under markdown.extensions"
            config.needs_review(key, f"the Markdown extension '{name}' is not carried over: {advice}")
    level = str(config.extensions.get("toc", {}).get("baselevel", 1))
    if level in ("2", "3", "4", "5", "6"):
        add_extension(site, "toc", {"baselevel": int(level)})
    if any(options.get("combine_header_slug") for options in config.extensions.values()):
        add_extension(site, "toc")  # The tabs need the headings' ids while the page is converted.


def has_extension(site: NewSite, name: str) -> bool:
    """Whether the new settings list an extension."""
    listed = site.settings["markdown"].get("extensions", [])
    return any(name in entry if isinstance(entry, dict) else name == entry for entry in listed)


def has_unicode_ids(config: Config) -> bool:
    """Whether headings get their ids from a function other than Python-Markdown's default."""
    slugify = config.extensions.get("toc", {}).get("slugify")
    return isinstance(slugify, Tagged) and not slugify.tag.endswith("toc.slugify")


def add_extension(site: NewSite, name: str, options: dict[str, Any] | None = None) -> None:
    """Lists an extension in the new settings, unless it is there."""
    if not has_extension(site, name):
        site.settings["markdown"].setdefault("extensions", []).append({name: options} if options else name)


def _options(config: Config, name: str, written: dict[str, Any], site: NewSite) -> dict[str, Any]:
    options: dict[str, Any] = {"css_class": "highlight"} if name == "codehilite" else {}
    for option, value in written.items():
        key = f"markdown_extensions.{name}.{option}"
        if option == "custom_fences":
            _import_fences(config, key, config.checked(key, value, list[Any]()), site)
        elif option == "slugify" and isinstance(value, Tagged) and name.endswith((".tabbed", ".tab")):
            options[option] = "python-markdown" if value.tag.endswith("toc.slugify") else "github"
        elif option in _THEME_OPTIONS:
            if options.get(option) != value:
                config.left_out(key, f"the option '{option}' of {name}: the theme colours code")
        elif not _is_plain(value) or "slugify" in option or "formatter" in str(value):
            config.left_out(key, f"the option '{option}' of {name} names Python code")
        elif _loads(name, {option: value}):
            options[option] = value
        else:
            config.left_out(key, f"{name} does not take this value for '{option}'")
    return options


def _import_fences(config: Config, key: str, fences: list[Any], site: NewSite) -> None:
    for fence in fences:
        name = fence.get("name") if isinstance(fence, dict) else fence
        if name == "mermaid" and find_spec("merman"):
            site.set("markdown.diagrams", True)
        elif name == "mermaid":
            advice = "install sitegen-vtl[diagrams] and set markdown.diagrams: true"
            config.needs_review(key, f"mermaid fences are shown as code: {advice}")
        else:
            advice = f"layouts/_markdown/code-{name}.vm can render them"
            config.needs_review(key, f"{name} fences are shown as code: {advice}")


def _is_plain(value: object) -> bool:
    if isinstance(value, dict | list):
        return all(map(_is_plain, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, Tagged)


def _loads(name: str, options: dict[str, Any]) -> bool:
    try:
        make_converter(MarkdownSettings("python-markdown", (name,), {name: options}))
    except MarkdownError:
        return False
    return True
