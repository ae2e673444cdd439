"""Gives pages the time of their last commit as `updated`."""

from collections.abc import Mapping
from datetime import datetime
from unicodedata import normalize

from sitegen.config.settings import Settings
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.model.entries import CONTENT, parent_of
from sitegen.model.indexing import generated
from sitegen.model.tree.cascades import cascade_of, rules_of
from sitegen.pipeline.cache.store import Cache
from sitegen.sources.git import GitError, commit_times
from sitegen.sources.hashing import fingerprint
from sitegen.sources.setup import Setup, missing_history

_LAST_TIME = 253_402_128_000  # A commit may claim any time, and Python's dates end with the year 9999.


def cached_commit_times(cache: Cache, setup: Setup, warn: Warn) -> dict[str, int]:
    """The log is read again only when the checkout's state has changed."""
    if setup.checkout is None:
        return {}
    key = fingerprint(setup.checkout)
    stored = cache.meta("commit times")
    if stored and stored[0] == key:
        return dict(stored[1])
    try:
        times = commit_times(setup.checkout)
    except GitError as error:
        warn(missing_history(setup.settings, str(error)))
        return {}
    cache.set_meta("commit times", [key, times])
    return times


def with_commit_times(
    records: dict[str, PageRecord], times: Mapping[str, int], settings: Settings
) -> dict[str, PageRecord]:
    """Front matter wins, a cascade's included, and no page is updated before its date."""
    cascading = tuple(f"{parent_of(path)}/" for path, record in records.items() if _cascades_updated(record))
    dated, zone = dict(records), settings.zone
    for path, record in records.items():
        meta, time = record.meta, times.get(normalize("NFC", path.removeprefix(CONTENT)))
        if time is None or "updated" in meta or generated.KEY in meta or path.startswith(cascading):
            continue
        updated, date = datetime.fromtimestamp(min(time, _LAST_TIME), zone), meta.get("date")
        if not isinstance(date, datetime) or date < updated:
            dated[path] = record._replace(meta={**meta, "updated": updated})
    return dated


def _cascades_updated(record: PageRecord) -> bool:
    meta = record.meta
    return "cascade" in meta and any(
        "updated" in keys for keys in (cascade_of(meta), *(rule.keys for rule in rules_of(meta)))
    )
