"""The URLs of fingerprinted files and processed images, with the jobs that make those files."""

import json
import posixpath
import re
from typing import NamedTuple
from urllib.parse import quote

from sitegen.config.settings import ImageSettings
from sitegen.content.files.names import SASS_SUFFIXES, suffix_of
from sitegen.diagnostics import nearest_hint
from sitegen.model.links import is_internal, resolve_link
from sitegen.model.urls import output_of
from sitegen.patterns import lazy_pattern
from sitegen.render.assets import images
from sitegen.render.assets.images.location import PHOTO_SUFFIXES, without_location
from sitegen.render.assets.sass_sources import STATIC, find_parts
from sitegen.render.job import Job
from sitegen.render.snapshot import Snapshot
from sitegen.sources.hashing import digest_of

_HASH_LENGTH = 10
# A browser scales these itself, or picks one of the sizes that they hold.
_NEVER_RESIZED = (".svg", ".ico")
_ROOT_RELATIVE_IN_CSS = lazy_pattern(rb"""(url\(\s*["']?|@import\s*["'])(/(?!/)[^"')\s]*)""", re.IGNORECASE)


class Asset(NamedTuple):
    """What `$site.asset` gives, and the job that makes the file."""

    url: str
    integrity: str
    jobs: tuple[Job, ...]


class Image(NamedTuple):
    """What `$site.image` gives, and the jobs that make its sizes."""

    url: str
    width: int | None = None
    height: int | None = None
    srcset: str = ""
    jobs: tuple[Job, ...] = ()


def css_name(name: str) -> str:
    return name.rpartition(".")[0] + ".css" if suffix_of(name) in SASS_SUFFIXES else name


def loses_location(name: str, settings: ImageSettings) -> bool:
    return settings.strip_location and suffix_of(name) in PHOTO_SUFFIXES


def copy_job(output: str, source: str, settings: ImageSettings) -> Job:
    """The job that publishes a file under its own name. A plain copy may be served from its source."""
    return Job(output, "image" if loses_location(source, settings) else "copy", source)


def without_fingerprint(output: str) -> str:
    return re.sub(rf"\.(?:[0-9a-f]{{{_HASH_LENGTH}}}|preview)(?=\.[^./]+$)", "", output)


def is_processed_image(output: str) -> bool:
    return bool(re.search(rf"\.[0-9a-f]{{{_HASH_LENGTH}}}\.\d+x\d+\.\w+$", output))


def asset_of(snapshot: Snapshot, written: str) -> Asset:
    name = css_name(posixpath.normpath(written.lstrip("/")))
    sources = snapshot.sources
    if name not in snapshot.stylesheets and not sources.find(f"static/{name}"):
        hint = nearest_hint(name, sources.overlay("static"))
        raise ValueError(f"there is no '{name}' in static/" + (f"; {hint}" if hint else ""))
    is_empty = snapshot.stylesheets.get(name) == ""
    if is_empty and _is_part(snapshot, name):
        raise ValueError(
            f"'{written}' does not compile alone, and is left out as a part of a library or of another "
            "stylesheet; import it from a Sass file of your own to see why"
        )
    if sources.is_preview:
        # The name stays while the file changes, so that a stylesheet is swapped with no page rebuilt.
        mark, integrity = "preview", ""
    else:
        data = asset_bytes(snapshot, name)
        mark, integrity = digest_of(data)[:_HASH_LENGTH], _integrity(data)
    stem, suffix = posixpath.splitext(name)
    output = f"{stem}.{mark}{suffix}"
    return Asset(snapshot.site.address.url(f"/{output}"), integrity, (Job(output, "asset", name),))


def _is_part(snapshot: Snapshot, name: str) -> bool:
    stem = STATIC + name.removesuffix(".css")
    parts = find_parts(snapshot.sources)
    return any(parts.include(stem + suffix) for suffix in SASS_SUFFIXES)


def _integrity(data: bytes) -> str:
    from base64 import b64encode
    from hashlib import sha384

    return f"sha384-{b64encode(sha384(data).digest()).decode()}"


def asset_bytes(snapshot: Snapshot, name: str) -> bytes:
    sources, base = snapshot.sources, snapshot.site.address.base_path.encode()
    compiled = snapshot.stylesheets.get(name)
    data = sources.read(sources.find(f"static/{name}")[0]) if compiled is None else compiled.encode()
    if loses_location(name, sources.settings.images):
        return without_location(data)
    if suffix_of(name) != ".css" or base == b"/":
        return data
    return _ROOT_RELATIVE_IN_CSS.sub(
        lambda found: found[0] if found[2].startswith(base) else found[1] + base + found[2][1:], data
    )


def size_of(snapshot: Snapshot, source: str) -> tuple[int, int] | None:
    """An image's width and height, or None if it has no pixels or is damaged.

    It is published all the same.
    """
    if suffix_of(source) not in images.IMAGE_SUFFIXES:
        return None
    try:
        return images.measure(snapshot.sources.file(source))
    except ValueError:
        return None


def image_of(snapshot: Snapshot, page_id: str, written: str, encoded_options: str) -> Image | None:
    options = json.loads(encoded_options)
    is_optional = options.pop("optional", False)
    if not is_internal(written):
        return Image(written)
    try:
        source, output = _find_image(snapshot, page_id, written)
    except ValueError:
        if is_optional:
            return None
        raise
    if is_optional and suffix_of(source) not in _NEVER_RESIZED and size_of(snapshot, source) is None:
        return None
    return _processed(snapshot, source, output, options)


def _processed(snapshot: Snapshot, source: str, output: str, options: dict[str, object]) -> Image:
    address, file = snapshot.site.address, snapshot.sources.file(source)
    copies = (
        (copy_job(output, source, snapshot.site.settings.images),)
        if source in snapshot.site.on_demand
        else ()
    )
    original = Image(address.url(f"/{output}"), jobs=copies)
    if suffix_of(source) in _NEVER_RESIZED:
        return original
    images.check_suffix(suffix_of(source))
    try:
        size = images.measure(file)
        if options.get("format") == images.AUTO and images.is_animated(file):
            return original._replace(width=size[0], height=size[1])
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None
    main, variants = images.plan_image(size, suffix_of(source), options)

    def job(spec: images.ImageSpec) -> Job:
        mark = digest_of(f"{snapshot.sources.digests[source]}{spec}".encode())[:_HASH_LENGTH]
        name = f"{posixpath.splitext(output)[0]}.{mark}.{spec.width}x{spec.height}{spec.suffix}"
        return Job(name, "image", source, json.dumps(spec))

    jobs = {spec: job(spec) for spec in [main, *variants]}
    srcset = ", ".join(f"{address.url('/' + jobs[spec].key)} {spec.width}w" for spec in variants)
    return Image(address.url(f"/{jobs[main].key}"), main.width, main.height, srcset, tuple(jobs.values()))


def _find_image(snapshot: Snapshot, page_id: str, written: str) -> tuple[str, str]:
    """The source and its output: beside the page, else from the top of content/ or static/."""
    site = snapshot.site
    for target in (quote(written), written, "/" + quote(written.removeprefix("static/").lstrip("/"))):
        if source := resolve_link(site, snapshot.copied, site.pages[page_id], target).file:
            if path := site.files.get(source):
                return source, output_of(path)
            return source, next(output for output, copied in snapshot.copied.items() if copied == source)
    hint = nearest_hint(posixpath.basename(written), map(posixpath.basename, snapshot.copied))
    message = f"there is no image '{written}' beside the page, in content/ or in static/"
    raise ValueError(f"{message}; {hint}" if hint else message)
