"""Which pages are in the sitemap, and how many files it takes."""

from sitegen.model.page import Page
from sitegen.model.site import Site

# The protocol's limit for one file.
URLS_A_FILE = 50_000


def sitemap_pages(site: Site) -> list[Page]:
    pages = (page for page in site.by_path.values() if page.kind not in ("404", "file"))
    return [page for page in pages if page.visibility.is_listed and page.visibility.in_sitemap]


def part_names(count: int) -> list[str]:
    """The files that sitemap.xml points to, where one cannot hold that many pages."""
    parts = -(-count // URLS_A_FILE)
    return [f"sitemap-{number}.xml" for number in range(1, parts + 1)] if parts > 1 else []
