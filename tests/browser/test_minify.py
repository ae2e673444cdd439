"""Each site is built with and without `minify`, and Chromium must make the same of every page."""

import re
import shutil
from pathlib import Path

import pytest

import sitegen

pytestmark = pytest.mark.slow

REPOSITORY = Path(__file__).parents[2]
REAL_POSTS = REPOSITORY.parent / "shared/real-content"
HARD_STYLESHEETS = {
    "hard.css": r"""@import "sassy.css";
        .poem, [data-raw] { white-space: pre }
        @media screen { .md\:lines { white-space: pre-line } }""",
    "sassy.scss": """@use "sass:color";
        @use "sass:math";
        .sassy {
          white-space: pre-wrap;
          color: color.adjust(#639, $lightness: 13.3%);
          background: rgba(255, 0, 0, 0.5) linear-gradient(transparent, #ffffff 0%);
          width: calc(100% - #{math.div(10px, 3)} * 2);
          margin: 0.5em -0.25em 0px (-1px);
          flex: 1 1 0%;
          transition: color 0s, width 0.50s;
          font-family: "Times New Roman", serif;
          grid-template-areas: "a  b" "c  d";
          > b + b::before { content: "→  \\f101  é" }
          :not(i) :is(b, i), b:nth-child(2n + 1) { top: 1px }
          @media (min-width: 10px) and (not (max-width: 5px)) { padding: 3px }
        }""",
}
# A line for each element, and one for each run of text with the boxes of its lines. White space in text is
# compared as it is rendered, but exactly where a script may read it. A stylesheet's name and integrity value
# follow its bytes, which compressing changes.
DESCRIBE = """async () => {
  await document.fonts.ready;
  const lines = [document.compatMode, document.title, document.body.innerText];
  const boxes = thing => [...thing.getClientRects()].filter(box => box.width && box.height)
    .map(box => [box.x, box.y, box.width, box.height].map(side => side.toFixed(1))).join(" ");
  const style = (element, pseudo) => {
    const computed = getComputedStyle(element, pseudo);
    if (pseudo && computed.content === "none") return "";
    let hash = 0;
    const values = names.map(name => computed.getPropertyValue(name)).join().replaceAll(location.origin, "");
    for (let at = 0; at < values.length; at++) hash = (hash * 31 + values.charCodeAt(at)) | 0;
    return hash;
  };
  const names = [...getComputedStyle(document.body)].filter(name => !name.startsWith("--"));
  const comments = [], walker = document.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
  while (walker.nextNode()) comments.push(walker.currentNode);
  comments.forEach(comment => comment.remove());
  document.normalize();
  const seen = new Set();
  const visit = (node, path) => {
    if (node.nodeType === Node.TEXT_NODE) {
      const {sheet} = node.parentElement;
      const data = sheet ? [...sheet.cssRules].map(rule => rule.cssText).join() : node.data;
      const exact = node.parentElement.closest("pre, code, textarea, script, svg, math, [data-source]");
      const text = exact ? data : data.replace(/[ \\t\\n]+/g, " ");
      const range = new Range();
      range.selectNode(node);
      if (text !== " " || node.parentElement.closest("body")) lines.push(`${path} "${text}" ${boxes(range)}`);
      return;
    }
    const attributes = [...node.attributes].filter(each => each.name !== "integrity")
      .map(each => `${each.name}=${each.value.replace(/\\.[0-9a-f]{10}\\.css$/, ".css")}`);
    path += `/${node.nodeName}.${node.getAttribute("class") ?? ""}`;
    // Reading every property is slow, so it is done once for each kind of element in each kind of place.
    const styles = seen.has(path) ? [] : [null, "::before", "::after"].map(pseudo => style(node, pseudo));
    seen.add(path);
    lines.push(`${path} ${attributes} ${node.value} ${node.content?.textContent} ${boxes(node)} ${styles}`);
    node.childNodes.forEach(child => visit(child, path));
  };
  visit(document.documentElement, "");
  return lines.join("\\0").replaceAll(location.origin, "");
}"""


def sample_site(root):
    shutil.copytree(REPOSITORY / "sample_site", root, ignore=shutil.ignore_patterns("public", ".sitegen"))


def manual(root):
    shutil.copytree(REPOSITORY / "docs", root / "content")
    shutil.copy(REPOSITORY / ".ci/manual/sitegen.yaml", root)


def real_posts(root):
    if not REAL_POSTS.is_dir():
        pytest.skip("there is no folder of real posts beside the repository")
    shutil.copytree(REAL_POSTS, root / "content")
    (root / "sitegen.yaml").write_text("")


def hard_cases(root):
    html = Path(__file__).with_name("hard_to_minify.html").read_text(encoding="utf-8")
    files = {f"static/{name}": text for name, text in HARD_STYLESHEETS.items()}
    files |= {"sitegen.yaml": "", "content/index.md": "", "layouts/home.vm": f"#[[{html}]]#"}
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")


def built(root, minify):
    settings, output = root / "sitegen.yaml", root.with_name(f"minify-{minify}")
    others = re.sub(r"(?m)^minify:.*", "", settings.read_text(encoding="utf-8"))
    settings.write_text(f"{others}\nminify: {minify}\n", encoding="utf-8")
    report = sitegen.build(root, output=output, base_url="https://example.org/")
    assert not [each for each in report.diagnostics if each.severity == "error"]
    return output


@pytest.mark.parametrize("write_site", [hard_cases, sample_site, manual, real_posts])
def test_minifying_changes_nothing_but_the_size(write_site, tmp_path, new_page, host_folder):
    write_site(tmp_path / "site")
    plain, minified = (built(tmp_path / "site", minify) for minify in ("false", "true"))
    names = [file.relative_to(plain).as_posix() for file in sorted(plain.rglob("*.html"))]
    assert names
    tabs = [(new_page(reduced_motion="reduce"), host_folder(folder)) for folder in (plain, minified)]
    for name in names:
        before, after = ((folder / name).read_bytes() for folder in (plain, minified))
        assert len(after) < len(before), name
        if b'http-equiv="refresh"' not in before:
            expected, actual = (described(page, origin + name) for page, origin in tabs)
            assert actual == expected, name


def described(page, url):
    page.goto(url)
    return page.evaluate(DESCRIBE).split("\0")
