"""What a script could rely on in the first release's commands."""

import json
from pathlib import Path

import pytest

FLAGS = {
    "": "--version",
    "new": "",
    "new site": "",
    "new page": "",
    "new theme": "",
    "serve": "-p 0 --port 0 --host 127.0.0.1 --open --future",
    "build": "-o a --output a --base-url / --drafts --future --strict --clean --watch -j 1 --jobs 1 "
    "--profile -q --quiet",
    "check": "--format text --ignore /a --base-url / --drafts --future --strict",
    "explain": "--drafts --future",
    "macros": "",
    "render": "--data - --compat 2 --properties sitegen.yaml",
}


@pytest.fixture(autouse=True)
def in_a_site(small_site):
    """SITE defaults to the current folder."""


@pytest.mark.parametrize("name", FLAGS)
def test_a_command_takes_its_flags(command, name):
    # An unknown flag is refused before the help is shown.
    assert command(f"{name} {FLAGS[name]} -h --help").status == 0
    assert command(f"{name} --no-such-flag --help").status == 2


def test_version_prints_the_name_and_a_number(command):
    name, version = command("--version").out.split()
    assert name == "sitegen"
    assert version[0].isdigit()


def test_new_starts_a_site_a_page_and_a_theme(command):
    assert command("new site ../blog").status == 0
    assert Path("../blog/sitegen.yaml").is_file()
    assert command("new page posts/my-trip").status == 0
    assert Path("content/posts/my-trip.md").is_file()
    assert command("new theme pantry").status == 0
    assert Path("themes/pantry/theme.yaml").is_file()


def test_build_writes_to_public(command):
    assert command("build --profile").status == 0
    assert [file.parent.name for file in Path("public").glob("*/index.html")] == ["a"]


def test_build_follows_its_flags(command):
    result = command("build . -o ../out --base-url /sub/ --drafts --future --clean -j 2 -q")
    assert result == (0, "", "")
    assert Path("../out/draft/index.html").read_text() == "Draft at /sub/draft/\n"
    assert Path("../out/future/index.html").is_file()


@pytest.mark.parametrize(("flags", "status", "severity"), [("", 0, "warning"), ("--strict", 1, "error")])
def test_strict_makes_a_warning_an_error(command, flags, status, severity):
    Path("content/b.md").write_text("[Gone](gone.md)\n")
    result = command(f"build {flags}")
    assert result.status == status
    assert result.err.startswith("content/b.md:1:")
    assert f": {severity}: " in result.err


def test_check_prints_its_findings_as_json(command):
    Path("themes/small/layouts/page.vm").write_text("$page.content")
    Path("content/b.md").write_text("[Draft](/draft/)\n")
    result = command("check . --format json")
    assert result.status == 1
    [found] = json.loads(result.out)
    assert (found["severity"], found["path"], found["line"]) == ("error", "content/b.md", 1)
    assert (found["column"], found["source_line"]) == (9, "[Draft](/draft/)")
    assert "/draft/" in found["message"]
    assert isinstance(found["hint"], str)
    assert isinstance(found["notes"], list)

    for flags in "--ignore /dr*", "--drafts --future --strict --base-url /sub/":
        result = command(f"check --format json {flags}")
        assert (result.status, json.loads(result.out)) == (0, [])


def test_check_takes_a_theme(command):
    assert command("check themes/small").status == 0


@pytest.mark.parametrize("page", ["content/a.md", "a.md .", "/a/", "/draft/ --drafts", "/future/ --future"])
def test_explain_names_the_layout_of_a_source_or_a_url(command, page):
    result = command(f"explain {page}")
    assert result.status == 0
    assert "themes/small/layouts/page.vm" in result.out


def test_macros_lists_the_documentation(command):
    result = command("macros .")
    assert result.status == 0
    for text in "#badge($text)", "A short label.", "What it says.", '#badge("New")':
        assert text in result.out


@pytest.mark.parametrize(
    ("name", "data"), [("a.json", '{"name": "<Ada>"}'), ("a.yaml", "name: <Ada>"), ("a.toml", 'name="<Ada>"')]
)
def test_render_reads_its_data_from_a_file(command, name, data):
    Path(name).write_text(data)
    assert command(f"render - --data {name}", stdin="Hello, $name!") == (0, "Hello, <Ada>!", "")


def test_render_follows_its_flags(command):
    Path("a.vm").write_text("#foreach($n in $numbers)$velocityCount#end")
    Path("velocity.properties").write_text("directive.foreach.maxloops = 2\n")
    line = "render a.vm --data - --compat 1.7 --properties velocity.properties"
    assert command(line, stdin='{"numbers": [7, 8, 9]}') == (0, "12", "")
