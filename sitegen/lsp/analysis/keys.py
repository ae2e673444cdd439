"""Where the key that a reference reads is written: in data, settings, translations or front matter."""

from collections.abc import Iterator
from contextlib import suppress

from engine.host.analysis import EACH
from sitegen.config.themes import THEME_FILE
from sitegen.content.files.names import suffix_of
from sitegen.content.formats.lenient_json import read_json
from sitegen.content.formats.parsing import ParseInput, Places
from sitegen.content.formats.toml import read_toml
from sitegen.content.formats.yaml import read_yaml
from sitegen.diagnostics import SiteError
from sitegen.lsp.analysis.value_paths import ALIKE, ITEM_AT, Path
from sitegen.lsp.analysis.values import kind_of, real_page, value_on
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer
from sitegen.model.data import DATA
from sitegen.model.page import Page
from sitegen.render.dependencies import queries

_READERS = {".yaml": read_yaml, ".yml": read_yaml, ".json": read_json, ".toml": read_toml}


def places_of_key(buffer: Buffer, path: Path) -> Iterator[tuple[Text, int]]:
    """Each file that has the key, with its offset there. The one that counts is first."""
    sources, path = buffer.check.pipeline.sources, tuple(step for step in path if step != ALIKE)
    if path[:2] == ("site", "data") and path[2:]:
        yield from _in_data(buffer, path[2:])
    elif path[:2] == ("site", "strings"):
        for layer in sources.layers:
            names = sources.names(layer, "i18n")
            for name in sorted(names, key=lambda name: not name.startswith(f"{sources.settings.language}.")):
                yield from _in_file(buffer, f"{layer}i18n/{name}", path[2:])
    elif path[0] == "site" and path[1:] and kind_of(buffer, path[:-1]) != "page":
        for file in (sources.settings.path, *(layer + THEME_FILE for layer in sources.layers)):
            yield from _in_file(buffer, file, path[1:])
    elif not path[1:] or kind_of(buffer, path[:-1]) == "page":
        yield from _in_front_matter(buffer, path)


def _in_data(buffer: Buffer, keys: Path) -> Iterator[tuple[Text, int]]:
    for file in buffer.check.lookup.site.data.files(keys[0]):
        own = tuple(file.removeprefix(DATA).rpartition(".")[0].split("/"))
        if own[: len(keys)] == keys[: len(own)]:
            yield next(_in_file(buffer, file, keys[len(own) :]), (buffer.text_at(file), 0))


def _in_file(buffer: Buffer, file: str, keys: Path) -> Iterator[tuple[Text, int]]:
    text, places = buffer.text_at(file), Places()
    if keys and text.string.strip() and (read := _READERS.get(suffix_of(file))):
        with suppress(SiteError):  # The keys before the mistake have their places.
            read(ParseInput(file, text.string, buffer.project.setup.settings.limits, lambda _: None), places)
    for dotted, place in places.items():
        steps = dotted.split(".")
        if len(steps) == len(keys) and all(map(_is_step, keys, steps)):
            yield text, text.offset_of(*place)
            return


def _is_step(key: str, step: str) -> bool:
    """Whether a step of a path may be one in a file, where a list's items count from 0."""
    return key in (step, ITEM_AT + step, EACH, ITEM_AT)


def _in_front_matter(buffer: Buffer, path: Path) -> Iterator[tuple[Text, int]]:
    found = real_page(buffer, path)
    page = found and (value_on(buffer, found[0], path[:-1]) if path[1:] else found[0])
    if isinstance(page, Page):
        file, line = queries.key_place.answer(buffer.check.pipeline.snapshot, page.id, path[-1])
        if line:
            text = buffer.text_at(file)
            yield text, text.offset_of(line, 1)
