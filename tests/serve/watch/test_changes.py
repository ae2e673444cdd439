"""The debounce, on a clock that moves only when it is waited on."""

from types import SimpleNamespace

import pytest

from sitegen.serve.watch.changes import BURST, SETTLED, UNSETTLED, Batch, ChangeQueue


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, meanwhile=lambda: None)
    monkeypatch.setattr("sitegen.serve.watch.changes.time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


@pytest.fixture
def changes(clock, monkeypatch):
    def wait(seconds):
        clock.now += min(seconds, 0.01) + 1e-9
        clock.meanwhile()

    changes = ChangeQueue()
    monkeypatch.setattr(changes._arrival, "wait", wait)
    return changes


@pytest.mark.parametrize(
    ("content", "waits", "expected"),
    [
        pytest.param("whole", [UNSETTLED, SETTLED], SETTLED, id="written and closed"),
        pytest.param("whole", [None], SETTLED, id="touched"),
        pytest.param("half", [UNSETTLED, None], UNSETTLED, id="still open"),
        pytest.param("", [UNSETTLED, SETTLED], UNSETTLED, id="truncated"),
        pytest.param(None, [SETTLED], UNSETTLED, id="renamed away"),
    ],
)
def test_only_a_save_that_may_be_unfinished_is_waited_for(changes, clock, tmp_path, content, waits, expected):
    file = tmp_path / "a.md"
    if content is not None:
        file.write_text(content)
    for wait in waits:
        changes.add(str(file), wait)
    assert changes.take(0) == Batch(frozenset([str(file)]), complete=True)
    assert clock.now == pytest.approx(expected, abs=1e-6)


def test_a_temporary_file_is_not_waited_for(changes, clock, tmp_path):
    changes.add(str(tmp_path / "sedX1y2"), SETTLED, created=True)
    changes.take(0)
    assert clock.now == pytest.approx(SETTLED, abs=1e-6)


def test_a_checkout_that_the_builds_keep_up_with_is_still_gathered(changes, clock, tmp_path):
    files = [tmp_path / f"{number}.md" for number in range(1000)]
    waiting, batches = iter(files), []

    def write_next():
        if file := next(waiting, None):
            file.write_text("text")
            changes.add(str(file), SETTLED)

    while sum(len(batch.paths) for batch in batches) < len(files):
        clock.now += 0.01
        write_next()
        clock.meanwhile = write_next if len(changes._recent) > 8 else lambda: None
        batches.append(changes.take(0))
    assert 10 < len(batches) < 20, "neither one build for each file, nor none until the end"


def test_an_unknown_change_asks_for_a_full_scan_once(changes, clock):
    changes.add_unknown()
    assert not changes.take(0).complete
    assert clock.now == pytest.approx(BURST, abs=1e-6)
    assert changes.take(0) is None
