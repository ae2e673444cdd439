"""Nothing that its author withheld is published."""

import time

import pytest

from sitegen.authoring.explain import explain_page
from sitegen.authoring.inspecting import in_memory
from sitegen.config.options import Options
from tests.sites import page, tree

WITHHELD = [
    {"draft": "true"},
    {"published": "false"},
    {"date": "2999-01-01"},
    {"date": "2020-01-01", "publishDate": "2999-01-01"},
    {"date": "2020-01-01", "pubdate": "2999-01-01"},
    {"date": "2020-01-01", "published": "2999-01-01"},
    {"expiryDate": "2020-01-01"},
    {"expiry_date": '"1 May 2020"'},
    {"unpublishdate": "2020-01-01T10:00:00Z"},
    {"render": "false"},
    {"headless": "true"},
    {"build": "{render: never}"},
    {"build": "{render: link}"},
    {"_build": "{render: false}"},
]
NEIGHBOURS = "$page.parent.title|$page.ancestors|$!page.prev|$!page.next|$!page.before|$page.terms.tags"


def mentions(site, word="secret"):
    files = tree(site.public).items()
    return sorted(name for name, data in files if name[0] != "." and word.encode() in name.encode() + data)


def inline(keys):
    return "{" + ", ".join(f"{key}: {value}" for key, value in keys.items()) + "}"


def searchable(site):
    return in_memory(site.root, Options()).index.site.searchable


@pytest.mark.parametrize("keys", WITHHELD, ids=inline)
def test_a_withheld_bundle_leaves_no_trace(site, keys):
    text = page("secret [a](../a.md)", title="secret", tags="secret", aliases="/secret/", **keys)
    files = {"content/b/index.md": text, "content/b/x/secret.txt": "", "content/b/secret.json.vm": ""}
    site.show("$page.backlinks $site.pages $!page.next $!page.after", files)
    assert (mentions(site), site.outputs("/index.html"), searchable(site)) == (
        [],
        ["a/index.html"],
        ["a/index.html"],
    )


@pytest.mark.parametrize("keys", WITHHELD, ids=inline)
def test_a_cascade_withholds_its_folder(site, keys):
    index = page("secret", title="secret", cascade=inline(keys))
    site.build({"content/s/_index.md": index, "content/s/t/secret.md": "", "content/s/secret.txt": ""})
    assert mentions(site) == []


def test_a_page_may_opt_out_of_a_cascade(site):
    files = {
        "content/s/_index.md": page(cascade="{build: {render: never}}", build="{render: always}"),
        "content/s/a.md": page(build="{render: always}"),
        "content/s/b.md": "",
    }
    site.build(files)
    assert (site.read("s"), site.outputs("/index.html")) == ("S:[a]", ["s/a/index.html", "s/index.html"])


@pytest.mark.parametrize("key", ["url: /x/", "slug: x", "aliases: [/x/]"])
def test_an_address_is_never_handed_down(site, key):
    site.build({"content/s/_index.md": page(cascade=f"{{{key}}}"), "content/s/a.md": ""})
    assert site.outputs("/index.html") == ["s/a/index.html", "s/index.html"]


@pytest.mark.parametrize("folder", ["content/_drafts", "content/posts/_Drafts/deep", "static/_drafts"])
def test_every_file_in_a_drafts_folder_waits_for_the_flag(site, folder):
    files = {"secret.md": page(draft="false"), "secret.txt": "", "secret.json.vm": "", "x/secret.html": "<p>"}
    site.build({f"{folder}/{name}": text for name, text in files.items()})
    assert mentions(site) == []
    assert sum("secret" in name for name in site.build(drafts=True).written) == 4


