"""mkdocs.yml and the files that it inherits. No tag runs code or reads the environment."""

from dataclasses import dataclass
from posixpath import dirname, join, normpath
from typing import Any, TypeVar

import yaml

from sitegen.content.values import merged
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.source import SourceFolder

T = TypeVar("T")
Lines = dict[str, tuple[str, int]]  # the file and the line of each dotted key

_MOST_VALUES = 200_000
_KINDS = {str: "text", bool: "true or false", list: "a list", dict: "a map"}


@dataclass(frozen=True)
class Tagged:
    """A value with a tag, such as `!!python/name:a.b`, which is kept as a name and never looked up."""

    tag: str
    value: Any


class Config:
    """The settings. It remembers which were asked for, so that the report can name the others."""

    def __init__(self, source: SourceFolder, path: str, values: dict[str, Any], lines: Lines) -> None:
        self.source = source
        self.path = path
        self.values = values
        self.used: set[str] = set()
        self._lines = lines
        if isinstance(values.get("theme"), str):
            values["theme"] = {"name": values["theme"]}
        self.docs_dir = normpath(self.get("docs_dir", "docs"))
        self.plugins = self._named("plugins", "material/") if "plugins" in values else {"search": {}}
        self.extensions = self._named("markdown_extensions", "markdown.extensions.")

    def get(self, key: str, default: T) -> T:
        """The value of a dotted key, if it is of the default's type."""
        self.used.add(key)
        value: Any = self.values
        for name in key.split("."):
            value = value.get(name) if isinstance(value, dict) else None
        return self.checked(key, value, default)

    def option(self, plugin: str, name: str, default: T) -> T:
        return self.checked(f"plugins.{plugin}.{name}", self.plugins.get(plugin, {}).get(name), default)

    def checked(self, key: str, value: object, default: T) -> T:
        if isinstance(default, str) and isinstance(value, int | float):
            value = str(value)
        if isinstance(value, type(default)):
            return value
        if value is not None:
            self.left_out(key, f"'{key}' is not {_KINDS[type(default)]}")
        return default

    def place(self, key: str) -> tuple[str, int]:
        """The file and line of a dotted key, or of the closest key around it."""
        while key and key not in self._lines:
            key = key.rpartition(".")[0]
        return self._lines.get(key, (self.path, 0))

    def needs_review(self, key: str, message: str) -> None:
        self.source.report.needs_review(*self.place(key), message)

    def left_out(self, key: str, reason: str) -> None:
        self.source.report.left_out(*self.place(key), reason)

    def _named(self, key: str, prefix: str) -> dict[str, dict[str, Any]]:
        """Plugins or extensions with their options. They are written as a list or as a map."""
        written = self.values.get(key)
        self.used.add(key)
        named: dict[str, dict[str, Any]] = {}
        for entry in [written] if isinstance(written, dict) else self.get(key, list[Any]()):
            for name, options in entry.items() if isinstance(entry, dict) else [(str(entry), None)]:
                short = name.removeprefix(prefix)
                self._lines[f"{key}.{short}"] = self.place(f"{key}.{name}")
                named[short] = named.get(short, {}) | self.checked(f"{key}.{name}", options, {})
        return {name: options for name, options in named.items() if options.pop("enabled", True)}


def read_config(source: SourceFolder) -> Config:
    path = source.first_file("mkdocs.yml", "mkdocs.yaml") or "mkdocs.yml"
    lines: Lines = {}
    return Config(source, path, _inherited(source, (path,), lines), lines)


def _inherited(source: SourceFolder, chain: tuple[str, ...], lines: Lines) -> dict[str, Any]:
    path = chain[-1]
    own: Lines = {}
    values = read_yaml(source, path, own) or {}
    if not isinstance(values, dict):
        raise SiteError(Diagnostic("error", "the settings must be a map of keys and values", path, 1))
    if "INHERIT" in values:
        parent = normpath(join(dirname(path), str(values.pop("INHERIT"))))
        if parent in chain or not source.is_file(parent):
            cause = "inherits from this file" if parent in chain else "is not a file in the site's folder"
            raise SiteError(Diagnostic("error", f"INHERIT names {parent}, which {cause}", *own["INHERIT"]))
        values = merged(_inherited(source, (*chain, parent), lines), values)
    lines.update(own)
    return values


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
