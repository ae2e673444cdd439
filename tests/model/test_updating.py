"""A site that was updated in place equals one that was indexed afresh."""

import os
from dataclasses import fields
from random import Random

import pytest

from sitegen.config.options import Options
from sitegen.pipeline import index
from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.pipeline import Pipeline
from sitegen.sources.setup import configure
from tests.sites import page

SEEDS = int(os.environ.get("SITEGEN_SEEDS", "1"))
FOLDERS = ["", *["posts/"] * 5, "sorted/", "sorted/deep/", "quiet/", "tags/a/", "_drafts/", "bare/"]
NAMES = [*"abcdefghij", "1-x", "02-y", "part-1", "part-2", "a.de", "deep", "trip", "trip/index", "c/index"]
KEYS = {
    "title": ["A", "B", "10", "\u00e9"],
    "date": ["2020-01-01", "2020-01-02", "2021-05-05"],
    "tags": ["[a]", "[a, b]", "[b, b]", "[c]", "[]"],
    "weight": [1, 2],
}
RARE_KEYS = {
    "tags": ["[A]", "[new]"],
    "slug": ["other", "../out"],
    "url": ["/moved/", "/tags/"],
    "aliases": ["[/old/]"],
    "draft": ["true"],
    "date": ["2999-01-01"],
    "expiry_date": ["2999-01-01"],
    "hidden": ["true"],
    "sort_by": ["nonsense"],
    "cascade": ["{weight: 3}"],
    "image": ["/posts/held/pic.png"],
    "paginate": ["{from: posts, where: {weight: 1}, size: 1}"],
}
FILES = {
    "sitegen.yaml": "theme: bare\ntaxonomies: [tags]\npaginate: 2",
    "content/sorted/_index.md": page(sort_by="title", cascade="{mood: calm}"),
    "content/quiet/_index.md": page(hidden="true"),
    "content/tags/a/_index.md": page(sort_by="title"),
    "content/posts/held/index.md": page(draft="true"),
    "content/posts/held/pic.png": "",
    "content/posts/trip/map.txt": "",
}


def any_page(random):
    keys = {key: random.choice(values) for key, values in KEYS.items() if random.random() < 0.7}
    keys |= {key: random.choice(values) for key, values in RARE_KEYS.items() if random.random() < 0.02}
    return {f"content/{random.choice(FOLDERS)}{random.choice(NAMES)}.md": page(**keys)}


def indexed(pipeline, root):
    pipeline.scan(configure(str(root), pipeline.options), Destination())
    made = pipeline.index
    site = made.site
    pages = [[getattr(each, field.name) for field in fields(each)] for each in site.pages.values()]
    # Nothing depends on the order in which a taxonomy's terms were made.
    terms = sorted(repr(each) for each in pages if each[1] == "term")
    tables = [site.entries, site.files, sorted(site.on_demand), sorted(site.skipped.items()), site.next_due]
    lists = [edition.pages for edition in site.editions.values()]
    jobs, said = sorted(made.plan.outputs.values()), sorted(made.diagnostics)
    return [
        repr(each)
        for each in (*(each for each in pages if each[1] != "term"), *terms, *tables, lists, jobs, said)
    ]


@pytest.fixture
def indexings(monkeypatch):
    calls, index_pages = [], index.index_pages
    monkeypatch.setattr(index, "index_pages", lambda *given: calls.append(given) or index_pages(*given))
    return calls


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("drafts", [False, True])
def test_an_updated_site_equals_a_fresh_one(site, seed, drafts, indexings):
    random, options, rounds = Random(seed * 2 + drafts), Options(drafts=drafts, jobs=1), 30
    lasting = Pipeline(Cache(Database.in_memory()), options)
    site.write(
        FILES
        | {
            f"content/{folder}{name}.md": page(tags="[a, b, c]")
            for folder in ("", "posts/", "sorted/")
            for name in "ab"
        }
    )
    for _ in range(rounds):
        edits = any_page(random) | (any_page(random) if random.random() < 0.2 else {})
        site.write(edits)
        assert indexed(lasting, site.root) == indexed(
            Pipeline(Cache(Database.in_memory()), options), site.root
        )
        if lasting.index.has_errors:
            site.write(dict.fromkeys(edits))
    updates = 2 * rounds - len(indexings)
    assert updates > 0


@pytest.mark.parametrize(
    "edit",
    [
        {"content/posts/a.md": page(title="Other", date="2001-01-01", tags="[y]", slug="moved")},
        {"content/posts/b/index.md": page(title="Other", tags="[x]")},
        {"content/posts/new.md": page(tags="[x, y]")},
        {"content/posts/new.png": ""},
    ],
)
def test_an_ordinary_change_does_not_index_the_site_again(site, edit, indexings):
    names = ("a", "b/index", "c")
    site.write({f"content/posts/{name}.md": page(tags="[x, y]") for name in names})
    pipeline = Pipeline(Cache(Database.in_memory()), Options())
    before = indexed(pipeline, site.root)
    site.write(edit)
    assert indexed(pipeline, site.root) != before
    assert len(indexings) == 1