@pytest.mark.parametrize(
    "files",
    [
        {"trip.md": page(draft="true"), "trip/secret.txt": "", "trip/secret.json.vm": ""},
        {"trip/story.md": page(date="2999-01-01"), "trip/secret.txt": ""},
        {
            "s/_index.md": page(draft="true"),
            "s/secret.de.md": "",
            "s/t/index.de.md": "",
            "s/t/secret.txt": "",
        },
        {"s/_index.md": page(cascade="{draft: true}"), "s/a.md": page(draft="no"), "s/secret.de.md": ""},
        {"trip/index.md": "", "trip/index.de.md": page(draft="true"), "trip/secret.de.txt": ""},
        {"trip/index.de.md": page(draft="true"), "trip/secret.json.vm": ""},
        {"de/trip/index.md": page(expiryDate="2020-01-01"), "de/trip/secret.txt": ""},
        {"part/index.md": page(headless="true"), "part/secret.md": "", "part/secret.txt": ""},
        {"books.md": page(pages_from="books", draft="true")},
        {"_index.md": page("secret", title="secret", render="false")},
    ],
)
def test_what_belongs_to_a_withheld_page_stays_out_with_it(site, files):
    site.settings("languages: [en, de]").write({"data/books.csv": "title,draft\nsecret,false\n"})
    site.build({f"content/{name}": text for name, text in files.items()})
    assert mentions(site) == []


def test_files_that_a_published_page_shares_with_a_draft_stay(site):
    files = {"s/_index.md": page(draft="true"), "s/_index.de.md": "", "s/x.txt": ""}
    files |= {"p/a.md": page(draft="true"), "p/b.md": "", "p/y.txt": ""}
    site.build({f"content/{name}": text for name, text in files.items()})
    assert {"s/x.txt", "p/y.txt"} <= set(site.outputs())


def test_a_template_cannot_reach_a_draft_or_its_image(site):
    files = {
        "content/b/index.md": page(draft="true"),
        "content/b/x.svg": "<svg/>",
        "content/_drafts/y.svg": "",
    }
    calls = '$!site.page("b")$!site.image("b/x.svg", $o)$!site.image("_drafts/y.svg", $o)'
    assert site.show('#set($o = {"optional": true})' + calls, files) == ""


def test_a_headless_page_can_be_shown_inside_another(site):
    files = {"content/part/index.md": page("Hello", headless="true"), "content/part/more.md": ""}
    assert site.show('$site.page("part").content $site.page("part").pages', files) == "<p>Hello</p>\n [more]"
    assert site.outputs("/index.html") == ["a/index.html"]


def test_files_that_are_kept_back_are_published_if_a_page_uses_them(site):
    files = {f"content/b/{name}": "<svg/>" for name in ("used.txt", "shown.svg", "secret.txt")}
    files["content/b/index.md"] = page("[x](used.txt)", build="{publishResources: false}")
    site.show('$site.image("b/shown.svg")', files)
    assert [name for name in site.outputs() if name.startswith("b/")] == [
        "b/index.html",
        "b/shown.svg",
        "b/used.txt",
    ]
    assert site.build({"content/b/index.md": page(build="{publishResources: false}")}).removed == (
        "b/used.txt",
    )


def test_a_section_that_is_not_rendered_gives_its_pages_to_the_folder_above(site):
    files = {"content/s/2024/_index.md": page("secret", render="false"), "content/s/2024/b.md": ""}
    assert site.show(NEIGHBOURS, files, at="s/2024/b") == "S|[My site, S]|||S|[]"
    assert (site.read("s"), (site.public / "s/2024/index.html").exists()) == ("S:[b]", False)


@pytest.mark.parametrize("keys", [{"hidden": "true"}, {"unlisted": "yes"}, {"build": "{list: never}"}])
def test_an_unlisted_page_is_published_but_nothing_leads_to_it(site, keys):
    site.settings("languages: [en, de]")
    text = page("[a](/a.md)", title="secret", tags="oak", **keys)
    files = {"content/s/secret.md": text, "content/a.de.md": text}
    site.show(f"{NEIGHBOURS}|$page.translations|$page.backlinks", files)
    assert site.read("s/secret") == "My site|[My site]||||[]|[]|[]"
    assert (mentions(site), searchable(site)) == (["s/secret/index.html"], ["a/index.html"])


