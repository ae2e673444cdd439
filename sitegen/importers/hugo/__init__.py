"""Imports a Hugo site."""

from sitegen.content.files.names import HTML_SUFFIXES
from sitegen.importers.hugo.aliases import convert_aliases
from sitegen.importers.hugo.anchors import keep_heading_ids
from sitegen.importers.hugo.asciidoc import AsciiDocConverter
from sitegen.importers.hugo.bodies import BodyConverter
from sitegen.importers.hugo.calls import all_calls, find_calls
from sitegen.importers.hugo.config import Config
from sitegen.importers.hugo.emoji import convert_emoji
from sitegen.importers.hugo.files import convert_files, report_layouts, report_outer_folders
from sitegen.importers.hugo.front_matter import convert_front_matter
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.hugo.menus import convert_menus
from sitegen.importers.hugo.pages import Page, read_pages
from sitegen.importers.hugo.settings import convert_site
from sitegen.importers.hugo.shortcodes import Shortcodes
from sitegen.importers.hugo.url_corrections import keep_urls
from sitegen.importers.hugo.urls import Addresses
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


def import_site(source: SourceFolder, site: NewSite) -> None:
    """Fills the new site from the Hugo site in `source`."""
    config = Config.read(source)
    convert_files(config, site)
    pages = read_pages(config, site)
    addresses = Addresses(config, pages)
    layouts = Layouts(config, site)
    convert_site(config, site, pages, layouts)
    layouts.convert_robots()
    convert_menus(config, site, pages, addresses)
    convert_aliases(config, site, pages)
    _convert_pages(config, site, pages, addresses, layouts)
    keep_urls(config, site, pages, layouts)
    report_outer_folders(config, site)
    report_layouts(config, site)
    for key in config.unused_keys():
        site.report.left_out(*config.place(key), f"the setting '{key}' has no effect on the new site")


def _convert_pages(
    config: Config, site: NewSite, pages: list[Page], addresses: Addresses, layouts: Layouts
) -> None:
    shortcodes = Shortcodes(site, layouts)
    has_emoji = config.get("enableEmoji") is True
    calls = [find_calls(page.file.body) for page in pages]
    # A macro's parameters depend on all the calls of its shortcode.
    for call in all_calls([call for own in calls for call in own]):
        shortcodes[call.name].calls.append(call)
    for page, own in zip(pages, calls, strict=True):
        converter = AsciiDocConverter if page.is_asciidoc else BodyConverter
        page.file.body = converter(config, site, shortcodes, addresses, page).convert(own)
        if not page.is_asciidoc:
            if not page.target.endswith(HTML_SUFFIXES):
                page.file.body = keep_heading_ids(config, site, page.file.body)
                if has_emoji:
                    page.file.body = convert_emoji(site, page.file.body)
            layouts.anchors.keep(page.file)
        convert_front_matter(config, site, page)
        site.write(page.target, page.file.text(), page.file.path)
    site.report.converted("pages", len(pages))
