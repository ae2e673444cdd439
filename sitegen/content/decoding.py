"""Files to text: the one place that knows about encodings and line ends."""

import codecs
import os
import re
import stat

from sitegen.content.limits import Limits, raise_hint
from sitegen.diagnostics import Diagnostic, SiteError, Warn, line_of, warning

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
)
_SAVE_AS_UTF8 = "save the file as UTF-8"
_STRAY_BYTE = "[\udc80-\udcff]"
# Opening a named pipe would otherwise wait for a writer.
_OPEN_FLAGS = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)

Encoding = str


def read_bytes(file: str, path: str, limits: Limits) -> bytes:
    try:
        descriptor = os.open(file, _OPEN_FLAGS)
        try:
            status = os.fstat(descriptor)
            if not stat.S_ISREG(status.st_mode):
                raise SiteError(Diagnostic("error", "cannot read this: it is not a regular file", path))
            if status.st_size > limits.file_size:
                message = f"the file has {status.st_size:,} bytes, past the limit of {limits.file_size:,}"
                raise SiteError(Diagnostic("error", message, path, hint=raise_hint("file_size")))
            data = os.read(descriptor, status.st_size + 1)
            if len(data) == status.st_size:
                return data
            with open(descriptor, "rb", buffering=0, closefd=False) as stream:
                return data + stream.readall()
        finally:
            os.close(descriptor)
    except OSError as error:
        raise SiteError(Diagnostic("error", f"cannot read the file: {error.strerror}", path)) from None


def decode(data: bytes, path: str, warn: Warn, encoding: str = "") -> str:
    """The text of a file however it was saved, with no byte-order mark and with "\\n" for line ends."""
    if b"\0" in data or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return _tidy(_decode_wide(data, path))
    try:
        return _tidy(data.decode())
    except UnicodeDecodeError:
        return _tidy(data.decode(encoding)) if encoding else _decode_legacy(data, path, warn)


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
    """Spaces, punctuation and line ends put their zero bytes on one side in UTF-16 and UTF-32."""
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


def _decode_legacy(data: bytes, path: str, warn: Warn) -> str:
    escaped = _tidy(data.decode(errors="surrogateescape"))
    stray = len(data) - len(data.decode(errors="ignore").encode())
    sound = len(escaped) - len(escaped.encode("ascii", "ignore")) - stray
    if sound >= stray:  # a UTF-8 file that something was pasted into: keep what is valid
        text, message = escaped, "some bytes are not UTF-8; they were read as Windows-1252"
    else:
        text = _tidy(data.removeprefix(codecs.BOM_UTF8).decode("ascii", "surrogateescape"))
        message = "the file is not UTF-8; it was read as Windows-1252"
    first = re.search(_STRAY_BYTE, text)
    line, column = place_of(text, first.start() if first else 0)
    text = text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or "\ufffd" for byte in range(128, 256)}
    )
    if len(re.findall("[\x01-\x08\x0e-\x19]", text[:4096])) > max(4, len(text[:4096]) // 20):
        raise SiteError(Diagnostic("error", "not a text file", path, 1, 1, hint=_SAVE_AS_UTF8))
    warn(warning("guessed-encoding", message, path, line, column, line_of(text, line), _SAVE_AS_UTF8))
    return text


def place_of(text: str, offset: int) -> tuple[int, int]:
    """The line and column of an offset, both from 1."""
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
