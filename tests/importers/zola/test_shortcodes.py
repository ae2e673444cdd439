import io

import pytest
from PIL import Image

CALL = """{{ s(text="a <b> & it's", n=7, items=["x", "y", "z"], off=false) }}"""
TEMPLATES = {
    "{{ text }}|{{ text | safe }}": "a &lt;b&gt; &amp; it&#39;s|a <b> & it's",
    "{{ n }}px {{ n }}.a #{{ n }} $x #if(": "7px 7.a #7 $x #if(",
    "{% if missing %}a{% elif n > 5 and not off %}b{% else %}c{% endif %}d": "bd",
    "a\n{% if n %}b{% endif %}\nc": "a b c",
    "a\n{% if n %}b{% endif %} c\n{% for i in items %}{{ i }}{% endfor %}\nd": "a b c xyz d",
    "{% for i in items %}{{ loop.index }}{{ i }}{% if not loop.last %},{% endif %}{% endfor %}": "1x,2y,3z",
    "{% for i in range(end=9) %}{% if i == 2 %}{% break %}{% endif %}{{ i }}{% endfor %}": "01",
    "{% for k, v in page.extra %}{{ k }}={{ v }}{% endfor %}": "mood=calm",
    "{{ off | default(value=true) }} {{ missing | default(value='d') | upper }}": "false D",
    "{% set m = m | default(value=3) %}{{ m * 2 + 1 }} {{ n / 2 }} {{ n / 2 | int }}": "7 3.5 3",
    "={% set id = 'a-' ~ n ~ `\"` %}{{ id | safe }}": '=a-7"',
    "{{ items | length }} {{ text | length }} {{ items | slice(start=1) | join(sep='+') }}": "3 12 y+z",
    "{{ items | concat(with='w') | last }} {{ items.0 }} {{ 'a.b' | split(pat='.') | nth(n=1) }}": "w x b",
    "{{ 'one tWo' | title }} {{ 'A b!' | slugify }} {{ 'abcd' | truncate(length=2) }}": "One Two a-b ab…",
    "{{ 'a b/c' | urlencode }} {{ '//a' | trim_start_matches(pat='/') }}": "a%20b/c a",
    "{{ 'ab' | regex_replace(pattern=`(?P<x>a)`, rep=`$x-`) }} {{ 2.26 | round(precision=1) }}": "a-b 2.3",
    "{{ 'x' in items }} {{ text is matching('^a') }} {{ missing is defined }}": "true true false",
    "{{ page.title }} {{ config.extra.who }} {{ lang }} {{ trans(key='hi') }}": "A &amp; B Ada en Hello",
    "{{ get_url(path='@/a/index.md') }} {{ page.colocated_path }} {{ page.slug }}": "/a/ a/ a",
    "a {#- note -#} b {% raw %}{{ n }}{% endraw %}": "ab {{ n }}",
}


def test_ordinary_tera_gives_the_same_text(zola):
    templates = {f"shortcodes/s{index}.html": f"<div>{text}</div>" for index, text in enumerate(TEMPLATES)}
    body = "\n\n".join(CALL.replace("s(", f"s{index}(") for index in range(len(TEMPLATES)))
    html = zola.render(body, templates, '[extra]\nwho = "Ada"\n[translations]\nhi = "Hello"')
    assert html.removeprefix("<div>").removesuffix("</div>").split("</div><div>") == [*TEMPLATES.values()]


def test_a_macro_reads_like_its_template(zola):
    template = (
        '{% set kind = kind | default(value="tip") %}\n{% if title %}\n<b>{{ title }}</b>\n{% endif %}\n'
    )
    zola.convert({"templates/shortcodes/box.html": template})
    assert zola.read("macros/box.vm").split("\n")[1:] == [
        '#macro(box $title $kind="tip")',
        "  #if($title)",
        "<b>$!esc.html($title)</b>",
        "  #end",
        "#end",
        "",
    ]


def test_a_body_that_the_template_converts_stays_markdown(zola):
    body = '{% box(title="*Hi*") %}\n**a** {{ mark() }}{{ mark() }}\n{% end %}'
    templates = {
        "shortcodes/box.html": "<div>{{ title | markdown(inline=true) | safe }}"
        "{{ body | markdown | safe }}</div>",
        "shortcodes/mark.html": "[{{ nth }}]",
    }
    assert zola.render(body, templates) == "<div><em>Hi</em><p><strong>a</strong> [1][2]</p></div>"


def test_any_other_body_reaches_the_macro_as_typed(zola):
    body = "{% graph() %}\n*a* --> 'b'\n\n    $c #end\n{% end %}"
    html = zola.render(body, {"shortcodes/graph.html": "<pre>{{ body | safe }}</pre>"})
    assert html == "<pre>*a* --> 'b' $c #end</pre>"


def test_a_block_may_start_within_a_paragraph(zola):
    templates = {"shortcodes/box.html": "<div>{{ body | markdown | safe }}</div>"}
    html = zola.render("a {% box() %}\nb\n\nc\n{% end %}", templates)
    assert html == "<p>a</p><div><p>b</p><p>c</p></div>"


def test_a_call_may_touch_a_word_or_stand_in_a_link(zola):
    html = zola.render("a{{ v() }}b [c](https://example.net/{{ v() }}/d)", {"shortcodes/v.html": "1"})
    assert html == '<p>a1b <a href="https://example.net/1/d">c</a></p>'


def test_a_call_with_arguments_may_be_a_links_target(zola):
    html = zola.render(
        "[c]({{ u(n=2, b='x') }})", {"shortcodes/u.html": "https://example.net/{{ n + 1 }}{{ b }}"}
    )
    assert html == '<p><a href="https://example.net/3x">c</a></p>'


