"""The tools of `Engine(tools=True)`. Only that imports this module, so a site never loads the extra ones."""

from engine.runtime.render import Render
from engine.tools import tools_for
from engine.tools.collection import SortTool
from engine.tools.context import ContextTool, RenderTool
from engine.tools.conversion import ConversionTool
from engine.tools.dates import DateTool
from engine.tools.display import DisplayTool
from engine.tools.numbers import NumberTool
from engine.tools.resources import ResourceTool


def add_tools(render: Render) -> None:
    """Gives a render each tool whose name its data has not taken."""
    observer = render.hosting.observer
    tools = {
        **tools_for(observer, str.lower),
        "sorter": SortTool(observer, str.lower),
        "date": DateTool(render),
        "number": NumberTool(render),
        "text": ResourceTool(render),
        "display": DisplayTool(render),
        "convert": ConversionTool(render),
        "context": ContextTool(render),
        "render": RenderTool(render),
    }
    for name, tool in tools.items():
        render.variables.setdefault(name, tool)
