"""Text as well-formed XML."""

from html import escape

from sitegen.patterns import lazy_pattern

DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'
_FORBIDDEN = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def element(name: str, text: object = None, **attributes: str) -> str:
    start = name
    for key, value in attributes.items():
        start += f' {key}="{xml_text(value)}"'
    return f"<{start}/>" if text is None else f"<{start}>{xml_text(text)}</{name}>"


def xml_text(value: object) -> str:
    return escape(_FORBIDDEN.sub("", str(value)), quote=False).replace('"', "&quot;")
