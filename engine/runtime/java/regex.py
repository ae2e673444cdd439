"""Matching, splitting and replacing with Java's regular expressions."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from time import thread_time
from typing import TYPE_CHECKING

from engine.runtime.java.collections import Array
from engine.runtime.java.failures import JavaError, JavaLimitError, check_items, check_length

if TYPE_CHECKING:
    from regex import Match, Pattern

MAX_SECONDS = 4.0

_METACHARACTERS = frozenset("\\.[]{}()*+?^$|")


class _Timer:
    """Holds a search to MAX_SECONDS of its thread's processor time.

    The package's own timeout counts other threads too, and on Windows it is wall time. So it only
    interrupts a search, which starts again with more time if it has not had its share.
    """

    def __init__(self, pattern: str) -> None:
        self.timeout = MAX_SECONDS * 1.1
        self._pattern = pattern
        self._start = thread_time()

    def check(self) -> None:
        if thread_time() - self._start > MAX_SECONDS:
            raise _runaway(self._pattern) from None

    def try_again(self) -> None:
        self.check()
        self.timeout *= 2
        self._start = thread_time()


@lru_cache(maxsize=64)  # Few, since one compiled pattern can take megabytes.
def compile_pattern(pattern: str, flags: str = "") -> "Pattern[str]":
    """A Java pattern, compiled. `flags` holds the letters of Java's inline flags, such as "is"."""
    import regex

    from engine.runtime.java.regex_syntax import translate

    try:
        translated = translate(f"(?{flags}){pattern}" if flags else pattern)
        return regex.compile("(?-f)" + translated, regex.V1, cache_pattern=False)
    except (regex.error, JavaError, OverflowError, RecursionError) as error:
        reason = "it is too complex" if isinstance(error, RecursionError) else getattr(error, "msg", error)
        raise JavaError(f'"{pattern[:80]}" is not a valid regular expression: {reason}') from None


def full_match(text: str, pattern: str, flags: str = "") -> "Match[str] | None":
    compiled = compile_pattern(pattern, flags)
    return _within_limit(pattern, lambda timeout: compiled.fullmatch(text, timeout=timeout))


def find_all(text: str, pattern: str, flags: str = "") -> "Iterator[Match[str]]":
    """Yields what successive calls of Java's `Matcher.find` match."""
    compiled = compile_pattern(pattern, flags)
    position, timer = 0, _Timer(pattern)
    while position <= len(text):
        try:
            for match in compiled.finditer(text, position, timeout=timer.timeout):
                position = match.end()
                yield match
                if match.start() == position:
                    break
            else:
                return
        except TimeoutError:
            timer.try_again()
        except MemoryError:
            raise _runaway(pattern) from None
        else:
            position += 1  # Python would try for a longer match at the same place; Java moves on.
            timer.check()


def find_last(text: str, pattern: str, flags: str = "") -> "Match[str] | None":
    """The match that starts last, even if it overlaps an earlier one."""
    compiled = compile_pattern(pattern, flags)

    def search(timeout: float) -> "Match[str] | None":
        return next(iter(deque(compiled.finditer(text, overlapped=True, timeout=timeout), maxlen=1)), None)

    return _within_limit(pattern, search)


def _within_limit(pattern: str, search: "Callable[[float], Match[str] | None]") -> "Match[str] | None":
    timer = _Timer(pattern)
    while True:
        try:
            return search(timer.timeout)
        except TimeoutError:
            timer.try_again()
        except MemoryError:
            raise _runaway(pattern) from None


def _runaway(pattern: str) -> JavaError:
    return JavaLimitError(
        f'the regular expression "{pattern[:80]}" ran past the limit of {MAX_SECONDS:g} seconds'
    )


def matches(text: str, pattern: str, flags: str = "") -> bool:
    return full_match(text, pattern, flags) is not None


def split(text: str, pattern: str, limit: int = 0, flags: str = "") -> Array:
    literal = None if flags else _as_literal(pattern)
    if literal:
        check_items(text.count(literal))
        parts = text.split(literal, limit - 1 if limit > 0 else -1)
    else:
        parts, start = [], 0
        separators = (match for match in find_all(text, pattern, flags) if match.end() > 0)
        for match in islice(separators, limit - 1 if limit > 0 else None):
            parts.append(text[start : match.start()])
            check_items(len(parts))
            start = match.end()
        parts.append(text[start:])
    if limit == 0 and len(parts) > 1:
        while parts and not parts[-1]:
            parts.pop()
    return Array(parts)


def replace_all(text: str, pattern: str, replacement: str, flags: str = "") -> str:
    return _replace(text, pattern, replacement, flags, None)


def replace_first(text: str, pattern: str, replacement: str, flags: str = "") -> str:
    return _replace(text, pattern, replacement, flags, 1)


def _replace(text: str, pattern: str, replacement: str, flags: str, count: int | None) -> str:
    literal = None if flags else _as_literal(pattern)
    if literal and "$" not in replacement and "\\" not in replacement:
        check_length(len(text) + (count or text.count(literal)) * (len(replacement) - len(literal)))
        return text.replace(literal, replacement, count or -1)
    parts, start, size = [], 0, 0
    pieces = None
    for match in islice(find_all(text, pattern, flags), count):
        # Java reads the replacement at the first match, so a bad one is harmless where nothing matches.
        pieces = pieces or list(_replacement_pieces(replacement, match.re))
        parts.append(text[start : match.start()])
        for piece in pieces:
            parts.append(piece if isinstance(piece, str) else match[piece] or "")
            size += len(parts[-1]) + 1
            check_length(size)
        start = match.end()
    return "".join(parts) + text[start:]


def _as_literal(pattern: str) -> str | None:
    if _METACHARACTERS.isdisjoint(pattern):
        return pattern
    return pattern[1] if len(pattern) == 2 and pattern[0] == "\\" and pattern[1] in _METACHARACTERS else None


def _replacement_pieces(replacement: str, pattern: "Pattern[str]") -> Iterator[str | int]:
    """Yields literal text and group numbers."""
    for token in re.finditer(r"(?s)\\(.)|\$([0-9]+)|\$\{(\w+)\}|([^\\$]+)|.", replacement):
        escaped, digits, name, plain = token.groups()
        if escaped or plain:
            yield escaped or plain
        elif name in pattern.groupindex:
            yield pattern.groupindex[name]
        elif digits and int(digits[0]) <= pattern.groups:
            # With one group, $12 is that group and then a 2.
            used = max(size for size in range(1, 6) if int(digits[:size]) <= pattern.groups)
            yield int(digits[:used])
            yield digits[used:]
        elif digits or name:
            raise JavaError(f"the replacement refers to {token[0][:40]}, but the pattern has no such group")
        else:
            raise JavaError(f"the replacement has a stray {token[0]}: write \\{token[0]} for the character")
