"""Completes converted Markdown: its formulas, its deferred fences, and the elements that have hooks."""

import posixpath
import re
from zlib import crc32

from sitegen.content.html.body import Body, Links
from sitegen.content.html.length import measure
from sitegen.content.html.summaries import standalone
from sitegen.content.markdown import MarkdownError, MarkdownSettings, finish_html
from sitegen.content.markdown.code.blocks import DEFERRED, DEFERRED_START, Fence
from sitegen.content.markdown.code.diagrams import draw_diagram
from sitegen.content.markdown.code.options import make_code_block, option_problems
from sitegen.content.markdown.elements import marks_within, replace_elements, take_marks
from sitegen.content.markdown.masking import FORMULA_START
from sitegen.content.markdown.math.mathml import keep_formulas, render_formulas
from sitegen.content.markdown.positions import find_fence, find_formula
from sitegen.render.body.text import BodyText
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.page_hooks import PageHooks
from sitegen.render.templating import Templating


class Completion:
    """The last steps for one body. A bad formula or fence is reported, and the rest is still done."""

    def __init__(
        self,
        context: JobContext,
        templating: Templating,
        source: BodyText,
        settings: MarkdownSettings,
        hooks: dict[str, list[str]],
    ) -> None:
        self._context, self._source, self._settings = context, source, settings
        self._hooks = PageHooks(templating.views, templating.render_layout, source.page.id, hooks)
        self._diagrams = 0

    def body(self, html: str, links: Links) -> Body:
        """The finished body.

        Hooks and fences come last, so that the headings and the length are the author's.
        """
        html, marked = take_marks(self._with_formulas(html), self._settings.hooks)
        body = finish_html(html, links, self._settings.heading_ids)
        html = self._with_hooks(body.html, marked) if marked else self._with_fences(body.html)
        length = None if html == body.html else measure(body.html)
        return body._replace(html=html, length=length, summary=self._summary(body, marked))

    def _with_hooks(self, html: str, marked: dict[int, str]) -> str:
        return replace_elements(html, self._settings.hooks, marked, self._hooks.element, self._with_fences)

    def _summary(self, body: Body, marked: dict[int, str]) -> str:
        """The summary's HTML. It is chosen from the author's text, and then rendered as it is in the body."""
        start, end = body.summary_span
        if marked := marks_within(body.html, self._settings.hooks, marked, start, end):
            return standalone(self._with_hooks(body.html[start:end], marked))
        return self._with_fences(body.summary)

    def _with_formulas(self, html: str) -> str:
        if not self._settings.math or (FORMULA_START not in html and DEFERRED_START not in html):
            return html
        if self._settings.math == "raw":
            return keep_formulas(html)
        return render_formulas(html, self._report_formula)

    def _report_formula(self, formula: str | Fence, lines: int, cause: str) -> None:
        is_fence = isinstance(formula, Fence)
        hint = "" if is_fence or formula[0] != "$" else "if it is no formula, write \\$ for the first $"
        self._report(MarkdownError(f"the formula cannot be read: {cause}", lines + is_fence, hint), formula)

    def _with_fences(self, html: str) -> str:
        return re.sub(DEFERRED, self._fence, html) if DEFERRED_START in html else html

    def _fence(self, found: re.Match[str]) -> str:
        fence = Fence.deferred_in(found)
        try:
            block = make_code_block(fence, self._settings, self._read_file)
            is_diagram = block.lang == "mermaid" and self._settings.diagrams
            if is_diagram:
                block = block._replace(html=self._diagram(fence, block.text))
        except MarkdownError as error:
            self._report(error, fence)
            return ""
        for problem in option_problems(block.options) if self._settings.code_options else ():
            offsets = find_fence(self._source.text, self._settings.flavor, fence)
            problems = [problem._replace(offset=at) for at in offsets] or [problem]
            self._context.diagnostics += map(self._source.warning, problems)
        return self._hooks.code(block, is_code=not is_diagram)

    def _diagram(self, fence: Fence, text: str) -> str:
        # A list may show the diagrams of many pages, so the id stands for the page too.
        self._diagrams += 1
        svg_id = f"diagram-{crc32(self._source.page.id.encode()):08x}-{self._diagrams}"
        try:
            return draw_diagram(text, svg_id)
        except MarkdownError as error:
            if fence.code.strip() or not error.line:
                raise
            raise MarkdownError(f"{error}, in line {error.line} of what the file gives") from None

    def _read_file(self, name: str) -> str:
        """The text of a file beside the page, or else in the site's folder."""
        folders = [""] if name.startswith("/") else [posixpath.dirname(self._source.page.source), ""]
        paths = [posixpath.normpath(posixpath.join(folder, name.lstrip("/"))) for folder in folders]
        paths = [path for path in dict.fromkeys(paths) if path.partition("/")[0] not in (".", "..")]
        for path in paths:
            if found := self._context.read(queries.external_text, path):
                self._context.diagnostics += found[1]
                return found[0]
        hint = f"looked for {' and '.join(paths)}" if paths else "a fence cannot read a file outside the site"
        raise MarkdownError(f"there is no file '{name}' in the site", hint=hint)

    def _report(self, error: MarkdownError, part: str | Fence) -> None:
        """Reports an error in a formula or a fence.

        The HTML has no positions, so the part is looked for in the source. It is not there if a template made
        it.
        """
        text, flavor = self._source.text, self._settings.flavor
        found = (
            find_fence(text, flavor, part) if isinstance(part, Fence) else find_formula(text, flavor, part)
        )
        errors = [self._source.error(error, offset) for offset in found]
        self._context.diagnostics += errors or [self._source.error(error, None)]
