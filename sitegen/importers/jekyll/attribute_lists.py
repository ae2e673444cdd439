"""Rewrites kramdown's attribute lists, such as `{: .note #id}`, as HTML or as a heading's `{#id}`."""

import html
import re
from collections.abc import Iterator

from sitegen.content.html.headings import heading_slug
from sitegen.content.html.tags import plain_text
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.content.markdown.regions import code_spans
from sitegen.importers.edits import Edit, apply_edits, find_outside_code

_INSIDE = r"""((?:"[^"\n]*"|'[^'\n]*'|[^{}\n])*)"""
_DEFINITION = re.compile(rf"(?m)^ {{0,3}}\{{:(\w[\w-]*):{_INSIDE}\}}[ \t]*\n?")
_LIST = re.compile(rf"(?<!\\)\{{:(?![:/]){_INSIDE}\}}")
_ITEM = re.compile(r"""([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))|([.#]?)([^\s.#]+)""")
_LINK = re.compile(
    r"""(!?)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]"""
    r"""(?:\(\s*<?((?:[^()]|\([^()]*\))*?)>?(?:\s+["'](.*)["'])?\s*\)|\[([^\[\]]*)\])?\Z"""
)
_SPAN = re.compile(r"(`+)(?:(?!\1).)+\1\Z|(\*\*|__|\*|_)(?:(?!\2).)+\2\Z|<(\w+)[^<>]*>(?:[^<>]*</\3>)?\Z")
_HEADING = re.compile(r"([ >]*#{1,6}[ \t]+)(.*?)[ \t#]*$")
_UNDERLINE = re.compile(r"(?:=+|-+)[ \t]*$")
_MARKER = re.compile(r"[ \t]*(?:[*+-]|\d+\.)[ \t]")
_FENCE = re.compile(r"[ \t>]*(?:```|~~~)")
_BARE_FENCE = re.compile(r"[ \t>]*(?:`{3,}|~{3,})[ \t]*")

Attributes = dict[str, str]


def rewrite_attribute_lists(text: str) -> tuple[str, int]:
    """The text, and the number of lists that were rewritten."""
    if "{:" not in text:
        return text, 0
    definitions = find_outside_code(_DEFINITION, text)
    named = {found[1]: _attributes(found[2], {}) for found in definitions}
    text = apply_edits(text, [(*found.span(), "") for found in definitions])
    text = re.sub(r"(?m)^([ \t>]*\{:[^{}\n]*)\}[ \t]*\n?[ \t>]*\{:(?![:/])", r"\1 ", text)
    lists = find_outside_code(_LIST, text)
    edits = [edit for found in lists for edit in _edits(text, found, _attributes(found[1], named))]
    return apply_edits(text, edits), len(lists)


def _attributes(written: str, named: dict[str, Attributes]) -> Attributes:
    attributes: Attributes = {}
    for key, double, single, bare, prefix, word in _ITEM.findall(written):
        if prefix == "." and word != "no_toc":
            attributes["class"] = f"{attributes.get('class', '')} {word}".strip()
        elif prefix == "#":
            attributes["id"] = word
        elif key:
            attributes[key] = double or single or bare
        else:
            attributes |= named.get(word, {})
    return attributes


def _written(attributes: Attributes) -> str:
    return "".join(f' {key}="{html.escape(html.unescape(value))}"' for key, value in attributes.items())


def _edits(text: str, found: re.Match[str], attributes: Attributes) -> Iterator[Edit]:
    start, end = found.span()
    line_start, line_end = text.rfind("\n", 0, start) + 1, _line_end(text, end)
    before, after = text[line_start:start], text[end:line_end]
    if not before.strip(" \t>") and not after.strip():
        yield from _block_edits(text, line_start, line_end, before, attributes, "toc" in found[1].split())
    elif (heading := _HEADING.match(before)) and not after.strip() and before[-1] in " \t":
        yield line_start + heading.end(2), end, _heading_suffix(heading[2], attributes)
    elif attributes and (span := _span(text, start, attributes)):
        yield span[0], end, span[1]
    else:  # As at the start of a list item or a cell. An id is all that is needed without the old theme.
        yield start, end, f'<span id="{attributes["id"]}"></span>' if "id" in attributes else ""


