"""Reads YAML as MkDocs does, but no tag runs code or reads the environment."""

from dataclasses import dataclass
from typing import Any

import yaml

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.source import SourceFolder

Lines = dict[str, tuple[str, int]]  # the file and the line of each dotted key
_MOST_VALUES = 200_000


@dataclass(frozen=True)
class Tagged:
    """A value with a tag, such as `!!python/name:a.b`, which is kept as a name and never looked up."""

    tag: str
    value: Any


def read_yaml(source: SourceFolder, path: str, lines: Lines) -> Any:
    """The value of a file in YAML 1.1, as MkDocs reads it. `lines` is given the place of each key."""
    try:
        loader = yaml.SafeLoader(source.read_text(path))
        node = loader.get_single_node()
        return _Reader(source, path, loader, lines).value(node, "") if node else None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 0
        raise SiteError(Diagnostic("error", f"this is not YAML: {error.problem}", path, line)) from None
    except (yaml.YAMLError, ValueError) as error:
        raise SiteError(Diagnostic("error", f"this is not YAML: {error}", path)) from None
    except RecursionError:
        raise SiteError(Diagnostic("error", "the values are nested too deeply", path)) from None


class _Reader:
    """Turns YAML's nodes into plain values."""

    def __init__(self, source: SourceFolder, path: str, loader: yaml.SafeLoader, lines: Lines) -> None:
        self._report = source.report
        self._path = path
        self._loader = loader
        self._lines = lines
        self._count = 0

    def value(self, node: yaml.Node, key: str) -> Any:
        line = node.start_mark.line + 1
        self._count += 1
        if self._count > _MOST_VALUES:
            raise SiteError(Diagnostic("error", "the aliases expand to too many values", self._path, line))
        value = self._untagged(node, key)
        if node.tag == "!ENV":
            names = value if isinstance(value, list) else [value]
            default = names.pop() if len(names) > 1 else None
            taken = "is left unset" if default is None else f"takes its default, {default!r}"
            self._report.needs_review(self._path, line, f"'{key}' came from the environment, and {taken}")
            return default
        tag = node.tag.removeprefix("tag:yaml.org,2002:")
        return Tagged(tag, value) if tag.startswith(("!", "python/")) else value

    def _untagged(self, node: yaml.Node, key: str) -> Any:
        if isinstance(node, yaml.MappingNode):
            self._loader.flatten_mapping(node)
            return {str(name.value): self.value(item, self._enter(key, name)) for name, item in node.value}
        if isinstance(node, yaml.SequenceNode):
            for item in node.value:
                if isinstance(item, yaml.ScalarNode):
                    self._enter(key, item)
            return [self.value(item, key) for item in node.value]
        is_typed = node.tag.endswith((":null", ":bool", ":int", ":float"))
        if is_typed and node.tag == self._loader.resolve(yaml.ScalarNode, node.value, (True, False)):  # type: ignore[no-untyped-call]
            return self._loader.construct_object(node)
        return node.value

    def _enter(self, key: str, name: yaml.Node) -> str:
        inner = f"{key}.{name.value}" if key else str(name.value)
        self._lines[inner] = (self._path, name.start_mark.line + 1)
        return inner
