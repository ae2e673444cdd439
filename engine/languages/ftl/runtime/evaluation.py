"""?eval and ?interpret, which run a string as an expression or as a template."""

from engine.errors import Source, past_limit
from engine.languages.ftl.runtime.printing import string_of
from engine.languages.ftl.runtime.scopes import NAMESPACE, Frame, LoopVariables, own_variables
from engine.languages.ftl.runtime.templates import Included, Origin
from engine.runtime.markup import html_of, plain
from engine.runtime.render import Render
from engine.runtime.units import Unit

RESULT = "@result"  # Where ?eval leaves its value.
_PATH = "<string>"


def _from_string(render: Render, text: str, origin: Origin) -> Unit:
    key = "directive.evaluate.max_depth"
    if sum(unit.source.path == _PATH for unit in render.units) >= render.properties[key]:
        raise past_limit("?eval and ?interpret are nested too deeply", key, render.properties[key])
    units: dict[object, Unit] = render.state.setdefault(Origin, {})
    if (origin, text) not in units:
        render.spend(200 + 20 * len(text))
        source = Source(plain(text), _PATH)
        units[origin, text] = render.catalog.parse(source, origin.name, origin.level, origin.front_end)
    return units[origin, text]


def evaluate(
    render: Render, frame: Frame, loop_variables: LoopVariables, origin: Origin, value: object
) -> object:
    inner = {**own_variables(frame, loop_variables), NAMESPACE: frame[NAMESPACE]}
    render.run(_from_string(render, string_of(render, value), origin), [], inner)
    return inner[RESULT]


class _InterpretedData(Included):
    """The result of ?interpret on data. Data may hold FreeMarker, but what it writes is still data."""

    __slots__ = ()

    def write(self, render: Render, out: list[str]) -> None:
        text = render.capture(lambda into: Included.write(self, render, into), True)
        out.append(render.escaped(plain(text)))


def interpret(
    render: Render,
    frame: Frame,
    loop_variables: LoopVariables,
    origin: Origin,
    value: object,
    autoescaping: bool,
) -> Included:
    text = string_of(render, value[0] if isinstance(value, list) and value else value)
    kind = _InterpretedData if autoescaping and html_of(text) != text else Included
    return kind(_from_string(render, text, origin), frame, loop_variables)
