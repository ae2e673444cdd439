import pytest

from tests.sites import page


@pytest.mark.parametrize(
    ("source", "front_matter", "output"),
    [
        ("posts/a.md", {}, "posts/a/index.html"),
        ("posts/2024-05-17-a.markdown", {}, "posts/a/index.html"),
        ("posts/2024-05-17-a/index.md", {}, "posts/a/index.html"),
        ("My Notes/50% of C#.MD", {}, "my-notes/50-of-c-sharp/index.html"),
        ("api/os.path_join.md", {}, "api/os.path_join/index.html"),
        ("cafe\u0301.md", {}, "café/index.html"),
        ("a.html", {}, "a/index.html"),
        ("posts/a.md", {"slug": "Other Name"}, "posts/other-name/index.html"),
        ("a.md", {"url": "/x/y"}, "x/y/index.html"),
        ("a.md", {"permalink": "old/page.html"}, "old/page.html"),
        ("a.md", {"url": "/"}, "index.html"),
        ("404.md", {}, "404.html"),
    ],
)
def test_a_source_gives_its_output(site, source, front_matter, output):
    site.build({f"content/{source}": page(title="Mine", **front_matter)})
    assert site.read(output).startswith("Mine")


@pytest.mark.parametrize(
    "key",
    [
        "url: ../../x",
        "slug: ../x",
        "aliases: [/a/../../x]",
        "url: /%2e%2e/x",
        "url: /.git/config",
        "url: //host/x",
    ],
)
def test_a_path_that_leaves_the_output_is_an_error_at_its_line(site, key):
    assert site.error({"content/a.md": f"---\ntitle: A\n{key}\n---\n"}).place == "content/a.md:3:1"


def test_a_title_comes_from_front_matter_or_the_first_heading_or_the_name(site):
    site.build({"content/a.md": page("# No", title="Yes"), "content/b.md": "# Head", "content/name.md": ""})
    assert site.read("") == "My site:[Head][name][Yes]"


def test_permalink_patterns_apply_to_a_section_and_what_is_below_it(site):
    site.settings("permalinks: {posts: '/:year/:month/:day/:title/'}")
    site.build({"content/posts/deep/a.md": page(title="Big Day", date="2024-05-07")})
    assert "2024/05/07/big-day/index.html" in site.outputs()
    assert "has no date" in site.error({"content/posts/b.md": ""}).message


def test_a_bundles_files_follow_its_page(site):
    bundle = {
        "content/p/trip/index.md": page("![](img/a.svg)", slug="away"),
        "content/p/trip/img/a.svg": "<svg/>",
    }
    site.build(bundle)
    assert site.read("p/away/img/a.svg") == "<svg/>"
    assert 'src="/p/away/img/a.svg"' in site.read("p/away")
    assert site.read("p") == "P:[trip]"


@pytest.mark.parametrize("index", ["guide/index.md", "guide/_index.md", "guide/README.md", "guide.md"])
def test_a_folder_with_pages_is_a_section_with_its_own_page(site, index):
    site.build({f"content/{index}": page(title="Guide"), "content/guide/a.md": ""})
    assert site.read("guide") == "Guide:[a]"


def test_a_cascade_gives_defaults_to_everything_below(site):
    files = {
        "content/_index.md": page(cascade="{tone: calm, size: 1}"),
        "content/p/_index.md": page(cascade="{size: 2}"),
        "content/p/q/b.md": "",
        "content/p/c.md": page(size=3),
    }
    assert site.show("$tone $size", files) == "calm 1"
    assert (site.read("p/q/b"), site.read("p/c")) == ("calm 2", "calm 3")


def test_drafts_and_future_pages_are_counted_and_stay_out_with_their_files(site):
    files = {
        "content/trip/index.md": page(draft="true"),
        "content/trip/secret.txt": "",
        "content/plans/_index.md": page(draft="true"),
        "content/plans/a.md": "",
        "content/later/a.md": page(date="2999-01-01", tags="soon"),
    }
    report = site.build(files)
    assert (report.drafts, report.future, [name for name in site.outputs() if "/" in name]) == (3, 1, [])
    assert {"trip/secret.txt", "plans/a/index.html"} <= set(site.build(drafts=True).written)
    assert "tags/soon/index.html" in site.build(future=True).written


def test_a_section_lists_by_weight_then_newest_then_title(site):
    files = {"w2": page(weight=2), "w1": page(weight=1), "old": page(date="2020-01-01"), "z": "", "y": ""}
    files["new"] = page(date="2020-01-01 01:00 -0500")
    site.show(
        "$!page.prev.title $!page.next.title", {f"content/s/{name}.md": text for name, text in files.items()}
    )
    assert site.read("s") == "S:[w1][w2][new][old][y][z]"
    assert (site.read("s/w1"), site.read("s/new")) == (" w2", "w2 old")


def test_the_home_page_lists_the_dated_pages(site):
    site.build({"content/about.md": "", "content/p/2024-01-01-a.md": "", "content/q/2024-01-02-b.md": ""})
    assert site.read("") == "My site:[b][a]"


def test_lists_are_paged(site):
    layout = "$paginator.number/$paginator.total $!paginator.prev_url $!paginator.next_url $paginator.pages"
    site.settings("paginate: 2").build(
        {"layouts/section.vm": layout, **{f"content/s/{name}.md": "" for name in "abcde"}}
    )
    assert [site.read(path) for path in ("s", "s/page/2", "s/page/3")] == [
        "1/3  /s/page/2/ [a, b]",
        "2/3 /s/ /s/page/3/ [c, d]",
        "3/3 /s/page/2/  [e]",
    ]


def test_terms_are_one_page_whatever_their_spelling(site):
    site.build(
        {
            "content/2024-01-01-a.md": page(tags="[Python, C++, C#]"),
            "content/2024-01-02-b.md": page(tags="[python, PYTHON, 日本語]"),
        }
    )
    assert site.read("tags/python") == "Python:[b][a]"
    assert site.read("tags") == (
        "[C# /tags/c-sharp/][C++ /tags/c-plus-plus/][Python /tags/python/]"
        "[日本語 /tags/%E6%97%A5%E6%9C%AC%E8%AA%9E/]"
    )


def test_an_index_file_describes_a_term(site):
    site.build({"content/a.md": page(tags="go"), "content/tags/go/_index.md": page(title="The Go language")})
    assert (site.read("tags"), site.read("tags/go")) == ("[go /tags/go/]", "The Go language:[a]")


@pytest.mark.parametrize(
    "files",
    [
        {"content/a.md": "", "content/A.md": ""},
        {"content/a.md": "", "content/b.md": page(url="/A/")},
        {"content/a.md": "", "static/a/index.html": ""},
        {"content/a.md": "", "static/a": ""},
        {"content/a.md": "", "content/b.md": page(aliases="[/a/]")},
        {"content/s/index.md": "", "content/s/_index.md": ""},
        {"data/a.yaml": "1", "data/a.json": "1"},
    ],
)
def test_a_collision_names_both_sources(site, files):
    message = site.error(files).message
    assert all(name in message for name in files)


def test_what_the_user_wrote_replaces_a_generated_file(site):
    site.build(
        {"static/robots.txt": "mine", "content/atom.xml.vm": "$site.title", "content/index.html": "<p>"}
    )
    assert [site.read(name) for name in ("robots.txt", "atom.xml", "")] == ["mine", "My site", "<p>"]
