"""Tells from a file's status alone that it has not changed."""

import os
import time

UNTRUSTED = ""
_SECOND = 1_000_000_000
# How long a file system may go on giving one timestamp: a kernel tick, or FAT's two seconds.
_FINE_TICK, _COARSE_TICK = 20_000_000, 2 * _SECOND


def signature(status: os.stat_result, now: int) -> str:
    """`now` is taken before the file is read. One written in that same tick could change again unseen."""
    changed = status.st_ctime_ns if os.name == "posix" else status.st_mtime_ns
    if now - changed < (_FINE_TICK if changed % 10_000_000 else _COARSE_TICK):
        return UNTRUSTED
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"


def signature_of(file: str) -> str:
    return signature(os.lstat(file), time.time_ns())
