"""A site in a temporary folder, with a theme so small that a test can state a whole page."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import sitegen

LIST = "$page.title:#foreach($p in $paginator.pages)[$p.title]#end"
BARE_THEME = {
    "page": "$page.title|$page.content",
    "home": LIST,
    "section": LIST,
    "term": LIST,
    "taxonomy": "#foreach($t in $page.terms)[$t.name $t.url]#end",
    "404": "$page.title",
}


def page(body="", **front_matter):
    """A Markdown file; each value is written as YAML, as given."""
    lines = "".join(f"{key}: {value}\n" for key, value in front_matter.items())
    return f"---\n{lines}---\n{body}"


def tree(folder):
    files = (file for file in Path(folder).rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def symlink(target, link):
    """Skips the test where there are no links: Windows grants them to few users, and Wine only pretends."""
    try:
        os.symlink(target, link, (link.parent / target).is_dir())
    except OSError:
        if os.name != "nt":
            raise
    if not link.is_symlink():
        pytest.skip("symbolic links cannot be made here")


def run_sitegen(*arguments, **options):
    command = [sys.executable, "-m", "sitegen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


class Site:
    def __init__(self, root):
        self.root = root
        self.public = root / "public"
        self.write({f"themes/bare/layouts/{name}.vm": text for name, text in BARE_THEME.items()})
        self.settings("")

    def settings(self, text):
        return self.write({"sitegen.yaml": f"theme: bare\n{text}\n"})

    def write(self, files):
        """A file given as None is deleted."""
        for name, content in files.items():
            file = self.root / name
            file.parent.mkdir(parents=True, exist_ok=True)
            if content is None:
                file.unlink()
            else:
                file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def build(self, files=None, **options):
        """Builds, and expects no diagnostic."""
        report = self.attempt(files, **options)
        assert not report.diagnostics, "\n".join(map(str, report.diagnostics))
        return report

    def attempt(self, files=None, **options):
        return sitegen.build(self.write(files or {}).root, **options)

    def error(self, files=None, **options):
        """Builds, and gives the one diagnostic that is expected: an error."""
        report = self.attempt(files, **options)
        assert [each.severity for each in report.diagnostics] == ["error"], report.diagnostics
        return report.diagnostics[0]

    def show(self, template, files=None, at="a"):
        """What a page layout prints for the page at `at`."""
        self.build({"content/a.md": "", "layouts/page.vm": template, **(files or {})})
        return self.read(at)

    def read(self, path):
        file = self.public / path
        return (file / "index.html" if file.is_dir() else file).read_text(encoding="utf-8")

    def outputs(self, suffix=""):
        return sorted(name for name in tree(self.public) if name.endswith(suffix) and name[0] != ".")

    def link(self, name, target):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        symlink(target, self.root / name)
