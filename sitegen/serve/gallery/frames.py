"""What a theme puts around a page's text: its styles, its scripts, and the elements that hold the text.

A rule such as `.prose table` applies only inside those elements, so an example is shown inside them too.
"""

from html.parser import HTMLParser
from typing import NamedTuple

_VOID = frozenset(
    {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
)
_HOLDER = "data-sitegen-holder"
# The holders keep their fonts and colours, and lose the columns and margins of a whole page.
_STYLE = f"""<base target="_top"><style>
html, body, [{_HOLDER}] {{
  display: flow-root !important; position: static !important; float: none !important;
  width: auto !important; min-width: 0 !important; max-width: none !important;
  height: auto !important; min-height: 0 !important; margin: 0 !important; padding: 0 !important;
  border: 0 !important; box-shadow: none !important; background-image: none !important;
  scrollbar-gutter: auto !important;
}}
:is(body, [{_HOLDER}])::before, :is(body, [{_HOLDER}])::after {{ content: none !important }}
html {{ overflow-y: hidden !important }}
body {{ padding: 20px !important }}
[{_HOLDER}] > :first-child {{ margin-top: 0 !important }}
[{_HOLDER}] > :last-child {{ margin-bottom: 0 !important }}
</style>"""


class Frame(NamedTuple):
    """The HTML that goes before and after an example."""

    opening: str
    closing: str

    def around(self, html: str) -> str:
        return self.opening + html + self.closing


class _Page(HTMLParser):
    """A parser that collects a page's styles and scripts, and the elements around a given text."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text
        self._open: list[tuple[str, str]] = []
        self.holders: list[tuple[str, str]] = []
        self.tops = {"html": '<html lang="en">', "body": "<body>"}
        self.head: list[str] = []
        self.tail: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        written, values = self.get_starttag_text() or "", dict(attrs)
        if tag in self.tops:
            self.tops[tag] = written
        elif tag in ("script", "style") or _is_styling(tag, values):
            self._keep(written)
        if tag not in _VOID and tag not in ("html", "head", "body"):
            self._open.append((tag, written))

    def handle_endtag(self, tag: str) -> None:
        names = [name for name, _ in self._open]
        if tag in names:
            del self._open[len(names) - 1 - names[::-1].index(tag) :]
            if tag in ("script", "style"):
                self._keep(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        inside = self._open[-1][0] if self._open else ""
        if inside in ("script", "style"):
            self._keep(data)
        elif inside == "p" and self._text in data:
            self.holders = self._open[:-1]

    def _keep(self, markup: str) -> None:
        (self.tail if self.holders else self.head).append(markup)


def _is_styling(tag: str, values: dict[str, str | None]) -> bool:
    if tag == "link":
        return "stylesheet" in (values.get("rel") or "").lower().split()
    return tag == "meta" and values.get("name") == "color-scheme"


def frame_of(html: str, text: str) -> Frame:
    """The frame of a page whose content is one paragraph with that text."""
    page = _Page(text)
    page.feed(html)
    holders = page.holders or [("div", "<div>")]
    # Without their roles, since a gallery has one <main> of its own.
    starts = (f'<{name} {_HOLDER} role="none"{written[len(name) + 1 :]}' for name, written in holders)
    head = f'<head><meta charset="utf-8"><title>Example</title>{"".join(page.head)}{_STYLE}</head>'
    opening = f"<!doctype html>{page.tops['html']}{head}{page.tops['body']}{''.join(starts)}"
    ends = "".join(f"</{name}>" for name, _ in reversed(holders))
    return Frame(opening, f"{ends}{''.join(page.tail)}</body></html>")
