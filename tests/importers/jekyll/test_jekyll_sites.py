"""Small Jekyll sites are imported and built."""

import pytest

from sitegen.diagnostics import SiteError
from tests.importers.imported import Imported

EMPTY = "---\n---\n"
CONFIG = {"_config.yml": "title: Trees\n"}


@pytest.fixture
def imported(tmp_path, theme):
    """Imports a Jekyll site, and builds it with no diagnostic."""
    return lambda files: Imported(tmp_path, CONFIG | files, theme).build()


@pytest.fixture
def shown(tmp_path):
    """The HTML of a page with that body."""

    def shown(body, files=None):
        site = Imported(tmp_path, CONFIG | {"a.md": EMPTY + body} | (files or {}), "bare")
        return site.build().html("a.html")

    return shown


@pytest.mark.parametrize(
    ("style", "output"),
    [
        ("date", "news/oak/2020/03/04/My_Tree.html"),
        ("pretty", "news/oak/2020/03/04/My_Tree/index.html"),
        ("ordinal", "news/oak/2020/064/My_Tree.html"),
        ("/:short_year/:i_month/:slug", "20/3/my-tree.html"),
    ],
)
def test_a_post_keeps_its_url(imported, style, output):
    post = "---\ncategories: Oak\n---\nText"
    site = imported({"_config.yml": f"permalink: {style}", "news/_posts/2020-3-4-My_Tree.md": post})
    assert site.has(output)


def test_a_pattern_takes_the_place_of_a_url_on_each_post(imported):
    site = imported({"_posts/2020-03-04-oak.md": "---\ntitle: Oak\nlayout: post\n---\nText\n"})
    assert site.read("content/posts/2020-03-04-oak.md") == "---\ntitle: Oak\n---\nText\n"
    assert site.has("2020/03/04/oak.html")


def test_the_day_in_a_url_is_that_of_the_sites_time_zone(imported):
    post = "---\ndate: 2020-03-04 01:00:00 +0000\n---\n"
    site = imported({"_config.yml": "timezone: America/Chicago", "_posts/2020-03-04-oak.md": post})
    assert site.has("2020/03/03/oak.html")


def test_drafts_and_excluded_files_stay_unpublished(imported):
    files = {"_drafts/elm.md": EMPTY + "Secret", "notes/a.txt": "x", "_private/b.txt": "x", "c.txt": "x"}
    site = imported({"_config.yml": "exclude: [notes]", **files})
    assert "Secret" in site.read("content/posts/_drafts/elm.md")
    assert [name for name in ("notes/a.txt", "_private/b.txt", "c.txt") if site.has(name)] == ["c.txt"]
    assert "Secret" not in site.html("index.html")
    assert "notes/" in site.read("IMPORT-REPORT.md")


def test_collections_and_their_defaults_carry_over(imported):
    config = """
collections: {guides: {output: true}, people: {}}
defaults: [{scope: {type: guides}, values: {level: easy}}]
"""
    body = "{{ page.level }}: {% for each in site.people %}{{ each.name }}{% endfor %}"
    files = {"_guides/a.md": EMPTY + body, "_people/b.md": "---\nname: Bo\n---\n"}
    site = imported({"_config.yml": config, **files})
    assert "easy: Bo" in site.html("guides/a.html")
    assert not site.has("people/b.html")
    assert "level: easy" in site.read("content/guides/_index.md")


def test_paged_lists_feeds_and_redirects_keep_their_urls(imported):
    config = "paginate: 1\npaginate_path: /blog/p:num/\nplugins: [jekyll-feed]\nfeed: {categories: [oak]}"
    site = imported(
        {
            "_config.yml": config,
            "blog/index.html": EMPTY + "{% for post in paginator.posts %}{{ post.title }}{% endfor %}",
            "_posts/2020-01-01-a.md": "---\ncategory: oak\nredirect_from: /old\n---\nAcorn",
            "_posts/2020-01-02-b.md": EMPTY,
            "chat.md": "---\nredirect_to: https://example.org/chat\n---\n",
        }
    )
    assert all(map(site.has, ("blog/p2/index.html", "feed.xml", "old.html")))
    assert "Acorn" in site.html("feed/oak.xml")
    assert "https://example.org/chat" in site.html("chat.html")


