"""Formulas, diagrams and redirects, as a browser shows them."""

from importlib.resources import files

import pytest

from tests.sites import page as markdown_page

pytestmark = pytest.mark.slow

LAYOUT = """<!doctype html><html lang="en"><title>A</title><style>:root { color-scheme: light dark }</style>
<main><h1>A</h1>$page.content</main></html>"""
DIAGRAMS = (
    "flowchart LR\n A[Write the page] -->|then| B{Stale?}\n style B fill:#f9f",
    "sequenceDiagram\n A->>B: Save the file\n Note over A,B: Once",
    "classDiagram\n Animal <|-- Duck : inherits\n Duck : +swim()",
    "stateDiagram-v2\n [*] --> Draft\n Draft --> Published : approve",
    "erDiagram\n CUSTOMER ||--o{ ORDER : places",
    "gantt\n dateFormat YYYY-MM-DD\n section Build\n Design :crit, 2024-01-01, 10d",
    'pie\n "Markdown" : 45\n "Layouts" : 35',
)
# The lightness, from 0 to 255, of each label's ink and of any background of its own.
LABELS = """() => {
  const canvas = document.createElement("canvas").getContext("2d", {willReadFrequently: true});
  const lightness = colour => {
    canvas.reset();
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = canvas.getImageData(0, 0, 1, 1).data;
    return alpha ? 0.3 * red + 0.6 * green + 0.1 * blue : null;
  };
  return [...document.querySelectorAll(".diagram :is(text, tspan, p, span)")]
    .filter(label => [...label.childNodes].some(node => node.data?.trim()))
    .map(label => {
      const style = getComputedStyle(label);
      const behind = getComputedStyle(label.closest("span") ?? label).backgroundColor;
      const ink = label instanceof SVGElement ? style.fill : style.color;
      return [label.textContent, lightness(ink), lightness(behind)];
    });
}"""


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_diagrams_follow_the_colour_scheme_and_pass_axe(site, host_folder, new_page, scheme):
    pytest.importorskip("merman")
    site.settings("markdown: {diagrams: true}\nminify: true")
    site.show(LAYOUT, {"content/a.md": "".join(f"```mermaid\n{each}\n```\n\n" for each in DIAGRAMS)})
    page = new_page(color_scheme=scheme)
    page.goto(host_folder(site.public) + "a/")
    labels = page.evaluate(LABELS)
    assert {"then", "Once", "inherits", "approve", "places", "Markdown"} <= {text for text, _, _ in labels}
    for text, ink, behind in labels:
        assert ink > 170 if scheme == "dark" else ink < 85, text
        assert behind is None or abs(ink - behind) > 120, text
    page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    assert page.evaluate("axe.run().then(result => result.violations.map(each => each.id))") == []


def test_a_fraction_is_stacked_without_a_script(site, host_folder, new_page):
    site.settings("markdown: {math: true}\nminify: true").show(LAYOUT, {"content/a.md": r"$$\frac{a}{b}$$"})
    page = new_page(java_script_enabled=False)
    page.goto(host_folder(site.public) + "a/")
    above, below = (each.bounding_box() for each in page.locator("mi").all())
    assert above["y"] + above["height"] <= below["y"]


@pytest.mark.parametrize("fragment", ["#part", ""])
def test_a_redirect_carries_the_fragment(site, host_folder, page, fragment):
    site.show(LAYOUT, {"content/a.md": markdown_page("## Part", aliases="[/old/]")})
    url = host_folder(site.public)
    page.goto(f"{url}old/{fragment}", wait_until="commit")
    page.wait_for_selector("#part")
    assert page.url == f"{url}a/{fragment}"
