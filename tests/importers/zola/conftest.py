import re

import pytest

import sitegen
from tests.importers.imported import hide_bundled_theme, import_without_dry_run, write_files


class Zola:
    """A Zola site in a temporary folder, which is imported and built with layouts that add nothing."""

    def __init__(self, folder):
        self.old, self.new = folder / "old", folder / "new"

    def convert(self, files, config=""):
        write_files(self.old, {"config.toml": f'base_url = "https://example.org"\n{config}', **files})
        self.report = import_without_dry_run(self.old, self.new)
        return self

    def build(self, files, config=""):
        self.convert(files, config)
        hide_bundled_theme(self.new)
        assert [str(each) for each in sitegen.build(self.new).diagnostics] == []
        return self

    def render(self, body, templates, config="", files=None):
        """The HTML of a page, with one space for any white space, and none between tags."""
        templates = {f"templates/{name}": text for name, text in templates.items()}
        page = f'+++\ntitle = "A & B"\n[extra]\nmood = "calm"\n+++\n{body}\n'
        self.build({"content/a/index.md": page, **templates, **(files or {})}, config)
        return re.sub(r"> <", "><", " ".join(self.read("public/a/index.html").split()))

    def read(self, path):
        return (self.new / path).read_text(encoding="utf-8")

    def has(self, *addresses):
        paths = (each + "index.html" if each.endswith("/") else each for each in addresses)
        return all((self.new / "public" / path[1:]).is_file() for path in paths)

    @property
    def reviews(self):
        return {note.place: note.message for note in self.report.to_review}


@pytest.fixture
def zola(tmp_path):
    return Zola(tmp_path)
