"""Decodes files: the one place that knows about encodings and line ends."""

import codecs
import re
from typing import NamedTuple

from sitegen.content.files.names import TEMPLATE_SUFFIXES, suffix_of
from sitegen.content.locales import languages_of_path
from sitegen.diagnostics import Diagnostic, SiteError, Warn, line_of, place_of, warning
from sitegen.patterns import lazy_pattern

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
)
_SAVE_AS_UTF8 = "save the file as UTF-8"
_TYPE_AGAIN = "type them again; the 'encoding' setting is for files that are wholly in one code page"
_STRAY_BYTE = lazy_pattern("[\udc80-\udcff]")
_CUT_CHARACTER = lazy_pattern("(?<![A-Za-z])[\udce1-\udcf4][\udc80-\udcbf]")
_ISO_2022 = {b"\x1b$B": "ISO-2022-JP", b"\x1b$@": "ISO-2022-JP", b"\x1b$)C": "ISO-2022-KR"}
# Names that Python lacks, and code pages that Windows extends while its programs still give the old name.
_CODECS = {
    "windows-874": "cp874", "tis-620": "cp874", "iso8859-11": "cp874", "iso-8859-8-i": "iso8859-8",
    "windows-31j": "cp932", "x-sjis": "cp932", "shift_jis": "cp932", "euc_jp": "euc_jis_2004",
    "gb2312": "gb18030", "gbk": "gb18030", "big5": "big5hkscs", "euc_kr": "cp949",
    "iso8859-1": "cp1252", "iso8859-9": "cp1254", "iso2022_jp": "iso2022_jp_ext", "utf-8-sig": "utf-8",
}  # fmt: skip


class Encoding(NamedTuple):
    """What a site's settings say about its files that are not Unicode.

    `name` is their code page, and `of_templates` that of the templates among them. With neither, `languages`
    guide a guess.
    """

    name: str = ""
    of_templates: str = ""
    languages: tuple[str, ...] = ()

    def name_for(self, path: str) -> str:
        """The code page that the settings name for this file, or ""."""
        is_template = suffix_of(path) in TEMPLATE_SUFFIXES or re.search(r"(?:^|/)(?:layouts|macros)/", path)
        return self.of_templates if is_template and self.of_templates else self.name


UNKNOWN_ENCODING = Encoding()


def find_codec(name: str) -> str:
    """Python's codec for the name of a code page, or "" if it names none that keeps ASCII as it is."""
    name = re.sub(r"^windows-?(?=9\d\d$|125\d$)", "cp", name.lower())
    try:
        codec = codecs.lookup(_CODECS.get(name, name)).name
        keeps_ascii = b"a: \\u0041+.xn--\n".decode(codec).replace("¥", "\\") == "a: \\u0041+.xn--\n"
    except (LookupError, ValueError):
        return ""
    return _CODECS.get(codec, codec) if keeps_ascii else ""


def decode(data: bytes, path: str, warn: Warn, encoding: Encoding = UNKNOWN_ENCODING) -> str:
    """The text of a file however it was saved, with no byte-order mark and with "\\n" for line ends."""
    if b"\0" in data or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return _tidy(_decode_wide(data, path))
    if b"\x1b" in data and (text := _decode_iso_2022(data, path, warn, encoding)):
        return text
    try:
        return _tidy(data.decode())
    except UnicodeDecodeError:
        return _decode_legacy(data, path, warn, encoding)


def _tidy(text: str) -> str:
    if "\r" in text:
        # CR CR LF is what a CRLF file becomes when a Windows program converts it once more.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z


def _decode_wide(data: bytes, path: str) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    encoding = marked or _unmarked_encoding(data)
    if not encoding:
        raise _not_text(data.decode(errors="replace"), path)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _tidy(data[: error.start].decode(encoding)).count("\n") + 1
        message = f"the file starts as {encoding}, but is damaged here: {error.reason}"
        raise SiteError(Diagnostic("error", message, path, line, 1, hint=_SAVE_AS_UTF8)) from None
    if "\0" in text:
        raise _not_text(text, path)
    return text


