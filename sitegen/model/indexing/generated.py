"""Expands a page that says `pages_from: NAME` into one page for each record of that data file."""

import re
from collections.abc import Callable
from typing import Any

from sitegen.config.settings import Settings
from sitegen.content.pages import PageRecord, normalise_meta
from sitegen.content.slugs import slugify
from sitegen.diagnostics import Diagnostic, SiteError, Warn, nearest_hint
from sitegen.model.data import Data
from sitegen.model.entries import Entry
from sitegen.patterns import lazy_pattern

KEY = "pages_from"
_PLACEHOLDER = lazy_pattern(r"\{([^\W\d][\w -]*)\}")
_NAMING_KEYS = ("slug", "id", "title", "name")


def expand(entry: Entry, data: Data, settings: Settings, report: Warn) -> list[Entry]:
    """The entries that a page with `pages_from` stands for."""
    name = str(entry.record.meta[KEY])
    try:
        records = _records(entry, name, data)
    except SiteError as error:
        report(*error.diagnostics)
        return []
    entries: dict[str, Entry] = {}
    for number, record in enumerate(records, 1):
        try:
            made = _entry_of_record(entry, record, f"record {number} of '{name}'", settings, report)
        except SiteError as error:
            for diagnostic in error.diagnostics:
                report(diagnostic)
            continue
        # Records with one name stay apart, so that the collision of their URLs is reported.
        identity = f"{made.id}-{number}" if made.id in entries else made.id
        entries[identity] = made._replace(id=identity)
    return list(entries.values())


def _records(entry: Entry, name: str, data: Data) -> list[dict[str, Any]]:
    value = data.find(name)
    if value is None:
        hint = nearest_hint(name, data.names()) or f"add data/{name}.yaml, .json, .toml or .csv"
        raise SiteError(entry.diagnostic("error", KEY, f"there is no data named '{name}'", hint))
    if isinstance(value, dict) and all(isinstance(record, dict) for record in value.values()):
        return [{"id": key, **record} for key, record in value.items()]
    if isinstance(value, list) and all(isinstance(record, dict) for record in value):
        return value
    message = f"the data '{name}' is not a list or a map of records"
    raise SiteError(entry.diagnostic("error", KEY, message, f"name the list inside it, as in {name}.items"))


def _entry_of_record(
    entry: Entry, record: dict[str, Any], label: str, settings: Settings, report: Warn
) -> Entry:
    def filled(key: str, text: str, spell: Callable[[str], str]) -> str:
        def value(found: re.Match[str]) -> str:
            if record.get(found[1]) is None:
                message = f"{label} has no '{found[1]}'"
                raise SiteError(entry.diagnostic("error", key, message, nearest_hint(found[1], record)))
            return spell(str(record[found[1]]))

        return _PLACEHOLDER.sub(value, text)

    def placed(diagnostic: Diagnostic) -> Diagnostic:
        return entry.diagnostic(diagnostic.severity, KEY, f"{label}: {diagnostic.message}", diagnostic.hint)

    # A record's url, path or link is about the thing that it describes, not about its page.
    plain = {key: value for key, value in record.items() if key.lower() not in ("url", "path", "permalink")}
    try:
        own = normalise_meta(plain, entry.source, settings.reading, lambda warning: report(placed(warning)))
    except SiteError as error:
        raise SiteError(*map(placed, error.diagnostics)) from None
    meta: dict[str, Any] = {**entry.record.meta, **own, "record": record}
    del meta[KEY]
    if entry.record.meta.get("draft"):
        meta["draft"] = True  # whatever the record's own field says
    for key, text in entry.record.meta.items():
        if isinstance(text, str) and _PLACEHOLDER.search(text):
            meta[key] = filled(key, text, slugify if key in ("url", "slug") else str)
    stem = next((str(meta[key]) for key in _NAMING_KEYS if meta.get(key) not in (None, "")), "")
    if not stem:
        hint = 'name the field that tells the records apart, as in slug: "{isbn}"'
        raise SiteError(entry.diagnostic("error", KEY, f"{label} has no slug, id, title or name", hint))
    meta.setdefault("title", str(meta.get("name") or stem))
    body = record.get("content")
    return entry._replace(
        id=f"{entry.id}#{slugify(stem)}",
        stem=slugify(stem),
        record=PageRecord(meta, entry.record.lines, "", True),
        body=body if isinstance(body, str) else None,
    )
