"""`$esc`, `$math` and `$collection`, after VelocityTools. They hold no state, so every page shares them."""

from engine.host import Observer, Record
from engine.tools.arithmetic import MathTool
from engine.tools.collection import CollectionTool
from engine.tools.escaping import EscapeTool

__all__ = ["TOOLS", "tools_for"]


def tools_for(observer: Observer) -> dict[str, Record]:
    """The tools by name, which give their warnings to the observer."""
    return {"esc": EscapeTool(observer), "math": MathTool(observer), "collection": CollectionTool(observer)}


TOOLS = tools_for(Observer())
