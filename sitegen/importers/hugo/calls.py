"""Finds the shortcode calls in a page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

_QUOTED = r'"(?:[^"\\]|\\(?s:.))*+"|`[^`]*+`'
_TAG = re.compile(
    r"\{\{(?P<mark>[<%])(?:/\*(?P<escaped>(?s:.)*?)\*/"
    rf"|\s*+(?P<closes>/)?\s*+(?P<name>\w[\w.-]*+(?:/\w[\w.-]*+)*+)(?P<arguments>(?:{_QUOTED}|[^\"`{{])*?)"
    r"(?P<empty>/)?\s*+)[>%]\}\}"
)
_ARGUMENT = re.compile(rf"(?:([\w-]++)\s*+=\s*+)?({_QUOTED}|\S++)")

Argument = str | int | float | bool


@dataclass
class Call:
    """A shortcode call, from `start` to `end`. Its body, if it has one, is the span `inner`.

    An unnamed argument's key is its position. A call that is escaped to show as text has no name.
    """

    name: str
    start: int
    end: int
    is_markdown: bool = False
    arguments: dict[str | int, Argument] = field(default_factory=dict)
    inner: tuple[int, int] | None = None
    children: list["Call"] = field(default_factory=list)
    is_closed: bool = False
    has_lines: bool = False  # whether its body has several
    # What its template can learn of its place, under keys such as ".Ordinal" and ".Parent.Get.id".
    context: dict[str, Argument] = field(default_factory=dict)


def find_calls(text: str) -> list[Call]:
    """The outermost calls of a text, with the others as their children."""
    calls: list[Call] = []
    for tag in _TAG.finditer(text):
        if not tag["closes"]:
            arguments = _arguments(tag["arguments"] or "")
            call = Call(tag["name"] or "", tag.start(), tag.end(), tag["mark"] == "%", arguments)
            call.is_closed = bool(tag["empty"])
            calls.append(call)
            continue
        for at in reversed(range(len(calls))):
            call = calls[at]
            if call.name == tag["name"] and not call.is_closed:
                call.inner, call.end, call.is_closed = (call.end, tag.start()), tag.end(), True
                call.has_lines = "\n" in text[call.start : call.end]
                call.children = calls[at + 1 :]
                del calls[at + 1 :]
                break
    _set_contexts(calls, {})
    return calls


def _set_contexts(calls: list[Call], of_parent: dict[str, Argument]) -> None:
    for ordinal, call in enumerate(call for call in calls if call.name):
        call.context = {".Ordinal": ordinal, **of_parent}
        if call.children:
            given = {f".Get.{key}": value for key, value in call.arguments.items()}
            own = {"": call.name, **given, **call.context}
            _set_contexts(
                call.children, {f".Parent{key}": own[key] for key in own if key.count(".Parent") < 3}
            )


def all_calls(calls: list[Call]) -> Iterator[Call]:
    """The calls, each followed by those inside it."""
    for call in calls:
        yield call
        yield from all_calls(call.children)


def _arguments(text: str) -> dict[str | int, Argument]:
    return {name or position: _value(typed) for position, (name, typed) in enumerate(_ARGUMENT.findall(text))}


def _value(typed: str) -> Argument:
    if typed[0] == '"':
        return typed[1:-1].replace('\\"', '"')
    if typed[0] == "`":
        return typed[1:-1]
    if typed in ("true", "false"):
        return typed == "true"
    if re.fullmatch(r"-?(?:0|[1-9]\d{0,8})(\.\d{0,8}[1-9])?", typed):
        return float(typed) if "." in typed else int(typed)
    return typed
