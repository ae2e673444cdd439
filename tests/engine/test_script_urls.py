"""Data never becomes a URL that runs a script, and prose that looks like one stays as it is."""

import pytest

from engine import Engine, Markup

SCRIPT = "javascript:alert(1)"
BLOCKED = '<a href="about:invalid">'
TITLE = "JavaScript: the good parts"


def render(text, name="a.vm", **context):
    return Engine(autoescape=True).from_string(text, name).render(context)


@pytest.mark.parametrize("template", ['<a href="$u">', '#foreach($v in [$u])<a href="$v">#end'])
@pytest.mark.parametrize(
    "url",
    [
        SCRIPT,
        "JaVaScRiPt:alert('a')",
        " \x01\n javascript:a",
        "java\tscr\r\nipt\n:a",
        "java\x00script:a",
        "vbscript:a",
        "data:text/html,<script>a</script>",
        "DATA: Text/HTML;base64,AAAA",
        "data:image/svg+xml,<svg/>",
        "data:application/xhtml+xml,a",
        SCRIPT + "a" * 500,
    ],
)
def test_a_script_url_is_blocked_however_it_is_spelt(template, url):
    assert render(template, u=url) == BLOCKED


@pytest.mark.parametrize(
    ("template", "value"),
    [
        ("<a href=$u>", SCRIPT),
        ("<A title='>' HREF = ' $u'>", SCRIPT),
        ('<iframe src="$u">', SCRIPT),
        ('<form action="$u">', SCRIPT),
        ('<button formaction="$u">', SCRIPT),
        ('<a xlink:href="$u">', SCRIPT),
        ('<object data="$u">', SCRIPT),
        ('<set attributeName="href" to="$u">', SCRIPT),
        ('<img srcset="$u">', f"a.png 1x, {SCRIPT} 2x"),
        ('<meta content="$u" http-equiv="Refresh">', f"0; URL='{SCRIPT}'"),
        ('<script src="$u"></script>', "data:,alert(1)"),
        ('<a onclick="$u">', SCRIPT),
        ('<iframe srcdoc="$u">', f'<a href="{SCRIPT}">'),
        ('<!-- <a title=" --><script>a<b ? "=\'" : 1</script><a href="$u">', SCRIPT),
    ],
)
def test_every_attribute_that_holds_a_url_is_guarded(template, value):
    assert render(template, u=value) == template.replace(" $u", "$u").replace("$u", "about:invalid")


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("a.vm", '#set($v = "$u")#macro(m $to)<a href="$to">#end#m($v.trim())'),
        ("a.vm", '#set($v = "<a href=""$u"">")$v'),
        ("a.vm", "#set($v = '<a href=\"' + $u + '\">')$v.trim()"),
        ("a.vm", "#set($v = '<a href=\"@\">')$v.replace('@', $u)"),
        ("a.vm", '#define($v)<a href="$u">#end$v.toString()'),
        ("a.vm", '<a href="$escaped">'),
        ("a.vm", '<a href="$start$rest">'),
        ("a.vm", '#set($v = "<a href=""$start$rest"">")$v'),
        ("a.vm", '<a href="$scheme:alert(1)">'),
        ("a.vm", '#if($u.startsWith("javascript:"))<a href="$u">#end'),
        ("a.ftl", '<a href="${u}">'),
        ("a.ftl", '<a href="${u?html}">'),
        ("a.ftl", '<#assign v><a href="${u}"></#assign><#compress>${v}</#compress>'),
        ("a.ftlh", '<#assign v><a href="${u}"></#assign>${v}'),
        ("a.ftlh", '<#assign v>${u}</#assign><a href="${v}">'),
        ("a.ftlx", '<a href="${u}">'),
        ("a.jetx", '<a href="${u}">'),
        ("a.jetx", '<a href="$!{u}">'),
        ("a.jetx", '#macro m(String to)<a href="${to}">#end${m(u)}'),
    ],
)
def test_data_is_followed_through_a_template(name, template):
    parts = {"start": "java", "rest": "script:alert(1)", "scheme": "javascript"}
    assert render(template, name, u=SCRIPT, escaped=Markup(SCRIPT), **parts) == BLOCKED


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("a.vm", '<a href="javascript:go($n)">'),
        ("a.vm", '#macro(m $to)<a href="$to">#end#m("javascript:go(1)")'),
        ("a.vm", '#set($v = "javascript:go($n)")<a href="$v">'),
        ("a.vm", "#set($v = '<a href=\"javascript:go(1)\">')$v"),
        ("a.vm", "$body"),
        ("a.ftl", '<a href="${"javascript:go(${n})"}">'),
        ("a.ftlh", '<a href="${"javascript:go(${n})"}">'),
        ("a.jetx", '<a href="${"javascript:go(" + n + ")"}">'),
        ("a.jetx", '<a href="$!{"javascript:go(1)"}">'),
    ],
)
def test_a_script_that_the_author_wrote_stays(name, template):
    link = '<a href="javascript:go(1)">'
    assert render(template, name, n=1, body=Markup(link)) == link


@pytest.mark.parametrize(
    ("template", "value"),
    [
        ('<title>$u</title><img alt="$u" title="$u"><meta name="description" content="$u">$u', TITLE),
        ('<a href="/search?q=$u">', SCRIPT),
        ("""<a onclick="share('$u')">""", TITLE),
        ('<iframe srcdoc="<p>$u</p>">', SCRIPT),
        ('<code>href="$u"</code>', SCRIPT),
        ('<img src="$u" srcset="$u 2x">', "data:image/png;base64,AAAA"),
        ('<link rel="icon" href="$u"><img src="$u">', "data:image/svg+xml,%3Csvg/%3E"),
        ('<a download href="$u">', "data:text/csv,html"),
        ('<a href="$u">', "https://example.org/javascript:a"),
    ],
)
def test_prose_and_harmless_urls_stay(template, value):
    assert render(template, u=value) == template.replace("$u", value)


def test_a_string_that_holds_a_scheme_is_still_ordinary_text():
    assert (
        render('#set($v = "<b>$u</b>")$v.replace(":", ",")', u=TITLE) == "<b>JavaScript, the good parts</b>"
    )
    assert render("<#assign v>${u}</#assign>${v?markup_string?index_of(':')}", "a.ftlh", u=TITLE) == "10"


@pytest.mark.parametrize("name", ["a.vm", "a.ftlh", "a.ftlx", "a.jetx"])
def test_nothing_is_blocked_with_autoescape_off(name):
    assert Engine().from_string('<a href="${u}">', name).render({"u": SCRIPT}) == f'<a href="{SCRIPT}">'


@pytest.mark.parametrize(
    ("name", "value", "url"),
    [
        ("onclick", "go('$u')", SCRIPT),
        ("onMouseOver", "location = '$u'", TITLE),
        ("srcdoc", "&lt;a href='$u'>", SCRIPT),
    ],
)
def test_a_url_inside_a_handler_or_a_frame_is_blocked(name, value, url):
    assert render(f'<a {name}="{value}">', u=url) == f'<a {name}="about:invalid">'
