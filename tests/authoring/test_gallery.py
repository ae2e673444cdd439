"""The gallery as the server sends it. tests/browser/test_gallery.py looks at it."""

import html
import io
import re

import pytest
from PIL import Image

from sitegen.pipeline import Options
from sitegen.serve.gallery import PATH, Gallery
from tests.serve.running import FILES, serving, write

LIBRARY = """#**
 * Says <hello> with `code`.
 * @param name Who.
 * @example #greet("Ada")
 * @example #greet(nme="Ada")
 *#
#macro(greet $name)<b>Hello $name</b>#end"""


def frames(page):
    return [html.unescape(each) for each in re.findall(r'srcdoc="([^"]*)"', page)]


def gallery_of(site, files):
    return Gallery(str(site.write(files).root), Options(preview_origin="http://127.0.0.1:1"))


def test_the_server_shows_examples_and_errors_and_serves_their_styles(tmp_path):
    files = FILES | {"macros/m.vm": LIBRARY, "sitegen.yaml": "theme: bare\nbase_url: /docs/"}
    with serving(write(tmp_path, files)) as running:
        assert running.get("/_sitegen/macros").headers["Location"] == PATH
        page = running.get(PATH).text
        assert "Says &lt;hello&gt; with <code>code</code>." in page
        assert "the macro greet has no parameter nme" in page
        assert "livereload.js" in page
        (frame,) = frames(page)
        assert "<b>Hello Ada</b>" in frame
        assert running.get(re.search(r'stylesheet" href="([^"]*)', frame)[1]).text == FILES["static/site.css"]
        for name in ("gone.css", "../../../sitegen.yaml", "a/index.html"):
            assert running.get(f"{PATH}files/{name}").status == 404
        assert all(report.ok and not report.diagnostics for report in running.reports)


def test_a_build_has_no_trace_of_it(site):
    site.build({"macros/m.vm": LIBRARY})
    assert [name for name in site.outputs() if "_sitegen" in name or "Ada" in site.read(name)] == []


def test_an_example_stands_in_the_elements_that_hold_a_page_s_text(site):
    layout = """<html lang="de"><head><style>p > a {}</style></head><body class="wide"><nav><p>Menu</nav>
<main><img src="x"><h1>$page.title</h1><div class="prose">$page.content</div></main><script>go()</script>"""
    (frame,) = frames(gallery_of(site, {"macros/m.vm": LIBRARY, "layouts/page.vm": layout}).page().decode())
    frame = frame.replace(' data-sitegen-holder role="none"', "")
    assert frame.startswith('<!doctype html><html lang="de">')
    assert "<style>p > a {}</style>" in frame
    assert frame.endswith(
        '<body class="wide"><main><div class="prose"><b>Hello Ada</b></div></main>'
        "<script>go()</script></body></html>"
    )


def test_an_image_that_only_an_example_asks_for_is_served(site):
    picture = io.BytesIO()
    Image.new("RGB", (40, 20)).save(picture, "png")
    library = '#** @example #thumb() *#\n#macro(thumb)<img src="$site.image("a.png", 10)">#end'
    gallery = gallery_of(site, {"macros/m.vm": library, "static/a.png": picture.getvalue()})
    name = re.search(rf'src="{PATH}files/([^"]*)', frames(gallery.page().decode())[0])[1]
    assert Image.open(io.BytesIO(gallery.file(name))).size == (10, 5)


@pytest.mark.parametrize(
    ("files", "text"),
    [
        ({}, "No macros yet"),
        ({"macros/m.vm": "#macro(a)#end"}, "No example yet"),
        ({"macros/m.vm": "#** @example #a() *#\n#macro(a)#end"}, "It prints nothing"),
        ({"macros/m.vm": "#macro(a)"}, "#macro is never closed"),
        ({"sitegen.yaml": "theme: gone"}, "there is no theme"),
        ({"macros/m.vm": LIBRARY, "layouts/page.vm": '#parse("gone.vm")'}, "Hello Ada"),
    ],
)
def test_there_is_a_page_whatever_state_the_site_is_in(site, files, text):
    gallery = gallery_of(site, files)
    assert text in gallery.page().decode()
    assert gallery.file("gone.css") is None
