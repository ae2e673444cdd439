import errno
import socket

import pytest
from tornado.netutil import bind_sockets

from sitegen.serve.web.listening import DEFAULT_PORT, ListenError, ServerAddress, listen


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as occupant:
        yield occupant.getsockname()[1]


def test_a_busy_default_port_gives_way_to_a_later_one(busy_port, monkeypatch):
    monkeypatch.setattr("sitegen.serve.web.listening.DEFAULT_PORT", busy_port)
    address, [listener] = listen("127.0.0.1", None)
    with listener:
        assert busy_port < address.port == listener.getsockname()[1]
        assert address.is_loopback


def test_so_does_one_that_the_system_keeps_for_itself(monkeypatch):
    def bind(port, host):
        if port == DEFAULT_PORT:
            raise PermissionError(errno.EACCES, "Permission denied")
        return bind_sockets(0, host)

    monkeypatch.setattr("sitegen.serve.web.listening.bind_sockets", bind)
    address, [listener] = listen("127.0.0.1", None)
    with listener:
        assert address.port == listener.getsockname()[1]


def test_a_busy_port_that_was_asked_for_is_an_error(busy_port):
    with pytest.raises(ListenError, match=f"port {busy_port}: the port is in use"):
        listen("127.0.0.1", busy_port)


@pytest.mark.parametrize(("host", "message"), [("", "is empty"), ("a..b", "no host has that name")])
def test_a_bad_host_is_an_error(host, message):
    with pytest.raises(ListenError, match=message):
        listen(host, 0)


@pytest.mark.parametrize(
    ("host", "origin"),
    [("0.0.0.0", "http://127.0.0.1:81"), ("::", "http://[::1]:81"), ("localhost", "http://localhost:81")],
)
def test_the_origin_is_one_that_a_browser_can_open(host, origin):
    assert ServerAddress(host, 81, is_loopback=False).origin == origin


@pytest.mark.parametrize(
    ("name", "on_loopback", "on_network"),
    [
        ("LOCALHOST.", True, True),
        ("blog.localhost", True, True),
        ("[::1]", True, True),
        ("named.test", True, True),
        ("192.0.2.7", False, True),
        ("laptop.local", False, True),
        ("other.test", False, False),
        ("127.0.0.1.other.test", False, False),
        ("localhost.other.test", False, False),
    ],
)
def test_only_this_machines_names_are_answered(name, on_loopback, on_network, monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Laptop")
    assert ServerAddress("named.test", 81, is_loopback=True).answers_to(name) is on_loopback
    assert ServerAddress("named.test", 81, is_loopback=False).answers_to(name) is on_network
