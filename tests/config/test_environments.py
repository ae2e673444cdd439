"""`environments`, `--env` and `$site.env`."""

import pytest
from click.testing import CliRunner

from sitegen.cli import main
from sitegen.config.settings import load_settings
from sitegen.pipeline import Options
from sitegen.sources.setup import configure
from tests.serve.running import PREVIEW

SETTINGS = """title: Live
params: {a: 1, b: 2, day: 2024-01-01 00:00}
feeds: {limit: 3, formats: [atom, rss]}
environments:
  staging:
    Title: Staged
    timezone: Asia/Tokyo
    params: {b: 3}
    feeds: [json]
  development: {title: Local}
"""


def test_an_environment_merges_maps_and_replaces_the_rest():
    settings = load_settings(SETTINGS.encode(), "sitegen.yaml", pytest.fail, "Site", "staging")
    assert (settings.title, settings.params["a"], settings.params["b"]) == ("Staged", 1, 3)
    assert (settings.feeds.formats, settings.feeds.limit) == (("json",), 3)
    assert settings.params["day"].isoformat() == "2024-01-01T00:00:00+09:00"


def test_a_build_follows_its_environment(site):
    assert site.settings(SETTINGS).show("$site.env $site.title") == "production Live"
    for env, shown in (("staging", "staging Staged"), ("other", "other Live")):
        site.build(env=env)
        assert site.read("a") == shown


def test_a_preview_is_development_unless_it_is_told_otherwise(site):
    root = str(site.settings(SETTINGS).root)
    titles = [
        configure(root, each).settings.title for each in (PREVIEW, PREVIEW._replace(env="staging"), Options())
    ]
    assert titles == ["Local", "Staged", "Live"]


def test_a_wrong_value_is_an_error_in_any_environment(site):
    error = site.settings("environments:\n  staging:\n    paginate: ten").error()
    assert error.line == 4
    assert "'environments.staging.paginate'" in error.message


@pytest.mark.parametrize("command", [["build"], ["check"], ["explain", "a.md"]])
def test_a_later_error_is_at_the_line_of_the_override(site, command):
    site.settings("environments:\n  staging:\n    theme: lost").write({"content/a.md": ""})
    result = CliRunner().invoke(main, [*command, str(site.root), "--env", "staging"])
    assert "sitegen.yaml:4:5: error: there is no theme 'lost'" in result.output
