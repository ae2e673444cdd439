"""A page's front matter as JBake's `content` has it."""

import json
from contextlib import suppress
from datetime import datetime
from typing import Any

from engine.host import parse_java_date
from sitegen.content.pages import PageRecord
from sitegen.content.suffixes import ASCIIDOC_SUFFIXES, suffix_of
from sitegen.content.zones import find_zone
from sitegen.diagnostics import Warn, nearest_hint, warning
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.titles import title_html

PREFIX = "jbake-"
_CONTENT = "content/"


def read_header(config: Config, source: str, record: PageRecord, report: Warn) -> dict[str, Any] | None:
    """The header with its defaults and its addresses. None for a file that JBake makes no page of."""

    def warn(name: str, key: str, message: str, hint: str) -> None:
        line = record.lines.get(PREFIX + key) or record.lines.get(key, 0)
        report(warning(name, message, source, line, 1 if line else 0, hint=hint))

    prefixed = {
        key.removeprefix(PREFIX): value for key, value in record.meta.items() if key.startswith(PREFIX)
    }
    plain = {key: value for key, value in record.meta.items() if not key.startswith(PREFIX)}
    is_asciidoc = suffix_of(source) in ASCIIDOC_SUFFIXES
    if is_asciidoc and "title" in plain:
        plain["title"] = title_html(str(plain["title"]))
    header: dict[str, Any] = plain | {key: decoded(value) for key, value in prefixed.items()}
    for key in ("type", "status"):
        header[key] = str(header.get(key) or config[f"default.{key}"])
        if not header[key]:
            # An AsciiDoc file with no attribute for JBake is a part that others include.
            if prefixed or not is_asciidoc:
                hint = f"give it one in its front matter, or set default.{key} in params"
                warn("unread-page", key, f"this has no {key}, so it is not published", hint)
            return None
    if header["type"] not in config.document_types:
        hint = nearest_hint(header["type"], config.document_types)
        hint = hint or f"name its template as template.{header['type']}.file in params"
        warn("unread-page", "type", f"there is no type '{header['type']}', so this is not published", hint)
        return None
    if "date" in prefixed and not isinstance(header["date"], datetime):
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


def decoded(value: Any) -> Any:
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
