"""Makes the entries of a site whose pages a plugin's model arranges."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from urllib.parse import quote

from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.model.entries import Entry
from sitegen.model.tree.builder import Selection
from sitegen.plugins.models import Model


def arranged_entries(
    model: Model, entries: list[Entry], selection: Selection, language: str, report: Warn
) -> tuple[list[Entry], dict[str, Any]]:
    """The entries, and the model's values. Templates in content/ and other plugins' pages stay as they are.

    Arranged pages are in no folder, so that none becomes a section or a bundle.
    """

    def is_due(date: datetime) -> bool:
        return selection.future or date.timestamp() <= selection.now

    records: Mapping[str, PageRecord] = {
        entry.id: entry.record for entry in entries if entry.id == entry.source and not entry.is_template
    }
    pages, values = model.arrange(records, is_due, report)
    arranged = [entry for entry in entries if entry.id not in records]
    for page in pages:
        source, lines = (page.id, records[page.id].lines) if page.id in records else ("", {})
        record = PageRecord(page.meta | {"url": quote(page.output)}, lines, "", True)
        arranged.append(Entry(page.id, source, "", page.id, language, record, names_its_output=True))
    return arranged, values
