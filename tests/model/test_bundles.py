"""`$page.files`."""

from random import Random

from sitegen.authoring.checks import check_site
from sitegen.pipeline import Options
from tests.pipeline.edits import picture
from tests.sites import page

NAMES = "#foreach($f in $page.files)$f.name #end"


def test_a_bundle_has_its_files_in_natural_order(site):
    files = {f"content/trip/{name}": "x" for name in ("10.webp", "2 a.JPG", "more/map.unknown")}
    files["content/trip/index.md"] = page(slug="oslo")
    site.settings("base_url: /docs/")
    assert site.show("#foreach($f in $page.files)$f.name|$f|$f.type;#end", files, at="oslo").split(";") == [
        "2 a.JPG|/docs/oslo/2%20a.JPG|image/jpeg",
        "10.webp|/docs/oslo/10.webp|image/webp",
        "more/map.unknown|/docs/oslo/more/map.unknown|application/octet-stream",
        "",
    ]


def test_each_file_belongs_to_the_nearest_page_even_if_that_is_a_draft(site):
    texts = ("own", "a/beside", "b/inside", "c/secret", "d/secret")
    files = {f"content/posts/{name}.txt": "" for name in texts}
    files |= {f"content/posts/{name}.md": "" for name in ("a", "b/index", "e")}
    files |= {f"content/posts/{name}.md": page(draft="true") for name in ("c", "d/index")}
    site.build({**files, "layouts/page.vm": NAMES, "layouts/section.vm": NAMES})
    shown = [site.read(f"posts/{name}") for name in ("", "a", "b", "e")]
    assert shown == ["own.txt ", "beside.txt ", "inside.txt ", ""]


def test_a_file_with_a_language_belongs_to_that_translation(site):
    files = {f"content/t/{name}": "" for name in ("index.md", "index.de.md", "a.txt", "b.de.txt")}
    site.settings("languages: [en, de]").build({**files, "layouts/page.vm": NAMES})
    assert (site.read("t"), site.read("de/t")) == ("a.txt ", "a.txt b.de.txt ")


def test_a_file_is_an_image_from_any_page(site):
    files = {
        "content/2024-01-01-t/index.md": page(slug="x"),
        "content/2024-01-01-t/a #1 é%.png": picture(Random(1)),
    }
    template = '#foreach($f in $site.page("x").files)$site.image($f, 3).width#end'
    assert site.settings("base_url: /docs/").show(template, files) == "3"


def test_check_knows_the_fields_of_a_file(site):
    layout = "#foreach($f in $page.files)$f.url $f.nmae#end #foreach($p in $page.related)$p.url#end $site.env"
    site.write({"layouts/unused.vm": layout, "content/a.md": ""})
    (found,) = check_site(site.root, Options(), (), None).diagnostics
    assert "nmae" in found.message
