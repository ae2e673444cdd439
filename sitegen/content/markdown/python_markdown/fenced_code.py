"""Fenced code for Python-Markdown, whose own extension misses `rust,ignore` and nested fences."""

import re

from markdown import Markdown
from markdown.preprocessors import Preprocessor

from sitegen.content.markdown.code.blocks import Fence, fenced_block, is_not_for_highlighter
from sitegen.content.markdown.settings import MarkdownSettings
from sitegen.patterns import lazy_pattern

_OPENING = lazy_pattern(
    r"(?P<margin>(?>(?:[ >]|(?:[-*+]|\d{1,9}\.) )*))(?P<fence>`{3,}+(?!.*`)|~{3,}+)(?P<info>.*)"
)
# Lines under which indented text is not a code block: list items, footnotes, definitions and admonitions.
_CONTAINER = lazy_pattern(r"[ >]*+(?:(?:[-*+:]|\d{1,9}\.|!!!|\?\?\?\+?|===) |\[\^[^\]]*+\]:)")


class Fences(Preprocessor):
    """The preprocessor that replaces each fenced block with its HTML.

    With `has_highlighter`, it leaves ordinary code to the extension that highlights it.
    """

    def __init__(self, md: Markdown, settings: MarkdownSettings, has_highlighter: bool) -> None:
        super().__init__(md)
        self._settings, self._has_highlighter = settings, has_highlighter

    def run(self, lines: list[str]) -> list[str]:
        result = []
        in_container = False
        index = 0
        while index < len(lines):
            line = lines[index]
            index += 1
            is_indented = line.lstrip(">").startswith("    ")
            if not is_indented and _CONTAINER.match(line):
                in_container = True
            elif line[:1].strip(" >") and (index == 1 or not lines[index - 2].strip()):
                in_container = False
            opening = _OPENING.match(line)
            if not opening or (is_indented and not in_container):
                result.append(line)
                continue
            margin = re.sub("[^>]", " ", opening["margin"])
            start = index - 1
            code, index = _read_code(lines, index, margin, opening["fence"])
            if self._has_highlighter and not is_not_for_highlighter(opening["info"], self._settings):
                result += lines[start:index]
                continue
            placeholder = self.md.htmlStash.store(fenced_block(Fence(opening["info"], code), self._settings))
            if margin != opening["margin"]:
                result += opening["margin"] + placeholder, ""
                continue
            if in_container and ">" not in margin:  # A list's content is indented by four in this flavor.
                margin += " " * (-len(margin) % 4)
            result += margin.rstrip(), margin + placeholder, ""
        return [*result, ""]


def _read_code(lines: list[str], start: int, margin: str, fence: str) -> tuple[str, int]:
    """The code up to the closing fence, or to the end of the quote or page, and the next line's index."""
    quotes = margin.count(">")
    indent = len(margin.rpartition(">")[2])
    quoted = re.compile(rf"(?: *+>){{{quotes}}}")
    code: list[str] = []
    end = len(lines)
    for index in range(start, len(lines)):
        prefix = quoted.match(lines[index])
        if not prefix:
            end = index
            break
        line = lines[index][prefix.end() :]
        depth = len(line) - len(line.lstrip(" "))
        if depth < indent + 4 and line.startswith(fence, depth) and not line.strip().strip(fence[0]):
            return "".join(code), index + 1
        code.append(line[min(depth, indent) :] + "\n")
    return "".join(code).rstrip("\n") + "\n", end
