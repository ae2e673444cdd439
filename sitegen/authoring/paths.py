"""A source's path as a person reads it."""

import posixpath

from sitegen.sources.tree import SourceTree


def short_path(sources: SourceTree, path: str) -> str:
    """A path with only the name of a bundled or installed theme, in place of its long folder."""
    for layer in sources.layers[1:]:
        if path.startswith(layer) and sources.is_installed(layer):
            return f"<{posixpath.basename(layer.rstrip('/'))}>/{path[len(layer) :]}"
    return path
