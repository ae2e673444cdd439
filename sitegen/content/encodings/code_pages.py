"""Guesses the code page of text that is not Unicode.

chardet scores each code page by its pairs of bytes. That is too little to go by in a short file, so a
score is then lowered for each word that no language would spell so, and raised for the site's languages.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import chardet
import regex

from sitegen.content.locales import likely_subtags
from sitegen.patterns import lazy_pattern

_WINDOWS_1252 = "cp1252"

# The letters that each language adds to a-z.
_WESTERN = {
    "ca": "àçèéíïòóúü", "da": "åæéø", "de": "äéöüß", "es": "áéíñóúüªº", "et": "äõöüšž", "fi": "äåöšž",
    "fo": "áæíðóøúý", "fr": "àâæçèéêëîïôœùûü", "is": "áæéíðóöúýþ", "it": "àèéìòóù", "nb": "åæéòóôø",
    "nl": "áèéëíïóöúü", "pt": "àáâãçéêíóôõúüªº", "sq": "çë", "sv": "äåéö",
}  # fmt: skip
_CENTRAL = {
    "cs": "áčďéěíňóřšťúůýž", "hu": "áéíóöőúüű", "pl": "ąćęłńóśźż", "ro": "ăâîşţ", "sk": "áäčďéíĺľňóôŕšťúýž",
    **dict.fromkeys(("bs", "hr", "sl", "sr"), "čćđšž"),
}  # fmt: skip
_BALTIC = {"et": "äõöüšž", "lt": "ąčęėįšųūž", "lv": "āčēģīķļņšūž"}
_VIETNAMESE = {"vi": "àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323"}
_RUSSIAN = {"ru": "абвгдеёжзийклмнопрстуфхцчшщъыьэюя", "bg": "абвгдежзийклмнопрстуфхцчшщъьюя"}
_UKRAINIAN = {"uk": "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"}
_CYRILLIC = {
    **_RUSSIAN, **_UKRAINIAN, "be": "абвгдеёжзійклмнопрстуўфхцчшыьэюя",
    "mk": "абвгдѓежзѕијклљмнњопрстќуфхцчџш", "sr": "абвгдђежзијклљмнњопрстћуфхцчџш",
}  # fmt: skip


class _CodePage(NamedTuple):
    """A legacy character set.

    `alphabets` has the letters of each of its languages, or "" for any. `weight` is lower for a rare one.
    `common` is a pattern for the bytes of an everyday character, in one that takes two bytes for each.
    """

    name: str
    alphabets: Mapping[str, str]
    weight: float = 1.0
    is_latin: bool = False
    common: bytes = b""


_CODE_PAGES = {
    _WINDOWS_1252: _CodePage("Windows-1252", _WESTERN, is_latin=True),
    "cp1250": _CodePage("Windows-1250", _CENTRAL, is_latin=True),
    "cp1254": _CodePage("Windows-1254", {"tr": "âçğıîöşûü\u0307"}, is_latin=True),
    "cp1257": _CodePage("Windows-1257", _BALTIC, is_latin=True),
    "cp1258": _CodePage("Windows-1258", _VIETNAMESE, is_latin=True),
    "iso8859-2": _CodePage("ISO-8859-2", _CENTRAL, is_latin=True),
    "iso8859-3": _CodePage("ISO-8859-3", {"eo": "ĉĝĥĵŝŭ", "mt": "àċèġħìòùż"}, 0.5, is_latin=True),
    "iso8859-4": _CodePage("ISO-8859-4", _BALTIC, 0.5, is_latin=True),
    "iso8859-13": _CodePage("ISO-8859-13", _BALTIC, 0.5, is_latin=True),
    "iso8859-15": _CodePage("ISO-8859-15", _WESTERN, 0.5, is_latin=True),
    "mac-roman": _CodePage("MacRoman", _WESTERN, 0.4, is_latin=True),
    "cp850": _CodePage("CP850", _WESTERN, 0.4, is_latin=True),
    "cp1251": _CodePage("Windows-1251", _CYRILLIC),
    "koi8-r": _CodePage("KOI8-R", _RUSSIAN),
    "koi8-u": _CodePage("KOI8-U", _UKRAINIAN, 0.8),
    "iso8859-5": _CodePage("ISO-8859-5", _CYRILLIC, 0.6),
    "cp866": _CodePage("CP866", _RUSSIAN, 0.6),
    "cp1253": _CodePage("Windows-1253", {"el": ""}),
    "iso8859-7": _CodePage("ISO-8859-7", {"el": ""}, 0.8),
    "cp1255": _CodePage("Windows-1255", {"he": "", "yi": ""}),
    "cp1256": _CodePage("Windows-1256", {"ar": "", "fa": "", "ur": ""}),
    "iso8859-6": _CodePage("ISO-8859-6", {"ar": ""}, 0.6),
    "cp874": _CodePage("Windows-874", {"th": ""}),
    "cp932": _CodePage("Shift_JIS", {"ja": ""}, common=rb"[\x81-\x83\x87-\x98]."),
    "euc_jis_2004": _CodePage("EUC-JP", {"ja": ""}, common=rb"[\xa1-\xa5\xad\xb0-\xcf]."),
    "gb18030": _CodePage("GB18030", {"zh": ""}, common=rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
    "big5hkscs": _CodePage("Big5", {"zh": "", "yue": ""}, common=rb"[\xa1\xa2\xa4-\xc5]."),
    "cp949": _CodePage("EUC-KR", {"ko": ""}, common=rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"),
}

_SAMPLE_SIZE = 16_000
_LEAST_SCORE = 0.01  # chardet gives none to a code page of which it saw too little
_SITE_LANGUAGE_FACTOR = 4
_WESTERN_FACTOR = 3
_TWO_BYTE_FACTOR = 2
_WORD_SIZE = 14
_FEW_BYTES = 14
_LEAD_OVER_WELL_SPELT = 6
_MOST_ODD = 0.5

# An opening quotation mark inside a word, or an apostrophe before a Greek one, is another code page's letter.
_SEPARATORS = regex.compile(
    r"(?:’(?!(?<!\p{L}’)[α-ω])|[\s\0-@\[-`{-\x7f‘“”«»‹›–—―…·×÷،؛؟\xad\u200c-\u200f]|(?<!\p{L})„|„(?!\p{L}))+"
)
_AROUND_A_WORD = regex.compile(r"^[¿¡©°µ‚•]|[®™©°²€†‡•]$|(?<=^.|m)³$")
_SYMBOLS = regex.compile(r"([€£¥¢₪₫฿§¶©®™°±µ¼½¾²³¹‰†‡№¿¡ªº•])\1*|[A-Z]{1,3}[£¥]")
_MISSPELT = regex.compile(
    r"[^\p{L}\p{M}]|^\p{M}|\p{Ll}[^\P{Lu}A-Z]|[^\P{Ll}a-zß]\p{Lu}|[ςךםןףץة]\p{L}|\p{L}σ$|^[ъыьЪЫЬ]"
    r"|^\p{Greek}[α-ω]{4,}$|ľ[deiyéí]"
    r"|[^\P{Latin}A-Za-z]{4}|^[^\P{Latin}A-Za-z]{3}$"
    r"|\p{Latin}[^\p{Latin}\p{M}]|[^\p{Latin}\p{M}]\p{Latin}|(?<!\p{Thai})[\u0e30-\u0e3a\u0e47-\u0e4e]"
)
# What the letters of Turkish and of Central and Baltic languages become in Windows-1252.
_RARELY_WESTERN = lazy_pattern(
    r"(?i)[ðþý]|[àìòù][a-z]|[a-z]º[a-z]|è[aeiouíáéjk]|\bè\w|ã(?![oe])|õ(?!e)|œ(?![uid])|æ[uo]"
    r"|[pt]ø[eií]|ø[áí]|ñ(?![aeiouáéíóú])"
    r"|â(?![bcfglmnpt])|ç[b-df-np-tv-z]|î(?![clmnt])|û(?![clmnrt]|\b)|\bøe|\w{4}[^\Wdjs]ø\b"
)
_CONTROL = lazy_pattern("[\x80-\x9f]")
# What an accented letter and the letter after it become in a code page of two bytes.
_AMONG_LATIN = lazy_pattern(r"(?<=[A-Za-z])[^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f](?=[a-z])")


class _Candidate(NamedTuple):
    """The text as one code page gives it, and how likely that is."""

    score: float
    codec: str
    text: str
    odd_share: float
    is_expected: bool  # in a language of the site, or with the accents that English text borrows


@lru_cache(maxsize=16)
def likeliest_code_pages(data: bytes, languages: tuple[str, ...]) -> tuple[str, ...]:
    """The names of the code pages that the bytes may be in.

    One name if its code page is clearly the best; else those that are in doubt, which may be none.
    """
    lines = [line for line in data.splitlines() if not line.isascii()]
    found = _candidates(lines, languages)
    candidates = sorted(found, key=lambda candidate: -candidate.score)
    if not candidates or candidates[0].odd_share > _MOST_ODD:
        return ()
    best = candidates[0]
    if found[0].codec == _WINDOWS_1252 and not found[0].odd_share and not _letters(found[0].text):
        return (_CODE_PAGES[_WINDOWS_1252].name,)  # only quotation marks, dashes and signs
    lead = _clear_lead(_CODE_PAGES[best.codec], lines)
    close = dict.fromkeys(
        each.text for each in candidates if each.score * lead > best.score or _is_rival(each, best, lines)
    )
    # Where several code pages give one text, the most usual of them is named.
    usual = {candidate.text: candidate.codec for candidate in reversed(found)}
    return tuple(_CODE_PAGES[usual[text]].name for text in close)


def _is_rival(other: _Candidate, best: _Candidate, lines: list[bytes]) -> bool:
    """Whether a reading leaves doubt despite its lower score, because it is spelt as a language would."""
    page = _CODE_PAGES[other.codec]
    if best.is_expected or other.odd_share:
        return False
    if other.is_expected and _CODE_PAGES[best.codec].is_latin:
        return True
    return (
        _size(lines) <= _FEW_BYTES
        and _fits(other.text, page)
        and other.score * _LEAD_OVER_WELL_SPELT > best.score
    )


def _size(lines: list[bytes]) -> int:
    """How many bytes past ASCII there are to go by."""
    return sum(byte > 0x7F for byte in b"".join(lines)[:_SAMPLE_SIZE])


def _clear_lead(page: _CodePage, lines: list[bytes]) -> float:
    """How many times the next score the best must be. A word, or a list of CJK names, says little."""
    return 2 if page.common or (_size(lines) <= _WORD_SIZE and not page.is_latin) else 1.25


def _candidates(lines: list[bytes], languages: tuple[str, ...]) -> list[_Candidate]:
    spoken = {likely_subtags(code).language for code in languages if code != "en"}
    scores, candidates = _scores(lines), []
    for codec, page in _CODE_PAGES.items():
        with suppress(UnicodeDecodeError):
            text = b"\n".join(lines).decode(codec)
            if _CONTROL.search(text):
                continue
            odd, total = _odd_characters(text, codec) if page.common else _odd_words(text, page)
            score = (scores.get(codec, 0) + _LEAST_SCORE) * page.weight
            score *= 0.5 ** min(odd, 2) * 0.03 ** (odd / total)
            if page.is_latin and not _fits(text, page):
                score *= 0.7
            is_spoken = bool(spoken & page.alphabets.keys())
            is_western = codec == _WINDOWS_1252 and not _RARELY_WESTERN.search(text)
            score *= _SITE_LANGUAGE_FACTOR if is_spoken else _WESTERN_FACTOR if is_western else 1
            if page.common and total > 1:
                score *= _TWO_BYTE_FACTOR
            candidates.append(_Candidate(score, codec, text, odd / total, is_spoken or is_western))
    return candidates


def _scores(lines: list[bytes]) -> dict[str, float]:
    """A score for each code page.

    The words with a byte past ASCII tell the script. Whole lines tell one Latin alphabet from another.
    """
    text = b"\n".join(lines)
    words = b" ".join(word for word in re.findall(rb"[@-\xff]+", text) if not word.isascii())
    by_words, by_lines = _chardet_scores(words), _chardet_scores(text.replace(b"<", b" "))
    latin = [codec for codec, page in _CODE_PAGES.items() if page.is_latin]
    best_by_words = max(by_words.get(codec, 0) for codec in latin)
    best_by_lines = max(by_lines.get(codec, 0) for codec in latin)
    if not best_by_lines:
        return by_words
    # The letters a-z count alike in all Latin code pages, so in a long line a small lead says much.
    exponent = min(1 + len(text) / 15, 5)
    shares = {codec: by_lines.get(codec, 0) / best_by_lines for codec in latin}
    return by_words | {codec: best_by_words * share**exponent for codec, share in shares.items()}


def _chardet_scores(sample: bytes) -> dict[str, float]:
    results = chardet.detect_all(
        sample,
        ignore_threshold=True,
        max_bytes=_SAMPLE_SIZE,
        compat_names=False,
        include_encodings=_CODE_PAGES,
    )
    return {result["encoding"] or "": result["confidence"] for result in results}


def _odd_words(text: str, page: _CodePage) -> tuple[int, int]:
    """How many different words are spelt as no language would, and out of how many."""
    words = {word for word in _SEPARATORS.split(text[:_SAMPLE_SIZE]) if not word.isascii()}
    bare = (_AROUND_A_WORD.sub("", word) for word in words if not _SYMBOLS.fullmatch(word))
    if not page.is_latin and all(len(word) == 1 for word in words):
        return len(words), len(words) or 1
    return sum(bool(_MISSPELT.search(word)) or not _fits(word, page) for word in bare), len(words) or 1


def _letters(text: str) -> set[str]:
    """The small letters past a-z."""
    return {letter for letter in set(text.lower()) if letter.isalpha() and not letter.isascii()}


def _fits(text: str, page: _CodePage) -> bool:
    letters = _letters(text)
    return any(not alphabet or letters.issubset(alphabet) for alphabet in page.alphabets.values())


def _odd_characters(text: str, codec: str) -> tuple[int, int]:
    """How many characters are rare or out of place, and out of how many."""
    text = text[:_SAMPLE_SIZE]
    characters = {character for character in set(text) if not character.isascii()}
    common = re.compile(_CODE_PAGES[codec].common, re.DOTALL)
    odd = {each for each in characters if not common.fullmatch(each.encode(codec, "replace"))}
    if codec == "cp949":  # Korean has spaces between its words.
        odd.update(*re.findall("[가-힣]{9,}", text))
    return len(odd.union(_AMONG_LATIN.findall(text))), len(characters) or 1