def _line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def _heading_suffix(title: str, attributes: Attributes) -> str:
    if not attributes.keys() & {"id", "class"} or ("id" not in attributes and title.endswith("}")):
        return ""
    own = attributes.get("id") or heading_slug(plain_text(convert(f"# {title}", MarkdownSettings())))
    classes = "".join(f" .{name}" for name in attributes.get("class", "").split())
    return f" {{#{own}{classes}}}".replace("--", r"-\-")  # Two hyphens would become a dash.


def _block_edits(
    text: str, start: int, end: int, indent: str, attributes: Attributes, is_toc: bool
) -> Iterator[Edit]:
    """The edits for a list on its own line, which belongs to the block above, or else below."""
    above, below = text[:start].split("\n")[:-1], text[end + 1 :].split("\n")
    is_below = not above or not above[-1].strip(" \t>")
    lines = below if is_below else above[::-1]
    count = _block_length(lines)
    if count and not is_below and not indent and not is_toc:
        count = max(count, _list_length(lines))
    size = sum(len(line) + 1 for line in lines[:count])
    first, last = (end + 1, min(end + size, len(text))) if is_below else (start - size, start - 1)
    block = text[first:last].split("\n")
    heading = _HEADING.match(block[0]) if count == 1 else None
    if is_toc:  # The theme shows the table of contents.
        yield min(first, start), max(last, end) + 1, ""
    elif heading or (count == 2 and _UNDERLINE.match(block[1])):
        title, offset = (heading[2], heading.end(2)) if heading else (block[0], len(block[0]))
        yield first + offset, first + len(block[0]), _heading_suffix(title, attributes)
        yield start, end + 1, ""
    elif (language := _language(attributes)) and _BARE_FENCE.fullmatch(block[0]):
        opener_end = first + len(block[0].rstrip())
        yield opener_end, opener_end, language
        yield start, end + 1, ""
    elif not count or not attributes:
        yield start, end + 1, f'<span id="{attributes["id"]}"></span>\n' if "id" in attributes else ""
    else:
        indent = indent if block[0].startswith(indent) else ""
        opener, closer = f"{indent}<div{_written(attributes)}>", f"{indent}</div>"
        gap = f"\n{indent.rstrip()}\n"
        rest = text[max(last, end) + 1 :].partition("\n")[0]
        closer += gap[:-1] if rest.strip(" \t>") else ""
        if is_below:
            yield start, end + 1, opener + gap
            yield last, last, gap + closer
        else:
            yield first, first, opener + gap
            yield last, end, gap + closer


def _language(attributes: Attributes) -> str:
    """The language of a code block whose only attribute is a class such as `language-ruby`."""
    found = re.fullmatch(r"language-(\S+)", attributes.get("class", ""))
    return found[1] if found and len(attributes) == 1 else ""


def _list_length(upwards: list[str]) -> int:
    """How many lines the list has that ends with the first of these."""
    length = 0
    for index, line in enumerate(upwards):
        if _MARKER.match(line):
            length = index + 1
        elif line[:1].strip():
            break
    return length


def _block_length(lines: list[str]) -> int:
    """How many of the lines, which lead away from an attribute list, make up one block."""
    if lines and _FENCE.match(lines[0]):
        return next((index + 1 for index, line in enumerate(lines) if index and _FENCE.match(line)), 0)
    if lines and _HEADING.match(lines[0]):
        return 1
    for index, line in enumerate(lines):
        if not line.strip() or _HEADING.match(line) or _FENCE.match(line) or _LIST.fullmatch(line.strip()):
            return index
    return len(lines)


def _span(text: str, end: int, attributes: Attributes) -> tuple[int, str] | None:
    """Where the link, image or other span that ends at `end` starts, and the HTML for it."""
    start = max(text.rfind("\n\n", 0, end), end - 2000, 0)
    if link := _LINK.search(text, start, end):
        is_image, label, url, title, reference = link.groups()
        if url is None:
            target = re.search(rf"(?mi)^ *\[{re.escape(reference or label)}\]:\s*<?([^\s>]+)", text)
            url = target[1] if target else None
        if url is not None:
            own = {"src": url, "alt": label} if is_image else {"href": url}
            written = _written(own | ({"title": title} if title else {}) | attributes)
            return link.start(), f"<img{written}>" if is_image else f"<a{written}>{label}</a>"
    code = [span for span in code_spans(text[start:end], "gfm") if start + span[1] == end]
    span = _SPAN.search(text, start + code[0][0] if code else start, end)
    return (span.start(), f"<span{_written(attributes)}>{span[0]}</span>") if span else None
