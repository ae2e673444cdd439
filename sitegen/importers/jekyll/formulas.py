"""Turns the formulas that were left to MathJax or KaTeX into ones that sitegen can draw."""

import re
from collections.abc import Iterator

from sitegen.content.markdown import MarkdownSettings, convert
from sitegen.content.markdown.math.formulas import find_formulas
from sitegen.content.markdown.math.mathml import render_formulas
from sitegen.importers.edits import Edit, apply_edits, find_outside_code, replace_outside_code
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.new_site import NewSite

_ESCAPED = re.compile(r"\\\\\((?:(?!\n\n).){1,1000}?\\\\\)|^\\\\\[(?:(?!\n\n).){1,3000}?\\\\\]", re.S | re.M)
_DOLLARS = re.compile(r"(?<![\\$])\$\$(?!\$)((?:(?!\n\n).){1,3000}?)\$\$", re.DOTALL)


def import_formulas(site: NewSite, documents: list[Document]) -> None:
    """Turns `markdown.math` on if a page has a formula, and rewrites the delimiters."""
    pages = [document.page for document in documents if document.is_markdown]
    if not any(find_outside_code(pattern, page.body) for page in pages for pattern in (_ESCAPED, _DOLLARS)):
        return
    site.set("markdown.math", True)
    for page in pages:
        text = replace_outside_code(_ESCAPED, _unescaped, page.body)
        page.body = apply_edits(text, _inline_edits(text))
        formulas = [
            (start, end, page.body[start:end]) for start, end in find_formulas(page.body, "gfm", True)
        ]
        if formulas and not _can_draw(page.body):
            broken = [formula for formula in formulas if not _can_draw(formula[2])]
            for start, _, _ in broken:
                message = "rewrite this formula, which cannot be drawn and is shown as code"
                site.report.needs_review(page.path, page.line_at(start), message)
            edits = [(start, end, f"``{' '.join(tex.split())}``") for start, end, tex in broken]
            page.body = apply_edits(page.body, edits)


def _unescaped(found: re.Match[str]) -> str:
    return re.sub(r"\\([\\_*|])", r"\1", found[0])


def _inline_edits(text: str) -> Iterator[Edit]:
    """In kramdown, `$$x$$` within a sentence is not displayed on a line of its own."""
    for found in find_outside_code(_DOLLARS, text):
        before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        if before.strip(" \t>") or text[found.end() :].partition("\n")[0].strip():
            yield *found.span(), rf"\({found[1]}\)"


def _can_draw(markdown: str) -> bool:
    problems = []
    html = convert(markdown, MarkdownSettings(math=True, highlight=False))
    render_formulas(html, lambda *problem: problems.append(problem))
    return not problems
