"""The white space that directives take with them, as one pass over the parsed text.

A directive has an *indent*, if only spaces and tabs precede it on its line, and a *line end*, if
only those follow it. The mode says which of the two go:

- "none": neither.
- "1.7" and "bc": line ends; and blanks between any other construct and a #set.
- "lines": both, for a directive that starts its line.
- "structured": as "lines", and a block's content moves left to the column of its directive.
"""

import re

from engine.languages.vtl.syntax import nodes

_LINE_END = re.compile(r"[ \t]*+(?:\r\n?|\n)")
# The pieces in which Velocity holds text. It takes the start of each for the start of a line.
_PIECE = re.compile(r"[ \t]*+[^\\\r\n]++(?:\r\n?|\n)?|[ \t]+|\r\n?|\n|\\+")
Body = list[nodes.Statement]


def gobble(body: Body, mode: str) -> None:
    if mode != "none":
        _walk(body, mode, True, is_clause=False)


def _walk(body: Body, mode: str, fresh: bool, is_clause: bool = True) -> bool:
    """Applies the white-space rules to a body.

    `fresh` says that the body starts a line. Returns the same for what follows, but for its indent.
    """
    for index, node in enumerate(body):
        if type(node) is nodes.Text:
            rest = node.text.rstrip(" \t")
            fresh = rest.endswith(("\n", "\r")) if rest else fresh
        elif type(node) is nodes.Directive:
            fresh = _directive(node, body, index, mode, fresh)
        elif type(node) is nodes.Sigils and fresh and mode != "1.7" and _opens_indent(body, index, is_clause):
            body[index] = nodes.Text("")
        else:
            fresh = type(node) is nodes.Comment and node.text.startswith("##")
    return fresh


def _opens_indent(body: Body, index: int, is_clause: bool) -> bool:
    """Whether a sigil counts as indentation.

    Velocity 2 loses a $ or # in the first column when only blanks part it from a directive.
    """
    before = body[index - 1] if index else None
    if type(before) is nodes.Text and before.text.endswith((" ", "\t")):
        return False
    blank, after = [*body[index + 1 : index + 3], None, None][:2]
    is_blank = type(blank) is nodes.Text and not blank.text.strip(" \t")
    return is_blank and (type(after) is nodes.Directive or (after is None and is_clause))


def _directive(node: nodes.Directive, body: Body, index: int, mode: str, starts_line: bool) -> bool:
    by_lines = mode in ("lines", "structured")
    is_assignment = node.name in ("set", "local") and node.arguments is not None
    before = body[index - 1] if index else None
    if by_lines and starts_line:
        node.indent = _take_indent(before)
    elif not by_lines and is_assignment and type(before) is nodes.Text:
        rest = before.text.rstrip(" \t")
        before.text = rest if not rest or rest.endswith("\\") else before.text
    fresh = starts_line and node.name == "if"
    for clause in node.clauses:
        clause.opens_line = bool(_take_line_end(clause.body, 0))
        fresh = _walk(clause.body, mode, fresh or clause.opens_line)
        if fresh and by_lines and clause.body:
            _take_indent(clause.body[-1])
    if by_lines:
        takes_line_end = starts_line or node.name in ("parse", "include")
    else:
        takes_line_end = node.arguments is not None or bool(node.clauses)
    line_end = _take_line_end(body, index + 1) if takes_line_end else ""
    if type(before) is nodes.Sigils and mode != "1.7" and line_end:
        body.insert(index + 1, nodes.Text(line_end))
    elif node.name != "macro":
        node.text = node.indent + node.text + line_end
    if mode == "structured" and (line_end or node.name != "if"):
        _Dedenter(node.indent).clauses(node)
    return bool(line_end)


def _take_indent(node: nodes.Statement | None) -> str:
    if type(node) is not nodes.Text:
        return ""
    whole, node.text = node.text, node.text.rstrip(" \t")
    return whole[len(node.text) :]


def _take_line_end(body: Body, index: int) -> str:
    node = body[index] if index < len(body) else None
    if type(node) is not nodes.Text or not (found := _LINE_END.match(node.text)):
        return ""
    node.text = node.text[found.end() :]
    return found[0]


class _Dedenter:
    """Takes from a block's lines the indentation that its first line has beyond the directive's."""

    def __init__(self, outer: str) -> None:
        self.outer = outer
        self.inner: str | None = None

    def clauses(self, block: nodes.Directive) -> None:
        for index, clause in enumerate(block.clauses):
            if clause.opens_line and (not index or block.name != "if" or self.has_work()):
                for node in clause.body:
                    self.statement(node)

    def statement(self, node: nodes.Statement) -> None:
        if type(node) is nodes.Text:
            node.text = "".join(map(self.moved, _PIECE.findall(node.text)))
        elif type(node) is nodes.Directive and node.indent:
            node.indent = self.moved(node.indent)
            if self.has_work():
                self.clauses(node)
        elif type(node) in (nodes.Verbatim, nodes.Sigils) and self.inner is None:
            self.inner = self.outer

    def has_work(self) -> bool:
        return self.inner not in (None, self.outer)

    def moved(self, piece: str) -> str:
        if self.inner is None:
            blank = piece[: len(piece) - len(piece.lstrip(" \t\r\n"))]
            self.inner = blank if blank.startswith(self.outer) else self.outer
        return self.outer + piece[len(self.inner) :] if piece.startswith(self.inner) else piece
