"""The outline of a page: its titles, anchors, images and text, whichever theme wrote its HTML."""

import re
import unicodedata
from dataclasses import dataclass, field
from urllib.parse import unquote

from sitegen.content.html.tags import ATTRIBUTES, COMMENT, read_attributes, unescape, whole_elements

_UNSEEN = whole_elements("script", "style", "svg", "math", "template", "noscript", "button", "select")
_TAG = re.compile(rf"<(?:{COMMENT}|{_UNSEEN}|(/?)([a-zA-Z][\w:-]*+)({ATTRIBUTES})>)")
_HEADINGS = {f"h{level}" for level in range(1, 7)}
_BLOCKS = {"p", "li", "pre", "td", "th", "dd", "dt", "div", "blockquote", "figcaption", "summary", "title"}
_BLOCKS |= {"ul", "ol", "tr", "section", "article", "main", "body", "label", "header", *_HEADINGS}
_THEME_ELEMENTS = ("nav", "footer", "form")
_CONTENT_ELEMENTS = ("article", "main")
# Scripts that put no spaces between words count each letter as one.
_WORD = re.compile(r"[\u0e00-\u0eff\u3040-\u9fff]|[^\W_\u0e00-\u0eff\u3040-\u9fff]+")
# A script drew these in the old site, and the new one may have MathML for them.
_FORMULA = re.compile(r"\\\(.{0,2000}?\\\)|\\\[.{0,2000}?\\\]|\$\$.{0,2000}?\$\$", re.DOTALL)
_REFRESH_URL = re.compile(r"""\burl\s*=\s*['"]?([^'"]+)""", re.IGNORECASE)


@dataclass
class Part:
    """The headings' ids, the images' file names and the blocks of text in a part of a page."""

    anchors: list[str] = field(default_factory=list)
    images: list[str] = field(default_factory=list)
    blocks: list[str] = field(default_factory=list)


@dataclass
class Outline:
    """One page. `content` is its `<article>`, or else its `<main>`, or else all but its navigation."""

    titles: list[str] = field(default_factory=list)  # the `<title>` and each `<h1>`
    ids: set[str] = field(default_factory=set)
    redirect: str = ""
    whole: Part = field(default_factory=Part)
    content: Part = field(default_factory=Part)


def words_of(text: str) -> list[str]:
    """The words in small letters. Punctuation differs between converters, and is dropped."""
    return _WORD.findall(unicodedata.normalize("NFKC", text).casefold())


def read_outline(html: str) -> Outline:
    """The outline of a page's HTML."""
    outline, outside_theme = Outline(), Part()
    by_element = {name: Part() for name in _CONTENT_ELEMENTS}
    depths = dict.fromkeys((*_THEME_ELEMENTS, *_CONTENT_ELEMENTS), 0)
    parts, pieces, block, position = [outline.whole, outside_theme], list[str](), "", 0
    for tag in _TAG.finditer(f"{html}</body>"):
        pieces.append(html[position : tag.start()])
        name, is_closer, position = (tag[2] or "").lower(), bool(tag[1]), tag.end()
        if name == "br":
            pieces.append(" ")
        if name in _BLOCKS or name in depths:
            if text := " ".join(_FORMULA.sub(" ", unescape("".join(pieces))).split()):
                outline.titles += [text] if block in ("title", "h1") else []
                for part in parts:
                    part.blocks += [text] if block != "title" else []
            pieces, block = [], "" if is_closer else name
        if name in depths:
            depths[name] = max(depths[name] + (-1 if is_closer else 1), 0)
            inside = [outside_theme, *(part for each, part in by_element.items() if depths[each])]
            parts = [outline.whole, *([] if any(map(depths.get, _THEME_ELEMENTS)) else inside)]
        if name and "=" in tag[3] and (name in ("img", "meta", "a") or "id=" in tag[3]):
            _note_tag(outline, parts, name, read_attributes(tag[3]), block in _HEADINGS)
    outline.content = next((part for part in by_element.values() if part.blocks), outside_theme)
    return outline


def _note_tag(
    outline: Outline, parts: list[Part], name: str, attributes: dict[str, str], in_heading: bool
) -> None:
    anchor = attributes.get("id") or (attributes.get("name", "") if name == "a" else "")
    if anchor:
        outline.ids.add(anchor)
    image = attributes.get("src", "") if name == "img" else ""
    for part in parts:
        if anchor and in_heading and (name in _HEADINGS or name == "a"):
            part.anchors.append(anchor)
        if image and not image.startswith("data:"):
            part.images.append(unquote(re.split("[?#]", image)[0].rstrip("/").rpartition("/")[2]))
    is_refresh = name == "meta" and attributes.get("http-equiv", "").lower() == "refresh"
    if is_refresh and (target := _REFRESH_URL.search(attributes.get("content", ""))):
        outline.redirect = target[1].strip()
