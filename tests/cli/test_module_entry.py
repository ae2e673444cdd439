"""`python -m sitegen` puts the current folder on Python's path."""

import os

import pytest

from tests.sites import run_sitegen

SHADOW = "raise SystemExit('the wrong engine')"
EAGER_SPAWNING = """
import multiprocessing
from sitegen.pipeline import pool
def setup(plugin):
    multiprocessing.set_start_method("spawn", force=True)
    pool.WORTH_STARTING["spawn"] = 0
    plugin.add_tool("process", multiprocessing.current_process().name)
"""


def test_a_file_named_engine_in_the_current_folder_hides_nothing(site):
    site.write({"engine.py": SHADOW, "content/a.md": "text"})
    result = run_sitegen("build", cwd=site.root)
    assert result.returncode == 0, result.stderr
    assert "text" in site.read("a")


@pytest.mark.slow
@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="one core starts no workers")
def test_nor_does_it_in_a_spawned_worker(site):
    site.settings("plugins: [spawning]")
    site.write({"engine.py": SHADOW, "plugins/spawning.py": EAGER_SPAWNING, "layouts/page.vm": "$process"})
    site.write({f"content/{name}.md": "text" for name in "abcd"})
    result = run_sitegen("build", cwd=site.root)
    assert result.returncode == 0, result.stderr
    assert "SpawnProcess" in site.read("a")
