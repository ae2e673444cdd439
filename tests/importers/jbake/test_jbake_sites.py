import os
import re
import shutil

import pytest

from sitegen.diagnostics import SiteError
from sitegen.importers.running import import_folder
from tests.importers.imported import write_files
from tests.sites import run_sitegen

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
        ("tags?first.tagged_posts", "BA"),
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


def test_a_wrong_page_size_is_reported_at_its_line(jbake):
    jbake.convert({"content/a.md": jbake.page()}, "index.paginate=true\nindex.posts_per_page=none\n")
    (error,) = jbake.rebuild()
    assert re.match(r"sitegen.yaml:\d+:3: error: index.posts_per_page must be.*\n.*page: none", error)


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
        'blog/a/ ../../ <img src="https://example.org/blog/a.png"><img src="//example.com/b.png">\n'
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
@pytest.mark.skipif(not shutil.which("asciidoctor"), reason="needs Asciidoctor")
def test_attributes_are_html_and_the_options_are_attributes(jbake):
    page = "= T\n:jbake-type: post\n:jbake-a: <b>\n:jbake-b: pass:[<b>]\n:weight: heavy\n\n{site_host}/{my_x}"
    template = "${content.a} ${content.b} ${content['jbake-type']} ${content.weight} ${content.body}"
    jbake.build({"content/a.md": jbake.page(type="page")}, "my.x=y\nsite.host=host\n")
    assert jbake.rebuild({"content/b.adoc": page, "layouts/post.ftl": template}) == []
    assert jbake.read("b-draft.html") == (
        '&lt;b&gt; <b> post heavy <div class="paragraph">\n<p>host/y</p>\n</div>'
    )


def test_the_import_leaves_a_header_as_it_is(jbake):
    page = jbake.page("Text\n", weight="heavy")
    jbake.convert({"content/a.md": page})
    assert (jbake.new / "content/a.md").read_text() == page


@pytest.mark.parametrize("page", ["type=post\n~~~~~~\nText", "type=post\ndate=soon\n~~~~~~\nText", "Text"])
def test_a_page_with_no_usable_date_keeps_the_time_of_its_file(jbake, page):
    write_files(jbake.old, {"content/a.md": page})
    os.utime(jbake.old / "content/a.md", (1e9, 1e9))
    template = "${content.date?string('yyyy-MM-dd')} ${content.body}"
    jbake.build({"templates/post.ftl": template}, "default.type=post\ndefault.status=published\n")
    assert jbake.read("a.html") == "2001-09-09 <p>Text</p>\n"


def test_a_new_page_may_have_a_header_or_front_matter(jbake):
    jbake.build({"content/a.md": jbake.page(), "templates/post.ftl": "${content.title} ${content.body}"})
    new = {
        "content/b.md": jbake.page("*b*", title="B = b"),
        "content/c.html": jbake.page("<p>c</p>", title="C"),
        "content/d.md": "---\ntitle: D\ntype: post\nstatus: published\n---\nd",
        "content/e.html": "<p>e</p>",
    }
    assert jbake.rebuild(new) == []
    assert [jbake.read(f"{name}.html") for name in "bcde"] == [
        "B = b <p><em>b</em></p>\n", "C <p>c</p>\n", "D <p>d</p>\n", "<p>e</p>",
    ]  # fmt: skip


def test_a_wrong_date_in_a_new_page_is_reported_at_its_line(jbake):
    jbake.build({"content/a.md": jbake.page()})
    (warning,) = jbake.rebuild({"content/b.md": jbake.page(date="soon")})
    assert warning.startswith("content/b.md:2:1: warning: 'soon' is not a date")


def test_a_custom_type_has_both_lists_and_a_page_with_no_status_is_a_draft(jbake):
    files = {
        "content/a.md": jbake.page(title="A", type="talk"),
        "content/b.md": jbake.page(title="B", type="talk", status=""),
        "templates/talk.ftl": TITLES.format("talks") + " " + TITLES.format("published_talks"),
    }
    jbake.build(files, "template.talk.file=talk.ftl\n")
    assert jbake.outputs() == {"a.html": b"BA A", "b-draft.html": b"BA A"}


def test_tags_are_in_the_order_of_javas_hash_set(jbake):
    template = "${alltags?join(' ')}, ${tags?map(tag -> tag.name)?join(' ')}, ${db.getTags()?join(' ')}"
    files = {
        "content/a.md": jbake.page(tags="a, p, q"),
        "content/b.md": jbake.page(tags="b", type="page"),
        "templates/post.ftl": template,
    }
    assert jbake.build(files).read("a.html") == "p a q b, b q a p, p a q"


def test_a_data_file_that_is_a_list_has_it_as_data(jbake):
    template = "${data.get('a.yaml').data?join('+')}"
    jbake.build({"content/a.md": jbake.page(), "data/a.yaml": "[1, 2]", "templates/post.ftl": template})
    assert jbake.read("a.html") == "1+2"


@pytest.mark.slow
def test_sass_beside_the_site_gives_a_style_sheet_that_the_templates_link_to(jbake):
    files = {
        "content/a.md": jbake.page(),
        "templates/post.ftl": '<link href="${content.rootpath}css/site.css"><link href="/own.css">',
        "assets/own.css": "",
        "src/sass/site.scss": '@import "colours"; a { color: $link }',
        "src/sass/colours.scss": "$link: red;",
        "src/sass/own.scss": "",
    }
    assert set(jbake.build(files).outputs()) == {"a.html", "css/site.css", "own.css"}
    assert "red" in jbake.read("css/site.css")


@pytest.mark.slow
def test_check_finds_names_that_jbake_does_not_give(jbake):
    known = "${content.mood} ${config.my_x} ${tag} ${published_pages?size} ${content.maybe!} ${db.getTags()}"
    unknown = ["${contnet.title}", "${content.mod}", "${config.my_y}", "${title}", "${site.title}"]
    files = {"content/a.md": jbake.page(mood="calm"), "templates/page.ftl": "\n".join([known, *unknown])}
    jbake.convert(files, "my.x=1\n")
    result = run_sitegen("check", cwd=jbake.new)
    assert re.findall(r"page.ftl:(\d):\d+: error: (\S+) is never defined", result.stderr) == [
        ("2", "contnet"), ("3", "content.mod"), ("4", "config.my_y"), ("5", "title"), ("6", "site"),
    ]  # fmt: skip


def test_a_page_of_an_unknown_type_is_reported_at_its_line(jbake):
    (warning,) = jbake.convert({"content/a.md": jbake.page(type="psot")}).rebuild()
    assert warning.startswith("content/a.md:3:1: warning: there is no type 'psot'")


@pytest.mark.parametrize(("suffix", "language"), [("gsp", "Groovy"), ("thyme", "Thymeleaf"), ("jade", "Pug")])
def test_templates_in_another_language_are_refused(jbake, suffix, language):
    files = {"content/a.md": jbake.page(), f"templates/post.{suffix}": ""}
    with pytest.raises(SiteError, match=f"jbake.properties:5.*is a {language}"):
        jbake.convert(files, f"template.post.file=post.{suffix}\n")
    assert not jbake.new.exists()


def test_the_folders_count_from_the_settings_file(jbake):
    files = {"jbake.properties": "content.folder=text", "text/a.md": jbake.page(), "templates/post.ftl": "A"}
    write_files(jbake.old, {f"src/jbake/{name}": text for name, text in files.items()})
    jbake.report = import_folder(jbake.old, jbake.new)
    assert jbake.rebuild() == []
    assert jbake.outputs() == {"a.html": b"A"}
    assert any("render.feed is turned off" in note.message for note in jbake.report.to_review)
