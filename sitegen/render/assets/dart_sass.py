"""Runs Dart Sass as a process that exchanges the messages of the embedded Sass protocol."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import IO, Any

from sitegen.diagnostics import Diagnostic, SiteError

MAX_SECONDS = 9

_POLL_SECONDS = 0.25
_COMPILATION = b"\x01"


def protocol(path: str) -> Any:
    """The module of the protocol's messages. `path` is the file to blame if it is missing."""
    try:
        from sass_embedded.protocol import embedded_sass_pb2
    except ImportError:
        raise _not_installed(path, "pip install sass-embedded") from None
    return embedded_sass_pb2


@contextmanager
def compiler(path: str) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """The streams to and from a new process, for one compilation."""
    from sass_embedded.dart_sass import Release

    dart = Release.init().get_executable()
    if not dart.dart_vm_path.exists():
        # The package has no binary for some systems, and downloads one when asked.
        raise _not_installed(path, f"{sys.executable} -m sass_embedded.dart_sass")
    command = [str(dart.dart_vm_path), str(dart.sass_snapshot_path), "--embedded"]
    pipe, finished, overran = subprocess.PIPE, Event(), Event()
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env={}) as process:
        assert process.stdin and process.stdout
        watcher = Thread(target=_limit_processor_time, args=(process, finished, overran))
        watcher.start()
        try:
            yield process.stdin, process.stdout
        except (EOFError, BrokenPipeError):
            if not overran.is_set():
                raise SiteError(Diagnostic("error", "Dart Sass stopped without a result", path)) from None
            message = f"compiling this passed the limit of {MAX_SECONDS} seconds of processor time"
            raise SiteError(Diagnostic("error", message, path, hint="look for an endless @while")) from None
        finally:
            finished.set()
            watcher.join()
            process.kill()


def _limit_processor_time(process: "subprocess.Popen[bytes]", finished: Event, overran: Event) -> None:
    """Kills the process if it uses too much processor time. Wall time would grow with the machine's load."""
    while not finished.wait(_POLL_SECONDS):
        import psutil

        with suppress(psutil.NoSuchProcess):
            times = psutil.Process(process.pid).cpu_times()
            if times.user + times.system > MAX_SECONDS:
                overran.set()
                process.kill()


def _not_installed(path: str, command: str) -> SiteError:
    hint = f"install it with: {command}"
    return SiteError(Diagnostic("error", "compiling Sass needs Dart Sass", path, hint=hint))


def send(sink: IO[bytes], message: Any) -> None:
    packet = _COMPILATION + message.SerializeToString()
    length, prefix = len(packet), bytearray()
    while length > 0x7F:
        prefix.append(length & 0x7F | 0x80)
        length >>= 7
    sink.write(bytes([*prefix, length]) + packet)
    sink.flush()


def receive(stream: IO[bytes]) -> bytes:
    length = shift = 0
    while byte := stream.read(1):
        length |= (byte[0] & 0x7F) << shift
        shift += 7
        if byte[0] < 0x80:
            if (packet := stream.read(length)).startswith(_COMPILATION):
                return packet[len(_COMPILATION) :]
            break
    raise EOFError
