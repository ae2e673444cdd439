import time

import pytest

from tests.serve.running import FILES, LAYOUT, eventually, serving, write

pytestmark = pytest.mark.slow
BROKEN = "<p>\n  #if($page.title == ) <b>bold</b>\n"
HOSTILE_CSS = """
*, *::before, ::backdrop { color: red !important; font-size: 2px !important; visibility: hidden !important }
html > *, dialog { display: none !important; opacity: 0 !important }
html { transform: scale(0.1); direction: rtl }
"""


@pytest.fixture
def site(tmp_path):
    return write(tmp_path.resolve(), FILES)


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


def visit(page, url):
    page.goto(url)
    eventually(lambda: page.evaluate("window.LiveReload?.connector.protocol"))


def test_a_save_reloads_the_page_and_so_does_another_just_after(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        running.save("content/a.md", "second words")
        time.sleep(0.1)
        running.save("layouts/page.vm", LAYOUT.replace("<main>", "<main>new layout "))
        expect(page.locator("main")).to_have_text("new layout second words")


def test_a_layout_edit_shows_in_the_tabs_that_use_it_and_reloads_no_other(site, page, expect):
    with serving(site) as running:
        home = page.context.new_page()
        visit(page, running.url("/a/"))
        visit(home, running.url("/"))
        home.evaluate("window.survivor = true")
        for version in ("one", "two"):
            running.save("layouts/page.vm", LAYOUT.replace("<main>", f"<main>layout {version} "))
            expect(page.locator("main")).to_have_text(f"layout {version} first words")
        assert home.evaluate("window.survivor")
        running.save("layouts/home.vm", "<p>a new home</p>")
        expect(home.locator("p")).to_have_text("a new home")


def test_a_stylesheet_is_swapped_without_a_reload(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        page.evaluate("window.survivor = true")
        for colour in ("rgb(2, 2, 2)", "rgb(3, 3, 3)"):
            running.save("static/site.css", f"main {{ color: {colour} }}")
            expect(page.locator("main")).to_have_css("color", colour)
        assert page.evaluate("window.survivor")


def test_sass_in_a_bundled_theme_is_swapped_when_a_file_that_it_uses_changes(tmp_path, page, expect):
    pytest.importorskip("sass_embedded", reason="Dart Sass has no wheel for this machine")
    files = {
        "sitegen.yaml": "base_url: https://example.org/docs/\nparams: {stylesheets: [own.scss]}",
        "content/a.md": "words",
        "static/own.scss": '@use "ink";\nmain { color: ink.$colour }',
        "static/_ink.scss": "$colour: rgb(1, 1, 1);",
    }
    with serving(write(tmp_path.resolve(), files)) as running:
        visit(page, running.url("/docs/a/"))
        page.evaluate("window.survivor = true")
        running.save("static/_ink.scss", "$colour: rgb(2, 2, 2);")
        expect(page.locator("main")).to_have_css("color", "rgb(2, 2, 2)")
        assert page.evaluate("window.survivor")


@pytest.mark.parametrize("theme", ["default", "docs"])
def test_search_in_a_preview_finds_what_was_just_saved(tmp_path, page, expect, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}\nsearch: true\nbase_url: https://example.org/docs/\n"
        "languages: {en: {}, de: {}}",
        "content/a.md": "# Island\n\nA quokka.",
        "content/a.de.md": "# Insel\n\nEin Wombat.",
    }

    def index():
        response = running.get("/docs/pagefind/pagefind-entry.json")
        return response.text if response.status == 200 else None

    with serving(write(tmp_path.resolve(), files)) as running:
        visit(page, running.url("/docs/de/a/"))
        old_index = eventually(index)
        running.save("content/a.de.md", "# Insel\n\nEin Quokka.")
        expect(page.locator(".prose")).to_have_text("Ein Quokka.")
        eventually(lambda: index() not in (None, old_index))
        page.wait_for_load_state()
        page.keyboard.press("/")
        page.keyboard.insert_text("quokka")
        expect(page.get_by_role("option").locator("b")).to_have_text(["Insel"])
        expect(page.get_by_role("option")).to_have_attribute("href", "/docs/de/a/")


def test_an_error_shows_in_open_and_later_tabs_until_it_is_mended(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        running.save("layouts/page.vm", BROKEN)
        expect(page.get_by_role("alertdialog")).to_be_visible()
        later = page.context.new_page()
        later.goto(running.url("/a/"))
        for tab in (page, later):
            expect(tab.get_by_role("alertdialog")).to_contain_text("layouts/page.vm:2:")
            expect(tab.get_by_role("alertdialog")).to_contain_text("#if($page.title == ) <b>bold</b>")
        running.save("layouts/page.vm", LAYOUT)
        for tab in (page, later):
            expect(tab.get_by_role("alertdialog")).to_have_count(0)
            expect(tab.locator("main")).to_have_text("first words")


def test_a_first_build_that_fails_shows_its_error_and_heals(site, page, expect):
    with serving(write(site, {"sitegen.yaml": "title: ["})) as running:
        page.goto(running.url("/a/"))
        expect(page.get_by_role("alertdialog")).to_contain_text("sitegen.yaml:1:")
        running.save("sitegen.yaml", FILES["sitegen.yaml"])
        expect(page.locator("main")).to_have_text("first words")


def test_the_overlay_withstands_the_pages_css_and_policy_and_works_by_keyboard(site, page, expect):
    policy = """<meta http-equiv="Content-Security-Policy" content="default-src 'self'">"""
    write(
        site,
        {"static/site.css": HOSTILE_CSS, "layouts/page.vm": LAYOUT.replace("<title>", policy + "<title>")},
    )
    with serving(site) as running:
        visit(page, running.url("/a/"))
        running.save("layouts/page.vm", BROKEN)
        dialog = page.get_by_role("alertdialog", name="The build stopped on 1 error")
        expect(dialog).to_be_visible()
        expect(dialog).to_have_css("font-size", "15px")
        expect(dialog).to_have_css("direction", "ltr")
        assert dialog.bounding_box()["width"] == 860
        page.keyboard.press("Escape")
        expect(page.get_by_role("button", name="Show 1 error")).to_be_focused()
        expect(dialog).to_be_hidden()
        page.keyboard.press("Enter")
        expect(dialog).to_be_visible()


def test_a_tab_follows_its_page_when_the_sub_path_changes(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
        for base in ("/docs/", "/"):
            running.save("sitegen.yaml", f"theme: bare\nbase_url: https://example.org{base}\n")
            expect(page).to_have_url(running.url(f"{base}a/"))
            expect(page.locator("main")).to_have_css("color", "rgb(1, 1, 1)")


def test_a_404_turns_into_the_page_once_it_is_written(site, page, expect):
    with serving(site) as running:
        assert page.goto(running.url("/日本語/")).status == 404
        running.save("content/日本語.md", "新しい")
        expect(page.locator("main")).to_have_text("新しい")


def test_a_tab_catches_up_when_the_server_is_restarted(site, page, expect):
    with serving(site) as running:
        visit(page, running.url("/a/"))
    running.save("content/a.md", "second words")
    with serving(site, running.port):
        expect(page.locator("main")).to_have_text("second words")