def test_a_page_may_have_the_url_of_a_list(imported):
    site = imported(
        {
            "_posts/2020-01-01-a.md": "---\ntags: oak elm\n---\n",
            "archive.md": "---\npermalink: /posts/\n---\nAll of them",
            "tags.html": "---\npermalink: /tags/\n---\n"
            "{% for tag in site.tags %}{{ tag[0] }}={{ tag[1].size }};{% endfor %}",
        }
    )
    assert "All of them" in site.html("posts/index.html")
    assert "oak=1;elm=1;" in site.html("tags/index.html")


def test_links_become_plain_and_get_the_sub_path_once(imported):
    body = "[a]({{ site.baseurl }}{% post_url 2020-01-01-b %}) ![c]({{ 'c.svg' | relative_url }})"
    files = {"a.md": EMPTY + body, "_posts/2020-01-01-b.md": EMPTY, "c.svg": ""}
    site = imported({"_config.yml": "baseurl: /x", **files})
    assert site.read("content/a.md") == EMPTY + "[a](/posts/2020-01-01-b.md) ![c](/c.svg)"
    assert 'href="/x/2020/01/01/b.html"' in site.html("a.html")


def test_raw_and_highlight_become_plain_markdown(imported):
    body = "{% highlight ruby linenos %}\n{% raw %}{{ a }}{% endraw %}\n{% endhighlight %}\n"
    site = imported({"a.md": EMPTY + body + "\n{% raw %}\n```\n{% if %}\n```\n{% endraw %}\n"})
    assert site.read("content/a.md") == EMPTY + "```ruby linenos\n{{ a }}\n```\n\n```\n{% if %}\n```\n"


def test_a_class_that_names_a_language_moves_to_the_fence(imported):
    site = imported({"a.md": EMPTY + "> ~~~\n> ls\n> ~~~\n> {: .language-bash}\n"})
    assert site.read("content/a.md") == EMPTY + "> ~~~bash\n> ls\n> ~~~\n"


@pytest.mark.parametrize(
    ("liquid", "expected"),
    [
        ("{{ site.title | upcase | append: '!' }} costs $price", "TREES! costs $price"),
        ("{{ page.missing | default: 'none' }}", "<p>none"),
        ("{% assign n = 7 | plus: 2 | divided_by: 2 %}n={{ n }}", "n=4"),
        ("{% assign l = 'b,a' | split: ',' | sort %}{{ l | join: '+' }} {{ l[1] }}{{ l[5] }}.", "a+b b."),
        (
            "{% for i in (1..5) limit:2 offset:1 reversed %}{{ i }}-{{ forloop.index }} {% endfor %}",
            "3-1 2-2",
        ),
        ("{% case site.title %}{% when 'A', 'Trees' %}yes{% else %}no{% endcase %}!", "yes!"),
        ("{% unless site.title contains 'x' or false %}free{% endunless %}", "free"),
        ("{% capture c %}a{{ site.title }}{% endcapture %}[{{ c | downcase }}]", "[atrees]"),
        ("{{ 'one two three' | truncatewords: 2 }}|{{ 'oak tree' | capitalize }}", "one two...|Oak tree"),
        ("{{ site.title | slugify }} `{{ site.title }}`", "trees <code>Trees</code>"),
        ("{% capture c %}\n*a*\n{% endcapture %}\n<div>{{ c | markdownify }}</div>", "<em>a</em>"),
        ("{% assign n = 0 %}a{% for i in (1..n) %}x{% endfor %}{% for i in (3..1) %}x{% endfor %}b", "ab"),
        ("{% assign n = 3 %}a{% for i in (2..n) %}{{ i }}{% endfor %}b", "a23b"),
        ("{% assign offset = 1 %}n={{ 3 | minus: offset }}{{ page.empty }}", "n=2"),
        ("{% assign limit = 2 %}n{% for i in (1..5) reversed limit: limit %}{{ i }}{% endfor %}.", "21."),
        ("n={{ page.missing | size | plus: 1 }} {{ page.missing | size }}", "n=1 0"),
        ("{% assign n = site.title | size %}{% if n > 4 %}long {{ n }}{% endif %}", "long 5"),
        ("{{ site.title | slice: -3, 2 }}|{{ site.title | slice: -9 }}|", "ee||"),
        ("{% assign l = '' | split: ',' %}{{ l | default: 'none' }}.", "<p>none."),
        ("{{ 'a,b' | split: ',' }}.", "<p>ab."),
        ("{% assign u = page.missing | relative_url %}Built", "Built"),
        ("{% for i in (1..2) %}`{{ i }}` {% endfor %}", "<code>1</code> <code>2</code>"),
    ],
)
def test_liquid_gives_what_it_gave(shown, liquid, expected):
    assert expected in shown(liquid)


