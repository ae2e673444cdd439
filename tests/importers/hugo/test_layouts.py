import pytest

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("theme", ["bundled"])]

REDIRECTS = """\
[mediaTypes."text/host"]
delimiter = ""
[outputFormats.MOVES]
mediaType = "text/host"
baseName = "_redirects"
[outputs]
home = ["HTML", "MOVES"]
"""
PAGED = {"hugo.toml": "paginate = 2\n", "layouts/list.html": "{{ range .Paginator.Pages }}{{ end }}"}


def test_a_text_format_of_the_home_page_keeps_its_lines(imported):
    site = imported({
        "hugo.toml": REDIRECTS,
        "data/names.yaml": "[a, b&c]\n",
        "layouts/index.moves": "{{- $all := site.Data.names -}}\n# moves\n"
        "{{- range $all }}\n/{{ . }} /x\n{{- end }}\n/z /\n",
    })  # fmt: skip
    assert site.read("public/_redirects") == "# moves\n/a /x\n/b&c /x\n/z /\n"


def test_a_text_format_that_cannot_be_translated_is_reported_at_its_line(imported):
    site = imported({"hugo.toml": REDIRECTS, "layouts/index.moves": "\n{{ .Odd }}"})
    assert "`layouts/index.moves:2`: write content/_redirects.vm" in site.read("IMPORT-REPORT.md")


def test_the_rules_for_crawlers_are_kept(imported):
    rules = "User-agent: *\nDisallow: /old/\n"
    site = imported({"hugo.toml": "enableRobotsTXT = true\n", "layouts/robots.txt": rules})
    assert site.read("public/robots.txt") == rules


def test_a_link_to_an_element_of_a_layout_keeps_a_target(imported):
    site = imported({
        "layouts/partials/foot.html": '<form id="join"></form><p id="notes"></p>',
        "content/a.md": "[Join](#join) [notes](#notes)\n\n## Notes\n",
    })  # fmt: skip
    assert site.read("content/a.md").endswith('## Notes\n\n<span id="join"></span>\n')
    assert "`content/a.md:1`: #join was in layouts/partials/foot.html" in site.read("IMPORT-REPORT.md")


def test_numbered_pages_of_a_taxonomy_lead_to_it(imported):
    site = imported({**PAGED, "content/a.md": "---\ntags: [a, b, c]\n---\n"})
    assert site.has("tags/page/1/index.html", "tags/page/2/index.html")
    assert not site.has("tags/page/3/index.html")


def test_numbered_pages_are_kept_under_the_docs_theme(imported):
    site = imported(PAGED | {f"content/guide/{name}.md": f"# {name}\n" for name in "abcde"})
    assert "theme: docs" in site.read("sitegen.yaml")
    assert site.has("page/3/index.html", "guide/page/1/index.html", "guide/page/3/index.html")


def test_a_draft_does_not_count_towards_the_numbered_pages(imported):
    dated = {f"content/{name}.md": "---\ndate: 2020-01-01\n---\n" for name in "ab"}
    draft = {"content/c.md": "---\ndate: 2020-01-01\ndraft: true\n---\n", "content/about.md": "# About\n"}
    assert imported(PAGED | dated | draft).has("page/2/index.html")


def test_no_numbered_page_is_added_if_no_layout_had_any(imported):
    site = imported({"hugo.toml": "paginate = 1\n", "content/a.md": "---\ntags: [a, b]\n---\n"})
    assert "redirects" not in site.read("sitegen.yaml")
