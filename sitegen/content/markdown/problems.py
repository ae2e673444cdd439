"""Finds what in a body's source is probably not published as its author meant."""

from sitegen.content.markdown import foreign_syntax
from sitegen.content.markdown.errors import Problem
from sitegen.content.markdown.footnotes import unused_footnotes
from sitegen.content.markdown.formulas import find_formulas
from sitegen.content.markdown.masking import mask
from sitegen.content.markdown.regions import html_regions, markdown_regions
from sitegen.content.markdown.tables import table_problems


def markdown_problems(text: str, flavor: str, html: str, has_math: bool = False) -> list[Problem]:
    """The warnings about a Markdown text. `html` is what the text has become."""
    problems: list[Problem] = []
    if foreign_syntax.may_have_tags(text):
        formulas = {
            offset for start, end in find_formulas(text, flavor, has_math) for offset in range(start, end)
        }
        tags = foreign_syntax.find_tags(text, markdown_regions(text, flavor))
        problems += foreign_syntax.tag_problems([tag for tag in tags if tag.start not in formulas])
    if unread := list(foreign_syntax.extension_problems(text, flavor, html)):
        spans = list(find_formulas(text, flavor, has_math))
        problems += [each for each in unread if not any(each.offset in range(*span) for span in spans)]
    if flavor == "gfm" and "^" in text:
        problems += unused_footnotes(text)
    if "|" in text and any(table_problems(text, flavor)):
        regions = markdown_regions(text, flavor)
        found = table_problems(mask(text, flavor, math="raw" if has_math else False), flavor)
        problems += [problem for rule, problem in found if regions.is_prose(rule)]
    return problems


def html_problems(html: str) -> list[Problem]:
    """The warnings about a page that is written in HTML."""
    if not foreign_syntax.may_have_tags(html):
        return []
    return list(foreign_syntax.tag_problems(list(foreign_syntax.find_tags(html, html_regions(html)))))
