"""Converts the Liquid in a Markdown body.

A tag that must run in every build is replaced by a marker, until it is known whether it stands in prose, in
raw HTML or in code.
"""

import re
import textwrap
from collections.abc import Iterator
from posixpath import splitext

from sitegen.content.markdown.regions import html_regions, markdown_regions
from sitegen.importers import vtl
from sitegen.importers.edits import Edit, apply_edits, code_predicate
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.html_blocks import BLOCK_ELEMENTS
from sitegen.importers.jekyll.kramdown import to_commonmark
from sitegen.importers.jekyll.liquid.constant_tags import with_markers
from sitegen.importers.jekyll.liquid.macros import Macros
from sitegen.importers.jekyll.liquid.parsing import (
    MARKER,
    OUTPUT,
    RAW,
    Token,
    block_end,
    is_alone,
    source_of,
    split,
    trimmed,
)
from sitegen.importers.jekyll.liquid.statements import CONTROL_TAGS, INCLUDES, Translator
from sitegen.importers.jekyll.liquid.values import interpolated
from sitegen.importers.vtl import UntranslatableError

_HTML_ONLY = re.compile(rf"(?is)\s*<(?:{BLOCK_ELEMENTS})[\s>].*>\s*")
_SIGIL = re.compile(r"(?<!\\)(?:\$(?=!?\{?[a-zA-Z_])|(?<![#&\w/(\"])#(?=(?:end|else|stop|break)\b))")
_CODE_MACRO = (["text"], "<code>$!text</code>", "Shows a value as code.")


