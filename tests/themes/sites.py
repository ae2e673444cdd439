"""Builds a site from a table of files, and reads its pages back as element trees."""

import gzip
import json
from html.parser import HTMLParser
from pathlib import Path
from xml.etree.ElementTree import TreeBuilder

from sitegen.pipeline import Builder, Options

PROJECT = Path(__file__).parents[2]
VOID_TAGS = {"br", "hr", "img", "input", "link", "meta"}


def build_silently(site, files=None, **options):
    """The output folder of a build that had nothing to report."""
    (site / "content").mkdir(parents=True, exist_ok=True)
    for name, content in (files or {}).items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    builder = Builder(site, Options(strict=True, **options))
    report = builder.build()
    assert report.diagnostics == ()
    assert report.ok
    return builder.output


class StrictParser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, {name: value or "" for name, value in attributes})
        if tag in VOID_TAGS:
            self.tree.end(tag)

    def handle_endtag(self, tag):
        if tag not in VOID_TAGS:
            assert self.tree.end(tag).tag == tag

    def handle_data(self, data):
        self.tree.data(data)


def read_page(output, path=""):
    """Fails if an element is left open."""
    parser = StrictParser()
    parser.feed((output / (path if path.endswith(".html") else f"{path}index.html")).read_text("utf-8"))
    return parser.tree.close()


def texts(element, path):
    return [" ".join("".join(found.itertext()).split()) for found in element.iterfind(f".//{path}")]


def values(element, path, attribute):
    return [found.get(attribute) for found in element.iterfind(f".//{path}")]


def indexed_texts(output):
    """The text that a search can find, by each page's URL."""
    fragments = (gzip.decompress(file.read_bytes()) for file in (output / "pagefind/fragment").iterdir())
    pages = (json.loads(data[data.index(b"{") :]) for data in fragments)
    return {page["url"]: page["content"] for page in pages}


def post(front_matter, body="Some text."):
    return f"---\n{front_matter}\n---\n{body}\n"
