import shutil

import pytest

from sitegen.diagnostics import SiteError
from sitegen.importers.running import import_folder

TITLES = "<#list {} as each>${{each.title}}</#list>"


def posts(jbake):
    return {
        "content/a.md": jbake.page("One", title="A", date="2020-01-01", tags="x, C#"),
        "content/b.md": jbake.page("Two", title="B", date="2020-01-02", tags="x"),
        "content/c.md": jbake.page("Three", title="C", date="2020-01-03"),
        "content/d.md": jbake.page(title="D", date="2020-01-04", status="draft", tags="y"),
        "content/p.md": jbake.page(title="P", type="page", tags="x"),
    }


def test_the_site_has_jbakes_addresses_and_no_others(jbake):
    files = {
        "content/Blog/My Post.md": jbake.page(),
        "content/Blog/index.html": jbake.page(),
        "content/Blog/README.md": jbake.page(status="draft"),
        "content/Blog/photo.png": "",
        "content/news.md": jbake.page(type="rss"),
        "content/old/.jbakeignore": "",
        "content/old/a.md": jbake.page(),
        "assets/site.scss": "not Sass",
    }
    jbake.build(files, "template.rss.file=page.ftl\ntemplate.rss.extension=.rss\n")
    assert set(jbake.outputs()) == {
        "Blog/My Post.html", "Blog/index.html", "Blog/README-draft.html", "Blog/photo.png", "news.rss",
        "site.scss",
    }  # fmt: skip


def test_content_has_the_header_and_its_addresses_unescaped(jbake):
    template = (
        "${content.title} ${content.uri} ${content.rootpath} ${content.date?string('d MMM yyyy')} "
        "${content.og.a} ${content.weight} ${content.url} ${content.tags?join('+')} ${config.my_name} "
        "${config.site_host} ${(title??)?c}"
    )
    page = jbake.page(
        title="A & <b>", date="17.05.2020", og='{"a": "b"}', weight="heavy", url="/x", tags="p,q"
    )
    options = (
        "date.format=dd.MM.yyyy\nmy.name = Zo\\u00eb\\, \\\n  ${x}\nx:y\nsite.host=https://example.org/a\n"
    )
    jbake.build({"content/x/a.md": page, "templates/post.ftl": template}, options)
    expected = "A & <b> x/a.html ../ 17 May 2020 b heavy /x p+q Zoë, y https://example.org/a false"
    assert jbake.read("x/a.html") == expected


def test_a_body_keeps_its_links_and_headings_and_has_hard_wraps(jbake):
    jbake.build({"content/a.md": jbake.page("#Hé\n\n> é\n> [b](a.html)\n\n    #x\n    y\n")})
    assert jbake.read("a.html") == (
        '<h1>Hé</h1>\n<blockquote>\n<p>é<br />\n<a href="a.html">b</a></p>\n</blockquote>\n'
        "<pre><code>#x\ny\n</code></pre>\n"
    )


def test_hard_wraps_can_be_turned_off(jbake):
    jbake.build({"content/a.md": jbake.page("a\nb")}, "markdown.extensions=TABLES,-HARDWRAPS\n")
    assert jbake.read("a.html") == "<p>a\nb</p>\n"


@pytest.mark.parametrize(
    ("expression", "titles"),
    [
        ("posts", "DCBA"),
        ("published_posts", "CBA"),
        ("published_posts[0..*2]", "CB"),
        ("published_posts?sort_by('date')", "ABC"),
        ("published_pages + published_posts?reverse", "PABC"),
        ("published_content", "PCBA"),
        ("all_content", "PDCBA"),
        ("tags?last.tagged_posts", "BA"),
        ("db.getDocumentByUri('b.html')", "B"),
        ("db.getDocumentByUri('none.html')", ""),
    ],
)
def test_a_list_has_its_pages_newest_first(jbake, expression, titles):
    jbake.build({**posts(jbake), "templates/page.ftl": TITLES.format(expression)})
    assert jbake.read("p.html") == titles


def test_neighbours_are_published_pages_of_the_same_type(jbake):
    template = "${(content.previousContent.title)!'-'}${(content.nextContent.title)!'-'}"
    jbake.build({**posts(jbake), "templates/post.ftl": template})
    assert [jbake.read(f"{name}.html") for name in "abc"] == ["-B", "AC", "B-"]


def test_the_index_is_paged(jbake):
    template = (
        TITLES.format("published_posts") + " ${numberOfPages} ${previousFileName!'-'} ${nextFileName!'-'}"
    )
    options = "render.index=true\nindex.paginate=true\nindex.posts_per_page=2\n"
    jbake.build({**posts(jbake), "templates/index.ftl": template}, options)
    assert [jbake.read("index.html"), jbake.read("2/index.html")] == ["CB 2 - 2/", "A 2  -"]


def test_each_published_tag_has_a_page(jbake):
    template = "${content.rootpath}${tag} " + TITLES.format("tag_posts") + TITLES.format("tagged_documents")
    jbake.build({**posts(jbake), "templates/tags.ftl": template}, "render.tags=true\n")
    tags = {name: text for name, text in jbake.outputs().items() if name.startswith("tags/")}
    assert tags == {"tags/C#.html": b"../C# AA", "tags/x.html": b"../x BAPBA"}


