"""Heading ids as GitHub makes them, `{#id}` after a heading, and the table of contents."""

import re
from collections.abc import Iterable

from sitegen.content.html.body import Heading
from sitegen.content.html.tags import ATTRIBUTES, plain_text
from sitegen.content.slugs import ascii_words
from sitegen.patterns import lazy_pattern

_ASCII_PUNCTUATION = bytes(code for code in range(128) if not (chr(code).isalnum() or chr(code) in " _-"))
_EXPLICIT_ID = lazy_pattern(r"\{:? *#([^\s{}<>\"&]++)((?>(?: ++\.[\w-]++)*)) *\}\Z")
_BARE_HEADING = lazy_pattern(r"<h([1-6])>((?>(?:[^<]++|<(?!/?h[1-6][\s>]))*))</h\1>")
_DECORATION = lazy_pattern(
    rf'<(?:sup (?:class="footnote-ref|id="fnref)[^<>]*+><a [^<>]*+>[^<]*+</a></sup>'
    rf'|sup class="footnote(?:ref)?"[^<>]*+>\[<a [^<>]*+>[^<]*+</a>\]</sup>'
    rf'|a class="headerlink"{ATTRIBUTES}>[^<]*+</a>)'
)


def heading_title(html: str) -> str:
    """A heading's words, without footnote marks and permalink signs."""
    return plain_text(drop_decorations(html))


def drop_decorations(html: str) -> str:
    """The HTML without footnote marks and permalink signs."""
    return _DECORATION.sub("", html) if "<" in html else html


def heading_slug(title: str, style: str = "github") -> str:
    """A heading's id in a style of `markdown.heading_ids`. Only Python-Markdown's may be empty."""
    if style == "python-markdown":
        from unicodedata import normalize

        letters = normalize("NFKD", title).encode("ascii", "ignore").decode()
        return re.sub(r"[-\s]+", "-", re.sub(r"[^\w\s-]", "", letters).strip().lower())
    if style == "verbatim":
        return re.sub(r"\s", "_", title) or "section"
    if style == "letters" and not title.isascii():  # For ASCII, GitHub's rule is the same, and quicker.
        kept = (sign.lower()[0] for sign in title if sign.isalpha() or sign.isdecimal() or sign in " _-")
        return "".join(kept).replace(" ", "-") or "section"
    return (ascii_words(title) if style == "ascii" else _github_slug(title)) or "section"


def _github_slug(title: str) -> str:
    slug = title.lower()
    if slug.isascii():
        slug = slug.encode().translate(None, _ASCII_PUNCTUATION).decode()
    else:
        from unicodedata import category, normalize

        slug = "".join(
            letter
            for letter in normalize("NFC", slug)
            if letter in " -" or category(letter)[0] in "LM" or category(letter) in ("Nd", "Nl", "Pc")
        )
    return slug.replace(" ", "-")


class UniqueIds:
    """Hands out each id of a page once: `a`, then `a-1`, `a-2`; or `a_1`, as Python-Markdown does."""

    def __init__(self, taken: Iterable[str], style: str = "github") -> None:
        self._repeats = dict.fromkeys(("", *taken), 0)
        self._style = style
        self._separator = "_" if style == "python-markdown" else "-"

    def for_heading(self, title: str) -> str:
        return self.claim(heading_slug(title, self._style))

    def claim(self, wanted: str) -> str:
        """Takes the id, or the first numbered one that is free."""
        unique = wanted
        while unique in self._repeats:
            self._repeats[wanted] += 1
            unique = f"{wanted}{self._separator}{self._repeats[wanted]}"
        self._repeats[unique] = 0
        return unique


def apply_explicit_ids(html: str) -> str:
    """Moves `{#id .class}` from the end of each heading into its tag. Other braces are text."""
    return _BARE_HEADING.sub(_with_explicit_id, html) if "{" in html else html


def _with_explicit_id(heading: re.Match[str]) -> str:
    level, content = heading.groups()
    explicit = _EXPLICIT_ID.match(content, max(content.rfind("{"), 0))
    if not explicit:
        return heading[0]
    classes = " ".join(explicit[2].replace(".", "").split())
    attributes = f' id="{explicit[1]}"' + (f' class="{classes}"' if classes else "")
    return f"<h{level}{attributes}>{content[: explicit.start()].rstrip()}</h{level}>"


def nest_headings(headings: list[Heading]) -> list[Heading]:
    """Puts each heading among the children of the last one above its level."""
    top: list[Heading] = []
    parents: list[Heading] = []
    for heading in headings:
        while parents and parents[-1].level >= heading.level:
            parents.pop()
        (parents[-1].children if parents else top).append(heading)
        parents.append(heading)
    return top
