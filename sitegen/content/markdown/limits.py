"""Refuses a text whose parse would fill the memory, and stops a conversion that takes too long.

pyromark takes some 100 bytes for each markup sign. Odd input can send Python-Markdown and Pygments into
quadratic or exponential time, and only a signal can interrupt a regular expression. So the time limit holds
in the main thread of a POSIX process, which is where builds and their workers render.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from sitegen.content.markdown.errors import MarkdownError

_SECONDS = 5.0
_SECONDS_PER_CHARACTER = 20 / 1_000_000
_LONG_TEXT, _LONG_LINE = 50_000, 500
_TICK = 0.1

_MOST_SIGNS = 3_000_000
_SIGNS = "\n*_~`[]<>|\\&!#+-.@'\""


class _OutOfTime(BaseException):
    """Stops a conversion. It is no Exception, which the libraries' own handlers would swallow."""


@dataclass
class _Timer:
    """The state of the timer."""

    is_ticking: bool = False
    seconds_left: float | None = None  # None between conversions


_timer = _Timer()


@contextmanager
def watching_conversions() -> Iterator[None]:
    """Keeps the timer running, so that the conversions inside make no system call to start and stop it."""
    if _timer.is_ticking or not _can_time():
        yield
        return
    signal.setitimer(signal.ITIMER_VIRTUAL, _TICK, _TICK)
    _timer.is_ticking = True
    try:
        yield
    finally:
        _timer.is_ticking = False
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def within_time_limit(conversion: Callable[[], str], text: str) -> str:
    """Runs the conversion of that text. Only CPU time counts, so a busy machine does no harm."""
    if not _can_time():
        return conversion()
    if not _timer.is_ticking:
        with watching_conversions():
            return within_time_limit(conversion, text)
    length = len(text)
    if length > _LONG_TEXT:  # A few endless lines are the odd input, and earn no more time.
        length = min(length, _LONG_TEXT + _LONG_LINE * text.count("\n"))
    seconds = _SECONDS + length * _SECONDS_PER_CHARACTER
    try:
        _timer.seconds_left = seconds
        try:
            return conversion()
        finally:
            _timer.seconds_left = None
    except _OutOfTime:
        _timer.seconds_left = None
        raise MarkdownError(
            f"the Markdown takes more than the limit of {seconds:.0f} seconds to convert: "
            "look for a huge paragraph, table or code block, or many unclosed brackets or tags"
        ) from None


def _can_time() -> bool:
    return threading.current_thread() is threading.main_thread() and _claim_signal()


@cache
def _claim_signal() -> bool:
    """Takes the timer's signal, and says if that worked.

    It fails where there is no such signal, or if the program that embeds the generator has a use for it.
    """
    if not hasattr(signal, "SIGVTALRM") or signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL:
        return False
    signal.signal(signal.SIGVTALRM, _tick)
    return True


def _tick(_signal: int, _frame: object) -> None:
    if _timer.seconds_left is not None:
        _timer.seconds_left -= _TICK
        if _timer.seconds_left < 0:
            # Again at every tick, since Python drops what is raised inside a finalizer.
            raise _OutOfTime


def check_size(text: str) -> None:
    """Refuses a text with more markup signs than the limit."""
    if len(text) > _MOST_SIGNS and sum(map(text.count, _SIGNS)) > _MOST_SIGNS:
        raise MarkdownError(
            f"the Markdown has more than the limit of {_MOST_SIGNS:,} lines and markup signs: "
            "split it into several pages"
        )
