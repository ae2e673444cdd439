import io

import pytest
from PIL import Image

from tests.themes.sites import build_silently, post, read_page, texts, values

AUTHORS = {
    "Ann": "Ann",
    "[Ann, Bo]": "Ann, Bo",
    "{name: Ann, email: a@example.org}": "Ann",
    "[{name: Ann}, Bo]": "Ann, Bo",
    "{email: a@example.org}": None,
}


def png(width, height):
    data = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(data, "PNG")
    return data.getvalue()


@pytest.fixture(scope="module")
def blog(tmp_path_factory):
    macros = (
        '#figure("a.png", caption="Wide")\n\n'
        '#figure("https://example.com/b.png", "An \'old\' ""map""", class="plain")\n\n'
        '#@note("tip", title="Try")\nSome *stress*.\n#end'
    )
    files = {
        "sitegen.yaml": "title: Blog\nbase_url: https://example.org/\npaginate: 2\n"
        "languages: {en: {}, de: {}}",
        "content/about.md": "# About\n\nWho.",
        "content/posts/2024-03-01-first/index.md": post("title: First\nimage: a.png\ntags: x", macros),
        "content/posts/2024-03-01-first/a.png": png(900, 300),
        "content/posts/2024-03-02-second.md": post("title: Second\nimage: gone.png\nupdated: 2024-04-01"),
        "content/posts/2024-03-02-second.de.md": post("title: Zweiter\ntags: x", "> [!WARNING]\n> Glatt."),
        "content/posts/2024-03-03-third.md": post("title: Third", "Opening.\n\nMore."),
        **{f"content/people/{n}.md": post(f"author: {author}") for n, author in enumerate(AUTHORS)},
    }
    return build_silently(tmp_path_factory.mktemp("blog"), files)


def test_the_front_page_lists_the_newest_posts_with_their_summaries(blog):
    home = read_page(blog)
    assert texts(home, "article") == ["3 March 2024 Third Opening.", "2 March 2024 Second Some text."]
    assert values(home, "a[@rel='next']", "href") == ["/page/2/"]


def test_a_later_page_of_a_list_has_its_own_title_and_canonical_address(blog):
    second = read_page(blog, "posts/page/2/")
    assert texts(second, "title") == ["Posts (2/2) · Blog"]
    assert values(second, "link[@rel='canonical']", "href") == ["https://example.org/posts/page/2/"]


def test_without_a_menu_the_header_leads_to_folders_undated_pages_and_taxonomies(blog):
    page = read_page(blog, "posts/third/")
    assert texts(page, "nav[@class='menu']//a") == ["About", "People", "Posts", "Tags"]
    assert texts(page, "nav[@class='menu']//a[@aria-current]") == ["Posts"]


def test_the_front_page_leads_to_what_does_not_fit_in_the_header(tmp_path):
    files = {f"content/2024-01-0{day}-post.md": post(f"slug: p{day}") for day in range(1, 8)}
    home = read_page(build_silently(tmp_path, {**files, "content/about.md": "# About"}))
    assert texts(home, "ul[@class='chips']//a") == ["About"]


@pytest.mark.parametrize(("number", "shown"), list(enumerate(AUTHORS.values())))
def test_an_author_is_a_name_a_map_or_a_list_of_either(blog, number, shown):
    byline = texts(read_page(blog, f"people/{number}/"), "ul[@class='margin byline']")
    assert byline == ([shown] if shown else [])


def test_a_post_shows_its_dates_and_its_neighbours(blog):
    page = read_page(blog, "posts/second/")
    assert texts(page, "ul[@class='margin byline']/li") == [
        "2 March 2024",
        "1 min read",
        "Updated 1 April 2024",
    ]
    assert texts(page, "nav[@class='neighbours']/a") == ["Newer Third", "Older First"]


def test_only_an_image_that_exists_is_offered_to_link_previews(blog):
    (address,) = values(read_page(blog, "posts/first/"), "meta[@property='og:image']", "content")
    assert (blog / address.removeprefix("https://example.org/")).is_file()
    assert values(read_page(blog, "posts/second/"), "meta[@property='og:image']", "content") == []


def test_a_figure_comes_in_several_widths_and_is_never_enlarged(blog):
    figure = read_page(blog, "posts/first/").find(".//figure")
    image = figure.find("img").attrib
    assert texts(figure, "figcaption") == ["Wide"]
    assert (image["width"], image["height"], image["alt"]) == ("900", "300", "")
    sources = dict(source.split()[::-1] for source in image["srcset"].split(", "))
    assert list(sources) == ["480w", "720w", "900w"]
    with Image.open(blog / sources["480w"][1:]) as smallest:
        assert (smallest.format, smallest.size) == ("WEBP", (480, 160))


def test_a_figure_from_another_host_is_left_alone(blog):
    image = read_page(blog, "posts/first/").find(".//figure[@class='plain']/img").attrib
    assert (image["src"], image["alt"]) == ("https://example.com/b.png", "An 'old' \"map\"")
    assert image.keys().isdisjoint({"srcset", "width"})


