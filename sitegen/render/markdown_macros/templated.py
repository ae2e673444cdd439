"""A body with `vtl: true`: the template runs first, and the Markdown that it writes is then converted.

What a reference or a library macro prints is no Markdown, so it waits in a slot meanwhile.
"""

from collections.abc import Callable, Iterator
from functools import partial

from engine.host.embedding import SKIPPED, nodes
from sitegen.content.markdown import MarkdownSettings
from sitegen.patterns import lazy_pattern
from sitegen.render.markdown_macros.placing import Piece, close_paragraphs, place
from sitegen.render.markdown_macros.slots import Slot, Slots, Statements

# Noncharacters around each body within a macro's output.
_BODY_START, _BODY_END = "\ufdd3", "\ufdd4"
_BODY_EDGE = lazy_pattern(f"[{_BODY_START}{_BODY_END}]")
_SILENT = nodes.BLOCKS | {"set", "local", "break", "continue", "return", "stop"}
_REST_OF_LINE = lazy_pattern(r"[ \t]*+\n")


def hold_output_back(body: Statements, slots: Slots, is_macro: Callable[[str], bool]) -> Statements:
    """The template, changed to write a marker for each value and for each call of a library macro."""
    tokens = list(_in_source_order(body))
    _drop_directive_lines(tokens)
    definitions = [
        (token.name, token.arguments[0].text)
        for token in tokens
        if isinstance(token, nodes.Directive) and token.arguments
    ]
    own_macros = {name for directive, name in definitions if directive == "macro"}
    own_blocks = {
        "bodyContent",
        *(name.strip("$!{}") for directive, name in definitions if directive == "define"),
    }

    def rewrite(node: nodes.Statement) -> nodes.Statement:
        if isinstance(node, nodes.Output):
            at = node.reference.at
            is_markdown = node.reference.name in own_blocks
            return nodes.Filtered(
                [node], _as_markdown if is_markdown else partial(_hold_value, slots, at), at
            )
        if isinstance(node, nodes.Verbatim):
            return nodes.Verbatim(node.text.replace(SKIPPED, ""))
        if not isinstance(node, nodes.Directive):
            return node
        for clause in node.clauses:
            clause.body = list(map(rewrite, clause.body))
        name = node.name.removeprefix("@")
        if name in _SILENT:
            return node
        if name in own_macros or name in nodes.DIRECTIVES or not is_macro(name):
            return nodes.Filtered([node], _as_markdown, node.at)
        for clause in node.clauses:
            clause.body = [nodes.Filtered(clause.body, lambda text: _BODY_START + text + _BODY_END, node.at)]
        return nodes.Filtered([node], partial(_hold_call, slots, node.at), node.at)

    return list(map(rewrite, body))


def convert_output(text: str, slots: Slots, settings: MarkdownSettings) -> str:
    return _filled(place(text, slots, settings))


def _as_markdown(text: str) -> str:
    """What the page's own blocks and included files write, less the line end that the call's line has."""
    return text.removesuffix("\n")


def _hold_value(slots: Slots, at: int, html: str) -> str:
    # A word or a number is safe as it is, and so can number a list or name a footnote.
    # A value that holds markers was made from the page's own Markdown.
    if not html or html.isalnum() or slots.prefix in html:
        return html
    return slots.hold(Slot(at, False, html=[html]), [])


def _hold_call(slots: Slots, at: int, output: str) -> str:
    parts = _BODY_EDGE.split(output)
    if len(parts) % 2 == 0:  # The macro has cut its body short.
        parts.append("")
    bodies = parts[1::2]
    return slots.hold(Slot(at, True, any(map(slots.is_block_shaped, bodies)), html=parts[::2]), bodies)


def _filled(pieces: list[Piece]) -> str:
    parts = []
    for piece in pieces:
        if isinstance(piece, str):
            parts.append(piece)
        else:
            bodies = [*(_filled(body).strip() for body in piece.bodies), ""]
            html = "".join(own + body for own, body in zip(piece.slot.html, bodies, strict=False))
            parts.append(piece.fit(html))
    return close_paragraphs("".join(parts))


def _in_source_order(body: Statements) -> Iterator[nodes.Statement]:
    """Every statement, with a block once more for each of its #else, #elseif and #end."""
    for node in body:
        yield node
        if isinstance(node, nodes.Directive):
            for clause in node.clauses:
                yield from _in_source_order(clause.body)
                yield node


def _drop_directive_lines(tokens: list[nodes.Statement]) -> None:
    """Drops the lines that hold only directives and comments, and keeps all other white space.

    Velocity's own rules would join a paragraph to the next, and leave a quote's `>` behind.
    """
    head: nodes.Text | None = None  # The text that holds the start of the current line.
    gaps: list[nodes.Text] = []
    is_silent, has_directive = True, False
    for token in tokens:
        if isinstance(token, nodes.Text):
            token.text = token.text.replace(SKIPPED, "")
            if is_silent and has_directive and (rest := _REST_OF_LINE.match(token.text)):
                for text in (*gaps, *([head] if head else [])):
                    text.text = text.text.rstrip(" \t>")
                token.text = token.text[rest.end() :]
            elif "\n" not in token.text:
                is_silent = is_silent and not token.text.strip(" \t" if has_directive else " \t>")
                gaps.append(token)
                continue
            head, gaps, has_directive = token, [], False
            is_silent = not token.text.rpartition("\n")[2].strip(" \t>")
        elif isinstance(token, nodes.Comment) or (
            isinstance(token, nodes.Directive) and token.name in _SILENT
        ):
            has_directive = True
        else:
            is_silent = False
