"""`$esc`, `$math` and `$collection`, after VelocityTools. They hold no state, so every page shares them."""

from engine.host import Record
from sitegen.render.tools.arithmetic import MathTool
from sitegen.render.tools.collection import CollectionTool
from sitegen.render.tools.escaping import EscapeTool

__all__ = ["TOOLS"]

TOOLS: dict[str, Record] = {"esc": EscapeTool(), "math": MathTool(), "collection": CollectionTool()}
