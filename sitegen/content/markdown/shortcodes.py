"""Keeps Hugo's `{{<name>}}` as text, which Markdown would take for an HTML tag."""

import re

_TIGHT_SHORTCODE = re.compile(r"\{\{<([^<>]*+)>\}\}")


def escape_shortcodes(html: str) -> str:
    return _TIGHT_SHORTCODE.sub(r"{{&lt;\1&gt;}}", html) if "{" in html else html
