"""Which pages are in a sitemap, and which files the sitemaps take."""

from collections.abc import Iterator

from sitegen.model.page import Page
from sitegen.model.site import Site

# The protocol's limit for one file.
URLS_A_FILE = 50_000


def sitemap_pages(site: Site, language: str = "") -> list[Page]:
    """The pages in one language's sitemap, or with no language in the whole site's."""
    pages = (page for page in site.by_path.values() if page.kind not in ("404", "file"))
    listed = [page for page in pages if page.visibility.is_listed and page.visibility.in_sitemap]
    return [page for page in listed if page.language == language] if language else listed


def sitemap_files(site: Site) -> Iterator[tuple[str, str]]:
    """The output of each sitemap, and its language or ""."""
    settings, folders = site.settings.sitemap, {"": ""}
    for language, edition in site.editions.items() if settings.languages else ():
        folders[language] = edition.root[1:] or f"{language.lower()}/"
    for language, folder in folders.items():
        count = len(sitemap_pages(site, language)) if len(site.pages) > URLS_A_FILE else 0
        for name in ["sitemap.xml", *part_names(count)]:
            yield folder + name, language
            if settings.gzip:
                yield f"{folder}{name}.gz", language


def part_names(count: int) -> list[str]:
    """The files that sitemap.xml points to, where one cannot hold that many pages."""
    parts = -(-count // URLS_A_FILE)
    return [f"sitemap-{number}.xml" for number in range(1, parts + 1)] if parts > 1 else []
