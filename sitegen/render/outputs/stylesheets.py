"""The jobs that compile Sass.

Every import is answered from here, so it is tracked and stays inside the site.
"""

import posixpath
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from sitegen.content.files.names import suffix_of
from sitegen.content.formats.parsing import ParseInput
from sitegen.content.formats.yaml import read_yaml, top_level_map
from sitegen.diagnostics import Diagnostic, SiteError, warning
from sitegen.patterns import lazy_pattern
from sitegen.render.assets.sass_sources import STATIC, candidates, has_licence, targets_of
from sitegen.render.assets.urls import css_name
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job, Product
from sitegen.render.on_demand import request_files_used

_SCHEME = "site:/"
_SYNTAXES = {".scss": 0, ".sass": 1, ".css": 2}
_FRONT_MATTER = lazy_pattern(r"\A\s*---[ \t]*\n(?:.*\n)*?---[ \t]*$", re.MULTILINE)
_LIQUID = lazy_pattern(r"(?<![:(\"'])//.*|/\*(?s:.*?)(?:\*/|\Z)|(\{\{|\{%)")
_STACK_FRAME = lazy_pattern(rf"{_SCHEME}(\S+) (\d+):(\d+)")


def compile_sass(context: JobContext, job: Job) -> Product:
    """The CSS. It is empty for a file that is only a part of something else, and does not compile alone."""
    compilation = _Compilation(context, STATIC + job.subject)
    has_own_css = job.detail == job.subject  # The site has a CSS file of that name, which is published.
    if has_own_css:
        _compare_with_css(context, compilation)
        return Product()
    response = compilation.run()
    has_failed = response.HasField("failure")
    if has_failed or compilation.warnings:
        parts = context.read(queries.sass_parts)
        if has_failed and parts.include(compilation.entry):
            return Product()
        if not parts.is_in_library(compilation.entry):
            context.diagnostics += (
                each for each, path in compilation.warnings.items() if not parts.is_in_library(path)
            )
    if has_failed:
        raise SiteError(compilation.diagnostic(response.failure)[0])
    return Product(f"{response.success.css}\n".encode())


def _compare_with_css(context: JobContext, compilation: "_Compilation") -> None:
    """Warns where `a.css` is published in place of the author's own `a.scss`, and may be out of date."""
    name = compilation.entry.removeprefix(STATIC)
    sass, css = (context.read(queries.static_text, each) for each in (name, css_name(name)))
    assert sass and css, "the plan found both"
    if has_licence(sass[1]) or context.read(queries.sass_parts).include(compilation.entry):
        return
    if _without_layout(compilation.run().success.css) != _without_layout(css[1]):
        message = f"{css[0]} is published in place of this, and differs from what this compiles to"
        hint = "delete the CSS file to publish this one, or start this one's name with _"
        context.diagnostics.append(warning("sass", message, sass[0], hint=hint))


def _without_layout(css: str) -> str:
    return re.sub(r"(?s)/\*.*?\*/|\s|;(?=\s*})", "", css)


def make_stylesheet(context: JobContext, job: Job) -> bytes | None:
    """The compiled CSS under its own name, unless there is none."""
    css = context.read(queries.stylesheet, job.key)
    request_files_used(context, job.key, css)
    return css.encode() or None


class _File(NamedTuple):
    """A Sass file that was found: its path in its layer, its text, and any warning from decoding it."""

    source: str
    text: str
    warnings: Sequence[Diagnostic] = ()


