"""Warnings' names, and the `warnings` setting."""

import pytest

import sitegen
from tests.sites import page, run_sitegen

MISSING_LAYOUT = {"content/a.md": page(layout="post")}


def test_a_warning_is_shown_with_its_name(site):
    (found,) = site.attempt(MISSING_LAYOUT).diagnostics
    assert str(found).split("\n")[0].endswith("using page.vm [missing-layout]")


def test_an_ignored_warning_does_not_stop_a_strict_build_or_check(site):
    site.settings("warnings: {missing-layout: ignore}").build(MISSING_LAYOUT, strict=True)
    assert run_sitegen("check", "--strict", site.root).returncode == 0


def test_a_warning_that_is_made_an_error_stops_even_a_cached_build(site):
    assert site.attempt(MISSING_LAYOUT).ok
    error = site.settings("warnings: {missing-layout: error}").error({"content/b.md": ""})
    assert (error.name, (site.public / "b").exists()) == ("missing-layout", False)


def test_a_warning_about_the_settings_stops_a_strict_build_before_it_writes(site):
    assert site.settings("titel: x").error(strict=True).name == "unknown-setting"
    assert not site.public.exists()


def test_a_misspelt_name_gets_the_nearest(site):
    (found,) = site.settings("warnings: {missing-layuot: ignore}").attempt().diagnostics
    assert (found.line, found.hint) == (2, "did you mean 'missing-layout'?")


@pytest.mark.parametrize(
    ("name", "generator"),
    [
        ("hugo.toml", "Hugo"),
        ("config/_default/hugo.yaml", "Hugo"),
        ("config.toml", "Hugo or Zola"),
        ("_config.yml", "Jekyll"),
        ("mkdocs.yml", "MkDocs"),
    ],
)
def test_another_generators_settings_are_named_until_the_site_has_its_own(site, name, generator):
    (found,) = site.attempt({"sitegen.yaml": None, name: "title = 'x'", "content/a.md": ""}).diagnostics
    assert (found.path, found.name, generator in found.message) == (name, "foreign-settings", True)
    site.settings("").build()


def test_another_programs_config_file_is_no_warning(site):
    site.build({"sitegen.yaml": None, "config.yaml": "retries: 3", "content/a.md": ""})


def test_a_jekyll_folder_is_told_what_it_is(tmp_path):
    (tmp_path / "_config.yml").write_text("title: x")
    assert "_config.yml is for Jekyll" in sitegen.build(tmp_path).diagnostics[0].message


def test_check_passes_over_dead_links_if_that_warning_is_ignored(site):
    site.write({"content/a.md": "[gone](gone.md) [lost](/lost/)"})
    assert run_sitegen("check", site.root).returncode == 1
    assert run_sitegen("check", site.settings("warnings: {broken-link: ignore}").root).returncode == 0