@pytest.mark.parametrize("index", [{"hidden": "true"}, {"cascade": "{build: {list: local}}"}])
def test_a_local_page_is_listed_only_in_its_folder(site, index):
    site.build({"content/s/_index.md": page(**index), "content/s/secret.md": ""})
    assert mentions(site) == ["s/index.html", "s/secret/index.html"]


@pytest.mark.parametrize(
    ("keys", "missing"),
    [
        ({"sitemap": "false"}, "sitemap"),
        ({"sitemap": "{disable: true}"}, "sitemap"),
        ({"in_search_index": "false"}, "search"),
        ({"search": "{exclude: true}"}, "search"),
        ({"searchHidden": "true"}, "search"),
        ({"feed": "false"}, "feed"),
        (
            {"sitemap": "{priority: 0.5}", "render": "fast", "build": "42", "search": "oak", "hidden": "no"},
            "",
        ),
        ({"date": "2999-01-01", "publishDate": "2020-01-01", "expiryDate": "2999-01-02"}, ""),
    ],
)
def test_a_key_leaves_a_page_out_of_just_what_it_names(site, keys, missing):
    site.build({"content/a.md": page(**keys)})
    places = {
        "list": "[a]" in site.read(""),
        "sitemap": "/a/" in site.read("sitemap.xml"),
        "feed": "/a/" in site.read("atom.xml"),
        "search": "a/index.html" in searchable(site),
    }
    assert "".join(place for place, is_in in places.items() if not is_in) == missing


def test_a_section_keeps_its_pages_out_of_the_search_index(site):
    site.write(
        {"content/s/_index.md": page(in_search_index="false"), "content/s/b.md": "", "content/a.md": ""}
    )
    assert searchable(site) == ["a/index.html"]


def test_a_page_expires_on_time_with_no_file_changed(site, monkeypatch):
    report = site.build({"content/b/index.md": page(expiryDate="2999-01-01"), "content/b/x.txt": ""})
    assert (report.expired, "b/x.txt" in report.written) == (0, True)
    monkeypatch.setattr(time, "time", lambda: report.next_due)
    assert site.build().removed == ("b/index.html", "b/x.txt")
    assert (site.build().expired, site.build().next_due) == (1, None)


@pytest.mark.parametrize("key", ["expiryDate: soon", "build: {render: nevr}", "cascade: {expiryDate: soon}"])
def test_a_value_that_cannot_withhold_is_a_warning_at_its_line(site, key):
    (found,) = site.attempt(
        {"content/_index.md": f"---\ntitle: A\n{key}\n---\n", "content/a.md": ""}
    ).diagnostics
    assert (found.severity, found.line, "has no effect" in found.message) == ("warning", 3, True)


@pytest.mark.parametrize(
    ("keys", "target", "words"),
    [
        ({"expiryDate": "2020-01-01"}, "b/index.md", "has expired"),
        ({"render": "false"}, "b/index.md", "is set to have no page of its own"),
        ({"render": "false"}, "/b/", "is set to have no page of its own"),
        ({"draft": "true"}, "b/x.txt", "is left out because content/b/index.md is a draft"),
    ],
)
def test_a_link_to_what_is_withheld_says_why(site, keys, target, words):
    files = {"content/a.md": f"[b]({target})", "content/b/index.md": page(**keys), "content/b/x.txt": ""}
    (found,) = site.attempt(files).diagnostics
    assert found.message == f"the link leads to {target}, which {words}"


@pytest.mark.parametrize(
    ("keys", "wanted", "row", "words"),
    [
        ({"expiryDate": "2020-01-01"}, "b/index.md", "skipped", "it expired on 2020-01-01"),
        ({"expiryDate": "2020-01-01"}, "/b/", "skipped", "it expired on 2020-01-01"),
        ({"date": "2020-01-01", "publishDate": "2999-01-01"}, "/b/", "skipped", "in the future, 2999"),
        ({"headless": "true"}, "/b/", "skipped", "it has no page of its own"),
        ({"draft": "true"}, "b/x.txt", "skipped", "content/b/index.md, is a draft"),
        ({"sitemap": "false"}, "/b/", "left out of", "the sitemap, by its front matter"),
    ],
)
def test_explain_says_why_something_is_left_out(site, keys, wanted, row, words):
    site.write({"content/b/index.md": page(**keys), "content/b/x.txt": ""})
    sections = explain_page(site.root, wanted, Options()).sections
    assert words in dict([*sections.get("Page", []), *sections["Build"]])[row]


