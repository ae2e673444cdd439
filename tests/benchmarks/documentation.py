"""Times the docs theme beside Zensical, which also rebuilds only what changed. Both make a search index."""

from tests.benchmarks.corpus import write_manual
from tests.benchmarks.edits import end_with
from tests.benchmarks.figures import Figure, medians
from tests.benchmarks.generators import SITEGEN, ZENSICAL, Site

PAGES = 500
PAGE = "chapter-0/post-1"
SETTINGS = {
    "sitegen/sitegen.yaml": "title: Manual\nbase_url: https://example.org/\ntheme: docs\nsearch: true\n",
    "zensical/zensical.toml": (
        '[project]\nsite_name = "Manual"\nsite_url = "https://example.org/"\n'
        'docs_dir = "content"\nsite_dir = "public"\n'
    ),
}


def against_zensical(scratch, posts, runs):
    sites = [Site(generator, scratch / generator.name) for generator in (SITEGEN, ZENSICAL)]
    for site in sites:
        write_manual(site.folder / "content", PAGES)
    for name, text in SETTINGS.items():
        (scratch / name).write_text(text)
    yield Figure(f"Docs, {PAGES} pages: cold build", *medians(sites, lambda site, run: site.cold(), runs))
    edited = medians(sites, lambda site, run: site.after(_edit, f"edit {run}"), runs)
    yield Figure(f"Docs, {PAGES} pages: after a body edit", *edited)


def _edit(site, mark):
    end_with(site.folder / f"content/{PAGE}.md", mark)
    return PAGE
