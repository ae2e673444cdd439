import pytest

import sitegen
from sitegen.importers.running import import_folder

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
        self.write(self.old, {"jbake.properties": _NO_GENERATED_PAGES + options, **templates, **files})
        self.report = import_folder(self.old, self.new)
        return self

    def build(self, files, options=""):
        self.convert(files, options)
        assert self.rebuild() == []
        return self

    def rebuild(self, edits=None):
        self.write(self.new, edits or {})
        return [str(each) for each in sitegen.build(self.new).diagnostics]

    def read(self, path):
        return (self.new / "public" / path).read_text(encoding="utf-8")

    def outputs(self):
        public = self.new / "public"
        files = (
            file for file in public.rglob("*") if file.is_file() and not file.name.startswith(".sitegen")
        )
        return {file.relative_to(public).as_posix(): file.read_bytes() for file in sorted(files)}

    @staticmethod
    def write(folder, files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")


@pytest.fixture
def jbake(tmp_path):
    return JBake(tmp_path)
