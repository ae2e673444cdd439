"""`images.strip_location`."""

import io
import struct
from contextlib import closing
from random import Random

import pytest
from PIL import Image, ImageCms, PngImagePlugin

from sitegen.render.assets.images.location import without_location
from sitegen.serve.preview.preview import Preview
from tests.serve.running import PREVIEW
from tests.sites import page, tree

GPS, ORIENTATION, ARTIST = 0x8825, 0x0112, 0x013B
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
XMP = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF><rdf:Description exif:GPSLatitude="59,SECRET"
 drone-dji:GpsLongtitude='SECRET' xmp:Rating="5"><exif:GPSLongitude>SECRET</exif:GPSLongitude>
<Iptc4xmpExt:LocationCreated><rdf:Bag><rdf:li>SECRET</rdf:li></rdf:Bag></Iptc4xmpExt:LocationCreated>
<dc:rights>Ada's</dc:rights></rdf:Description></rdf:RDF></x:xmpmeta>"""
ON = "images: {strip_location: true}"


def photo(form="JPEG", endian="<", **options):
    exif = Image.Exif()
    exif.endian = endian
    exif.update({ORIENTATION: 6, ARTIST: "Ada", GPS: {1: "N", 2: (59.0, 54.0, 7.0), 18: "SECRET"}})
    if form == "TIFF":
        exif[700] = XMP
    stream, image = io.BytesIO(), Image.frombytes("RGB", (8, 6), Random(1).randbytes(144))
    if form == "PNG":
        options["pnginfo"] = texts = PngImagePlugin.PngInfo()
        texts.add_itxt("XML:com.adobe.xmp", XMP.decode(), zip=True)
        texts.add_text("exif:GPSLatitude", "SECRET")
        texts.add_text("Raw profile type exif", "SECRET", zip=True)
    image.save(stream, form, exif=exif.tobytes(), xmp=XMP, icc_profile=PROFILE, **options)
    return stream.getvalue()


def seen(data):
    with Image.open(io.BytesIO(data)) as image:
        exif = image.getexif()
        tags = exif.get(ORIENTATION), exif.get(ARTIST), dict(exif.get_ifd(GPS))
        return (image.tobytes(), image.info["icc_profile"], *tags), repr(image.info)


@pytest.mark.parametrize("endian", "<>")
@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP", "AVIF", "TIFF"])
def test_the_location_goes_and_all_else_stays(form, endian):
    source = photo(form, endian)
    stripped = without_location(source)
    (*before, gps), _ = seen(source)
    (*after, no_gps), info = seen(stripped)
    assert gps and not no_gps
    assert after == before
    assert b"SECRET" not in stripped and "SECRET" not in info
    assert struct.pack(f"{endian}II", 59, 1) not in stripped
    assert "Rating" in info and "dc:rights" in info
    assert without_location(stripped) == stripped


def segment(marker, body):
    return b"\xff" + marker + struct.pack(">H", len(body) + 2) + body


def test_a_jpeg_loses_it_from_further_pictures_iptc_extended_xmp_and_a_film():
    iptc = b"\x1c\x02\x5a\x00\x06SECRET\x1c\x02\x74\x00\x04Mine"
    extended, cut = b"http://ns.adobe.com/xmp/extension/\0" + bytes(40), XMP.index(b"Latitude")
    extra = segment(b"\xed", b"Photoshop 3.0\08BIM\x04\x04\0\0" + struct.pack(">I", len(iptc)) + iptc)
    extra += segment(b"\xe1", extended + XMP[:cut]) + segment(b"\xe1", extended + XMP[cut:])
    source = photo(extra=extra) + photo() + b"\xa9xyz\0\x11\x15\xc7+59.9139+010.7522/"
    stripped = without_location(source)
    assert len(stripped) == len(source)
    assert b"SECRET" not in stripped and b"59.9139" not in stripped and b"Mine" in stripped
    assert seen(stripped)[0][0] == seen(source)[0][0]


@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP", "TIFF"])
def test_a_damaged_file_is_no_error(form):
    random, source = Random(2), photo(form)
    for _ in range(300):
        damaged = bytearray(source[: random.randrange(1, 2 * len(source))])
        for _ in range(8):
            damaged[random.randrange(len(damaged))] = random.choice([0, 255, random.randrange(256)])
        stripped = without_location(bytes(damaged))
        assert form == "PNG" or len(stripped) == len(damaged)


def test_damaged_exif_never_leads_into_a_jpegs_pixels():
    source = photo()
    pixels = source.rindex(b"\xff\xda")
    entry = source.index(struct.pack("<HHI", 2, 5, 3)) + 8
    damaged = source[:entry] + struct.pack("<I", pixels - source.index(b"II*\0")) + source[entry + 4 :]
    assert without_location(damaged)[pixels:] == source[pixels:]


FILES = {
    "static/a.jpg": photo(),
    "content/trip/index.md": "",
    "content/trip/b.JPEG": photo(),
    "content/parts/index.md": page(headless="true"),
    "content/parts/c.jpg": photo(),
    "content/parts/d.jpg": photo(),
    "content/a.md": "![](parts/c.jpg)",
    "layouts/page.vm": '$page.content $site.asset("a.jpg") $site.image("a.jpg", 4) /parts/d.jpg',
}


def test_no_published_image_has_a_location_once_the_setting_is_on(site):
    site.build(FILES)
    assert (site.public / "a.jpg").read_bytes() == FILES["static/a.jpg"]
    site.settings(ON).build()
    images = {
        name: data for name, data in tree(site.public).items() if name.lower().endswith(("jpg", "jpeg"))
    }
    assert len(images) == 6
    assert [name for name, data in images.items() if b"SECRET" in data] == []
    assert (site.root / "static/a.jpg").read_bytes() == FILES["static/a.jpg"]


def test_nor_has_one_in_a_preview(site):
    with closing(Preview(site.settings(ON).write(FILES).root, PREVIEW)) as preview:
        preview.update()
        for key in ("a/index.html", "a.jpg", "a.preview.jpg", "trip/b.JPEG", "parts/c.jpg", "parts/d.jpg"):
            assert b"SECRET" not in preview.output(key).file.read_bytes(), key


def test_metadata_that_cannot_be_reached_is_a_warning(site):
    (warning,) = site.settings(ON).attempt({"static/a.tif": photo("TIFF", big_tiff=True)}).diagnostics
    assert (warning.name, warning.path) == ("location-data", "static/a.tif")
