"""The `gfm` flavor: pyromark, plus what GitHub adds to it."""

from functools import cache, partial
from typing import TYPE_CHECKING

from pyromark import Markdown, Options

from sitegen.content.markdown.autolinks import (
    escape_urls,
    has_bare_addresses,
    has_mangled_url,
    link_bare_addresses,
)
from sitegen.content.markdown.code_blocks import code_block
from sitegen.content.markdown.footnotes import gather_footnotes
from sitegen.content.markdown.formulas import escape_formulas
from sitegen.content.markdown.headings import apply_explicit_ids
from sitegen.content.markdown.parser import OPTIONS, blank_code, bounded_html
from sitegen.content.markdown.shortcodes import escape_shortcodes

if TYPE_CHECKING:
    from sitegen.content.settings import MarkdownSettings


def to_html(text: str, settings: "MarkdownSettings") -> str:
    converter = _converter(settings.highlight, settings.smart_punctuation)
    text = escape_formulas(text)
    html = escape_shortcodes(apply_explicit_ids(bounded_html(converter, text)))
    if has_bare_addresses(html):
        if has_mangled_url(html):
            text = escape_urls(text, blank_code(text, with_html=True))
            html = escape_shortcodes(apply_explicit_ids(bounded_html(converter, text)))
        html = link_bare_addresses(html)
    return gather_footnotes(html) if "^" in text and "[^" in text else html


@cache
def _converter(highlight: bool, smart_punctuation: bool) -> Markdown:
    options = OPTIONS | Options.ENABLE_SMART_PUNCTUATION if smart_punctuation else OPTIONS
    return Markdown(options=options, highlight=partial(code_block, highlight=highlight))