@pytest.mark.parametrize(
    ("target", "published"),
    [
        ("path: '/s/**'", "a de/a s"),
        ("path: '/S{,/**}'", "a de/a"),
        ("path: '/*'", ""),
        ("path: '/s/*.md', kind: page", "a de/a de/s de/s/t de/s/t/c s s/t s/t/c"),
        ("kind: '{section,term}'", "a de/a"),
        ("lang: de", "a s s/b s/t s/t/c"),
    ],
)
@pytest.mark.parametrize("keys", ["draft: true", "expiryDate: 2020-01-01"])
def test_a_cascade_with_a_target_withholds_the_pages_that_match(site, target, published, keys):
    names = ("a", "a.de", "s/_index", "s/b", "s/t/_index", "s/t/c", "s/t/c.de")
    site.settings("languages: [en, de]").write({f"content/{name}.md": "" for name in names})
    site.build({"content/_index.md": page(cascade=f"[{{{keys}, target: {{{target}}}}}]")})
    pages = {name.removesuffix("/index.html") for name in site.outputs("/index.html")}
    assert pages - {"de"} == set(published.split())


def test_the_first_and_the_nearest_cascade_win_whatever_their_targets(site):
    far = "[{a: first, _target: {kind: page}}, {a: second, b: far, _target: {kind: page}}]"
    files = {"content/_index.md": page(cascade=far), "content/s/_index.md": page(cascade="{b: near}")}
    assert site.show("$a $b", {**files, "content/s/p.md": ""}, at="s/p") == "first near"


def test_a_target_that_cannot_be_matched_is_a_warning(site):
    index = page(cascade="{draft: true, target: {environment: test}}")
    (found,) = site.attempt({"content/_index.md": index}).diagnostics
    assert (found.name, found.line) == ("unsupported-key", 2)


@pytest.mark.parametrize("text", ["<!-- lint -->\n---\ndraft: true\n---\n", "Title: A\nStatus: draft\n\n"])
def test_a_draft_stays_out_though_its_front_matter_is_misplaced(site, text):
    (found,) = site.attempt({"content/secret.md": text}).diagnostics
    assert (found.name, mentions(site)) == ("unfenced-front-matter", [])


@pytest.mark.parametrize(
    "files",
    [
        {"content/a.md": page(cover="/p/logo.svg")},
        {"content/s/a.md": page(images="[{src: ../p/logo.svg}]")},
        {"data/brand.yaml": "logo: https://example.org/p/logo.svg?v=2"},
        {"sitegen.yaml": "theme: bare\nbase_url: /docs/\nparams: {logo: /docs/p/logo.svg}"},
    ],
)
def test_a_file_beside_a_draft_is_published_if_a_published_value_names_it(site, files):
    draft = page(draft="true", cover="secret.svg")
    site.build({"content/p/x.md": draft, "content/p/logo.svg": "", "content/p/secret.svg": "", **files})
    assert site.outputs(".svg") == ["p/logo.svg"]


@pytest.mark.parametrize("name", ["plan.Rmd", "plan.mdx", "plan.mdown"])
def test_a_draft_in_a_format_that_is_only_copied_is_withheld(site, name):
    site.attempt({"content/a.md": "", f"content/{name}": page("secret", draft="true")})
    assert not any(b"secret" in data for data in tree(site.public).values())


def test_liquid_in_a_file_that_is_only_copied_is_warned_of(site):
    report = site.attempt({"content/feed.xml": "---\nlayout: null\n---\n<title>{{ site.title }}</title>"})
    assert [each.name for each in report.diagnostics] == ["foreign-syntax"]


