"""Just enough HTML syntax to work on rendered text, in patterns that take linear time on any input."""

import re

from sitegen.patterns import lazy_pattern

# Groups repeat as `(?>(?:...)*)` throughout this package: Python before 3.11.5 gets `(?:...)*+` wrong.

# What stands between a tag's name and its `>`. A bare `<` ends the attempt, so no text is read twice.
ATTRIBUTES = r"""(?=[\s/>])(?>(?:[^<>"']++|"[^"]*+"|'[^']*+')*)"""
# The patterns below follow a `<`. An element that is never closed runs to the end, as in a browser.
COMMENT = r"!--(?s:.*?)(?:-->|\Z)"
ANY_TAG = rf"/?[a-zA-Z][\w:-]*+{ATTRIBUTES}>"

# What follows a heading's opening tag, up to the next tag of any heading.
HEADING_CONTENT = r"(?>(?:[^<]++|<(?!/?[hH][1-6][\s>]))*)"


def whole_elements(*names: str) -> str:
    """A pattern, to follow a `<`, for these elements with all that they hold."""
    elements = (rf"{name}(?=[\s>])(?>(?:[^<]++|<(?!/{name}\s*>))*)(?:</{name}\s*>)?" for name in names)
    return f"(?i:{'|'.join(elements)})"


_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S++)))?""")
_ENTITY = lazy_pattern(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z][a-zA-Z0-9]{1,31});")
_COMMON_ENTITIES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'", "&#39;": "'"}
_MARKUP = lazy_pattern(rf"<(?:{COMMENT}|{whole_elements('script', 'style')}|{ANY_TAG})")
_LINE_BREAK = lazy_pattern(r"<(?=br[\s/>]|/(?:td|th|li|p|div|h[1-6])>)")
_RAW_TEXT_ENDS = {name: lazy_pattern(rf"</(?i:{name})[\s/>]") for name in ("script", "style", "textarea")}

find_attributes = _ATTRIBUTE.finditer


def attribute_value(attribute: re.Match[str]) -> str:
    """The decoded value of a match from `find_attributes`."""
    return unescape(attribute[2] or attribute[3] or attribute[4] or "")


def read_attributes(text: str) -> dict[str, str]:
    """A tag's decoded attributes, by their names in small letters."""
    return {found[1].lower(): attribute_value(found) for found in find_attributes(text)}


def raw_text_end(html: str, tag: str, start: int) -> int:
    """Where tags count again, after an opening tag that ends at `start`: in a script, `<a>` is text."""
    if tag not in _RAW_TEXT_ENDS:
        return start
    closing = _RAW_TEXT_ENDS[tag].search(html, start)
    return closing.start() if closing else len(html)


def escape(text: str) -> str:
    """Text as the content of an element."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def escape_attribute(text: str) -> str:
    """Text as the value of an attribute in double quotes."""
    return escape(text).replace('"', "&quot;")


def unescape(text: str) -> str:
    """Decodes only entities that end in `;`, so that `?a=1&copy=2` stays a query."""
    return _ENTITY.sub(_decode_entity, text) if "&" in text else text


def _decode_entity(found: re.Match[str]) -> str:
    if found[0] in _COMMON_ENTITIES:
        return _COMMON_ENTITIES[found[0]]
    import html.entities

    return html.unescape(found[0]) if found[0][1] == "#" else html.entities.html5.get(found[0][1:], found[0])


def plain_text(html: str) -> str:
    """What a reader sees, on one line."""
    if "<" in html:
        html = _MARKUP.sub("", _LINE_BREAK.sub(" <", html))
    return " ".join(unescape(html).split())