VALUES = """[{v: 0}, {v: ""}, {v: []}, {v: {}}, {v: "false"}, {v: false}, {}]"""


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("row.v", "yyyyynn"),
        ("row.v and true", "yyyyynn"),
        ("row.v or row.other", "yyyyynn"),
        ("row.v == nil", "nnnnnny"),
        ("nil != row.v", "yyyyyyn"),
        ("row.v == empty", "nyyynnn"),
        ("row.v != empty", "ynnnyyy"),
    ],
)
def test_only_nil_and_false_are_false(shown, condition, expected):
    test = "{% if " + condition + " %}y{% else %}n{% endif %}"
    body = "Is {% for row in site.data.rows %}" + test + "{% endfor %}."
    assert f"Is {expected}." in shown(body, {"_data/rows.yml": VALUES})


def test_an_empty_argument_is_true_and_a_zero_needs_no_default(shown):
    include = "{% unless include.n %}no{% endunless %}({{ include.n | default: 5 }})"
    body = (
        'Is {% include a.html n=1 %} {% include a.html n="" %} {% include a.html n=0 %} {% include a.html %}'
    )
    assert "Is (1) (5) (0) no(5)" in shown(body, {"_includes/a.html": include})


def test_a_description_that_sitegen_supplies_is_reported(imported):
    site = imported({"a.md": EMPTY + "{% if page.description %}set{% endif %}"})
    assert "`a.md:3`: a page with no description" in site.read("IMPORT-REPORT.md")


@pytest.mark.parametrize("key", ["source", "includes_dir", "data_dir"])
def test_a_folder_outside_the_site_is_refused(imported, key):
    with pytest.raises(SiteError) as raised:
        imported({"_config.yml": f"title: Trees\n{key}: ../other"})
    assert (raised.value.diagnostics[0].line, key in raised.value.diagnostics[0].message) == (2, True)


def test_a_condition_stays_short_where_its_value_is_never_empty(imported):
    files = {"_includes/a.html": "{% if include.n %}y{% endif %}"}
    site = imported({"a.md": EMPTY + '{% if page.x %}{% include a.html n="b" %}{% endif %}', **files})
    assert "#if($page.x)" in site.read("content/a.md")
    assert "#if($n)" in site.read("macros/a.vm")


def test_the_size_of_a_text_in_front_matter_is_its_length(imported):
    assert "Is 3" in imported({"a.md": "---\ntree: oak\n---\nIs {{ page.tree | size }}"}).html("a.html")


def test_a_loop_over_data_may_write_indented_html(shown):
    body = """<table>
  {% for row in site.data.rows %}

    <tr><td><code>{{ row.name }}</code></td><td>{{ row.note }}</td></tr>
  {% endfor %}
</table>
## Below
"""
    html = shown(body, {"_data/rows.yml": "- {name: oak, note: <b>old</b>}"})
    assert "<td><code>oak</code></td><td><b>old</b></td>" in html
    assert 'id="below"' in html


