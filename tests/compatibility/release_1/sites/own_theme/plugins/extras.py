from html import escape

from sitegen import Plugin


class Money:
    def euros(self, cents):
        return f"€{cents / 100:.2f}"


def setup(plugin: Plugin):
    changes = plugin.reads("CHANGES.md")

    plugin.add_tool("money", Money())
    plugin.add_format(".log", lambda text: f"<pre>{escape(text)}</pre>")
    plugin.add_pages(lambda: [("changes", {"title": "Changes"}, changes.read_text("utf-8"))])
    plugin.add_filter(".html", lambda html, path: html.replace("THIS-FILE", path))
