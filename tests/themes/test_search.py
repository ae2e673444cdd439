import pytest

from tests.themes.sites import build_silently, indexed_texts

pytestmark = pytest.mark.slow

PAGE = """
| Path | Holds |
| --- | --- |
| `data/` | Tables |

<dl><dt>Term</dt><dd>Meaning</dd></dl><details><summary>Folded</summary>Inside</details>
"""


@pytest.mark.parametrize("minify", ["false", "true"])
def test_the_words_of_neighbouring_cells_and_terms_stay_apart(tmp_path, minify):
    files = {"sitegen.yaml": f"search: true\nminify: {minify}", "content/a.md": PAGE}
    text = indexed_texts(build_silently(tmp_path, files))["/a/"]
    assert text.replace(".", "") == "a Path Holds data/ Tables Term Meaning Folded Inside"


def test_a_page_with_no_html_tag_is_indexed(site):
    site.settings("search: true").build({"content/a.md": "Oak"})
    assert '"page_count": 1' in site.read("pagefind/pagefind-entry.json")
