import base64
import gzip
import hashlib
import io
import re
import shutil

import pytest
from PIL import Image

from tests.sites import tree


def png(width, height):
    stream = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(stream, "PNG")
    return stream.getvalue()


def test_an_asset_is_named_by_its_content_and_has_an_integrity_value(site):
    template = '#set($css = $site.asset("css/site.css"))$css $css.integrity'
    url, integrity = site.show(template, {"themes/bare/static/css/site.css": "a{}"}).split()
    assert re.fullmatch(r"/css/site\.[0-9a-f]{10}\.css", url)
    assert integrity == "sha384-" + base64.b64encode(hashlib.sha384(b"a{}").digest()).decode()
    assert site.build({"static/css/site.css": "b{}"}).removed == (url[1:],)
    assert site.read(site.read("a").split()[0][1:]) == "b{}"


def test_urls_in_a_stylesheet_still_resolve_under_a_sub_path(site):
    css = 'a{b:url(../i.png);c:url("/i.png");d:url(//host/i.png);e:url(/x/i.png)}'
    url = site.settings("base_url: /x/").show('$site.asset("css/a.css")', {"static/css/a.css": css})
    assert site.read(url.removeprefix("/x/")) == css.replace('"/i.png', '"/x/i.png')


def test_a_missing_asset_is_an_error_at_the_call(site):
    error = site.error({"layouts/home.vm": '\n$site.asset("sight.css")', "static/site.css": ""})
    assert (error.path, error.line, "did you mean 'site.css'" in error.message) == (
        "layouts/home.vm",
        2,
        True,
    )


def test_an_image_is_resized_once_and_has_a_srcset(site):
    template = (
        '#set($i = $site.image("p.png", {"widths": [10, 20], "format": "webp"}))$i.width $i.height $i.srcset'
    )
    width, height, small, _, large, _ = site.show(template, {"content/p.png": png(40, 20)}).split()
    assert (width, height) == ("20", "10")
    assert [Image.open(site.public / url[1:]).size for url in (small, large)] == [(10, 5), (20, 10)]
    assert not any(key.endswith(".webp") for key in site.build({"layouts/page.vm": f" {template}"}).rendered)
    assert len(site.build({"layouts/page.vm": ""}).removed) == 2


def test_an_image_takes_a_width_a_height_and_a_format(site):
    assert site.show('$site.image("p.png", 8, 8, "jpeg")', {"static/p.png": png(40, 20)}).endswith(".8x8.jpg")


def test_an_image_can_be_looked_for_beside_another_page(site):
    files = {"content/b/index.md": "", "content/b/p.png": png(40, 20)}
    assert site.show('$site.image("p.png", {"page": $site.page("b")}).url', files).startswith("/b/p.")


def test_a_local_markdown_image_gets_its_size(site):
    site.build({"content/a.md": "![x](/p.png)", "static/p.png": png(4, 2)})
    site.build({"static/p.png": png(6, 3)})
    assert all(part in site.read("a") for part in ('width="6"', 'height="3"', 'loading="lazy"'))


@pytest.mark.parametrize(
    ("size", "suffix", "made"),
    [
        ((40, 20), ".webp", (40, 20)),
        ((20, 17_000), ".png", (20, 17_000)),
        ((1, 70_000), ".png", (1, 70_000)),
        ((40_000, 1), ".webp", (1440, 1)),
    ],
)
def test_a_figure_takes_an_image_of_any_shape(site, size, suffix, made):
    site.build({"sitegen.yaml": "", "content/a.md": '#figure("p.png", "P")', "content/p.png": png(*size)})
    url = re.search(r'<figure>\s*<img src="/([^"]+)"', site.read("a"))[1]
    assert url.endswith(suffix)
    assert Image.open(site.public / url).size == made


def test_a_very_wide_image_keeps_its_ends(site):
    picture, stream = Image.new("RGB", (3000, 10), "white"), io.BytesIO()
    picture.paste("black", (0, 0, 200, 10))
    picture.save(stream, "PNG")
    url = site.show('$site.image("p.png", {"width": 480})', {"content/p.png": stream.getvalue()})
    assert Image.open(site.public / url[1:]).getpixel((0, 0)) == (0, 0, 0)


@pytest.mark.parametrize("kind", ["gif", "png", "webp"])
def test_a_figure_shows_an_animation_as_it_is(site, kind):
    stream, frames = io.BytesIO(), [Image.new("RGB", (8, 4), colour) for colour in ("red", "blue")]
    frames[0].save(stream, kind, save_all=True, append_images=frames[1:])
    files = {"content/a.md": f'#figure("p.{kind}", "P")', f"content/p.{kind}": stream.getvalue()}
    site.build({"sitegen.yaml": "", **files})
    assert f'<img src="/p.{kind}" alt="P" width="8" height="4" loading' in site.read("a")


def test_the_search_index_is_exact_and_is_skipped_when_no_page_changed(site):
    layout = '<html lang="$site.language"><body><h1>$title</h1>$page.content</body></html>'
    site.settings("search: true\nlanguages: [en, de]")
    site.show(layout, {"content/a.md": "walrus", "content/a.de.md": "Walross", "content/b.md": "seal"})
    assert site.build({"static/x.txt": ""}).rendered == ("x.txt",)
    site.build({"content/a.md": "narwhal"})
    rebuilt = tree(site.public)
    text = b"".join(gzip.decompress(data) for name, data in rebuilt.items() if name.endswith(".pf_fragment"))
    assert (b"narwhal" in text, b"walrus" in text) == (True, False)
    for folder in (site.public, site.root / ".sitegen"):
        shutil.rmtree(folder)
    site.build()
    assert tree(site.public) == rebuilt


def test_an_icon_passes_through_and_another_format_is_not_called_damaged(site):
    files = {"static/a.ico": b"\0\0\1\0", "static/a.heic": ""}
    assert site.show('$site.image("a.ico", 16)', files) == "/a.ico"
    assert "cannot be resized" in site.error({"layouts/page.vm": '$site.image("a.heic")'}).message
