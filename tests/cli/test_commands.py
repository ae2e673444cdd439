import re

import pytest
from click.testing import CliRunner

import sitegen
from sitegen.cli import main
from tests.sites import page, tree


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def test_a_build_ends_with_one_line_that_counts_what_was_skipped(site):
    result = run("build", site.write({"content/a.md": page(draft="true")}).root)
    assert re.fullmatch(
        r"5 written, 0 unchanged, 0 removed in [\d.]+ s; 1 draft skipped \(--drafts includes them\)\n",
        result.stdout,
    )
    assert run("build", site.root, "-q").output == ""


def test_an_error_shows_its_place_its_line_and_a_caret(site):
    result = run("build", site.write({"layouts/home.vm": "<p>\n  #parse('\x1b[2J.vm')"}).root)
    first, source, caret = result.stderr.splitlines()[:3]
    assert (result.exit_code, result.stdout, "\x1b" in result.stderr) == (1, "", False)
    assert first.startswith("layouts/home.vm:2:3: error: ")
    assert caret.index("^") == source.index("#parse")


@pytest.mark.parametrize(
    "arguments",
    [
        ["biuld"],
        ["build", "--nope"],
        ["build", "no/such"],
        ["build", "-j", "0"],
        ["render", "-", "--data", "-"],
    ],
)
def test_wrong_usage_exits_with_two(arguments):
    assert run(*arguments).exit_code == 2


def test_the_version_is_shown():
    assert run("--version").stdout == f"sitegen {sitegen.__version__}\n"


def test_the_profile_names_stages_templates_and_macros(site):
    site.write({"layouts/home.vm": "#slow()", "macros/m.vm": "#macro(slow)#end"})
    assert {"pages", "layouts/home.vm", "slow"} <= set(run("build", site.root, "--profile").stdout.split())


def test_a_new_site_page_and_theme_build_with_no_warning(tmp_path, monkeypatch):
    assert run("new", "site", tmp_path / "my-blog").exit_code == 0
    monkeypatch.chdir(tmp_path / "my-blog")
    assert run("build", "--strict").exit_code == 0
    assert (run("new", "page", "posts/my-trip").exit_code, run("new", "theme", "mine").exit_code) == (0, 0)
    with open("sitegen.yaml", "a") as settings:
        settings.write("theme: mine\n")
    assert run("build", "--strict", "--drafts").exit_code == 0
    html = tree("public")["posts/my-trip/index.html"].decode()
    assert all(part in html for part in ("My trip", "My blog", 'class="badge'))


@pytest.mark.parametrize(("kind", "path"), [("site", "."), ("page", "a"), ("theme", "t")])
def test_new_never_overwrites(site, monkeypatch, kind, path):
    monkeypatch.chdir(site.write({"content/a.md": "mine", "themes/t/theme.yaml": ""}).root)
    before = tree(site.root)
    assert (run("new", kind, path).exit_code, tree(site.root)) == (1, before)


@pytest.mark.parametrize(("suffix", "data"), [("json", '{"n": 7}'), ("yaml", "n: 7"), ("toml", "n = 7")])
def test_render_takes_data_from_a_file_or_standard_input(site, suffix, data):
    site.write({"t/a.vm": '#set($h = $n / 2)#parse("b.vm")', "t/b.vm": "<$h> é", f"d.{suffix}": data})
    assert run("render", site.root / "t/a.vm", "--data", site.root / f"d.{suffix}").stdout == "<3> é"
    assert run("render", site.root / "t/a.vm", "--data", "-", stdin=data).stdout == "<3> é"


def test_render_follows_the_chosen_velocity():
    template = "#foreach($i in [5..6])$velocityCount#end"
    assert run("render", "-", "--compat", "1.7", stdin=template).stdout == "12"
    assert run("render", "-", stdin=template).stdout == "$velocityCount" * 2


def test_render_has_tools_on_request_and_warns_of_a_property_without_effect(site):
    file = site.write({"v.properties": "\nuserdirective = a.B"}).root / "v.properties"
    result = run("render", "-", "--tools", "--properties", file, stdin="$number.percent(0.5)")
    assert (result.stdout, "v.properties:2:1: warning" in result.stderr) == ("50%", True)


def test_render_reports_an_error_at_its_place():
    result = run("render", "-", stdin="\n#end")
    assert (result.exit_code, result.stderr.startswith("<stdin>:2:1: error: ")) == (1, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_render_reads_any_encoding_and_keeps_line_ends(site, encoding):
    text = "café\r\n".encode(encoding)
    site.write({"a.vm": '#parse("b.vm")', "b.vm": text})
    for result in (run("render", site.root / "a.vm"), run("render", "-", stdin=text)):
        assert result.stdout_bytes == "café\r\n".encode()
        assert ("Windows-1252" in result.stderr) == (encoding == "cp1252")
