"""Removes from an image file the place where it was taken, without decoding it.

Exif, XMP and IPTC blocks are found by their own signatures, which are the same in every format, and the
location in them is overwritten. So nothing moves: the offsets in a TIFF, a HEIC or a JPEG with further
pictures stay right. Only a PNG, whose chunks have checksums and may be compressed, is put together again.
"""

import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress

PHOTO_SUFFIXES = (
    ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".apng", ".webp", ".avif",
    ".heic", ".heif", ".hif", ".tif", ".tiff", ".dng", ".jxl",
)  # fmt: skip

_TIFF_HEADERS = {b"II*\0": "<", b"MM\0*": ">"}
_GPS_TAG, _POINTER_TYPES = 0x8825, (4, 13)
_ENTRY_SIZE = 12
_TYPE_SIZES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8}
_LONGEST_GPS_VALUE = 1024

# The patterns are compiled on first use, because every build imports this module.
_XMP_NAME = (
    rb"(?:[\w.-]{1,40}:(?:GPS\w*|\w*(?:Latitude|Longt?itude|Altitude)|Location\w*|Sublocation"
    rb"|City|State|ProvinceState|Country\w*))"
)
_XMP_ATTRIBUTE = rb"""(?i)(?<=\s)%b\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')""" % _XMP_NAME
_XMP_ELEMENT = rb"(?is)<(%b)(?=[\s/>])(?:[^<>]*?/>|.{0,65536}?</\1\s*>)" % _XMP_NAME
_EXTENDED_XMP = b"http://ns.adobe.com/xmp/extension/\0"
_EXTENDED_XMP_HEADER = len(_EXTENDED_XMP) + 40

_IPTC_RESOURCE = b"8BIM\x04\x04\0\0"
# The location's code and name, the city, the part of it, the state, and the country's code and name.
_IPTC_PLACES = (26, 27, 90, 92, 95, 100, 101)
# In the film that a phone appends to a "motion photo".
_FILM_PLACE = rb"(?s)\xa9xyz.{4}([-+][-+.0-9]{4,60}/)"

_PNG = b"\x89PNG\r\n\x1a\n"
_PNG_TEXTS = (b"tEXt", b"zTXt", b"iTXt")
# ImageMagick copies whole blocks as hexadecimal text, and each Exif tag as a text of its own.
_PNG_DROPPED = rb"(?i)raw profile type (?:exif|app1|xmp|iptc|8bim)\0|(?:\w+:)?gps"
_PNG_XMP = b"XML:com.adobe.xmp\0"
_LONGEST_PNG_TEXT = 1 << 24


def without_location(data: bytes) -> bytes:
    """The file with the same pixels, orientation, colour profile and other metadata."""
    if data.startswith(_PNG):
        return _PNG + b"".join(_png_chunks(data))
    edited = bytearray(data)
    _clear_exif(edited)
    _clear_xmp(edited)
    _clear_iptc(edited)
    for found in re.finditer(_FILM_PLACE, data):
        _fill(edited, *found.span(1), b" ")
    return bytes(edited)


def unreadable_metadata(data: bytes) -> str:
    """The form in which the file has metadata that `without_location` cannot reach, or ""."""
    if data.startswith((b"II+\0", b"MM\0+")):
        return "BigTIFF"
    if data[4:8] == b"JXL " and re.search(rb"brob(?:Exif|xml )", data):
        return "compressed JPEG XL metadata"
    if data[4:8] == b"ftyp" and re.search(rb"application/rdf\+xml\0[a-z]{2,8}\0", data):
        return "compressed XMP"
    return ""


def _fill(data: bytearray, start: int, end: int, byte: bytes = b"\0") -> None:
    data[start:end] = byte * len(data[start:end])


def _positions(data: bytearray, signature: bytes) -> Iterator[int]:
    position = -1
    while (position := data.find(signature, position + 1)) >= 0:
        yield position


def _clear_exif(data: bytearray) -> None:
    for header, order in _TIFF_HEADERS.items():
        for start in _positions(data, header):
            # The signature also occurs by chance, and then what follows it leads out of the block.
            with suppress(struct.error):
                _clear_gps(memoryview(data)[start : _end_of_exif(data, start)], order)


def _end_of_exif(data: bytearray, start: int) -> int:
    """Where the JPEG segment or WebP chunk ends, so that a damaged offset cannot lead into the pixels."""
    mark = start - 6 if data.endswith(b"Exif\0\0", 0, start) else start
    if mark >= 4 and data[mark - 4 : mark - 2] == b"\xff\xe1":
        return mark - 2 + int.from_bytes(data[mark - 2 : mark], "big")
    if mark >= 8 and data[mark - 8 : mark - 4] == b"EXIF":
        return mark + int.from_bytes(data[mark - 4 : mark], "little")
    return len(data)


