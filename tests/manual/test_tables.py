"""The reference's tables say what the code has: nothing is missing, and nothing is invented."""

import re
from dataclasses import replace
from pathlib import Path

import click
import pytest
import yaml

import sitegen
from engine.properties import DEFAULTS, TABLE
from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.authoring.inspecting import in_memory
from sitegen.authoring.meanings import FIELDS, VARIABLES
from sitegen.cli import main
from sitegen.config.options import Options
from sitegen.config.settings import SITE_SETTINGS, load_settings
from sitegen.content.formats.coercion import fold
from sitegen.content.front_matter.keys import _SYNONYMS, _TYPES
from sitegen.render.templates.hooks import HOOK_FIELDS
from sitegen.render.views import SiteView
from sitegen.warning_names import WARNING_NAMES
from tests.sites import page

CHECKOUT = Path(__file__).parents[2]
THEMES = {"default": "default-theme.md", "docs": "docs-theme.md"}


def reference(name):
    return (CHECKOUT / "docs/reference" / name).read_text(encoding="utf-8")


def section(text, heading):
    """The text from a `## ` heading to the next."""
    return text[text.index(f"\n## {heading}\n") + 1 :].partition("\n## ")[0]


def rows(text, first_column):
    """The cells of each row, without links, in every table whose first column has that heading."""
    tables = re.findall(rf"(?m)^\| {first_column} \|.*\n\| ---.*\n((?:\|.*\n)+)", text)
    lines = re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", "".join(tables)).splitlines()
    return [line[2:-2].split(" | ") for line in lines]


def names(cell):
    return re.findall(r"`([^`]+)`", cell)


def defaults(text, first_column):
    """The Default column, by the name in the first."""
    return {key.strip("`"): default for key, default, _ in rows(text, first_column)}


def setting_rows():
    return defaults(reference("settings.md") + reference("limits.md"), "Key")


def declared_settings():
    """Each key, or the keys below it. Those below `warnings` have a page of their own."""
    for name, setting in SITE_SETTINGS.items():
        if setting.keys and name != "warnings":
            yield from ((f"{name}.{key}", each) for key, each in setting.keys.items())
        else:
            yield name, setting


def as_yaml(dotted_key, value):
    group, _, key = dotted_key.rpartition(".")
    return f"{group}:\n  {key}: {value}" if group else f"{key}: {value}"


def test_every_setting_has_a_row():
    assert sorted(setting_rows()) == sorted(dict(declared_settings()))


def test_writing_the_default_that_a_row_gives_changes_no_setting(site):
    unset = in_memory(site.write({"sitegen.yaml": ""}).root, Options()).setup.settings
    for key, setting in declared_settings():
        default = setting_rows()[key]
        if not default.startswith("`"):
            assert default in ("none", "detected") and setting.default is None, key
            continue
        text = as_yaml(key, default.strip("`"))
        read = load_settings(text.encode(), "sitegen.yaml", pytest.fail, unset.title)
        if key == "asciidoc.highlight":  # Any key of `asciidoc` turns it on.
            read = replace(read, asciidoc=replace(read.asciidoc, enabled=False))
        if key != "feeds.files":  # Its default is not kept in the settings; the next test has it.
            assert read == unset, key


@pytest.mark.parametrize(
    ("heading", "group", "key"), [("URLs", "slugs", "pages"), ("Markdown", "markdown", "heading_ids")]
)
def test_every_style_of_a_setting_has_a_row(heading, group, key):
    shown = [row[0].strip("`") for row in rows(section(reference("settings.md"), heading), "Style")]
    assert sorted(shown) == sorted(SITE_SETTINGS[group].keys[key].choices)


def test_feeds_have_the_files_that_their_row_gives(site):
    files = yaml.safe_load(setting_rows()["feeds.files"].strip("`"))
    site.settings("base_url: https://example.org/\nfeeds: [atom, rss, json]")
    site.build({"content/a.md": page(date="2024-05-17")})
    assert set(files) == set(SITE_SETTINGS["feeds"].keys["files"].keys)
    assert set(files.values()) <= set(site.outputs())


def test_every_limit_of_a_template_has_a_row_with_its_default():
    shown = defaults(reference("limits.md"), "Property")
    limits = {name: value for name, value in DEFAULTS.items() if ".max_" in name}
    # These two end a loop or a block with no error, so velocity.md has them.
    del limits["directive.foreach.max_loops"], limits["directive.define.max_depth"]
    assert {name: int(value.replace(",", "")) for name, value in shown.items()} == limits


@pytest.mark.parametrize("name", ["velocity.md", "jetbrick.md"])
def test_a_property_has_the_default_that_its_row_gives(name):
    entries = {entry.names.split()[0]: entry for entry in TABLE}
    for key, cell in defaults(reference(name), "Property").items():
        entry = entries[key.replace("NAME", "foreach")]
        default = entry.legacy if cell.endswith("under 1.7") else entry.default
        assert (entry.read(names(cell)[0]) if cell != "none" else ()) == default, key


@pytest.mark.parametrize("kind", FIELDS)
def test_the_manual_says_of_each_field_what_hover_says(kind):
    table = rows(section(reference("templates.md"), f"`${kind}`"), "Field")
    assert {re.search(r"\w+", field)[0]: words for field, words in table} == FIELDS[kind]


