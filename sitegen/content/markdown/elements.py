"""Finds the elements that hooks render: those that Markdown made, and not raw HTML or a macro.

Conversion puts a mark after the opening tag of each. The marks are taken out before the body is finished,
which adds and removes no tag, so the same elements are found again by counting.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from sitegen.content.html.tags import ATTRIBUTES, COMMENT, read_attributes, whole_elements
from sitegen.content.markdown.regions import markdown_regions
from sitegen.patterns import lazy_pattern

_MARK = "\ufdef"  # The one noncharacter that masks and macro calls leave free.
_RAW = " zqrawhtml"
_HOOKS = {"a": "link", "img": "image", "blockquote": "alert", "table": "table"} | {
    f"h{level}": "heading" for level in range(1, 7)
}
# A hook would lose any other attribute, such as a footnote's `id` or one from `attr_list`.
_PLAIN_ATTRIBUTES = {"a": {"href", "title"}, "img": {"src", "alt", "title"}}
_BLOCK = lazy_pattern(r"<(?:aside|blockquote|details|dialog|div|figure|p|section|table)[\s>]", re.IGNORECASE)
ALERT_CLASS = "markdown-alert-"
_PLAIN_ALERT = lazy_pattern(f' class="{ALERT_CLASS}(?:note|tip|important|warning|caution)"')

# The names of the hooks that a site has.
Hooks = tuple[str, ...]


class Element(NamedTuple):
    """An element of a finished body, in which the hooks of inner elements have run.

    `typed` are its attributes from before its URLs were resolved.
    """

    hook: str
    tag: str
    attributes: dict[str, str]
    typed: dict[str, str]
    content: str
    html: str
    is_standalone: bool


def flag_raw_tags(text: str, flavor: str, hooks: Hooks) -> str:
    """The Markdown with an attribute on each tag of its own, which `mark_elements` takes off again."""

    def flagged(tag: re.Match[str]) -> str:
        regions = markdown_regions(text, flavor)
        return tag[0] if regions.is_code(tag.start()) or regions.is_prose(tag.start()) else tag[0] + _RAW

    return _opening(hooks).sub(flagged, text)


def mark_elements(html: str, hooks: Hooks) -> str:
    def marked(tag: re.Match[str]) -> str:
        return tag[0] + _MARK if tag["name"] and not tag["closing"] and _is_markdown(tag) else tag[0]

    if _opening(hooks).search(html):
        html = _tag(hooks).sub(marked, html)
    return re.sub(f'{_RAW}(?:="[a-z]*+")?', "", html) if _RAW in html else html


def _is_markdown(tag: re.Match[str]) -> bool:
    name, attributes = tag.group("name", "attributes")
    if _RAW in attributes:
        return False
    if name in _PLAIN_ATTRIBUTES:
        return read_attributes(attributes).keys() <= _PLAIN_ATTRIBUTES[name]
    return name != "blockquote" or attributes.startswith(f' class="{ALERT_CLASS}')


def take_marks(html: str, hooks: Hooks) -> tuple[str, dict[int, str]]:
    """The HTML without marks, and the attributes of each marked tag by its place among the tags."""
    if _MARK not in html:
        return html, {}
    marked = {number: tag["attributes"] for number, tag in enumerate(_tags(html, hooks)) if tag["mark"]}
    return html.replace(_MARK, ""), marked


def replace_elements(
    html: str,
    hooks: Hooks,
    marked: dict[int, str],
    render: Callable[[Element], str],
    between: Callable[[str], str],
) -> str:
    """The HTML with each marked element rendered, inner ones first, and `between` applied to the rest."""
    pieces: list[str] = []
    # Each element that is open: its tag, its first piece, and its typed attributes if it is marked.
    unclosed: list[tuple[re.Match[str], int, str | None]] = []
    copied = 0
    for number, tag in enumerate(_tags(html, hooks)):
        pieces += between(html[copied : tag.start()]), tag[0]
        copied = tag.end()
        if not tag["closing"]:
            unclosed.append((tag, len(pieces) - 1, marked.get(number)))
            if tag["name"] != "img":
                continue
        elif not any(each[0]["name"] == tag["name"] for each in unclosed):
            continue
        while (last := unclosed.pop())[0]["name"] != tag["name"]:  # Raw HTML may leave one open.
            pass
        opening, first, typed = last
        if typed is None:
            continue
        is_standalone = html.endswith("<p>", 0, opening.start()) and html.startswith("</p>", copied)
        attributes = read_attributes(opening["attributes"]), read_attributes(typed)
        content, whole = "".join(pieces[first + 1 : -1]), "".join(pieces[first:])
        written = render(
            Element(_HOOKS[tag["name"]], tag["name"], *attributes, content, whole, is_standalone)
        )
        pieces[first:] = [written]
        if is_standalone and _BLOCK.match(written):  # A paragraph cannot hold a block.
            pieces[first - 1] = pieces[first - 1].removesuffix("<p>")
            copied += len("</p>")
    return "".join(pieces) + between(html[copied:])


def marks_within(html: str, hooks: Hooks, marked: dict[int, str], start: int, end: int) -> dict[int, str]:
    """The marks of a part of the HTML, by their places among that part's tags."""
    tags = enumerate(_tags(html[:end], hooks)) if marked else ()
    within = [number for number, tag in tags if tag.start() >= start]
    return {place: marked[number] for place, number in enumerate(within) if number in marked}


def replace_alerts(html: str, render: Callable[[Element], str]) -> str:
    """Finished HTML with each alert rendered whose opening tag is still as conversion wrote it."""
    hooks = ("alert",)
    tags = enumerate(tag["attributes"] for tag in _tags(html, hooks))
    marked = {number: attributes for number, attributes in tags if _PLAIN_ALERT.fullmatch(attributes)}
    return replace_elements(html, hooks, marked, render, str)


def _tags(html: str, hooks: Hooks) -> Iterator[re.Match[str]]:
    return (tag for tag in _tag(hooks).finditer(html) if tag["name"])


@cache
def _opening(hooks: Hooks) -> re.Pattern[str]:
    return re.compile(rf"<(?:{_names(hooks)})(?=[\s/>])")


@cache
def _tag(hooks: Hooks) -> re.Pattern[str]:
    """A tag of the elements that have hooks, or a part in which tags do not count."""
    return re.compile(
        rf"<(?:{COMMENT}|(?=[sS][cCtT]|[tT][eE])(?:{whole_elements('script', 'style', 'textarea')})"
        rf"|(?P<closing>/)?(?P<name>{_names(hooks)})(?P<attributes>{ATTRIBUTES})>(?P<mark>{_MARK})?)"
    )


def _names(hooks: Hooks) -> str:
    return "|".join(name for name, hook in _HOOKS.items() if hook in hooks) or "(?!)"
