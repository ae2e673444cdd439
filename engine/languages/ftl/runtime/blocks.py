"""What the directives with a body need at run time: #list, #attempt, #compress and captures."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import Any

from engine.errors import LimitError, TemplateError
from engine.languages.ftl.runtime.output_formats import AUTOESCAPE, OutputFormat, markup
from engine.languages.ftl.runtime.values import Routine, as_hash, as_iterable, as_sequence, truth
from engine.runtime.blocks import Block
from engine.runtime.java.failures import JavaLimitError
from engine.runtime.java.strings import WHITESPACE
from engine.runtime.markup import escape, escape_xml
from engine.runtime.render import Render

_GAP = re.compile(f"[{WHITESPACE}]+")
_FAILURE_STEPS = 100
RECOVERING = "the messages of the errors that #recover is handling"  # A key of the render's state.


def items_of(value: object) -> Iterable[object]:
    items = as_iterable(value)
    return _one_ahead(items) if isinstance(items, Iterator) else items


def _one_ahead(items: Iterator[object]) -> Iterator[object]:
    """The items, read one ahead.

    FreeMarker finds the next item before it runs the body, which a lambda of ?filter can notice.
    """
    return (item for item, _ in pairwise(chain(items, [None])))


def entries_of(value: Any) -> Iterable[object]:
    """The entries of a hash, for #list.

    An empty sequence passes for a hash: it is what a catch-all parameter holds when nothing is left.
    """
    return () if value == [] else list(as_hash(value).items())


def listing(render: Render, value: object, of_entries: bool) -> Sequence[object]:
    return as_sequence(render, entries_of(value) if of_entries else as_iterable(value))


def take_listing(frame: dict[str, Any], key: str) -> object:
    if key not in frame:
        raise TemplateError("#items can only run once in a #list")
    return frame.pop(key)


def nested(out: list[str], body: Block | None, *arguments: object) -> None:
    if body is not None:
        body.call(out, *arguments)


def capture(render: Render, block: Block, form: OutputFormat) -> str:
    text = render.capture(block.call, form is AUTOESCAPE)
    return text if form.escape is None or form is AUTOESCAPE else markup(text, form)


def attempt(render: Render, out: list[str], block: Block, recovery: Block) -> None:
    """Runs an #attempt. A limit is not something to recover from."""
    written: list[str] = []
    try:
        block.call(written)
    except (LimitError, JavaLimitError, RecursionError, MemoryError):
        raise
    except Exception as error:
        message = error.message if isinstance(error, TemplateError) else str(error)
    else:
        out += written
        return
    render.spend(_FAILURE_STEPS)
    messages = render.state.setdefault(RECOVERING, [])
    messages.append(message)
    try:
        recovery.call(out)
    finally:
        messages.pop()


def stop(message: str) -> None:
    raise TemplateError(f"stopped by #stop: {message}".removesuffix(": "))


def _rewrite(render: Render, out: list[str], body: Block | None, change: Callable[[str], str]) -> None:
    """Runs a body and writes a changed form of its output.

    What the body wrote before a #break or #return is still written.
    """
    written: list[str] = []
    try:
        nested(written, body)
    finally:
        render.make_text(sum(map(len, written)))
        out.append(change("".join(written)))


def compress(render: Render, out: list[str], body: Block | None, single_line: bool = False) -> None:
    def shorten(gap: re.Match[str]) -> str:
        render.spend(1)
        line_break = None if single_line else re.search(r"\r\n?|\n", gap[0])
        return line_break[0] if line_break else " "

    _rewrite(render, out, body, lambda text: _GAP.sub(shorten, text.strip(WHITESPACE)))


class _Transform(Routine):
    """One of the directives that FreeMarker's configuration shares with every template."""

    __slots__ = ("change",)

    def __init__(self, change: Callable[[str], str] | None) -> None:
        self.change = change

    def run(
        self, render: Render, out: list[str], body: Any, arguments: Sequence[object], names: tuple[str, ...]
    ) -> None:
        if self.change:
            _rewrite(render, out, body, self.change)
        else:
            options = dict(zip(names, arguments[len(arguments) - len(names) :], strict=True))
            compress(render, out, body, truth(options.get("single_line", False)))


def _normalize_newlines(text: str) -> str:
    """The text with its line ends made alike.

    Every line ends with a line feed, and an empty first line is dropped.
    """
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removeprefix("\n")
    return lines and lines.removesuffix("\n") + "\n"


TRANSFORMS: Mapping[str, Routine] = {
    "compress": _Transform(None),
    "html_escape": _Transform(lambda text: escape(text).replace("&#39;", "'")),
    "normalize_newlines": _Transform(_normalize_newlines),
    "xml_escape": _Transform(escape_xml),
}
