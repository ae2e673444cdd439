"""A body that only calls macros: the Markdown is converted first, so a macro's body is HTML."""

from copy import copy

from engine.host.embedding import SKIPPED, nodes
from sitegen.content.markdown import MarkdownSettings
from sitegen.render.markdown_macros.placing import Piece, close_paragraphs, place
from sitegen.render.markdown_macros.slots import Slot, Slots, Statements


def convert_around_calls(body: Statements, slots: Slots, settings: MarkdownSettings) -> Statements:
    """The same calls, at the same source positions, with HTML in the place of the Markdown."""
    pieces = place(_markdown(body, slots), slots, settings)
    return [nodes.Filtered(_statements(pieces), close_paragraphs, 0)]


def _markdown(body: Statements, slots: Slots) -> str:
    parts = []
    for node in body:
        if isinstance(node, nodes.Directive):
            bodies = [_markdown(clause.body, slots) for clause in node.clauses]
            slot = Slot(node.at, True, any(map(slots.is_block_shaped, bodies)), node)
            parts.append(slots.hold(slot, bodies))
        elif isinstance(node, nodes.Text | nodes.Verbatim):
            parts.append(node.text.replace(SKIPPED, ""))
    return "".join(parts)


def _statements(pieces: list[Piece]) -> Statements:
    statements: Statements = []
    for piece in pieces:
        if isinstance(piece, str):
            statements.append(nodes.Text(piece))
        elif piece.slot.directive:
            call = copy(piece.slot.directive)  # An extension may show a heading twice.
            call.clauses = [nodes.Clause(None, call.at) for _ in piece.bodies]
            for clause, body in zip(call.clauses, piece.bodies, strict=True):
                clause.body = [nodes.Filtered(_statements(body), _finish_body, call.at)]
            statements.append(nodes.Filtered([call], piece.fit, call.at))
    return statements


def _finish_body(html: str) -> str:
    return close_paragraphs(html).strip()
