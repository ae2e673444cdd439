"""Keeps data from becoming a URL that runs a script.

Whether "JavaScript: the good parts" is prose or a script depends on where it stands, which is not known
when it is printed. So its colon is written as a mark, and only output that has marks is read as HTML.
"""

import re
from collections.abc import Callable, Iterator
from html import unescape
from typing import NamedTuple

from engine.runtime.hosting import Observer
from engine.runtime.markup import mark_colons, names_script, spelt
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
_IN_HANDLER = rf"""(?i)(?:\A|(?P<quote>["'`])){_URL}"""
_NAVIGATION = r"\b(?:location|open|href|src|action|navigate)\b"
_PROSE = r"(?s)\w+: (?!.*(?:\w[(`]|=)).*"
_DEEPEST_FRAME = 3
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
        return _MARK.sub(":", _with_blocked(html, self._blocks)) if _MARK.search(html) else html

    def _blocks(self, script: "_Script") -> bool:
        if script.url in self._allowed:
            return False
        if location := self._unreported.pop(script.mark, None):
            source = self._observer.source_of(script.url)
            where = f"in {source}" if source else "where it comes from"
            hint = f"correct the URL {where}; if the script is meant, write it in the template"
            self._observer.warn("script-url", location.source.error(script.message, location.offset, hint))
        return True


class _Script(NamedTuple):
    """A script URL in an attribute, and the mark that stood for its colon."""

    url: str
    attribute: str
    mark: str

    @property
    def message(self) -> str:
        shown = self.url if len(self.url) <= 60 else self.url[:57] + "..."
        return f"{shown!r} would run a script, so the attribute {self.attribute} is {BLOCKED} instead"


def block_script_urls(html: str, blocks: Callable[[str, str], bool]) -> str:
    """HTML without marks, with each script URL blocked for which `blocks(url, message)` is true."""
    if not names_script(unescape(html)):
        return html
    return _with_blocked(html, lambda script: blocks(script.url, script.message), is_marked=False)


def _with_blocked(html: str, blocks: Callable[[_Script], bool], is_marked: bool = True) -> str:
    def resolve(tag: re.Match[str]) -> str:
        if not tag["attributes"] or (is_marked and not _MARK.search(tag["attributes"])):
            return tag[0]
        parts, copied = [], tag.start()
        for attribute, scripts in _attributes_of(tag, is_marked):
            if any(map(blocks, scripts)):
                start, end = attribute.span(attribute.lastindex or 0)
                parts += [html[copied:start], BLOCKED]
                copied = end
        return "".join(parts) + html[copied : tag.end()]

    return re.sub(_TAG, resolve, html)


def _attributes_of(
    tag: re.Match[str], is_marked: bool, depth: int = 0
) -> Iterator[tuple[re.Match[str], Iterator[_Script]]]:
    """Each attribute of a tag, with the script URLs in it."""
    element = tag["name"].lower().rpartition(":")[2]
    attributes = list(re.compile(_ATTRIBUTE).finditer(tag.string, *tag.span("attributes")))
    values = [(each[1].lower(), unescape(each[2] or each[3] or each[4] or "")) for each in attributes]
    refreshes = any(name == "http-equiv" and value.strip().lower() == "refresh" for name, value in values)
    for attribute, (name, written) in zip(attributes, values, strict=True):
        value = written if is_marked else mark_colons(written, chr(_FIRST_MARK))
        if name == "srcdoc":
            yield attribute, _in_document(value, is_marked, depth + 1)
        elif name.startswith("on"):
            yield attribute, _in_handler(value, name)
        elif urls := _url_pattern(element, name, refreshes):
            yield attribute, _in_urls(value, name, urls, element)


def _in_urls(value: str, name: str, pattern: str, element: str) -> Iterator[_Script]:
    for found in re.finditer(pattern, value):
        url = _MARK.sub(":", value[found.start("url") :])
        if not found["data"] or _is_active(url, element):
            yield _Script(url, name, found["mark"])


def _in_handler(code: str, name: str) -> Iterator[_Script]:
    """The script URLs in an event handler.

    A string may be prose, as in `share('JavaScript: a tour')`, unless the handler goes to a URL.
    """
    for found in re.finditer(_IN_HANDLER, code):
        rest = _MARK.sub(":", code[found.start("url") :])
        url = rest.rpartition(found["quote"])[0] or rest if found["quote"] else rest
        is_script = not re.fullmatch(_PROSE, url) or re.search(_NAVIGATION, code)
        if is_script and (not found["data"] or _is_active(url, "")):
            yield _Script(url, name, found["mark"])


def _in_document(html: str, is_marked: bool, depth: int) -> Iterator[_Script]:
    """The script URLs in a `srcdoc`. Frames may nest without end, so past some depth any mark counts."""
    if depth > _DEEPEST_FRAME:
        yield from (_Script(_MARK.sub(":", html), "srcdoc", mark) for mark in _MARK.findall(html)[:1])
        return
    for tag in re.finditer(_TAG, html):
        for _, scripts in _attributes_of(tag, is_marked, depth) if tag["attributes"] else ():
            yield from (script._replace(attribute="srcdoc") for script in scripts)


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
