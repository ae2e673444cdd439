"""Reads YAML from PyYAML's events, so that limits hold before anything is expanded."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import yaml

from sitegen.content.formats.parsing import Bare, ParseInput, Place, Places, Tree, shorten
from sitegen.content.formats.spaces import yaml_with_plain_spaces
from sitegen.content.formats.yaml_mistakes import explain, quoting_hint, warn_of_lost_text
from sitegen.content.limits import raise_hint
from sitegen.diagnostics import line_of, place_of
from sitegen.patterns import lazy_pattern

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_STANDARD = "tag:yaml.org,2002:"
_TEXT_TAGS = frozenset(_STANDARD + name for name in ("str", "binary"))
_OTHER_TAGS = frozenset(
    _STANDARD + name for name in ("int", "float", "bool", "null", "timestamp", "seq", "map", "set", "omap")
)
# Pasted text holds these. The parser would refuse them or take them for line ends, so it sees stand-ins.
_AWKWARD = lazy_pattern("[\x01-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_STAND_IN_PLANE = 0x100000


class _Anchored(NamedTuple):
    """A value that has an anchor, for aliases to repeat."""

    tree: Tree
    values: int
    characters: int


@dataclass(slots=True)
class _Open:
    """A list or map whose end has not come yet."""

    tree: Tree
    start: Any
    path: str
    values_before: int
    characters_before: int
    key: str | None = None
    key_lines: dict[str, int] = field(default_factory=dict)
    merged: list[dict[str, Tree]] = field(default_factory=list)


def read_full_yaml(source: ParseInput, places: Places | None = None) -> Tree:
    """The tree of any YAML text; `places` is given the place of each key."""
    _check_size(source)
    text = _join_surrogates(yaml_with_plain_spaces(source.text))
    stand_ins = {ord(sign): _STAND_IN_PLANE + ord(sign) for sign in set(_AWKWARD.findall(text))}
    builder = _Builder(source, places, {stand_in: sign for sign, stand_in in stand_ins.items()})
    parser = _LOADER(text.translate(stand_ins) if stand_ins else text)
    try:
        while (event := parser.get_event()) is not None:
            if step := _STEPS.get(type(event)):
                step(builder, event)
    except yaml.YAMLError as error:
        raise explain(source, error, builder.last_scalar) from None
    except ValueError:  # a tag whose %-escapes are not UTF-8
        raise source.error(
            source.find("!"), "this is not a valid YAML tag", "put the text in quotes"
        ) from None
    warn_of_lost_text(source, builder.before_comment, builder.unused_anchors)
    return builder.documents[0] if builder.documents else None


def _check_size(source: ParseInput) -> None:
    """Refuses at once, where a look at the lines is enough, what would take seconds to count."""
    text, most = source.text, source.limits.values
    if text.count("\n") > most and not re.search(r"[|>][-+0-9]*+ *+\n", text):
        entries = re.finditer(r"\n *+(?:- |[\w-]++:[ \n])", text)
        if excess := next(islice(entries, most, None), None):
            raise source.too_many(place_of(text, excess.start() + 1))


def _lines_with_hash(text: str) -> set[int]:
    numbers, number, counted = set(), 0, 0
    for found in re.finditer(" #.*", text):
        number, counted = number + text.count("\n", counted, found.start()), found.start()
        numbers.add(number)
    return numbers


def _join_surrogates(text: str) -> str:
    """YAML with one escape for each emoji, where exporters write two as in JSON."""

    def join(found: re.Match[str]) -> str:
        return (
            f"\\U{ord(bytes.fromhex(found[1] + found[2]).decode('utf-16-be')):08X}" if found[1] else found[0]
        )

    def join_all(quoted: re.Match[str]) -> str:
        return re.sub(r"(?i)\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})|\\.", join, quoted[0])

    if "\\ud" not in text and "\\uD" not in text:
        return text
    return re.sub(r'(?<=[-:,[] )"(?:[^"\\\n]|\\.)*+|(?<=\[)"(?:[^"\\\n]|\\.)*+', join_all, text)


def _place(mark: Any) -> Place:
    return mark.line + 1, mark.column + 1


class _Builder:
    """Builds a tree from the parser's events."""

    def __init__(self, source: ParseInput, places: Places | None, restore: dict[int, int]) -> None:
        self.source = source
        self.places = places
        self.restore = restore
        self.documents: list[Tree] = []
        self.open: list[_Open] = []
        self.anchors: dict[str, _Anchored] = {}
        self.unused_anchors: dict[str, Place] = {}
        self.before_comment: list[tuple[Place, str, str]] = []
        self.lines_with_hash = _lines_with_hash(source.text)
        self.last_scalar: Any = None
        self.values = self.characters = self.alias_values = 0

    def scalar(self, event: Any) -> None:
        self.last_scalar = event
        text = event.value.translate(self.restore) if self.restore else event.value
        if event.tag:
            self._check_tag(event)
        elif not event.style and event.end_mark.line in self.lines_with_hash:
            key = self.open[-1].key if self.open else None
            self.before_comment.append((_place(event.end_mark), key or "", text))
        tree = text if event.style or event.tag in _TEXT_TAGS else Bare(text)
        self.characters += len(text)
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(tree, 1, len(text))
            if not event.style:
                self.unused_anchors[event.anchor] = _place(event.start_mark)
        self._add(tree, event)

    def alias(self, event: Any) -> None:
        place, limits = _place(event.start_mark), self.source.limits
        if any(around.start.anchor == event.anchor for around in self.open):
            raise self.source.error(place, f"the alias *{event.anchor} is inside the value that it names")
        if event.anchor not in self.anchors:
            message = f"'*' starts an alias in YAML, and there is no anchor &{event.anchor} above"
            raise self.source.error(place, message, quoting_hint(line_of(self.source.text, place[0])))
        named = self.anchors[event.anchor]
        self.unused_anchors.pop(event.anchor, None)
        self.values += named.values - 1
        self.alias_values += named.values
        self.characters += named.characters
        if self.alias_values > limits.alias_values:
            message = f"aliases expand past the limit of {limits.alias_values:,} values"
            raise self.source.error(place, message, raise_hint("alias_values"))
        if self.characters > limits.file_size:
            message = f"aliases expand the file past the limit of {limits.file_size:,} bytes"
            raise self.source.error(place, message, raise_hint("file_size"))
        self._add(named.tree, event)

    def start(self, event: Any) -> None:
        if event.tag:
            self._check_tag(event)
        if len(self.open) >= self.source.limits.nesting:
            raise self.source.too_deep(_place(event.start_mark))
        path = ""
        if self.open and self.places is not None:
            around = self.open[-1]
            name = len(around.tree) if isinstance(around.tree, list) else around.key
            path = f"{around.path}{shorten(str(name))}."
            self.places.setdefault(path[:-1], _place(event.start_mark))
        tree: Tree = {} if isinstance(event, yaml.MappingStartEvent) else []
        self.open.append(_Open(tree, event, path, self.values, self.characters))

    def end(self, _event: Any) -> None:
        done = self.open.pop()
        tree = done.tree
        if done.merged:
            tree = {}
            for entries in done.merged:
                tree.update({key: item for key, item in entries.items() if key not in tree})
            tree.update(done.tree)
        if done.start.anchor:
            size = self.values - done.values_before + 1, self.characters - done.characters_before
            self.anchors[done.start.anchor] = _Anchored(tree, *size)
        self._add(tree, done.start)

    def _add(self, tree: Tree, event: Any) -> None:
        if not self.open:
            self._add_document(tree, event)
            return
        around = self.open[-1]
        if type(around.tree) is list:
            around.tree.append(tree)
        elif around.key is None:
            self._add_key(around, tree, event)
            return
        elif around.key == "<<" and type(around.key) is Bare:
            self._merge(around, tree, event)
        else:
            around.tree[str(around.key)] = tree
        around.key = None
        self.values += 1
        if self.values > self.source.limits.values:
            raise self.source.too_many(_place(event.start_mark))

    def _add_document(self, tree: Tree, event: Any) -> None:
        if tree == "":  # a `---` with nothing after it
            return
        if self.documents:
            message = "a second YAML document starts here, and a file can hold only one"
            raise self.source.error(_place(event.start_mark), message, "remove the '---' line above it")
        self.documents.append(tree)

    def _add_key(self, around: _Open, key: Tree, event: Any) -> None:
        line, column = place = _place(event.start_mark)
        if not isinstance(key, str):
            hint = quoting_hint(line_of(self.source.text, line))
            raise self.source.error(
                place, "a list or map cannot be a key; '[' and '{' start one in YAML", hint
            )
        if key in around.key_lines and key != "<<":
            raise self.source.duplicate(key, place, around.key_lines[key])
        around.key, around.key_lines[key] = key, line
        if self.places is not None:
            self.places[around.path + key] = line, column

    def _merge(self, around: _Open, tree: Tree, event: Any) -> None:
        maps = tree if isinstance(tree, list) else [tree]
        if not all(isinstance(entries, dict) for entries in maps):
            message = "'<<' merges a map, or a list of maps, into this one"
            raise self.source.error(_place(event.start_mark), message, "write it as: <<: *name")
        around.merged += maps

    def _check_tag(self, event: Any) -> None:
        if event.tag not in _TEXT_TAGS and event.tag not in _OTHER_TAGS:
            place, tag = _place(event.start_mark), shorten(event.tag.replace(_STANDARD, "!!"))
            hint = quoting_hint(line_of(self.source.text, place[0]))
            if tag.startswith("!!"):
                hint = "write a plain value; no tag can run code or build an object here"
            raise self.source.error(place, f"'!' starts a tag in YAML, and {tag} is not supported", hint)


_STEPS = {
    yaml.ScalarEvent: _Builder.scalar,
    yaml.AliasEvent: _Builder.alias,
    yaml.MappingStartEvent: _Builder.start,
    yaml.SequenceStartEvent: _Builder.start,
    yaml.MappingEndEvent: _Builder.end,
    yaml.SequenceEndEvent: _Builder.end,
}
