"""A page of the original site, whose front matter is rewritten only where it changed."""

import re
from collections.abc import Iterator
from typing import Any

from sitegen.content.front_matter.splitting import split_front_matter
from sitegen.diagnostics import SiteError
from sitegen.importers.report import ImportReport
from sitegen.importers.serializing import to_toml, to_yaml, toml_key
from sitegen.importers.source import SourceFolder


class SourcePage:
    """A page that is being converted. Change `meta` and `body` freely; `text` gives the new file.

    The lines of the keys that were not changed stay as they were typed, comments too.
    """

    def __init__(self, source: SourceFolder, path: str, text: str | None = None) -> None:
        text = source.read_text(path) if text is None else text
        parts = split_front_matter(text, path)
        self.path = path
        self.syntax = parts.format  # "yaml", "toml", "json", or "" with no front matter
        self.body = text[parts.body_start :]
        self.body_line = text.count("\n", 0, parts.body_start) + 1
        self._source = source
        self._parts = parts
        self._head = text[: parts.body_start]
        self.original_body = self.body
        self.meta: dict[str, Any] = self._parse(source, parts.front_matter)
        self._renamed: dict[str, str] = {}

    def line_at(self, offset: int) -> int:
        """The line in the original file of an offset in the original body."""
        return self.body_line + self.original_body.count("\n", 0, offset)

    def line_of_key(self, key: str) -> int:
        return self._source.line_of_key(self.path, key)

    def rename(self, old: str, new: str) -> None:
        """Gives a top-level key, if the page has it, another name in the same place."""
        if old in self.meta and old != new:
            self.meta.pop(new, None)
            self.meta = {new if key == old else key: value for key, value in self.meta.items()}
            self._renamed[old] = new

    def text(self) -> str:
        return self._new_head() + self.body

    def _parse(self, source: SourceFolder, front_matter: str) -> dict[str, Any]:
        if not self.syntax:
            return {}
        value = source.parse(front_matter, self.syntax, self.path, self._parts.lines_before)
        return value if isinstance(value, dict) else {}

    def _new_head(self) -> str:
        scratch = SourceFolder(self._source.root, ImportReport())
        scratch.zone = self._source.zone
        written = self._parts.front_matter
        before = self._parse(scratch, written)
        if before == self.meta:
            return self._head
        if self.syntax in ("yaml", "toml"):
            edited = self._edited(written, before)
            try:
                is_exact = _plain(self._parse(scratch, edited)) == _plain(self.meta)
            except SiteError:  # An unusual layout, such as one map in braces, is written anew below.
                is_exact = False
            if is_exact:
                lines = self._head.split("\n")
                opener = "\n".join(lines[: self._parts.lines_before]) + "\n"
                return opener + edited + self._head[len(opener) + len(written) :]
        return f"---\n{to_yaml(self.meta) if self.meta else ''}---\n"

    def _edited(self, written: str, before: dict[str, Any]) -> str:
        is_toml = self.syntax == "toml"

        def entry(key: str) -> str:
            return to_toml(key, self.meta[key]) if is_toml else to_yaml({key: self.meta[key]})

        entries: list[str] = []
        tables: list[str] = []  # TOML's, which must follow every plain key
        done = set()
        for old, text in _entries(written, is_toml):
            is_table = is_toml and text.startswith("[")
            key = self._renamed.get(old, old)
            if old not in before or (key in self.meta and self.meta[key] == before[old]):
                if key != old:
                    text = text.replace(old, toml_key(key), 1)
                (tables if is_table or tables else entries).append(text)
            elif key in self.meta and key not in done:
                entries.append(entry(key))
            done.add(key)
        added = [entry(key) for key in self.meta if key not in done]
        end = len(entries)
        while end and not entries[end - 1].strip():
            end -= 1
        return "".join((*entries[:end], *added, *entries[end:], *tables))


_YAML_KEY = r"""(?:"([^"\n]*)"|'([^'\n]*)'|((?!- )[^\s#][^\n]*?))[ \t]*:(?=\s)"""
_TOML_NAME = r"""(?:"([^"\n]*)"|'([^'\n]*)'|([\w-]+))[ \t]*"""


def _entries(front_matter: str, is_toml: bool) -> Iterator[tuple[str, str]]:
    """Each top-level key with its lines. The comments and empty lines between them have the key ""."""
    blocks: list[tuple[str, list[str]]] = [("", [])]
    in_tables = False
    for line in re.findall(r".*\n|.+", front_matter):
        header = re.match(rf"\[\[?[ \t]*{_TOML_NAME}[.\]]", line) if is_toml else None
        in_tables = in_tables or bool(header)
        key = header if in_tables else re.match(rf"[ \t]*{_TOML_NAME}[.=]" if is_toml else _YAML_KEY, line)
        if key:
            blocks.append((key[1] or key[2] or key[3] or "", []))
        blocks[-1][1].append(line)
    for name, lines in blocks:
        end = len(lines)
        while end and (not lines[end - 1].strip() or lines[end - 1].startswith("#")):
            end -= 1
        yield name, "".join(lines[:end])
        yield from (("", line) for line in lines[end:])


def _plain(value: Any) -> Any:
    """The value with lists for tuples, as it is read back."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
