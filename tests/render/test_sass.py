import sys
import time

import pytest

from sitegen.render.assets import dart_sass
from sitegen.render.outputs import stylesheets as sass

NEEDS_ITS_IMPORTER = ".card { margin: $gap }"


def test_sass_follows_its_imports_through_the_site_and_the_theme(site):
    files = {
        "themes/bare/static/css/site.scss": '@use "tone";\na { color: tone.$c }',
        "themes/bare/static/css/_tone.scss": "$c: red;",
    }
    assert "color: red" in site.read(site.show('$site.asset("css/site.css")', files)[1:])
    assert "/css/css/site.css" not in site.build({"content/a.md": "edited"}).rendered
    site.build({"static/css/_tone.scss": "$c: blue;"})
    assert site.read(site.read("a")[1:]) == site.read("css/site.css") == "a {\n  color: blue;\n}\n"
    assert site.outputs(".scss") == []


def test_a_sass_error_points_into_the_imported_file(site):
    error = site.error({"static/a.scss": '@use "part";', "static/_part.scss": "\na { color: $nope }"})
    assert (error.place, error.source_line) == ("static/_part.scss:2:12", "a { color: $nope }")


@pytest.mark.parametrize(
    "url", ["../secret", "_sass/../secret", "file://{root}/secret.scss", "{root}/secret"]
)
def test_sass_reads_nothing_outside_its_folders(site, url):
    files = {"secret.scss": "a { b: c }", "static/a.scss": f'@use "{url.format(root=site.root)}";'}
    assert "find stylesheet" in site.error(files).message


def test_without_sass_the_error_gives_the_install_command(site, monkeypatch):
    monkeypatch.setitem(sys.modules, "sass_embedded.protocol", None)
    assert "pip install sass-embedded" in site.error({"static/a.scss": ""}).hint


