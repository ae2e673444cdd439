"""Lowers the special variables, such as `.now` and `.output_format`."""

from engine.errors import nearest
from engine.ir import Call, Const, Expression
from engine.languages.ftl.runtime import special
from engine.languages.ftl.syntax.grammar import Node
from engine.languages.ftl.syntax.operands import here
from engine.languages.ftl.syntax.places import Place


def lower_special_variable(node: Node, place: Place) -> Expression:
    name = node.value
    if name in ("args", "locals") and not place.definition:
        if name == "args":
            raise place.error(".args can only be used inside a macro or function", node.start)
        return Const(None)
    fixed = {
        "current_template_name": place.template.options.name,
        "output_format": place.form.name,
        "auto_esc": place.escaping,
    }
    if name in fixed:
        return Const(fixed[name])
    if name in special.UNSUPPORTED:
        raise place.error(
            f"the special variable .{name} is not supported", node.start, special.UNSUPPORTED[name]
        )
    if name not in special.VARIABLES:
        hint = nearest(name, [*special.VARIABLES, *fixed], ".{}")
        raise place.error(f"there is no special variable .{name}", node.start, hint)
    return Call(special.VARIABLES[name], here(place), node.start)
