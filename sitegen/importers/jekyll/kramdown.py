"""Rewrites what kramdown reads and CommonMark does not, and keeps the ids of headings."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import category, is_normalized

from sitegen.content.html.headings import heading_slug
from sitegen.content.html.tags import unescape
from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.content.markdown.regions import markdown_regions
from sitegen.importers.edits import Edit, apply_edits, code_predicate, find_outside_code, replace_outside_code
from sitegen.importers.jekyll.attribute_lists import rewrite_attribute_lists
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.html_blocks import markdown_spans, rewrite_html_blocks, separate_span_tags
from sitegen.importers.jekyll.liquid.parsing import MARKER
from sitegen.importers.new_site import NewSite

_EXTENSION = re.compile(r"(?s)\{::(\w+)[^{}]*?(?:/\}|\}(.*?)\{:/\w*\})")
_ABBREVIATION = re.compile(r"(?m)^ {0,3}\*\[([^\]\n]+)\]:[ \t]*(.*)\n?")
_HEADING = re.compile(r"(?m)^[ >]*#{1,6}[ \t]+(.+?)(?:[ \t]+#+)?[ \t]*$|^(?<![^\n]\n)(\w.*)(?=\n[=-]+ *$)")
_ALTERS_ID = re.compile(r"<|!\[|\[\^|&nbsp|  ")
_OWN_ID = re.compile(r"(?:\n[=-]+ *)?\n *\{:[^{}\n]*(?:#|id=)")
_TABLE = re.compile(r"(?m)(?:^ {0,3}\|.*\|[ \t]*(?:\n|\Z))+")
_RULE = re.compile(r"[|+: \t=-]*[-=][|+: \t=-]*")
_DEFINITION = re.compile(r"(?m)(?<=\n):[ \t]+\S")
_LINK_WITH_SPACES = re.compile(r"""(?<=\]\()([^\s()<>"'][^\n()<>"']* [^\n()<>"']*[^\s()<>"'])(?=\))""")


def to_commonmark(text: str, site: NewSite, config: Config) -> str:
    """The text with kramdown's own syntax rewritten as CommonMark and HTML."""
    text = replace_outside_code(_EXTENSION, _extension, text)
    text = rewrite_html_blocks(apply_edits(text, _heading_edits(text, config)))
    text, lists = rewrite_attribute_lists(text)
    if lists:
        site.report.converted("attribute lists", lists)
    text = _with_abbreviations(separate_span_tags(text))
    text = replace_outside_code(_TABLE, _table, text)
    text = replace_outside_code(_LINK_WITH_SPACES, lambda found: f"<{found[0]}>", text)
    if find_outside_code(_DEFINITION, text):
        site.set("markdown.definition_lists", True)
    return text


def _extension(found: re.Match[str]) -> str:
    return f"<!--{found[2]}-->" if found[1] == "comment" and found[2] else found[2] or ""


def _with_abbreviations(text: str) -> str:
    definitions = find_outside_code(_ABBREVIATION, text)
    if not definitions:
        return text
    meanings = {found[1]: html.escape(found[2].strip()) for found in definitions}
    text = apply_edits(text, [(*found.span(), "") for found in definitions])
    regions = markdown_regions(text, "gfm")
    words = "|".join(map(re.escape, sorted(meanings, key=len, reverse=True)))

    def marked(found: re.Match[str]) -> str:
        is_word = found[1] and regions.is_prose(found.start())
        return f'<abbr title="{meanings[found[1]]}">{found[1]}</abbr>' if is_word else found[0]

    return re.sub(rf"!?\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\]|:.*)|://\S+|(?<!\w)({words})(?!\w)", marked, text)


def _table(found: re.Match[str]) -> str:
    """A table with one rule, below its header. kramdown needs no header, and allows rules anywhere."""
    lines = found[0].splitlines()
    rules = [index for index, line in enumerate(lines) if _RULE.fullmatch(line) and "--" in line]
    before = found.string[: found.start()].removesuffix("\n").rpartition("\n")[2]
    is_plain = len(lines) > 1 and re.fullmatch(r"[|: \t-]+", lines[1]) and not set(rules) - {1}
    rows = [line for index, line in enumerate(lines) if index not in rules]
    if is_plain or before.strip() or not rows:
        return found[0]
    columns = len(re.findall(r"(?<!\\)\|", rows[0])) - 1
    header = next((index for index in rules if index), 0) - (0 in rules)
    rule = lines[1 + (0 in rules)].replace("+", "|") if header == 1 else "|" + " --- |" * columns
    top = [rows.pop(0)] if header == 1 else ["|" + " |" * columns]
    return "\n".join((*top, rule, *rows)) + "\n"


def _heading_edits(text: str, config: Config) -> Iterator[Edit]:
    """An id of its own for each heading to which kramdown gives another than sitegen."""
    options = config.table("kramdown")
    is_gfm = str(options.get("input", "GFM")).upper() == "GFM"
    prefix = str(options.get("auto_id_prefix") or "")
    is_code = code_predicate(text)
    nested = [span for span in markdown_spans(text) if not is_code(span[0] - 1)]
    seen: Counter[tuple[bool, str]] = Counter()
    for found in find_outside_code(_HEADING, text):
        group = found.lastindex or 1
        title = found[group]
        # Within an HTML element kramdown goes back to its own rule, and counts repeats apart.
        as_github = is_gfm and not any(start <= found.start() < end for start, end in nested)
        is_plain = as_github and not prefix and is_normalized("NFC", title) and not _ALTERS_ID.search(title)
        if is_plain or title.endswith("}") or _OWN_ID.match(text, found.end()) or MARKER.search(title):
            continue
        shown = convert(f"# {title}", MarkdownSettings(smart_punctuation=True)).strip()
        words = unescape(re.sub(r"<[^<>]*>|\[\^[^\]]*\]", "", shown))
        slug = _github_id(words) if as_github else _ascii_id(words if is_gfm else title)
        if prefix + slug != heading_slug(" ".join(words.split())):
            own = f"{slug}-{repeats}" if (repeats := seen[as_github, slug]) else slug
            yield found.end(group), found.end(group), f" {{#{prefix}{own}}}".replace("--", r"-\-")
        seen[as_github, slug] += 1


def _github_id(title: str) -> str:
    """The id for a title. kramdown leaves accents as they were typed, where sitegen composes them."""
    if is_normalized("NFC", title):
        return heading_slug(title)
    kept = (letter for letter in title.lower() if letter in " -_" or category(letter)[0] in "LMN")
    return "".join(kept).replace(" ", "-")


def _ascii_id(title: str) -> str:
    words = re.sub(r"[^a-zA-Z0-9 -]", "", re.sub(r"^[^a-zA-Z]+", "", title))
    return words.replace(" ", "-").lower() or "section"
