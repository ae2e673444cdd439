"""`$esc`, `$math` and `$collection`, after VelocityTools. They hold no state, so every page shares them."""

from collections.abc import Callable

from engine.runtime.hosting import Observer, Record
from engine.tools.arithmetic import MathTool
from engine.tools.collection import CollectionTool
from engine.tools.escaping import EscapeTool


def tools_for(observer: Observer, text_key: Callable[[str], str]) -> dict[str, Record]:
    """The tools by name. They give their warnings to the observer, and order text by `text_key`."""
    return {
        "esc": EscapeTool(observer),
        "math": MathTool(observer),
        "collection": CollectionTool(observer, text_key),
    }
