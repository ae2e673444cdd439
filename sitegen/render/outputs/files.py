"""The jobs that publish a file: as it is, under a fingerprinted name, or as a resized image."""

import json

from sitegen.content.files.names import HTML_SUFFIXES, suffix_of
from sitegen.content.files.opening import open_source
from sitegen.diagnostics import Diagnostic, SiteError, warning
from sitegen.render.assets.images import ImageSpec, convert
from sitegen.render.assets.images.location import unreadable_metadata, without_location
from sitegen.render.assets.urls import loses_location
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job
from sitegen.render.on_demand import request_files_used
from sitegen.sources.hashing import digest_of, digest_of_file
from sitegen.sources.tree import SourceFile

# The copied files that may lead a browser to another.
_LINKING_SUFFIXES = (*HTML_SUFFIXES, ".css", ".js", ".json", ".mjs", ".svg", ".webmanifest", ".xml")


def make_copy(context: JobContext, job: Job) -> SourceFile:
    """Publishes a file as it is, and requests any file that its text uses."""
    source = context.read(queries.source_file, job.subject)
    if suffix_of(job.key) in _LINKING_SUFFIXES and context.read(queries.on_demand_files):
        with open(open_source(source.file), encoding="utf-8", errors="replace") as stream:
            request_files_used(context, job.key, stream.read())
    return source


def make_asset(context: JobContext, job: Job) -> bytes:
    data = context.read(queries.asset_bytes, job.subject)
    if loses_location(job.subject, context.read(queries.setting, "images")):
        _check_location(context, data, f"static/{job.subject}")
    return data


def _check_location(context: JobContext, data: bytes, path: str) -> None:
    if form := unreadable_metadata(data):
        message = f"location data cannot be removed from {form}, so any that this image has is published"
        hint = "remove it with an image editor, or save the image as JPEG, PNG or WebP"
        context.diagnostics.append(warning("location-data", message, path, hint=hint))


def make_image(context: JobContext, job: Job) -> bytes:
    """An image as the job's detail specifies it; with no detail, as it is but for its location data."""
    source = context.read(queries.source_file, job.subject)
    if not job.detail:
        with open(open_source(source.file), "rb") as stream:
            data = stream.read()
        source.confirm(digest_of(data))
        _check_location(context, data, job.subject)
        return without_location(data)
    try:
        data = convert(source.file, ImageSpec(*json.loads(job.detail)))
    except ValueError as error:
        raise SiteError(Diagnostic("error", str(error), job.subject)) from None
    source.confirm(digest_of_file(source.file))
    return data
