"""Where variables live: a macro's frame, the current namespace, and then the render's shared variables.

A namespace is a plain dict. #global writes to the shared variables, which hold the data model too.
A macro that the program gave as a Python function comes last, as a FreeMarker configuration's does.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any, NamedTuple

from engine.errors import TemplateError
from engine.languages.ftl.runtime.values import Routine, missing
from engine.runtime.loops import ABSENT, restore
from engine.runtime.render import Render
from engine.runtime.units import Macro, Unit

Frame = dict[str, Any]
Namespace = dict[str, Any]
# Entries of a frame.
NAMESPACE = "@namespace"
UNIT = "@unit"
MACRO = "@macro"


class LoopVariable(NamedTuple):
    """A name that a loop, a body or a lambda binds. It is the frame's entry `key`, or a `part` of that."""

    name: str
    key: str
    part: Callable[[Any], object] | None = None


LoopVariables = tuple[LoopVariable, ...]  # Those in scope at some place, outermost first.


class Scopes:
    """The namespaces of one render."""

    def __init__(self) -> None:
        self.main: Namespace = {}
        self.imported: dict[Unit, Namespace] = {}
        self.libraries: dict[Unit, Namespace] = {}
        self.defined_in: dict[Macro, Namespace] = {}  # Where each macro was last defined.
        self.data_under_globals: dict[str, object] = {}  # What each #global hides, or ABSENT.


def scopes_of(render: Render) -> Scopes:
    found: Scopes | None = render.state.get(Scopes)
    if found is None:
        found = render.state[Scopes] = Scopes()
    return found


def read(render: Render, frame: Frame, name: str) -> object:
    """The value of a variable.

    None if it is missing. A name that starts with "@" must come through `read_any`.
    """
    value = frame.get(name)
    if value is None:
        value = frame[NAMESPACE].get(name)
        if value is None:
            value = render.variables.get(name)
            if value is None:
                return _python_macro(render, name)
    return value


def _python_macro(render: Render, name: str) -> Macro | None:
    """The program's macro of that name, or the library macro that overrides it."""
    return render.library_macro(name) if name in render.catalog.python_macros else None


def read_any(render: Render, frame: Frame, name: str) -> object:
    """The value of a variable of any name.

    The frame's entries that start with "@" are the engine's own, and no variables.
    """
    if name[:1] != "@":
        return read(render, frame, name)
    value = frame[NAMESPACE].get(name)
    return render.variables.get(name) if value is None else value


def read_required(render: Render, frame: Frame, name: str) -> object:
    value = frame.get(name)
    if value is None:
        value = frame[NAMESPACE].get(name)
        if value is None:
            value = render.variables.get(name)
            if value is None:
                known = chain(locals_of(frame), frame[NAMESPACE], render.variables)
                return _python_macro(render, name) or missing(name, name, known)
    return value


def locals_of(frame: Frame) -> dict[str, object]:
    return {name: value for name, value in frame.items() if name[:1] != "@" and value is not None}


def own_variables(frame: Frame, loop_variables: LoopVariables) -> dict[str, object]:
    """The locals and the loop variables at some place in a template."""
    variables = locals_of(frame)
    for name, key, part in loop_variables:
        if (value := part(frame[key]) if part else frame[key]) is not None:
            variables[name] = value
    return variables


def assign_global(render: Render, name: str, value: object) -> None:
    scopes_of(render).data_under_globals.setdefault(name, render.variables.get(name, ABSENT))
    render.variables[name] = value


def read_global(render: Render, name: str) -> object:
    """The value of a variable that #global has set."""
    return render.variables.get(name) if name in scopes_of(render).data_under_globals else None


def as_namespace(render: Render, value: Any) -> Any:
    """The target of `<#assign ... in value>`. Any other hash may be data that the host shares."""
    scopes = scopes_of(render)
    known = scopes.main, render.variables, *scopes.imported.values(), *scopes.libraries.values()
    if not any(value is each for each in known):
        raise TemplateError("a variable can only be assigned in a namespace, such as one that #import gives")
    return value


def global_variables(render: Render) -> dict[str, object]:
    variables = {name: render.variables[name] for name in sorted(render.variables) if name[:1] != "@"}
    render.spend(len(variables))
    return variables


def data_model(render: Render) -> dict[str, object]:
    variables = global_variables(render) | scopes_of(render).data_under_globals
    return {name: value for name, value in variables.items() if value is not ABSENT}


def all_variables(render: Render, frame: Frame, loop_variables: LoopVariables) -> dict[str, object]:
    render.spend(len(frame[NAMESPACE]))
    return {**global_variables(render), **frame[NAMESPACE], **own_variables(frame, loop_variables)}


@contextmanager
def shared_with_other_languages(render: Render, namespace: Namespace, own: Frame) -> Iterator[None]:
    """Lets VTL or jetbrick see what a FreeMarker template sees, and change what it assigned."""
    shared = render.variables
    assigned = {} if namespace is shared else namespace
    visible = {
        name: value for name, value in (assigned | own).items() if not isinstance(value, Macro | Routine)
    }
    render.spend(len(assigned) + len(own))
    hidden = {name: shared.get(name, ABSENT) for name in visible}
    for name, value in visible.items():
        shared[name] = value
    try:
        yield
    finally:
        for name, earlier in hidden.items():
            if name not in own and (changed := shared.get(name)) is not visible[name]:
                namespace[name] = changed
            restore(shared, name, earlier)
