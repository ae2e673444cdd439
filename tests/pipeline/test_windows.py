"""What only Windows can show: open files that block a writer, and network shares."""

import os
import sys
import threading

import pytest

from sitegen.content.files.opening import open_source
from sitegen.pipeline.cache.folder import CacheDir
from tests.sites import Site

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="these are the ways of Windows")


@pytest.mark.parametrize("text", ["two", None])
def test_an_output_that_is_open_is_replaced_or_removed_once_it_is_closed(site, text):
    site.build({"content/a.md": "one"})
    with (site.public / "a/index.html").open() as reader:
        threading.Timer(1, reader.close).start()
        site.build({"content/a.md": text})
    assert "two" in site.read("a") if text else not (site.public / "a").exists()


def test_an_editor_can_move_a_source_aside_while_it_is_being_read(site):
    file = site.write({"content/a.md": "one\r\n\x1a"}).root / "content/a.md"
    with open(open_source(str(file)), "rb") as reader:
        file.rename(f"{file}~")
        file.write_text("two")
        assert reader.read() == b"one\r\n\x1a"


def test_a_second_build_waits_for_the_first(tmp_path):
    first, second = (CacheDir.of_build(str(tmp_path)) for _ in range(2))
    assert (first.try_lock(), second.try_lock()) == (True, False)
    first.close()
    assert second.try_lock()
    second.close()


def test_a_site_on_a_network_share_builds_and_keeps_its_cache(tmp_path, eager_workers):
    share = tmp_path.with_segments(rf"\\localhost\{tmp_path.drive[0]}$", *tmp_path.parts[1:])
    if not os.path.isdir(share):
        pytest.skip("this machine does not share its drive")
    site = Site(share / "my site")
    site.build({"content/a.md": "one", "content/b.md": ""}, jobs=2)
    assert "b/index.html" not in site.build({"content/a.md": "two"}, jobs=2).rendered
    assert "two" in site.read("a")
