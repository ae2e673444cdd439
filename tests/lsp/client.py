"""An editor, as far as the protocol goes: it talks to `sitegen lsp` on standard input and output."""

import json
import queue
import re
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

CURSOR = "‸"
_SECONDS = 60


class Refused(Exception):
    """The server answered with an error."""


class Client:
    """`root` is the folder that names count from."""

    def __init__(self, root=None, *flags, options=None, capabilities=None):
        self.root = root
        command = [sys.executable, "-m", "sitegen", "lsp", *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.texts, self.versions, self.requests = {}, {}, []
        self._incoming, self._published, self._count = queue.Queue(), [], 0
        threading.Thread(target=self._read, daemon=True).start()
        given = {"processId": None, "capabilities": capabilities or {}, "initializationOptions": options}
        self.capabilities = self.request("initialize", **given)["capabilities"]
        self.notify("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with self.process:
            try:
                self.send({"id": 0, "method": "shutdown"})
                self.send({"method": "exit"})
                self.process.wait(_SECONDS)
            finally:
                self.process.kill()

    def send(self, message):
        self.send_bytes(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def send_bytes(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method, **params):
        self.send({"method": method, "params": params})

    def request(self, method, **params):
        self._count += 1
        self.send({"id": self._count, "method": method, "params": params})
        while "method" in (message := self._next()) or message["id"] != self._count:
            pass
        if "error" in message:
            raise Refused(message["error"]["message"])
        return message["result"]

    def uri(self, name):
        return (self.root / name).as_uri()

    def name(self, uri):
        file = Path(url2pathname(urlsplit(uri).path))
        return (file.relative_to(self.root) if file.is_relative_to(self.root) else file).as_posix()

    def type(self, name, marked):
        """Gives a file this text, without saving it. Returns the position of the cursor in it."""
        uri, text = self.uri(name), marked.replace(CURSOR, "")
        self.versions[uri] = self.versions.get(uri, 0) + 1
        document = {"uri": uri, "version": self.versions[uri]}
        if uri in self.texts:
            self.notify("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])
        else:
            self.notify("textDocument/didOpen", textDocument={**document, "languageId": "", "text": text})
        self.texts[uri] = text
        lines = re.split("\r\n?|\n", marked.partition(CURSOR)[0])
        return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le", "surrogatepass")) // 2}

    def close(self, name):
        self.notify("textDocument/didClose", textDocument={"uri": self.uri(name)})
        del self.texts[self.uri(name)]

    def ask(self, method, name, marked, **params):
        position = self.type(name, marked)
        document = {"uri": self.uri(name)}
        return self.request(f"textDocument/{method}", textDocument=document, position=position, **params)

    def diagnostics(self, name, text=None, until=lambda found: True):
        """The next diagnostics of a file's present text that satisfy `until`."""
        if text is not None:
            self.type(name, text)
        uri = self.uri(name)
        while True:
            while self._published:
                each = self._published.pop(0)
                is_present = each["uri"] == uri and each.get("version") == (
                    self.versions[uri] if uri in self.texts else None
                )
                if is_present and until(each["diagnostics"]):
                    return each["diagnostics"]
            self._next()

    def text_of(self, uri):
        return self.texts[uri] if uri in self.texts else (self.root / self.name(uri)).read_bytes().decode()

    def edited(self, edit):
        """The text of each file after a workspace edit."""
        texts = {}
        for uri, changes in edit["changes"].items():
            text = original = self.text_of(uri)
            for change in sorted(changes, key=lambda each: span(original, each["range"]), reverse=True):
                start, end = span(original, change["range"])
                text = text[:start] + change["newText"] + text[end:]
            texts[self.name(uri)] = text
        return texts

    def _next(self):
        message = self._incoming.get(timeout=_SECONDS)
        assert message is not None, "the server has ended"
        if message.get("method") == "textDocument/publishDiagnostics":
            self._published.append(message["params"])
        elif "method" in message:
            self.requests.append(message)
            if "id" in message:
                self.send({"id": message["id"], "result": None})
        return message

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            length = int(header.removeprefix(b"Content-Length:"))
            while stream.readline().strip():
                pass
            self._incoming.put(json.loads(stream.read(length)))
        self._incoming.put(None)


def span(text, range_):
    """The offsets of a range that counts in UTF-16."""
    starts = [0, *(found.end() for found in re.finditer("\r\n?|\n", text))]

    def offset(position):
        start = starts[position["line"]]
        return start + len(text[start:].encode("utf-16-le")[: 2 * position["character"]].decode("utf-16-le"))

    return offset(range_["start"]), offset(range_["end"])