class Body:
    """The conversion of one page's body."""

    def __init__(self, macros: Macros, document: Document) -> None:
        self._document = document
        self._macros = macros
        self._site = macros.site
        self._translator = Translator(macros, document.page.path, _without_reference)
        self._tokens: list[Token] = []
        self._markers: dict[int, re.Match[str]] = {}  # by the index of the token
        self._needs_vtl = False

    def as_plain_html(self) -> str | None:
        """The text of an HTML page, unless it has Liquid that must run in each build."""
        page = self._document.page
        self._tokens = trimmed(split(page.body, page.body_line), lambda token: False)
        text = with_markers(self._translator, self._document, self._tokens)
        return None if MARKER.search(text) else apply_edits(text, self._escapes(text))

    def convert_markdown(self) -> None:
        page = self._document.page
        text = page.body
        if self._document.get("render_with_liquid") is not False:
            self._tokens = trimmed(split(text, page.body_line), lambda token: token.name != OUTPUT)
            text = with_markers(self._translator, self._document, self._tokens)
        text = to_commonmark(text, self._site.new, self._site.config)
        # The markers come first, since they decide whether the text needs escapes.
        edits = [*self._marker_edits(text), *self._escapes(text)]
        page.body = apply_edits(text, edits)
        if self._needs_vtl:
            page.meta["vtl"] = True

    def _marker_edits(self, text: str) -> Iterator[Edit]:
        """The edits of each outermost tag or block. One that cannot be translated is put in a comment."""
        self._markers = {int(found[1]): found for found in MARKER.finditer(text) if self._tokens}
        done = -1
        for index, found in self._markers.items():
            if index <= done:
                continue
            done = index
            try:
                done = block_end(self._tokens, index)
                yield from list(self._block_edits(text, index, done))
            except UntranslatableError as error:
                comment = self._translator.commented_out(self._tokens[index : done + 1], error)
                yield found.start(), self._markers.get(done, found).end(), comment
                self._translator = Translator(self._macros, self._document.page.path, _without_reference)

    def _block_edits(self, text: str, index: int, last: int) -> Iterator[Edit]:
        regions = markdown_regions(text, "gfm")
        while index <= last:
            found, end = self._markers.get(index), index
            if found:
                end = block_end(self._tokens, index)
                closer, tokens = self._markers.get(end, found), self._tokens[index : end + 1]
                start = found.start()
                if regions.is_code(start) and not _is_in_script(text, start):
                    yield self._in_code(text, start, closer.end(), tokens)
                elif tokens[0].name == "capture" and not _is_markdown_capture(tokens):
                    self._needs_vtl = True
                    yield start, closer.end(), self._translator.template(tokens)
                elif self._is_html(text, found, closer, regions.is_prose(start)):
                    yield start, closer.end(), self._as_macro(tokens)
                else:
                    yield self._translated(text, found)
                    end = index
            index = end + 1

    def _in_code(self, text: str, start: int, end: int, tokens: list[Token]) -> Edit:
        """The edit for Liquid in code. A code span with only a variable shows it through a macro."""
        token = tokens[0]
        is_variable = re.split(r"[^\w-]", token.text)[0] in self._translator.scope.variables
        if token.name == OUTPUT and is_variable and text[start - 1 : start] == "`" == text[end : end + 1]:
            self._site.new.write("macros/code_span.vm", vtl.definition("code_span", *_CODE_MACRO))
            value = interpolated(self._translator.tag(token, ""))
            return start - 1, end + 1, vtl.call("code_span", [vtl.Code(value.code)])
        return start, end, self._evaluated(tokens)

    def _is_html(self, text: str, opener: re.Match[str], closer: re.Match[str], is_prose: bool) -> bool:
        """Whether a block of several lines writes HTML, and no Markdown."""
        inside = text[opener.end() : closer.start()]
        if "\n" not in inside or self._tokens[int(opener[1])].name not in ("for", "if", "unless", "case"):
            return False
        return not is_prose or bool(_HTML_ONLY.fullmatch(MARKER.sub("", inside)))

    def _as_macro(self, tokens: list[Token]) -> str:
        """The call of a new macro for a block of HTML, whose indentation Markdown would take for code."""
        template = textwrap.dedent(self._translator.template(tokens))
        words = re.findall(r"[A-Za-z]\w*", tokens[0].text.partition(" in ")[2].partition(" ")[0])
        subject = words[-1] if words else "part"
        name = self._macros.free_name(f"{self._document.stem.lstrip('0123456789-')}_{subject}")
        doc = f"A part of content/{self._document.target}."
        self._site.new.write(f"macros/{name}.vm", vtl.definition(name, [], template, doc))
        return vtl.call(name)

    def _translated(self, text: str, found: re.Match[str]) -> Edit:
        index = int(found[1])
        token, translator = self._tokens[index], self._translator
        translator.line = token.line
        following = text[found.end() : found.end() + 2]
        if token.name in INCLUDES:
            path = translator.include_path(token)
            is_markdown = splitext(path)[1] in self._site.config.markdown_suffixes
            if is_markdown and self._site.new.source.is_file(path):
                self._needs_vtl = True
                return *found.span(), translator.markdown_include(token)
        code = translator.tag(token, following, block_end(self._tokens, index) > index)
        self._needs_vtl |= code.startswith(("$", "#set")) or token.name in CONTROL_TAGS
        variable = translator.scope.variables.get(token.text.partition("|")[0].strip())
        if variable and variable.kind == "markdown" and "markdownify" in token.text:
            code = f"\n\n{code}\n\n"  # Within raw HTML, only empty lines let it be read as Markdown.
        # Liquid leaves an empty line where VTL leaves none, and that line may end a paragraph.
        is_line = token.name in ("for", "if", "unless", "endfor", "endif", "endunless", "else", "elsif")
        has_gap = following == "\n\n" or (text.endswith("\n\n", 0, found.start()) and token.name != "for")
        if is_line and is_alone(self._tokens, index) and not (token.trims_after or token.trims_before):
            code += "" if has_gap else "\n"
        return *found.span(), code

    def _evaluated(self, tokens: list[Token]) -> str:
        """What Liquid in code gives at import, since sitegen runs nothing there."""
        first, source = tokens[0], self._site.new.source
        self._translator.line = first.line
        if first.name in INCLUDES and source.is_file(path := self._translator.include_path(first)):
            self._translator.note(f"the code has a copy of {path}, which no longer follows that file")
            return source.read_text(path).removesuffix("\n")
        self._translator.note("code is not a template, so the Liquid in it is replaced by its present value")
        earlier = [each for each in self._tokens if each.name == "assign" and each.line <= first.line]
        needed = [each for each in earlier if each.text.partition("=")[0].strip() in source_of(tokens)]
        return self._site.evaluate(source_of([*needed, *tokens]), self._document)

    def _escapes(self, text: str) -> Iterator[Edit]:
        """Keeps text from being read as VTL, or being taken for Liquid that was overlooked."""
        regions = markdown_regions(text, "gfm") if self._document.is_markdown else html_regions(text)
        if any(token.name == RAW for token in self._tokens):
            for found in re.finditer(r"\{(?=%|\{\s*[a-zA-Z_\"'])", text):
                if not regions.is_code(found.start()) and text.count("$$", 0, found.start()) % 2 == 0:
                    yield *found.span(), "&#123;"
        if self._needs_vtl:
            is_code = code_predicate(text)
            for found in _SIGIL.finditer(text):
                is_plain = regions.is_code(found.start()) and not _is_in_script(text, found.start())
                if not is_code(found.start()) and not is_plain:
                    yield *found.span(), f"\\{found[0]}"


def _is_in_script(text: str, offset: int) -> bool:
    """Whether the offset is in a script or a style, where VTL runs as it does in prose."""
    opener = max(text.rfind("<script", 0, offset), text.rfind("<style", 0, offset))
    closer = max(text.rfind("</script", 0, offset), text.rfind("</style", 0, offset))
    return opener > closer and not code_predicate(text)(opener)


def _is_markdown_capture(tokens: list[Token]) -> bool:
    """Whether a capture holds lines of the page's text, as opposed to a value that is being built."""
    is_growing = any(tokens[0].text in each.text for each in tokens[1:] if not each.is_text)
    return "\n" in source_of(tokens) and not is_growing


def _without_reference(markdown: str) -> str:
    """The text with a lone `$word` escaped. Several `$` may be formulas, and are left alone."""
    is_lone = markdown.count("$") == 1 and "`" not in markdown
    return re.sub(r"(?<!\\)\$(?=[a-zA-Z_])", r"\\$", markdown) if is_lone else markdown