def _clear_gps(block: memoryview, order: str) -> None:
    """Removes the GPS directory of each picture in an Exif block, which is laid out as a TIFF file."""
    (directory,), seen = struct.unpack_from(f"{order}I", block, 4), {0}
    while directory not in seen:
        seen.add(directory)
        entries = list(_entries(block, order, directory))
        end = directory + 2 + _ENTRY_SIZE * len(entries) + 4
        (following,) = struct.unpack_from(f"{order}I", block, end - 4)
        for place, tag, kind, count, offset in entries:
            if tag == _GPS_TAG and kind in _POINTER_TYPES and count == 1:
                block[place:end] = bytes(block[place + _ENTRY_SIZE : end]) + bytes(_ENTRY_SIZE)
                struct.pack_into(f"{order}H", block, directory, len(entries) - 1)
                if offset > 0:
                    _clear_directory(block, order, offset)
                break
        directory = following


def _entries(block: memoryview, order: str, directory: int) -> Iterator[tuple[int, ...]]:
    """Each entry's place, tag, type, count, and value or offset."""
    (count,) = struct.unpack_from(f"{order}H", block, directory)
    for place in range(directory + 2, directory + 2 + _ENTRY_SIZE * count, _ENTRY_SIZE):
        yield (place, *struct.unpack_from(f"{order}HHII", block, place))


def _clear_directory(block: memoryview, order: str, directory: int) -> None:
    for place, tag, kind, count, offset in _entries(block, order, directory):
        if tag > 0xFF:  # No GPS tag is, so the pointer or the count is wrong, and this is other data.
            return
        size = _TYPE_SIZES.get(kind, 0) * count
        if 4 < size <= min(_LONGEST_GPS_VALUE, len(block) - offset):
            block[offset : offset + size] = bytes(size)
        block[place : place + _ENTRY_SIZE] = bytes(_ENTRY_SIZE)
    block[directory : directory + 2] = bytes(2)


def _clear_xmp(data: bytearray) -> None:
    # A JPEG's extended XMP is cut into segments anywhere, even in the middle of a name.
    parts = [
        (start + _EXTENDED_XMP_HEADER, start - 2 + int.from_bytes(data[start - 2 : start], "big"))
        for start in _positions(data, _EXTENDED_XMP)
        if data[start - 4 : start - 2] == b"\xff\xe1"
    ]
    text = memoryview(_xmp_without_location(b"".join(data[start:end] for start, end in parts)))
    for start, end in parts:
        size = len(data[start:end])
        data[start:end], text = text[:size], text[size:]
    end = 0
    while (start := data.find(b"<rdf:RDF", end)) >= 0 and (end := data.find(b"</rdf:RDF>", start)) >= 0:
        data[start:end] = _xmp_without_location(bytes(data[start:end]))


def _xmp_without_location(text: bytes) -> bytes:
    """XMP with spaces in the place of each property that names a location."""
    for pattern in (_XMP_ELEMENT, _XMP_ATTRIBUTE):
        text = re.sub(pattern, lambda found: b" " * len(found[0]), text)
    return text


def _clear_iptc(data: bytearray) -> None:
    for start in _positions(data, _IPTC_RESOURCE):
        place = start + len(_IPTC_RESOURCE) + 4
        end = min(place + int.from_bytes(data[place - 4 : place], "big"), len(data))
        while place + 5 <= end and data[place] == 0x1C:
            record, dataset, size = struct.unpack_from(">BBH", data, place + 1)
            place += 5 + size
            if record == 2 and dataset in _IPTC_PLACES and place <= end:
                _fill(data, place - size, place, b" ")


def _png_chunks(data: bytes) -> Iterator[bytes]:
    place = len(_PNG)
    while place + 12 <= len(data):
        size, kind = struct.unpack_from(">I4s", data, place)
        chunk = data[place : place + size + 12]
        place += len(chunk)
        if kind not in (b"eXIf", b"exIf", *_PNG_TEXTS):
            yield chunk
        elif (body := _png_metadata(kind, chunk[8:-4])) is not None:
            yield struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
    yield data[place:]


def _png_metadata(kind: bytes, body: bytes) -> bytes | None:
    """The chunk's body without location, or None to leave the chunk out."""
    if kind not in _PNG_TEXTS:
        exif = bytearray(body)
        _clear_exif(exif)
        return bytes(exif)
    if re.match(_PNG_DROPPED, body) or (body.startswith(_PNG_XMP) and kind != b"iTXt"):
        return None
    if not body.startswith(_PNG_XMP):
        return body
    flags = len(_PNG_XMP)
    text = body[flags + 2 :].split(b"\0", 2)[-1]  # after a language and a translated keyword
    if body[flags : flags + 1] != b"\0":
        try:
            text = zlib.decompressobj().decompress(text, _LONGEST_PNG_TEXT)
        except zlib.error:
            return None
    cleared = _xmp_without_location(text)
    return body if cleared == text else _PNG_XMP + bytes(4) + cleared
