"""Collation: the order in which a person looks for names, with numbers by value and accents ignored."""

import re
import unicodedata
from functools import lru_cache

from sitegen.patterns import lazy_pattern

LAST = "\U0010ffff"
_DIGITS = lazy_pattern(r"\d+")
_ACCENTS = lazy_pattern("[\u0300-\u036f]+")
_OPENING_SIGNS = "\"'`“”‘’„«»¿¡ "
# Letters that Unicode does not take apart into a plain letter and an accent.
_SPELT_OUT = {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ħ": "h", "ı": "i"}
# Each word is a letter, then the letters of their own that the alphabet puts after it.
_CYRILLIC = "гґ дђ еє иіїйј лљ нњ тћ уў чџ"
_ALPHABETS = {
    **dict.fromkeys(("da", "nb", "nn", "no"), "zæøå"),
    **dict.fromkeys(("sv", "fi"), "zåäö"),
    **dict.fromkeys(("es", "gl", "eu"), "nñ"),
    **dict.fromkeys(("cs", "sk", "sl", "lt"), "cč rř sš zž"),
    **dict.fromkeys(("hr", "bs"), "cčć dđ sš zž"),
    "et": "sš wõäöü zž",
    "hu": "oöő uüű",
    "is": "aá dð eé ií oó uú yý zþæö",
    "lv": "cč gģ kķ lļ nņ sš zž",
    "pl": "aą cć eę lł nń oó sś zźż",
    "ro": "aăâ iî sșş tțţ",
    "tr": "cç gğ hı oö sş uü",
}


def natural_key(text: str, language: str = "") -> str:
    """A sort key. It ignores letter case, and the accents that make no letter of their own in `language`."""
    text = text.lstrip(_OPENING_SIGNS).casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_letters(language.partition("-")[0].lower()))
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return _DIGITS.sub(_by_value, text)


@lru_cache(maxsize=64)
def _letters(language: str) -> dict[int, str]:
    letters = dict(_SPELT_OUT)
    for word in f"{_CYRILLIC} {_ALPHABETS.get(language, '')}".split():
        for place, letter in enumerate(word[1:]):
            letters[letter] = word[0] + LAST + chr(ord("a") + place)
    return {ord(letter): key for letter, key in letters.items()}


def _by_value(number: re.Match[str]) -> str:
    """The key for a run of digits. With its length in front, a longer number is a greater one."""
    digits = number[0] if number[0].isascii() else "".join(str(int(digit)) for digit in number[0])
    digits = digits.lstrip("0")
    return f"0{chr(min(len(digits), ord(LAST)))}{digits}"
