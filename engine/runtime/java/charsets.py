"""Character sets by name, and Java's URLEncoder and URLDecoder."""

import codecs

from engine.runtime.java.failures import JavaError

# Python has these as codecs, but they are no character sets, and some take quadratic time.
_TRANSFORMS = frozenset({"idna", "punycode", "undefined", "unicode-escape", "raw-unicode-escape"})


def checked_charset(name: str) -> str:
    try:
        "".encode(name)
        if codecs.lookup(name).name not in _TRANSFORMS:
            return name
    except (LookupError, ValueError):
        pass
    raise JavaError(f'"{name[:40]}" is not a known character set')


def encode_url(text: str, charset: str = "utf-8") -> str:
    from urllib.parse import quote_plus

    return quote_plus(text, "*", checked_charset(charset), "replace").replace("~", "%7E")


def decode_url(text: str, charset: str = "utf-8") -> str:
    from urllib.parse import unquote_plus

    return unquote_plus(text, checked_charset(charset))