@pytest.mark.parametrize("sheet", ["site.css", "site.scss"])
@pytest.mark.parametrize(
    ("url", "is_used"), [("/notes/sky.txt", True), ("../notes/sky.txt", True), ("/old/notes/sky.txt", False)]
)
def test_a_file_among_drafts_is_published_only_if_a_stylesheet_has_its_path(site, sheet, url, is_used):
    files = {"content/notes/a.md": page(draft="true"), "content/notes/sky.txt": "x"}
    site.build({**files, f"static/css/{sheet}": f"a {{ background: url({url}) }}"})
    assert (site.public / "notes/sky.txt").exists() == is_used


AMONG_POSTS = {"content/p/b.md": "", "content/p/x y.png": "", "content/p/other.png": ""}
DRAFT = {"content/p/a.md": page("![](x%20y.png)", draft="true"), **AMONG_POSTS}


@pytest.mark.parametrize(
    "text",
    [
        page("![](<x y.png>)", draft="true"),
        page('<img src="/p/x%20y.png?v=1">', date="2999-01-01"),
        page("[a][b]\n\n[b]: ../x%20y.png", expiryDate="2001-01-01"),
        page('#figure("X Y.png")', published="false"),
        page(cover="x y.png", draft="true"),
    ],
)
def test_a_file_that_only_a_withheld_page_links_to_stays_out(site, text):
    site.build({"content/p/a.md": text, **AMONG_POSTS})
    assert site.outputs(".png") == ["p/other.png"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("content/p/b.md", "![](x%20y.png)"),
        ("content/p/b.md", "![](../x%20y.png)"),
        ("layouts/404.vm", '#set($name = "x y")<img src="p/${name}.png">'),
        ("layouts/section.vm", "#foreach($file in $page.files)$file.url #end"),
        ("data/a.yaml", "a: /p/x y.png"),
        ("content/p/a.css", "a { background: url('x y.png') }"),
        ("static/a.js", 'show("/p/x y.png")'),
        ("content/p/a.md", page("No picture, but x y.png and `![](x%20y.png)`", draft="true")),
    ],
)
def test_a_rebuild_brings_the_file_back_while_something_uses_it(site, name, text):
    site.build(DRAFT)
    site.build({name: text})
    assert "p/x y.png" in site.outputs()
    site.build({name: DRAFT.get(name)})
    assert "p/x y.png" not in site.outputs()


def test_a_name_alone_publishes_the_file_with_a_warning_until_its_use_is_sure(site):
    (warning,) = site.attempt({**DRAFT, "static/a.js": 'show(folder + "x y.png")'}).diagnostics
    assert (warning.name, warning.path) == ("withheld-file", "content/p/x y.png")
    assert "p/x y.png" in site.outputs()
    site.build({"content/p/b.md": "![](x%20y.png)"})


def test_another_file_of_the_same_name_does_not_bring_it_back(site):
    links = "![](x%20y.png) ![](https://example.org/x%20y.png)"
    site.build({**DRAFT, "content/q/index.md": links, "content/q/x y.png": ""})
    assert site.outputs("y.png") == ["q/x y.png"]


def test_a_file_that_is_brought_back_brings_those_that_it_uses(site):
    draft = page("[a](a.css) ![](other.png)", draft="true")
    site.build(
        {
            **DRAFT,
            "content/p/a.md": draft,
            "content/p/a.css": "url(other.png)",
            "content/c.md": "[a](p/a.css)",
        }
    )
    assert {"p/a.css", "p/other.png"} <= set(site.outputs())


def test_a_draft_does_not_take_away_a_bundles_file_or_one_that_needs_no_link(site):
    files = {"content/q/index.md": "", "content/q/a.png": "", "content/favicon.ico": ""}
    site.build({**files, "content/a.md": page("![](q/a.png) ![](/favicon.ico)", draft="true")})
    assert {"q/a.png", "favicon.ico"} <= set(site.outputs())
