"""Measures an image file, and converts it as an ImageSpec describes. Pillow is imported on first use."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from sitegen.patterns import lazy_pattern
from sitegen.render.assets.images.plan import ImageSpec, Size, is_whole

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 120_000_000

# Pillow knows many more, and hands some of them to other programs.
_READERS = ("JPEG", "PNG", "GIF", "WEBP", "AVIF", "TIFF", "BMP")
# The further frames of a JPEG or a TIFF are previews, depth maps and pages.
_ANIMATED_READERS = {"GIF", "PNG", "WEBP", "AVIF"}
_WRITER_OPTIONS: dict[str, dict[str, Any]] = {
    "avif": {"max_threads": 1},  # the bytes depend on the number of threads
    "gif": {},
    "jpeg": {"optimize": True, "progressive": True},
    "png": {},
    "webp": {},
}
_EXIF_ORIENTATION = 0x0112
_UPRIGHTING = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}
_SIDEWAYS = {5, 6, 7, 8}
_AVIF_TIMESTAMPS = lazy_pattern(rb"((?:mvhd|tkhd|mdhd)\x01...).{16}", re.DOTALL)
_TOO_LARGE = f"the image has more than {MAX_PIXELS:,} pixels and may be a decompression bomb; scale it down"


class _TooLargeError(Exception):
    pass


def measure(file: str) -> Size:
    """The size at which the image is seen, read from its header."""
    with _opened(file) as image:
        return (image.height, image.width) if _orientation(image) in _SIDEWAYS else image.size


def is_animated(file: str) -> bool:
    with _opened(file) as image:
        return image.format in _ANIMATED_READERS and bool(getattr(image, "is_animated", False))


def convert(file: str, spec: ImageSpec) -> bytes:
    """The converted image, with no metadata but a colour profile.

    A file and a spec always give the same bytes.
    """
    with _opened(file) as image:
        orientation = _orientation(image)
        profile = image.info.get("icc_profile") or b""
        # An RGB profile goes along, so that wide-gamut colours survive; any other is applied.
        keeps_profile = profile[16:20] == b"RGB " and spec.format != "gif"
        side = 2 * max(spec.width, spec.height)
        image.draft(None, (side, side))

        frames, durations = [], []
        for number in _frame_numbers(image, spec):
            image.seek(number)
            frame = _in_plain_colours(image, b"" if keeps_profile else profile)
            frames.append(_shaped(frame, orientation, spec))
            durations.append(round(image.info.get("duration", 0)))

        options = _animation_options(image, spec, frames, durations) if len(frames) > 1 else {}
        if keeps_profile:
            options["icc_profile"] = profile
        return _encoded(frames[0], spec, options)


@contextmanager
def _opened(file: str) -> Iterator[Image]:
    """Opens an image, and turns whatever goes wrong while it is open into a ValueError."""
    import PIL.Image

    try:
        with warnings.catch_warnings(action="ignore"), PIL.Image.open(file, formats=_READERS) as image:
            if image.width * image.height > MAX_PIXELS:
                raise _TooLargeError(_TOO_LARGE)
            yield image
    except _TooLargeError as error:
        raise ValueError(str(error)) from None
    except PIL.Image.DecompressionBombError:
        raise ValueError(_TOO_LARGE) from None
    except PIL.UnidentifiedImageError:
        raise ValueError(f"the file is damaged, or is not an image in {', '.join(_READERS)} format") from None
    except MemoryError:
        raise ValueError("there is not enough memory for the image; scale it down") from None
    except Exception as error:  # Pillow's decoders raise a dozen unrelated types.
        if isinstance(error, OSError) and error.strerror:
            raise ValueError(f"the image cannot be read: {error.strerror}") from error
        raise ValueError(f"the image is damaged: {error}") from error


def _orientation(image: Image) -> int:
    import PIL.Image

    # Pillow turns a TIFF upright by itself. Like a browser, it should ignore EXIF that it cannot read.
    if image.format != "TIFF":
        with suppress(Exception):
            # PNG's own getexif() would decode every pixel.
            return int(PIL.Image.Image.getexif(image).get(_EXIF_ORIENTATION, 1))
    return 1


def _frame_numbers(image: Image, spec: ImageSpec) -> range:
    if image.format not in _ANIMATED_READERS or spec.format == "jpeg":
        return range(1)
    count: int = getattr(image, "n_frames", 1)
    if count * image.width * image.height > MAX_PIXELS:
        raise _TooLargeError(f"counting all its {count:,} frames, {_TOO_LARGE}")
    # An animated PNG may open with a still picture for viewers that cannot animate.
    return range(1 if count > 1 and image.info.get("default_image") else 0, count)


def _in_plain_colours(image: Image, profile: bytes) -> Image:
    """The frame as 8-bit L, RGB or RGBA, in sRGB if it comes with a profile to apply."""
    from PIL import ImageCms

    image.load()
    if image.mode.startswith("I"):
        image = _in_eight_bits(image)
    alpha = image.convert("RGBA").getchannel("A") if image.has_transparency_data else None
    mode = {"1": "L", "L": "L", "LA": "L", "F": "L", "CMYK": "CMYK"}.get(image.mode, "RGB")
    if image.mode != mode:
        image = image.convert(mode)
    if profile:
        # A browser also ignores a profile that is damaged or does not suit the pixels.
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode="RGB") or image
    if alpha is not None and alpha.getextrema() != (255, 255):
        image = image.convert("RGB")
        image.putalpha(alpha)
    return image.convert("RGB") if image.mode == "CMYK" else image


def _in_eight_bits(image: Image) -> Image:
    """Scales 16-bit grey, which Pillow's own conversion clips to white."""
    wide = image.convert("I")
    grey = wide.point([round(level / 257) for level in range(65536)], "L")
    if (clear := grey.info.pop("transparency", None)) is not None:
        grey.putalpha(wide.point([0 if level == clear else 255 for level in range(65536)], "L"))
    return grey


