"""Gives the engine a site's templates, and nothing else on the disk."""

from collections.abc import Callable, Iterable

from engine.host import Loader, Source
from sitegen.render.templates.hooks import built_in_hook
from sitegen.sources.tree import SourceTree


class SiteLoader(Loader):
    """Loads a template by its name. Each `level` is the next file that the first one overrides."""

    def __init__(self, sources: SourceTree, paths: Callable[[str], list[str]]) -> None:
        self._sources = sources
        self._paths = paths

    def load(self, name: str, level: int = 0) -> Source | None:
        paths = self._paths(name)
        if level < len(paths):
            return Source(self._sources.read_text(paths[level]), paths[level])
        return built_in_hook(name) if paths and level == len(paths) else None

    def names(self) -> Iterable[str]:
        return self._sources.overlay("layouts")