class _Compilation:
    """One run of Dart Sass. A path, such as "static/a.scss", names no layer; its source does."""

    def __init__(self, context: JobContext, entry: str) -> None:
        self._context, self._read = context, context.read
        self._rendered: dict[str, str] = {}  # the text of each file that has Liquid, once that has run
        self._files: dict[str, _File | None] = {}
        self.entry = entry
        self.warnings: dict[Diagnostic, str] = {}  # each with the path that it is about

    def run(self) -> Any:
        source = self._source(self.entry)
        from sitegen.render.assets import dart_sass

        messages = dart_sass.protocol(source)
        request = messages.InboundMessage()
        options = request.compile_request
        options.string.source = self._text(self.entry)
        options.string.url = _SCHEME + quote(self.entry)
        options.string.syntax = _SYNTAXES[suffix_of(self.entry)]
        options.string.importer.importer_id = options.importers.add().importer_id = 1
        options.charset = True
        options.verbose = True  # Or else a plain warning counts the deprecations that were not sent.
        options.style = messages.COMPRESSED if self._read(queries.setting, "minify") else messages.EXPANDED
        with dart_sass.compiler(source) as (sink, stream):
            dart_sass.send(sink, request)
            while True:
                reply = messages.OutboundMessage.FromString(dart_sass.receive(stream))
                match reply.WhichOneof("message"):
                    case "compile_response":
                        return reply.compile_response
                    case "canonicalize_request":
                        dart_sass.send(sink, self._resolve(reply.canonicalize_request, type(request)()))
                    case "import_request":
                        dart_sass.send(sink, self._load(reply.import_request, type(request)()))
                    case "log_event":
                        # Deprecated code still gives the right CSS, and most Sass in use has some.
                        if reply.log_event.type != messages.DEPRECATION_WARNING:
                            diagnostic, path = self.diagnostic(reply.log_event)
                            self.warnings[diagnostic.as_warning("sass")] = path
                    case _:
                        raise EOFError

    def diagnostic(self, event: Any) -> tuple[Diagnostic, str]:
        """The diagnostic for a failure or a log event, and the path that it is about."""
        path, line, column = self.entry, 0, 0
        if event.span.url.startswith(_SCHEME):
            start = event.span.start
            path, line, column = _path_of(event.span.url), start.line + 1, start.column + 1
        elif frame := _STACK_FRAME.match(event.stack_trace):
            path, line, column = unquote(frame[1]), int(frame[2]), int(frame[3])
        if line and path in self._rendered and (file := self._file(path)):
            from sitegen.render.assets.sass_liquid import line_as_written

            line = line_as_written(file.text, self._rendered[path], line)
        return Diagnostic("error", event.message.partition("\n")[0], self._source(path), line, column), path

    def _resolve(self, request: Any, answer: Any) -> Any:
        """Answers Sass's question of which file an import means.

        Sass asks first for the URL beside the importing file, and then for the URL as it was written.
        """
        wanted = _path_of(request.url)
        if request.url.startswith(_SCHEME):
            targets = [wanted, STATIC + wanted]  # The second is for an import that starts with "/".
        else:
            targets = targets_of(wanted, _path_of(request.containing_url))
        found = self._find(targets, request.from_import)
        if found == self.entry:
            # A Jekyll site's main.scss may import "main", and mean the one in _sass/.
            others = [each for each in targets_of(posixpath.basename(wanted), "") if "sass/" in each]
            found = self._find(others, request.from_import) or found
        answer.canonicalize_response.id = request.id
        if found:
            answer.canonicalize_response.url = _SCHEME + quote(found)
        return answer

    def _load(self, request: Any, answer: Any) -> Any:
        path = _path_of(request.url)
        answer.import_response.id = request.id
        answer.import_response.success.contents = self._text(path)
        answer.import_response.success.syntax = _SYNTAXES[suffix_of(path)]
        return answer

    def _find(self, targets: list[str], is_import: bool) -> str:
        return next(filter(self._source, candidates(targets, is_import)), "")

    def _source(self, path: str) -> str:
        """The path in the layer that has the file, or "" if none does."""
        file = self._file(path)
        return file.source if file else ""

    def _file(self, path: str) -> _File | None:
        if path not in self._files:
            self._files[path] = next(self._in_layers(path), None)
        return self._files[path]

    def _in_layers(self, path: str) -> Iterator[_File]:
        if path.startswith(STATIC):
            if static := self._read(queries.static_text, path.removeprefix(STATIC)):
                yield _File(*static)
            return
        self._read(queries.setting, "encoding")
        for layer in self._read(queries.layers_in_site):
            if external := self._read(queries.external_text, layer + path):
                yield _File(layer + path, *external)

    def _text(self, path: str) -> str:
        file = self._file(path)
        assert file, "Sass loads only what was found"
        source, text = file.source, file.text
        self.warnings.update(dict.fromkeys(file.warnings, path))
        front_matter = _FRONT_MATTER.match(text)
        if not front_matter:
            return text
        # Jekyll compiles only a file that has front matter. Its line ends stay, to keep the line numbers.
        text = "\n" * front_matter[0].count("\n") + text[front_matter.end() :]
        if any(found[1] for found in _LIQUID.finditer(text)):
            from sitegen.render.assets.sass_liquid import run_liquid

            variables = _jekyll_variables(self._context, source, front_matter[0], text)
            text = self._rendered[path] = run_liquid(text, source, variables, self._context.address())
        return text


def _jekyll_variables(context: JobContext, path: str, front_matter: str, text: str) -> dict[str, object]:
    """The site's settings under Jekyll's names, where a param is a key of `site`."""
    read, address = context.read, context.address()
    language = read(queries.setting, "language")
    site = {name: read(queries.site_field, language, name) for name in ("title", "description", "params")}
    site |= {"url": address.origin, "baseurl": address.base_path.rstrip("/"), "lang": language}
    if re.search(r"\bsite\W+data\b", text):
        site["data"] = {name: read(queries.data, name) for name in read(queries.data_names)}
    keys = re.sub(r"(?m)^\s*?---[ \t]*$", "", front_matter)
    source = ParseInput(path, keys, read(queries.setting, "limits"), context.diagnostics.append)
    return {
        "site": site["params"] | site,
        "page": top_level_map(source, read_yaml(source, {})),
        "jekyll": {"environment": read(queries.setting, "env")},
    }


def _path_of(url: str) -> str:
    return unquote(url.removeprefix(_SCHEME))
