"""The `gfm` flavor: pyromark, plus what GitHub adds to it."""

from functools import cache, partial

from pyromark import Markdown, Options

from sitegen.content.html.headings import apply_explicit_ids
from sitegen.content.markdown.autolinks import (
    escape_urls,
    has_bare_addresses,
    has_mangled_url,
    link_bare_addresses,
)
from sitegen.content.markdown.code_blocks import code_block
from sitegen.content.markdown.east_asian import join_lines
from sitegen.content.markdown.footnotes import gather_footnotes
from sitegen.content.markdown.masking import drop_fillers, free_emphasis, mask, unmask
from sitegen.content.markdown.parser import OPTIONS, blank_code, bounded_html
from sitegen.content.markdown.settings import MarkdownSettings


def to_html(text: str, settings: MarkdownSettings) -> str:
    """Converts Markdown as GitHub does."""
    converter = _converter(settings.highlight, settings.smart_punctuation)
    source = free_emphasis(mask(text, "gfm"), "gfm")

    def convert(markdown: str) -> str:
        html = bounded_html(converter, markdown)
        return apply_explicit_ids(html if source == text else drop_fillers(html))

    html = convert(source)
    if has_bare_addresses(html):
        if has_mangled_url(html):
            html = convert(escape_urls(source, blank_code(source, with_html=True)))
        html = link_bare_addresses(html)
    if "^" in text and "[^" in text:
        html = gather_footnotes(html)
    html = join_lines(html)
    return html if source == text else unmask(html)


@cache
def _converter(highlight: bool, smart_punctuation: bool) -> Markdown:
    options = OPTIONS | Options.ENABLE_SMART_PUNCTUATION if smart_punctuation else OPTIONS
    return Markdown(options=options, highlight=partial(code_block, highlight=highlight))
