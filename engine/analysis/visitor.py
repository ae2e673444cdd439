"""A visitor of the shared tree, for the languages that have no other."""

from collections.abc import Iterable

from engine import ir
from engine.analysis.outline import Outline, Place, Scope, Use
from engine.runtime.markup import plain


class TreeVisitor:
    """A visitor of the shared tree.

    A language's visitor overrides `recognise`, which takes the nodes that mean something in it.
    """

    def __init__(self, outline: Outline, name: str) -> None:
        self.outline = outline
        self.name = name
        self.scope = Scope()

    def module(self, module: ir.Module) -> None:
        self.scope, place = self.outline.open_scope(None)
        self.visit(module.body, "passed", place, 0)
        for macro in module.macros:
            self.scope, place = self.outline.open_scope(macro, "bodyContent")
            self.visit(macro.body, "passed", place, macro.at)

    def recognise(self, node: object, use: Use, place: Place, at: int) -> bool:
        raise NotImplementedError

    def visit(self, node: object, use: Use, place: Place, at: int) -> None:
        """Visits a node and all below it.

        `node` is a node, a tuple of them, or any other field of one. `at` is the nearest position.
        """
        if not isinstance(node, tuple) or isinstance(node, ir.Const):
            return
        at = getattr(node, "at", at)
        if not self.recognise(node, use, place, at):
            for part in node:
                self.visit(part, use, place, at)


def constant_text(node: object) -> str | None:
    return plain(node.value) if isinstance(node, ir.Const) and isinstance(node.value, str) else None


def constant_texts(nodes: Iterable[object]) -> list[str]:
    return [text for node in nodes if (text := constant_text(node)) is not None]
