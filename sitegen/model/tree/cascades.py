"""The front-matter keys that a folder's page hands down, to all below it or to a target."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from sitegen.content.front_matter.keys import TARGETED_CASCADE
from sitegen.content.locales import is_same_language
from sitegen.patterns import lazy_pattern

Meta = dict[str, Any]
# Handing these down would give many pages one address.
_NEVER_CASCADED = ("url", "slug", "aliases", "cascade", TARGETED_CASCADE)
_BRACES = lazy_pattern(r"\{([^{}]*+)\}")
_MOST_ALTERNATIVES = 1000


class Rule(NamedTuple):
    """Keys for the pages that match a target: Hugo's glob patterns for `path`, `kind` and `lang`."""

    target: dict[str, str]
    keys: Meta

    def matches(self, name: str, kind: str, language: str) -> bool:
        """`name` is the page's place in content/, without a suffix."""
        top, _, below = name.partition("/")
        names = [name, below] if is_same_language(top, language) else [name]
        # Older versions of Hugo match the file's name.
        paths = [f"/{each}{suffix}" for each in names for suffix in ("", ".md")]
        values = {"path": paths, "kind": [kind], "lang": [language]}
        return all(
            any(_matches(glob.lower(), value.lower()) for value in values[key])
            for key, glob in self.target.items()
        )


def cascade_of(meta: Meta) -> Meta:
    """The keys that a page hands down to everything below it."""
    own = meta.get("cascade")
    return _cascadable(own) if isinstance(own, dict) else {}


def rules_of(meta: Meta) -> list[Rule]:
    """The keys that a page hands down to a target. A later rule wins, so the first written is last."""
    written = meta.get(TARGETED_CASCADE, ()) if "cascade" in meta else ()
    return [Rule(rule["target"], _cascadable(rule["keys"])) for rule in reversed(written)]


def _cascadable(keys: Meta) -> Meta:
    return {key: value for key, value in keys.items() if key not in _NEVER_CASCADED}


def _matches(glob: str, text: str) -> bool:
    return any(_pattern(each).fullmatch(text) for each in _alternatives(glob))


@lru_cache(maxsize=256)
def _alternatives(glob: str) -> list[str]:
    """The globs that one with braces stands for: `/a{,/**}` is `/a` and `/a/**`."""
    globs = [glob]
    while len(globs) < _MOST_ALTERNATIVES and any(map(_BRACES.search, globs)):
        globs = [each for one in globs for each in _expanded(one)]
    return globs


def _expanded(glob: str) -> list[str]:
    found = _BRACES.search(glob)
    if not found:
        return [glob]
    return [glob[: found.start()] + choice.strip() + glob[found.end() :] for choice in found[1].split(",")]


@lru_cache(maxsize=256)
def _pattern(glob: str) -> re.Pattern[str]:
    """`*` and `?` stay within a name, and `**` crosses folders."""
    wildcards = {"?": "[^/]", "*": "[^/]*"}
    parts = re.split(r"(\*++|\?)", glob)
    parts[::2] = map(re.escape, parts[::2])
    parts[1::2] = [wildcards.get(part, ".*") for part in parts[1::2]]
    return re.compile("".join(parts))
