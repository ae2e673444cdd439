"""sitemap.xml and robots.txt."""

from sitegen.model.address import Address
from sitegen.model.page import Page
from sitegen.model.site import Site
from sitegen.render.outputs.timestamps import iso_stamp
from sitegen.render.outputs.xml import DECLARATION, element

# The protocol's limit for one file.
URLS_A_FILE = 50_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"

Entries = list[tuple[str, str]]


def sitemap_pages(site: Site) -> list[Page]:
    pages = (page for page in site.by_path.values() if page.kind not in ("404", "file"))
    return [page for page in pages if page.visibility.is_listed and page.visibility.in_sitemap]


def sitemap_entries(site: Site) -> Entries:
    """The permalink and the time of the last change, or "", of each page that people read."""
    return sorted(
        (site.address.permalink(page.path), iso_stamp(page.updated) if page.updated else "")
        for page in sitemap_pages(site)
    )


def part_names(count: int) -> list[str]:
    """The files that sitemap.xml points to, where one cannot hold that many pages."""
    parts = -(-count // URLS_A_FILE)
    return [f"sitemap-{number}.xml" for number in range(1, parts + 1)] if parts > 1 else []


def render_sitemap(entries: Entries, name: str, address: Address) -> str:
    parts = part_names(len(entries))
    if name in parts:
        entries = entries[parts.index(name) * URLS_A_FILE :][:URLS_A_FILE]
    elif parts:
        return _document("sitemapindex", "sitemap", [(address.permalink(f"/{part}"), "") for part in parts])
    return _document("urlset", "url", entries)


def render_robots(address: Address) -> str:
    """A crawler takes only a whole URL for the sitemap."""
    sitemap = f"\nSitemap: {address.permalink('/sitemap.xml')}\n" if "://" in address.origin else ""
    return f"User-agent: *\nAllow: /\n{sitemap}"


def _document(root: str, tag: str, entries: Entries) -> str:
    lines = "".join(
        f"<{tag}>{element('loc', url)}{element('lastmod', changed) if changed else ''}</{tag}>\n"
        for url, changed in entries
    )
    return f'{DECLARATION}<{root} xmlns="{_NAMESPACE}">\n{lines}</{root}>\n'
