"""The examples of a page of the manual, read from its text.

- A fence with `title="PATH"` is a file, saved in the current folder. A later one of that name replaces it.
  Outside the reference, the prose above it must name the file.
- A fence titled `public/PATH` is a result: the site builds with no warning, and that output holds the text.
- A `sh` fence holds commands. A `console` fence holds commands after `$ `, each with its output below it.
- `$ cat PATH` in a `console` fence shows a file that a command wrote.
- In a result or an output, `…` stands for anything.
- `<!-- new site -->` starts again in an empty folder, and so does each `## ` heading of recipes.md.
- `<!-- image PATH 1200x800 -->` makes a picture, which a fence cannot hold.
- `<!-- not run -->` skips the commands of the next fence.
"""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field

OUTPUT = "public/"

_FENCE = re.compile(
    r"^(?P<indent> *)(?P<mark>`{3,}|~{3,})(?P<info>[^`\n]*)\n(?P<text>(?s:.*?))^(?P=indent)(?P=mark) *$"
)
_PARTS = re.compile(
    rf"{_FENCE.pattern}|^ *<!-- (?P<comment>.*?) -->$|^## (?P<heading>.*)"
    r"|(?P<stray>^[ >]*(?:```|~~~)[^`\n]*$)",
    re.MULTILINE,
)
_TITLE = re.compile(r'\btitle="([^"]+)"')
_IMAGE = re.compile(r"image (\S+) (\d+)x(\d+)")


@dataclass(frozen=True)
class File:
    line: int
    path: str
    text: str


@dataclass(frozen=True)
class Image:
    line: int
    path: str
    size: tuple[int, int]


@dataclass(frozen=True)
class Result:
    line: int
    path: str
    text: str


@dataclass(frozen=True)
class Command:
    line: int
    text: str
    output: str = ""


@dataclass(frozen=True)
class Unusable:
    """What looks like an example to a reader, but cannot be run."""

    line: int
    reason: str


Step = File | Image | Result | Command | Unusable


@dataclass
class Example:
    """The steps that a reader takes in one folder."""

    page: str
    steps: list[Step] = field(default_factory=list)


def read_examples(page: str, text: str) -> list[Example]:
    examples = [Example(page)]
    is_skipped = False
    for part in _PARTS.finditer(text):
        line = text.count("\n", 0, part.start()) + 1
        if part["comment"] == "new site" or (part["heading"] and page.endswith("recipes.md")):
            examples.append(Example(page))
        example = examples[-1]
        if part["mark"]:
            example.steps += _fence_steps(line, part["info"], textwrap.dedent(part["text"]), is_skipped)
        elif image := _IMAGE.fullmatch(part["comment"] or ""):
            example.steps.append(Image(line, image[1], (int(image[2]), int(image[3]))))
        elif part["stray"] and re.search("title=|console", part["stray"]):
            example.steps.append(Unusable(line, "this fence is in a quote, or is not closed"))
        is_skipped = part["comment"] == "not run"
    return [example for example in examples if example.steps]


def prose_above(text: str, line: int) -> str:
    """The text between the last heading and this line, without its fences."""
    above = "\n".join(text.splitlines()[: line - 1])
    return re.split(r"(?m)^#+ .*", re.sub(_FENCE.pattern, "", above, flags=re.MULTILINE))[-1]


def _fence_steps(line: int, info: str, text: str, is_skipped: bool) -> Iterator[Step]:
    language = next(iter(info.split()), "")
    if re.search(r"\b(title|name|filename)=", info):
        title = _TITLE.search(info)
        if not title or is_skipped:
            yield Unusable(line, 'a fence with a title is always used, and writes it as title="PATH"')
        elif title[1].startswith(OUTPUT):
            yield Result(line, title[1], text)
        else:
            yield File(line, title[1], text)
    elif language == "sh" and not is_skipped:
        yield from (Command(at, each) for at, each in enumerate(text.splitlines(), line + 1) if each.strip())
    elif language == "console" and not is_skipped:
        if not text.startswith("$ "):
            yield Unusable(line, "this output has no command")
        for each in re.finditer(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
            yield Command(line + 1 + text.count("\n", 0, each.start()), each[1], each[2].strip("\n"))
