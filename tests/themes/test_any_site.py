"""What holds for both bundled themes, whatever the site."""

import re

import pytest
import yaml

from tests.themes.sites import PROJECT, build_silently, indexed_texts, post, read_page, texts, values

pytestmark = pytest.mark.parametrize("theme", ["default", "docs"])

# Names that the layouts use for themselves, or that other generators give another meaning.
BORROWED_KEYS = """after ancestors author authors before children count entries entry feeds heading image
    index item kind label language late_h1 lede links main name page parent picture related rows section
    site source start terms toc trail translations"""
ODD_VALUES = ["text", "7", "true", "[]", "[a, 2]", "{a: {b: c}}", "[{a: b}]"]


def test_an_empty_site_has_a_front_page_and_a_404_page(tmp_path, theme):
    output = build_silently(tmp_path, {"sitegen.yaml": f"title: Bare\ntheme: {theme}"})
    assert texts(read_page(output), "main//h1") == ["Bare"]
    assert texts(read_page(output), "p[@class='empty']") == ["Nothing here yet."]
    missing = read_page(output, "404.html")
    assert texts(missing, "h1") == ["Page not found"]
    assert values(missing, "meta[@name='robots']", "content") == ["noindex"]
    assert missing.find(".//link[@rel='canonical']") is None


def test_front_matter_of_any_shape_leaves_the_frame_alone(tmp_path, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}\nparams: {{author: [a], logo: {{a: b}}, image: 3, related_pages: 2}}"
    }
    for number, value in enumerate(ODD_VALUES):
        keys = "\n".join(f"{key}: {value}" for key in BORROWED_KEYS.split())
        files[f"content/posts/{number}.md"] = post(f"title: Odd\ndate: 2024-05-17\n{keys}")
    output = build_silently(tmp_path, files)
    for number in range(len(ODD_VALUES)):
        page = read_page(output, f"posts/{number}/")
        assert (page.get("lang"), texts(page, "h1")) == ("en", ["Odd"])
        assert texts(page, "div[@class='prose']") == ["Some text."]
        assert "$" not in texts(page, "body")[0]


def test_the_frame_leaves_front_matter_as_it_is_for_a_sites_own_layout(tmp_path, theme):
    keys = ["heading", "links", "picture", "rows", "suffix", "names", "html", "lede", "top", "label"]
    partials = "".join(f'#parse("partials/{name}.vm")' for name in ("byline", "title", "toc", "content"))
    files = {
        "sitegen.yaml": f"theme: {theme}",
        "layouts/own.vm": f'#define($main){partials}<samp>${" $".join(keys)}</samp>#end#parse("base.vm")',
        "content/a.md": post("\n".join(f"{key}: own" for key in [*keys, "layout"])),
    }
    assert texts(read_page(build_silently(tmp_path, files), "a/"), "samp") == [" ".join(["own"] * len(keys))]


@pytest.mark.slow
def test_the_layout_in_the_getting_started_guide_keeps_the_type_and_the_search(tmp_path, theme):
    guide = (PROJECT / "docs/getting-started.md").read_text("utf-8")
    files = {
        "sitegen.yaml": f"theme: {theme}\nsearch: true",
        "layouts/page.vm": re.findall(r'(?s)title="layouts/page.vm"\n(.*?)```', guide)[0],
        "content/index.md": "The front page.",
        "content/a.md": "# Own\n\nA quokka.",
    }
    output = build_silently(tmp_path, files)
    assert texts(read_page(output, "a/"), "header[@class='title']/h1") == ["Own"]
    assert texts(read_page(output, "a/"), "div[@class='prose']") == ["A quokka."]
    assert "quokka" in indexed_texts(output)["/a/"]


@pytest.mark.parametrize(("params", "shown"), [("{}", []), ("{related_pages: 1}", ["Close"])])
def test_related_pages_are_listed_only_if_the_site_asks(tmp_path, theme, params, shown):
    files = {
        "sitegen.yaml": f"theme: {theme}\nparams: {params}",
        "content/a.md": post("tags: [x, y]"),
        "content/b.md": post("title: Far\ntags: [x]"),
        "content/c.md": post("title: Close\ntags: [x, y]"),
    }
    assert texts(read_page(build_silently(tmp_path, files), "a/"), "nav[@class='related']//a") == shown


def test_a_page_that_asks_for_a_list_has_its_text_on_the_first_page_only(tmp_path, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}",
        "content/best.md": post("title: Best\npaginate: {from: posts, sort: title, size: 1}", "Chosen."),
        "content/posts/a.md": post("title: Apple"),
        "content/posts/b.md": post("title: Birch"),
    }
    output = build_silently(tmp_path, files)
    first, second = (texts(read_page(output, path), "main")[0] for path in ("best/", "best/page/2/"))
    assert re.match("Best Chosen. Apple .*Page 1 of 2", first)
    assert re.match("Best Birch .*Page 2 of 2", second)


