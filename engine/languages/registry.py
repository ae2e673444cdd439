"""Which front end reads which file. Each is imported when it is first needed."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from engine.errors import Source
from engine.ir import Module
from engine.languages.mistakes import with_mistakes
from engine.properties import Properties

FRONT_ENDS = {
    ".vm": "engine.languages.vtl.syntax",
    ".ftl": "engine.languages.ftl.syntax",
    ".ftlh": "engine.languages.ftl.syntax",
    ".ftlx": "engine.languages.ftl.syntax",
    ".jetx": "engine.languages.jetx.syntax",
}
TEMPLATE_SUFFIXES = tuple(FRONT_ENDS)


class Options(NamedTuple):
    """What a front end is told: the template's name and level in the loader, and the engine's settings."""

    name: str
    level: int
    properties: Properties
    legacy: bool
    autoescape: bool
    front_end: "FrontEnd | None" = None  # In place of the one that the name's suffix picks.


FrontEnd = Callable[[Source, Options], Module]


def parse(source: Source, options: Options) -> Module:
    if options.front_end:
        return options.front_end(source, options)
    suffix = options.name[options.name.rfind(".") :].lower()
    package = FRONT_ENDS.get(suffix, FRONT_ENDS[".vm"])
    module = import_module(package).parse(source, options)
    return with_mistakes(module, source, options.name, package.split(".")[2])
