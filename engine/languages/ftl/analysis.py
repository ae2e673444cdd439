"""Outlines FreeMarker, by the runtime functions that its front end lowers to."""

from engine import ir
from engine.analysis.outline import Call, Include, Path, Place, Read, Scope, Use
from engine.analysis.visitor import TreeVisitor, constant_text, constant_texts
from engine.errors import TemplateError
from engine.languages.ftl.runtime import access, blocks, calls, operators, scopes, templates, values
from engine.runtime.macros import CallSite

# Each with whether it fails on a missing value.
_VARIABLES: dict[ir.Function, bool] = {scopes.read_required: True, scopes.read: False}
_MEMBERS: dict[ir.Function, bool] = {access.required_member: True, access.member: False}


class FreeMarkerVisitor(TreeVisitor):
    """The visitor that outlines a FreeMarker template."""

    def recognise(self, node: object, use: Use, place: Place, at: int) -> bool:
        if path := _path_of(node):
            self._read(node, path, place)
        elif isinstance(node, ir.Loop):
            self.visit((node.items, node.otherwise), use, place, at)
            path = () if node.iterate is blocks.entries_of else place.item_of(_named(node.items))
            self.visit(node.body, use, place.binding(node.target.name, path=path), at)
        elif isinstance(node, ir.Invoke):
            self._call(node.site, place, at)
            self.visit((node.arguments, node.body), use, place, at)
        elif isinstance(node, ir.Assign) and not node.target.name.startswith("@"):
            if node.target.name not in place.bound:
                self.outline.assigned.add(node.target.name)
            self.visit(node.value, use, place, at)
        elif isinstance(node, ir.Call):
            return self._function(node, place)
        else:
            return False
        return True

    def _read(self, node: object, path: Path, place: Place) -> None:
        """Records a read of a variable. In `a.b!`, only b may be missing; in `(a.b)!`, so may a."""
        if key := _loop_key(node):
            self.scope.binds.add(path[0])
            place = place.binding(path[0], path=place.bound.get(key, ()))
        steps = _steps_of(node)
        needed, at = sum((_VARIABLES | _MEMBERS)[step.function] for step in steps), steps[0].at
        if needed:
            self.scope.reads.append(Read(path[:needed], "needed", at, place))
        if needed < len(path):
            self.scope.reads.append(Read(path, "tested", at, place, needed))

    def _function(self, node: ir.Call, place: Place) -> bool:
        function, given = node.function, node.arguments
        if function is dict.__setitem__ or function is scopes.assign_global:
            self.outline.assigned.update(constant_texts(given[1:2]))
        elif function is templates.include:
            is_parsed, is_optional = (each != ir.Const(False) for each in given[-2:])
            self._include(node, given[-3], place, parsed=is_parsed, optional=is_optional)
        elif function is templates.import_as:
            alias = constant_text(given[-1]) or ""
            self.outline.assigned.add(alias)
            self._include(node, given[-2], place, alias=alias)
        elif function is calls.call_function or function is calls.call_member:
            assert isinstance(given[1], ir.Const) and isinstance(given[1].value, CallSite)
            self._call(given[1].value, place, node.at)
        elif function is values.unsupported:
            try:
                values.unsupported(*constant_texts(given))
            except TemplateError as error:
                self.outline.faults.append(self.outline.source.locate(error, node.at))
        elif function is blocks.attempt:
            self._attempt(given[-2], given[-1], place, node.at)
            return True
        return function is operators.unless_missing  # Anything inside `(...)!` may be missing.

    def _attempt(self, risky: ir.Expression, recovery: ir.Expression, place: Place, at: int) -> None:
        """Visits an #attempt. What fails in #attempt is provided for, so only what it assigns counts."""
        scope, self.scope = self.scope, Scope()
        self.visit(risky, "passed", place, at)
        self.scope = scope
        self.visit(recovery, "passed", place, at)

    def _call(self, site: CallSite, place: Place, at: int) -> None:
        self.scope.calls.append(Call(site, at, place, ("super", *blocks.TRANSFORMS), may_be_value=True))

    def _include(
        self,
        node: ir.Call,
        name: ir.Expression,
        place: Place,
        parsed: bool = True,
        optional: bool = False,
        alias: str = "",
    ) -> None:
        written = constant_text(name)
        constants = [each.value for each in node.arguments if isinstance(each, ir.Const)]
        origin = next(each for each in constants if isinstance(each, templates.Origin))
        names = () if written is None else tuple(origin.paths(written))
        variables = [
            each.name
            for value in constants
            if isinstance(value, tuple)
            for each in value
            if isinstance(each, scopes.LoopVariable)
        ]
        self.scope.includes.append(
            Include(names, node.at, place.binding(*variables), parsed, optional, alias)
        )


def _steps_of(node: object) -> list[ir.Call]:
    """The calls that read a variable and then each of its members; none for any other expression."""
    if isinstance(node, ir.IfPresent) and node.present == ir.SUBJECT and _is_loop_value(node.value):
        return _steps_of(node.absent)
    if isinstance(node, ir.Call) and node.function in _VARIABLES:
        return [node]
    if isinstance(node, ir.Call) and node.function in _MEMBERS and (owner := _steps_of(node.arguments[0])):
        return [*owner, node]
    return []


def _path_of(node: object) -> Path:
    return tuple(constant_texts(step.arguments)[0] for step in _steps_of(node))


def _named(node: object) -> Path:
    """A path, with the frame's key in the place of a loop variable's name."""
    path = _path_of(node)
    return (key, *path[1:]) if (key := _loop_key(node)) else path


def _is_loop_value(node: object) -> bool:
    return isinstance(node, ir.Local) or (
        isinstance(node, ir.Call) and len(node.arguments) == 1 and isinstance(node.arguments[0], ir.Local)
    )


def _loop_key(node: object) -> str:
    """The frame's entry for the loop variable that a path starts from, or ""."""
    while isinstance(node, ir.Call) and node.function in _MEMBERS:
        node = node.arguments[0]
    if not isinstance(node, ir.IfPresent) or not _is_loop_value(node.value):
        return ""
    return node.value.name if isinstance(node.value, ir.Local) else "@part"
