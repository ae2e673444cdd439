"""Finds the line of a page's source from which a tag of its body was made, by the words that follow the tag.

No converter gives positions, and a plugin may bring its own, but they all keep the words in their order.
"""

from sitegen.content.html.tags import read_attributes
from sitegen.serve.inspector.tags import WORD, match, text_and_markup

# The first words of an element may be the converter's own, such as the title of an alert.
_MOST_WORDS_SKIPPED = 3


def line_of_tag(html: str, at: int, source: str) -> int:
    """The line of the tag at that offset in the HTML, counted from 1; or 0 if no words tell."""
    words: list[str] = []
    first = end = depth = 0
    name = ""
    for text, markup in text_and_markup(html):
        words += WORD.findall(text)
        if not (markup and markup[2]):
            continue
        if markup.start() == at:
            first, name = len(words), markup[2]
        if markup[2] == "img":
            attributes = read_attributes(markup[3])
            words += WORD.findall(attributes.get("alt") or attributes.get("src", "").rpartition("/")[2])
        if markup.start() == at or (depth and markup[2] == name):
            depth, end = 0 if name in ("img", "hr") else depth + (-1 if markup[1] else 1), len(words)
    lines = enumerate(source.split("\n"), 1)
    written = [(word, number) for number, line in lines for word in WORD.findall(line)]
    pairs = match(words, [word for word, _ in written], [str, str.casefold])
    own = range(first, len(words) if depth else end)[: _MOST_WORDS_SKIPPED + 1]
    if paired := [each for each in own if each in pairs]:
        return written[pairs[paired[0]]][1]
    before, after = (written[pairs[each]][1] if each in pairs else 0 for each in (first - 1, first))
    return before if before == after else 0
