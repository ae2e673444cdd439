"""Keeps data from becoming a URL that runs a script.

Whether "JavaScript: the good parts" is prose or a script depends on where it stands, which is not known
when it is printed. So its colon is written as a mark, and only output that has marks is read as HTML.
"""

import re
from collections.abc import Iterator
from html import unescape

from engine.runtime.hosting import Observer
from engine.runtime.markup import spelt
from engine.runtime.tracebacks import Location

BLOCKED = "about:invalid"

# Lone surrogates, one for each place that printed a suspect value.
_FIRST_MARK, _LAST_MARK = 0xD800, 0xDBFF
_MARK = re.compile(f"[{chr(_FIRST_MARK)}-{chr(_LAST_MARK)}]")

_SPACE = r"\t\n\f\r "
# Most renders have no mark, so the patterns from here on are compiled only when they are used.
_VALUE = rf"""(?:"([^"]*+)"?|'([^']*+)'?|([^{_SPACE}>]*+))"""
_ATTRIBUTE = rf"([^{_SPACE}/>][^{_SPACE}/>=]*+)(?:[{_SPACE}]*+=[{_SPACE}]*+{_VALUE})?"
_ATTRIBUTES = rf"""(?:[^>=]++|=[{_SPACE}]*+(?:"[^"]*+"?|'[^']*+'?|[^{_SPACE}>]*+))*+"""
# A comment, or a start tag together with any content of it in which a `<` opens no tag.
_TAG = (
    r"(?is)<!(?=--).*?(?:--!?>|\Z)"
    rf"|<(?P<name>(?P<raw>script|style|textarea)(?=[{_SPACE}>])|[a-z][^{_SPACE}/>]*+)(?P<attributes>{_ATTRIBUTES})"
    r"(?(raw)(?:(?<!/)>.*?(?=</(?P=raw)|\Z))?)"
)

_BLANK = r"\s\x00-\x1f\ufeff"
_SCHEME = f"{spelt('javascript', 'vbscript')}|(?P<data>{spelt('data')})"
_URL = f"[{_BLANK}]*+(?P<url>(?:{_SCHEME})(?P<mark>{_MARK.pattern}))"
_ONE_URL = rf"(?i)\A{_URL}"
_URL_LIST = rf"(?i)(?:\A|[,;]|(?<=[^{_BLANK}])\s){_URL}"
_REFRESH = rf"""(?i)\A[\s\d.]*+[;,]?\s*+(?:url\s*+=\s*+)?["']?{_URL}"""
_URL_ATTRIBUTES = {
    **dict.fromkeys(("href", "src", "action", "formaction", "data", "poster", "cite"), _ONE_URL),
    **dict.fromkeys(("background", "longdesc", "manifest", "codebase"), _ONE_URL),
    **dict.fromkeys(("srcset", "imagesrcset", "ping"), _URL_LIST),
}
_ANIMATED_VALUES = frozenset({"to", "from", "values"})  # With these, SVG can set an href.
_SHOWS_IMAGES = frozenset({"img", "source", "image", "feimage", "link", "video", "input"})
_ACTIVE_TYPE = r"[^,;]*?(?:html|xml|xsl|(?:java|ecma|j|vb)script)"


class ScriptUrls:
    """The marks that one render has written, and the script URLs that its templates spell out."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer
        self._marks: dict[Location | None, str] = {}
        self._unreported: dict[str, Location | None] = {}
        self._allowed: set[str] = set()

    def mark(self, location: Location | None) -> str:
        """What to write for a colon that is printed at this place."""
        if location not in self._marks:
            self._marks[location] = chr(min(_FIRST_MARK + len(self._marks), _LAST_MARK))
            self._unreported[self._marks[location]] = location
        return self._marks[location]

    def allow(self, url: str) -> None:
        self._allowed.add(url)

    def resolve(self, html: str) -> str:
        if not _MARK.search(html):
            return html
        return _MARK.sub(":", re.sub(_TAG, self._resolve_tag, html))

    def _resolve_tag(self, tag: re.Match[str]) -> str:
        if not tag["attributes"] or not _MARK.search(tag["attributes"]):
            return tag[0]
        parts, copied = [], tag.start()
        for start, end in self._blocked_values(tag):
            parts += [tag.string[copied:start], BLOCKED]
            copied = end
        return "".join(parts) + tag.string[copied : tag.end()]

    def _blocked_values(self, tag: re.Match[str]) -> Iterator[tuple[int, int]]:
        element = tag["name"].lower().rpartition(":")[2]
        attributes = list(re.compile(_ATTRIBUTE).finditer(tag.string, *tag.span("attributes")))
        values = [(each[1].lower(), unescape(each[2] or each[3] or each[4] or "")) for each in attributes]
        refreshes = any(name == "http-equiv" and value.strip().lower() == "refresh" for name, value in values)
        for attribute, (name, value) in zip(attributes, values, strict=True):
            urls = _url_pattern(element, name, refreshes)
            for found in re.finditer(urls, value) if urls else ():
                url = _MARK.sub(":", value[found.start("url") :])
                if url not in self._allowed and (not found["data"] or _is_active(url, element)):
                    self._report(found["mark"], url, name)
                    yield attribute.span(attribute.lastindex or 0)
                    break

    def _report(self, mark: str, url: str, attribute: str) -> None:
        if location := self._unreported.pop(mark, None):
            shown = url if len(url) <= 60 else url[:57] + "..."
            message = f"{shown!r} would run a script, so the attribute {attribute} is {BLOCKED} instead"
            hint = "correct the URL where it comes from; if the script is meant, write it in the template"
            self._observer.warn("script-url", location.source.error(message, location.offset, hint))


def _url_pattern(element: str, attribute: str, refreshes: bool) -> str | None:
    if attribute == "content":
        return _REFRESH if refreshes else None
    if element in ("animate", "set") and attribute in _ANIMATED_VALUES:
        return _URL_LIST
    return _URL_ATTRIBUTES.get("href" if attribute.endswith(":href") else attribute)


def _is_active(url: str, element: str) -> bool:
    """Whether a data: URL can run a script. An SVG file cannot while it is shown as an image."""
    media_type = re.sub(r"[\x00-\x20]", "", url.partition(":")[2].partition(",")[0]).lower()
    if media_type.startswith("image/") and element in _SHOWS_IMAGES:
        return False
    return element == "script" or bool(re.match(_ACTIVE_TYPE, media_type))
