import pytest

from tests.serve.running import FILES, eventually, serving, write

pytestmark = pytest.mark.slow
LAYOUT = """<!doctype html>
<html lang="en"><head><title>$page.title</title></head><body>
<nav><a href="/">Home</a></nav>
<main>$page.content</main>
<table>
<tr><td>same</td>
<td>same</td></tr>
</table>
<footer><p>last words</p></footer>
"""
POLICY = """<meta name="referrer" content="no-referrer"><meta http-equiv="Content-Security-Policy"
content="default-src 'self'; require-trusted-types-for 'script'">""".replace("\n", " ")


@pytest.fixture
def site(tmp_path):
    files = {
        "layouts/page.vm": LAYOUT,
        "macros/note.vm": "#macro(note $text)\n<aside>\n<b>$text</b>\n</aside>\n#end\n",
        "content/a.md": 'first words\n\n#note("Mind the gap")\n',
    }
    return write(tmp_path.resolve(), FILES | files)


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


def visit(page, url):
    page.goto(url)
    eventually(lambda: page.evaluate("window.LiveReload?.connector.protocol"))


def alt_click(page, selector):
    """By position, since an open panel makes the page inert."""
    box = page.locator(selector).first.bounding_box()
    page.keyboard.down("Alt")
    page.mouse.click(box["x"] + 3, box["y"] + box["height"] / 2)
    page.keyboard.up("Alt")


def links(page):
    return page.get_by_role("dialog").get_by_role("link")


def test_an_element_from_a_macro_that_markdown_called_shows_the_whole_chain(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        alt_click(page, "aside b")
        expect(links(page)).to_have_text(["macros/note.vm:3", "content/a.md:3", "layouts/page.vm:4"])
        expect(links(page).first).to_have_attribute("href", f"vscode://file{site}/macros/note.vm:3:1")
        page.get_by_role("button", name="Parent").click()
        expect(links(page).first).to_have_text("macros/note.vm:2")
        alt_click(page, "main p")
        expect(links(page)).to_have_text(["content/a.md:1", "layouts/page.vm:4"])
        page.mouse.click(1, 1)
        expect(page.get_by_role("dialog")).to_have_count(0)


def test_elements_are_found_after_the_parser_and_scripts_have_changed_the_page(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        page.evaluate("""() => {
            const find = (selector) => document.querySelector(selector);
            find("nav").replaceWith(find("footer"));
            find("main").insertAdjacentHTML("afterbegin", "<p id=added>new words</p>");
            find("td + td").className = "chosen";
        }""")
        for selector, line in [("td + td", 7), ("footer p", 9), ("#added", 4)]:
            alt_click(page, selector)
            expect(links(page)).to_have_text([f"layouts/page.vm:{line}"])
        expect(page.get_by_role("dialog")).to_contain_text("added this inside <main>")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_panel_is_accessible_and_works_by_keyboard_under_a_policy(site, new_page, expect, scheme):
    from axe_playwright_python.sync_playwright import Axe

    page = new_page(color_scheme=scheme)
    with serving(write(site, {"layouts/page.vm": LAYOUT.replace("<title>", POLICY + "<title>")})) as running:
        visit(page, running.url("/a/"))
        page.keyboard.press("Tab")
        page.keyboard.press("Alt+Enter")
        expect(page.get_by_role("dialog", name="What wrote <a>")).to_have_css("font-size", "15px")
        expect(links(page)).to_have_text(["layouts/page.vm:3"])
        assert Axe().run(page, "sitegen-inspector").response["violations"] == []
        page.keyboard.press("Escape")
        expect(page.get_by_role("link", name="Home")).to_be_focused()
        expect(page).to_have_url(running.url("/a/"))
