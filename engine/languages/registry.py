"""The language of each file suffix, and the call of its front end."""

from importlib import import_module

from engine.errors import Source
from engine.ir import Module, Options
from engine.languages.mistakes import with_mistakes

LANGUAGES = {".vm": "vtl", ".ftl": "ftl", ".ftlh": "ftl", ".ftlx": "ftl", ".jetx": "jetx"}
TEMPLATE_SUFFIXES = tuple(LANGUAGES)


def language_of(name: str, otherwise: str = "vtl") -> str:
    """The language that a name's suffix picks: "vtl", "ftl" or "jetx"."""
    return LANGUAGES.get(name[name.rfind(".") :].lower(), otherwise)


def parse(source: Source, options: Options) -> Module:
    if options.front_end:
        return options.front_end(source, options)
    language = language_of(options.name)
    # By name: to load FreeMarker and jetbrick as well would slow a small Velocity site's build by 10%.
    module = import_module(f"engine.languages.{language}.syntax").parse(source, options)
    return with_mistakes(module, source, options.name, language)
