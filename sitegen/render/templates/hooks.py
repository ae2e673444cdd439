"""The hooks: templates in layouts/_markdown/ that render one kind of Markdown element."""

from collections.abc import Iterable

from engine.host import Source
from sitegen.config.themes import is_bundled
from sitegen.content.files.names import TEMPLATE_SUFFIXES
from sitegen.patterns import lazy_pattern
from sitegen.sources.tree import SourceTree

# Each hook has one variable, of its own name. These are its fields, and what they mean.
HOOK_FIELDS: dict[str, dict[str, str]] = {
    "link": {
        "url": "The resolved URL",
        "text": "The link's content, as HTML",
        "title": "The title, or an empty text",
        "external": "Whether it leads out of the site",
        "page": "The page that it leads to, if any",
    },
    "image": {
        "url": "The resolved URL",
        "src": "The path as it was typed",
        "alt": "The alternative text",
        "title": "The title, or an empty text",
        "standalone": "Whether it is alone in its paragraph",
    },
    "heading": {
        "level": "A number from 1 to 6",
        "id": "The id that the table of contents links to",
        "text": "The heading's content, as HTML",
    },
    "code": {
        "lang": "The language, or an empty text",
        "text": "The code, as plain text",
        "html": "The whole block, as sitegen writes it",
        "title": "The title, or an empty text",
        "options": "A map of all that follows the language",
    },
    "alert": {
        "kind": "note, tip, important, warning or caution",
        "title": "The kind, with a capital letter",
        "body": "The alert's content, as HTML",
    },
    "table": {"html": "The whole table, as HTML"},
}
# The variable through which the last `#super()` of a hook gets its HTML.
INHERITED = "inheritedMarkdown"

_FOLDER = "_markdown"
_HOOK = lazy_pattern(rf"{_FOLDER}/({'|'.join(HOOK_FIELDS)}|code-[^/]+)(\.\w+)")


def hook_of(template: str) -> str:
    """The hook that a template's name stands for, such as "link" or "code-python", or ""."""
    found = _HOOK.fullmatch(template)
    return found[1].lower() if found and found[2].lower() in TEMPLATE_SUFFIXES else ""


def variable_of(hook: str) -> str:
    return hook.partition("-")[0]


def find_hooks(sources: SourceTree) -> dict[str, list[str]]:
    """The names of each hook's templates, the site's first. There are several if their languages differ.

    A hook that only a bundled theme has is left out, since every site has that theme unless it names another,
    and its feeds and own layouts must not change with it.
    """
    chosen = _hooks_in(sources, [layer for layer in sources.layers if not is_bundled(layer)])
    return {hook: names for hook, names in _hooks_in(sources, sources.layers).items() if hook in chosen}


def find_bundled_hook(sources: SourceTree, hook: str) -> list[str]:
    """The names of a hook's templates, if `find_hooks` leaves it out."""
    return [] if hook in find_hooks(sources) else _hooks_in(sources, sources.layers).get(hook, [])


def _hooks_in(sources: SourceTree, layers: Iterable[str]) -> dict[str, list[str]]:
    hooks: dict[str, list[str]] = {}
    for layer in layers:
        names = [name for name in sources.names(layer, "layouts") if hook_of(name)]
        for name in sorted(names, key=_preference):
            if name not in hooks.setdefault(hook_of(name), []):
                hooks[hook_of(name)].append(name)
    return hooks


def _preference(name: str) -> tuple[int, str]:
    return TEMPLATE_SUFFIXES.index(name[name.rfind(".") :].lower()), name


def built_in_hook(template: str) -> Source | None:
    """What the last file of a hook overrides. Its text means the same in all three languages."""
    return Source(f"${{{INHERITED}.html}}", template) if hook_of(template) else None
