"""Kills, full disks, dead workers and rival builds."""

import builtins
import errno
import os
import signal
import subprocess
import sys
import time
from random import Random

import pytest

import sitegen
from sitegen.content.files import opening
from sitegen.pipeline import pool
from sitegen.pipeline.output import publishing as output
from sitegen.sources.ignoring import MANIFEST
from tests.sites import page, tree

pytestmark = pytest.mark.slow

posix_only = pytest.mark.skipif(not hasattr(os, "fork"), reason="this test forks or sends signals")
MINE = {"CNAME": b"mine", "posts/notes.txt": b"mine"}
DISK_CALLS = {
    "open",
    "write",
    "replace",
    "link",
    "mkdir",
    "remove",
    "rmdir",
    "commit",
    "execute",
    "executemany",
}


def version(number):
    """Each version adds, changes and removes outputs."""
    files = {f"content/posts/p{index}.md": page(f"v{number} " * 300, tags=f"t{number}") for index in range(3)}
    return {**files, "static/big.txt": f"{number}" * 300_000, "content/moving.md": page(slug=f"m{number}")}


def at_disk_call(number, act):
    """Acts just before that call to the disk or the cache. Returns a list of the calls so far."""
    calls = []

    def watch(frame, event, function):
        if event == "c_call" and function.__name__ in DISK_CALLS:
            calls.append(function.__name__)
            if len(calls) == number:
                act()

    sys.setprofile(watch)
    return calls


@pytest.fixture
def versions(site):
    """The output of each version, and how many disk calls a build makes."""
    outputs = []
    for number in range(3):
        site.write({**version(number), **{f"public/{name}": data for name, data in MINE.items()}})
        calls = at_disk_call(0, None)
        site.build()
        sys.setprofile(None)
        outputs.append(tree(site.public))
    return outputs, len(calls)


@posix_only
def test_a_killed_build_leaves_whole_files_and_the_next_one_heals(site, versions):
    (outputs, calls), random, kills = versions, Random(6), 0
    while kills < 100:
        site.write(version(random.randrange(3)))
        moment = random.randint(1, calls)
        if (child := os.fork()) == 0:
            at_disk_call(moment, lambda: os.kill(os.getpid(), signal.SIGKILL))
            sitegen.build(site.root)
            os._exit(0)
        kills += os.WIFSIGNALED(os.waitpid(child, 0)[1])
        left = tree(site.public)
        assert MINE.items() <= left.items()
        assert all(any(each.get(name) == left[name] for each in outputs) for name in left.keys() - {MANIFEST})
        number = random.randrange(3)
        site.build(version(number))
        assert tree(site.public) == outputs[number]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_fails_gives_an_error_and_the_next_build_heals(site, versions, monkeypatch, code):
    outputs, _ = versions
    real_open, failures = builtins.open, 0

    def failing(function):
        def call(*arguments, **options):
            nonlocal allowed
            # A build does without the note of how its cache was left.
            is_needed = not str(arguments[0]).endswith("-status")
            if is_needed and (function is not real_open or "w" in "".join(arguments[1:2])):
                allowed -= 1
                if allowed < 0:
                    raise OSError(code, os.strerror(code), arguments[0])
            return function(*arguments, **options)

        return call

    for step in range(0, 26, 2):
        allowed = step
        site.write(version(step % 3))
        with monkeypatch.context() as patch:
            patch.setattr(builtins, "open", failing(real_open))
            patch.setattr(os, "replace", failing(os.replace))
            report = site.attempt()
        assert [each.message for each in report.diagnostics] == [f"cannot write: {os.strerror(code)}"] * (
            allowed < 0
        )
        failures += not report.ok
        site.build()
        assert tree(site.public) == outputs[step % 3]
    assert failures >= 10


def test_a_full_output_on_another_disk_is_the_one_that_is_named(site, monkeypatch):
    def full(source, target):
        raise OSError(errno.ENOSPC, "No space left on device", source, None, target)

    site.build({"content/a.md": "one"})
    monkeypatch.setattr("shutil.copyfile", full)
    monkeypatch.setattr(output, "_renamed", lambda source, destination: False)
    assert site.error({"content/a.md": "two"}).path.replace(os.sep, "/") in (
        "public/a/index.html",
        "public/atom.xml",
    )


def test_an_unreadable_source_is_named_and_heals(site, monkeypatch):
    real = opening.open_source

    def refusing(file):
        if str(file).endswith("a.md"):
            raise PermissionError(errno.EACCES, "Permission denied", file)
        return real(file)

    site.write({"content/a.md": "text"})
    with monkeypatch.context() as patch:
        patch.setattr(opening, "open_source", refusing)
        assert str(site.error()) == "content/a.md: error: cannot read the file: Permission denied"
    site.build()
    assert "text" in site.read("a")


@posix_only
def test_a_dead_worker_is_an_error(site, eager_workers, monkeypatch):
    monkeypatch.setattr(pool, "start_method", lambda: "fork")
    plugin = (
        "import os\ndef setup(plugin):\n    plugin.add_filter('.html', lambda *_: os.kill(os.getpid(), 9))\n"
    )
    error = site.settings("plugins: [fatal]").error({"plugins/fatal.py": plugin, **version(0)}, jobs=2)
    assert error.message == "a worker process was killed by signal 9"


STALLING = """
import os, time
def setup(plugin):
    def stall(text, path):
        open(os.path.join(os.environ["PIDS"], str(os.getpid())), "w").close()
        while not os.path.exists(os.environ["PIDS"] + "/../go"):
            time.sleep(0.01)
        return text
    plugin.add_filter(".html", stall)
"""


@pytest.fixture
def start_build(site, tmp_path):
    """Starts the command, and waits until two workers are in the middle of a page."""
    site.settings("plugins: [stall]").write({f"content/p{number}.md": "" for number in range(220)})
    site.write({"plugins/stall.py": STALLING})
    (pids := tmp_path / "pids").mkdir()
    started = []

    def start():
        command = [sys.executable, "-m", "sitegen", "build", "-j", "2", site.root]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(
            subprocess.Popen(command, env={**os.environ, "PIDS": pids}, start_new_session=True, **pipes)
        )
        wait_until(lambda: len(os.listdir(pids)) >= 2)
        return started[-1], [int(name) for name in os.listdir(pids)]

    yield start
    (tmp_path / "go").touch()
    for process in started:
        process.kill()
        process.communicate()


def wait_until(condition):
    deadline = time.monotonic() + 50
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


@posix_only
def test_ctrl_c_ends_every_worker_with_no_traceback(site, start_build):
    process, pids = start_build()
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate(timeout=50)[1].strip(), process.returncode) == ("Interrupted.", 130)
    assert not any(map(is_running, pids))
    assert not site.public.exists()


@posix_only
def test_workers_do_not_outlive_a_killed_build(start_build, tmp_path):
    process, pids = start_build()
    process.kill()
    (tmp_path / "go").touch()
    wait_until(lambda: not any(map(is_running, pids)))
    assert process.communicate(timeout=50)[1] == ""


@posix_only
def test_two_builds_at_once_take_turns(start_build, tmp_path):
    first, second = start_build()[0], start_build()[0]
    time.sleep(0.5)
    (tmp_path / "go").touch()
    assert first.communicate(timeout=50)[0].startswith("246 written")
    assert second.communicate(timeout=50)[0].startswith("0 written, 246 unchanged")
