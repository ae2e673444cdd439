"""Imports a Zola site."""

from sitegen.importers.addresses import page_paths
from sitegen.importers.layout_anchors import LayoutAnchors
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder
from sitegen.importers.zola.bodies import rewrite_body
from sitegen.importers.zola.calls import scan
from sitegen.importers.zola.config import Config
from sitegen.importers.zola.files import copy_beside_pages, copy_static, keep_file_addresses
from sitegen.importers.zola.front_matter import convert_front_matter, keep_address
from sitegen.importers.zola.lists import convert_lists
from sitegen.importers.zola.macros import Macros
from sitegen.importers.zola.pages import Content, ZolaPage
from sitegen.importers.zola.settings import convert_params, convert_settings


def import_site(source: SourceFolder, site: NewSite) -> None:
    """Fills the new site from a Zola site's folder."""
    config = Config.read(source)
    content, files = _read_content(config)
    macros = Macros(site, config.layers)
    convert_settings(config, content, site)
    for page in content.pages:
        convert_front_matter(page, content, site.report)
    convert_lists(config, content, macros.templates, site)
    convert_params(config, site)
    _convert_bodies(content, macros, site)
    anchors = LayoutAnchors(site, (f"{layer}templates" for layer in config.layers))
    for page in content.pages:
        anchors.keep(page.file)
    copy_static(config, site)
    copy_beside_pages(files, site)
    paths = _write_pages(content, site)
    keep_file_addresses(files, content, paths, site)
    _report_templates(config, site)
    source.leave_out(config.get("output_dir", "public"), "the output of Zola")


def _read_content(config: Config) -> tuple[Content, list[str]]:
    """The pages, and the other files of content/."""
    pages, files = [], []
    for path in config.source.files("content"):
        if "/." in path or config.ignores("ignored_content", path):
            config.source.leave_out(path, "Zola ignores it")
        elif path.endswith(".md"):
            pages.append(ZolaPage.read(path, config))
        else:
            files.append(path)
    return Content(pages), files


def _convert_bodies(content: Content, macros: Macros, site: NewSite) -> None:
    scanned = [(page, scan(page.file.body, macros.has_components)) for page in content.pages]
    written = macros.add([call for _, syntax in scanned for call in syntax.calls])
    for page, syntax in scanned:
        rewrite_body(page, syntax, written, site.report)


def _write_pages(content: Content, site: NewSite) -> dict[str, str]:
    """Writes each page so that it keeps its address. Gives the address of everything in content/."""
    for page in content.pages:
        site.write(page.file.path, page.file.text(), page.file.path)
    site.report.converted("pages", len(content.pages))
    paths = page_paths(site)
    moved = [page for page in content.pages if paths.get(page.file.path, page.path) != page.path]
    for page in moved:
        keep_address(page, paths[page.file.path], site.report)
        site.write(page.file.path, page.file.text(), page.file.path)
    return page_paths(site) if moved else paths


def _report_templates(config: Config, site: NewSite) -> None:
    source = site.source
    if any(path.startswith("templates/") for path in source.unaccounted()):
        source.leave_out("templates", "all but the shortcodes: a bundled theme replaces the layouts")
    for theme in config.layers[1:]:
        if source.files(theme):
            source.leave_out(theme, "the theme, but for its static files, its Sass and the shortcodes in use")
        else:
            message = f"{theme} is missing, so its shortcodes and files are too; fetch it and import again"
            site.report.needs_review(config.path, config.line("theme"), message)
    sheets = [path for path in site.paths() if path.startswith("static/") and path.endswith("css")]
    if sheets and any(path.startswith("macros/") for path in site.paths()):
        message = "no page loads the old stylesheets; put the rules that macros need in 'params.stylesheets'"
        site.report.needs_review(config.path, 0, message)
