"""The jobs that write sitemap.xml and robots.txt."""

from sitegen.model.lists.sitemap import URLS_A_FILE, part_names
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job
from sitegen.render.xml import DECLARATION, xml_text

_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


def make_sitemap(context: JobContext, job: Job) -> str | bytes:
    """A sitemap, or its compressed copy. The job's detail is its language."""
    text = _sitemap(context, job.key.removesuffix(".gz"), job.detail)
    if not job.key.endswith(".gz"):
        return text
    import gzip

    return gzip.compress(text.encode(), mtime=0)


def _sitemap(context: JobContext, output: str, language: str) -> str:
    """The whole sitemap; or for a large site, one of its parts or the index of them."""
    entries = context.read(queries.sitemap_entries, language)
    folder = output[: output.rfind("/") + 1]
    parts = [folder + name for name in part_names(len(entries))]
    if output in parts:
        entries = entries[parts.index(output) * URLS_A_FILE :][:URLS_A_FILE]
    elif parts:
        address = context.address()
        return _document("sitemapindex", "sitemap", [(address.permalink(f"/{part}"), "") for part in parts])
    return _document("urlset", "url", entries)


def make_robots(context: JobContext, job: Job) -> str:
    """robots.txt. A crawler takes only a whole URL for the sitemap."""
    address = context.address()
    sitemap = f"\nSitemap: {address.permalink('/sitemap.xml')}\n" if "://" in address.origin else ""
    return f"User-agent: *\nAllow: /\n{sitemap}"


def _document(root: str, tag: str, entries: list[tuple[str, str]]) -> str:
    lines = "".join(
        f"<{tag}><loc>{xml_text(url)}</loc>{changed and f'<lastmod>{changed}</lastmod>'}</{tag}>\n"
        for url, changed in entries
    )
    return f'{DECLARATION}<{root} xmlns="{_NAMESPACE}">\n{lines}</{root}>\n'
