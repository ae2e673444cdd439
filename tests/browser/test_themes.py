"""Both bundled themes in a browser, on a site in two languages under a sub-path."""

import re
import shutil
import subprocess
from importlib.resources import files
from importlib.util import find_spec
from typing import NamedTuple

import pytest

from tests.themes.sites import build_silently, post

pytestmark = pytest.mark.slow
expect = pytest.importorskip("playwright.sync_api").expect

PHONE = {"width": 360, "height": 700}
DESKTOP = {"width": 1366, "height": 768}
FILLER = "\n\n".join(["Words that take up room on the page."] * 25)
ALERTS = "\n\n".join(
    f"> [!{kind}]\n> A [link](/) and `code`." for kind in ("NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION")
)
TOUR = f"""
An opening with a footnote[^1], <mark>a mark</mark> and <kbd>a key</kbd>.

## Code

```console
$ echo hello
hello
```

```python
@cached
def count(name="{"long" * 40}"):  # a comment
    return len(name) + 1
```

```diff
-old
+new
```

| One | Two |
| --- | --- |
| `{"wide" * 40}` | cell |

| Caller | Asks for | Keeps outputs in |
| --- | --- | --- |
| `pipeline/builder.py` | Every output, over all of the cores | A staging folder, and then the output folder |

- [x] done

{ALERTS}

#figure("theme/placeholder.svg", "Hills", caption="A caption")

## Middle

{FILLER}

## Animals

The quokka lives on an island.

{FILLER}

[^1]: The note.
"""
TABS = """
#@tabs()
#@tab("Linux")
Use apt.
#end
#@tab("Windows")
### Winget {n}

Use winget.
#end
#end
"""
TECHNICAL = r"""
Inline $\sqrt{x^2 + 1}$ and a matrix:

$$
\left( \begin{matrix} a \\ b \\ c \\ d \end{matrix} \right)
$$

$$
TERMS
$$

In a sentence, $TERMS$ is too long as well.

```python title="count.py" hl_lines="2" linenos
def count(name):
    return len(name) + 1  # a comment, which makes this line too long for the screen of a phone
```

#gallery(images=["theme/placeholder.svg"], captions={"theme/placeholder.svg": "Hills"})
""".replace("TERMS", " + ".join(f"x_{{{n}}}" for n in range(40)))
DIAGRAMS = """
```mermaid
flowchart LR
  Sources --> Records --> Index --> Bodies --> Outputs --> Publishing
```

```mermaid
sequenceDiagram
  Browser->>Server: Ask for a page
```

```mermaid
classDiagram
  Job <|-- Output
  Job : +run() Outcome
```
"""
HAS_DIAGRAMS = find_spec("merman") is not None
# What pymdownx.tabbed writes, with and without its alternate_style.
MKDOCS_TABS = """
<div class="tabbed-set tabbed-alternate"><input type="radio"><input type="radio">
<div class="tabbed-labels"><label>Linux</label><label>Windows</label></div>
<div class="tabbed-content"><div class="tabbed-block">Use apt.</div>
<div class="tabbed-block">Use winget.</div></div></div>
<div class="tabbed-set"><input type="radio"><label>Linux</label><div class="tabbed-content">Use apt.</div>
<input type="radio"><label>Windows</label><div class="tabbed-content">Use winget.</div></div>
"""


class Site(NamedTuple):
    theme: str
    url: str


@pytest.fixture(scope="module")
def sites(browser, tmp_path_factory, host_folder):
    def host(theme):
        tabs = TABS.format(n=1) + TABS.format(n=2) if theme == "docs" else ""
        root = tmp_path_factory.mktemp(theme)
        content = {
            "sitegen.yaml": f"title: Tour\ntheme: {theme}\nsearch: true\nbase_url: https://example.org/sub/\n"
            "languages: {en: {}, de: {}}\nmenus: {main: [{name: Start, url: /guide/}]}\n"
            f"markdown: {{math: true, code_options: true, diagrams: {HAS_DIAGRAMS}}}\n"
            "params: {related_pages: 2}",
            "content/technical.md": post("title: Technical\ntags: [a]", TECHNICAL + DIAGRAMS),
            "content/guide/tour.md": post("title: The tour\ndate: 2024-05-17\ntags: [a]", TOUR),
            "content/guide/tour.de.md": post("title: Der Rundgang", "Das Quokka lebt auf einer Insel."),
            "content/guide/setup.md": post("title: Setup <b>", f"An island of calm.\n\n{tabs}"),
            "content/mkdocs.md": MKDOCS_TABS,
            **{f"content/many/{number}.md": f"# Wombat {number}" for number in range(10)},
        }
        build_silently(root / "site", content, output=root / "www/sub")
        return Site(theme, host_folder(root / "www") + "sub/")

    return {theme: host(theme) for theme in ("default", "docs")}