def _unmarked_encoding(data: bytes) -> str:
    """The UTF-16 or UTF-32 of a file with no byte-order mark, or "".

    Spaces, punctuation and line ends put their zero bytes on one side in UTF-16 and UTF-32.
    """
    head = data[:4096]
    if len(data) % 4 == 0:
        if not any(head[3::4]) and max(head[2::4]) <= 0x10:
            return "UTF-32-LE"
        if not any(head[0::4]) and max(head[1::4]) <= 0x10:
            return "UTF-32-BE"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(data) % 2 or max(even, odd) < max(2, len(head) // 40, 4 * min(even, odd)):
        return ""
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _not_text(text: str, path: str) -> SiteError:
    line, column = place_of(text, text.index("\0"))
    hint = f"{_SAVE_AS_UTF8} plain text; images and documents need their own suffix"
    return SiteError(
        Diagnostic("error", "not a text file: it has a zero byte", path, line, column, hint=hint)
    )


def _decode_iso_2022(data: bytes, path: str, warn: Warn, encoding: Encoding) -> str:
    """Decodes a file in ISO-2022.

    These code pages use only ASCII's bytes, so they pass for UTF-8. Gives "" for any other file.
    """
    name = next((name for escape, name in _ISO_2022.items() if escape in data), "")
    if not name or not data.isascii():
        return ""
    if (named := encoding.name_for(path)) and find_codec(named).startswith("iso2022"):
        return _decode_as(data, path, named)
    text = _decode_as(data, path, name)
    first = re.search(r"[^\0-\x7f]", text)
    _warn_of_guess(text, first.start() if first else 0, path, warn, "the file is not UTF-8; it was", name)
    return text


def _decode_legacy(data: bytes, path: str, warn: Warn, encoding: Encoding) -> str:
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:4096])) > max(4, len(data[:4096]) // 20):
        raise SiteError(Diagnostic("error", "not a text file", path, 1, 1, hint=_SAVE_AS_UTF8))
    named, languages = encoding.name_for(path), languages_of_path(path, encoding.languages)
    if text := _decode_mixed(data, path, warn, named, languages):
        return text
    data = data.removeprefix(codecs.BOM_UTF8)
    if named:
        return _decode_as(data, path, named)
    escaped = _tidy(data.decode("ascii", "surrogateescape"))
    name = _only(_likeliest(data, languages), escaped, path)
    text = _decode_as(data, path, name)
    _warn_of_guess(text, _first_stray(escaped), path, warn, "the file is not UTF-8; it was", name)
    return text


def _decode_mixed(data: bytes, path: str, warn: Warn, named: str, languages: tuple[str, ...]) -> str:
    """Reads a UTF-8 file into which bytes of a code page were pasted. Gives "" for any other file."""
    escaped = _tidy(data.decode(errors="surrogateescape"))
    sound, stray = _count_utf8(escaped), len(_STRAY_BYTE.findall(escaped))
    if not sound:
        return ""
    pasted = re.sub(r"[^\0-\x7f\udc80-\udcff]", "", escaped).encode("ascii", "surrogateescape")
    names = (named,) if named else _likeliest(pasted, languages)
    # In other alphabets, a short word may be UTF-8 by chance.
    if sound < stray and [find_codec(name) for name in names] != ["cp1252"]:
        return ""
    name = _only(names, escaped, path)
    codec = find_codec(name)
    letters = {0xDC00 + byte: bytes([byte]).decode(codec, "ignore") for byte in range(128, 256)}
    text = escaped.translate({code: letter for code, letter in letters.items() if letter})
    is_one_byte = len(pasted.decode(codec, "replace")) == len(pasted)
    if not is_one_byte or _STRAY_BYTE.search(text) or _CUT_CHARACTER.search(escaped):
        raise _unreadable(escaped, path, "the file is UTF-8, but some bytes here are not", _TYPE_AGAIN)
    _warn_of_guess(text, _first_stray(escaped), path, warn, "some bytes are not UTF-8; they were", name)
    return text


def _count_utf8(escaped: str) -> int:
    """How many characters past ASCII were saved as UTF-8, or 0 if more of them are so only by chance."""
    sound = by_chance = 0
    for run in re.findall(r"[^\0-\x7f]+", escaped):
        stray = len(_STRAY_BYTE.findall(run))
        valid = len(run) - stray
        if len(run) == 1 and "\u0180" <= run <= "\u07ff":  # as `ß“` is in Windows-1252
            continue
        if valid >= 3 * stray or (stray == 1 and not re.search("[\u0180-\u07ff]", run)):
            sound += valid
        else:
            by_chance += valid
    return sound if sound > by_chance else 0


def _likeliest(data: bytes, languages: tuple[str, ...]) -> tuple[str, ...]:
    from sitegen.content.encodings.code_pages import likeliest_code_pages

    return likeliest_code_pages(data, languages)


def _only(names: tuple[str, ...], escaped: str, path: str) -> str:
    """The one code page that a guess leaves. Doubt is an error, since a wrong guess garbles the text."""
    if len(names) == 1:
        return names[0]
    doubt = f"could be {' or '.join(names[:3])}" if names else "fits no code page that is detected"
    example = names[0] if names else "Windows-1252"
    hint = f"{_SAVE_AS_UTF8}, or name its code page in sitegen.yaml, as in 'encoding: {example}'"
    raise _unreadable(escaped, path, f"the file is not UTF-8, and its text {doubt}", hint)


def _decode_as(data: bytes, path: str, name: str) -> str:
    codec = find_codec(name)
    try:
        return _tidy(data.decode(codec))
    except UnicodeDecodeError as error:
        before = _tidy(data[: error.start].decode(codec, "replace"))
        line, column = place_of(before, len(before))
        message = f"the file is read as {name}, but the byte 0x{data[error.start]:02X} here does not fit that"
        hint = f"{_SAVE_AS_UTF8}, or correct 'encoding' in sitegen.yaml"
        raise SiteError(Diagnostic("error", message, path, line, column, hint=hint)) from None


def _first_stray(escaped: str) -> int:
    first = _STRAY_BYTE.search(escaped)
    return first.start() if first else 0


def _unreadable(escaped: str, path: str, message: str, hint: str) -> SiteError:
    line, column = place_of(escaped, _first_stray(escaped))
    shown = _STRAY_BYTE.sub("\ufffd", line_of(escaped, line))
    return SiteError(Diagnostic("error", message, path, line, column, shown, hint))


def _warn_of_guess(text: str, offset: int, path: str, warn: Warn, subject: str, name: str) -> None:
    line, column = place_of(text, offset)
    hint = f"{_SAVE_AS_UTF8}, or name its code page with 'encoding' in sitegen.yaml"
    warn(
        warning(
            "guessed-encoding", f"{subject} read as {name}", path, line, column, line_of(text, line), hint
        )
    )
