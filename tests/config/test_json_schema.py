import json
import re
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from jsonschema import Draft7Validator

from sitegen.cli import main
from sitegen.config.json_schema import json_schema
from sitegen.config.settings import SITE_SETTINGS, load_settings

CHECKOUT = Path(__file__).parents[2]
VALIDATOR = Draft7Validator(json_schema())


def mistakes(text):
    return [error.message for error in VALIDATOR.iter_errors(yaml.safe_load(text))]


def warnings_of(text):
    warnings = []
    load_settings(text.encode(), "sitegen.yaml", warnings.append, "")
    return warnings


def examples_in_the_manual():
    """The YAML blocks that hold only settings. Front matter has `---` around it."""
    for file in sorted([CHECKOUT / "README.md", *CHECKOUT.glob("docs/**/*.md")]):
        for block in re.findall(r"(?ms)^```yaml\n(.*?)^```", file.read_text(encoding="utf-8")):
            keys = set(re.findall(r"(?m)^([\w-]+):?", block))
            is_of_a_page = "from:" in block and "paginate" in keys
            if keys and keys <= SITE_SETTINGS.keys() and not is_of_a_page:
                yield pytest.param(block, id=file.name)


def described(schema):
    for each in schema.get("properties", {}).values():
        yield each
        yield from described(each)


def test_the_command_prints_a_valid_schema():
    printed = json.loads(CliRunner().invoke(main, ["schema"]).stdout)
    Draft7Validator.check_schema(printed)
    assert list(printed["properties"]) == list(SITE_SETTINGS)


def test_a_setting_has_its_default_and_its_choices():
    settings = json_schema()["properties"]
    assert settings["feeds"]["properties"]["limit"]["default"] == 20
    assert settings["markdown"]["properties"]["flavor"]["enum"] == ["gfm", "python-markdown", None]


def test_each_setting_has_a_description_and_accepts_its_own_default():
    for each in described(json_schema()):
        assert each["description"].endswith(".")
        assert VALIDATOR.evolve(schema=each).is_valid(each.get("default"))


@pytest.mark.parametrize("text", list(examples_in_the_manual()))
def test_the_examples_in_the_manual_are_accepted(text):
    assert mistakes(text) == []


@pytest.mark.parametrize("folder", ["sample_site", ".ci/manual"])
def test_our_own_sites_are_accepted(folder):
    assert mistakes((CHECKOUT / folder / "sitegen.yaml").read_text(encoding="utf-8")) == []


def test_a_new_site_is_accepted(tmp_path):
    CliRunner().invoke(main, ["new", "site", str(tmp_path / "blog")])
    assert mistakes((tmp_path / "blog/sitegen.yaml").read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "text",
    [
        "",
        "title:\nfeeds:\nmarkdown: {flavor: }",
        "title: 1984",
        "baseURL: /a/\nMarkdown: {Smart-Punctuation: true}",
        "search: 'yes'\nminify: 'off'",
        "paginate: false",
        "taxonomies: []",
        "taxonomies: a, b",
        "taxonomies: {tag: tags}",
        "plugins: a, b",
        "languages: [en, de]",
        "languages: {en: English, de: {name: Deutsch, weight: 1.5, params: {a: 1}}, fr: }",
        "menus: [guide/start.md, {name: A, url: /a/, icon: a}]",
        "markdown: python-markdown",
        "markdown: {extensions: [tables, {toc: {permalink: true}}]}",
        "feeds: false",
        "feeds: [atom, rss]",
        "feeds: atom, rss",
        "limits: {file_size: 100 MB, nesting: 100}",
        "velocity: {compat: 1.7, parser.space_gobbling: none}",
        "warnings: {broken-link: error}",
        "environments: {staging: {baseURL: /a/, feeds: {limit: 5}}}",
    ],
)
def test_a_form_that_sitegen_reads_is_accepted(text):
    assert (warnings_of(text), mistakes(text)) == ([], [])


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("titel: A", "titel"),
        ("feeds: {limt: 5}", "limt"),
        ("Feeds: {limt: 5}", "limt"),
        ("languages: {de: {nmae: Deutsch}}", "nmae"),
        ("warnings: {broken-lnik: error}", "broken-lnik"),
        ("environments: {staging: {minfy: true}}", "minfy"),
        ("warnings: {broken-link: fatal}", "fatal"),
        ("feeds: {formats: [atmo]}", "atmo"),
        ("search: maybe", "maybe"),
        ("baseURL: [a]", "['a']"),
        ("limits: {values: many}", "many"),
    ],
)
def test_a_misspelt_key_or_a_wrong_value_is_flagged_once(text, word):
    [message] = mistakes(text)
    assert word in message