def test_a_markdown_shortcode_with_data_gives_html(zola):
    template = (
        "{% set data = load_data(path=path) -%}\n## Books\n\n"
        "{% for book in data.books %}\n- *{{ book }}*\n{% endfor %}"
    )
    files = {"books.toml": 'books = ["A", "B"]'}
    html = zola.render('{{ books(path="books.toml") }}', {"shortcodes/books.md": template}, files=files)
    assert html == '<h2 id="books">Books</h2><ul><li><em>A</em></li><li><em>B</em></li></ul>'


def test_a_shortcode_may_call_macros_and_include_files(zola):
    templates = {
        "shortcodes/s.html": '{% import "m.html" as m %}{{ m::bold(text=x) }} {% include "part.html" %}',
        "m.html": '{% macro bold(text, end="!") %}<b>{{ text }}{{ end }}</b>{% endmacro %}',
        "part.html": "{{ x | upper }}",
    }
    assert zola.render('{{ s(x="a") }}', templates) == "<b>a!</b> A"


def test_images_are_resized(zola):
    picture = io.BytesIO()
    Image.new("RGB", (40, 20)).save(picture, "png")
    template = (
        "{% for a in page.assets %}{{ resize_image(path=a, width=10, height=0, op=op).height }}{% endfor %}"
    )
    files = {"content/a/p.png": picture.getvalue()}
    assert zola.render('{{ s(op="fit_width") }}', {"shortcodes/s.html": template}, files=files) == "5"


def test_components_become_macros(zola):
    component = (
        '{% component ui.box(n: integer, kind = "tip") %}<div class="{{ kind }}">{{ n }}{{ body }}</div>'
        "{% endcomponent %}"
    )
    body = "{% <ui.box n={1}> %}\n*a*\n{% </ui.box> %}\n\n`{% raw %}{{ b }}{% endraw %}`"
    html = zola.render(body, {"ui.html": component})
    assert html == '<div class="tip">1<p><em>a</em></p></div><p><code>{{ b }}</code></p>'


def test_a_raw_block_in_a_fence_leaves_the_fence_whole(zola):
    templates = {"ui.html": "{% component a() %}{% endcomponent %}"}
    zola.render("```\n{% raw -%}\n{{ b }}\n{%- endraw -%}\n```", templates)
    assert zola.read("content/a/index.md").endswith("```\n{{ b }}\n```\n")


def test_an_escaped_call_and_text_like_a_macro_stay_text(zola):
    html = zola.render("`{{/* s() */}}` {%/* s() */%} #s()", {"shortcodes/s.html": "x"})
    assert html.replace("&#123;", "{") == "<p><code>{{ s() }}</code> {% s() %} #s()</p>"


def test_a_shortcode_without_a_template_is_reported(zola):
    assert "shown" in zola.render('{{ gone(x="shown") }}', {})
    assert "not in the site's folder" in zola.reviews["templates/shortcodes/gone.html"]


def test_a_call_in_code_is_left_and_reported(zola):
    assert "{{ s() }}" in zola.render("```\n{{ s() }}\n```", {"shortcodes/s.html": "x"})
    assert "stands in code" in zola.reviews["content/a/index.md:7"]


@pytest.mark.parametrize(
    ("template", "cause"),
    [("{{ get_hash(path=x) }}", "'get_hash'"), ("{{ x | }}", "unfinished"), ("{% if x %}", "endif")],
)
def test_what_cannot_be_translated_shows_its_arguments_and_is_reported(zola, template, cause):
    assert "shown" in zola.render('{{ s(x="shown") }}', {"shortcodes/s.html": f"\n{template}"})
    assert cause in zola.reviews["templates/shortcodes/s.html:2"]
    assert template in zola.read("macros/s.original.md")


def test_headings_keep_their_ids_and_classes(zola):
    html = zola.render("## A<br>b\n\nC {.wide}\n---", {})
    assert html == '<h2 id="ab">A<br>b</h2><h2 id="c" class="wide">C</h2>'


def test_lines_that_a_block_lacks_are_not_highlighted(zola):
    zola.render("```text,hl_lines=2-3,hide_lines=9\na\nb\n```", {})
    assert "```text,hl_lines=2\n" in zola.read("content/a/index.md")


def test_external_links_keep_their_attributes(zola):
    html = zola.render("[a](https://example.net/)", {}, "[markdown]\nexternal_links_target_blank = true")
    assert html == '<p><a href="https://example.net/" target="_blank" rel="noopener">a</a></p>'


@pytest.mark.parametrize(
    "template",
    ["{{ body | markdown | safe }}", "{% set text = body | default(value='') %}{{ text | markdown | safe }}"],
)
def test_a_body_may_be_an_argument_in_one_call_and_a_block_in_another(zola, template):
    body = '{{ s(body="*a*") }}\n\n{% s() %}\n*b*\n\n{{ s(body="c") }}\n{% end %}'
    html = zola.render(body, {"shortcodes/s.html": f"<div>{template}</div>"})
    assert html == "<div><p><em>a</em></p></div><div><p><em>b</em></p><div><p>c</p></div></div>"
    assert not zola.reviews


def test_data_outside_the_site_is_not_read_and_the_report_names_its_file(zola, tmp_path):
    (tmp_path / "other.toml").write_text("a = 1")
    zola.convert({"templates/shortcodes/s.html": '{{ load_data(path="../other.toml") }}'})
    assert "../other.toml, which is not a file in" in zola.reviews["templates/shortcodes/s.html:1"]
