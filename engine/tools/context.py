"""`$context` and `$render`: the variables of the render, and text run as a template among them."""

from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar

from engine.languages.vtl.runtime.directives import evaluate
from engine.languages.vtl.runtime.values import to_text
from engine.tools.tool import BoundTool

_MOST_PASSES = 20


def _variable(tool: BoundTool, name: object) -> object:
    """A variable's value. Those whose names start with "@" are the engine's own."""
    key = to_text(name)
    return None if key.startswith("@") else tool.render.variables.get(key)


class ContextTool(BoundTool):
    """The `$context` tool. Each variable is a field of it."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "get": _variable,
        "contains": lambda tool, name: _variable(tool, name) is not None,
    }

    def field(self, name: str) -> object:
        if name not in ("keys", "values"):
            return _variable(self, name)
        names = sorted(self.fields())
        return names if name == "keys" else [_variable(self, each) for each in names]

    def fields(self) -> Iterable[str]:
        names = [name for name in self.render.variables if _variable(self, name) is not None]
        self.render.spend(len(names))
        return names


def _eval(tool: BoundTool, text: object) -> str | None:
    render, escaping = tool.render, tool.render.catalog.autoescape
    return (
        None if text is None else render.capture(lambda out: evaluate(render, out, text, escaping), escaping)
    )


def _recurse(tool: BoundTool, text: object) -> str | None:
    """Renders the text, and then the result, until nothing changes."""
    result = _eval(tool, text)
    for _ in range(_MOST_PASSES - 1):
        if result == text:
            break
        text, result = result, _eval(tool, result)
    return result


class RenderTool(BoundTool):
    """The `$render` tool."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {"eval": _eval, "recurse": _recurse}
