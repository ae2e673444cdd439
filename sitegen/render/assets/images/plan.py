"""Works out the exact size and format of each file to make, from the options of `$site.image`."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from sitegen.diagnostics import nearest_hint

Size = tuple[int, int]


class ImageSpec(NamedTuple):
    """One file to make: the source, cropped about its centre to this ratio and scaled to this size."""

    width: int
    height: int
    format: str
    quality: int

    @property
    def suffix(self) -> str:
        return _FORMATS[self.format].suffix


class _Format(NamedTuple):
    suffix: str
    quality: int  # 0 where the format has no such setting
    longest_side: int


_FORMATS = {
    "avif": _Format(".avif", 60, 32_768),
    "gif": _Format(".gif", 0, 65_535),
    "jpeg": _Format(".jpg", 82, 65_500),
    "png": _Format(".png", 0, 2**31 - 1),
    "webp": _Format(".webp", 80, 16_383),
}
# A source keeps its format, unless that is one which is not used on the web.
_FORMAT_OF_SUFFIX = {
    ".avif": "avif",
    ".bmp": "png",
    ".gif": "gif",
    ".jfif": "jpeg",
    ".jpeg": "jpeg",
    ".jpg": "jpeg",
    ".png": "png",
    ".tif": "png",
    ".tiff": "png",
    ".webp": "webp",
}
_OPTIONS = ("width", "height", "fit", "format", "quality", "widths")
_LARGEST_REQUEST = 1_000_000

AUTO = "auto"
IMAGE_SUFFIXES = frozenset(_FORMAT_OF_SUFFIX)


def check_suffix(suffix: str) -> None:
    if suffix.lower() not in IMAGE_SUFFIXES:
        known = ", ".join(sorted(IMAGE_SUFFIXES))
        raise ValueError(f"'{suffix}' files cannot be resized or converted; these can: {known}")


def plan_image(
    size: Size, source_suffix: str, options: Mapping[Any, Any]
) -> tuple[ImageSpec, list[ImageSpec]]:
    """The main image, and those of its srcset from narrow to wide: without `widths`, the main one alone.

    An option that is null or empty counts as absent, so that a macro can pass on its own defaults.
    """
    for name in options:
        _choose("an image option", name, _OPTIONS, fold_case=False)
    given = {name: value for name, value in options.items() if value is not None and value != ""}
    width, height = (_number(name, given[name]) if name in given else 0 for name in ("width", "height"))
    widths = _widths(given.get("widths", []))
    fit = _choose("'fit'", given.get("fit", "cover"), ("cover", "contain"))
    formats = _formats(given.get("format"), source_suffix)

    shape = (width, height) if width and height and fit == "cover" else size
    largest = _scaled_to_fit(shape, size)

    def size_in(box: Size) -> Size:
        return min(_scaled_to_fit(shape, box), largest)

    main = size_in((width, height) if width or height else (max(widths, default=size[0]), 0))
    variants = sorted({size_in((each, 0)) for each in widths}) or [main]
    format_name = _first_to_hold(max(main, *variants), formats)
    quality = _quality(given.get("quality"), format_name)
    return ImageSpec(*main, format_name, quality), [
        ImageSpec(*each, format_name, quality) for each in variants
    ]


def is_whole(source: Size, size: Size) -> bool:
    """Whether a size has the ratio of its source, as nearly as whole pixels can."""
    return size in (_scaled_to_fit(source, (size[0], 0)), _scaled_to_fit(source, (0, size[1])))


def _scaled_to_fit(shape: Size, box: Size) -> Size:
    """The largest size with the ratio of `shape` that fits `box`, in which 0 means no bound."""
    scale = min(bound / side for side, bound in zip(shape, box, strict=True) if bound)
    return max(round(shape[0] * scale), 1), max(round(shape[1] * scale), 1)


def _first_to_hold(size: Size, formats: list[str]) -> str:
    for name in formats:
        if max(size) <= _FORMATS[name].longest_side:
            return name
    raise ValueError(
        f"{size[0]} x {size[1]} pixels is too large for {name}, whose sides end at "
        f"{_FORMATS[name].longest_side:,}; ask for a smaller size, or for the format '{AUTO}'"
    )


def _formats(wanted: object, source_suffix: str) -> list[str]:
    """The formats that are acceptable, the best first."""
    check_suffix(source_suffix)
    own = _FORMAT_OF_SUFFIX[source_suffix.lower()]
    if wanted is None:
        return [own]
    name = str(wanted).lower().removeprefix(".")
    name = _choose("'format'", "jpeg" if name == "jpg" else name, [*_FORMATS, AUTO])
    return ["webp", own, "png"] if name == AUTO else [name]


def _quality(wanted: object, format_name: str) -> int:
    usual = _FORMATS[format_name].quality
    quality = usual if wanted is None else _number("quality", wanted, most=100)
    return quality if usual else 0


def _widths(wanted: object) -> list[int]:
    if isinstance(wanted, str):
        wanted = wanted.replace(",", " ").split()
    return [_number("widths", each) for each in (wanted if isinstance(wanted, Collection) else [wanted])]


def _number(name: str, value: object, most: int = _LARGEST_REQUEST) -> int:
    try:
        number = float(str(value))
    except ValueError:
        number = 0
    if not 1 <= number <= most:
        raise ValueError(f"the image option '{name}' takes a number from 1 to {most:,}, not '{value}'")
    return round(number)


def _choose(what: str, value: object, known: Collection[str], *, fold_case: bool = True) -> str:
    text = str(value)
    for name in known:
        if name == (text.lower() if fold_case else text):
            return name
    hint = nearest_hint(text.lower(), known)
    message = f"{what} must be one of {', '.join(known)}, not '{text}'"
    raise ValueError(f"{message}; {hint}" if hint else message)
