"""Runs the Liquid in a Sass file that has front matter, as Jekyll does before it compiles one."""

import re
from collections.abc import Mapping
from difflib import SequenceMatcher

from liquid import Environment, FalsyStrictUndefined
from liquid.exceptions import LiquidError, UndefinedError, UnknownFilterError

from sitegen.diagnostics import Diagnostic, SiteError, place_of
from sitegen.model.address import Address
from sitegen.model.urls import EXTERNAL
from sitegen.patterns import lazy_pattern

_COMMENT_LINE = lazy_pattern(r"^[ \t]*//(?!.*\{%).*", re.MULTILINE)
_HINTS = {
    UndefinedError: "add it to 'params' in sitegen.yaml, or give it a value with | default: \"...\"",
    UnknownFilterError: "Sass has Liquid's own filters, relative_url and absolute_url",
}
_OTHER_HINT = "Sass has Liquid's own tags, and none of Jekyll's; in place of an include, write @import"


class _Liquid(Environment):
    """Liquid with an end to its loops."""

    loop_iteration_limit = 100_000
    output_stream_limit = 50_000_000
    suppress_blank_control_flow_blocks = False


def run_liquid(text: str, path: str, variables: Mapping[str, object], address: Address) -> str:
    """The Sass that the text gives. To print a missing value is an error, since that breaks the CSS."""

    def relative_url(value: object) -> str:
        url = str(value)
        return url if EXTERNAL.match(url) else address.base_path + url.lstrip("/")

    def absolute_url(value: object) -> str:
        url = str(value)
        return url if EXTERNAL.match(url) else address.origin + relative_url(url)

    liquid, text = _Liquid(undefined=FalsyStrictUndefined), _COMMENT_LINE.sub("", text)
    del liquid.tags["include"], liquid.tags["render"]
    liquid.add_filter("relative_url", relative_url)
    liquid.add_filter("absolute_url", absolute_url)
    try:
        return liquid.from_string(text).render(variables)
    except LiquidError as error:
        place = (
            place_of(text, error.token.start_index) if error.token and error.token.source == text else (0, 0)
        )
        message = f"the Liquid here cannot be run: {error.message}"
        hint = _HINTS.get(type(error), _OTHER_HINT)
        raise SiteError(Diagnostic("error", message, path, *place, hint=hint)) from None


def line_as_written(written: str, rendered: str, line: int) -> int:
    """The line of the source that gave a line of Liquid's output."""
    matcher = SequenceMatcher(None, written.split("\n"), rendered.split("\n"), autojunk=False)
    for _, start, end, rendered_start, rendered_end in matcher.get_opcodes():
        if rendered_start < line <= rendered_end:
            return max(min(start + line - rendered_start, end), 1)
    return line
