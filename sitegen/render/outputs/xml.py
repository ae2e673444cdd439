"""Text as well-formed XML."""

import re
from html import escape

DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def element(name: str, text: object = None, **attributes: str) -> str:
    start = name + "".join(f' {key}="{xml_text(value)}"' for key, value in attributes.items())
    return f"<{start}/>" if text is None else f"<{start}>{xml_text(text)}</{name}>"


def xml_text(value: object) -> str:
    return escape(_FORBIDDEN.sub("", str(value)), quote=False).replace('"', "&quot;")
