"""A page's header or front matter as JBake's `content` has it."""

import json
from contextlib import suppress
from datetime import datetime
from typing import Any

from engine.host import parse_java_date
from sitegen.content.dates.zones import find_zone
from sitegen.content.files.names import ASCIIDOC_SUFFIXES, suffix_of
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn, nearest_hint, warning
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.titles import title_html
from sitegen.plugins.jbake.written_headers import KEY, PREFIX

_CONTENT = "content/"


def header_of(config: Config, source: str, record: PageRecord, report: Warn) -> dict[str, Any] | None:
    """The header with its defaults and its addresses. None for a file that JBake makes no page of."""

    def warn(name: str, key: str, message: str, hint: str) -> None:
        line = record.lines.get(PREFIX + key) or record.lines.get(key, 0)
        report(warning(name, message, source, line, 1 if line else 0, hint=hint))

    header = _values(source, record)
    for key in ("type", "status"):
        header[key] = str(header.get(key) or config[f"default.{key}"])
        if not header[key]:
            # An AsciiDoc file with no attribute for JBake is a part that others include.
            if suffix_of(source) not in ASCIIDOC_SUFFIXES or any(name.startswith(PREFIX) for name in header):
                hint = f"give it one in its header, or set default.{key} in params"
                warn("unread-page", key, f"this has no {key}, so it is not published", hint)
            return None
    if header["type"] not in config.document_types:
        hint = nearest_hint(header["type"], config.document_types)
        hint = hint or f"name its template as template.{header['type']}.file in params"
        warn("unread-page", "type", f"there is no type '{header['type']}', so this is not published", hint)
        return None
    if "date" not in header and (revised := read_date(config, str(header.get("revdate", "")))):
        header["date"] = revised
    if "date" in header and not isinstance(header["date"], datetime):
        written = str(header.pop("date"))
        if date := read_date(config, written):
            header["date"] = date
        else:
            warn("unreadable-date", "date", f"'{written}' is not a date", f"write {config['date.format']}")
    if "tags" in header:
        header["tags"] = _tags(config, header["tags"])
    return header | _addresses(config, source, header["type"])


def read_date(config: Config, text: str) -> datetime | None:
    """The date in a text that follows `date.format`, or is a whole ISO time."""
    zone = find_zone(config.timezone)
    if "T" in text:
        with suppress(ValueError):
            moment = datetime.fromisoformat(text)
            return moment if moment.tzinfo else moment.replace(tzinfo=zone)
    return parse_java_date(text, config["date.format"], zone)


def _values(source: str, record: PageRecord) -> dict[str, Any]:
    if isinstance(written := record.meta.get(KEY), dict):
        return {key: _decoded(value) for key, value in written.items()}
    values: dict[str, Any] = dict(record.meta)
    if suffix_of(source) in ASCIIDOC_SUFFIXES and "title" in values:
        values["title"] = title_html(str(values["title"]))
    prefixed = (key for key in values if key.startswith(PREFIX))
    return values | {key.removeprefix(PREFIX): _decoded(values[key]) for key in prefixed}


def _decoded(value: Any) -> Any:
    """The map that a text holds as JSON, or else the value itself."""
    if isinstance(value, str) and value.startswith("{") and value.endswith("}"):
        with suppress(ValueError, RecursionError):
            return json.loads(value)
    return value


def root_path(output: str) -> str:
    return "../" * output.lstrip("/").count("/")


def _tags(config: Config, written: object) -> list[str]:
    names = (
        str(each).strip() for each in (written if isinstance(written, list) else str(written).split(","))
    )
    return [name.replace(" ", "-") if config.is_on("tag.sanitize") else name for name in names if name]


def _addresses(config: Config, source: str, page_type: str) -> dict[str, str]:
    stem = source.removeprefix(_CONTENT).rpartition(".")[0]
    extension = config[f"template.{page_type}.extension"] or config["output.extension"]
    prefix = config["uri.noExtension.prefix"]
    extra = {}
    if config.is_on("uri.noExtension") and prefix and stem.startswith(prefix.lstrip("/")):
        extra["noExtensionUri"] = f"{stem}/"
        stem += "/index"
    uri = stem + extension
    return {"file": source, "uri": uri, "sourceuri": uri, "rootpath": root_path(uri), **extra}
