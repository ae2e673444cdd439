"""Where each of a page's front-matter values came from."""

import json
from datetime import datetime

from sitegen.authoring.explain.dependencies import Row
from sitegen.model.entries import Entry
from sitegen.model.page import Page
from sitegen.model.site import Site, ancestors

_LONGEST_VALUE = 44


def front_matter_rows(site: Site, page: Page) -> list[Row]:
    entry = site.entries.get(page.id)
    given = [(key, value, _origin(site, page, entry, key)) for key, value in page.meta.items()]
    defaults = [row for row in _defaults(site, page, entry) if row[0] not in page.meta and row[1] is not None]
    return [(key, _shown(value), origin) for key, value, origin in given + defaults]


def _origin(site: Site, page: Page, entry: Entry | None, key: str) -> str:
    if entry and key in entry.record.meta:
        record, line = entry.record.meta.get("record"), entry.record.lines.get(key)
        if not entry.source:
            return "a plugin"
        if "pages_from" in entry.record.lines and (not line or (isinstance(record, dict) and key in record)):
            return f"its data record, through pages_from at {entry.source}:{entry.record.lines['pages_from']}"
        if key == "updated" and site.settings.git and not line:
            return "its last commit"
        return f"the page, line {line}" if line else "the file's name" if key == "date" else "the page"
    for folder in reversed(ancestors(page)):
        above = site.entries.get(folder.id)
        if above and isinstance(cascade := above.record.meta.get("cascade"), dict) and key in cascade:
            return f"the cascade at {above.source}:{above.record.lines.get('cascade', 1)}"
    return "a cascade" if page.kind in ("page", "section", "file") else "the taxonomy"


def _defaults(site: Site, page: Page, entry: Entry | None) -> list[tuple[str, object, str]]:
    named_after = {"home": "the site's title", "section": "the folder's name", "page": "the file's name"}
    title = "the first heading" if entry and entry.record.heading else named_after.get(page.kind, "its kind")
    folder = f"{entry.folder}/" if entry and page.kind == "page" else ""
    patterns = [name for name in site.settings.permalinks if folder.startswith(f"{name}/")]
    url = f"the setting permalinks.{max(patterns, key=len)}" if patterns else "its place in content/"
    return [
        ("title", page.title, f"default: {title}"),
        ("url", page.path, f"default: {url if entry or page.kind == 'section' else 'its kind'}"),
        ("updated", page.date, "default: the date"),
        ("draft", False, "default"),
    ]


def _shown(value: object) -> str:
    text = str(value) if isinstance(value, datetime) else json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..."
