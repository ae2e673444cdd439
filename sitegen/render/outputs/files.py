"""The jobs that publish a file: as it is, under a fingerprinted name, or as a resized image."""

import json
import re
from urllib.parse import quote

from sitegen.content.opening import open_source
from sitegen.content.suffixes import HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.render.assets.images import ImageSpec, convert
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job
from sitegen.sources.hashing import digest_of_file
from sitegen.sources.tree import SourceFile


def make_copy(context: JobContext, job: Job) -> SourceFile:
    source = context.read(queries.source_file, job.subject)
    if suffix_of(job.key) in (".css", *HTML_SUFFIXES) and context.read(queries.on_demand_files):
        with open(open_source(source.file), encoding="utf-8", errors="replace") as stream:
            request_files_used(context, stream.read())
    return source


def request_files_used(context: JobContext, text: str) -> None:
    """Asks for a copy of each file that is published only if it is used, and whose path is in the text."""
    for folder, files in context.read(queries.on_demand_files).items():
        if f"/{folder}" in text or f"/{quote(folder)}" in text:
            base = re.escape(context.address().base_path)
            for output, source in files:
                path = f"(?:{re.escape(output)}|{re.escape(quote(output))})"
                if re.search(rf"(?:(?<![\w/-])|//[^/\s]+)(?:{base}|/){path}(?![\w.-])", text):
                    context.requests.append(Job(output, "copy", source))


def make_asset(context: JobContext, job: Job) -> bytes:
    return context.read(queries.asset_bytes, job.subject)


def make_image(context: JobContext, job: Job) -> bytes:
    source = context.read(queries.source_file, job.subject)
    try:
        data = convert(source.file, ImageSpec(*json.loads(job.detail)))
    except ValueError as error:
        raise SiteError(Diagnostic("error", str(error), job.subject)) from None
    source.confirm(digest_of_file(source.file))
    return data
