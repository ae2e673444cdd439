import pytest

from tests.serve.running import FILES, write


@pytest.fixture
def site(tmp_path):
    return write(tmp_path.resolve() / "site", FILES)


@pytest.fixture(autouse=True)
def quick_ticks(monkeypatch):
    monkeypatch.setattr("sitegen.serve.watch.monitor.TICK_SECONDS", 0.05)
    monkeypatch.setattr("sitegen.serve.watch.file_events.POLL_SECONDS", 0.05)
