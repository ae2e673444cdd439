"""A body's source text, and the diagnostics that point into it."""

from typing import NamedTuple

from sitegen.content.files.names import ASCIIDOC_SUFFIXES, suffix_of
from sitegen.content.markdown import MarkdownError, Problem, locate
from sitegen.diagnostics import Diagnostic, line_of, place_of, warning
from sitegen.render.dependencies.queries import FrontMatter


class BodyText(NamedTuple):
    """A body's source text. `first_line` is where it starts in the page's file, or 0 if it is in none.

    With `is_value` it is the value of a front-matter key, and all of it counts as the key's line.
    """

    page: FrontMatter
    text: str
    first_line: int
    is_value: bool = False

    @property
    def path(self) -> str:
        return self.page.source or self.page.id

    def line_in_file(self, line: int) -> int:
        return self.first_line + line - 1 if self.first_line and line else 0

    def place(self, line: int, column: int) -> tuple[int, int, str]:
        """The line and column in the file of a place in the text, and the line's own text if it is known."""
        if self.is_value or not self.first_line:
            return self.first_line, 0, ""
        return self.line_in_file(line), column, line_of(self.text, line)

    def locate(self, target: str) -> tuple[int, int]:
        """The line and column in the text at which a link's target was written, or (1, 1)."""
        if suffix_of(self.path) not in ASCIIDOC_SUFFIXES:
            return locate(self.text, target)
        # Asciidoctor may have added a folder to an image's name, or a suffix to a document's.
        name = target.rpartition("/")[2]
        offsets = map(self.text.find, (target, name, name.replace(".adoc#", "#")))
        return place_of(self.text, next((offset for offset in offsets if offset >= 0), 0))

    def warning(self, problem: Problem) -> Diagnostic:
        name, message, offset, hint = problem
        if offset is None:
            return warning(name, message, self.path, hint=hint)
        return warning(name, message, self.path, *self.place(*place_of(self.text, offset)), hint)

    def error(self, error: MarkdownError, offset: int | None) -> Diagnostic:
        """An error in the part that starts at `offset`, and `error.line` lines below that."""
        if offset is None:
            return Diagnostic("error", str(error), self.path, hint=error.hint)
        line, column = place_of(self.text, offset)
        place = self.place(line + error.line, 0 if error.line else column)
        return Diagnostic("error", str(error), self.path, *place, error.hint)