def test_a_generated_page_takes_the_place_of_a_document_with_a_warning(jbake):
    jbake.convert({"content/index.md": jbake.page(), "templates/index.ftl": "list"}, "render.index=true\n")
    (warning,) = jbake.rebuild()
    assert "content/index.md" in warning and "[list-collision]" in warning
    assert jbake.read("index.html") == "list"


def test_published_date_waits_for_its_day(jbake):
    files = {
        "content/a.md": jbake.page(title="A", status="published-date"),
        "content/b.md": jbake.page(title="B", status="published-date", date="2999-01-01"),
        "templates/post.ftl": TITLES.format("published_posts"),
    }
    assert jbake.build(files).outputs() == {"a.html": b"A"}


def test_addresses_without_an_extension_and_absolute_images(jbake):
    files = {
        "content/blog/a.html": jbake.page('<img src="./a.png"><img src="//example.com/b.png">'),
        "templates/post.ftl": "${content.noExtensionUri} ${content.rootpath} ${content.body}",
    }
    options = "uri.noExtension=true\nuri.noExtension.prefix=/blog/\nimg.path.update=true\n"
    jbake.build(files, options + "site.host=https://example.org\n")
    assert jbake.read("blog/a/index.html") == (
        'blog/a/ ../../ <img src="https://example.org/blog/a.png"><img src="//example.com/b.png">'
    )


def test_data_has_javas_methods(jbake):
    template = (
        "<#assign team = data.get('org/team.yaml')>${team.get('names').size()} ${team.containsKey('x')?c} "
        "${team.names[0].trim().toUpperCase()} ${team.names?filter(name -> name.contains('o'))?join('')}"
    )
    data = "names: [' Ada', Bob]"
    jbake.build({"content/a.md": jbake.page(), "data/org/team.yaml": data, "templates/post.ftl": template})
    assert jbake.read("a.html") == "2 false ADA Bob"


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("asciidoctor"), reason="needs Asciidoctor")
def test_asciidoc_keeps_its_attributes(jbake):
    page = "= Tom's Q & A\nAda\n2020-05-17\n:jbake-type: post\n:jbake-tags: a, b\n\ninclude::part.adoc[]\n"
    template = (
        "${content.title} ${content.author} ${content.date?string('d')} ${content.tags[1]} ${content.body}"
    )
    files = {"content/a.adoc": page, "content/part.adoc": "xref:a2.adoc[Hi]", "templates/post.ftl": template}
    jbake.build(files, "default.status=published\n")
    assert (jbake.new / "content/a.adoc").read_text() == page
    assert jbake.outputs() == {
        "a.html": b"Tom&#8217;s Q &amp; A Ada 17 b "
        b'<div class="paragraph">\n<p><a href="a2.html">Hi</a></p>\n</div>'
    }


@pytest.mark.slow
def test_a_rebuild_equals_a_clean_build(jbake):
    files = {
        **posts(jbake),
        "data/a.yaml": "n: 1",
        "templates/post.ftl": "${(content.nextContent.title)!}${data.get('a.yaml').n}${config.x}",
        "templates/feed.ftl": "<#list published_posts as post>${post.title}${post.body}</#list>",
        "templates/tags.ftl": TITLES.format("tag_posts") + "${alltags?join(',')}",
    }
    jbake.build(files, "render.feed=true\nrender.tags=true\nx=old\n")
    head = "---\ntitle: {}\ndate: 2021-01-01\ntype: post\nstatus: published\ntags: [z]\n---\n"
    for edits in (
        {"content/e.md": head.format("E")},
        {"content/e.md": head.format("E") + "Text"},
        {"content/a.md": head.format("F")},
        {"data/a.yaml": "n: 2"},
        {"sitegen.yaml": (jbake.new / "sitegen.yaml").read_text().replace("x: old", "x: new")},
    ):
        before = jbake.outputs()
        assert jbake.rebuild(edits) == []
        rebuilt = jbake.outputs()
        for folder in (".sitegen", "public"):
            shutil.rmtree(jbake.new / folder)
        jbake.rebuild()
        assert before != rebuilt == jbake.outputs()


def test_a_page_of_an_unknown_type_is_reported_at_its_line(jbake):
    (warning,) = jbake.convert({"content/a.md": jbake.page(type="psot")}).rebuild()
    assert warning.startswith("content/a.md:4:1: warning: there is no type 'psot'")


@pytest.mark.parametrize(("suffix", "language"), [("gsp", "Groovy"), ("thyme", "Thymeleaf"), ("jade", "Pug")])
def test_templates_in_another_language_are_refused(jbake, suffix, language):
    files = {"content/a.md": jbake.page(), f"templates/post.{suffix}": ""}
    with pytest.raises(SiteError, match=f"jbake.properties:5.*is a {language}"):
        jbake.convert(files, f"template.post.file=post.{suffix}\n")
    assert not jbake.new.exists()


def test_the_folders_count_from_the_settings_file(jbake):
    files = {"jbake.properties": "content.folder=text", "text/a.md": jbake.page(), "templates/post.ftl": "A"}
    jbake.write(jbake.old, {f"src/jbake/{name}": text for name, text in files.items()})
    jbake.report = import_folder(jbake.old, jbake.new)
    assert jbake.rebuild() == []
    assert jbake.outputs() == {"a.html": b"A"}
    assert any("render.feed is turned off" in note.message for note in jbake.report.to_review)