def test_a_note_holds_markdown(blog):
    note = read_page(blog, "posts/first/").find(".//div[@class='note note-tip']")
    assert (texts(note, "p"), texts(note, "em")) == (["Try", "Some stress."], ["stress"])


def test_a_translation_has_labels_and_dates_in_its_own_language(blog):
    page = read_page(blog, "de/posts/second/")
    assert page.get("lang") == "de"
    assert texts(page, "time") == ["2. März 2024"]
    assert texts(page, "blockquote/p") == ["Warnung", "Glatt."]
    assert texts(read_page(blog, "de/tags/"), "h1") == ["Schlagwörter"]
    assert values(page, "link[@type='application/atom+xml']", "href") == ["/de/atom.xml"]


def test_translations_name_each_other(blog):
    for path in ("posts/second/", "de/posts/second/"):
        links = read_page(blog, path).iterfind(".//link[@hreflang]")
        assert {link.get("hreflang"): link.get("href") for link in links} == {
            "en": "https://example.org/posts/second/",
            "de": "https://example.org/de/posts/second/",
        }


def gallery_of(folder, call):
    files = {
        "content/trip/index.md": call,
        "content/trip/red-door_10.png": png(2400, 600),
        "content/trip/red-door_9.png": png(60, 60),
        "content/trip/notes.txt": "Not a picture.",
        "content/trip/sea/map.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
        "content/trip/seal.png": png(60, 60),
    }
    return read_page(build_silently(folder, files), "trip/").find(".//div[@class='gallery']")


def test_a_gallery_has_a_thumbnail_and_a_larger_version_of_each_picture_in_the_bundle(tmp_path):
    gallery = gallery_of(tmp_path, "#gallery()")
    assert values(gallery, "img", "alt") == ["red door 9", "red door 10", "map", "seal"]
    addresses = values(gallery, "img", "src")[1], values(gallery, "a", "href")[1]
    for address, size in zip(addresses, [(480, 480), (2000, 500)], strict=True):
        with Image.open(tmp_path / "public" / address[1:]) as image:
            assert image.size == size


@pytest.mark.parametrize(
    ("arguments", "alts", "captions"),
    [
        ('"sea"', ["map"], []),
        ('"sea/", captions={"sea/map.svg": "The coast"}', ["The coast"], ["The coast"]),
        ('images=["seal.png", "red-door_9.png"], alts={"seal.png": "A seal"}', ["A seal", "red door 9"], []),
    ],
)
def test_a_gallery_takes_a_folder_or_a_list_and_words_for_its_pictures(tmp_path, arguments, alts, captions):
    gallery = gallery_of(tmp_path, f"#gallery({arguments})")
    assert (values(gallery, "img", "alt"), texts(gallery, "figcaption")) == (alts, captions)


def test_a_sites_own_partial_that_labels_alerts_adds_no_second_label(tmp_path):
    tag = '<blockquote class="markdown-alert-tip">'
    files = {
        "layouts/partials/content.vm": f"$esc.raw($page.content.replace('{tag}', '{tag}<p>Tip</p>'))",
        "content/a.md": "> [!TIP]\n> Rest.",
    }
    assert texts(read_page(build_silently(tmp_path, files), "a/"), "blockquote/p") == ["Tip", "Rest."]


@pytest.mark.parametrize("has_own_hook", [False, True])
def test_an_alerts_label_reaches_feeds_and_own_layouts_only_by_the_sites_hook(tmp_path, has_own_hook):
    files = {
        "sitegen.yaml": "base_url: https://example.org/",
        "content/a.md": post("date: 2024-01-01", "> [!TIP]\n> Rest.\n\n<!--more-->"),
        "content/b.md": post("layout: own", "> [!TIP]\n> Rest."),
        "layouts/own.vm": "$page.content",
    }
    output = build_silently(
        tmp_path, files | ({"layouts/_markdown/alert.vm": "#super()"} if has_own_hook else {})
    )
    assert texts(read_page(output, "a/"), "blockquote/p") == ["Tip", "Rest."]
    for name in ("atom.xml", "index.html", "b/index.html"):
        assert ("note-title" in (output / name).read_text()) == has_own_hook


def test_an_alert_that_is_written_in_html_gets_its_label(tmp_path):
    files = {"content/a.md": '<blockquote class="markdown-alert-tip"><p>Rest.</p></blockquote>'}
    output = build_silently(tmp_path, files | {"sitegen.yaml": "language: de"})
    assert texts(read_page(output, "a/"), "blockquote/p") == ["Tipp", "Rest."]


def test_adding_and_removing_an_alert_hook_takes_the_themes_label_off_and_on(tmp_path):
    hook = tmp_path / "layouts/_markdown/alert.vm"

    def paragraphs(files):
        return texts(read_page(build_silently(tmp_path, files), "a/"), "blockquote/p")

    assert paragraphs({"content/a.md": "> [!TIP]\n> Rest."}) == ["Tip", "Rest."]
    plain = '<blockquote class="markdown-alert-$alert.kind">\n$alert.body\n</blockquote>'
    assert paragraphs({"layouts/_markdown/alert.vm": plain}) == ["Rest."]
    hook.unlink()
    assert paragraphs({}) == ["Tip", "Rest."]
