"""The files in data/ as one tree of names, each decoded when it is first used."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from sitegen.content.values import load_values
from sitegen.diagnostics import Diagnostic, Warn

DATA = "data/"


class Data:
    """The site's data files, by name. `data/people/ada.yaml` is `people` with the key `ada`."""

    def __init__(self, encoded: Mapping[str, str], report: Warn) -> None:
        self._encoded = encoded
        self._paths: dict[str, dict[tuple[str, ...], str]] = {}
        self._values: dict[str, Any] = {}
        folders: dict[tuple[str, ...], str] = {}
        for path in sorted(encoded, key=lambda path: (-path.count("/"), path)):
            keys = tuple(unicodedata.normalize("NFC", path.removeprefix(DATA)).rpartition(".")[0].split("/"))
            files = self._paths.setdefault(keys[0], {})
            if other := files.get(keys[1:]) or folders.get(keys):
                message = f"{other} and {path} are both $site.data.{'.'.join(keys)}"
                report(Diagnostic("error", message, path, hint="rename one of them"))
                continue
            files[keys[1:]] = path
            folders.update((keys[:depth], path) for depth in range(1, len(keys)))

    def names(self) -> list[str]:
        return sorted(self._paths)

    def files(self, name: str) -> list[str]:
        """The paths of the files that make up a top-level name."""
        return sorted(self._paths.get(name, {}).values())

    def of_file(self, path: str) -> Any:
        return load_values(self._encoded[path])

    def get(self, name: str) -> Any:
        """The value of a top-level name, or None."""
        if name not in self._values and name in self._paths:
            tree: dict[str, Any] = {}
            for keys, path in sorted(self._paths[name].items()):
                branch = tree
                *folders, last = name, *keys
                for folder in folders:
                    branch = branch.setdefault(folder, {})
                branch[last] = self.of_file(path)
            self._values[name] = tree[name]
        return self._values.get(name)

    def find(self, dotted: str) -> Any:
        """The value at "books" or "shop.items"; the file's own path is taken too."""
        for name in self._paths:
            if self.files(name) in ([dotted], [DATA + dotted]):
                return self.get(name)
        first, *rest = dotted.replace("/", ".").split(".")
        value = self.get(first)
        for key in rest:
            value = value.get(key) if isinstance(value, dict) else None
        return value
