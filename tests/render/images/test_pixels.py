import io
import struct
import subprocess
import sys
import zlib

import pytest
from PIL import Image, ImageCms, ImageOps, ImageSequence

from sitegen.render.assets.images import ImageSpec, convert, measure

FORMATS = ["jpeg", "png", "webp", "avif", "gif"]
RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


@pytest.fixture
def saved(tmp_path):
    def save(image, name, **options):
        image.save(tmp_path / name, **options)
        return str(tmp_path / name)

    return save


def converted(file, width, height, format="png"):
    return Image.open(io.BytesIO(convert(file, ImageSpec(width, height, format, 90))))


def looks(image, point, colour):
    return image.convert("RGB").getpixel(point) == pytest.approx(colour, abs=12)


def quarters():
    image = Image.new("RGB", (80, 40), WHITE)
    for colour, box in [(RED, (0, 0, 40, 20)), (GREEN, (40, 0, 80, 20)), (BLUE, (0, 20, 40, 40))]:
        image.paste(colour, box)
    return image


def animation(saved, name, **options):
    first, *rest = (Image.new("RGB", (32, 32), colour) for colour in (RED, GREEN, BLUE))
    return saved(first, name, save_all=True, append_images=rest, duration=[50, 200, 70], **options)


@pytest.mark.parametrize(
    ("suffix", "orientation"),
    [("jpg", each) for each in range(1, 9)] + [(each, 6) for each in ("png", "webp", "avif", "tiff")],
)
def test_exif_rotation_is_honoured(saved, suffix, orientation):
    source = quarters()
    source.getexif()[0x0112] = orientation
    upright = ImageOps.exif_transpose(source)
    file = saved(quarters(), f"a.{suffix}", exif=source.getexif())
    width, height = measure(file)
    assert (width, height) == upright.size
    result = converted(file, width // 2, height // 2)
    for x, y in [(2, 2), (width // 2 - 3, 2), (2, height // 2 - 3)]:
        assert looks(result, (x, y), upright.getpixel((2 * x, 2 * y)))


@pytest.mark.parametrize("side", [30, 15])
def test_the_crop_is_about_the_centre(saved, side):
    image = Image.new("RGB", (91, 30), RED)
    image.paste(GREEN, (24, 0, 67, 30))
    result = converted(saved(image, "a.png"), side, side)
    assert result.getcolors() == [(side * side, GREEN)]


@pytest.mark.parametrize("format", FORMATS)
def test_location_and_other_metadata_are_dropped(saved, format):
    exif = Image.Exif()
    exif[0x010F] = "private"
    exif.get_ifd(0x8825)[2] = (51.0, 30.0, 0.0)
    file = saved(quarters(), "a.jpg", exif=exif, comment="private", xmp=b"<x>private</x>")
    data = convert(file, ImageSpec(80, 40, format, 80))
    assert b"private" not in data
    assert not Image.open(io.BytesIO(data)).getexif()
    assert data == convert(file, ImageSpec(80, 40, format, 80))


@pytest.mark.parametrize("format", ["jpeg", "png", "webp", "avif"])
def test_an_rgb_profile_is_kept(saved, format):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    file = saved(quarters(), "a.jpg", icc_profile=profile)
    assert converted(file, 40, 20, format).info["icc_profile"] == profile


@pytest.mark.parametrize("profile", [None, b"not a profile"])
def test_cmyk_becomes_rgb(saved, profile):
    file = saved(Image.new("CMYK", (16, 16), (0, 255, 255, 0)), "a.jpg", icc_profile=profile)
    result = converted(file, 8, 8, "jpeg")
    assert result.mode == "RGB"
    assert looks(result, (4, 4), RED)
    assert "icc_profile" not in result.info


def test_sixteen_bit_grey_is_scaled_and_not_clipped(saved):
    image = Image.new("I;16", (16, 16), 0x8080)
    image.putpixel((0, 0), 7)
    result = converted(saved(image, "a.png", transparency=7), 16, 16).convert("RGBA")
    assert result.getpixel((8, 8)) == (128, 128, 128, 255)
    assert result.getpixel((0, 0))[3] == 0


@pytest.mark.parametrize("format", ["png", "webp", "avif", "gif"])
@pytest.mark.parametrize("mode", ["RGBA", "LA", "P"])
def test_transparency_is_kept(saved, mode, format):
    image = Image.new("RGBA", (64, 64))
    image.paste((*WHITE, 255), (32, 0, 64, 64))
    result = converted(saved(image.convert(mode), "a.png"), 32, 32, format).convert("RGBA")
    assert result.getpixel((2, 2))[3] == 0
    assert result.getpixel((29, 2)) == pytest.approx((*WHITE, 255), abs=4)


def test_jpeg_puts_white_behind_transparency(saved):
    assert looks(converted(saved(Image.new("RGBA", (16, 16)), "a.png"), 8, 8, "jpeg"), (4, 4), WHITE)


@pytest.mark.parametrize("mode", ["1", "P"])
def test_few_colours_are_smoothed_when_scaled(saved, mode):
    stripes = Image.frombytes("L", (32, 32), b"\x00\xff" * 512).convert(mode)
    assert looks(converted(saved(stripes, "a.png"), 8, 8), (4, 4), (128, 128, 128))


@pytest.mark.parametrize(
    ("suffix", "format"),
    [("gif", "gif"), ("gif", "webp"), ("gif", "png"), ("gif", "avif"), ("webp", "gif"), ("png", "webp")],
)
def test_an_animation_keeps_its_frames_and_timing(saved, suffix, format):
    result = converted(animation(saved, f"a.{suffix}", loop=0), 16, 16, format)
    frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(result)]
    assert [frame.info["duration"] for frame in frames] == [50, 200, 70]
    assert all(looks(frame, (8, 8), colour) for frame, colour in zip(frames, (RED, GREEN, BLUE), strict=True))


def test_an_animation_that_plays_once_still_does(saved):
    file = animation(saved, "a.gif")
    assert "loop" not in converted(file, 16, 16, "gif").info
    assert converted(file, 16, 16, "webp").info["loop"] == 1


def test_an_animated_avif_holds_no_time_of_day(saved):
    data = convert(animation(saved, "a.gif"), ImageSpec(16, 16, "avif", 60))
    for box in (b"mvhd", b"tkhd", b"mdhd"):
        assert data.partition(box)[2][4:20] == bytes(16)


def test_a_cameras_second_picture_is_no_animation(saved):
    file = saved(quarters(), "a.jpg", format="MPO", save_all=True, append_images=[quarters().rotate(180)])
    assert converted(file, 40, 20, "webp").n_frames == 1


def png_header(width, height):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT")


def test_measuring_reads_only_the_header(tmp_path):
    (tmp_path / "a.png").write_bytes(png_header(10_000, 9_500))
    assert measure(str(tmp_path / "a.png")) == (10_000, 9_500)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (png_header(12_000, 12_000), "decompression bomb"),
        (png_header(90_000, 90_000), "decompression bomb"),
        (png_header(10, 10), "is damaged"),
        (b"", "not an image"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n", "not an image"),
        (None, "cannot be read: No such file"),
    ],
)
def test_a_bad_file_gets_a_message(tmp_path, data, message):
    if data is not None:
        (tmp_path / "a.png").write_bytes(data)
    with pytest.raises(ValueError, match=message):
        convert(str(tmp_path / "a.png"), ImageSpec(5, 5, "png", 0))


def test_the_pixel_limit_counts_every_frame(saved, monkeypatch):
    monkeypatch.setattr("sitegen.render.assets.images.pixels.MAX_PIXELS", 2000)
    with pytest.raises(ValueError, match="all its 3 frames"):
        converted(animation(saved, "a.gif"), 16, 16, "gif")


def test_importing_does_not_load_pillow():
    code = "import sys, sitegen.render.assets.images; sys.exit('PIL' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
