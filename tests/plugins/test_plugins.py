import pytest

from tests.sites import page

PLUGIN = """
from datetime import date
from words import WORD

class Tool:
    def shout(self, text):
        return text.upper() + WORD

def setup(plugin):
    notes = plugin.reads("notes.txt")
    plugin.add_tool("tool", Tool())
    plugin.add_format(".txt", lambda text: f"<h2>{text}</h2>")
    plugin.add_pages(lambda: [("made/one", {"title": "One", "date": date(2024, 1, 2)}, notes.read_text())])
    plugin.add_filter(".html", lambda text, path: f"{text}<!--{path}-->")
"""
FILES = {"plugins/mine.py": PLUGIN, "plugins/words.py": "WORD = '!'", "notes.txt": "*first*"}


@pytest.fixture
def site(site):
    return site.settings("plugins: [mine]")


def test_a_plugin_adds_tools_formats_pages_and_filters(site):
    assert (
        site.show("$tool.shout($title)$page.content", {**FILES, "content/b.txt": page("Hi", title="B")})
        == "A!<!--a/index.html-->"
    )
    assert site.read("b").startswith('B!<h2 id="hi">Hi</h2>')
    assert site.read("made/one").startswith("ONE!<p><em>first</em></p>")
    assert site.read("").startswith("My site:[One]")


def test_edits_to_its_code_and_to_what_it_reads_are_followed(site):
    site.show("$tool.shout($title)$page.content", FILES)
    site.build({"plugins/words.py": "WORD = '?'"})
    site.build({"notes.txt": "later"})
    assert site.read("made/one").startswith("ONE?<p>later</p>")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("\ndef setup(:", "SyntaxError"),
        ("def setup(plugin):\n    1 / 0", "ZeroDivisionError"),
        ("def setup(plugin):\n    plugin.reads('../x')", "not a file or folder inside the site"),
        ("def setup(plugin):\n    plugin.add_filter('.html', lambda text, path: {}[1])", "KeyError"),
    ],
)
def test_a_plugins_failure_points_at_its_line(site, code, cause):
    error = site.error({"plugins/mine.py": code})
    assert (error.place, cause in error.message) == ("plugins/mine.py:2:1", True)


def test_a_missing_plugin_points_at_the_settings(site):
    assert site.error().place == "sitegen.yaml:2:1"


def test_a_plugin_may_be_an_entry_point(site, tmp_path, monkeypatch):
    (info := tmp_path / "lib/sample-1.dist-info").mkdir(parents=True)
    (info / "METADATA").write_text("Name: sample\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[sitegen.plugins]\nmine = sample_plugin:begin\n")
    (info.parent / "sample_plugin.py").write_text(
        "def begin(plugin):\n    plugin.add_tool('x', 'installed')\n"
    )
    monkeypatch.syspath_prepend(info.parent)
    assert site.show("$x") == "installed"


def test_a_theme_cannot_enable_a_plugin(site):
    code = "raise SystemExit"
    report = site.settings("").attempt({"themes/bare/theme.yaml": "plugins: [mine]", "plugins/mine.py": code})
    assert [(each.severity, each.path) for each in report.diagnostics] == [
        ("warning", "themes/bare/theme.yaml")
    ]
