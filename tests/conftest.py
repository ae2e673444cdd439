import gc

import pytest

from sitegen.pipeline import pool
from tests.sites import Site


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path.resolve() / "site")


@pytest.fixture
def eager_workers(monkeypatch):
    """Starts worker processes however small the site is."""
    monkeypatch.setattr(pool, "WORTH_STARTING", {"fork": 0, "spawn": 0})


def pytest_collection_finish():
    # Searching the thousands of collected tests for garbage, again and again, is a good part of a run.
    gc.freeze()
    gc.set_threshold(50_000)
