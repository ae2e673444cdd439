"""Removes the white space that FreeMarker does not print, in one pass over the elements.

A line that holds only tags loses its indentation and its line break; #t, #lt, #rt and #nt decide
for their own line; and white space between declarations is dropped. What is "on a line" is judged
by the *leaves* there: the elements with no children, and macros and captures, which count as one.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from engine.languages.ftl.syntax.elements import ASSIGNMENTS, TRIMS, Element
from engine.runtime.java.strings import trim

_LINE_BREAK = re.compile(r"\r\n?|\n")
_WRAPPERS = ("compress", "outputformat", "autoesc", "noautoesc")
_DECLARATIONS = ASSIGNMENTS | {"macro", "function", "setting", "import", "comment"}


@dataclass(slots=True, eq=False)
class _Leaf:
    """An element with no children, and its neighbours."""

    element: Element
    first_line: int
    last_line: int
    starts_line: bool
    # The elements beside it in its parent. The edge of the template counts as a declaration.
    after_declaration: bool = False
    before_declaration: bool = False
    opens_template: bool = False
    reach: int = 0  # Where its parent's children end. A #t has no effect on the text after that.
    previous: "_Leaf | None" = None
    next: "_Leaf | None" = None

    def earlier_on_line(self) -> Iterator["_Leaf"]:
        leaf = self.previous
        while leaf and leaf.last_line == self.first_line:
            yield leaf
            leaf = leaf.previous

    def later_on_line(self) -> Iterator["_Leaf"]:
        leaf = self.next
        while leaf and leaf.first_line == self.last_line:
            yield leaf
            leaf = leaf.next

    def is_between_declarations(self) -> bool:
        return self.after_declaration and self.before_declaration and not trim(self.element.text)

    def prints(self, side: int) -> bool:
        """Whether it puts anything on its first line (side 0) or its last (side -1)."""
        element = self.element
        if element.name != "text":
            return element.name in ("${", "#{")
        if not element.text or self.is_between_declarations():
            return False
        lines = _LINE_BREAK.split(element.text)
        return len(lines) == 1 or bool(lines[side].strip())


def strip_whitespace(root: Element, text: str, automatic: bool) -> None:
    """Removes white space from the element tree.

    Without `automatic`, only the trim directives have an effect.
    """
    if len(root.children) == 1 and root.children[0].name == "text":
        return
    linker = _Linker(text)
    linker.link(root, is_root=True)
    for leaf in linker.texts:
        _strip(leaf, automatic)
    if automatic:
        _drop_between_declarations(root, is_root=True)


def _drop_between_declarations(parent: Element, is_root: bool = False) -> None:
    """Drops the white space between declarations.

    What is left with nothing to do does not part a text from the declaration before it.
    """
    follows = is_root
    precedes = [*map(_is_declaration, parent.children), is_root][1:]
    for element, is_followed in zip(parent.children, precedes, strict=True):
        if element.name != "text":
            for part in (element, *element.clauses):
                _drop_between_declarations(part)
            follows = follows if _is_idle(element) else _is_declaration(element)
        elif follows and is_followed and not trim(element.text):
            element.text = ""
        elif element.text:
            follows = False


class _Linker:
    """Chains the leaves in order. Those inside a macro see the ones around it, but are not seen."""

    def __init__(self, text: str) -> None:
        self.line_starts = [0, *(each.end() for each in _LINE_BREAK.finditer(text))]
        self.texts: list[_Leaf] = []
        self.last: _Leaf | None = None
        self.waiting: list[_Leaf] = []  # The leaves whose `next` is the coming one.

    def link(self, parent: Element, is_root: bool = False) -> None:
        children = parent.children
        declares = [is_root, *map(_is_declaration, children), is_root]
        for index, element in enumerate(children):
            if element.name in TRIMS:
                self._add(element).reach = children[-1].end
                continue
            if element.name != "text":
                self._element(element)
                continue
            leaf = self._add(element)
            leaf.after_declaration, leaf.before_declaration = declares[index], declares[index + 2]
            leaf.opens_template = is_root and index == 0
            self.texts.append(leaf)

    def _element(self, element: Element) -> None:
        if element.name in _DECLARATIONS and element.children:
            outside = self.last
            leaf = self._add(element)
            self.last, self.waiting = outside, []
            self.link(element)
            self.last = leaf
            self.waiting.append(leaf)
            return
        has_cases = element.name == "switch" and element.clauses  # What precedes them is never printed.
        if element.children and not has_cases:
            self.link(element)
        elif not has_cases:
            # An empty first branch ends with its tag, but an empty #list reaches past its #else.
            is_branch = element.clauses and element.name != "list"
            self._add(element, element.tokens[-1].end if is_branch else element.end)
        for clause in element.clauses:
            self._element(clause)

    def _add(self, element: Element, end: int | None = None) -> _Leaf:
        first = bisect_right(self.line_starts, element.start)
        last = bisect_right(self.line_starts, (end or element.end) - 1)
        leaf = _Leaf(element, first, last, self.line_starts[first - 1] == element.start, previous=self.last)
        for earlier in self.waiting:
            earlier.next = leaf
        self.last, self.waiting = leaf, [leaf]
        return leaf


def _is_idle(element: Element) -> bool:
    if element.name in _WRAPPERS:
        return all(map(_is_idle, element.children))
    return element.name in TRIMS or (element.name == "text" and not element.text)


def _is_declaration(element: Element) -> bool:
    return element.name in _DECLARATIONS and not (element.name in ASSIGNMENTS and element.is_block)


def _strip(leaf: _Leaf, automatic: bool) -> None:
    element = leaf.element
    if not element.text or not (leaf.starts_line or _LINE_BREAK.search(element.text)):
        return
    keeps_indentation = _trim_indentation(leaf)
    keeps_line_end = _trim_line_end(leaf)
    if not automatic or leaf.opens_template:
        return
    text = element.text
    start, stop = _first_line_end(text), _last_line_start(text)
    if keeps_line_end or trim(text[:start]) or any(each.prints(-1) for each in leaf.earlier_on_line()):
        start = 0
    if (
        keeps_indentation
        or not (stop or leaf.starts_line)
        or trim(text[stop:])
        or any(each.prints(0) for each in leaf.later_on_line())
    ):
        stop = len(text)
    element.text = text[start:stop]
    if start:
        leaf.first_line += 1


def _trim_indentation(leaf: _Leaf) -> bool:
    """Obeys a #t or #lt on the text's last line. True if that, or an #nt, has settled the matter."""
    directives = {each.element.name for each in leaf.later_on_line()}
    if not directives.isdisjoint(("t", "lt")):
        text = leaf.element.text
        start = _last_line_start(text)
        leaf.element.text = text[:start] + text[start:].lstrip()
    return not directives.isdisjoint(("t", "lt", "nt"))


def _trim_line_end(leaf: _Leaf) -> bool:
    """Obeys a #t or #rt on the text's first line. True if that, or an #nt, has settled the matter."""
    directives = {each.element.name for each in leaf.earlier_on_line() if each.reach > leaf.element.start}
    if directives.isdisjoint(("t", "rt")):
        return "nt" in directives
    text = leaf.element.text
    end = _first_line_end(text)
    if not end:
        return False
    line, rest = text[:end].rstrip(), text[end:]
    if not line:
        leaf.first_line += 1
        leaf.starts_line = True
    elif not trim(rest):
        later = list(leaf.later_on_line())
        if any(each.element.name in ("t", "lt") for each in later) or not any(
            each.prints(-1) for each in later
        ):
            rest = ""
    leaf.element.text = line + rest
    return True


def _first_line_end(text: str) -> int:
    """The position after the first line break, or 0."""
    found = _LINE_BREAK.search(text)
    return found.end() if found else 0


def _last_line_start(text: str) -> int:
    return max(text.rfind("\n"), text.rfind("\r")) + 1
