"""Turns bare URLs and e-mail addresses into links, by GitHub's rules."""

import re

from sitegen.content.html.tags import ANY_TAG, COMMENT, escape_attribute, unescape, whole_elements
from sitegen.patterns import lazy_pattern

# Each opens with a literal, which `re` finds far faster than one of several alternatives.
_SCHEME = lazy_pattern(r'://(?<!="https://)(?<!="http://)')
_WWW = lazy_pattern(r"www\.(?<!/www\.)")
_EMAIL = lazy_pattern(r"@(?<=[\w.+-]@)[\w-]++\.[a-zA-Z0-9]")
_UNLINKED = whole_elements("a", "code", "pre", "script", "style", "textarea", "svg")
_NOT_TEXT = lazy_pattern(rf"(<(?:{_UNLINKED}|{COMMENT}|{ANY_TAG}))")
# A URL ends at a space, a tag, a quotation mark, Chinese and Japanese punctuation, or a masked shortcode.
_URL_ENDS = r'\s<>"“”\u3000-\u303f\uff01\uff08\uff09\uff0c\uff1a\uff1b\uff1f\ufdd6-\ufdef'
# One that follows `="` is the argument of another generator's shortcode, and stays text with it.
_ADDRESS = lazy_pattern(
    r"""(?:(?<![a-zA-Z0-9])(?<!=["'“‘])(?i:https?)://|(?<![^\s*_~(])www\.)(?=[^\W_])"""
    rf"(?:[^&{_URL_ENDS}]++|&(?!lt;|gt;|quot;))+"
    r"|(?<![\w.+/:@-])(?:mailto:)?(?P<user>[a-zA-Z0-9._+-]++)@[a-zA-Z0-9_-]++(?>(?:\.[a-zA-Z0-9_-]++)+)(?![@/]|:\S)"
)
_URL_TAIL = lazy_pattern(r'://[^\s<>"–—…’]*+(<(?:em|strong|del)>|[–—…’])?')
_SOURCE_URL = lazy_pattern(rf"(?<![<a-zA-Z0-9])https?://[^{_URL_ENDS}]++")
_ACTIVE = lazy_pattern(r"\\?[_*~.'-]")
_HOST = lazy_pattern(r"(?:\w+://)?([\w.-]*)")
_OPENERS = {")": "(", "]": "[", "}": "{"}


def has_bare_addresses(html: str) -> bool:
    """Whether the HTML may have a bare URL or e-mail address. False positives are possible."""
    return bool(("@" in html and _EMAIL.search(html)) or _SCHEME.search(html) or _WWW.search(html))


def has_mangled_url(html: str) -> bool:
    """Whether part of a bare URL, such as `/__init__.py` or `a--b`, was read as emphasis or punctuation."""
    return any(found[1] for found in _URL_TAIL.finditer(html))


def escape_urls(text: str, prose: str) -> str:
    """Markdown with backslashes in its bare URLs. `prose` is the text with its code and HTML blanked out."""
    pieces: list[str] = []
    copied = 0
    for found in _SOURCE_URL.finditer(prose):
        url = found[0][: _url_length(found[0])]
        pieces += text[copied : found.start()], _ACTIVE.sub(lambda mark: "\\" + mark[0][-1], url)
        copied = found.start() + len(url)
    return "".join(pieces) + text[copied:]


def link_bare_addresses(html: str) -> str:
    """The HTML with each bare address as a link."""
    pieces = _NOT_TEXT.split(html)
    for index in range(0, len(pieces), 2):
        text = pieces[index]
        if "@" in text or "://" in text or "www." in text:
            pieces[index] = _ADDRESS.sub(_link, text)
    return "".join(pieces)


def _url_length(text: str) -> int:
    """How much of `text` is URL: the rest is the sentence's punctuation, or closes its brackets."""
    spare = {closer: text.count(closer) - text.count(opener) for closer, opener in _OPENERS.items()}
    end = len(text)
    while end:
        last = text[end - 1]
        if spare.get(last, 0) > 0:
            spare[last] -= 1
        elif last not in "?!.,:;*_~'’…" or text.endswith("&amp;", 0, end):
            break
        end -= 1
    return end


def _link(found: re.Match[str]) -> str:
    text = found[0]
    if found["user"]:
        if not text[-1].isalpha():  # `package@1.2.3` is a version.
            return text
        return f'<a href="mailto:{text.removeprefix("mailto:")}">{text}</a>'
    shown = text[: _url_length(text)]
    host = _HOST.match(shown)
    if host and "_" in "".join(host[1].split(".")[-2:]):
        return text
    url = escape_attribute(unescape(f"http://{shown}" if shown.startswith("www.") else shown))
    return f'<a href="{url}">{shown}</a>{text[len(shown) :]}'
