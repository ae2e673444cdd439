"""Makes the parts of a URL out of names."""

import re
import unicodedata
from zlib import crc32

_ALREADY_A_SLUG = re.compile(r"[a-z0-9]+(?:-[a-z0-9]+)*")
_SIGN_NAMES = {"+": "-plus", "#": "-sharp", "♯": "-sharp"}
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(?=\.|$)")
# File systems allow 255 bytes, and some of them store accents decomposed.
_LONGEST = 150


def slugify(text: str) -> str:
    """Lower-case letters and digits of any script, joined by hyphens: never empty, and a safe file name."""
    slug = text if _ALREADY_A_SLUG.fullmatch(text) else _words(text) or _code_points(text)
    if len(encoded := slug.encode()) > _LONGEST:
        start = encoded[: _LONGEST - 9].decode(errors="ignore").rstrip("-._")
        slug = f"{start}-{crc32(encoded):08x}"
    device = _WINDOWS_DEVICE.match(slug)
    return f"{device[0]}-page{slug[device.end() :]}" if device else slug


def _words(text: str) -> str:
    text = unicodedata.normalize("NFC", text).replace("İ", "i").lower()
    # Apostrophes, soft hyphens, joiners and variation selectors do not part words.
    text = re.sub("['’\u00ad\u200d\ufe00-\ufe0f]", "", text)
    # A sign that ends a word is part of its name: C, C++ and C# are three things.
    text = re.sub(r"(?<=\w)[+#♯]{1,3}(?![^\W\d]|[+#♯])", _spell_signs, text)
    text = "".join(sign if sign in "._" or unicodedata.category(sign)[0] in "LMN" else "-" for sign in text)
    text = re.sub(r"(?<!\d)\.|\.(?!\d)", "-", text)  # the dots of a version stay
    return unicodedata.normalize("NFC", re.sub(r"[-_]{2,}", "-", text).strip("-_"))


def _spell_signs(signs: re.Match[str]) -> str:
    return "".join(_SIGN_NAMES[sign] for sign in signs[0]) + "-"


def _code_points(text: str) -> str:
    return "-".join(f"u{ord(sign):x}" for sign in text if not sign.isspace()) or "untitled"
