"""Requests the files that are published only if an output uses them."""

import posixpath
import re
from urllib.parse import quote, unquote

from sitegen.content.files.names import loose
from sitegen.diagnostics import warning
from sitegen.model.address import Address
from sitegen.model.mentions import mentions, suffix_pattern
from sitegen.patterns import lazy_pattern
from sitegen.render.assets.urls import copy_job
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries

_HAS_HOST = lazy_pattern(r"\A(?:https?:)?//")


def request_files_used(context: JobContext, key: str, text: str) -> None:
    """Asks for a copy of each file that is published only if it is used, and that an output's text has."""
    if not (folders := context.read(queries.on_demand_files)):
        return
    for folder, files in folders.items():
        if f"/{folder}" in text or f"/{quote(folder)}" in text:
            base = re.escape(context.address().base_path)
            for output, source in files:
                path = f"(?:{re.escape(output)}|{re.escape(quote(output))})"
                if re.search(rf"(?:(?<![\w/-])|//[^/\s]+)(?:{base}|/){path}(?![\w.-])", text):
                    request_copy(context, output, source)
    if context.read(queries.withheld_files):
        _request_withheld_files(context, key, text)


def _request_withheld_files(context: JobContext, key: str, text: str) -> None:
    """Requests each file that only a withheld page links to, if this output names it.

    Such a file is kept back on a guess, so its name alone is enough to publish it, though with a warning.
    """
    files, address = context.read(queries.withheld_files), context.address()
    used, maybe_used = set[queries.CopiedFile](), set[queries.CopiedFile]()
    for mention in mentions(text, files, suffix_pattern(files)):
        outputs = {output for path in mention.paths for output in _outputs_at(path, key, address)}
        meant = {file for file in files[mention.name] if loose(file.output) in outputs}
        used |= meant
        if not meant and not any(map(_HAS_HOST.match, mention.paths)):
            maybe_used.update(files[mention.name])
    for file in sorted(each for each in used | maybe_used if each.linked_from):
        request_copy(context, file.output, file.source)
        if file not in used:
            message = f"only {file.linked_from}, which is left out, is known to use this, but it is published"
            hint = f"{key} has its name; if another file is meant there, rename this one"
            context.diagnostics.append(warning("withheld-file", message, file.source, hint=hint))


def _outputs_at(path: str, key: str, address: Address) -> set[str]:
    """The outputs that a loose path may lead to from the output `key`."""
    path = _HAS_HOST.sub("//", path).removeprefix(loose(address.origin).partition(":")[2])
    whole = posixpath.normpath(posixpath.join("/", posixpath.dirname(loose(key)), path))
    return {whole[1:], whole.removeprefix(loose(unquote(address.base_path)))}


def request_copy(context: JobContext, output: str, source: str) -> None:
    """Asks for a file that is published only if it is used."""
    context.requests.append(copy_job(output, source, context.read(queries.setting, "images")))
