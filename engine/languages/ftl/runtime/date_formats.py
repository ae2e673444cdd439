"""Dates to and from text: styles, SimpleDateFormat patterns, and the ISO 8601 and XML Schema forms."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from engine.errors import TemplateError
from engine.languages.ftl.runtime.settings import Settings
from engine.languages.ftl.runtime.values import DateOnly, TimeOnly, date_kind, is_date, mismatch
from engine.runtime.java.date_parsing import parse_date
from engine.runtime.java.dates import STYLES, format_date, style_pattern

_CLASSES = {"date": DateOnly, "time": TimeOnly, "datetime": datetime}
_STANDARD = re.compile(r"(iso|xs)((?:[_ ]+(?:ms|[hms]|[nf]z|f?u))*)[_ ]*")
_DAY = r"(?P<year>\d{4})-?(?P<month>\d\d)-?(?P<day>\d\d)"
_CLOCK = r"(?P<hour>\d\d)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
_ZONE = r"(?P<zone>Z|(?P<sign>[+-])(?P<hours>\d\d)(?::?(?P<minutes>\d\d))?)?"
_READERS = {"date": _DAY + _ZONE, "time": _CLOCK + _ZONE, "datetime": f"{_DAY}T{_CLOCK}{_ZONE}"}
_CLOCK_PATTERNS = {"h": "HH", "m": "HH:mm", "s": "HH:mm:ss", "ms": "HH:mm:ss.SSS"}


def instant_of(settings: Settings, value: object) -> datetime:
    """Any date or time as a zoned datetime, in the zone that it is shown in."""
    if not is_date(value):
        mismatch("a date", value, 'parse it with ?date("yyyy-MM-dd")' if isinstance(value, str) else None)
    if isinstance(value, datetime):
        moment = value
    elif isinstance(value, time):
        moment = datetime.combine(date(1970, 1, 1), value)
    elif isinstance(value, date):
        moment = datetime.combine(value, time())
    if moment.tzinfo is None:
        return moment.replace(tzinfo=settings.zone)
    return moment.astimezone(settings.time_zone) if settings.time_zone else moment


def as_kind(moment: datetime, kind: str) -> datetime:
    return _CLASSES[kind].combine(moment.date(), moment.timetz())


def date_text(settings: Settings, value: object, form: str | None = None) -> str:
    moment, kind = instant_of(settings, value), date_kind(value)
    form = getattr(settings, f"{kind}_format") if form is None else form
    standard = _STANDARD.fullmatch(form)
    if standard is None:
        return format_date(moment, _pattern(form, kind, settings.locale), settings.locale)
    options = set(re.split("[_ ]", standard[2]))
    is_xs = standard[1] == "xs"
    return iso_text(
        moment.astimezone(UTC) if options & {"u", "fu"} else moment,
        kind,
        accuracy=next((each for each in _CLOCK_PATTERNS if each in options), "auto"),
        shows_zone="nz" not in options and (is_xs or kind != "date"),
    )


def iso_text(moment: datetime, kind: str, accuracy: str, shows_zone: bool) -> str:
    """A date in ISO 8601 form. The accuracy "auto" shows as many digits of the milliseconds as there are."""
    day = format_date(moment, "yyyy-MM-dd")
    clock = format_date(moment, _CLOCK_PATTERNS.get(accuracy, _CLOCK_PATTERNS["ms"]))
    if accuracy == "auto":
        clock = clock.rstrip("0").rstrip(".")
    text = {"date": day, "time": clock, "datetime": f"{day}T{clock}"}[kind]
    return text + format_date(moment, "XXX") if shows_zone else text


def read_date(settings: Settings, text: str, kind: str, form: str | None) -> datetime:
    form = getattr(settings, f"{kind}_format") if form is None else form
    if standard := _STANDARD.fullmatch(form):
        zone = UTC if "u" in standard[2] else settings.zone
        moment = _read_iso(text, kind, zone).astimezone(settings.zone)
    else:
        moment = parse_date(text, _pattern(form, kind, settings.locale), settings.zone, settings.locale)
    return as_kind(moment, kind)


def _read_iso(text: str, kind: str, zone: tzinfo) -> datetime:
    error = TemplateError(f"{text[:60]!r} is not a {kind} in ISO 8601 form")
    found = re.fullmatch(_READERS[kind], text, re.ASCII)
    if found is None:
        raise error
    fields = {name: value for name, value in found.groupdict().items() if value}
    year, month, day = int(fields.get("year", 1970)), int(fields.get("month", 1)), int(fields.get("day", 1))
    hour, minute, second = (int(fields.get(name, 0)) for name in ("hour", "minute", "second"))
    millis = int(fields.get("fraction", "")[:3].ljust(3, "0"))
    try:
        if "zone" in fields:
            shift = timedelta(hours=int(fields.get("hours", 0)), minutes=int(fields.get("minutes", 0)))
            zone = timezone(-shift if fields.get("sign") == "-" else shift)
        if (hour, minute, second, millis) == (24, 0, 0, 0):
            return datetime(year, month, day, tzinfo=zone) + timedelta(days=1)
        return datetime(year, month, day, hour, minute, second, millis * 1000, zone)
    except (ValueError, OverflowError):
        raise error from None


def _pattern(form: str, kind: str, locale: str) -> str:
    """The pattern for a style such as "short" or "long_short"; any other format is a pattern already."""
    first, _, second = (form or "medium").partition("_")
    if first not in STYLES or (second and second not in STYLES):
        if form[0] == "@" and form[1:2].isalpha():
            raise TemplateError(f"custom formats such as {form[:40]} are not supported")
        return form
    if kind == "datetime":
        return style_pattern(first, second or first, locale)
    return style_pattern(first, None, locale) if kind == "date" else style_pattern(None, first, locale)