def test_every_variable_field_and_method_has_a_meaning(site):
    vocabulary = Vocabulary(in_memory(site.root, Options()))
    fields = {kind: set(each) for kind, each in vocabulary.fields.items()}
    assert fields["page"] - vocabulary.variables <= set(FIELDS["page"]) <= fields["page"]
    assert fields["site"] | set(SiteView.methods) == set(FIELDS["site"])
    assert fields["paginator"] == set(FIELDS["paginator"])
    assert vocabulary.variables - fields["page"] == set(VARIABLES)


def test_every_front_matter_key_with_a_type_has_a_row_with_its_other_names():
    table = rows(section(reference("front-matter.md"), "Keys").replace("| |", "|  |"), "Key")
    shown = {key: {fold(name) for name in names(others)} for keys, _, others in table for key in names(keys)}
    assert set(_TYPES) <= set(shown)
    for key, synonyms in _SYNONYMS.items():
        assert set(map(fold, synonyms)) <= shown[key], key


def test_every_hook_has_a_row_with_its_fields():
    table = rows(reference("markdown.md"), "Template")
    shown = {variable.strip("`$"): names(re.sub(r"\(.*?\)", "", fields)) for _, variable, fields in table}
    assert shown == {hook: list(fields) for hook, fields in HOOK_FIELDS.items()}


def test_every_warning_has_a_row():
    assert [name.strip("`") for name, _ in rows(reference("warnings.md"), "Name")] == list(WARNING_NAMES)


def test_the_code_gives_every_named_warning_and_no_other():
    files = (file for package in ("engine", "sitegen") for file in (CHECKOUT / package).rglob("*.py"))
    code = "".join(file.read_text("utf-8") for file in files if file.name != "warning_names.py")
    given = re.findall(r'(?:warning|warn|warn_here|Mistake|Problem)\(\s*"([a-z-]+)"', code)
    assert set(given) <= {name for name in WARNING_NAMES if f'"{name}"' in code} == set(WARNING_NAMES)


def command_names():
    return main.list_commands(click.Context(main))


def test_every_command_has_a_row():
    shown = [names(command)[0].split()[1] for command, _ in rows(reference("commands.md"), "Command")]
    assert shown == command_names()


@pytest.mark.parametrize("name", command_names())
def test_every_option_of_a_command_has_a_row(name):
    command = main.get_command(click.Context(main), name)
    commands = [command, *getattr(command, "commands", {}).values()]
    options = [each for one in commands for each in one.params if isinstance(each, click.Option)]
    table = rows(section(reference("commands.md"), name), "Option")
    shown = [flag.split()[0] for flags, _ in table for flag in names(flags)]
    assert sorted(shown) == sorted(flag for option in options for flag in option.opts)


def test_the_python_api_has_a_heading_for_each_public_name():
    shown = re.findall(r"(?m)^## `sitegen\.(\w+)", reference("python-api.md"))
    assert sorted(shown) == sorted(sitegen.__all__)


def theme_text(theme, pattern):
    return "".join(file.read_text("utf-8") for file in (CHECKOUT / "themes" / theme).glob(pattern))


@pytest.mark.parametrize("theme", THEMES)
def test_every_partial_of_a_theme_has_a_row(theme):
    shown = [name.strip("`") for name, _ in rows(reference(THEMES[theme]), "Partial")]
    files = (CHECKOUT / "themes" / theme / "layouts/partials").iterdir()
    assert sorted(shown) == sorted(file.name for file in files)


@pytest.mark.parametrize("theme", THEMES)
def test_every_macro_of_a_theme_has_a_row_with_its_parameters(theme):
    shown = [re.findall(r"\w+", names(call)[0]) for call, _ in rows(reference(THEMES[theme]), "Macro")]
    definitions = re.findall(r"(?m)^#macro\((\w+)(.*)\)$", theme_text(theme, "macros/*"))
    # A catch-all, such as `$attrs...`, is not passed by its name.
    defined = [[name, *re.findall(r"\$(\w+)\b(?!\.\.\.)", rest)] for name, rest in definitions]
    assert sorted(shown) == sorted(defined)


def declared_params(theme):
    return yaml.safe_load(theme_text(theme, "theme.yaml"))["params"]


@pytest.mark.parametrize("theme", THEMES)
def test_every_param_of_a_theme_has_a_row_with_its_default(theme):
    shown = defaults(reference(THEMES[theme]), "Param")
    declared = declared_params(theme).items()
    assert shown == {name: "none" if value in ("", []) else f"`{value}`".lower() for name, value in declared}


@pytest.mark.parametrize("theme", THEMES)
def test_a_theme_declares_every_param_that_it_reads(theme):
    read = set(re.findall(r"site\.params\.(\w+)", theme_text(theme, "**/*.vm")))
    assert read <= {*declared_params("default"), *declared_params(theme)}


def test_the_default_theme_has_the_css_properties_of_its_table():
    table = rows(reference("default-theme.md"), "Property")
    shown = {name for cell, _ in table for name in names(cell)}
    assert shown and shown <= set(re.findall(r"(--[\w-]+):", theme_text("default", "static/**/*.css")))
