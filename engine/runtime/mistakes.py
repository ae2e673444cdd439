"""The mistakes that a template's text shows, whichever of its branches run."""

from collections.abc import Container, Iterable
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from engine.errors import Source, TemplateError
from engine.runtime.hosting import Record
from engine.runtime.sandbox import BUILT_IN

if TYPE_CHECKING:
    from engine.runtime.render import Render

_DATA = (*BUILT_IN, type(None), date, Record)


class Mistake(NamedTuple):
    """A warning of the kind `name`, at an offset.

    It is no mistake after all if there is a macro named `macro` or a variable named `variable`, or if the
    variable named `receiver` can lead to a Python object, whose methods may have any name.
    """

    name: str
    message: str
    hint: str
    at: int
    macro: str = ""
    variable: str = ""
    receiver: str = ""

    def error(self, source: Source) -> TemplateError:
        return source.error(self.message, self.at, self.hint)

    def stands(self, macros: Container[str], variables: Container[str], has_objects: bool) -> bool:
        """Whether it is a mistake among all that a host's templates define."""
        is_defined = self.macro in macros or self.variable in variables
        return not is_defined and not (self.receiver and has_objects)


def report(render: "Render", source: Source, mistakes: Iterable[Mistake]) -> None:
    """Warns of each as a template ends, by when the macros and variables that it uses are defined."""
    for mistake in mistakes:
        if not _is_excused(render, mistake) and render.should_warn((source, mistake.at)):
            render.warn(mistake.name, mistake.error(source))


def _is_excused(render: "Render", mistake: Mistake) -> bool:
    variables = render.variables
    if mistake.receiver and not isinstance(variables.get(mistake.receiver), Record):
        return not all(isinstance(variables[name], _DATA) for name in variables)
    return mistake.variable in variables or bool(mistake.macro and render.find_macro(mistake.macro))
