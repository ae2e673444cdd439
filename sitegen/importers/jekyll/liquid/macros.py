"""The macros that take the place of includes and of plugins' tags."""

from typing import NamedTuple

from sitegen.importers import vtl
from sitegen.importers.jekyll.liquid.original import OriginalSite
from sitegen.importers.placeholders import add_placeholder

_PLUGIN_MACROS = {
    "gist": (
        ["id", "file"],
        '<script src="https://gist.github.com/${id}.js#if($file)?file=$file#end"></script>',
        "Embeds a gist.",
    ),
    "avatar": (
        ["user", "size=40"],
        '<img class="avatar" src="https://avatars.githubusercontent.com/$!user?s=$size" alt="$!user" '
        'width="$size" height="$size">',
        "Shows a GitHub user's picture.",
    ),
    "youtube": (
        ["id"],
        '<iframe src="https://www.youtube.com/embed/$id" title="Video" allowfullscreen></iframe>',
        "Embeds a video.",
    ),
}


class Macro(NamedTuple):
    """The macro for an include. `body` is the parameter that holds Markdown, and is passed as the body."""

    name: str
    parameters: list[str] | None = None  # None if it takes any
    body: str = ""


class Macros:
    """The macros that have been written so far, by the path of an include or the name of a tag."""

    def __init__(self, site: OriginalSite) -> None:
        self.site = site
        self.by_origin: dict[str, Macro] = {}
        self._names: set[str] = set()
        self._counters: dict[str, str] = {}

    def cycle_counter(self, group: str) -> str:
        """The variable that counts the turns of a `cycle`, in a page and in the macros that it calls."""
        return self._counters.setdefault(group, f"cycle_turn{len(self._counters) + 1}")

    def free_name(self, wanted: str) -> str:
        name = stem = vtl.macro_name(wanted)
        number = 1
        while name.lower() in self._names:
            number += 1
            name = f"{stem}_{number}"
        self._names.add(name.lower())
        return name

    def of_tag(self, tag: str, path: str, line: int) -> Macro:
        """The macro for a plugin's tag, which is used at that path and line."""
        if tag in self.by_origin:
            return self.by_origin[tag]
        name = self.free_name(tag)
        if tag not in _PLUGIN_MACROS:
            return self.placeholder(tag, name, path, line, f"{{% {tag} %}} is a plugin's tag")
        self.site.new.write(f"macros/{name}.vm", vtl.definition(name, *_PLUGIN_MACROS[tag]))
        parameters = [each.partition("=")[0] for each in _PLUGIN_MACROS[tag][0]]
        return self.by_origin.setdefault(tag, Macro(name, parameters))

    def placeholder(self, key: str, name: str, path: str, line: int, reason: str) -> Macro:
        # A page that calls the macro is not its original, so its place is given as text that names no file.
        origin, line = (path, line) if key == path else (f"{path}:{line}", 0)
        add_placeholder(self.site.new, name, origin, line, reason)
        self.by_origin[key] = Macro(name)
        return self.by_origin[key]
