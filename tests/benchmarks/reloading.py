"""The time from a save to the reload message, as a browser would get it from `sitegen serve`."""

import asyncio
import json
import re
import subprocess
import time
from urllib.request import urlopen

from tornado.websocket import websocket_connect

from tests.benchmarks.corpus import edit_body

HELLO = {"command": "hello", "protocols": ["http://livereload.com/protocols/official-7"]}
SECONDS_BETWEEN_SAVES = 0.5


def save_to_reload(sitegen, site, saves):
    with subprocess.Popen(
        [sitegen, "serve", site, "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = next(found[0] for line in server.stdout if (found := re.search(r"127[\d.:]+", line)))
            return asyncio.run(asyncio.wait_for(_time_saves(address, site, saves), 600))
        finally:
            server.terminate()


async def _time_saves(address, site, saves):
    socket = await websocket_connect(f"ws://{address}/livereload")
    await socket.write_message(json.dumps(HELLO))
    await socket.read_message()
    await socket.write_message(json.dumps({"command": "info", "url": f"http://{address}/"}))
    times = []
    for number in range(saves):
        await asyncio.sleep(SECONDS_BETWEEN_SAVES)
        start = time.perf_counter()
        page = edit_body(site, f"save {number}")
        while json.loads(await socket.read_message())["command"] != "reload":
            pass
        times.append(time.perf_counter() - start)
        with urlopen(f"http://{address}/{page}") as response:
            assert f"save {number}" in response.read().decode()
    socket.close()
    return times
