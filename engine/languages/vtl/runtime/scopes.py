"""Velocity's scope objects: $foreach, $macro, $template, $evaluate and $define."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar, NoReturn

from engine.errors import TemplateError
from engine.languages.vtl.runtime.values import kind_of
from engine.runtime.blocks import Block
from engine.runtime.java.printing import to_string
from engine.runtime.jumps import Unwind
from engine.runtime.loops import ABSENT, LoopState, restore
from engine.runtime.render import Render


def _parent(scope: "ScopeObject") -> "ScopeObject | None":
    return scope.previous if isinstance(scope.previous, type(scope)) else None


def _topmost(scope: "ScopeObject") -> "ScopeObject":
    while parent := _parent(scope):
        scope = parent
    return scope


def _replaced(scope: "ScopeObject") -> object:
    replaced = _topmost(scope).previous
    return None if replaced is ABSENT else replaced


def _extras(scope: "ScopeObject") -> dict[str, object]:
    if not hasattr(scope, "extras"):
        scope.extras = {}
    return scope.extras


def _put(scope: "ScopeObject", name: object, value: object) -> object:
    earlier = _extras(scope).get(str(name))
    scope.assign(str(name), value)
    return earlier


def leave(scope: object) -> NoReturn:
    """`#break($scope)`."""
    if not isinstance(scope, ScopeObject):
        raise TemplateError(f"#break takes a scope such as $foreach, not {kind_of(scope)}")
    raise Unwind(scope)


class ScopeObject(LoopState):
    """A scope object, which can be left with #break and holds whatever a template sets on it."""

    __slots__ = ()
    has_any_field = True
    getters: ClassVar[Mapping[str, Callable[[Any], object]]] = {
        "parent": _parent,
        "topmost": _topmost,
        "replaced": _replaced,
    }
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "put": _put,
        "get": lambda scope, name: _extras(scope).get(str(name)),
        "remove": lambda scope, name: _extras(scope).pop(str(name), None),
        "containsKey": lambda scope, name: str(name) in _extras(scope),
        "keySet": lambda scope: list(_extras(scope)),
        "size": lambda scope: len(_extras(scope)),
        "isEmpty": lambda scope: not _extras(scope),
    }

    def field(self, name: str) -> object:
        getter = self.getters.get(name) or self.getters.get(name[:1].lower() + name[1:])
        return getter(self) if getter else _extras(self).get(name)

    def fields(self) -> Iterable[str]:
        return [*self.getters, *_extras(self)]

    def assign(self, name: str, value: object) -> None:
        _extras(self)[name] = value

    def __str__(self) -> str:
        return to_string(_extras(self))


class LegacyForeach(ScopeObject):
    """The $foreach of Velocity 1.7."""

    __slots__ = ()
    getters: ClassVar[Mapping[str, Callable[[Any], object]]] = {
        "index": lambda loop: loop.index,
        "count": lambda loop: loop.index + 1,
        "first": lambda loop: loop.index == 0,
        "last": lambda loop: not loop.has_next,
        "hasNext": lambda loop: loop.has_next,
        **ScopeObject.getters,
    }
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        **ScopeObject.methods,
        "hasNext": getters["hasNext"],
    }


class Foreach(LegacyForeach):
    """The $foreach of Velocity 2."""

    __slots__ = ()
    methods: ClassVar[Mapping[str, Callable[..., object]]] = {**LegacyForeach.methods, "stop": leave}


def run_in_scope(render: Render, out: list[str], name: str, block: Block) -> None:
    """Runs a block with a new scope object in the variable `name`."""
    variables = render.variables
    scope = ScopeObject()
    scope.previous = variables.get(name, ABSENT)
    variables[name] = scope
    try:
        block.call(out)
    except Unwind as jump:
        jump.arrive(scope)
    finally:
        restore(variables, name, scope.previous)


def count_iteration(render: Render, loop: object, counter: str, first: int, has_next: str) -> None:
    """Sets Velocity 1's $velocityCount and $velocityHasNext."""
    if isinstance(loop, LoopState):
        render.variables[counter] = loop.index + first
        render.variables[has_next] = loop.has_next


def remember(render: Render, *names: str) -> dict[str, object]:
    return {name: render.variables.get(name, ABSENT) for name in names}


def put_back(render: Render, earlier: dict[str, object] | None) -> None:
    for name, value in (earlier or {}).items():
        restore(render.variables, name, value)
