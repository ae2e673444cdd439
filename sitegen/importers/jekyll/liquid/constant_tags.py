"""Writes as plain Markdown the Liquid that is the same in every build, such as a link or a code block."""

import re

from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.liquid.highlight import highlighted_html, with_fence
from sitegen.importers.jekyll.liquid.parsing import OUTPUT, RAW, TEXT, Token, block_end, marker
from sitegen.importers.jekyll.liquid.statements import Translator
from sitegen.importers.vtl import UntranslatableError

_ADDRESS = re.compile(
    r"""(?:(?P<quote>["'])(?P<path>[^"']*)(?P=quote)|site\.(?P<setting>url|baseurl|github\.url))"""
    r"(?P<filters>(?:\s*\|\s*(?:relative_url|absolute_url|(?:pre|ap)pend:\s*site\.(?:base)?url))*)"
)
_BEFORE_A_LINK = re.compile(r"""(?:\]\(\s*<?|\]:\s*|\b(?:href|src|srcset|poster|data-\w+)=["']?)\Z""")


def with_markers(translator: Translator, document: Document, tokens: list[Token]) -> str:
    """The text of the tokens, with a marker for each that must run in every build."""
    text, index = "", 0
    while index < len(tokens):
        token, end = tokens[index], index
        try:
            end = block_end(tokens, index) if token.name in ("comment", "highlight") else index
            text = _with_tokens(translator, document, tokens, text, index, end)
        except UntranslatableError as error:
            text += translator.commented_out([token], error)
        index = end + 1
    return text


def _with_tokens(
    translator: Translator, page: Document, tokens: list[Token], text: str, index: int, end: int
) -> str:
    """The text so far, and the Markdown or the marker for the tokens from `index` to `end`."""
    token, inside = tokens[index], tokens[index + 1 : end]
    site, line = translator.site, text.rpartition("\n")[2]
    if token.name == TEXT:
        return text + token.text
    if token.name == RAW:
        site.new.report.converted("raw blocks")
        return _with_raw(tokens, text, index)
    if token.name == "comment":
        site.new.report.left_out(page.page.path, token.line, "a comment, which Jekyll did not publish")
        return text
    if token.name == "highlight":
        site.new.report.converted("highlight blocks")
        code = "".join(map(_unwrapped, inside))
        if not page.is_markdown:
            return text + highlighted_html(token, code)
        return with_fence(text, token, code, _after(tokens, end))
    if token.name in ("link", "post_url"):
        target = translator.link(token)
        document = site.linked(token.name, token.text)
        is_link = _BEFORE_A_LINK.search(line) or not document
        return text + (target.replace(" ", "%20") if is_link or not document else document.url)
    if token.name == OUTPUT and token.text == "site.baseurl" and not site.config.baseurl:
        return text + ("/" if _BEFORE_A_LINK.search(line) and _after(tokens, index)[:1] in ")\"'" else "")
    address = _ADDRESS.fullmatch(token.text) if token.name == OUTPUT else None
    if address and (address["setting"] or address["filters"]) and _BEFORE_A_LINK.search(line):
        site.new.report.converted("URL filters and site.baseurl")
        path = address["path"] or ""
        if address["setting"]:  # sitegen puts the sub-path before a link that starts with a slash.
            return text + ("/" if re.match(r"""[)"'#]""", _after(tokens, index)) else "")
        return text + (path if "://" in path else f"/{path.lstrip('/')}")
    if token.name == OUTPUT and re.fullmatch(r"""(["'])((?!\1).)*\1""", token.text):
        return text + token.text[1:-1]
    return text + marker(index)


def _after(tokens: list[Token], index: int) -> str:
    following = tokens[index + 1 : index + 2]
    return "" if not following else following[0].text if following[0].is_text else "$"


def _with_raw(tokens: list[Token], text: str, index: int) -> str:
    """A `raw` or `endraw` that is alone on its line takes the line with it."""
    content, line = tokens[index].text, text.rpartition("\n")[2]
    if not line.strip() and (opening := re.match(r"[ \t]*\n", content)):
        text, content = text.removesuffix(line), content[opening.end() :]
    if _after(tokens, index).startswith("\n"):
        content = re.sub(r"\n[ \t]*\Z", "", content)
    return text + content


def _unwrapped(token: Token) -> str:
    return token.text if token.name == RAW else token.source
