"""The search index of a preview."""

import gzip

from sitegen.pipeline import Builder, Options
from tests.sites import page

LAYOUT = '<html lang="en"><body>$page.content</body></html>'


def indexed_text(builder):
    return b" ".join(
        gzip.decompress(file.read_bytes()) for file in builder.output.glob("pagefind/fragment/*")
    )


def test_a_previews_index_follows_edits_and_deletions_even_after_a_cancelled_run(site):
    site.settings("search: true").write(
        {"layouts/page.vm": LAYOUT, "content/a.md": "oak", "content/b.md": "elm"}
    )
    with Builder(site.root, Options(preview_origin="http://127.0.0.1:1")) as builder:
        builder.build()
        builder.index_search(lambda: False)
        site.write({"content/a.md": "yew", "content/b.md": None})
        builder.build()
        builder.index_search(lambda: True)
        assert b"oak" in indexed_text(builder)
        builder.index_search(lambda: False)
        assert [word in indexed_text(builder) for word in (b"oak", b"elm", b"yew")] == [False, False, True]


def test_a_previews_index_follows_a_change_of_letter_case(site):
    site.settings("search: true").write({"layouts/page.vm": LAYOUT})
    with Builder(site.root, Options(preview_origin="http://127.0.0.1:1")) as builder:
        for url in ("/Oak/", "/oak/"):
            site.write({"content/a.md": page("text", url=url)})
            builder.build()
            builder.index_search(lambda: False)
            assert f'"url":"{url}"'.encode() in indexed_text(builder)
