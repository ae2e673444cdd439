"""Finds the elements in which a stylesheet makes white space count, so that minifying leaves them alone.

Each rule is reduced to a simple selector that matches at least as much: "div", ".poem", "#verse",
"[data-raw" or ANY.
"""

import re
from collections.abc import Iterator
from urllib.parse import unquote, urljoin

from sitegen.content.files.names import suffix_of
from sitegen.render.assets.urls import asset_bytes, without_fingerprint
from sitegen.render.snapshot import Snapshot

ANY = "*"
PRESERVING = (
    r"(?i)(?<![\w-])white-space(?:-collapse)?\s*:\s*+"
    r"(?!(?:normal|nowrap|collapse|inherit|initial|unset|revert)\s*(?:[;}!]|\Z))"
)
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
LITERAL = rf"""{_STRING}|\\.|(?i:url)\([^"')]*+\)"""
_LITERAL_OR_COMMENT = rf"(?s)({LITERAL})|/\*.*?(?:\*/|\Z)"
_STATEMENT = rf"(?s)((?:{LITERAL}|[^{{}};])*+)([{{}};]|\Z)"
_IMPORT = r"""(?i)@import\s*(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s);]+))"""
_ESCAPE = r"\\(?:([0-9a-f]{1,5})\s?|(.))"
_NAME = r"(?:[\w-]|[^\x00-\x7f]|\\[0-9a-f]{1,5}\s?|\\.)++"
_SELECTOR_TOKEN = rf"{_STRING}|(?:[.#:]|\[\s*)?{_NAME}|\s*[,>+~]\s*|\s+|."
_FONT_SERVICE = r"(?:https?:)?//fonts\."
# A browser makes these elements up where a page has no tags for them.
_IMPLIED = {"html": ANY, "body": ANY, "tbody": "table", "tr": "table", "colgroup": "table"}


def linked_selectors(snapshot: Snapshot, url: str) -> list[str]:
    """The selectors of the stylesheet at a URL and of those that it imports.

    A stylesheet that is not the site's own may match anything.
    """
    selectors, urls = set[str](), [url]
    for each in urls:
        css = "" if re.match(_FONT_SERVICE, each) else _stylesheet(snapshot, each)
        if css is None:
            return [ANY]
        selectors.update(selectors_in(css))
        urls += {absolute_url(each, other) for other in imports_in(css)}.difference(urls)
    return sorted(selectors)


def absolute_url(base: str, url: str) -> str:
    url = url.strip()
    return url if "//" in url or "//" in base else urljoin(base, url)


def imports_in(css: str) -> list[str]:
    return ["".join(forms) for forms in re.findall(_IMPORT, css)]


def selectors_in(css: str) -> Iterator[str]:
    if not re.search(PRESERVING, css):
        return
    preludes: list[str] = []
    for text, end in re.findall(_STATEMENT, re.sub(_LITERAL_OR_COMMENT, lambda found: found[1] or "", css)):
        if end == "{":
            preludes.append(text.strip().lower())
            continue
        if re.search(PRESERVING, text):
            rules = [prelude for prelude in preludes if not prelude.startswith("@")]
            is_animated = any("keyframes" in prelude for prelude in preludes)
            yield from _subjects(rules[-1]) if rules and not is_animated else [ANY]
        if end == "}" and preludes:
            preludes.pop()


def _stylesheet(snapshot: Snapshot, url: str) -> str | None:
    address = snapshot.site.address
    path = re.split("[?#]", url.removeprefix(address.origin))[0]
    if not path.startswith(address.base_path) or suffix_of(path) != ".css":
        return None
    output = unquote(path.removeprefix(address.base_path))
    if source := snapshot.copied.get(output):
        return snapshot.sources.read(source).decode("utf-8-sig", "replace")
    name = without_fingerprint(output)
    if name in snapshot.stylesheets or (name != output and snapshot.sources.find(f"static/{name}")):
        return asset_bytes(snapshot, name).decode("utf-8-sig", "replace")
    return None


def _subjects(selector_list: str) -> Iterator[str]:
    """For each selector, a test of the element that it styles, or else of an ancestor."""
    ancestor, subject, depth = ANY, "", 0
    for token in [*re.findall(_SELECTOR_TOKEN, selector_list), ","]:
        mark = token.strip()
        if depth or mark == "(":
            depth += (mark == "(" or mark.startswith("[")) - (mark in (")", "]"))
        elif mark == ",":
            yield _IMPLIED.get(subject or ancestor, subject or ancestor)
            ancestor, subject = ANY, ""
        elif mark in ("", ">"):
            ancestor, subject = subject or ancestor, ""
        elif mark in ("+", "~", "|"):
            subject = ""
        elif mark.startswith("["):
            subject, depth = subject or f"[{mark[1:].strip()}", 1
        elif re.fullmatch(rf"[.#]?{_NAME}", token):
            subject = re.sub(_ESCAPE, lambda found: found[2] or chr(int(found[1], 16)), token).lower()
    if depth:
        yield ANY
