"""Finds a macro when the property velocimacro.inline.local_scope gives each template its own."""

from engine.errors import Source
from engine.languages.mistakes import EVALUATED
from engine.runtime.render import Render
from engine.runtime.units import Macro


def find_local_macro(render: Render, name: str, caller: Source) -> Macro | None:
    """The macro of a name: the caller's own, else a library's, else that of the template parsed last."""
    main = render.units[0].source.path

    def owner(source: Source) -> str:
        return main if source.path == EVALUATED else source.path

    by_owner = {owner(macro.unit.source): macro for macro in render.defined if macro.name == name}
    if render.properties["velocimacro.inline.replace_global"]:
        running = owner(render.units[-1].source) if render.catalog.legacy else main
        if running in by_owner:
            return by_owner[running]
    if owner(caller) in by_owner:
        return by_owner[owner(caller)]
    by_owner.pop(main, None)
    return render.library_macro(name) or next(reversed(by_owner.values()), None)