def test_an_include_becomes_a_macro(imported):
    include = '<aside class="{{ include.kind }}">{{ include.text | markdownify | strip }}</aside>'
    call = '{% include box.html kind="tip" text="Be **bold**" unused=1 %}'
    site = imported({"_includes/box.html": include, "a.md": EMPTY + call})
    assert site.read("content/a.md") == EMPTY + '#@box(kind="tip")Be **bold**#{end}'
    assert '<aside class="tip">Be <strong>bold</strong></aside>' in site.html("a.html")


def test_an_included_markdown_file_is_read_as_markdown(shown):
    files = {"_includes/plain.md": "## Plain\n", "_includes/hello.md": "## Hello {{ include.name }}\n"}
    html = shown('{% include plain.md %}\n\n{% include hello.md name="Ada" %}\n', files)
    assert 'id="plain"' in html
    assert 'id="hello-ada"' in html


def test_what_cannot_be_translated_is_reported_at_its_line(imported):
    body = "{% chart sales %}\nKept\n{% endchart %}\n\n{% if %}x{% endif %}\n\n{{ site.title | shout }}\n"
    site = imported({"a.md": EMPTY + body})
    assert "Kept" in site.html("a.html")
    assert all(f"a.md:{line}" in site.read("IMPORT-REPORT.md") for line in (3, 7, 9))


def test_front_matter_that_only_ruby_reads_is_repaired(imported):
    site = imported({"a.md": "---\ntitle: One\ntitle: Two\n---\n"})
    assert "title: Two" in site.read("content/a.md").splitlines()
    assert "title: One" not in site.read("content/a.md").splitlines()
    assert "a.md:3" in site.read("IMPORT-REPORT.md")


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("## Title\n{: #own--id}\n", 'id="own--id"'),
        ("Text\n{: .note}\nMore", '<div class="note"> <p>Text</p> </div> <p>More</p>'),
        ("{: .note}\n> Text\n", '<div class="note"> <blockquote>'),
        ('[*a*](/){:target="_blank"}', '<a href="/" target="_blank"><em>a</em></a>'),
        ("`a`{: .file} `{: .kept}`", '<span class="file"><code>a</code></span> <code>{: .kept}</code>'),
        ('<div markdown="1">\n    **a**\n</div>', "<div> <p><strong>a</strong></p> </div>"),
        ("The WWW\n\n*[WWW]: Web\n", '<abbr title="Web">WWW</abbr>'),
        ("| a | b |\n| c | d |\n", "<td>a</td>"),
        ("- a\n\n  b\n\n- c\n{: .steps}", '<div class="steps"> <ul> <li> <p>a</p>'),
        ('<div markdown="1">\n## 2 Äpfel\n</div>', 'id="pfel"'),
        ("## Oak  tree", 'id="oak--tree"'),
        ("## Cafe\u0301", 'id="cafe\u0301"'),
        ("[a](/a#top)", 'href="/a.html#top"'),
        ('<img src="https://example.org/a.png">\n*Caption*', "<em>Caption</em>"),
        ("Oak\n: A tree\n", "<dd>A tree</dd>"),
        ("a[^x]\n\n[^x]: Note", 'id="fn:x"'),
        ("So $$x_1$$ and \\\\(y\\_1\\\\).", "</math> and <math"),
    ],
)
def test_kramdowns_syntax_is_rewritten(shown, markdown, expected):
    assert expected in shown(markdown)


def test_hard_wraps_carry_over(shown):
    assert "a<br /> b" in shown("a\nb", {"_config.yml": "kramdown: {hard_wrap: true}"})


@pytest.mark.slow
def test_sass_is_kept_unless_it_needs_the_old_theme(imported):
    files = {"_sass/_a.scss": "b { color: red }", "main.scss": EMPTY + '@import "a";'}
    site = imported({**files, "theme.scss": EMPTY + '@import "minima";'})
    assert "red" in site.html("main.css")
    assert "minima" in site.read("IMPORT-REPORT.md")


def test_division_rounds_down_as_in_ruby(shown):
    body = "{% assign n = -7 %}({{ n | modulo: 3 }} {{ n | divided_by: 2 }} {{ 7 | modulo: -3 }})"
    assert "(2 -4 -2)" in shown(body)


