"""A site of another generator, imported into a temporary folder."""

import sitegen
from sitegen.importers.report_file import REPORT_FILE, as_markdown
from sitegen.importers.running import convert_folder, import_folder
from tests.sites import BARE_THEME, LIST

# Compiling a bundled theme is most of the time that a small site takes. A site's own copy hides it.
_BARE_LAYOUTS = {
    **BARE_THEME,
    **dict.fromkeys(("home", "section"), f"$!page.content{LIST}"),
    "page": "$page.content",
    "base": "$!main",
    "partials/title": "",
}


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def import_without_dry_run(old, new):
    """Writes the new site and its report, but does not render it. Returns the report."""
    site = convert_folder(old)
    with site.staged(new):
        site.write(REPORT_FILE, as_markdown(site.report))
    return site.report


def hide_bundled_theme(root):
    name = "docs" if "theme: docs" in (root / "sitegen.yaml").read_text(encoding="utf-8") else "default"
    write_files(root, {f"themes/{name}/layouts/{key}.vm": text for key, text in _BARE_LAYOUTS.items()})


class Imported:
    """The imported site. With the theme "bare", its layouts add nothing to a page's content."""

    def __init__(self, folder, files, theme):
        write_files(folder / "old", files)
        self.root = folder / "new"
        run = import_without_dry_run if theme == "bare" else import_folder
        self.report = run(folder / "old", self.root)
        if theme == "bare":
            hide_bundled_theme(self.root)

    def build(self):
        """Builds, and expects no diagnostic."""
        assert [str(each) for each in sitegen.build(self.root).diagnostics] == []
        return self

    def read(self, path):
        return (self.root / path).read_text(encoding="utf-8")

    def html(self, path):
        """An output, with one space for any white space."""
        return " ".join(self.read(f"public/{path}").split())

    def has(self, *paths):
        return all((self.root / "public" / path).is_file() for path in paths)