@pytest.fixture(params=["default", "docs"])
def site(sites, request):
    return sites[request.param]


@pytest.fixture
def visit(new_page):
    """Opens a page. The test fails if any page asks another host for something, or throws."""
    faults = []

    def open_page(url, viewport=DESKTOP, **options):
        page = new_page(viewport=viewport, **options)
        home = url.partition("/sub/")[0]
        page.on("request", lambda request: request.url.startswith(home) or faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(url)
        return page

    yield open_page
    assert faults == []


def violations(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then(result => result.violations)")
    return [
        (violation["id"], [node["html"] for node in violation["nodes"]])
        for violation in found
        if violation["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize(("scheme", "viewport"), [("light", DESKTOP), ("dark", PHONE)], ids=["light", "dark"])
def test_pages_fit_the_window_and_axe_finds_nothing_serious(site, visit, scheme, viewport):
    page = visit(site.url + "guide/tour/", viewport, color_scheme=scheme)
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    assert violations(page) == []
    page.goto(site.url + ("guide/setup/" if site.theme == "docs" else ""))
    assert violations(page) == []
    page.keyboard.press("/")
    page.keyboard.insert_text("island")
    expect(page.get_by_role("status")).to_have_text("Pages found: 2")
    assert violations(page) == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_math_listings_and_diagrams_fit_both_widths_and_pass_axe(site, visit, scheme):
    page = visit(site.url + "technical/", color_scheme=scheme)
    for viewport in (DESKTOP, PHONE):
        page.set_viewport_size(viewport)
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
        assert violations(page) == []


def test_brackets_stretch_and_a_long_formula_scrolls(sites, visit):
    page = visit(sites["default"].url + "technical/", PHONE)
    matrix, long = page.locator("math[display=block]").all()
    assert long.evaluate("formula => { formula.scrollLeft = 100; return formula.scrollLeft }") == 100
    if not shutil.which("fc-list") or b"Math" not in subprocess.check_output(["fc-list", ":", "family"]):
        pytest.skip("no math font is known to be installed")
    bracket, rows = (matrix.locator(part).first.bounding_box()["height"] for part in ("mo", "mtable"))
    assert bracket > 0.8 * rows


def test_line_numbers_show_but_are_not_copied(site, visit):
    page = visit(site.url + "technical/", PHONE, permissions=["clipboard-read", "clipboard-write"])
    listing, code = page.locator(".code-block"), re.findall(r"(?s)linenos\n(.*?)\n```", TECHNICAL)[0]
    assert "2" in listing.locator(".hll .linenos").evaluate("n => getComputedStyle(n, '::before').content")
    scrolled_width = listing.locator("pre").evaluate("pre => pre.scrollWidth")
    assert listing.locator(".hll").bounding_box()["width"] == pytest.approx(scrolled_width, abs=2)
    listing.get_by_role("button").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == code
    listing.locator("code").select_text()
    assert page.evaluate("getSelection().toString()").rstrip() == code


@pytest.mark.skipif(not HAS_DIAGRAMS, reason="the diagrams extra is not installed")
def test_a_diagram_stays_legible_on_a_phone_and_follows_the_readers_scheme(site, visit):
    page = visit(site.url + "technical/", PHONE, color_scheme="light")
    label = page.locator(".diagram").get_by_text("Sources")
    assert label.bounding_box()["height"] > 10
    light = label.evaluate("label => getComputedStyle(label).color")
    page.get_by_role("button", name="Dark mode").click()
    expect(label).not_to_have_css("color", light)


def test_search_loads_on_first_use_and_works_by_keyboard(site, visit):
    page = visit(site.url)
    assert "pagefind" not in page.evaluate("performance.getEntries().map(entry => entry.name).join()")
    page.keyboard.press("Control+k")
    page.keyboard.insert_text("xyzzy")
    expect(page.get_by_role("status")).to_have_text("Nothing found.")
    page.get_by_role("combobox").fill("calm")
    expect(page.get_by_role("option").locator("b")).to_have_text(["Setup <b>"])
    page.get_by_role("combobox").fill("quokka")
    expect(page.get_by_role("option").locator("b")).to_have_text(["The tour", "Animals"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page).to_have_url(site.url + "guide/tour/#animals")


def test_search_waits_for_a_late_index_and_gives_more_results_on_request(sites, visit):
    page = visit(sites["default"].url)
    page.route("**/pagefind/**", lambda route: route.fulfill(status=404))
    page.get_by_role("button", name="Search").click()
    page.keyboard.insert_text("wombat")
    expect(page.get_by_role("status")).to_contain_text("Waiting")
    page.unroute("**/pagefind/**")
    page.get_by_role("option", name="More results").click()
    expect(page.get_by_role("option", name="Wombat")).to_have_count(10)
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Search")).to_be_focused()


def test_the_switcher_leads_to_the_translation_whose_search_is_its_own(site, visit):
    page = visit(site.url + "guide/setup/")
    page.get_by_title("Language").click()
    expect(page.get_by_role("link", name="Deutsch")).to_have_attribute("href", "/sub/de/")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Deutsch")).to_be_hidden()
    page.goto(site.url + "guide/tour/")
    page.get_by_title("Language").click()
    page.get_by_role("link", name="Deutsch").click()
    page.wait_for_url(site.url + "de/guide/tour/")
    page.get_by_role("button", name="Suchen").click()
    page.keyboard.type("quokka")
    expect(page.get_by_role("option").locator("b")).to_have_text(["Der Rundgang"])


def test_a_reader_can_copy_code_follow_the_contents_and_keep_dark_mode(site, visit):
    page = visit(site.url + "guide/tour/", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy the code").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == "echo hello"

    page.evaluate("document.getElementById('middle').scrollIntoView()")
    expect(page.locator(".toc [aria-current]")).to_have_text("Middle")
    expect(page.locator(".toc [aria-current]")).to_be_in_viewport()

    page.get_by_role("button", name="Dark mode").click()
    page.reload()
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    expect(page.get_by_role("button", name="Dark mode")).to_have_attribute("aria-pressed", "true")


def test_a_table_of_sentences_is_stacked_on_a_phone_and_any_other_scrolls(site, visit):
    page = visit(site.url + "guide/tour/", PHONE)
    last = page.get_by_role("cell", name="A staging folder")
    box = last.bounding_box()
    assert PHONE["width"] * 0.8 < box["width"] <= PHONE["width"] - box["x"]
    assert "Keeps outputs in" in last.evaluate("cell => getComputedStyle(cell, '::before').content")
    expect(page.locator(".table", has_text="widewide")).to_have_attribute("tabindex", "0")
    page.set_viewport_size(DESKTOP)
    expect(last).to_have_css("display", "table-cell")


def test_the_bar_of_a_manual_shows_the_title_that_has_scrolled_away(sites, visit):
    page = visit(sites["docs"].url + "guide/tour/", PHONE)
    title = page.locator(".masthead").get_by_text("The tour")
    expect(title).to_be_hidden()
    page.get_by_role("heading", name="Animals").scroll_into_view_if_needed()
    expect(title).to_be_in_viewport()
    page.evaluate("scrollTo(0, 0)")
    expect(title).to_be_hidden()


def test_tabs_move_together_by_keyboard_and_open_for_a_link(sites, visit):
    url = sites["docs"].url + "guide/setup/"
    page = visit(url)
    panels = page.get_by_role("tabpanel")
    expect(panels).to_have_text([re.compile("Use apt")] * 2)
    page.goto(url + "#winget-2")
    expect(panels).to_have_text([re.compile("Use apt"), re.compile("Use winget")])
    page.goto(url)
    page.get_by_role("tab", name="Linux").first.press("ArrowRight")
    expect(page.get_by_role("tab", name="Windows").first).to_be_focused()
    expect(panels).to_have_text([re.compile("Use winget")] * 2)
    page.reload()
    expect(panels).to_have_text([re.compile("Use winget")] * 2)
    page.goto(sites["docs"].url + "mkdocs/")
    expect(panels).to_have_text([re.compile("Use winget")] * 2)


def test_on_a_phone_the_tree_is_a_drawer(sites, visit):
    page = visit(sites["docs"].url + "guide/setup/", PHONE)
    tree, button = page.locator(".tree"), page.get_by_role("button", name="Navigation")
    expect(tree).to_be_hidden()
    button.click()
    expect(tree.get_by_role("link", name="Setup")).to_be_focused()
    assert violations(page) == []
    page.keyboard.press("Escape")
    expect(tree).to_be_hidden()
    expect(button).to_be_focused()
    button.click()
    tree.get_by_role("link", name="The tour").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("The tour")


def test_without_javascript_a_phone_reaches_the_menu_and_every_tab(site, visit):
    page = visit(site.url + "guide/setup/", PHONE, java_script_enabled=False)
    if site.theme == "docs":
        expect(page.get_by_text("Use winget.").first).to_be_visible()
        page.get_by_role("button", name="Navigation").click()
    page.get_by_role("link", name="Start").click()
    expect(page).to_have_url(site.url + "guide/")
