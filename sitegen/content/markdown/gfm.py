"""The `gfm` flavor: pyromark, plus what GitHub adds to it."""

from functools import cache, partial
from typing import TYPE_CHECKING

from pyromark import Markdown, Options

from sitegen.content.markdown.autolinks import link_bare_addresses
from sitegen.content.markdown.footnotes import gather_footnotes
from sitegen.content.markdown.headings import apply_explicit_ids
from sitegen.content.markdown.code_blocks import code_block
from sitegen.content.markdown.shortcodes import escape_shortcodes

if TYPE_CHECKING:
    from sitegen.content.settings import MarkdownSettings

OPTIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_GFM
)


def to_html(text: str, settings: "MarkdownSettings") -> str:
    html = _converter(settings.highlight, settings.smart_punctuation).html(text)
    html = link_bare_addresses(escape_shortcodes(apply_explicit_ids(html)))
    return gather_footnotes(html) if "^" in text and "[^" in text else html


@cache
def _converter(highlight: bool, smart_punctuation: bool) -> Markdown:
    options = OPTIONS | Options.ENABLE_SMART_PUNCTUATION if smart_punctuation else OPTIONS
    return Markdown(options=options, highlight=partial(code_block, highlight=highlight))
