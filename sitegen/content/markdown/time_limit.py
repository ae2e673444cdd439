"""Stops a conversion that odd input has sent into quadratic or exponential time.

Python-Markdown and Pygments both have such inputs, and only a signal can interrupt a regular expression.
So the limit holds in the main thread of a POSIX process, which is where builds and their workers render.
"""

import signal
import threading
from collections.abc import Callable
from functools import cache

from sitegen.content.markdown.body import MarkdownError

_SECONDS = 5.0
_SECONDS_PER_CHARACTER = 20 / 1_000_000
_LONG_TEXT, _LONG_LINE = 50_000, 500


class _OutOfTime(BaseException):
    """Not an Exception, which the libraries' own handlers would swallow."""


def within_time_limit(conversion: Callable[[], str], text: str) -> str:
    """Runs the conversion of that text. Only CPU time counts, so a busy machine does no harm."""
    if threading.current_thread() is not threading.main_thread() or not _claim_signal():
        return conversion()
    length = len(text)
    if length > _LONG_TEXT:  # A few endless lines are the odd input, and earn no more time.
        length = min(length, _LONG_TEXT + _LONG_LINE * text.count("\n"))
    seconds = _SECONDS + length * _SECONDS_PER_CHARACTER
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            return conversion()
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _OutOfTime:
        raise MarkdownError(
            f"the Markdown takes more than the limit of {seconds:.0f} seconds to convert: "
            "look for a huge paragraph, table or code block, or many unclosed brackets or tags"
        ) from None


@cache
def _claim_signal() -> bool:
    """False where there is no such signal, or the program that embeds the generator has a use for it."""
    if not hasattr(signal, "SIGVTALRM") or signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL:
        return False
    signal.signal(signal.SIGVTALRM, _interrupt)
    return True


def _interrupt(_signal: int, _frame: object) -> None:
    raise _OutOfTime
