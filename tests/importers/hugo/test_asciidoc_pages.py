import shutil

import pytest

from tests.sites import page

pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize("theme", ["bundled"]),
    pytest.mark.skipif(not shutil.which("asciidoctor"), reason="needs Asciidoctor"),
]

BODY = """\
== {product}

See link:{{< relref "b.adoc" >}}[B] and {{< badge "new" >}}.

{{< highlight go >}}
x := 1
{{< /highlight >}}

{{< tabs >}}Inside{{< /tabs >}}
"""


def test_asciidoc_pages_keep_their_urls_and_show_no_shortcodes(imported):
    site = imported({
        "hugo.toml": '[markup.asciidocExt.attributes]\nproduct = "Teapot"',
        "layouts/shortcodes/badge.html": "<b>{{ .Get 0 }}</b>",
        "content/a/index.adoc": page(BODY, title="A"),
        "content/a/notes.txt": "",
        "content/b.adoc": page(":slug: other\n\nB", title="B"),
        "content/c.md": page('[A]({{< ref "a" >}})', title="C"),
    })  # fmt: skip
    assert site.has("a/notes.txt", "b/index.html")
    html = site.read("public/a/index.html")
    assert all(
        part in html for part in ('id="_teapot"', 'href="/b/">B<', "<b>new</b>", "Inside", "language-go")
    )
    assert "{{" not in html
    assert 'href="/a/">A<' in site.read("public/c/index.html")
    assert "index.adoc:12`: AsciiDoc cannot call a macro for 'tabs'" in site.read("IMPORT-REPORT.md")
