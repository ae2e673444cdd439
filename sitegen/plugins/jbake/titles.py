"""An AsciiDoc title as JBake has it: HTML, with the replacements that AsciiDoc makes in text."""

import re

_REPLACEMENTS = {
    r"&(?!#?\w+;)": "&amp;",
    "->": "&#8594;",
    "=>": "&#8658;",
    "<": "&lt;",
    ">": "&gt;",
    r"\(C\)": "&#169;",
    r"\(R\)": "&#174;",
    r"\(TM\)": "&#8482;",
    " -- ": "&#8201;&#8212;&#8201;",
    r"(?<=\w)--(?=\w)": "&#8212;&#8203;",
    r"\.\.\.": "&#8230;&#8203;",
    "’": "&#8217;",
}


def title_html(title: str) -> str:
    for pattern, replacement in _REPLACEMENTS.items():
        title = re.sub(pattern, replacement, title)
    return title
