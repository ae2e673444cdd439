"""Imports a Jekyll site."""

from sitegen.importers.jekyll.bodies import Body
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document, find_documents
from sitegen.importers.jekyll.formulas import import_formulas
from sitegen.importers.jekyll.front_matter import convert_front_matter, import_defaults, rename_reserved_keys
from sitegen.importers.jekyll.html_pages import convert_html_page, import_whole_file
from sitegen.importers.jekyll.liquid.macros import Macros
from sitegen.importers.jekyll.liquid.original import OriginalSite
from sitegen.importers.jekyll.placing import (
    choose_targets,
    complete_links,
    set_patterns,
    without_overwritten,
    write_pages,
)
from sitegen.importers.jekyll.redirects import import_redirects
from sitegen.importers.jekyll.settings import (
    import_archives,
    import_feeds,
    import_menu,
    import_paging,
    import_settings,
)
from sitegen.importers.jekyll.stylesheets import SASS_SUFFIXES, import_stylesheets
from sitegen.importers.jekyll.urls import url_of
from sitegen.importers.layout_anchors import LayoutAnchors
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


def import_site(source: SourceFolder, site: NewSite) -> None:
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
    for page in pages:
        if page.is_markdown:
            Body(macros, page).convert_markdown()
        else:
            convert_html_page(macros, page)
        site.report.converted(
            "drafts" if page.is_draft else "posts" if page.collection == "posts" else "pages"
        )
    layouts, includes = config.folder("layouts_dir", "_layouts"), config.folder("includes_dir", "_includes")
    anchors = LayoutAnchors(site, (layouts, includes))
    for page in pages:
        anchors.keep(page.page)
    import_formulas(site, pages)
    complete_links(config, pages)
    import_defaults(site, config, pages)
    import_archives(site, config, pages)
    import_menu(site, config, original.data, pages)
    posts = sum(page.collection == "posts" for page in pages)
    if len(pages) - posts > max(posts, 10):
        site.set("theme", "docs")
    write_pages(site, pages)

    _import_files(macros, [document for document in documents if not document.is_page], copied)
    source.leave_out(layouts, "the site has a bundled theme in their place")
    for path in set(source.files(includes)) - set(site.origins.values()):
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
