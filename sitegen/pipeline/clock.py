"""The time of a build."""

import os
import time

from sitegen.diagnostics import Diagnostic, SiteError

_LAST_SECOND = 253_370_000_000  # in the year 9998


def site_time() -> int:
    """What `$site.time` shows, in seconds since 1970."""
    given = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if given and not (given.isascii() and given.isdigit() and len(given) < 20 and int(given) < _LAST_SECOND):
        raise SiteError(
            Diagnostic("error", f"SOURCE_DATE_EPOCH must be the seconds since 1970, not '{given}'")
        )
    return int(given or time.time())


def publishing_time() -> float:
    """Pages up to this date are due. SOURCE_DATE_EPOCH, often a commit's time, holds none back."""
    return max(time.time(), site_time())
