"""Runs Asciidoctor. Each process of a build starts one when it first needs it, and keeps it."""

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

from sitegen.content.asciidoc.settings import Attributes
from sitegen.diagnostics import Diagnostic, SiteError

MAX_SECONDS = 60

_SERVER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "server.rb")
_INSTALL_COMMANDS = {"linux": "sudo apt install asciidoctor", "darwin": "brew install asciidoctor"}
# A link to another document then names its source, and is resolved and checked as one in Markdown is.
_DEFAULT_ATTRIBUTES: Attributes = {"relfilesuffix": ".adoc@"}


class Host(Protocol):
    """Answers what Asciidoctor asks while it converts a page."""

    def may_read(self, file: str) -> bool:
        """Whether it may read a file, which need not exist."""

    def clock(self, attribute: str) -> str:
        """The value of an attribute such as `localyear`."""


class Message(NamedTuple):
    """Something that Asciidoctor reports. Without a place, `file` is "" and `line` is 0."""

    text: str
    file: str
    line: int


class ConversionError(Exception):
    """Asciidoctor could not convert a page."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class _Server:
    """A running Asciidoctor, which ends when its input is closed."""

    def __init__(self) -> None:
        command = [_find_program(), "--require", _SERVER, "-"]
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._errors)
        except OSError as error:
            self._errors.close()
            raise _unavailable(f"{command[0]} cannot be run: {error.strerror}") from None

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def exchange(self, message: dict[str, Any]) -> dict[str, Any]:
        sink, stream = self._process.stdin, self._process.stdout
        assert sink and stream
        with suppress(OSError):  # It has ended, and so gives no reply.
            sink.write(json.dumps(message).encode() + b"\n")
            sink.flush()
        try:
            return dict(json.loads(stream.readline()))
        except ValueError:
            self._errors.seek(0)
            cause = self._errors.readline().decode(errors="replace").strip() or "it stopped without a result"
            raise ConversionError(Message(cause, "", 0)) from None

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError), self._errors, self._process:
            pass


# By process id: a forked worker must not talk to its parent's.
_servers: dict[int, _Server] = {}
_CONVERTING = threading.Lock()


def convert(text: str, file: str, attributes: Attributes, host: Host) -> tuple[str, list[Message]]:
    """The HTML of a page's text, and the warnings about it. Includes count from the folder of `file`."""
    given = _DEFAULT_ATTRIBUTES | attributes
    # To Asciidoctor, nil unsets an attribute for good.
    values = {
        name: {True: "", False: None}[each] if isinstance(each, bool) else each
        for name, each in given.items()
    }
    request = {"text": text, "file": file.replace(os.sep, "/"), "attributes": values, "seconds": MAX_SECONDS}
    with _CONVERTING:
        try:
            reply = _answer_until_done(_server(), request, host)
        except BaseException:
            _stop_server()  # It may be in the middle of the page.
            raise
        if "failure" in reply:
            _stop_server()  # If its time ran out, an answer may be left unread.
            raise ConversionError(Message(**reply["failure"]))
    return reply["html"], [Message(**each) for each in reply["messages"]]


def _answer_until_done(server: _Server, request: dict[str, Any], host: Host) -> dict[str, Any]:
    reply = server.exchange(request)
    while "file" in reply or "clock" in reply:
        answer = host.may_read(reply["file"]) if "file" in reply else host.clock(reply["clock"])
        reply = server.exchange({"answer": answer})
    return reply


def _server() -> _Server:
    process = os.getpid()
    if process not in _servers or not _servers[process].is_running:
        _stop_server()
        _servers[process] = _Server()
    return _servers[process]


@atexit.register
def _stop_server() -> None:
    if server := _servers.pop(os.getpid(), None):
        server.stop()


def _find_program() -> str:
    if program := shutil.which("asciidoctor"):
        return program
    raise _unavailable("AsciiDoc pages need Asciidoctor, which is not on PATH")


def _unavailable(message: str) -> SiteError:
    """The error for an Asciidoctor that cannot be run. It names no page, so that it is reported once."""
    commands = filter(None, (_INSTALL_COMMANDS.get(sys.platform), "gem install asciidoctor"))
    return SiteError(Diagnostic("error", message, hint=f"install it with: {', or: '.join(commands)}"))
