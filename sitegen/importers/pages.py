"""A page of the original site, and the smallest edits of its front matter and its body."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sitegen.content.front_matter.splitting import split_front_matter
from sitegen.content.markdown.regions import code_spans
from sitegen.diagnostics import SiteError
from sitegen.importers.report import ImportReport
from sitegen.importers.source import SourceFolder
from sitegen.importers.writing import to_toml, to_yaml, toml_key

# What to put in the place of the text from one offset to another.
Edit = tuple[int, int, str]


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


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """The text with each edit made. One that starts inside an earlier one is passed over."""
    parts, done = [], 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[0]):
        if start >= done:
            parts += [text[done:start], replacement]
            done = end
    return "".join(parts) + text[done:]


def code_test(markdown: str, flavor: str = "gfm") -> Callable[[int], bool]:
    """A function that tells whether an offset is in a code span or a code block."""
    is_code = bytearray(len(markdown) + 1)
    for start, end in code_spans(markdown, flavor):
        is_code[start:end] = b"\1" * (end - start)
    return lambda offset: bool(is_code[offset])


def find_outside_code(pattern: re.Pattern[str], markdown: str, flavor: str = "gfm") -> list[re.Match[str]]:
    """The matches that do not start in a code span or a code block."""
    matches = list(pattern.finditer(markdown))
    if not matches:
        return []
    is_code = code_test(markdown, flavor)
    return [found for found in matches if not is_code(found.start())]


def replace_outside_code(
    pattern: re.Pattern[str], replace: Callable[[re.Match[str]], str], markdown: str, flavor: str = "gfm"
) -> str:
    """Like `pattern.sub`, but code spans and code blocks are left alone."""
    matches = find_outside_code(pattern, markdown, flavor)
    return apply_edits(markdown, [(*found.span(), replace(found)) for found in matches])