def _shaped(frame: Image, orientation: int, spec: ImageSpec) -> Image:
    """Crops, scales and turns upright, in that order because turning is cheapest on the small image."""
    import PIL.Image

    width, height = (spec.height, spec.width) if orientation in _SIDEWAYS else (spec.width, spec.height)
    scale = min(frame.width / width, frame.height / height)
    left, top = max(frame.width - width * scale, 0) / 2, max(frame.height - height * scale, 0) / 2
    if is_whole(frame.size, (width, height)):
        # Where one side is a few pixels, a crop to the rounded ratio would cut much of the other.
        frame = frame.resize((width, height), PIL.Image.Resampling.LANCZOS, reducing_gap=3)
    elif scale == 1:  # A crop on whole pixels stays sharp.
        frame = frame.crop((int(left), int(top), int(left) + width, int(top) + height))
    else:
        box = (left, top, frame.width - left, frame.height - top)
        frame = frame.resize((width, height), PIL.Image.Resampling.LANCZOS, box, reducing_gap=3)
    if orientation in _UPRIGHTING:
        frame = frame.transpose(PIL.Image.Transpose[_UPRIGHTING[orientation]])
    if frame.mode == "RGBA" and spec.format == "jpeg":
        paper = PIL.Image.new("RGBA", frame.size, "white")
        frame = PIL.Image.alpha_composite(paper, frame).convert("RGB")
    frame.info = {}
    return frame


def _animation_options(
    source: Image, spec: ImageSpec, frames: list[Image], durations: list[int]
) -> dict[str, Any]:
    """Brings the frames to one mode, and gives the writer's options for them."""
    mode = "RGBA" if any(frame.mode == "RGBA" for frame in frames) else "RGB"
    frames[:] = [frame if frame.mode == mode else frame.convert(mode) for frame in frames]
    # Browsers show a frame that has next to no duration for 100 ms.
    durations = [duration if duration > 10 else 100 for duration in durations]
    options: dict[str, Any] = {"save_all": True, "append_images": frames[1:], "duration": durations}

    # GIF counts repeats and leaves the number out for none; the others count plays. 0 is for ever.
    loop = source.info.get("loop")
    plays = (1 if loop is None else loop and loop + 1) if source.format == "GIF" else loop or 0
    if spec.format != "gif":
        return options | {"loop": min(plays, 65535)}
    if plays != 1:
        options["loop"] = min(max(plays - 1, 0), 65535)
    return options | ({"disposal": 2} if mode == "RGBA" else {})


def _encoded(first: Image, spec: ImageSpec, options: dict[str, Any]) -> bytes:
    if spec.quality:
        options["quality"] = spec.quality
    buffer = io.BytesIO()
    first.save(buffer, spec.format, **_WRITER_OPTIONS[spec.format], **options)
    if spec.format == "avif" and options.get("save_all"):
        # The encoder writes the time of day into an animation's headers.
        head, mark, pixels = buffer.getvalue().partition(b"mdat")
        return _AVIF_TIMESTAMPS.sub(lambda found: found[1] + bytes(16), head) + mark + pixels
    return buffer.getvalue()