def test_sass_follows_no_link_out_of_the_site(site, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    (elsewhere / "_secret.scss").write_text("a { b: c }")
    site.link("_sass", elsewhere)
    assert "find stylesheet" in site.error({"static/a.scss": '@use "secret";'}).message


@pytest.mark.parametrize(
    ("folder", "extra"),
    [
        ("_kit", {}),
        ("vendor/kit", {}),
        ("kit", {"package.json": "{}"}),
        ("kit", {"LICENSE.md": ""}),
        ("kit", {"kit.scss": "/*! Kit | MIT License */"}),
    ],
)
def test_a_library_builds_as_it_is_shipped(site, folder, extra):
    library = {
        "card.scss": '@warn "old";\n' + NEEDS_ITS_IMPORTER,
        "unused.scss": NEEDS_ITS_IMPORTER,
        "reset.scss": '@warn "old";\na { width: (1px / 2); color: darken(red, 9%) }',
        **extra,
    }
    files = {f"static/css/{folder}/{name}": text for name, text in library.items()}
    site.build({"static/css/site.scss": f'$gap: 4px;\n@import "{folder}/card";', **files}, strict=True)
    assert "margin: 4px" in site.read("css/site.css")
    assert [name for name in site.outputs(".css") if not name.endswith("/kit.css")] == sorted(
        ["css/site.css", f"css/{folder}/reset.css"]
    )


def test_a_librarys_own_css_comes_before_its_sass(site):
    site.build({"static/_kit/a.css": "/* shipped */", "static/_kit/a.scss": "a { b: c }"})
    assert site.read("_kit/a.css") == "/* shipped */"


def test_a_part_is_published_whenever_it_compiles_alone(site):
    site.build({"static/a.sass": "$gap: 0\n@import card", "static/card.scss": NEEDS_ITS_IMPORTER})
    assert site.outputs(".css") == ["a.css"]
    site.build({"static/card.scss": "a { b: c }"})
    assert site.outputs(".css") == ["a.css", "card.css"]
    site.build({"static/card.scss": NEEDS_ITS_IMPORTER})
    assert site.outputs(".css") == ["a.css"]
    assert site.error({"static/a.sass": "// @import card"}).place == "static/card.scss:1:17"


def test_a_mistake_in_a_library_is_reported_through_the_file_that_imports_it(site):
    files = {"static/a.scss": '@import "_kit/card";', "static/_kit/card.scss": NEEDS_ITS_IMPORTER}
    assert site.error(files).place == "static/_kit/card.scss:1:17"


def test_a_licence_does_not_make_the_authors_own_folder_a_library(site):
    files = {"static/css/LICENSE": "", "static/css/a.scss": NEEDS_ITS_IMPORTER}
    assert site.error(files).path == "static/css/a.scss"


def test_files_that_only_import_each_other_are_an_error(site):
    report = site.attempt({"static/a.scss": '@use "b";', "static/b.scss": '@use "a";'})
    assert "loop" in report.diagnostics[0].message


def test_asking_for_a_part_that_was_left_out_says_why(site):
    files = {"layouts/home.vm": '$site.asset("_kit/a.scss")', "static/_kit/a.scss": NEEDS_ITS_IMPORTER}
    assert "does not compile alone" in site.error(files).message


def test_the_authors_own_warning_has_its_line(site):
    files = {"static/a.scss": '@import "my part";', "static/_my part.scss": '\n@warn "mind";'}
    (warning,) = site.attempt(files).diagnostics
    assert (warning.name, warning.place, warning.message) == ("sass", "static/_my part.scss:2:1", "mind")


def test_only_an_import_rule_sees_an_import_file(site):
    files = {"static/_k.scss": "a { b: new }", "static/_k.import.scss": "a { b: old }"}
    site.build({"static/a.scss": '@import "k";', "static/b.scss": '@use "k";', **files})
    assert ("old" in site.read("a.css"), "new" in site.read("b.css")) == (True, True)


def test_plain_css_is_included_or_left_to_the_browser(site):
    files = {"static/a.scss": '\ufeff@import "far.css", "near";', "static/near.css": "\ufeffa { b: c }"}
    site.build(files)
    assert site.read("a.css") == '@import "far.css";\na {\n  b: c;\n}\n'


def test_a_library_may_import_from_its_own_top(site):
    files = {"static/kit/util/_util.scss": "a { b: c }", "static/kit/set/_set.scss": '@import "util/util";'}
    site.build({"static/a.scss": '@import "kit/set/set";', **files})
    assert "b: c" in site.read("a.css")


@pytest.mark.parametrize(
    ("file", "url"),
    [
        ("_sass/_ink.scss", "ink"),
        ("_sass/main.scss", "main"),
        ("static/_sass/_ink.scss", "ink"),
        ("themes/bare/_sass/ink.scss", "ink"),
        ("sass/_ink.scss", "ink"),
        ("node_modules/ink/_index.scss", "~ink"),
        ("node_modules/ink/_index.scss", "../../node_modules/ink"),
    ],
)
def test_an_import_from_another_tools_folder_is_found_and_followed(site, file, url):
    files = {"static/css/main.scss": f'---\n---\n@import "{url}";', file: "a { color: red }"}
    site.show('$site.asset("css/main.css")', files)
    site.build({file: "a { color: tan }"})
    assert site.read(site.read("a")[1:]) == site.read("css/main.css") == "a {\n  color: tan;\n}\n"


@pytest.mark.parametrize("front_matter", ["---\n\n---\n", "\ufeff---\r\n# Only for Jekyll\r\n---\r\n"])
def test_front_matter_keeps_the_line_numbers(site, front_matter):
    assert site.error({"static/a.scss": front_matter + NEEDS_ITS_IMPORTER}).place == "static/a.scss:4:17"


def test_liquid_in_a_jekyll_stylesheet_is_run_again_when_its_values_change(site):
    text = """---
size: 2px
---
// {{ a }}
{% comment %} a {% endcomment %}
@import "{{ site.skin.name | default: 'plain' }}";
a { b: {{ site.color }} {{ page.size }} {{ site.data.c.d }} url({{ "/e.png" | relative_url }});
  {% if site.dark %} f: g; {% endif %} h: "{{ site.baseurl }} {{ 'i' | absolute_url }}" }"""
    files = {"static/a.scss": text, "_sass/plain.scss": "", "data/c.yaml": "d: 3px"}
    for color in ("red", "tan"):
        site.settings(f"base_url: https://example.org/s/\nparams: {{color: {color}}}").build(files)
        assert " ".join(site.read("a.css").split()) == (
            f'a {{ b: {color} 2px 3px url(/s/e.png); h: "/s https://example.org/s/i"; }}'
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$a: {{ site.color }};", "params"),
        ("$a: {{ 1 | jsonify }};", "relative_url"),
        ("{% include a.scss %}", "@import"),
        ("{% seo %}", "Jekyll"),
        ("a { b: $c }", "Undefined variable"),
    ],
)
def test_a_mistake_in_a_stylesheet_with_liquid_is_at_its_own_line(site, text, words):
    error = site.error({"static/a.scss": f"---\n---\n{{% comment %}}\n\n{{% endcomment %}}\n{text}\n"})
    assert (error.path, error.line) == ("static/a.scss", 6) and words in str(error)


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ({"static/a.scss": "/*! MIT License */ a { b: d }"}, []),
        ({"static/a.scss": "a { b: d }", "static/main.scss": '@import "a";'}, []),
        ({"static/a.scss": "$c: c; a { b: $c }"}, []),
        ({"static/a.scss": "a { b: d }"}, ["sass"]),
    ],
)
def test_css_beside_its_sass_is_published_with_a_warning_if_it_may_be_stale(site, files, names):
    assert [each.name for each in site.attempt({"static/a.css": "a{b:c}", **files}).diagnostics] == names
    assert site.read("a.css") == "a{b:c}"


def test_an_optional_part_of_a_library_needs_no_licence(site):
    files = {"static/a.scss": '@import "kit/kit";', "static/kit/_kit.scss": "$gap: 0; a { b: c }"}
    site.build({**files, "static/kit/extra.scss": NEEDS_ITS_IMPORTER})
    assert site.outputs(".css") == ["a.css"]
    assert site.error({"static/kit/extra.scss": "a { b: $typo }"}).path == "static/kit/extra.scss"


def test_an_endless_loop_ends_in_an_error(site, monkeypatch):
    monkeypatch.setattr(dart_sass, "MAX_SECONDS", 0.3)
    assert "processor time" in site.error({"static/a.scss": "@while true { $a: 1; }"}).message


@pytest.mark.slow
def test_time_spent_waiting_does_not_count_against_the_limit(site, monkeypatch):
    def slow_candidates(*arguments, candidates=sass.candidates):
        time.sleep(1.5)
        return candidates(*arguments)

    monkeypatch.setattr(dart_sass, "MAX_SECONDS", 0.75)
    monkeypatch.setattr(sass, "candidates", slow_candidates)
    site.build({"static/a.scss": '@use "b";', "static/_b.scss": "a { b: c }"})
    assert "b: c" in site.read("a.css")
