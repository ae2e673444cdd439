import asyncio
import json
import re
from contextlib import contextmanager

import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from tests.serve.running import LAYOUT, PATIENCE, eventually, serving, write


class Client:
    def __init__(self, runner, running, origin):
        async def connect():
            url = f"ws://127.0.0.1:{running.port}/livereload"
            return await websocket_connect(HTTPRequest(url, headers={"Origin": origin}))

        self._runner = runner
        self.socket = runner.run(connect())

    def send(self, message):
        async def send():
            await self.socket.write_message(json.dumps(message))

        self._runner.run(send())

    def hear(self):
        async def hear():
            return await asyncio.wait_for(self.socket.read_message(), PATIENCE)

        return json.loads(self._runner.run(hear()) or "null")

    def greet(self, page="/a/", **hello):
        self.send({"command": "hello", **hello})
        assert self.hear()["command"] == "hello"
        self.send({"command": "info", "url": page})

    def heard_so_far(self):
        """The paths to reload; a second greeting marks the end of them."""
        self.send({"command": "hello"})
        return list(iter(lambda: self.hear().get("path"), None))


@contextmanager
def connected(running, origin=None):
    with asyncio.Runner() as runner:
        yield Client(runner, running, origin or running.url(""))


def heard_after(running, name, content, page="/a/"):
    with connected(running) as client:
        client.greet(page)
        assert client.heard_so_far() == []
        count = len(running.reports)
        running.save(name, content)
        eventually(lambda: len(running.reports) > count)
        return client.heard_so_far()


def test_the_message_suits_the_change(site):
    with serving(site) as running:
        assert heard_after(running, "content/a.md", "other words") == ["*"]
        assert heard_after(running, "static/site.css", "p {}") == ["*.css"]
        assert heard_after(running, "static/print.css", "p {}") == ["/print.css"]
        assert heard_after(running, "layouts/page.vm", "## a comment\n" + LAYOUT) == []
        assert heard_after(running, "layouts/page.vm", LAYOUT, "/_sitegen/macros/") == ["*"]
        assert heard_after(running, "layouts/page.vm", "#if(") == ["*"]
        assert heard_after(running, "layouts/page.vm", LAYOUT) == ["*"]


def test_a_page_that_missed_a_build_while_loading_is_reloaded(site):
    def stamp():
        return re.search(r"snipver=(\w+)", running.get("/a/").text)[1]

    with serving(site) as running:
        old = stamp()
        running.save("content/a.md", "other words")
        eventually(lambda: stamp() != old)
        for sent, expected in [(old, ["*"]), (stamp(), [])]:
            with connected(running) as client:
                client.greet(snipver=sent)
                assert client.heard_so_far() == expected


def test_a_socket_from_another_origin_is_refused(site):
    with serving(site) as running:
        for origin in ("http://other.test", "http://127.0.0.1:1", "null"):
            with pytest.raises(HTTPClientError, match="403"), connected(running, origin):
                pass


@pytest.mark.parametrize("message", [[], {}, {"command": "info", "url": "http://["}])
def test_a_message_that_makes_no_sense_closes_the_socket_quietly(site, message, caplog):
    with serving(site) as running, connected(running) as client:
        client.send(message)
        assert client.hear() is None
    assert not caplog.records


def test_a_tab_is_reloaded_only_for_its_own_page_and_for_what_that_has_loaded(site):
    with serving(write(site, {"static/app.js": "one", "static/other.js": "one"})) as running:
        for script, page in (("/app.js", "/a/"), ("/other.js", "/")):
            running.get(script, Referer=running.url(page), **{"Sec-Fetch-Mode": "no-cors"})
        assert heard_after(running, "content/b.md", "another page") == []
        assert heard_after(running, "static/other.js", "two") == []
        assert heard_after(running, "static/app.js", "two") == ["*"]
        assert heard_after(running, "content/c.md", "at last", "/c/") == ["*"]
