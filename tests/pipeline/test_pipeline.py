"""Asking a pipeline for one thing, with or without unsaved text."""

import os

import pytest

from sitegen.authoring.checks import check_site
from sitegen.authoring.inspecting import in_memory, setup_of
from sitegen.pipeline import Options, pool
from sitegen.pipeline.destination import Destination
from tests.sites import page, tree


class Outputs(Destination):
    def __init__(self):
        self.texts = {}

    def put(self, job, content, digest):
        self.texts[job.key] = content.decode()


def shown(pipeline, site, key, unsaved):
    outputs = Outputs()
    unsaved = {path: text.encode() for path, text in unsaved.items()}
    pipeline.scan(setup_of(site.root, Options(), unsaved), outputs, changed=[])
    pipeline.make(pipeline.index.plan.outputs[key])
    return outputs.texts.get(key)


def test_a_list_runs_only_the_bodies_that_it_shows(site):
    posts = {f"content/{name}.md": page(name, date=f"2024-01-0{day}") for day, name in enumerate("abc", 1)}
    site.settings("paginate: 1").write({**posts, "layouts/home.vm": "$paginator.pages[0].summary"})
    pipeline = in_memory(site.root, Options())
    pipeline.make(pipeline.index.plan.outputs["index.html"])
    assert pipeline.scheduler.ran == ["/body/content/c.md", "index.html"]


def test_unsaved_text_stands_in_for_a_file_until_it_is_dropped(site):
    before = tree(site.write({"content/a.md": "saved"}).root)
    pipeline = in_memory(site.root, Options())
    assert (
        shown(pipeline, site, "a/index.html", {"content/a.md": page("typed", title="T")})
        == "T|<p>typed</p>\n"
    )
    assert shown(pipeline, site, "a/index.html", {"layouts/page.vm": "new $title"}) == "new a"
    assert shown(pipeline, site, "b/index.html", {"content/b.md": "no file"}) == "b|<p>no file</p>\n"
    assert shown(pipeline, site, "a/index.html", {}) == "a|<p>saved</p>\n"
    assert "b/index.html" not in pipeline.index.plan.outputs
    assert tree(site.root) == before


@pytest.mark.parametrize(
    "method",
    [
        pytest.param("fork", marks=pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")),
        pytest.param("spawn", marks=pytest.mark.slow),
    ],
)
def test_check_finds_the_same_with_workers(site, eager_workers, monkeypatch, method):
    monkeypatch.setattr(pool, "start_method", lambda: method)
    site.write(
        {f"content/p{number}.md": f"[next](/p{number + 1}/#top) [part](/p0/#no)" for number in range(4)}
    )
    alone, together = (check_site(site.root, Options(jobs=jobs)) for jobs in (1, 2))
    assert (len(alone.diagnostics), together) == (5, alone)
