"""Reports the mistakes that a template's text shows, whichever of its branches run."""

from collections.abc import Iterable
from datetime import date

from engine.errors import Source
from engine.ir import Mistake
from engine.runtime.hosting import Record
from engine.runtime.render import Render
from engine.runtime.sandbox import BUILT_IN

_DATA = (*BUILT_IN, type(None), date, Record)


def report(render: Render, source: Source, mistakes: Iterable[Mistake]) -> None:
    """Warns of each as a template ends, by when the macros and variables that it uses are defined."""
    for mistake in mistakes:
        if _applies(render, mistake) and render.should_warn((source, mistake.at)):
            render.warn(mistake.name, mistake.error(source))


def _applies(render: Render, mistake: Mistake) -> bool:
    """Whether it is a mistake with this render's variables and macros."""
    variables = render.variables
    if mistake.if_defined and variables.get(mistake.if_defined) is None:
        return False
    if mistake.receiver and not isinstance(variables.get(mistake.receiver), Record):
        return all(isinstance(variables[name], _DATA) for name in variables)
    return mistake.variable not in variables and not (mistake.macro and render.find_macro(mistake.macro))
