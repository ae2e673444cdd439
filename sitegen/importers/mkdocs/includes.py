"""Included files. They move to snippets/, and each way to include one becomes a pymdownx.snippets line."""

import re
from posixpath import dirname, join, normpath
from typing import Any

from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.extensions import add_extension
from sitegen.importers.mkdocs.files import DocsFiles, new_name
from sitegen.importers.mkdocs.tagged_yaml import Tagged
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list
from sitegen.model.urls import EXTERNAL

_SNIPPET = re.compile(r"""(?m)^[> \t]*-+8<-+[ \t]+(["'])(?P<name>.+?)\1[ \t]*$""")
_SNIPPET_BLOCK = re.compile(r"(?ms)^[> \t]*-+8<-+[ \t]*\n(.*?)^[> \t]*-+8<-+[ \t]*$")
_BLOCK_LINE = re.compile(r"(?m)^[> \t]*(?P<name>[^;\s].*?)[ \t]*$")
_PART = re.compile(r"(?:(?::-?\d*){1,2}(?:,[-\d:]+)*|:[a-zA-Z][\w-]*)\Z")
_BRACES = re.compile(r"(?m)^[ \t]*(\{![->+]* *(?P<name>[^\s!]+)(?P<options>[^{}\n]*)!\})[ \t]*$")
# markdown-include-variants shows a file as code.
_CODE_FILE = re.compile(r"(?m)^([ \t]*)\{\* *(?P<name>\S+)(?P<options>[^{}\n]*)\*\}[ \t]*$")
_TAG = re.compile(
    r"""(?m)^[ \t]*(\{%-?\s*include(?:-markdown)?\s+(["'])(?P<name>.+?)\2(?P<options>[^%]*?)-?%\})"""
)

TextNote = tuple[int, str]  # an offset, and what a person must do there


class Includes:
    """The files that pages include. `pending` has those that are found but not yet copied."""

    def __init__(self, config: Config, files: DocsFiles, site: NewSite) -> None:
        self.pending: list[tuple[str, str]] = []
        self._config = config
        self._files = files
        self._site = site
        self._places: dict[str, str] = {}
        self._options = config.extensions.get("pymdownx.snippets", {})
        self._bases = [self._folder(base) for base in as_list(self._options.get("base_path", "."))]
        self._appended = [
            self._include(origin)
            for name in as_list(self._options.get("auto_append"))
            if (origin := self._find(str(name), self._bases))
        ]

    def edits(self, text: str, path: str, notes: list[TextNote]) -> list[Edit]:
        """The edits that make a text's includes work in the new site. Code blocks include files too."""
        return self._snippet_edits(text, notes) + self._other_edits(text, path, notes)

    def has(self, origin: str) -> bool:
        """Whether a text that was given to `edits` includes the file."""
        return origin in self._places

    def finish(self) -> None:
        folders = sorted({place.partition("/")[0] for place in self._places.values()}, reverse=True)
        options: dict[str, Any] = {"base_path": folders or ["snippets"]}
        options |= {"auto_append": self._appended} if self._appended else {}
        options |= {"dedent_subsections": True} if self._options.get("dedent_subsections") else {}
        if folders or "pymdownx.snippets" in self._config.extensions:
            add_extension(self._site, "pymdownx.snippets", options)

    def _snippet_edits(self, text: str, notes: list[TextNote]) -> list[Edit]:
        if "pymdownx.snippets" not in self._config.extensions:
            return []
        matches = list(_SNIPPET.finditer(text))
        for block in _SNIPPET_BLOCK.finditer(text):
            matches += _BLOCK_LINE.finditer(text, *block.span(1))
        edits = []
        for found in matches:
            name = _PART.sub("", found["name"])
            if origin := self._find(name, self._bases):
                edits.append((found.start("name"), found.start("name") + len(name), self._include(origin)))
            elif not name.startswith(";"):
                notes.append((found.start(), _missing(name)))
        return edits

    def _other_edits(self, text: str, path: str, notes: list[TextNote]) -> list[Edit]:
        extensions, plugins = self._config.extensions, self._config.plugins
        matches: list[re.Match[str]] = []
        bases = [".", self._files.folder, dirname(path)]
        for name in filter(extensions.__contains__, ("markdown_include.include", "mdx_include")):
            matches = list(_BRACES.finditer(text))
            bases.insert(0, self._folder(extensions[name].get("base_path", ".")))
        if "markdown_include_variants" in extensions:
            matches += find_outside_code(_CODE_FILE, text, "python-markdown")
        if "include-markdown" in plugins or "macros" in plugins:
            matches += _TAG.finditer(text)
            bases.insert(0, self._config.option("macros", "include_dir", self._files.folder))
        edits = []
        for found in matches:
            name, options = found["name"], found["options"].strip()
            is_relative = found.re is _TAG and name.startswith(".")
            origin = self._find(name, [dirname(path), *bases] if is_relative else bases)
            if not origin:
                notes.append((found.start(), _missing(name)))
                continue
            part, options = _part(options, self._config.source.peek(origin).decode(errors="replace"))
            line = f'--8<-- "{self._include(origin)}{part}"'
            if found.re is _CODE_FILE:
                fence = (f"```{origin.rpartition('.')[2]}", line, "```")
                edits.append((*found.span(), "\n".join(found[1] + each for each in fence)))
            else:
                edits.append((*found.span(1), line))
            if options:
                notes.append((found.start(), f"{name} is included without these options: {options}"))
        return edits

    def _folder(self, base: object) -> str:
        if isinstance(base, Tagged):
            return (
                str(base.value or "$docs_dir")
                .replace("$docs_dir", self._files.folder)
                .replace("$config_dir", ".")
            )
        return str(base)

    def _find(self, name: str, bases: list[str]) -> str | None:
        return self._config.source.first_file(*(normpath(join(base, name)) for base in bases))

    def _include(self, origin: str) -> str:
        """The name by which the new site includes a file."""
        if origin not in self._places:
            name = self._files.name_of(origin)
            if name and (name in self._files.pages or self._site.has(f"content/{name}")):
                self._places[origin] = f"content/{new_name(name)}"
            else:
                is_shadowing = origin in self._files.pages  # snippets/ is searched before content/.
                self._places[origin] = f"snippets/{'root/' if is_shadowing else ''}{origin}"
                self.pending.append((origin, self._places[origin]))
            self._site.report.converted("included files")
        return self._places[origin].partition("/")[2]


def _part(options: str, text: str) -> tuple[str, str]:
    """The lines that an include's options pick, as a snippet names them, and the other options."""
    if lines := re.search(r"(?:ln\[|lines=)(\d[-\d:, ]*)\]?", options):
        ranges = [re.split("[-:]", each) for each in lines[1].replace(",", " ").split()]
        part = ",".join(f"{each[0]}:{each[-1]}" for each in ranges)
        return f":{part}", options.replace(lines[0], "").strip()
    marks = {key: mark for key, _, mark in re.findall(r"""\b(start|end)=(["'])(.+?)\2""", options)}
    if not marks or not all(mark in text for mark in marks.values()):
        return "", " ".join(options.split())
    first = text.count("\n", 0, text.index(marks["start"])) + 2 if "start" in marks else 1
    last = text.count("\n", 0, text.rindex(marks["end"])) if "end" in marks else ""
    return f":{first}:{last}", " ".join(re.sub(r"""\b(?:start|end)=(["']).+?\1""", "", options).split())


def _missing(name: str) -> str:
    cause = "is not downloaded" if EXTERNAL.match(name) else "is not a file in the site's folder"
    return f"the included {name} {cause}: put it in snippets/, and name it in a --8<-- line"
