import re

import pytest

import sitegen
from sitegen.importers.running import import_folder


class Imported:
    """A Hugo site that has been imported, and built with no diagnostic."""

    def __init__(self, folder, files):
        for name, text in {"hugo.toml": 'title = "T"\n', **files}.items():
            (folder / "old" / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / "old" / name).write_text(text, encoding="utf-8")
        self.root = folder / "new"
        import_folder(folder / "old", self.root)
        diagnostics = sitegen.build(self.root).diagnostics
        assert not diagnostics, "\n".join(map(str, diagnostics))

    def read(self, path):
        return (self.root / path).read_text(encoding="utf-8")

    def has(self, *paths):
        return all((self.root / "public" / path).is_file() for path in paths)

    def between_marks(self, path):
        """What a page shows between the words START and STOP."""
        found = re.findall(r"START((?:(?!START).)*?)STOP", self.read(f"public/{path}"), re.DOTALL)
        return " ".join(found[-1].split())


@pytest.fixture
def imported(tmp_path):
    return lambda files: Imported(tmp_path, files)
