"""Compiles Sass with Dart Sass. Every import is answered from static/, so it is tracked and confined."""

import posixpath
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer
from typing import IO, Any
from urllib.parse import quote, unquote

from sitegen.content.suffixes import suffix_of
from sitegen.diagnostics import Diagnostic, Severity, SiteError
from sitegen.render.desk import Desk
from sitegen.render.job import Job, Product

_SCHEME = "static:/"
_SYNTAXES = {".scss": 0, ".sass": 1, ".css": 2}
_COMPILATION = b"\x01"
_SECONDS = 9


def sass_job(desk: Desk, job: Job) -> Product:
    path = _path(desk, job.subject)
    try:
        from sass_embedded.protocol import embedded_sass_pb2 as messages
    except ImportError:
        raise _not_installed(path, "pip install sass-embedded") from None
    request: Any = messages.InboundMessage()
    source = request.compile_request.string
    source.source = desk.snapshot.project.read_text(path)
    source.url = _SCHEME + quote(job.subject)
    source.syntax = _SYNTAXES[suffix_of(path)]
    source.importer.importer_id = 1
    request.compile_request.importers.add().importer_id = 1
    request.compile_request.charset = True
    request.compile_request.style = (
        messages.COMPRESSED if desk.facts.read("setting", "minify") else messages.EXPANDED
    )
    with _compiler(path) as (sink, stream):
        _send(sink, request)
        while True:
            reply = messages.OutboundMessage.FromString(_receive(stream))
            kind = reply.WhichOneof("message")
            if kind == "compile_response":
                return _result(desk, reply.compile_response, path)
            if kind == "log_event":
                desk.diagnostics.append(
                    _diagnostic(desk, "warning", reply.log_event, path).as_warning("sass")
                )
            elif kind == "error":
                raise EOFError
            else:
                _send(sink, _answer(desk, reply, messages.InboundMessage()))


def _not_installed(path: str, command: str) -> SiteError:
    hint = f"install it with: {command}"
    return SiteError(Diagnostic("error", "compiling Sass needs Dart Sass", path, hint=hint))


@contextmanager
def _compiler(path: str) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    from sass_embedded.dart_sass import Release

    dart = Release.init().get_executable()
    if not dart.dart_vm_path.exists():
        # The package has no binary for some systems, and downloads one when asked.
        raise _not_installed(path, f"{sys.executable} -m sass_embedded.dart_sass")
    command = [str(dart.dart_vm_path), str(dart.sass_snapshot_path), "--embedded"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env={}) as process:
        assert process.stdin and process.stdout
        timer = Timer(_SECONDS, process.kill)
        timer.start()
        try:
            yield process.stdin, process.stdout
        except (EOFError, BrokenPipeError):
            message = f"Dart Sass gave no result: it failed, or passed the limit of {_SECONDS} seconds"
            raise SiteError(Diagnostic("error", message, path)) from None
        finally:
            timer.cancel()
            timer.join()
            process.kill()


def _answer(desk: Desk, reply: Any, answer: Any) -> Any:
    if reply.HasField("canonicalize_request"):
        asked = reply.canonicalize_request
        answer.canonicalize_response.id = asked.id
        wanted = posixpath.normpath(unquote(asked.url.removeprefix(_SCHEME))).lstrip("/")
        found = next((name for name in _candidates(wanted) if desk.facts.read("static", name)), None)
        if found:
            answer.canonicalize_response.url = _SCHEME + quote(found)
    else:
        name = unquote(reply.import_request.url.removeprefix(_SCHEME))
        answer.import_response.id = reply.import_request.id
        answer.import_response.success.contents = desk.snapshot.project.read_text(_path(desk, name))
        answer.import_response.success.syntax = _SYNTAXES[suffix_of(name)]
    return answer


def _candidates(wanted: str) -> Iterator[str]:
    """Sass's own order: the name, then its folder's index; each as a partial too."""
    if suffix_of(wanted) in _SYNTAXES:
        names = [wanted]
    else:
        names = [stem + suffix for stem in (wanted, f"{wanted}/index") for suffix in _SYNTAXES]
    for name in names:
        folder, file = posixpath.split(name)
        yield posixpath.join(folder, f"_{file}")
        yield name


def _path(desk: Desk, name: str) -> str:
    desk.facts.read("static", name)
    return desk.snapshot.project.find(f"static/{name}")[0]


def _result(desk: Desk, response: Any, path: str) -> Product:
    if response.HasField("failure"):
        raise SiteError(_diagnostic(desk, "error", response.failure, path))
    return Product(response.success.css + "\n")


def _diagnostic(desk: Desk, severity: Severity, event: Any, path: str) -> Diagnostic:
    message, span = event.message.partition("\n")[0], event.span
    if not span.url.startswith(_SCHEME):
        return Diagnostic(severity, message, path)
    where = _path(desk, unquote(span.url.removeprefix(_SCHEME)))
    return Diagnostic(severity, message, where, span.start.line + 1, span.start.column + 1)


def _send(sink: IO[bytes], message: Any) -> None:
    packet = _COMPILATION + message.SerializeToString()
    length, prefix = len(packet), bytearray()
    while length > 0x7F:
        prefix.append(length & 0x7F | 0x80)
        length >>= 7
    sink.write(bytes([*prefix, length]) + packet)
    sink.flush()


def _receive(stream: IO[bytes]) -> bytes:
    length = shift = 0
    while byte := stream.read(1):
        length |= (byte[0] & 0x7F) << shift
        shift += 7
        if byte[0] < 0x80 and (packet := stream.read(length)).startswith(_COMPILATION):
            return packet[len(_COMPILATION) :]
        if byte[0] < 0x80:
            break
    raise EOFError
