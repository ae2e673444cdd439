"""Tells from a file's status alone that it has not changed."""

import os
import sys
import time

if sys.platform == "win32":
    from sitegen.content.files import win32

UNTRUSTED = ""
_SECOND = 1_000_000_000
# How long a file system may go on giving one timestamp: a kernel tick, or FAT's two seconds.
_FINE_TICK, _COARSE_TICK = 20_000_000, 2 * _SECOND


def signature(file: str, status: os.stat_result, now: int) -> str:
    """`now` is taken before the file is read. One written in that same tick could change again unseen."""
    if sys.platform == "win32":
        try:
            modified, changed = win32.file_times(file)
        except OSError:
            return UNTRUSTED
        # The status in a folder's listing has no inode there.
        inode = 0
    else:
        modified, changed, inode = status.st_mtime_ns, status.st_ctime_ns, status.st_ino
    if now - changed < (_FINE_TICK if changed % 10_000_000 else _COARSE_TICK):
        return UNTRUSTED
    return f"{status.st_size} {modified} {changed} {inode}"


def signature_of(file: str) -> str:
    return signature(file, os.lstat(file), time.time_ns())
