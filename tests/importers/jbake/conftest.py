import pytest

import sitegen
from tests.importers.imported import import_without_dry_run, write_files

_NO_GENERATED_PAGES = "".join(f"render.{name}=false\n" for name in ("index", "archive", "feed", "tags"))


class JBake:
    """A JBake site in a temporary folder. Its generated pages are off until its options turn them on."""

    def __init__(self, folder):
        self.old, self.new = folder / "old", folder / "new"

    @staticmethod
    def page(body="", **header):
        header = {"title": "T", "date": "2020-01-01", "type": "post", "status": "published", **header}
        return "".join(f"{key}={value}\n" for key, value in header.items() if value) + f"~~~~~~\n{body}"

    def convert(self, files, options=""):
        templates = {"templates/post.ftl": "${content.body}", "templates/page.ftl": "${content.body}"}
        write_files(self.old, {"jbake.properties": _NO_GENERATED_PAGES + options, **templates, **files})
        self.report = import_without_dry_run(self.old, self.new)
        return self

    def build(self, files, options=""):
        self.convert(files, options)
        assert self.rebuild() == []
        return self

    def rebuild(self, edits=None):
        write_files(self.new, edits or {})
        return [str(each) for each in sitegen.build(self.new).diagnostics]

    def read(self, path):
        return (self.new / "public" / path).read_text(encoding="utf-8")

    def outputs(self):
        public = self.new / "public"
        files = (
            file for file in public.rglob("*") if file.is_file() and not file.name.startswith(".sitegen")
        )
        return {file.relative_to(public).as_posix(): file.read_bytes() for file in sorted(files)}


@pytest.fixture
def jbake(tmp_path):
    return JBake(tmp_path)
