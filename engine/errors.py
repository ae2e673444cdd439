"""The engine's one error type, and the source text that it points into."""

from collections.abc import Iterable
from typing import NamedTuple


class TemplateError(Exception):
    """A mistake in a template or in the engine's settings. Line 0 means that it has no position."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.template = ""
        self.line = 0
        self.column = 0
        self.source_line = ""
        self.chain: tuple[str, ...] = ()

    def __str__(self) -> str:
        place = f"{self.template}:{self.line}:{self.column}" if self.line else self.template
        lines = [f"{place}: {self.message}" if place else self.message, *self.chain]
        if self.hint:
            lines.append(f"hint: {self.hint}")
        return "\n  ".join(lines)


class LimitError(TemplateError):
    """A render went past a limit. No template can catch this and carry on."""


class TemplateNotFound(TemplateError):
    """The loader has no template of the name `name`."""

    def __init__(self, name: str, hint: str | None = None) -> None:
        super().__init__(f"there is no template {name!r}", hint)
        self.args = (name,)  # What a copy is made from.
        self.name = name


class Source(NamedTuple):
    """A template's text. `path` is what errors show; `first_line` is where in that file the text starts."""

    text: str
    path: str
    first_line: int = 1

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset into the text, both counted from 1."""
        return self.text.count("\n", 0, offset) + self.first_line, offset - self.text.rfind("\n", 0, offset)

    def locate(self, error: TemplateError, offset: int) -> TemplateError:
        """Points an error at an offset into the text."""
        error.template = self.path
        error.line, error.column = self.position(offset)
        start = offset - error.column + 1
        end = self.text.find("\n", start)
        error.source_line = self.text[start : end if end >= 0 else None].rstrip("\r")
        return error

    def error(self, message: str, offset: int, hint: str | None = None) -> TemplateError:
        return self.locate(TemplateError(message, hint), offset)


def past_limit(what: str, key: str, value: int) -> LimitError:
    return LimitError(f"{what}: the limit {key} is {value:,}", f"raise the property {key} if this is meant")


def nearest(name: str, known: Iterable[object], spelling: str = "{}") -> str | None:
    """A "did you mean" hint, if one of the known names is close."""
    from difflib import get_close_matches

    names = {each.lower(): each for each in sorted(k for k in known if isinstance(k, str) and k != name)}
    close = get_close_matches(name.lower(), names, n=1, cutoff=0.7)
    return f"did you mean {spelling.format(names[close[0]])}?" if close else None


def misspelling_of(name: str, known: Iterable[str]) -> str | None:
    """The known name of which this one can only be a misspelling, and not another word or another form."""
    return min(
        (each for each in known if each != name and _is_misspelling(_folded(name), _folded(each))),
        default=None,
    )


def _folded(name: str) -> str:
    return name.lower().replace("_", "")


def _is_misspelling(written: str, meant: str) -> bool:
    """Whether two letters are swapped or one is dropped or added, or in a long name replaced."""
    if written == meant:
        return True
    if abs(len(written) - len(meant)) > 1 or len(meant) < 4:
        return False
    short, long = sorted((written, meant), key=len)
    at = next((index for index, letter in enumerate(short) if letter != long[index]), len(short))
    if not long[at].isalpha():
        return False
    if len(short) < len(long):
        # "authors" beside "author", "feature" beside "featured" and "rating" beside "grating" are words.
        is_a_word = at == 0 or (at == len(short) and long[at] in "sdr") or len(short) < 4
        return not is_a_word and short[at:] == long[at + 1 :]
    is_swap = short[at : at + 2] == long[at : at + 2][::-1] and short[at + 2 :] == long[at + 2 :]
    return is_swap or (len(short) >= 8 and 0 < at < len(short) - 1 and short[at + 1 :] == long[at + 1 :])
