"""Converts an AsciiDoc body, with what Asciidoctor reads as the job's dependencies."""

import os

from sitegen.content.asciidoc import asciidoctor
from sitegen.content.asciidoc.listings import highlight_listings
from sitegen.content.asciidoc.settings import AsciiDocSettings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.render.body.text import BodyText
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.sources.setup import is_within


def convert_asciidoc(context: JobContext, source: BodyText, settings: AsciiDocSettings) -> str:
    """The body's HTML, which still lacks what `finish_html` adds."""
    host = _Host(context, source)
    try:
        html, messages = asciidoctor.convert(source.text, host.file, settings.attributes, host)
    except asciidoctor.ConversionError as error:
        cause = error.message._replace(text=f"Asciidoctor cannot convert the page: {error.message.text}")
        raise SiteError(host.error(cause)) from None
    for message in messages:
        name = "missing-include" if "include file" in message.text else "asciidoc"
        context.diagnostics.append(host.error(message).as_warning(name))
    return highlight_listings(html) if settings.highlight else html


class _Host:
    """The site, as Asciidoctor sees it from one page."""

    def __init__(self, context: JobContext, source: BodyText) -> None:
        self._context, self._source = context, source
        self._root = os.path.join(context.root, "").replace(os.sep, "/")
        self.file = self._root + source.path

    def may_read(self, file: str) -> bool:
        if not file.startswith(self._root):
            return False
        self._context.read(queries.external_file, file.removeprefix(self._root))
        # content/ may itself be a link to a folder elsewhere.
        bounds = (self._context.root, os.path.realpath(f"{self._root}content"))
        return any(is_within(os.path.realpath(file), bound) for bound in bounds)

    def clock(self, attribute: str) -> str:
        now = self._context.now()
        if attribute.endswith("year"):
            return str(now.year)
        if attribute.endswith("date"):
            return now.date().isoformat()
        return now.strftime("%Y-%m-%d %H:%M:%S %z" if attribute.endswith("datetime") else "%H:%M:%S %z")

    def error(self, message: asciidoctor.Message) -> Diagnostic:
        source, text = self._source, message.text.replace(self._root, "")
        if message.file in ("", self.file):
            return Diagnostic("error", text, source.path, *source.place(message.line, 1))
        return Diagnostic("error", text, message.file.removeprefix(self._root), message.line, 1)
