"""However a file was saved, it gives the site that a clean file gives."""

import pytest

from tests.sites import BARE_THEME, page, run_sitegen, tree

FILES = {
    "sitegen.yaml": "theme: bare\ntitle: Café\n",
    "themes/bare/theme.yaml": "params:\n  word: thème\n",
    "i18n/en.yaml": "hello: Héllo\n",
    "content/a.md": "---\ntitle: Crème\n---\n# Brûlée\n\n```\none\ntwo\n```\n",
    "content/b.md": '+++\ntitle = "Thé"\n+++\n#bold("é")\n',
    "content/c.html": "---\ntitle: Pâté\n---\n<p>é</p>\n",
    "content/d.txt.vm": "## é\n$site.title\n",
    "data/y.yaml": "a: |\n  é\n  b\n",
    "data/j.json": '{\n"a": "é"\n}\n',
    "data/t.toml": 'a = "é"\n',
    "data/c.csv": 'a,b\né,"x\ny"\n',
    "macros/bold.vm": "#macro(bold $text)\n<b>à $text</b>\n#end\n",
    "layouts/page.vm": "é $page.title $page.content\n$site.data $site.params $site.strings.hello\n",
    "layouts/home.ftl": "<#if true>\nà ${page.title}\n</#if>\n",
    "layouts/404.jetx": "#if(true)\nà ${page.title}\n#end\n",
}
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
}


def published(site):
    return {name: data for name, data in tree(site.public).items() if name[0] != "."}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_every_kind_of_file_reads_as_the_clean_one(site, save):
    site.build(FILES)
    clean = published(site)
    assert site.read("a").startswith('é Crème <h1 id="brûlée">Brûlée</h1>\n<pre><code>one\ntwo\n</code>')
    site.build({name: save(text) for name, text in FILES.items()}, clean=True)
    assert published(site) == clean


def test_a_legacy_code_page_reads_the_same_and_warns_once_for_each_file(site):
    site.build(FILES)
    clean = published(site)
    report = site.attempt({name: text.encode("cp1252") for name, text in FILES.items()}, clean=True)
    assert published(site) == clean
    assert sorted((each.path, each.severity) for each in report.diagnostics) == [
        (name, "warning") for name in sorted(FILES)
    ]


@pytest.mark.parametrize("name", ["content/a.md", "data/a.csv", "layouts/page.vm", "sitegen.yaml"])
def test_a_binary_file_is_an_error_that_names_it(site, name):
    error = site.error({name: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1"})
    assert (error.path, error.message.partition(":")[0]) == (name, "not a text file")


def test_html_with_no_front_matter_is_copied_byte_for_byte(site):
    site.build({"content/old.html": b"<p>caf\xe9\r\n"})
    assert (site.public / "old.html").read_bytes() == b"<p>caf\xe9\r\n"


def test_the_machines_zone_and_locale_never_matter(site):
    layout = BARE_THEME["page"] + '$page.date.format("d MMMM yyyy HH:mm Z")'
    site.write({"content/日本語.md": page(title="é", date="2024-03-01"), "layouts/page.vm": layout})
    machine = {"TZ": "America/Los_Angeles", "LC_ALL": "C", "LANG": "de_DE.ISO-8859-1"}
    assert run_sitegen("build", site.root, env=machine).returncode == 0
    assert site.read("日本語") == "é|1 March 2024 00:00 +0000"
    assert "<published>2024-03-01T00:00:00+00:00<" in site.read("atom.xml")
    assert "<lastmod>2024-03-01" in site.read("sitemap.xml")
