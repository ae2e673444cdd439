"""Converts Markdown to a page's body: a flavor makes HTML, and one pass finishes that for both.

The steps are imported on first use, which spares a build with nothing to do a third of its time.
"""

from sitegen.content.html.body import Body, Links
from sitegen.content.markdown.errors import MarkdownError, Problem
from sitegen.content.markdown.limits import check_size, within_time_limit
from sitegen.content.markdown.settings import MarkdownSettings

__all__ = [
    "MarkdownError",
    "MarkdownSettings",
    "Problem",
    "check_markdown_settings",
    "convert",
    "finish_html",
    "first_heading",
    "locate",
    "title_heading",
]


def convert(text: str, settings: MarkdownSettings) -> str:
    """The HTML of a Markdown text, which still lacks what `finish_html` adds.

    Formulas, deferred fences and the elements that have hooks are only marked in it.
    """
    check_size(text)
    if settings.flavor == "python-markdown":
        from sitegen.content.markdown.python_markdown.converter import to_html
    else:
        from sitegen.content.markdown.gfm.converter import to_html
    if not settings.hooks:
        return within_time_limit(lambda: to_html(text, settings), text)
    from sitegen.content.markdown.elements import flag_raw_tags, mark_elements

    html = within_time_limit(
        lambda: to_html(flag_raw_tags(text, settings.flavor, settings.hooks), settings), text
    )
    return mark_elements(html, settings.hooks)


def finish_html(text: str, links: Links, heading_ids: str = "github") -> Body:
    """Rewrites links, gives headings ids, and finds the table of contents and the summary."""
    from sitegen.content.html.finishing import finish

    return finish(text, links, heading_ids)


def first_heading(text: str) -> str:
    """The plain text of the first heading, in Markdown or in HTML, or ""."""
    from sitegen.content.markdown.titles import find_first_heading

    return find_first_heading(text)


def title_heading(text: str) -> str:
    """The plain text of the heading that is the page's title, or ""."""
    from sitegen.content.markdown.titles import find_title_heading

    return find_title_heading(text)


def locate(text: str, target: str) -> tuple[int, int]:
    """The line and column where a link's target was written, outside code, or (1, 1)."""
    from sitegen.content.markdown.positions import find_target

    return find_target(text, target)


def check_markdown_settings(settings: MarkdownSettings) -> str:
    """What is wrong with the settings, or ""."""
    if settings.extensions:
        from sitegen.content.markdown.python_markdown.converter import make_converter

        try:
            make_converter(settings)
        except MarkdownError as error:
            return str(error)
    return ""
