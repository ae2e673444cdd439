"""The macro gallery in a browser, with the examples of the bundled themes and a broken one."""

from importlib.resources import files

import pytest

from sitegen.serve.gallery import PATH
from tests.serve.running import serving, write

pytestmark = pytest.mark.slow
LIBRARY = """#**
 * A price, with its `currency`.
 * @param amount In euros.
 * @example #price(3)
 * @example #price(amuont=3)
 *#
#macro(price $amount)<b class="price">$amount euros</b>#end"""
FILES = {
    "sitegen.yaml": "title: Shop\ntheme: docs\nbase_url: /shop/\nparams: {stylesheets: [shop.css]}",
    "content/a.md": "# A page\nWith some words.",
    "macros/price.vm": LIBRARY,
    "static/shop.css": ".prose .price { letter-spacing: 2px }",
}
FITS = """[...document.querySelectorAll("iframe")].every((frame) => frame.style.height
    && Math.abs(frame.clientHeight - frame.contentDocument.documentElement.offsetHeight) <= 1)"""


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with serving(write(tmp_path_factory.mktemp("gallery"), FILES)) as running:
        yield running


def price(page):
    return page.frame_locator("#price iframe").locator(".price")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 375)])
def test_it_fits_the_window_and_axe_finds_nothing_serious(running, new_page, scheme, width):
    page, errors = new_page(color_scheme=scheme, viewport={"width": width, "height": 800}), []
    page.on("pageerror", errors.append)
    page.goto(running.url(PATH))
    page.wait_for_function(FITS)
    page.locator("#price summary").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    axe = (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")
    for frame in page.frames:
        frame.evaluate(axe)
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then(result => result.violations)")
    assert [each for each in found if each["impact"] in ("serious", "critical")] == []
    assert errors == []


def test_examples_have_the_theme_s_styles_and_scripts_and_follow_a_save(running, page):
    from playwright.sync_api import expect

    page.goto(running.url(PATH))
    expect(price(page)).to_have_css("letter-spacing", "2px")
    expect(page.locator("#price .broken")).to_contain_text("the macro price has no parameter amuont")
    tabs = page.frame_locator("#tabs iframe").first
    tabs.get_by_role("tab").last.click()
    expect(tabs.get_by_role("tab").last).to_have_attribute("aria-selected", "true")

    running.save(
        "macros/price.vm", LIBRARY.replace(" * @example #price(amuont=3)\n", "").replace("(3)", "(4)")
    )
    expect(page.locator("#price .broken")).to_have_count(0)
    expect(price(page)).to_have_text("4 euros")