def test_markup_in_a_title_stays_text(tmp_path, theme):
    title = '<script>"a" & b</script>'
    files = {
        "sitegen.yaml": f"title: '{title}'\ntheme: {theme}",
        "content/a/b.md": post(f"title: '{title}'\ndescription: '{title}'\ntags: ['{title}']"),
    }
    page = read_page(build_silently(tmp_path, files), "a/b/")
    assert texts(page, "h1") == texts(page, "p[@class='lede']") == texts(page, "a[@rel='tag']") == [title]
    assert values(page, "meta[@property='og:title']", "content") == [title]
    assert page.find("body//script") is None


def test_every_address_has_the_sub_path_once_and_leads_to_a_file(tmp_path, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}\nbase_url: https://example.org/sub/\npaginate: 1\n"
        "languages: {en: {}, de: {}}\nparams: {logo: theme/placeholder.svg, stylesheets: [own.css]}",
        "static/own.css": "p { color: red }",
        "content/posts/2024-01-01-a.md": post("tags: x"),
        "content/posts/2024-01-01-a.de.md": post("tags: y"),
        "content/posts/2024-01-02-b.md": post("tags: x"),
    }
    output = build_silently(tmp_path, files)
    html = "".join(file.read_text("utf-8") for file in output.rglob("*.html"))
    addresses = set(re.findall(r'(?:href|src)="(?:https://example.org)?([^"#]+)"', html))
    assert any(address.startswith("/sub/own.") for address in addresses)
    for address in addresses:
        assert address.startswith("/sub/")
        assert (output / re.sub(r"/$", "/index.html", address).removeprefix("/sub/")).is_file()


def test_a_body_that_opens_with_its_title_gets_no_second_one(tmp_path, theme):
    files = {"sitegen.yaml": f"theme: {theme}", "content/a.md": "# Own\n\n## One\n\n### Inner\n\n## Two"}
    page = read_page(build_silently(tmp_path, files), "a/")
    assert texts(page, "h1") == texts(page, "header/h1[@id='own']") == ["Own"]
    assert values(page, "nav[@aria-label='On this page']//a", "href") == ["#one", "#inner", "#two"]


def test_each_translation_has_the_keys_and_placeholders_of_the_english(theme):
    def outline(file):
        strings = yaml.safe_load(file.read_text("utf-8"))
        strings.pop("date_format", None)  # A language that sets none has its own order.
        return {key: sorted(re.findall(r"\{\w+\}", text)) for key, text in strings.items()}

    outlines = {file.stem: outline(file) for file in (PROJECT / "themes" / theme / "i18n").iterdir()}
    assert outlines.keys() >= {"en", "de", "fr", "es"}
    assert outlines == dict.fromkeys(outlines, outlines["en"])


def test_each_macro_example_renders_on_an_empty_site(tmp_path, theme):
    libraries = [
        file.read_text("utf-8") for file in sorted((PROJECT / "themes" / theme / "macros").iterdir())
    ]
    examples = re.findall(r"@example (.*)", "".join(libraries))
    for name in re.findall(r"#macro\((\w+)", "".join(libraries)):
        assert any(re.search(rf"#@?{name}\(", example) for example in examples)
    files = {"sitegen.yaml": f"theme: {theme}", "content/all.html.vm": "\n".join(examples)}
    assert not re.search(r"[$#]", (build_silently(tmp_path, files) / "all.html").read_text("utf-8"))


def test_a_late_h1_that_repeats_the_title_is_shown_once_if_the_site_asks(tmp_path, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}\nparams: {{move_title: true}}",
        "content/late.md": "Before\n\n# Oak & *ash*\n\nAfter",
        "content/other.md": "---\ntitle: Trees\n---\nBefore\n\n# Oak",
    }
    output = build_silently(tmp_path, files)
    late = read_page(output, "late/index.html")
    assert (texts(late, "main//h1"), values(late, "main//h1", "id")) == (["Oak & ash"], ["oak--ash"])
    assert texts(late, "div[@class='prose']/p") == ["Before", "After"]
    assert texts(read_page(output, "other/index.html"), "main//h1") == ["Trees", "Oak"]


def test_a_late_h1_stays_and_the_title_has_no_id_by_default(tmp_path, theme):
    files = {"sitegen.yaml": f"theme: {theme}", "content/late.md": "Before\n\n# Oak"}
    late = read_page(build_silently(tmp_path, files), "late/index.html")
    assert [h1.get("id") for h1 in late.iter("h1")] == [None, "oak"]


def test_the_title_gets_an_id_that_no_heading_has_if_the_site_asks(tmp_path, theme):
    files = {
        "sitegen.yaml": f"theme: {theme}\nparams: {{title_id: true}}",
        "content/free.md": "---\ntitle: Oak & Élan\n---\nText",
        "content/taken.md": "---\ntitle: Oak\n---\nText\n\n## Oak",
    }
    output = build_silently(tmp_path, files)
    titles = (next(read_page(output, f"{name}/index.html").iter("h1")) for name in ("free", "taken"))
    assert [title.get("id") for title in titles] == ["oak--élan", None]
