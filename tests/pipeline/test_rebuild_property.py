"""After any edits, a rebuild equals a clean build byte for byte, and says the same."""

import os
import shutil
from contextlib import ExitStack, closing, contextmanager
from random import Random

import pytest

from sitegen.pipeline import Builder, Options, pool
from sitegen.serve.preview.preview import Preview
from tests.pipeline.edits import Editor
from tests.pipeline.jbake_edits import JBakeEditor
from tests.serve.running import PREVIEW, finish
from tests.sites import tree

# SITEGEN_SEEDS=200 runs a longer search.
SEEDS = int(os.environ.get("SITEGEN_SEEDS", "1"))
FEWER = SEEDS // 3 or 1


def clean_build(site, options):
    copy = site.root.with_name("clean")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(site.root, copy, ignore=shutil.ignore_patterns("public", ".sitegen"))
    builder = Builder(copy, options._replace(jobs=1))
    return builder.build(), builder.output


def said(report):
    return [diagnostic[:6] for diagnostic in report.diagnostics]


def site_code(site):
    """The Python that the site runs. Only a change to it is a reason to drop the cache."""
    settings = (site.root / "sitegen.yaml").read_text(encoding="utf-8").split("\n")
    uses = sorted(line for line in settings if "plugins" in line or "extensions" in line)
    return uses, uses and tree(site.root / "plugins")


@contextmanager
def cache_kept(site, expected):
    """Without this, a build that fell back to a clean one on any bug would pass."""
    with ExitStack() as stack:
        files = sorted(site.root.glob(".sitegen/*/cache.sqlite")) if expected else []
        # An open file keeps its inode, which a new cache could otherwise be given.
        opened = {file: stack.enter_context(file.open("rb")) for file in files}
        yield
        assert all(
            os.path.samestat(os.fstat(stream.fileno()), file.stat()) for file, stream in opened.items()
        )


def check_edits(site, seed, options, rounds, long_running=False, make_editor=Editor):
    random = Random(seed)
    editor = make_editor(site, random)
    successes, code, reused = 0, None, 0
    lasting = Builder(site.root, options)
    for _ in range(rounds):
        fresh = Builder(site.root, options)
        builder = lasting if long_running else fresh
        before = tree(builder.output)
        with cache_kept(site, code == site_code(site)):
            report = builder.build(editor.changed if long_running else None)
        code = site_code(site)
        expected, expected_output = clean_build(site, options)
        assert said(report) == said(expected)
        assert tree(builder.output) == (tree(expected_output) if report.ok else before)
        editor.changed.clear()
        if report.ok:
            successes += 1
            reused += len(report.rendered) < len(expected.rendered)
            editor.undo.clear()
        elif random.random() < 0.8:
            editor.write(dict(editor.undo))
        for _ in range(random.choice([0, 1, 1, 1, 2, 3])):
            editor.edit()
    assert successes >= rounds // 3
    assert reused >= successes // 3


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_rebuild_equals_a_clean_build(site, seed):
    check_edits(site, seed, Options(jobs=1), 30)


@pytest.mark.parametrize("seed", range(1000, 1000 + FEWER))
@pytest.mark.slow
def test_so_does_one_by_a_watcher_that_is_told_what_changed(site, seed):
    check_edits(site, seed, Options(jobs=1), 30, long_running=True)


@pytest.mark.parametrize("seed", range(5000, 5000 + FEWER))
@pytest.mark.parametrize("long_running", [False, True])
@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("asciidoctor"), reason="needs Asciidoctor")
def test_so_does_one_of_a_jbake_site_with_asciidoc(site, seed, long_running):
    check_edits(site, seed + 500 * long_running, Options(jobs=1), 30, long_running, JBakeEditor)


def served(preview, keys):
    outputs = {key: preview.output(key) for key in keys}
    return {key: output and output.file.read_bytes() for key, output in outputs.items()}


@pytest.mark.parametrize("seed", range(2000, 2000 + FEWER))
@pytest.mark.slow
def test_every_url_of_a_preview_equals_a_fresh_ones(site, seed):
    random, successes, earlier = Random(seed), 0, set()
    editor, copy = Editor(site, random), site.root.with_name("clean")
    with closing(Preview(site.root, PREVIEW)) as preview:
        for _ in range(30):
            preview.update(editor.changed)
            editor.changed.clear()
            shutil.rmtree(copy, ignore_errors=True)
            shutil.copytree(site.root, copy, ignore=shutil.ignore_patterns("public", ".sitegen"))
            with closing(Preview(copy, PREVIEW)) as fresh:
                fresh.update()
                expected = finish(fresh)
                keys = sorted(earlier.union(expected.written))
                # Some are asked for before anything else is rendered, and the next save may come at any time.
                asked = [key for key in random.sample(keys, len(keys) // 3) if fresh.is_planned(key)]
                if expected.ok:
                    assert served(preview, asked) == served(fresh, asked)
                for _ in range(random.randrange(20)):
                    preview.step()
                if random.random() < 0.5:
                    assert said(finish(preview)) == said(expected)
                    assert not expected.ok or served(preview, keys) == served(fresh, keys)
            if expected.ok:
                successes, earlier = successes + 1, set(expected.written)
                editor.undo.clear()
            elif random.random() < 0.8:
                editor.write(dict(editor.undo))
            for _ in range(random.choice([0, 1, 1, 1, 2, 3])):
                editor.edit()
    assert successes >= 10


@pytest.mark.parametrize("seed", range(3000, 3000 + FEWER))
@pytest.mark.slow
def test_so_does_one_with_several_workers(site, seed, eager_workers, monkeypatch):
    monkeypatch.setattr(pool, "start_method", lambda: "fork" if hasattr(os, "fork") else "spawn")
    check_edits(site, seed, Options(jobs=3), 20)


@pytest.mark.slow
def test_so_does_one_with_spawned_workers(site, eager_workers, monkeypatch):
    monkeypatch.setattr(pool, "start_method", lambda: "spawn")
    check_edits(site, 4000, Options(jobs=2), 3)
