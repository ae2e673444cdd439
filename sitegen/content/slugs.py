"""Makes the parts of a URL out of names."""

import re
import unicodedata
from functools import cache
from zlib import crc32

from sitegen.patterns import lazy_pattern

_ALREADY_A_SLUG = lazy_pattern(r"[a-z0-9]+(?:-[a-z0-9]+)*")
_SIGN_NAMES = {"+": "-plus", "#": "-sharp", "♯": "-sharp"}
_WINDOWS_DEVICE = lazy_pattern(r"(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(?=\.|$)")
_RESERVED = lazy_pattern(r"\.(?:git$|sitegen)", re.IGNORECASE)
# The common signs that Zola spells otherwise than Unidecode's table or GitHub's names do.
_SIGN_SPELLINGS = {
    "✔": "checkmark ", "🛠": "tools ", "🙂": "slight smile ", "🖥": "desktop ", "⚖": "scales ", "🗺": "map ",
    "🆘": "sos ", "\u2139": "information source ", "什": "shen ", "么": "me ",
}  # fmt: skip
_SIGN_SPELLINGS |= dict.fromkeys("⭐🌟☀❄❓❔❗❕➕➖⬆⬅ъءإא・", "-")
# File systems allow 255 bytes, and some of them store accents decomposed.
_LONGEST = 150


def slugify(text: str) -> str:
    """Lower-case letters and digits of any script, joined by hyphens: never empty, and a safe file name."""
    return _as_file_name(text if _ALREADY_A_SLUG.fullmatch(text) else _words(text) or _code_points(text))


def styled_slug(text: str, style: str) -> str:
    """A slug in one of `SLUG_STYLES`. It is never empty, and holds a slash only between safe file names."""
    if style == "words":
        return slugify(text)
    names = _STYLES[style](unicodedata.normalize("NFC", text)).split("/")
    safe = (_as_file_name(name) for name in names if name.strip(". ") and not _RESERVED.match(name))
    return "/".join(safe) or slugify(text)


def ascii_words(text: str) -> str:
    """The text in small ASCII letters and digits, with a hyphen for each run of anything else."""
    if not text.isascii():
        text = "".join(map(_ascii_spelling, text))
    return re.sub("[^a-z0-9]+", "-", text.lower()).strip("-")


def _ascii_spelling(sign: str) -> str:
    """A character in ASCII, as in Unidecode's table, which Zola follows. Emoji get their names."""
    from text_unidecode import unidecode

    if sign in _SIGN_SPELLINGS:
        return _SIGN_SPELLINGS[sign]
    spelling: str = unidecode(sign)
    if spelling.strip() not in ("", "[?]"):
        return spelling
    if (plain := unicodedata.normalize("NFKC", sign).lower()) != sign:
        return "".join(map(_ascii_spelling, plain))
    if unicodedata.category(sign)[0] == "S":
        return _emoji_names().get(sign, "") + " "  # A name joins the word before it.
    return "" if unicodedata.category(sign)[0] == "M" else spelling


@cache
def _emoji_names() -> dict[str, str]:
    """The shortest of GitHub's names for each emoji that is one character."""
    from pymdownx import gemoji_db  # type: ignore[import-untyped]

    names: dict[str, str] = {}
    for code in sorted([*gemoji_db.emoji, *gemoji_db.aliases], key=len):
        points = gemoji_db.emoji[gemoji_db.aliases.get(code, code)].get("unicode", "")
        if points and "-" not in points:
            names.setdefault(chr(int(points, 16)), code.strip(":"))
    return names


def _urlized(text: str) -> str:
    kept = "".join(
        sign
        for sign in text
        if sign in "._-+~#@/" or sign.isspace() or unicodedata.category(sign)[0] in "LMN"
    )
    return re.sub(r"\s+", "-", re.sub(r"\s*-\s*", "-", kept.strip())).lower()


def _verbatim(text: str) -> str:
    """The text without what Windows refuses in a file's name."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f\x7f]', "", text).rstrip(". ")


_STYLES = {"urlize": _urlized, "ascii": ascii_words, "verbatim": _verbatim}
SLUG_STYLES = ("words", *_STYLES)


def _as_file_name(slug: str) -> str:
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
