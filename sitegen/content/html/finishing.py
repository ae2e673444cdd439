"""The one pass that turns converted HTML into a body, whatever wrote the HTML."""

import re

from sitegen.content.html.body import Body, Heading, Links
from sitegen.content.html.headings import UniqueIds, heading_title, nest_headings
from sitegen.content.html.summaries import summarise
from sitegen.content.html.tags import (
    ANY_TAG,
    ATTRIBUTES,
    COMMENT,
    HEADING_CONTENT,
    attribute_value,
    escape_attribute,
    find_attributes,
    raw_text_end,
    read_attributes,
    unescape,
    whole_elements,
)
from sitegen.content.html.urls import map_css_urls, rewrite_urls
from sitegen.patterns import lazy_pattern

# The first branches are the forms that converters write, which need no attribute parsing.
# The commonest tags that never need a change are passed over before them.
_STOP = lazy_pattern(
    r'<(?=[!a-zA-Z][^>])(?!a href="https?://[^"]*+">|(?:strong|em|li|t[dhr]|code)>|span class="\w*+">)'
    r'(?:a href="(?P<href>[^"\s]++)">'
    r"|h(?P<level>[1-6])>(?P<words>[^<&]++)</h(?P=level)>"
    r'|(?P<code>pre class="highlight" data-lang=)'
    rf"|(?P<tag>(?i:h[1-6]|script|style|textarea)(?=>)|[a-zA-Z][\w:-]*+(?!>))(?P<attributes>{ATTRIBUTES})>"
    rf"|(?P<comment>{COMMENT}))"
)
_HEADINGS = {f"h{level}" for level in range(1, 7)}
_CONTENT = lazy_pattern(HEADING_CONTENT)
_MORE = lazy_pattern(r"<!--\s*+more\s*+-->", re.IGNORECASE)
_TAG = lazy_pattern(rf"<(?:{COMMENT}|{whole_elements('script')}|({ANY_TAG}))")
_OPENING_TITLE = lazy_pattern(
    rf"(?>(?:\s++|<(?>{COMMENT}))*)<[hH]1{ATTRIBUTES}>{HEADING_CONTENT}(?:</[hH]1\s*>)?"
)


def finish(html: str, links: Links, heading_ids: str = "github") -> Body:
    """Resolves the URLs, gives the headings ids, and finds the summary."""
    ids = UniqueIds(_written_ids(html) if "id=" in html else (), heading_ids)
    explicit: set[str] = set()
    headings: list[Heading] = []
    pieces: list[str] = []
    more = None
    copied = position = 0
    while found := _STOP.search(html, position):
        start, position = found.span()
        kind = found.lastgroup
        if kind == "href":
            target = unescape(found[kind])
            if (url := links.link(target)) == target:
                continue
            written = f'<a href="{escape_attribute(url)}">'
        elif kind == "words":
            level, words = found.group("level", "words")
            title = " ".join(words.split())
            headings.append(Heading(int(level), ids.for_heading(title), title, []))
            written = f'<h{level} id="{escape_attribute(headings[-1].id)}">{words}</h{level}>'
        elif kind == "code":
            position = html.find("</pre>", position) + 1 or len(html)
            continue
        elif kind == "comment":
            if more is None and _MORE.match(found[0]):
                more = sum(map(len, pieces)) + start - copied
            continue
        else:
            tag = found["tag"].lower()
            attributes = rewrite_urls(tag, found["attributes"], links)
            if tag in _HEADINGS:
                content = _CONTENT.match(html, position)
                title = heading_title(content[0] if content else "")
                anchor, attributes = _identify(attributes, title, ids, explicit)
                headings.append(Heading(int(tag[1]), anchor, title, []))
            position = raw_text_end(html, tag, position)
            text = html[found.end() : position]
            text = map_css_urls(text, links.link) if tag == "style" else text
            written = f"<{found['tag']}{attributes}>{text}"
        pieces += html[copied:start], written
        copied = position
    pieces.append(html[copied:])
    html = "".join(pieces)
    opening = _OPENING_TITLE.match(html)
    summary, description, span = summarise(html, opening.end() if opening else 0, more)
    return Body(html, summary, description, nest_headings(headings), opening is not None, span)


def _written_ids(html: str) -> list[str]:
    """The ids that the author chose, which no generated one may take."""
    return [read_attributes(tag[:-1]).get("id", "") for tag in _TAG.findall(html) if "id=" in tag]


def _identify(attributes: str, title: str, ids: UniqueIds, explicit: set[str]) -> tuple[str, str]:
    """A heading's id and its attributes with that id. `explicit` collects the written ids seen so far."""
    wanted = ""
    for found in find_attributes(attributes):
        if found[1].lower() == "id":
            wanted = attribute_value(found)
            if wanted and wanted not in explicit:
                explicit.add(wanted)
                return wanted, attributes
            attributes = attributes[: found.start()].rstrip() + attributes[found.end() :]
            break
    anchor = ids.claim(wanted) if wanted else ids.for_heading(title)
    return anchor, f' id="{escape_attribute(anchor)}"{attributes}'