def test_a_cycle_moves_on_only_when_it_runs(shown):
    body = (
        "({% for n in (1..4) %}{% if n != 2 %}{% cycle 'a', 'b' %}{% endif %}{% endfor %}"
        " {% cycle 'a', 'b' %} {% cycle 'g': 1, 2 %} {% include turn.html %})"
    )
    assert "(aba b 1 2" in shown(body, {"_includes/turn.html": "{% cycle 'g': 1, 2 %}"})


def test_the_conditions_that_may_differ_in_vtl_are_reported_and_no_others(imported):
    lines = {
        '{% if page.rank == "2" %}a{% endif %}': True,
        "{% case page.year %}{% when 2020 %}a{% endcase %}": True,
        '{% assign x = site.data.trees | where_exp: "t", "t.age" %}': True,
        '{% assign x = site.data.trees | where_exp: "t", "t.tall != nil" %}': True,
        '{% if page.rank == 2 or page.year == "2020" or page.title == "A" %}a{% endif %}': False,
        "{% for n in (1..2) %}{% if forloop.index == n %}a{% endif %}{% endfor %}": False,
        '{% assign x = site.data.trees | where_exp: "t", "t.tall" %}{% include b.html on="true" %}': False,
    }
    site = imported({
        "a.md": "---\nrank: 2\nyear: '2020'\n---\n" + "\n".join(lines),
        "_data/trees.yml": "[{age: 0, tall: false}]",
        "_includes/b.html": "{% if include.on == true %}a{% endif %}",
    })  # fmt: skip
    assert [f"`a.md:{line}`" in site.read("IMPORT-REPORT.md") for line in range(5, 5 + len(lines))] == list(
        lines.values()
    )
    assert "`_includes/b.html:1`" in site.read("IMPORT-REPORT.md")


TREES = {
    "_config.yml": """\
collections: {trees: {output: true, permalink: "/trees/:path/"}}
defaults: [{scope: {path: "", type: trees}, values: {layout: tree, hidden: true}}]
""",
    "_trees/ash.md": "---\ntitle: Ash\nhidden: false\n---\n",
    "_trees/oak.txt": "---\ntitle: Oak\nsizes: {height: 40, girth: 9}\n---\nAn <old>\n  tree\n",
}


def test_a_text_in_a_collection_is_a_page_if_its_url_is_a_folder(imported):
    assert "<pre>An &lt;old&gt;\n  tree</pre>" in imported(TREES).read("public/trees/oak/index.html")


@pytest.mark.parametrize(
    ("liquid", "text"),
    [
        ("{% for t in site.trees %}{{ t.title }}={{ t.hidden }};{% endfor %}", "Ash=false;Oak=true;"),
        ('{% assign t = site.trees | where: "hidden", true | first %}{{ t.title }}', "Oak"),
        (
            '{% assign t = site.trees | find: "id", "/trees/oak" %}'
            "{% for size in t.sizes %}{{ size[0] }}={{ size[1] }};{% endfor %}",
            "height=40;girth=9;",
        ),
        ("{% for c in site.collections %}{{ c.label }}={{ c.docs.size }};{% endfor %}", "posts=0;trees=2;"),
        ('{{ "a,b,c" | split: "," | pop | shift | join: "" }}', "b"),
    ],
)
def test_liquid_reads_collections_as_in_jekyll(shown, liquid, text):
    assert f"START{text}STOP" in shown(f"START{liquid}STOP", TREES)


def test_a_comment_is_not_published_and_is_reported(imported):
    site = imported({"a.md": EMPTY + "Oak {% comment %}private{% endcomment %}"})
    assert "private" not in site.html("a.html")
    assert "`a.md:3`: a comment" in site.read("IMPORT-REPORT.md")


@pytest.mark.slow
def test_sass_may_include_a_file_and_is_copied_if_it_has_no_front_matter(imported):
    files = {"_includes/css/b.css": "b { top: 0 }", "c.scss": "$c: 1;"}
    site = imported({"a.scss": EMPTY + "{% include css/b.css %}", **files})
    assert ("top: 0" in site.html("a.css"), site.read("public/c.scss")) == (True, "$c: 1;")
