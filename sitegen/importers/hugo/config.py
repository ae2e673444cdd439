"""Reads Hugo's configuration, from its one file and from the folders in config/."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from posixpath import normpath
from typing import Any, NamedTuple

from sitegen.importers.hugo.schema import checked_settings
from sitegen.importers.source import SourceFolder
from sitegen.importers.values import as_list, as_map

_SUFFIXES = ("toml", "yaml", "yml", "json")
_MAIN_NAMES = ("hugo", "config")


def entry(table: object, name: str) -> Any:
    """A map's value for a key in any letter case, as Hugo reads keys, or None."""
    return next((value for key, value in as_map(table).items() if key.lower() == name.lower()), None)


class Mount(NamedTuple):
    """A folder of the original site, and its place below content/, static/ or the like."""

    folder: str
    below: str = ""
    language: str = ""


@dataclass
class Config:
    """The settings of a production build, and the files that they come from."""

    source: SourceFolder
    values: dict[str, Any] = field(default_factory=dict)
    _origins: dict[str, tuple[str, str]] = field(default_factory=dict)  # by top key: its file and spelling
    _used: set[str] = field(default_factory=set)

    @classmethod
    def read(cls, source: SourceFolder) -> "Config":
        config = cls(source)
        if main := source.first_file(*(f"{name}.{suffix}" for name in _MAIN_NAMES for suffix in _SUFFIXES)):
            config._add(main, source.read_settings(main))
        for path in (*source.files("config/_default"), *source.files("config/production")):
            stem, _, suffix = path.rpartition("/")[2].rpartition(".")
            name, _, language = stem.partition(".")
            if suffix not in _SUFFIXES:
                continue
            values = source.read_data(path)
            is_whole = name in _MAIN_NAMES or (name == "languages" and language)
            if not is_whole and list(as_map(values)) != [name]:
                values = {name: values}
            config._add(path, {"languages": {language: values}} if language else values)
        return config

    def get(self, key: str, default: Any = None, language: str = "") -> Any:
        """The value of a dotted key, which a language may override. The key must be in schema.py."""
        self._used.add(key.partition(".")[0].lower())
        for table in (entry(entry(self.values, "languages"), language), self.values):
            for name in key.split("."):
                table = entry(table, name)
            if table is not None:
                return table
        return default

    def place(self, key: str) -> tuple[str, int]:
        """The file and the line of a top-level key."""
        path, written = self._origins.get(key.lower(), ("", ""))
        return path, self.source.line_of_key(path, written)

    def unused_keys(self) -> list[str]:
        return [key for key in self.values if key.lower() not in self._used]

    @property
    def language(self) -> str:
        return str(self.get("defaultContentLanguage", "en")).lower()

    @property
    def languages(self) -> list[str]:
        """The site's own language first."""
        listed = (code.lower() for code in as_map(self.get("languages")))
        return list(dict.fromkeys((self.language, *listed)))

    def is_disabled(self, language: str) -> bool:
        disabled = [str(code).lower() for code in as_list(self.get("disableLanguages"))]
        return language in disabled or self.get("disabled", language=language) is True

    def root(self, language: str) -> str:
        """The path of a language's home page."""
        in_folder = language != self.language or self.get("defaultContentLanguageInSubdir") is True
        return f"/{language}/" if in_folder else "/"

    def has_kind(self, kind: str) -> bool:
        return kind not in (str(each).lower() for each in as_list(self.get("disableKinds")))

    @property
    def taxonomies(self) -> list[str]:
        named = as_map(self.get("taxonomies", {"tag": "tags", "category": "categories"}))
        return [str(name) for name in named.values() if name]

    def mounts(self, component: str) -> list[Mount]:
        """The site's own folders for "content", "static" and so on. A later one wins."""
        mounts = []
        for mount in as_list(self.get("module.mounts")):
            top, _, below = str(entry(mount, "target")).strip("/").partition("/")
            matrix = as_list(entry(entry(entry(mount, "sites"), "matrix"), "languages"))
            language = str(entry(mount, "lang") or "".join(map(str, matrix[:1]))).lower()
            if top == component:
                folder = normpath(str(entry(mount, "source")))
                mounts.append(Mount(folder, below, language if language in self.languages else ""))
        if mounts:
            return mounts[::-1]
        key = self.folder_key(component)
        if component != "content":
            return [Mount(normpath(str(folder))) for folder in as_list(self.get(key, component))]
        folders = {normpath(str(self.get(key, component, code))): code for code in reversed(self.languages)}
        return [Mount(folder, "", code) for folder, code in folders.items()]

    @staticmethod
    def folder_key(component: str) -> str:
        """The setting that names the folder for "content", "static" and so on."""
        return {"layouts": "layoutDir", "assets": "assetDir"}.get(component, f"{component}Dir")

    def theme_folders(self) -> list[str]:
        """The folders of the themes and modules that the site's folder holds. An earlier one wins."""
        imports = [entry(each, "path") for each in as_list(self.get("module.imports"))]
        places = (
            normpath(f"{parent}/{name}")
            for name in (*imports, *as_list(self.get("theme")))
            for parent in (self.get("themesDir", "themes"), "_vendor")
        )
        return [folder for folder in places if folder != "." and self.source.is_folder(folder)]

    def _add(self, path: str, written: object) -> None:
        def report(key: str, reason: str) -> None:
            # A file such as menus.de.toml leaves out the keys that its name stands for.
            endings = (key.split(".", skipped)[-1] for skipped in range(4))
            lines = (self.source.line_of_key(path, ending) for ending in endings)
            self.source.report.left_out(path, next(filter(None, lines), 0), reason)

        values = checked_settings(written, report)
        self._origins |= {key.lower(): (path, key) for key in values}
        self.values = _merged(self.values, values)


def _merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        name = next((each for each in merged if each.lower() == key.lower()), key)
        are_maps = isinstance(value, Mapping) and isinstance(merged.get(name), Mapping)
        merged[name] = _merged(merged[name], value) if are_maps else value
    return merged
