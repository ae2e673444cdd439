import shutil
from pathlib import Path

import pytest


@pytest.fixture
def small_site(tmp_path, monkeypatch):
    """A copy of small_site/, which is also the current folder."""
    site = shutil.copytree(Path(__file__).with_name("small_site"), tmp_path / "site")
    monkeypatch.chdir(site)
    return site
