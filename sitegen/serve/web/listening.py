"""Where the server listens, and the host names that it answers to."""

import errno
import ipaddress
import socket
from dataclasses import dataclass

from tornado.netutil import bind_sockets

DEFAULT_PORT = 8000
_PORTS_TRIED = 50
_CAUSES = {
    errno.EACCES: "permission denied; choose a --port above 1023",
    errno.EADDRINUSE: "the port is in use; choose another with --port, or any free one with --port 0",
    errno.EADDRNOTAVAIL: "that is not an address of this machine",
}


class ListenError(Exception):
    """The server cannot listen where it was asked to; the message is for people."""


@dataclass(frozen=True)
class ServerAddress:
    """The host and port on which the server listens."""

    host: str
    port: int
    is_loopback: bool

    @property
    def origin(self) -> str:
        number = _as_number(self.host)
        host = self.host
        if number and number.is_unspecified:
            host = "127.0.0.1" if number.version == 4 else "::1"
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"

    def answers_to(self, host_name: str) -> bool:
        """Whether to serve a request for a host name.

        A stranger's DNS could point any other name here, and let their page read the site.
        """
        name = host_name.lower().removesuffix(".").strip("[]")
        if name in (self.host.lower(), "localhost") or name.endswith(".localhost"):
            return True
        if number := _as_number(name):
            return number.is_loopback or not self.is_loopback
        machine = socket.gethostname().lower()
        return not self.is_loopback and name in (machine, f"{machine.partition('.')[0]}.local")


def listen(host: str, port: int | None) -> tuple[ServerAddress, list[socket.socket]]:
    """Binds `port`, or without one the first free port from the default on."""
    host = host.strip("[]")
    if not host:
        raise ListenError("--host is empty; give a name or an address, such as 127.0.0.1")
    candidates = range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED) if port is None else [port]
    for candidate in candidates:
        try:
            sockets = bind_sockets(candidate, host)
        except (socket.gaierror, UnicodeError):
            raise ListenError(f"cannot listen on '{host}': no host has that name") from None
        except OSError as error:
            # Windows denies access to the ports that it keeps for virtual machines.
            if port is None and error.errno in (errno.EADDRINUSE, errno.EACCES):
                continue
            cause = _CAUSES.get(error.errno or 0, error.strerror)
            raise ListenError(f"cannot listen on {host}, port {candidate}: {cause}") from None
        if not sockets:
            raise ListenError(f"cannot listen on {host}: {_CAUSES[errno.EADDRNOTAVAIL]}")
        bound = [each.getsockname() for each in sockets]
        is_loopback = all(ipaddress.ip_address(name[0]).is_loopback for name in bound)
        return ServerAddress(host, bound[0][1], is_loopback), sockets
    raise ListenError(f"ports {candidates[0]} to {candidates[-1]} are all in use; choose another with --port")


def _as_number(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
