"""The `gfm` flavor: pyromark, plus what GitHub adds to it."""

from functools import cache, partial

from pyromark import Markdown, Options

from sitegen.content.html.headings import apply_explicit_ids
from sitegen.content.markdown.code.blocks import Fence, code_block, fenced_block, is_deferred
from sitegen.content.markdown.east_asian import join_lines
from sitegen.content.markdown.gfm.autolinks import (
    escape_urls,
    has_bare_addresses,
    has_mangled_url,
    link_bare_addresses,
)
from sitegen.content.markdown.gfm.footnotes import gather_footnotes
from sitegen.content.markdown.masking import drop_fillers, free_emphasis, mask, unmask
from sitegen.content.markdown.parser import OPTIONS, blank_code, bounded_html, fence_infos, with_hard_breaks
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.patterns import lazy_pattern

_FENCE_LINE = lazy_pattern(r"(?:```++|~~~++)(.*)")


def to_html(text: str, settings: MarkdownSettings) -> str:
    """Converts Markdown as GitHub does."""
    source = free_emphasis(mask(text, "gfm", math=settings.math), "gfm")

    def convert(markdown: str) -> str:
        if settings.hard_wraps:
            markdown = with_hard_breaks(markdown, _options(False, settings.definition_lists))
        html = bounded_html(_converter_for(markdown, settings), markdown)
        return apply_explicit_ids(html if source == text else drop_fillers(html))

    html = convert(source)
    if has_bare_addresses(html):
        if has_mangled_url(html):
            html = convert(escape_urls(source, blank_code(source, with_html=True)))
        html = link_bare_addresses(html)
    if "^" in text and "[^" in text:
        html = gather_footnotes(html, settings.footnote_ids)
    html = join_lines(html)
    return html if source == text else unmask(html, settings.heading_ids)


def _converter_for(text: str, settings: MarkdownSettings) -> Markdown:
    """The converter for a text.

    pyromark tells a highlighter only a fence's first word, so a page that needs more is parsed twice.
    """
    lines = set(_FENCE_LINE.findall(text)) if settings.may_defer_fences else ()
    if not any(is_deferred(Fence(info, text), settings) for info in lines):
        return _converter(settings.highlight, settings.smart_punctuation, settings.definition_lists)
    infos = iter(fence_infos(text))

    def block(_first_word: str | None, code: str) -> str:
        info = next(infos)
        return code_block(None, code) if info is None else fenced_block(Fence(info, code), settings)

    return Markdown(options=_options(settings.smart_punctuation, settings.definition_lists), highlight=block)


@cache
def _converter(highlight: bool, smart_punctuation: bool, definition_lists: bool) -> Markdown:
    options = _options(smart_punctuation, definition_lists)
    return Markdown(options=options, highlight=partial(code_block, highlight=highlight))


def _options(smart_punctuation: bool, definition_lists: bool) -> Options:
    options = OPTIONS | Options.ENABLE_SMART_PUNCTUATION if smart_punctuation else OPTIONS
    return options | Options.ENABLE_DEFINITION_LIST if definition_lists else options
