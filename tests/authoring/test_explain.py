import pytest
from click.testing import CliRunner

from sitegen.authoring.explain import explain_page, history
from sitegen.cli import main
from sitegen.diagnostics import SiteError
from sitegen.pipeline import Options
from sitegen.render.dependencies import queries
from tests.sites import page, tree

POST = "content/posts/2024-05-17-a.md"
FILES = {
    "content/posts/_index.md": page(title="Posts", cascade="{author: Ada, mood: calm}"),
    POST: page("# First\n#shout()", mood="keen", aliases="[/old/]"),
    "content/about.md": page(title="About"),
    "data/links.yaml": "[1]",
    "macros/m.vm": "\n#macro(shout)!#end",
    "layouts/page.vm": '#parse("nav.vm")$page.content $site.data.links <style>a{color:#fff}</style>',
    "themes/bare/layouts/nav.vm": '$site.page("about.md").title',
}


@pytest.fixture
def blog(site):
    return site.write(FILES)


def explain(site, wanted=POST):
    return explain_page(site.root, str(wanted), Options()).sections


def test_the_layouts_are_listed_as_they_were_tried(blog):
    assert explain(blog.write({POST: page(layout="wide")}))["Layout"] == [
        ("wide", "not found", "tried for the page's layout key"),
        ("posts/page", "not found", "tried for its section and kind"),
        ("page", "chosen: layouts/page.vm", "tried for its kind"),
    ]


def test_each_value_has_its_origin(blog):
    assert {key: rest for key, *rest in explain(blog)["Front matter"]} == {
        "author": ['"Ada"', "the cascade at content/posts/_index.md:3"],
        "mood": ['"keen"', "the page, line 2"],
        "aliases": ['["/old/"]', "the page, line 3"],
        "date": ["2024-05-17 00:00:00+00:00", "the file's name"],
        "title": ['"First"', "default: the first heading"],
        "url": ['"/posts/a/"', "default: its place in content/"],
        "updated": ["2024-05-17 00:00:00+00:00", "default: the date"],
        "draft": ["false", "default"],
    }


def test_what_the_layout_and_the_body_read_is_listed(blog):
    sections = explain(blog)
    assert sections["Templates read"] == [
        ("layouts/page.vm", "overrides themes/bare/layouts/page.vm"),
        ("themes/bare/layouts/nav.vm",),
    ]
    assert [row[:2] for row in sections["Macros read"]] == [("#shout", "macros/m.vm:2")]
    assert sections["Data read"] == [("$site.data.links", "data/links.yaml")]
    assert sections["Pages read"][1:] == [("content/about.md", "title")]


@pytest.mark.parametrize(
    "wanted",
    [
        "posts/2024-05-17-a.md",
        "/docs/posts/a/",
        "/posts/a",
        "posts/a/index.html",
        "https://example.org/docs/posts/a/#x",
    ],
)
def test_a_page_is_found_by_its_source_or_its_url(blog, wanted):
    blog.settings("base_url: https://example.org/docs/")
    assert explain_page(blog.root, wanted, Options()).subject == POST


def test_a_path_may_count_from_the_current_folder(blog, monkeypatch):
    monkeypatch.chdir(blog.root / "content/posts")
    assert explain(blog, "../about.md")["Page"][0] == ("URL", "/about/")
    assert explain(blog, blog.root / "content/about.md")["Page"][0] == ("URL", "/about/")


@pytest.mark.parametrize(
    ("url", "kind"),
    [("/", "home"), ("/old/", "a redirect"), ("/atom.xml", "a feed"), ("/a.txt", "a file that")],
)
def test_any_output_can_be_explained(blog, url, kind):
    summary = next(iter(explain(blog.write({"static/a.txt": ""}), url).values()))
    assert dict(summary)["kind"].startswith(kind)


@pytest.mark.parametrize("wanted", [POST, "/posts/a/"])
@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({POST: page(draft="true")}, "it is a draft; --drafts"),
        ({POST: page(date="2999-01-01")}, "it is dated in the future, 2999-01-01"),
        (
            {"content/posts/_index.md": page(draft="true")},
            "its folder's page, content/posts/_index.md, is a draft",
        ),
    ],
)
def test_a_skipped_page_says_why(blog, wanted, files, reason):
    assert dict(explain(blog.write(files), wanted)["Build"])["skipped"].startswith(reason)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({POST: FILES[POST] + "\nMore."}, POST),
        ({"data/links.yaml": "[2]"}, "data/links.yaml"),
        ({"macros/m.vm": "#macro(shout)!!#end"}, "the macro #shout"),
        ({"themes/bare/layouts/nav.vm": ""}, "the template themes/bare/layouts/nav.vm"),
        ({"content/about.md": page(title="Us")}, "the field title of content/about.md"),
        ({"layouts/posts/page.vm": ""}, "the file for the layout posts/page"),
    ],
)
def test_the_cause_of_a_rebuild_is_named_before_it_and_after(blog, edit, cause):
    blog.build()
    assert (
        dict(explain(blog.write(edit))["Build"])["next build"]
        == f"will render it, because of changes to {cause}"
    )
    blog.build()
    after = dict(explain(blog)["Build"])
    assert after["last rebuilt"] == f"because {cause} changed"
    assert after["next build"].startswith("will skip it")


def test_a_cache_from_another_version_may_have_a_query_that_this_one_lacks(blog, monkeypatch):
    blog.build()
    blog.write({POST: FILES[POST] + "more"}).build()
    monkeypatch.delitem(queries.QUERIES, "page_content")
    monkeypatch.setattr(history, "cache_identity", lambda setup: "another version")
    rows = dict(explain(blog)["Build"])
    assert rows["last rebuilt"] == f"because page_content {POST} changed"
    assert rows["next build"].startswith("will render everything")


@pytest.mark.parametrize("cache", [{}, {".sitegen/build/cache.sqlite": "damaged"}])
def test_with_no_usable_cache_it_says_so_and_writes_nothing(blog, cache):
    before = tree(blog.write(cache).root)
    assert explain(blog)["Build"] == [
        ("next build", "will render it: no earlier build of it is in the cache")
    ]
    assert tree(blog.root) == before


@pytest.mark.parametrize(
    ("wanted", "text"),
    [
        ("/abuot/", "there is no page '/abuot/'\n  hint: did you mean '/about/'?"),
        ("data/links.yaml", "no page is made from this file"),
        ("content/broken.md", "content/broken.md:"),
    ],
)
def test_what_is_no_page_is_an_error(blog, wanted, text):
    with pytest.raises(SiteError) as raised:
        explain(blog.write({"content/broken.md": "---\ntitle: [\n---"}), wanted)
    assert text in str(raised.value)


def test_a_library_that_does_not_parse_is_among_the_page_s_errors(blog):
    explanation = explain_page(blog.write({"macros/m.vm": "#macro(shout)"}).root, POST, Options())
    assert [each.place for each in explanation.diagnostics] == ["macros/m.vm:1:1"]


def test_the_command_prints_tables_and_then_the_page_s_errors(blog):
    blog.write({"layouts/page.vm": '#parse("gone.vm")'})
    result = CliRunner().invoke(main, ["explain", "/about/", str(blog.root)])
    assert result.stdout.startswith(
        "content/about.md\n\nPage\n  URL     /about/\n  output  about/index.html\n"
    )
    assert "\n  gone.vm          not found\n" in result.stdout
    assert (result.exit_code, "layouts/page.vm:1:1: error" in result.stderr) == (1, True)
