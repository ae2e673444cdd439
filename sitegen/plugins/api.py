"""What a plugin's `setup(plugin)` function is given."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

PageSource = Callable[[], Iterable[tuple[str, Mapping[str, object], str]]]


@dataclass
class Additions:
    """All that one plugin has added.

    `reads` are the files that it declared, and `code` its own source files.
    """

    name: str
    tools: dict[str, object] = field(default_factory=dict)
    macros: dict[str, Callable[..., object]] = field(default_factory=dict)
    formats: dict[str, Callable[[str], str]] = field(default_factory=dict)
    page_sources: list[PageSource] = field(default_factory=list)
    filters: list[tuple[str, Callable[[str, str], str]]] = field(default_factory=list)
    reads: list[str] = field(default_factory=list)
    code: list[str] = field(default_factory=list)


class Plugin:
    """Registers a plugin's additions.

    Each function must give the same result for the same arguments and the same declared files:
    results are cached, and the function may run in any of several processes.
    """

    def __init__(self, site: Path, additions: Additions) -> None:
        self._site = site
        self._additions = additions

    def add_tool(self, name: str, tool: object) -> None:
        """Makes `tool` visible to every template as `$name`."""
        self._additions.tools[name] = tool

    def add_macro(self, name: str, function: Callable[..., object]) -> None:
        """Makes `function` a macro of every template and page. Its parameter `body` renders a call's body."""
        if not callable(function):
            raise TypeError(f"the macro '{name}' must be a function, not {type(function).__name__}")
        if not re.fullmatch(r"[^\W\d][\w-]*", name):
            raise ValueError(f"no template can call a macro named '{name}'")
        self._additions.macros[name] = function

    def add_format(self, suffix: str, to_html: Callable[[str], str]) -> None:
        """Makes pages of the files in content/ that end in `suffix`; `to_html` gets a page's body."""
        self._additions.formats[_suffix(suffix)] = to_html

    def add_pages(self, pages: PageSource) -> None:
        """`pages()` gives (path, front matter, Markdown) for each page, as if it were a file in content/."""
        self._additions.page_sources.append(pages)

    def add_filter(self, suffix: str, change: Callable[[str, str], str]) -> None:
        """Passes each rendered output that ends in `suffix` through `change(text, output_path)`."""
        self._additions.filters.append((_suffix(suffix), change))

    def reads(self, path: str) -> Path:
        """Declares a file or folder of the site that the plugin reads, and gives its full path."""
        relative = PurePosixPath(path)
        if relative.is_absolute() or ".." in relative.parts or not relative.parts:
            raise ValueError(f"'{path}' is not a file or folder inside the site")
        self._additions.reads.append(str(relative))
        return self._site / relative


def macros_of(plugins: Iterable[Additions]) -> dict[str, Callable[..., object]]:
    """The plugins' macros by name. Of two with one name, that of the later plugin wins."""
    return {name: function for plugin in plugins for name, function in plugin.macros.items()}


def tool_names(plugins: Iterable[Additions]) -> set[str]:
    return {name for plugin in plugins for name in plugin.tools}


def _suffix(text: str) -> str:
    return "." + text.lower().removeprefix(".")
