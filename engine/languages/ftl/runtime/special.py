"""The special variables, such as `.now` and `.main`, whose values are known only in a render."""

from collections.abc import Callable
from datetime import datetime

from engine.errors import TemplateError
from engine.languages.ftl.runtime import scopes
from engine.languages.ftl.runtime.blocks import RECOVERING
from engine.languages.ftl.runtime.calls import arguments_of
from engine.languages.ftl.runtime.scopes import Frame, LoopVariables
from engine.languages.ftl.runtime.settings import compatibility_level, settings_of
from engine.languages.ftl.runtime.values import mismatch
from engine.runtime.render import Render

Variable = Callable[[Render, Frame, LoopVariables], object]
VERSION = "2.3.31"


def variable_named(render: Render, frame: Frame, loop_variables: LoopVariables, name: object) -> object:
    """`.vars[name]`."""
    if not isinstance(name, str):
        mismatch("the name of a variable", name)
    value = scopes.own_variables(frame, loop_variables).get(name)
    return scopes.read_any(render, frame, name) if value is None else value


def _now(render: Render) -> datetime:
    """The value of `.now`.

    A host may note how much of its time is read, so it is converted only if it must be.
    """
    zone = settings_of(render).zone
    now = render.hosting.now() if render.hosting.now else datetime.now(zone)
    return now if now.tzinfo in (zone, None) else now.astimezone(zone)


def _error(render: Render) -> object:
    if not render.state.get(RECOVERING):
        raise TemplateError(".error can only be used inside #recover")
    return render.state[RECOVERING][-1]


def _of_render(read: Callable[[Render], object]) -> Variable:
    return lambda render, frame, loop_variables: read(render)


VARIABLES: dict[str, Variable] = {
    "now": _of_render(_now),
    "error": _of_render(_error),
    "vars": scopes.all_variables,
    "args": lambda render, frame, _: arguments_of(frame),
    "locals": lambda render, frame, _: scopes.locals_of(frame),
    "namespace": lambda render, frame, _: frame[scopes.NAMESPACE],
    "main": _of_render(lambda render: scopes.scopes_of(render).main),
    "globals": _of_render(scopes.global_variables),
    "data_model": _of_render(scopes.data_model),
    "lang": _of_render(lambda render: settings_of(render).locale.partition("_")[0]),
    "time_zone": _of_render(lambda render: str(settings_of(render).zone)),
    "output_encoding": _of_render(lambda render: settings_of(render).output_encoding),
    "url_escaping_charset": _of_render(lambda render: settings_of(render).url_escaping_charset),
    **dict.fromkeys(("locale", "locale_object"), _of_render(lambda render: settings_of(render).locale)),
    **dict.fromkeys(("template_name", "main_template_name"), _of_render(lambda render: render.units[0].name)),
    "version": _of_render(lambda render: VERSION),
    "incompatible_improvements": _of_render(lambda render: f"2.3.{compatibility_level(render.properties)}"),
}
UNSUPPORTED = {
    **dict.fromkeys(("node", "current_node", "pass"), "it works on XML nodes"),
    "caller_template_name": "pass .current_template_name as an argument",
    "get_optional_template": "it can only be called, with a name and optionally a hash",
}
