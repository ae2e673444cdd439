"""Imports a Jekyll site."""

from sitegen.content.files.names import SASS_SUFFIXES
from sitegen.importers.jekyll.bodies import Body
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.defaults import import_defaults
from sitegen.importers.jekyll.documents import Document, find_documents
from sitegen.importers.jekyll.feeds import import_feeds
from sitegen.importers.jekyll.formulas import import_formulas
from sitegen.importers.jekyll.front_matter import convert_front_matter, rename_reserved_keys
from sitegen.importers.jekyll.html_pages import convert_html_page, import_whole_file
from sitegen.importers.jekyll.links import complete_links
from sitegen.importers.jekyll.liquid.macros import Macros
from sitegen.importers.jekyll.liquid.original import OriginalSite
from sitegen.importers.jekyll.lists import import_archives, import_paging
from sitegen.importers.jekyll.menus import import_menu
from sitegen.importers.jekyll.redirects import import_redirects
from sitegen.importers.jekyll.settings import import_settings
from sitegen.importers.jekyll.stylesheets import import_stylesheets
from sitegen.importers.jekyll.targets import choose_targets, set_patterns, without_overwritten, write_pages
from sitegen.importers.jekyll.urls import url_of
from sitegen.importers.layout_anchors import LayoutAnchors
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


def import_site(source: SourceFolder, site: NewSite) -> None:
    """Fills the new site from the Jekyll site in `source`."""
    config = Config(source)
    import_settings(site, config)
    documents, copied = find_documents(source, config)
    for document in documents:
        if document.collection in ("", "posts") or config.collections[document.collection].get("output"):
            document.url = url_of(config, document)
    documents = import_redirects(site, config, without_overwritten(site, documents))
    documents = import_feeds(site, config, documents)
    pages = [document for document in documents if document.is_page]
    choose_targets(pages)
    set_patterns(site, config, pages)
    original = OriginalSite(site, config, documents, rename_reserved_keys(site, config, pages))
    macros = Macros(original)
    for page in pages:
        convert_front_matter(site, config, page)
    import_paging(site, config, pages)
    _convert_bodies(macros, pages)
    import_defaults(site, config, pages)
    import_archives(site, config, pages)
    import_menu(site, config, original.data, pages)
    if _is_manual(pages):
        site.set("theme", "docs")
    write_pages(site, pages)
    _import_files(macros, [document for document in documents if not document.is_page], copied)
    _report_templates(site, config)


def _convert_bodies(macros: Macros, pages: list[Document]) -> None:
    site, config = macros.site.new, macros.site.config
    for page in pages:
        if page.is_markdown:
            Body(macros, page).convert_markdown()
        else:
            convert_html_page(macros, page)
        kind = "posts" if page.collection == "posts" else "pages"
        site.report.converted("drafts" if page.is_draft else kind)
    anchors = LayoutAnchors(site, (config.folder("layouts_dir", "_layouts"), config.includes_folder))
    for page in pages:
        anchors.keep(page.page)
    import_formulas(site, pages)
    complete_links(config, pages)


def _is_manual(pages: list[Document]) -> bool:
    """Whether the other pages outnumber the posts, and are more than ten."""
    posts = sum(page.collection == "posts" for page in pages)
    return len(pages) - posts > max(posts, 10)


def _report_templates(site: NewSite, config: Config) -> None:
    source = site.source
    source.leave_out(config.folder("layouts_dir", "_layouts"), "the site has a bundled theme in their place")
    for path in set(source.files(config.includes_folder)) - set(site.origins.values()):
        source.leave_out(path, "only the old layouts include it, if anything does")
    source.leave_out(config.folder("plugins_dir", "_plugins"), "Ruby is not run: see the manual on plugins")


def _import_files(macros: Macros, rendered: list[Document], copied: dict[str, str]) -> None:
    original, site = macros.site, macros.site.new
    urls = {each.url + "index.html" * each.url.endswith("/") for each in original.documents.values()}
    for path, name in copied.items():
        if name.endswith(SASS_SUFFIXES):  # Only what has front matter is a stylesheet of its own.
            site.copy(path, f"_sass/{name}")
        if f"/{name}" in urls:
            site.source.leave_out(path, "a page has its URL")
        else:
            site.publish(path, name)
            site.report.converted("files, copied")
    import_stylesheets(original, [each for each in rendered if each.name.endswith(SASS_SUFFIXES)])
    for document in rendered:
        if document.url and not document.name.endswith(SASS_SUFFIXES):
            import_whole_file(macros, document)
