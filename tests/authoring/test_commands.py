"""`check` and `macros` as commands, and what `new` makes."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from sitegen.cli import main
from tests.sites import tree

PROJECT = Path(__file__).parents[2]


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_check_fails_on_an_error_and_writes_nothing(site):
    before = tree(site.write({"content/a.md": "[a](/gone/)"}).root)
    result = run("check", site.root)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.splitlines() == [
        "content/a.md:1:5: error: the link leads to /gone/, which does not exist [broken-link]",
        "    [a](/gone/)",
        "        ^",
        "Found 1 error and 0 warnings.",
    ]
    assert tree(site.root) == before
    assert run("check", site.root, "--ignore", "/gone/").exit_code == 0


def test_a_warning_fails_only_a_strict_check(site):
    site.settings("titel: A")
    assert [run("check", site.root, *flags).exit_code for flags in ([], ["--strict"])] == [0, 1]


def test_check_takes_the_address_that_a_build_will_be_given(site):
    site.write({"layouts/home.vm": '<a href="/atom.xml">'})
    assert [run("check", site.root, *flags).exit_code for flags in ([], ["--base-url", "/docs/"])] == [0, 1]


def test_check_gives_json_on_standard_output(site):
    assert json.loads(run("check", site.root, "--format", "json").stdout) == []
    result = run("check", site.write({"layouts/x.vm": "a $titel"}).root, "--format", "json")
    assert (result.exit_code, result.stderr) == (1, "")
    assert json.loads(result.stdout) == [
        {
            "severity": "error",
            "message": "$titel is never defined",
            "path": "layouts/x.vm",
            "line": 1,
            "column": 3,
            "source_line": "a $titel",
            "hint": "did you mean $title?",
            "notes": [],
            "name": "undefined-reference",
        }
    ]


@pytest.mark.parametrize("settings", ["title: [", "theme: gone", "velocity: {nonsense: 1}"])
def test_settings_that_cannot_be_used_are_json_too(site, settings):
    result = run("check", site.write({"sitegen.yaml": settings}).root, "--format", "json")
    assert result.exit_code == 1
    assert [each["path"] for each in json.loads(result.stdout)] == ["sitegen.yaml"]


@pytest.mark.parametrize("folder", ["sample_site", "themes/default", "themes/docs"])
def test_check_is_silent_on_what_is_bundled(folder):
    result = run("check", PROJECT / folder)
    assert (result.exit_code, result.output) == (0, "")


def test_a_new_site_with_a_new_theme_and_a_new_page_passes_and_builds(tmp_path, monkeypatch):
    run("new", "site", tmp_path)
    monkeypatch.chdir(tmp_path)
    run("new", "theme", "paper")
    run("new", "page", "posts/next")
    with open("sitegen.yaml", "a") as settings:
        settings.write("theme: paper\n")
    for arguments in (["--drafts"], ["themes/paper"]):
        assert run("check", "--strict", *arguments).output == ""
    assert run("build", "--strict").exit_code == 0
    post = Path("public/posts/hello/index.html").read_text()
    assert 'class="badge badge-plain">' in post
    assert "/style." in post


def test_macros_lists_signature_file_documentation_and_what_is_overridden(site):
    files = {
        "themes/bare/macros/a.vm": "\n#macro(card $title)old#end",
        "macros/b.vm": """#**
 * A card.
 *
 * Second paragraph.
 * @param $title - What it says,
 *   in a line.
 * @example #card("a",
 *   "b")
 *#
#macro(card $title $kind="plain" $rest...)#end""",
        "macros/c.ftl": "<#-- A box. -->\n<#macro box width=1></#macro>",
    }
    assert (
        run("macros", site.write(files).root).stdout
        == """#box($width=1)
    macros/c.ftl:2

    A box.

#card($title $kind="plain" $rest...)
    macros/b.vm:10
    overrides themes/bare/macros/a.vm:2

    A card.

    Second paragraph.

    @param title  What it says, in a line.
    @example #card("a",
             "b")
"""
    )


def test_an_override_with_the_same_parameters_and_no_comment_inherits_the_documentation(site):
    site.write({"themes/bare/macros/a.vm": "#** A card. *#\n#macro(card $a)#end"})
    assert "A card." in run("macros", site.write({"macros/a.vm": "#macro(card $a)#end"}).root).stdout
    assert "A card." not in run("macros", site.write({"macros/a.vm": "#macro(card $b)#end"}).root).stdout


def test_macros_reports_a_broken_library_and_says_when_there_are_none(site):
    assert run("macros", site.root).stdout.startswith("There are no macros.")
    result = run("macros", site.write({"macros/a.vm": "#macro(a)"}).root)
    assert result.exit_code == 1
    assert result.stderr.startswith("macros/a.vm:1:1: error: #macro is never closed")
