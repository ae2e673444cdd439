"""A script URL from a site's data is blocked, with a warning at the template's line."""

import pytest

from tests.sites import page

SCRIPT = "javascript:alert(1)"


@pytest.mark.parametrize("value", ["$link", "$esc.html($link)", "$site.url($link)", "$site.absolute($link)"])
def test_the_warning_names_the_line_that_printed_it(site, value):
    files = {"content/a.md": page(link=SCRIPT), "layouts/page.vm": f'<p>$link\n<a href="{value}">'}
    (warning,) = site.attempt(files).diagnostics
    assert (warning.severity, warning.path, warning.line) == ("warning", "layouts/page.vm", 2)
    assert site.read("a") == f'<p>{SCRIPT}\n<a href="about:invalid">'


def test_a_literal_stays_through_a_tool(site):
    assert site.show('<a href="$site.url("javascript:void(0)")">') == '<a href="javascript:void(0)">'


@pytest.mark.parametrize("body", ["[a]($link)", '<a href="$link">a</a>', "#to($link)"])
def test_a_page_that_is_a_template_is_guarded(site, body):
    files = {
        "content/a.md": page(f"$link\n\n{body}", link=SCRIPT, vtl="true"),
        "macros/to.vm": '#macro(to $url)<a href="$url">a</a>#end',
    }
    assert [each.severity for each in site.attempt(files).diagnostics] == ["warning"]
    assert f"<p>{SCRIPT}</p>" in site.read("a")
    assert '<a href="about:invalid">' in site.read("a")


@pytest.mark.parametrize("theme", ["default", "docs"])
def test_the_bundled_themes_block_a_menu_and_keep_a_title(site, theme):
    settings = f"theme: {theme}\nsearch: false\nmenus: {{main: [{{name: A, url: '{SCRIPT}'}}]}}"
    report = site.attempt({"sitegen.yaml": settings, "content/a.md": page(title="'JavaScript: a tour'")})
    assert {each.name for each in report.diagnostics} == {"script-url"}
    assert SCRIPT not in site.read("a")
    assert "<title>JavaScript: a tour" in site.read("a")


@pytest.mark.parametrize("autoescape", ["true", "false"])
@pytest.mark.parametrize(
    ("value", "path", "text"),
    [
        ("$link", "content/a.md", page(link=SCRIPT)),
        ("$site.data.l[0].url", "data/l.csv", f"name,url\nA,{SCRIPT}\n"),
        ("$site.params.a", "sitegen.yaml", f"params: {{a: '{SCRIPT}'}}\n"),
    ],
)
def test_the_warning_names_the_file_that_has_the_url(site, autoescape, value, path, text):
    own = '<a href="javascript:go()">'
    files = {
        "content/a.md": "",
        "layouts/page.vm": f'<a href="{value}">{own}',
        "sitegen.yaml": "",
        path: text,
    }
    files["sitegen.yaml"] += f"theme: bare\nautoescape: {autoescape}"
    (warning,) = site.attempt(files).diagnostics
    assert warning.name == "script-url" and path in warning.path + warning.hint
    assert site.read("a") == f'<a href="about:invalid">{own}'


@pytest.mark.parametrize("link", ["javascript&#58;alert(1)", '"JAVA\\tscript:alert(1)"'])
def test_with_no_escaping_a_url_is_blocked_however_it_is_spelt(site, link):
    site.settings("autoescape: false")
    site.attempt({"content/a.md": page(link=link), "layouts/page.vm": '<a href="$link">'})
    assert site.read("a") == '<a href="about:invalid">'


def test_a_redirect_to_a_script_is_an_error(site):
    assert site.settings(f"redirects: {{/old/: '{SCRIPT}'}}").error().line == 2
